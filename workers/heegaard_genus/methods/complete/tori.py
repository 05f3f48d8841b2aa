"""The normal tori of a closed triangulation, which are what makes its surfaces infinitely many.

The triangulation must have one vertex. Adding a torus to a surface does not change χ. This module
tests the hypotheses H2 and H3 on the tori (see `hypotheses`), and bounds how many copies of each
torus a Heegaard surface can need.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import compress
from operator import or_
from typing import NamedTuple

import numpy as np

from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.covers.cyclic import may_lie_in_a_ball
from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace
from heegaard_genus.topology.surfaces.crossings import crossing_curves
from heegaard_genus.topology.surfaces.sums import NOTHING, Footprint, as_bits, footprints

from .almost_normal import Candidate, components, is_connected
from .hypotheses import Fault
from .sides import cut_along, is_compression_body, regina_genera

_FEW_SUMS = 2  # bounds that allow no more sums than this are not worth a try at better ones


@dataclass(frozen=True, eq=False)
class Family:
    """Some of the tori, which are disjoint and whose sum holds no vertex link."""

    members: tuple[int, ...]  # their places in the list of all the tori
    union: Surface  # their sum
    owner: Array  # for each point of the union on the edges, the place of its torus in `members`
    footprint: Footprint  # tells quickly which surfaces the union can be added to


class Families(NamedTuple):
    """All the families of some tori, and the verdict on H3."""

    found: list[Family]
    h3_holds: bool


def bounds_solid_torus(space: SurfaceSpace, surface: Surface) -> bool:
    """Whether a connected normal surface with χ = 0 meets H2. Both answers are proofs.

    If it separates then it is two-sided, and so a torus. A side that is a handlebody is then a
    solid torus.
    """
    if not space.separates(surface):
        return False
    torus = Candidate("normal", surface)
    in_doubt = False
    for side in (0, 1):
        verdict = is_compression_body(space, torus, side)
        if verdict:
            return True
        if verdict is None:
            in_doubt = True
    return in_doubt and 1 in regina_genera(space, torus)


def obstruction(space: SurfaceSpace, surfaces: Sequence[Surface]) -> Fault:
    """What some surfaces that fail H2 show of the manifold, which must be irreducible.

    `Fault.TOROIDAL` is a proof. In an irreducible manifold, a torus that compresses bounds a solid
    torus or lies in a ball, so a torus that does neither is incompressible.
    """
    for surface in surfaces:
        if space.separates(surface):
            sides = cut_along(space, Candidate("normal", surface))
            if not may_lie_in_a_ball(space.tri, sides):
                return Fault.TOROIDAL
        elif is_connected(space, 2 * surface) and bounds_solid_torus(space, 2 * surface):
            return Fault.KLEIN_BOTTLE  # it is one-sided, and the torus around it compresses
        else:  # a torus that does not separate, or one around a Klein bottle, lies in no ball
            return Fault.TOROIDAL
    return Fault.NO_SOLID_TORUS


def families(space: SurfaceSpace, tori: Sequence[Surface]) -> Families:
    """The families of these tori, and whether every sum that H3 speaks of is one.

    Those are the sums of distinct tori that are surfaces with no vertex link. Any part of such a
    sum is one too, so they are all reached by adding one torus at a time.
    """
    weights = [space.weights(torus).tolist() for torus in tori]
    prints = footprints(space, tori)
    found: list[Family] = []
    crossing: list[tuple[int, ...]] = []  # the sums whose components are not their summands

    def extend(members: tuple[int, ...], union: Surface, footprint: Footprint) -> None:
        """Try this family with each later torus."""
        for i in range(members[-1] + 1 if members else 0, len(tori)):
            if not footprint.fits(prints[i]):
                continue
            more = (*members, i)
            total = union + tori[i]
            owner = _owners(space, total, [weights[member] for member in more])
            if owner is None:
                crossing.append(more)
            else:
                family = Family(more, total, owner, footprint.plus(prints[i]))
                found.append(family)
                extend(family.members, family.union, family.footprint)

    empty_surface = 0 * space.link
    extend((), empty_surface, NOTHING)
    return Families(found, h3_holds=not crossing)


def _owners(space: SurfaceSpace, total: Surface, summands: list[list[int]]) -> Array | None:
    """For each point of a sum on the edges, its summand; or None if those are not its components.

    The summands are given by their edge weights, which determine a normal surface.
    """
    component_of_point = components(space, total)
    edge_count = len(space.ends)
    edge_of_point = np.repeat(np.arange(edge_count), space.weights(total))
    table = np.zeros((component_of_point.max() + 1, edge_count), dtype=np.int64)
    np.add.at(table, (component_of_point, edge_of_point), 1)
    component_weights = table.tolist()
    if sorted(component_weights) != sorted(summands):
        return None
    summand_of_component = np.array([summands.index(each) for each in component_weights])
    return summand_of_component[component_of_point]


def discs_used(bases: Sequence[Surface]) -> list[int]:
    """For each base, the types of disc that it has in each tetrahedron, as bits."""
    return list(as_bits(np.array(bases) > 0)) if bases else []


def discs_barred(space: SurfaceSpace, found: Sequence[Family]) -> list[int]:
    """For each family, types of disc as in `discs_used`. It misses any base that has none.

    So the `twist_bounds` of such a pair are all 0. Most pairs are such, and this is far quicker.

    The union separates, so it has an even number of points on each edge. Put half of them at each
    end, with the base's in the middle. Suppose that in some face the union has a arcs around one
    corner, and b ≤ a around each of the other two. Then each edge at that corner has (a + b)/2
    points in its nearer half. They are at most a, so they are joined in pairs around the corner.
    So no arc of the union crosses an arc that joins the middles of those two edges, as the base's
    arcs around that corner do. A disc is barred if it has an arc around any other corner.
    """
    if not found:
        return []
    own = space.corner_arcs([family.union for family in found])
    following, previous = np.roll(own, -1, axis=2), np.roll(own, 1, axis=2)
    is_clear = (following == previous) & (following <= own) & ((own + following) % 2 == 0)
    discs_at_corner = list(as_bits(space.arc_forms > 0))
    return [
        reduce(or_, compress(discs_at_corner, is_crossed), 0)
        for is_crossed in (~is_clear).reshape(len(found), -1).tolist()
    ]


def twist_bounds(space: SurfaceSpace, base: Surface, family: Family) -> list[int]:
    """For each torus of the family, at least the number of curves in which it meets the base.

    By the twist lemma of docs/proof.md, a sum that is connected and has more copies of the torus
    than that is isotopic to one with fewer. The curves depend on how the tori's points lie among
    the base's along the edges. Any placing gives valid bounds, so we keep the better of two.
    """

    def bounds_when_placed(evenly: bool) -> list[int]:
        return crossing_curves(
            space.faces, space.letter, space.on_edges, base, family.union, family.owner, evenly
        ).tolist()

    # The product of the bounds is the number of sums that they allow.
    bounds = bounds_when_placed(evenly=False)
    if math.prod(bounds) <= _FEW_SUMS:
        return bounds
    return min(bounds, bounds_when_placed(evenly=True), key=math.prod)
