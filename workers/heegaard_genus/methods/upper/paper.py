"""Burton and Thompson's searches. They leave out sums with tori, so they give upper bounds only."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, product

from ...bound import Upper
from ...surfaces.coordinates import Complex, Surface, octagons
from ...surfaces.enumeration.fundamental import Fundamentals, fundamental_surfaces
from ...surfaces.sums import pair_sums, sums
from ...surfaces.tubing import tubes_in
from ...triangulations.gadget import POSITIONS, with_gadget
from ..attempt import Attempt, Bounds, closed_only
from ..complete.sides import (
    Candidate,
    Sides,
    closed,
    is_connected,
    is_splitting,
    splitting_bound,
    tube_segments,
)
from ..walk import Route, searchable


def _sums(cx: Complex, surfaces: list[Surface], euler: int) -> list[Surface]:
    """The distinct sums with this χ that use no torus, unless they use nothing else."""
    if euler > 0:
        return [cx.link]
    if euler < 0:
        return list({s.tobytes(): s for s in sums(cx, surfaces, euler)}.values())
    tori = [s for s in surfaces if cx.euler(s) == 0]
    return tori + [s for i, a in enumerate(tori) for s in pair_sums(cx, [a], tori[i + 1 :])]


def _closed(cx: Complex, surfaces: list[Surface], genus: int) -> Iterator[Candidate]:
    return closed(cx, filter(cx.separates, _sums(cx, surfaces, 2 - 2 * genus)))


def _tubed(cx: Complex, normal: list[Surface], genus: int) -> Iterator[Candidate]:
    """Each tubing, in each tetrahedron, of each sum that it takes to the genus target."""
    for surface in _sums(cx, normal, 4 - 2 * genus):
        # Tubings along one segment of an edge are isotopic, so each is tried once.
        untried = set(tube_segments(cx, surface))
        for t in range(cx.size if untried else 0):
            for segment in tubes_in(cx, surface, t).values():
                if segment in untried:
                    untried.remove(segment)
                    yield Candidate("tube", surface, segment)


def _one_sided(cx: Complex, normal: list[Surface], genus: int) -> Iterator[Candidate]:
    """The tubes that no gadget holds: across the double of a one-sided surface."""
    # At genus 1 that would be a projective plane, which a 0-efficient triangulation lacks.
    for surface in _sums(cx, normal, 2 - genus) if genus > 1 else ():
        if is_connected(cx, 2 * surface):
            yield Candidate("tube", 2 * surface, (int(cx.weights(surface).argmax()), 1))


def _first(route: Route, cx: Complex, candidates: Iterator[Candidate]) -> Upper | None:
    found = next(filter(Sides(cx).is_splitting, candidates), None)
    return None if found is None else splitting_bound(route, cx, found)


def _by_tubing(route: Route, fundamentals: Fundamentals, genus: int) -> Upper | None:
    """A splitting of this genus, from the one triangulation's surfaces and their tubings."""
    cx = fundamentals.cx

    def candidates() -> Iterator[Candidate]:
        # Tubes go first: at genus 3 they need no surface that genus 2 did not.
        normal = [s for s in fundamentals.down_to(min(0, 4 - 2 * genus)) if not octagons(s)]
        yield from _tubed(cx, normal, genus)
        yield from _one_sided(cx, normal, genus)
        yield from _closed(cx, fundamentals.down_to(2 - 2 * genus), genus)

    return _first(route, cx, candidates())


def _by_gadget(route: Route, genus: int) -> Upper | None:
    """A splitting of this genus, from the normal surfaces of the 6n gadget triangulations."""
    tri = route.triangulation()
    for t, position in product(range(tri.size()), POSITIONS):
        cx = Complex(with_gadget(tri, t, position))
        surfaces = fundamental_surfaces(cx, 2 - 2 * genus, with_octagon=False)
        for candidate in _closed(cx, surfaces, genus):
            if is_splitting(cx, candidate):
                fields = {"gadget": [t, position], "surface": candidate.surface.ravel().tolist()}
                return Upper(genus, route.certificate("gadget", **fields))
    cx = Complex(tri)
    normal = fundamental_surfaces(cx, min(0, 2 - genus), with_octagon=False)
    return _first(route, cx, _one_sided(cx, normal, genus))


def _open_genera(attempt: Attempt) -> Iterator[int]:
    """Each genus that is still worth a search, the least first."""
    tri, interval = attempt.route.triangulation(), attempt.interval
    if searchable(tri):
        interval.search_tetrahedra = tri.size()
        for genus in count(max(1, interval.lower.genus)):
            if not interval.allows_below(genus) or genus > tri.size() + 1:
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
        fundamentals = fundamentals or Fundamentals(Complex(attempt.route.triangulation()))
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
