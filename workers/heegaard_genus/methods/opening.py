"""The cheap stages with which every method opens.

Their upper bounds come from edge closures, which `upper.closure` defines. Their lower bounds show
only that the genus is at least 2, most often by a non-abelian image of the fundamental group.

The glossary in `methods/__init__.py` defines *stage*, *attempt*, *route* and *together*.
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf

from heegaard_genus.methods.interval import Upper

from .attempt import Attempt, Bounds, closed_only, cusped_only
from .exact.genus_1 import recognise_genus_1
from .exact.spheres import sphere_or_not
from .lower.angles import angle_structure
from .lower.half_turns.stages import hyperbolic_group
from .lower.projective import non_cyclic_by_closure
from .lower.subgroups import LARGER_DEGREES, non_cyclic_by_permutations
from .upper.closure import Closure, closure_bound, closures
from .upper.persevering import is_unwieldy
from .walk import MOST_SEARCHED, SMALL, Route

# Makes the upper bound that a method takes from a closure. That is `closure_bound`, except in the
# methods that are meant to find their splittings by a search for surfaces.
BoundFromClosure = Callable[[Route, Closure], Upper | None]

_SHAKES = 26  # how long these stages walk in search of a closure with fewer loops
_SMALL_DEGREES = range(3, 6)  # actions on this few points are cheap to list for any group
_QUICK_SPHERE = 20  # tetrahedra, up to which recognising the 3-sphere is quick
_QUICK_SOLID_TORUS = 6  # likewise, for the solid torus and T²×I


@closed_only
def quick_bounds(
    attempt: Attempt, bound_from: BoundFromClosure, most_tetrahedra: float = inf
) -> Bounds:
    """Upper bounds from ever better edge closures, and lower bounds from the group.

    The two take turns, since each says when the other can stop. Past `most_tetrahedra`, a
    group with no short presentation is tried only through a closure with few loops, since the other
    ways can take minutes.
    """
    start, interval = attempt.route, attempt.interval
    size = start.triangulation().size()
    group_is_slow = size > most_tetrahedra and is_unwieldy(start.isosig)

    def patience(loops: int) -> int:
        # A walk seldom brings three loops down to two, so where the search at genus 2 is cheap we
        # leave it to that.
        if size <= SMALL and loops == 3 and interval.lower.genus >= 1:
            return 0
        return _SHAKES

    for route, closure in closures(start, attempt.rng, patience):
        loops = len(closure.loops)
        yield bound_from(route, closure)
        if interval.lower.genus < 2:
            if loops in (2, 3):
                yield non_cyclic_by_closure(route, closure)
            elif loops > 3 and route is start and not group_is_slow:  # once is enough
                if size > MOST_SEARCHED:  # where even small actions can take many seconds to list
                    yield from hyperbolic_group(attempt)
                if interval.lower.genus < 2:
                    yield non_cyclic_by_permutations(start, _SMALL_DEGREES)
        if loops <= interval.lower.genus:
            break
    if group_is_slow and loops > 2:
        return

    # From here on `loops` counts the best closure's loops, which generate the group.
    # With three or more the larger degrees are dear, though less so than recognising the sphere.
    if interval.lower.genus == 0 or (interval.lower.genus == 1 and loops == 2):
        yield non_cyclic_by_permutations(start, LARGER_DEGREES)
    if interval.lower.genus == 0 and (loops < 2 or size <= _QUICK_SPHERE):
        yield sphere_or_not(start)


@closed_only
def short_walk(attempt: Attempt) -> Bounds:
    """Walk from a closure with three loops towards one with two.

    `quick_bounds` leaves that to the search, so this is for a method that has no search.
    """

    def patience(loops: int) -> int:
        return _SHAKES if loops == 3 else 0

    for route, closure in closures(attempt.route, attempt.rng, patience):
        yield closure_bound(route, closure)
        is_new = route is not attempt.route  # `quick_bounds` has tried the closure at the start
        if is_new and len(closure.loops) == 2 and attempt.interval.lower.genus < 2:
            yield non_cyclic_by_closure(route, closure)


@cusped_only
def quick_tunnels(attempt: Attempt, bound_from: BoundFromClosure, enough: int = 2) -> Bounds:
    """Upper bounds from the edge closures that a short walk meets. Their loops are tunnels.

    The walk stops at `enough` tunnels. It seldom brings two down to one.
    """

    def patience(tunnels: int) -> int:
        fewest_possible = attempt.interval.together.lower.genus - 1
        return _SHAKES if tunnels > max(enough, fewest_possible) else 0

    for route, closure in closures(attempt.route, attempt.rng, patience):
        yield bound_from(route, closure)


@cusped_only
def quick_genus_1(attempt: Attempt) -> Bounds:
    """Decide whether a cusped manifold has genus 1, if one of the cheap tests can."""
    yield from angle_structure(attempt)
    if attempt.interval.lower.genus < 2:
        yield non_cyclic_by_permutations(attempt.route, _SMALL_DEGREES)
    if attempt.route.triangulation().size() <= _QUICK_SOLID_TORUS:
        yield from recognise_genus_1(attempt)
