"""Which bounds each method tries, and in what order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from random import Random

import regina

from .bound import Bound, Interval, Lower, Upper
from .covers import homology_rank
from .crushing import crush, normal_sphere
from .quick.bounds import quick_bounds
from .quick.closure import closure_bound, closures
from .quick.low_index import cover_bounds
from .walk import Route, shrunk

MOST_SEARCHED = 50  # tetrahedra: the search takes half as long again for each one more
_TRIANGULATIONS = 6  # tried before we accept that the hypotheses of the complete search fail
_CLOSURE_TRIES = 300

Bounds = Iterator[Bound | None]


def nothing_known(isosig: str) -> Interval:
    """The interval that every manifold starts from: its homology's rank, and no splitting."""
    start = Route(isosig)
    return Interval(Lower(homology_rank(start.triangulation()), start.certificate("homology")))


@dataclass(frozen=True)
class Strategy:
    """A method and its seed. `prepare` is called before compiled code is needed."""

    method: str
    seed: int
    prepare: Callable[[], None]

    def tighten(self, isosig: str, interval: Interval, quick_done: bool = False) -> Iterator[None]:
        """Tighten the interval in place, pausing after each improvement."""
        if interval.settled:
            return
        for bound in self._bounds(Route(isosig), interval, quick_done):
            if interval.tighten(bound):
                yield
            if interval.settled:
                return

    def _rng(self, start: Route, stage: str) -> Random:
        """Fresh randomness for each stage, so that a resumed row repeats an undisturbed one."""
        regina.RandomEngine.reseedWithDefault()
        return Random(f"{self.seed} {start.isosig} {stage}")

    def _bounds(self, start: Route, interval: Interval, quick_done: bool) -> Bounds:
        if not quick_done:
            yield from quick_bounds(start, interval, self._rng(start, "quick"), self.method)
        if self.method == "quick":
            return
        rng = self._rng(start, "search")
        route, sphere = _efficient(start, rng)
        if sphere is not None:
            yield from self._connected_sum(route, sphere, interval)
            return
        tri = route.triangulation()
        if tri.size() > MOST_SEARCHED:
            interval.message = f"too large for a surface search, at {tri.size()} tetrahedra"
        elif tri.countVertices() == 1:
            self.prepare()
            if self.method in ("auto", "exhaustive"):
                yield from _complete_search(route, interval, rng)
            else:
                interval.message = "the paper's search cannot prove that there is no splitting"
                yield from _paper_search(route, interval, self.method == "gadget")
        if self.method == "auto":
            yield from cover_bounds(route)
            for there, closure in closures(route, rng, _CLOSURE_TRIES):
                yield closure_bound(there, closure)
            if tri.size() <= MOST_SEARCHED and tri.countVertices() == 1:
                yield from _paper_search(route, interval, gadget=False)

    def _connected_sum(
        self, route: Route, sphere: regina.NormalSurface, interval: Interval
    ) -> Bounds:
        """Genus adds under connected sum (Haken), and so do bounds on it."""
        from .search.coordinates import from_regina

        pieces, lost = crush(sphere)
        parts = [nothing_known(piece) for piece in pieces]
        coordinates = from_regina(sphere).ravel().tolist()

        def total(side: type[Bound], bounds: list[Bound]) -> Bound:
            summands = [b.certificate | {"isosig": p} for b, p in zip(bounds, pieces, strict=True)]
            certificate = route.certificate("connected-sum", sphere=coordinates, summands=summands)
            return side(lost + sum(bound.genus for bound in bounds), certificate)

        def totals() -> Bounds:
            yield total(Lower, [part.lower for part in parts])
            if all(part.upper for part in parts):
                yield total(Upper, [part.upper for part in parts if part.upper])

        yield from totals()
        # Smallest first, so that a time-out on a hard summand costs the others nothing.
        for piece, part in sorted(zip(pieces, parts, strict=True), key=lambda pair: len(pair[0])):
            for _ in self.tighten(piece, part):
                yield from totals()
            if not part.settled:
                interval.message = f"summand {piece}: {part.message}"


def _efficient(start: Route, rng: Random) -> tuple[Route, regina.NormalSurface | None]:
    """A small triangulation that is 0-efficient, or else one with a normal sphere to crush."""
    route = shrunk(start, rng)
    for _ in range(3):
        sphere = normal_sphere(route.triangulation())
        if sphere is None:
            return route, None
        pieces, lost = crush(sphere)
        if lost or len(pieces) != 1:
            return route, sphere
        route = shrunk(
            route, rng, elsewhere=True
        )  # the sphere was only a fault of the triangulation
    return route, normal_sphere(route.triangulation())


def _complete_search(route: Route, interval: Interval, rng: Random) -> Bounds:
    from .search.coordinates import Complex
    from .search.exhaustive import decide
    from .search.fundamental import Fundamentals
    from .search.sides import Undecided

    for attempt in range(_TRIANGULATIONS):
        if interval.lower.genus not in (1, 2):
            break
        route = shrunk(route, rng, elsewhere=True) if attempt else route
        fundamentals = Fundamentals(Complex(route.triangulation()))
        try:
            while interval.lower.genus in (1, 2):
                surfaces = fundamentals.down_to(2 - 2 * interval.lower.genus)
                interval.search_tetrahedra, interval.surfaces = fundamentals.cx.size, len(surfaces)
                yield decide(route, fundamentals.cx, surfaces, interval.lower)
        except Undecided as reason:
            interval.message = f"the complete search does not apply: {reason}"
    if interval.lower.genus > 2:
        interval.message = "the complete search stops at genus 2"


def _paper_search(route: Route, interval: Interval, gadget: bool) -> Bounds:
    from .search.coordinates import Complex
    from .search.fundamental import Fundamentals
    from .search.paper import method_1, method_2

    fundamentals = Fundamentals(Complex(route.triangulation()))
    interval.search_tetrahedra = fundamentals.cx.size
    for genus in count(max(1, interval.lower.genus)):
        if not interval.allows_below(genus) or genus > fundamentals.cx.size + 1:
            return
        if gadget:
            yield method_1(route, genus)
        else:
            bound = method_2(route, fundamentals, genus)
            interval.surfaces = len(fundamentals.found)
            yield bound
