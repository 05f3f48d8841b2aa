"""The normal tori: the hypotheses on them, and how many copies of each a splitting can need."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.covers.cyclic import may_lie_in_a_ball
from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace
from heegaard_genus.topology.surfaces.crossings import crossing_curves
from heegaard_genus.topology.surfaces.sums import NOTHING, Footprint, footprints

from .almost_normal import Candidate, components, is_connected
from .sides import cut_along, is_compression_body, regina_genera

TOROIDAL = "it is toroidal"


@dataclass(frozen=True, eq=False)
class Family:
    """Disjoint tori, by their places in the list of all; their union; whose each point is."""

    members: tuple[int, ...]
    union: Surface
    owner: Array
    footprint: Footprint


def bounds_solid_torus(space: SurfaceSpace, surface: Surface) -> bool:
    """Hypothesis H2, for a connected normal surface with χ = 0.

    If it separates it is two-sided, hence a torus, and a handlebody side is a solid torus.
    """
    if not space.separates(surface):
        return False
    torus, verdicts = Candidate("normal", surface), []
    for side in (0, 1):
        verdicts.append(is_compression_body(space, torus, side))
        if verdicts[-1]:
            return True
    return None in verdicts and 1 in regina_genera(space, torus)


def obstruction(space: SurfaceSpace, surfaces: Sequence[Surface]) -> str:
    """What these surfaces say of the manifold, which is irreducible. Each of them fails H2.

    A compressible torus that bounds no solid torus lies in a ball.
    """
    for surface in surfaces:
        if space.separates(surface):
            if not may_lie_in_a_ball(space.tri, cut_along(space, Candidate("normal", surface))):
                return TOROIDAL
        elif is_connected(space, 2 * surface) and bounds_solid_torus(space, 2 * surface):
            return "it contains a Klein bottle"
        else:  # a torus that does not separate, or one around a Klein bottle, is in no ball
            return TOROIDAL
    return "it holds a torus that bounds no solid torus, so is toroidal unless that lies in a ball"


def families(space: SurfaceSpace, tori: Sequence[Surface]) -> tuple[list[Family], bool]:
    """The disjoint sets of tori, and hypothesis H3: whether every other sum holds a vertex link.

    A normal surface is determined by its edge weights, so it is enough that the components of
    the sum have the weights of the tori.
    """
    weights, prints = [space.weights(torus).tolist() for torus in tori], footprints(space, tori)

    def extend(
        members: tuple[int, ...], total: Surface, so_far: Footprint
    ) -> Iterator[Family | None]:
        for i in range(members[-1] + 1 if members else 0, len(tori)):
            if not so_far.fits(prints[i]):
                continue
            more, union, footprint = (*members, i), total + tori[i], so_far.plus(prints[i])
            labels = components(space, union)
            parts = np.zeros((labels.max() + 1, space.size + 1), dtype=np.int64)
            np.add.at(parts, (labels, _edges(space.weights(union))), 1)
            expected = [weights[member] for member in more]
            if sorted(parts.tolist()) != sorted(expected):
                yield None
                continue
            owner = np.array([*map(expected.index, parts.tolist())])[labels]
            yield Family(more, union, owner, footprint)
            yield from extend(more, union, footprint)

    found = list(extend((), 0 * space.link, NOTHING))
    return [family for family in found if family], all(found)


def _edges(weights: Array) -> Array:
    """The edge of each point."""
    return np.repeat(np.arange(len(weights)), weights)


def twist_bounds(space: SurfaceSpace, base: Surface, family: Family) -> list[int]:
    """For each torus, a bound on the number of curves in which it meets the base.

    By the twist lemma no splitting needs more copies of it than that. Any one way of placing
    the tori along the edges gives valid bounds, so we keep the best of a few.
    """
    best: list[int] = []
    for evenly in (False, True):
        bounds = crossing_curves(
            space.faces, space.letter, space.on_edges, base, family.union, family.owner, evenly
        ).tolist()
        if math.prod(bounds) <= 2:
            return bounds
        best = min(best or bounds, bounds, key=math.prod)
    return best
