"""The quick bounds, cheapest first."""

from __future__ import annotations

from random import Random

from ..bound import Bounds, Interval, Lower, Upper
from ..walk import Route
from .closure import closure_bound, closures, stabilised
from .low_index import non_cyclic_by_permutations

_TRIES = 26
LARGER_DEGREES = range(6, 8)


def quick_bounds(start: Route, interval: Interval, rng: Random, method: str) -> Bounds:
    """Algebraic lower bounds, and the upper bounds from edge closure that the method allows.

    The caller tightens `interval` with each bound before it asks for the next.
    """
    if interval.lower.genus < 2:
        yield non_cyclic_by_permutations(start, range(3, 6))
    for route, closure in closures(start, rng, _TRIES):
        genus = len(closure.loops)
        if method == "exhaustive" and genus == 2:
            if closure.triangles:
                yield closure_bound(route, stabilised(route, closure))
        elif method not in ("paper", "gadget"):
            yield closure_bound(route, closure)
        if genus == 2 and interval.lower.genus < 2:
            from .projective import non_cyclic_by_matrices  # most rows never need NumPy

            yield non_cyclic_by_matrices(route, closure)
        if genus <= interval.lower.genus:
            break
    # With three generators these degrees are dear, though less so than recognising the sphere.
    if interval.lower.genus == 0 or (interval.lower.genus == 1 and genus == 2):
        yield non_cyclic_by_permutations(start, LARGER_DEGREES)
    if interval.lower.genus == 0:
        if start.triangulation().isSphere():
            yield Upper(0, start.certificate("sphere"))
        else:
            yield Lower(1, start.certificate("not-sphere"))
