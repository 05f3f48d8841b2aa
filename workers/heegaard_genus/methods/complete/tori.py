"""The normal tori: the hypotheses on them, and how many copies of each a splitting can need."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import regina

from ...jit import Array
from ...surfaces import cells
from ...surfaces.coordinates import Complex, Surface
from ...surfaces.fundamental import compatible
from ...triangulations.covers import first_homology
from ..sides import (
    Candidate,
    components,
    cut_along,
    is_compression_body,
    is_connected,
    regina_genera,
)

TOROIDAL = "it is toroidal"


@dataclass(frozen=True, eq=False)
class Family:
    """Disjoint tori, by their places in the list of all; their union; whose each point is."""

    members: tuple[int, ...]
    union: Surface
    owner: Array


def bounds_solid_torus(cx: Complex, surface: Surface) -> bool:
    """Hypothesis H2, for a connected normal surface with χ = 0.

    If it separates it is two-sided, hence a torus, and a handlebody side is a solid torus.
    """
    if not cx.separates(surface):
        return False
    torus, verdicts = Candidate("normal", surface), []
    for side in (0, 1):
        verdicts.append(is_compression_body(cx, torus, side))
        if verdicts[-1]:
            return True
    return None in verdicts and 1 in regina_genera(cx, torus)


def obstruction(cx: Complex, surfaces: Sequence[Surface]) -> str:
    """What these surfaces say of the manifold, which is irreducible. Each of them fails H2.

    A compressible torus that bounds no solid torus lies in a ball. Its sides are then a knot's
    exterior and the manifold's sum with a solid torus, which homology usually rules out.
    """
    outside = regina.AbelianGroup(first_homology(cx.tri))
    outside.addRank()
    for surface in surfaces:
        if cx.separates(surface):
            sides = [first_homology(side) for side in cut_along(cx, Candidate("normal", surface))]
            if not any(a.isZ() and b == outside for a, b in (sides, sides[::-1])):
                return TOROIDAL
        elif is_connected(cx, 2 * surface) and bounds_solid_torus(cx, 2 * surface):
            return "it contains a Klein bottle"
        else:  # a torus that does not separate, or one around a Klein bottle, is in no ball
            return TOROIDAL
    return "it holds a torus that bounds no solid torus, so is toroidal unless that lies in a ball"


def families(cx: Complex, tori: Sequence[Surface]) -> tuple[list[Family], bool]:
    """The disjoint sets of tori, and hypothesis H3: whether every other sum holds a vertex link.

    A normal surface is determined by its edge weights, so it is enough that the components of
    the sum have the weights of the tori.
    """
    weights = [cx.weights(torus).tolist() for torus in tori]

    def extend(members: tuple[int, ...], total: Surface) -> Iterator[Family | None]:
        for i in range(members[-1] + 1 if members else 0, len(tori)):
            more, union = (*members, i), total + tori[i]
            if not compatible(union):
                continue
            labels = components(cx, union)
            parts = np.zeros((labels.max() + 1, cx.size + 1), dtype=np.int64)
            np.add.at(parts, (labels, _edges(cx.weights(union))), 1)
            expected = [weights[member] for member in more]
            if sorted(parts.tolist()) != sorted(expected):
                yield None
                continue
            yield Family(more, union, np.array([*map(expected.index, parts.tolist())])[labels])
            yield from extend(more, union)

    found = list(extend((), 0 * cx.link))
    return [family for family in found if family], all(found)


def _edges(weights: Array) -> Array:
    """The edge of each point."""
    return np.repeat(np.arange(len(weights)), weights)


def twist_bounds(cx: Complex, base: Surface, family: Family) -> list[int]:
    """For each torus, a bound on the number of curves in which it meets the base.

    By the twist lemma no splitting needs more copies of it than that. Any one way of placing
    the tori along the edges gives valid bounds, so we keep the best of a few.
    """
    base_weights, weights = cx.weights(base), cx.weights(family.union)
    edges = _edges(weights)
    depth = np.arange(len(edges)) - (np.cumsum(weights) - weights)[edges]
    room, count = base_weights[edges], weights[edges]
    at_the_ends = np.where(2 * depth < count, 0, room)
    evenly = (2 * depth + 1) * (room + 1) // (2 * count)
    options = []
    for before in (at_the_ends, evenly):
        points = cells.crossing_curves(
            cx.faces, cx.letter, base, base_weights, family.union, weights, before
        )
        options.append(np.bincount(family.owner[points], minlength=len(family.members)).tolist())
        if math.prod(options[-1]) <= 2:
            break
    return min(options, key=math.prod)
