"""A lower bound on the tunnel number of a connected sum of knots.

A sum of n non-trivial knots needs n tunnels (Scharlemann and Schultens). In its exterior, each
summand is cut off by a torus, and what they leave is a *composing space*: a planar surface times a
circle. This module looks for such tori among the normal ones. `KnotSum` has the proof.

The glossary in `methods/__init__.py` defines *attempt* and *route*.
"""

from __future__ import annotations

from itertools import combinations, islice
from typing import NamedTuple

import regina

from heegaard_genus.certificates.cusped.fillings import KnotSum
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.complete.almost_normal import is_connected
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.walk import shrunk
from heegaard_genus.topology.structures.filling import filled
from heegaard_genus.topology.structures.knot_sums import is_knotted, leaves_a_composing_space
from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace, admissible
from heegaard_genus.topology.surfaces.enumeration.fundamental import Fundamentals
from heegaard_genus.topology.triangulations.homology import first_homology

from .slopes import Curve, short_slopes
from .tori import separating_tori

# Raising any of these would find a few more summands, and slow every knot that stays open.
_TRIANGULATIONS = 8
_MOST_LISTED = 12  # tori taken from `separating_tori`, and added up in pairs
_MOST_CUT_ALONG = 24  # tori, among those and their sums


class _Summands(NamedTuple):
    """Disjoint tori, as one normal surface, that each cut off a non-trivial knot's exterior."""

    tori: Surface
    number: int


@cusped_only
def knot_sum(attempt: Attempt) -> Bounds:
    """Yield genus at least n + 1, if the manifold is seen to be the exterior of a sum of n knots.

    One triangulation may not show every summand, so several are tried.
    """
    route, interval = attempt.route, attempt.interval
    if interval.cusps != 1 or not first_homology(route.triangulation()).isZ():
        return
    for tries in range(_TRIANGULATIONS):
        if tries > 0:
            route = shrunk(route, attempt.rng, elsewhere=True)
        tri = route.triangulation()
        summands = _summands(tri, fewest=max(2, interval.lower.genus))  # fewer would be no news
        if summands is None:
            continue
        if slopes := _filling_to_sphere(tri):
            certificate = KnotSum(surface=summands.tori.ravel().tolist(), slopes=slopes)
            yield Lower(summands.number + 1, route.attach(certificate))


def _summands(tri: regina.Triangulation3, fewest: int) -> _Summands | None:
    """At least `fewest` summands that leave a composing space, or None if a greedy choice fails."""
    space = Fundamentals.of(tri).space
    union, number = 0 * space.link, 0  # the empty surface
    for torus in _knotted_tori(tri, space):
        if not admissible(union + torus):
            continue
        with_cusp, *cut_off = _pieces(space, union + torus)
        tori_beside_cusp = with_cusp.countBoundaryComponents() - 1  # Regina counts the cusp too
        if len(cut_off) == tori_beside_cusp == number + 1 and all(map(is_knotted, cut_off)):
            union = union + torus
            number += 1
    if number >= fewest and leaves_a_composing_space(space.to_regina(union)):
        return _Summands(union, number)
    return None


def _knotted_tori(tri: regina.Triangulation3, space: SurfaceSpace) -> list[Surface]:
    """Normal tori whose side without the cusp is no solid torus, those with fewest discs first."""
    listed = list(islice(separating_tori(tri), _MOST_LISTED))
    # Two tori that each go round several summands add up to one round those that they share.
    sums = [space.without_links(a + b) for a, b in combinations(listed, 2) if admissible(a + b)]
    distinct = {torus.tobytes(): torus for torus in listed + sums if is_connected(space, torus)}
    lightest = sorted(distinct.values(), key=lambda torus: torus.sum())[:_MOST_CUT_ALONG]
    return [torus for torus in lightest if is_knotted(_pieces(space, torus)[1])]


def _pieces(space: SurfaceSpace, tori: Surface) -> list[regina.Triangulation3]:
    """The pieces into which the tori cut the manifold. The one with the cusp comes first."""
    pieces = space.to_regina(tori).cutAlong().triangulateComponents()
    return sorted(pieces, key=lambda piece: not piece.isIdeal())


def _filling_to_sphere(tri: regina.Triangulation3) -> list[Curve] | None:
    """A short slope whose filling is the 3-sphere, since its group simplifies to no generator.

    None means only that no such slope was found.
    """
    for slopes in short_slopes(tri):
        closed = filled(tri, slopes)
        if first_homology(closed).isTrivial():
            closed.simplify()
            if closed.group().countGenerators() == 0:
                return slopes
    return None
