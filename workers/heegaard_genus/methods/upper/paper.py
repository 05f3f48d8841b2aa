"""The two searches of Burton and Thompson's paper (arXiv:2403.11659), for closed manifolds.

Both look for a Heegaard surface among the sums of fundamental surfaces. Their *gadget* is a ball of
five tetrahedra that takes the place of one, and in which a tube or an octagon is a normal surface.
Method 1 lists the normal surfaces of each triangulation with the gadget. Method 2 lists the
surfaces of the one triangulation, and adds the tubes afterwards.

Neither adds tori to a surface of higher genus, so either may miss a splitting. They give upper
bounds only.

The glossary in `methods/__init__.py` defines *attempt*, *route* and *candidate*.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from heegaard_genus.certificates.closed.splittings import GadgetSplitting
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only
from heegaard_genus.methods.complete.almost_normal import (
    Candidate,
    is_connected,
    tube_segments,
    untubed,
)
from heegaard_genus.methods.complete.sides import Sides, is_splitting, splitting_bound
from heegaard_genus.methods.interval import Upper
from heegaard_genus.methods.walk import Route, searchable
from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace, octagons
from heegaard_genus.topology.surfaces.enumeration.fundamental import (
    Fundamentals,
    fundamental_surfaces,
)
from heegaard_genus.topology.surfaces.sums import pair_sums, sums
from heegaard_genus.topology.surfaces.tubing import tubes_in
from heegaard_genus.topology.triangulations.gadget import POSITIONS, with_gadget


@closed_only
def method_1(attempt: Attempt) -> Bounds:
    """Look for a splitting of each open genus in turn, by their first method."""
    for genus in _genera_to_search(attempt):
        yield _by_gadget(attempt.route, genus)


@closed_only
def method_2(attempt: Attempt) -> Bounds:
    """Look for a splitting of each open genus in turn, by their second method."""
    fundamentals = None
    for genus in _genera_to_search(attempt):
        if fundamentals is None:  # only now is the triangulation known to be searchable
            fundamentals = Fundamentals(SurfaceSpace(attempt.route.triangulation()))
        bound = _first_splitting(attempt.route, fundamentals.space, _by_tubing(fundamentals, genus))
        attempt.interval.surfaces = len(fundamentals.found)
        yield bound


@closed_only
def note_incompleteness(attempt: Attempt) -> Bounds:
    """Leave the message for a row that these searches do not settle. This yields nothing."""
    if searchable(attempt.route.triangulation()):
        attempt.interval.message = (
            "the paper's search cannot prove that there is no splitting. Try the method auto"
        )
    return iter(())


def _genera_to_search(attempt: Attempt) -> Iterator[int]:
    """Each genus that is still open, the least first; or none, if there can be no search."""
    tri, interval = attempt.route.triangulation(), attempt.interval
    if not searchable(tri):
        return
    interval.search_tetrahedra = tri.size()
    greatest = tri.size() + 1  # the genus of the splitting around all the edges
    for genus in range(max(1, interval.lower.genus), greatest + 1):
        if not interval.is_open_at(genus):
            return
        yield genus


def _by_gadget(route: Route, genus: int) -> Upper | None:
    """A splitting of this genus, if one of the triangulations with the gadget shows one.

    There are six of those for each tetrahedron.
    """
    tri = route.triangulation()
    for tet, position in product(range(tri.size()), POSITIONS):
        space = SurfaceSpace(with_gadget(tri, tet, position))
        normal = fundamental_surfaces(space, 2 - 2 * genus, with_octagon=False)
        for candidate in _sums_of_genus(space, normal, genus):
            if is_splitting(space, candidate):
                coordinates = candidate.surface.ravel().tolist()
                certificate = GadgetSplitting(gadget=(tet, position), surface=coordinates)
                return Upper(genus, route.attach(certificate))
    space = SurfaceSpace(tri)
    normal = fundamental_surfaces(space, min(0, 2 - genus), with_octagon=False)
    return _first_splitting(route, space, _tubed_doubles(space, normal, genus))


def _by_tubing(fundamentals: Fundamentals, genus: int) -> Iterator[Candidate]:
    """The second method's candidates of this genus."""
    space = fundamentals.space
    # Tubes go first: at genus 3 they need no surface that genus 2 did not.
    normal = [s for s in fundamentals.down_to(min(0, 4 - 2 * genus)) if not octagons(s)]
    yield from _tubed_sums(space, normal, genus)
    yield from _tubed_doubles(space, normal, genus)
    yield from _sums_of_genus(space, fundamentals.down_to(2 - 2 * genus), genus)


def _first_splitting(
    route: Route, space: SurfaceSpace, candidates: Iterator[Candidate]
) -> Upper | None:
    """The bound from the first candidate that is a Heegaard surface, if any is."""
    sides = Sides(space)
    for candidate in candidates:
        if sides.is_splitting(candidate):
            return splitting_bound(route, space, candidate)
    return None


def _sums_of_genus(space: SurfaceSpace, surfaces: list[Surface], genus: int) -> Iterator[Candidate]:
    """The sums that are candidates of this genus as they stand, with no tube."""
    return untubed(space, filter(space.separates, _sums(space, surfaces, 2 - 2 * genus)))


def _tubed_sums(space: SurfaceSpace, normal: list[Surface], genus: int) -> Iterator[Candidate]:
    """The sums with a tube that have this genus, where the tube joins discs of different types.

    A tube lowers χ by 2.
    """
    for surface in _sums(space, normal, 4 - 2 * genus):
        # Tubes along one segment of an edge are isotopic, so each segment is tried once.
        untried = set(tube_segments(space, surface))
        if not untried:
            continue
        for tet in range(space.size):
            for segment in tubes_in(space, surface, tet).values():
                if segment in untried:
                    untried.remove(segment)
                    yield Candidate("tube", surface, segment)


def _tubed_doubles(space: SurfaceSpace, normal: list[Surface], genus: int) -> Iterator[Candidate]:
    """The doubles of one-sided sums, each with a tube that crosses the one-sided surface.

    Such a tube joins parallel discs wherever it is slid, so no gadget holds it.
    """
    if genus <= 1:  # it would take a projective plane, which a 0-efficient triangulation lacks
        return
    for surface in _sums(space, normal, 2 - genus):
        double = 2 * surface
        if is_connected(space, double):  # so the surface is connected and one-sided
            # On any edge that the surface meets, the double's first two points lie either side.
            edge = int(space.weights(surface).argmax())
            yield Candidate("tube", double, (edge, 1))


def _sums(space: SurfaceSpace, surfaces: list[Surface], euler: int) -> list[Surface]:
    """The sums with this χ that the paper tries.

    For χ < 0 they have no summand with χ = 0. For χ = 0 they have one or two, and for χ > 0 there
    is only the vertex link.
    """
    if euler > 0:
        return [space.link]
    if euler < 0:
        distinct = {surface.tobytes(): surface for surface in sums(space, surfaces, euler)}
        return list(distinct.values())
    tori = [surface for surface in surfaces if space.euler(surface) == 0]
    pairs = []
    for i, torus in enumerate(tori):
        pairs += pair_sums(space, [torus], tori[i + 1 :])
    return tori + pairs
