"""The quick bounds, cheapest first."""

from __future__ import annotations

from random import Random

from ..bound import Bound, Bounds, Interval, Lower, Upper
from ..walk import Route
from .closure import closure_bound, closures, stabilised
from .low_index import non_cyclic_by_permutations

_TRIES = 26
_RECOGNISED = 20  # tetrahedra, past which sphere recognition is not quick
LARGER_DEGREES = range(6, 8)


def quick_bounds(start: Route, interval: Interval, rng: Random, method: str) -> Bounds:
    """Algebraic lower bounds, and the upper bounds from edge closure that the method allows.

    The caller tightens `interval` with each bound before it asks for the next.
    """
    for route, closure in closures(start, rng, _TRIES):
        genus = len(closure.loops)
        if method == "exhaustive" and genus == 2:
            if closure.triangles:
                yield closure_bound(route, stabilised(route, closure))
        elif method not in ("paper", "gadget"):
            yield closure_bound(route, closure)
        if route is start and genus >= 2 and interval.lower.genus < 2:
            yield non_cyclic_by_permutations(start, range(3, 6))
        if genus == 2 and interval.lower.genus < 2:
            from .projective import non_cyclic_by_matrices  # most rows never need NumPy

            yield non_cyclic_by_matrices(route, closure)
        if genus <= interval.lower.genus:
            break
    # With three generators these degrees are dear, though less so than recognising the sphere.
    if interval.lower.genus == 0 or (interval.lower.genus == 1 and genus == 2):
        yield non_cyclic_by_permutations(start, LARGER_DEGREES)
    if interval.lower.genus == 0 and (genus < 2 or start.triangulation().size() <= _RECOGNISED):
        yield sphere_or_not(start)


def sphere_or_not(route: Route) -> Bound:
    """Only the 3-sphere has genus 0. Recognising it is exact, and exponential at worst."""
    if route.triangulation().isSphere():
        return Upper(0, route.certificate("sphere"))
    return Lower(1, route.certificate("not-sphere"))
