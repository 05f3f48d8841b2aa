"""The quick bounds, cheapest first."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from ..bound import Bound, Interval, Lower, Upper
from ..walk import Route
from .closure import closure_bound, closures
from .low_index import non_cyclic_by_permutations

TRIES = 24


def quick_bounds(
    start: Route, interval: Interval, rng: Random, *, splittings: bool, tries: int = TRIES
) -> Iterator[Bound | None]:
    """Algebraic lower bounds, and with `splittings` the upper bounds from edge closure.

    The caller tightens `interval` with each bound before asking for the next.
    """
    if interval.lower.genus < 2:
        yield non_cyclic_by_permutations(start)
    if splittings or interval.lower.genus < 2:
        for route, closure in closures(start, max(1, interval.lower.genus), rng, tries):
            if splittings:
                yield closure_bound(route, closure)
            if len(closure.loops) == 2 and interval.lower.genus < 2:
                from .projective import non_cyclic_by_matrices  # most rows never need NumPy

                yield non_cyclic_by_matrices(route, closure)
            if len(closure.loops) <= interval.lower.genus:
                break
    if interval.lower.genus == 0:
        if start.triangulation().isSphere():
            yield Upper(0, start.certificate("sphere"))
        else:
            yield Lower(1, start.certificate("not-sphere"))
