"""Which bounds each method tries, and in what order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random

import regina

from .bound import Bound, Bounds, Interval, Lower, Upper
from .covers import homology_rank
from .crushing import crush
from .quick.bounds import LARGER_DEGREES, quick_bounds, sphere_or_not
from .quick.closure import closure_bound, closures
from .quick.low_index import cover_bounds, non_cyclic_by_permutations
from .walk import Route

_CLOSURE_TRIES = 300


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
        if interval.lower.genus < 2:
            yield non_cyclic_by_permutations(start, LARGER_DEGREES)
        self.prepare()
        from .search import spheres, stages  # compiled code, which quick rows never load

        if self.method == "auto" and not spheres.searchable(start.triangulation()):
            yield from cover_bounds(start)  # the search for a sphere may outlast the time limit
        route, sphere = spheres.efficient(start, rng)
        if sphere is not None:
            yield from self._connected_sum(route, sphere, interval)
            return
        if interval.lower.genus == 0:
            yield sphere_or_not(route)
        searchable = spheres.searchable(tri := route.triangulation())
        if not searchable:
            interval.message = f"too large for a surface search, at {tri.size()} tetrahedra"
        elif self.method in ("auto", "exhaustive"):
            yield from stages.complete_search(route, interval, rng)
        else:
            interval.message = "the paper's search cannot prove that there is no splitting"
            yield from stages.paper_search(route, interval, self.method == "gadget")
        if self.method == "auto":
            yield from cover_bounds(route)
            for there, closure in closures(route, rng, _CLOSURE_TRIES):
                yield closure_bound(there, closure)
            if searchable:
                yield from stages.paper_search(route, interval, gadget=False)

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
