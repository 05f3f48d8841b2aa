"""The opening of every strategy, in which cheap lower and upper bounds take turns."""

from __future__ import annotations

from collections.abc import Callable

from heegaard_genus.methods.interval import Upper

from .attempt import Attempt, Bounds, closed_only, cusped_only
from .exact.genus_1 import recognise_genus_1
from .exact.spheres import sphere_or_not
from .lower.angles import angle_structure
from .lower.projective import non_cyclic_by_closure
from .lower.subgroups import LARGER_DEGREES, non_cyclic_by_permutations
from .upper.closure import Closure, closure_bound, closures
from .walk import SMALL, Route

_TRIES = 26
_RECOGNISED = 20  # tetrahedra, past which sphere recognition is not quick
_RECOGNISED_TORUS = 6  # likewise, for a solid torus


@closed_only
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
        if genus in (2, 3) and interval.lower.genus < 2:
            yield non_cyclic_by_closure(route, closure)
        elif route is start and genus > 3 and interval.lower.genus < 2:
            yield non_cyclic_by_permutations(start, range(3, 6))
        if genus <= interval.lower.genus:
            break
    # With three generators these degrees are dear, though less so than recognising the sphere.
    if interval.lower.genus == 0 or (interval.lower.genus == 1 and genus == 2):
        yield non_cyclic_by_permutations(start, LARGER_DEGREES)
    if interval.lower.genus == 0 and (genus < 2 or start.triangulation().size() <= _RECOGNISED):
        yield sphere_or_not(start)


@closed_only
def short_walk(attempt: Attempt) -> Bounds:
    """The walk that `quick_bounds` leaves out, for a method with no search to follow."""
    for route, closure in closures(attempt.route, attempt.rng, lambda loops: _TRIES * (loops == 3)):
        yield closure_bound(route, closure)
        if (
            route is not attempt.route
            and len(closure.loops) == 2
            and attempt.interval.lower.genus < 2
        ):
            yield non_cyclic_by_closure(route, closure)


@cusped_only
def quick_tunnels(
    attempt: Attempt, upper: Callable[[Route, Closure], Upper | None], enough: int = 2
) -> Bounds:
    """What `upper` makes of each system of tunnels that a short walk meets, down to `enough`."""

    def patience(tunnels: int) -> int:
        # A walk seldom brings two down to one, and drilling brings three to two for less.
        return _TRIES * (tunnels > enough and tunnels >= attempt.interval.together.lower.genus)

    for there, closure in closures(attempt.route, attempt.rng, patience):
        yield upper(there, closure)


@cusped_only
def quick_genus_1(attempt: Attempt) -> Bounds:
    """Whether a cusped manifold has genus 1, as far as is cheap."""
    yield from angle_structure(attempt)
    if attempt.interval.lower.genus < 2:
        yield non_cyclic_by_permutations(attempt.route, range(3, 6))
    if attempt.route.triangulation().size() <= _RECOGNISED_TORUS:
        yield from recognise_genus_1(attempt)
