"""The quick bounds, cheapest first."""

from __future__ import annotations

from collections.abc import Callable

from ..bound import Upper
from .attempt import Attempt, Bounds
from .closure import Closure, closure_bound, closures
from .projective import non_cyclic_by_matrices
from .spheres import sphere_or_not
from .subgroups import LARGER_DEGREES, non_cyclic_by_permutations
from .walk import SMALL, Route

_TRIES = 26
_RECOGNISED = 20  # tetrahedra, past which sphere recognition is not quick


def quick_bounds(attempt: Attempt, upper: Callable[[Route, Closure], Upper | None]) -> Bounds:
    """Algebraic lower bounds, and what `upper` makes of each edge closure.

    The two take turns, since each says when the other can stop.
    """
    start, interval = attempt.route, attempt.interval
    small = start.triangulation().size() <= SMALL

    def patience(loops: int) -> int:
        # A walk seldom brings three down to two, so it is left to a later stage.
        return 0 if small and loops == 3 and interval.lower.genus >= 1 else _TRIES

    for route, closure in closures(start, attempt.rng, patience):
        genus = len(closure.loops)
        yield upper(route, closure)
        if route is start and genus >= 2 and interval.lower.genus < 2:
            yield non_cyclic_by_permutations(start, range(3, 6))
        if genus == 2 and interval.lower.genus < 2:
            yield non_cyclic_by_matrices(route, closure)
        if genus <= interval.lower.genus:
            break
    # With three generators these degrees are dear, though less so than recognising the sphere.
    if interval.lower.genus == 0 or (interval.lower.genus == 1 and genus == 2):
        yield non_cyclic_by_permutations(start, LARGER_DEGREES)
    if interval.lower.genus == 0 and (genus < 2 or start.triangulation().size() <= _RECOGNISED):
        yield sphere_or_not(start)


def short_walk(attempt: Attempt) -> Bounds:
    """The walk that `quick_bounds` leaves out, for a method with no search to follow."""
    for route, closure in closures(attempt.route, attempt.rng, lambda loops: _TRIES * (loops == 3)):
        yield closure_bound(route, closure)
        if (
            route is not attempt.route
            and len(closure.loops) == 2
            and attempt.interval.lower.genus < 2
        ):
            yield non_cyclic_by_matrices(route, closure)
