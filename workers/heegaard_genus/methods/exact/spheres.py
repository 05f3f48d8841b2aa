"""Spheres: recognising S³, splitting a connected sum, or else a 0-efficient triangulation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from random import Random

import regina

from heegaard_genus.certificates.base import ClosedLower, ClosedUpper
from heegaard_genus.certificates.closed.low_genus import NotLens, Sphere
from heegaard_genus.certificates.closed.sums import SumFromAbove, SumFromBelow
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only, nothing_known
from heegaard_genus.methods.interval import Bound, C, Lower, Upper
from heegaard_genus.methods.walk import SMALL, Route, searchable, shrunk, too_large
from heegaard_genus.topology.covers.cyclic import has_cyclic_group
from heegaard_genus.topology.surfaces.coordinates import from_regina
from heegaard_genus.topology.surfaces.enumeration.fundamental import (
    Fundamentals,
    fundamental_surfaces,
)
from heegaard_genus.topology.triangulations.crushing import crush


def normal_sphere(tri: regina.Triangulation3) -> regina.NormalSurface | None:
    """A normal sphere that links no vertex, if there is one."""
    if searchable(tri):  # Regina takes far longer to find that there is none
        fundamentals = Fundamentals.of(tri)
        space = fundamentals.space
        # The search will want this list next. Only in the 3-sphere can an octagon cut it short.
        surfaces = fundamentals.down_to(-2 if tri.size() <= SMALL else 0)
        if not (space.eulers(surfaces) > 0).any():
            return None
        surfaces = fundamental_surfaces(space, 0, with_octagon=False)
        surface = next((space.to_regina(s) for s in surfaces if space.euler(s) > 0), None)
    else:
        surface = tri.nonTrivialSphereOrDisc()
    # Either way it may be a projective plane, whose double is the sphere.
    return surface * 2 if surface is not None and surface.eulerChar() == 1 else surface


def _sphere_in_plain_sight(tri: regina.Triangulation3) -> regina.NormalSurface | None:
    """A sphere that splits the manifold, among the links of edges and triangles.

    Large connected sums usually have one there, where an exact search would take hours.
    """
    for face in (*tri.edges(), *tri.triangles()):
        link, thin = face.linkingSurface()
        for part in () if thin else link.components():
            if part.eulerChar() == 2 and not part.isVertexLinking() and _splits(part):
                return regina.NormalSurface(part)
    return None


def _splits(sphere: regina.NormalSurface) -> bool:
    pieces, lost = crush(sphere)
    return lost > 0 or len(pieces) != 1


def efficient(start: Route, rng: Random) -> tuple[Route, regina.NormalSurface | None]:
    """A small triangulation that is 0-efficient, or else one with a normal sphere to crush."""
    tri = start.triangulation()
    if tri.size() > SMALL and (sphere := _sphere_in_plain_sight(tri)) is not None:
        return start, sphere
    route = shrunk(start, rng)
    for _ in range(3):
        sphere = normal_sphere(route.triangulation())
        if sphere is None or _splits(sphere):
            return route, sphere
        route = shrunk(route, rng, elsewhere=True)  # the sphere was a fault of the triangulation
    return route, normal_sphere(route.triangulation())


@closed_only
def split_or_shrink(attempt: Attempt) -> Bounds:
    """Bound a connected sum through its summands, or else move to a triangulation to search."""
    attempt.route, sphere = efficient(attempt.route, attempt.rng)
    if sphere is not None:
        attempt.finished = True
        yield from _connected_sum(attempt, sphere)
    elif not searchable(tri := attempt.route.triangulation()):
        attempt.interval.message = too_large(tri)


def _connected_sum(attempt: Attempt, sphere: regina.NormalSurface) -> Bounds:
    """Genus adds under connected sum (Haken), and so do bounds on it."""
    pieces, lost = crush(sphere)
    parts = [nothing_known(piece) for piece in pieces]
    route, coordinates = attempt.route, from_regina(sphere).ravel().tolist()

    def starting_from_pieces(bounds: Sequence[Bound], family: type[C]) -> list[C]:
        pairs = zip(bounds, pieces, strict=True)
        return [replace(bound.certificate_in(family), isosig=piece) for bound, piece in pairs]

    def totals() -> Bounds:
        lowers = [part.lower for part in parts]
        below = SumFromBelow(sphere=coordinates, summands=starting_from_pieces(lowers, ClosedLower))
        yield Lower(lost + sum(bound.genus for bound in lowers), route.attach(below))
        uppers = [part.upper for part in parts if part.upper is not None]
        if len(uppers) == len(parts):
            summands = starting_from_pieces(uppers, ClosedUpper)
            above = SumFromAbove(sphere=coordinates, summands=summands)
            yield Upper(lost + sum(bound.genus for bound in uppers), route.attach(above))

    yield from totals()
    # Smallest first, so that a time-out on a hard summand costs the others nothing.
    for piece, part in sorted(zip(pieces, parts, strict=True), key=lambda pair: len(pair[0])):
        for _ in attempt.tighten(piece, part):
            yield from totals()
        if not part.settled:
            attempt.interval.message = f"summand {piece}: {part.message}"


@closed_only
def recognise_sphere(attempt: Attempt) -> Bounds:
    """Settle genus 0, if that is still open."""
    if attempt.interval.lower.genus == 0:
        yield sphere_or_not(attempt.route)


def sphere_or_not(route: Route) -> Bound:
    """For a homology sphere. Recognising the 3-sphere is exact, and exponential at worst."""
    if has_cyclic_group(route.triangulation()):
        return Upper(0, route.attach(Sphere()))
    return Lower(2, route.attach(NotLens()))
