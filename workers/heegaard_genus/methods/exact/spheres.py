"""Spheres in a closed manifold: recognising S³, and splitting a connected sum.

A triangulation is *0-efficient* if its only normal spheres are vertex links. The complete search
needs that. Any other normal sphere can be crushed (Jaco and Rubinstein), which leaves
triangulations of the manifold's summands, with fewer tetrahedra in all.

The glossary in `methods/__init__.py` defines *attempt* and *route*.
"""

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
from heegaard_genus.topology.triangulations.homology import homology_rank

_WALKS_FROM_A_SPHERE = 3  # tries at walking away from a sphere that splits nothing off


@closed_only
def recognise_sphere(attempt: Attempt) -> Bounds:
    """Settle genus 0, if that is still open."""
    if attempt.interval.lower.genus == 0:
        yield sphere_or_not(attempt.route)


def sphere_or_not(route: Route) -> Bound:
    """For a homology sphere, the bound that its genus is 0, or else that it is at least 2.

    Since H1 is trivial, the group is cyclic only if it is trivial, and the manifold is then S³
    (Perelman). The test is exact, and exponential at worst. Any other manifold raises ValueError.
    """
    tri = route.triangulation()
    if homology_rank(tri) != 0:
        raise ValueError("only in a homology sphere does a cyclic group mean genus 0")
    if has_cyclic_group(tri):
        return Upper(0, route.attach(Sphere()))
    return Lower(2, route.attach(NotLens()))


@closed_only
def split_in_plain_sight(attempt: Attempt) -> Bounds:
    """Bound a connected sum through its summands, if no search is needed to find its sphere."""
    sphere = _sphere_in_plain_sight(attempt.route.triangulation())
    if sphere is not None:
        yield from _connected_sum(attempt, sphere)


@closed_only
def split_or_shrink(attempt: Attempt) -> Bounds:
    """Bound a connected sum through its summands, or else move to a triangulation to search."""
    if attempt.seems_hyperbolic:
        attempt.route = shrunk(attempt.route, attempt.rng)
    # In a large hyperbolic manifold the search for a sphere would take hours, and find none. A
    # complete search tests its own hypotheses, so nothing rests on skipping it.
    if not attempt.seems_hyperbolic or searchable(attempt.route.triangulation()):
        attempt.route, sphere = efficient(attempt.route, attempt.rng)
        if sphere is not None:
            yield from _connected_sum(attempt, sphere)
            return
    tri = attempt.route.triangulation()
    if not searchable(tri):
        attempt.interval.message = too_large(tri)


def efficient(start: Route, rng: Random) -> tuple[Route, regina.NormalSurface | None]:
    """The route to a small triangulation, and a normal sphere in it to crush.

    The sphere is None if the triangulation is 0-efficient.
    """
    tri = start.triangulation()
    if tri.size() > SMALL:
        sphere = _sphere_in_plain_sight(tri)
        if sphere is not None:
            return start, sphere
    route = shrunk(start, rng)
    for _ in range(_WALKS_FROM_A_SPHERE):
        sphere = normal_sphere(route.triangulation())
        if sphere is None or _splits(sphere):
            return route, sphere
        route = shrunk(route, rng, elsewhere=True)  # the sphere was a fault of the triangulation
    return route, normal_sphere(route.triangulation())


def normal_sphere(tri: regina.Triangulation3) -> regina.NormalSurface | None:
    """A normal sphere that links no vertex. None means that there is no such sphere."""
    # Regina takes far longer than our enumeration to find that there is none.
    surface = _sphere_or_projective_plane(tri) if searchable(tri) else tri.nonTrivialSphereOrDisc()
    if surface is not None and surface.eulerChar() == 1:
        return surface * 2  # the double of a projective plane
    return surface


def _sphere_or_projective_plane(tri: regina.Triangulation3) -> regina.NormalSurface | None:
    """A fundamental normal surface with χ > 0 that is not the vertex link, if there is one."""
    fundamentals = Fundamentals.of(tri)
    space = fundamentals.space
    # The list is remembered, so in a small triangulation we ask at once for all that the search at
    # genus 2 will want.
    surfaces = fundamentals.down_to(-2 if tri.size() <= SMALL else 0)
    if not (space.eulers(surfaces) > 0).any():
        return None
    # In the 3-sphere that list may end early, at a sphere with an octagon, which cannot be crushed.
    for surface in fundamental_surfaces(space, 0, with_octagon=False):
        if space.euler(surface) > 0:
            return space.to_regina(surface)
    return None


def _sphere_in_plain_sight(tri: regina.Triangulation3) -> regina.NormalSurface | None:
    """A sphere that splits the manifold, among the normalised links of the edges and triangles.

    A large connected sum usually has one there, where an exact search would take hours. None
    proves nothing.
    """
    for face in (*tri.edges(), *tri.triangles()):
        link, is_thin = face.linkingSurface()
        if is_thin:  # it needed no normalising, so it only bounds a neighbourhood of the face
            continue
        for component in link.components():
            is_sphere = component.eulerChar() == 2
            if is_sphere and not component.isVertexLinking() and _splits(component):
                return regina.NormalSurface(component)
    return None


def _splits(sphere: regina.NormalSurface) -> bool:
    """Whether crushing the sphere does more than give one other triangulation of the manifold."""
    pieces, genus_lost = crush(sphere)
    return genus_lost > 0 or len(pieces) != 1


def _connected_sum(attempt: Attempt, sphere: regina.NormalSurface) -> Bounds:
    """Crush the sphere, run the method on each piece, and yield the sums of their bounds.

    Genus adds under connected sum (Haken), and so do bounds on it. Crushing may lose summands of
    genus 1, which `crush` counts.
    """
    attempt.finished = True  # the whole method is run on each summand
    pieces, genus_lost = crush(sphere)
    intervals = [nothing_known(piece) for piece in pieces]
    route = attempt.route
    coordinates = from_regina(sphere).ravel().tolist()

    def certificates(bounds: Sequence[Bound], family: type[C]) -> list[C]:
        """Those of one bound for each piece, marked with the signatures that they start from."""
        pairs = zip(bounds, pieces, strict=True)
        return [replace(bound.certificate_in(family), isosig=piece) for bound, piece in pairs]

    def totals() -> Bounds:
        """The lower bound so far, and the upper bound too once every piece has a splitting."""
        lowers = [interval.lower for interval in intervals]
        below = SumFromBelow(sphere=coordinates, summands=certificates(lowers, ClosedLower))
        yield Lower(genus_lost + sum(bound.genus for bound in lowers), route.attach(below))
        uppers = [interval.upper for interval in intervals if interval.upper is not None]
        if len(uppers) == len(pieces):
            above = SumFromAbove(sphere=coordinates, summands=certificates(uppers, ClosedUpper))
            yield Upper(genus_lost + sum(bound.genus for bound in uppers), route.attach(above))

    yield from totals()
    # The shortest signature goes first, so that a time-out on a hard piece costs the rest nothing.
    smallest_first = sorted(zip(pieces, intervals, strict=True), key=lambda pair: len(pair[0]))
    tries = [attempt.tighten(piece, interval) for piece, interval in smallest_first]
    for (_, interval), its_tries in zip(smallest_first, tries, strict=True):
        for _ in its_tries:
            yield from totals()
            if interval.in_long_look:
                break  # which can wait until every piece has had its other stages
    for (piece, interval), its_tries in zip(smallest_first, tries, strict=True):
        for _ in its_tries:
            attempt.interval.in_long_look = interval.in_long_look
            yield from totals()
        attempt.interval.in_long_look = False
        if not interval.settled:
            attempt.interval.message = f"summand {piece}: {interval.message}"
