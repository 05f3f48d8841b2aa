"""Which bounds each method tries, and in what order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random

import regina

from .bound import Bound, Interval, Lower
from .covers import homology_rank
from .quick.bounds import quick_bounds
from .walk import Route


def nothing_known(isosig: str) -> Interval:
    """The interval that every manifold starts from: its homology's rank, and no splitting."""
    start = Route(isosig)
    return Interval(Lower(homology_rank(start.triangulation()), start.certificate("homology")))


@dataclass(frozen=True)
class Strategy:
    """A method and its seed."""

    method: str
    seed: int
    prepare: Callable[[], None]

    def tighten(self, isosig: str, interval: Interval) -> Iterator[None]:
        """Tighten the interval in place, pausing after each improvement."""
        for bound in self._bounds(Route(isosig), interval):
            if interval.tighten(bound):
                yield
            if interval.settled:
                return

    def _rng(self, start: Route, stage: str) -> Random:
        """Fresh randomness for each stage, so that a resumed row repeats an undisturbed one."""
        regina.RandomEngine.reseedWithDefault()
        return Random(f"{self.seed} {start.isosig} {stage}")

    def _bounds(self, start: Route, interval: Interval) -> Iterator[Bound | None]:
        yield from quick_bounds(start, interval, self._rng(start, "quick"), splittings=True)
