"""Burton and Thompson's searches. They leave out sums with tori, so they give upper bounds only."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, product

from heegaard_genus.certificates.closed.splittings import GadgetSplitting
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only
from heegaard_genus.methods.complete.almost_normal import (
    Candidate,
    closed,
    is_connected,
    tube_segments,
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


def _sums(space: SurfaceSpace, surfaces: list[Surface], euler: int) -> list[Surface]:
    """The distinct sums with this χ that use no torus, unless they use nothing else."""
    if euler > 0:
        return [space.link]
    if euler < 0:
        return list({s.tobytes(): s for s in sums(space, surfaces, euler)}.values())
    tori = [s for s in surfaces if space.euler(s) == 0]
    return tori + [s for i, a in enumerate(tori) for s in pair_sums(space, [a], tori[i + 1 :])]


def _closed(space: SurfaceSpace, surfaces: list[Surface], genus: int) -> Iterator[Candidate]:
    return closed(space, filter(space.separates, _sums(space, surfaces, 2 - 2 * genus)))


def _tubed(space: SurfaceSpace, normal: list[Surface], genus: int) -> Iterator[Candidate]:
    """Each tubing, in each tetrahedron, of each sum that it takes to the genus target."""
    for surface in _sums(space, normal, 4 - 2 * genus):
        # Tubings along one segment of an edge are isotopic, so each is tried once.
        untried = set(tube_segments(space, surface))
        for t in range(space.size if untried else 0):
            for segment in tubes_in(space, surface, t).values():
                if segment in untried:
                    untried.remove(segment)
                    yield Candidate("tube", surface, segment)


def _one_sided(space: SurfaceSpace, normal: list[Surface], genus: int) -> Iterator[Candidate]:
    """The tubes that no gadget holds: across the double of a one-sided surface."""
    # At genus 1 that would be a projective plane, which a 0-efficient triangulation lacks.
    for surface in _sums(space, normal, 2 - genus) if genus > 1 else ():
        if is_connected(space, 2 * surface):
            yield Candidate("tube", 2 * surface, (int(space.weights(surface).argmax()), 1))


def _first(route: Route, space: SurfaceSpace, candidates: Iterator[Candidate]) -> Upper | None:
    found = next(filter(Sides(space).is_splitting, candidates), None)
    return None if found is None else splitting_bound(route, space, found)


def _by_tubing(route: Route, fundamentals: Fundamentals, genus: int) -> Upper | None:
    """A splitting of this genus, from the one triangulation's surfaces and their tubings."""
    space = fundamentals.space

    def candidates() -> Iterator[Candidate]:
        # Tubes go first: at genus 3 they need no surface that genus 2 did not.
        normal = [s for s in fundamentals.down_to(min(0, 4 - 2 * genus)) if not octagons(s)]
        yield from _tubed(space, normal, genus)
        yield from _one_sided(space, normal, genus)
        yield from _closed(space, fundamentals.down_to(2 - 2 * genus), genus)

    return _first(route, space, candidates())


def _by_gadget(route: Route, genus: int) -> Upper | None:
    """A splitting of this genus, from the normal surfaces of the 6n gadget triangulations."""
    tri = route.triangulation()
    for t, position in product(range(tri.size()), POSITIONS):
        space = SurfaceSpace(with_gadget(tri, t, position))
        surfaces = fundamental_surfaces(space, 2 - 2 * genus, with_octagon=False)
        for candidate in _closed(space, surfaces, genus):
            if is_splitting(space, candidate):
                coordinates = candidate.surface.ravel().tolist()
                certificate = GadgetSplitting(gadget=(t, position), surface=coordinates)
                return Upper(genus, route.attach(certificate))
    space = SurfaceSpace(tri)
    normal = fundamental_surfaces(space, min(0, 2 - genus), with_octagon=False)
    return _first(route, space, _one_sided(space, normal, genus))


def _open_genera(attempt: Attempt) -> Iterator[int]:
    """Each genus that is still worth a search, the least first."""
    tri, interval = attempt.route.triangulation(), attempt.interval
    if searchable(tri):
        interval.search_tetrahedra = tri.size()
        for genus in count(max(1, interval.lower.genus)):
            if not interval.is_open_at(genus) or genus > tri.size() + 1:
                return
            yield genus


@closed_only
def method_1(attempt: Attempt) -> Bounds:
    """Their first method: normal surfaces in each triangulation with the gadget."""
    for genus in _open_genera(attempt):
        yield _by_gadget(attempt.route, genus)


@closed_only
def method_2(attempt: Attempt) -> Bounds:
    """Their second method: one enumeration, and its tubings."""
    fundamentals = None
    for genus in _open_genera(attempt):
        fundamentals = fundamentals or Fundamentals(SurfaceSpace(attempt.route.triangulation()))
        bound = _by_tubing(attempt.route, fundamentals, genus)
        attempt.interval.surfaces = len(fundamentals.found)
        yield bound


@closed_only
def note_incompleteness(attempt: Attempt) -> Bounds:
    """Say why an interval stays open, when these are the only searches."""
    if searchable(attempt.route.triangulation()):
        attempt.interval.message = (
            "the paper's search cannot prove that there is no splitting. Try the method auto"
        )
    return iter(())
