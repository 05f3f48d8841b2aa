"""The cheap bounds on a cusped manifold, and the choice of a triangulation to search."""

from __future__ import annotations

from collections.abc import Callable

from ..bound import Bound, Lower, Upper
from .angles import angle_structure, strict_angles
from .attempt import Attempt, Bounds
from .closure import Closure, closures
from .spheres import searchable, too_large
from .subgroups import non_cyclic_by_permutations
from .walk import Route, shrunk

_TRIES = 26
_RECOGNISED = 6  # tetrahedra, past which recognising a solid torus is not quick


def quick_cusped_bounds(
    attempt: Attempt, upper: Callable[[Route, Closure], Upper | None]
) -> Bounds:
    """Genus 1 or not, and what `upper` makes of each system of tunnels that a short walk meets."""
    route, interval = attempt.route, attempt.interval
    yield from angle_structure(attempt)
    if interval.lower.genus < 2:
        yield non_cyclic_by_permutations(route, range(3, 6))
    if route.triangulation().size() <= _RECOGNISED:
        yield from recognise_genus_1(attempt)

    def patience(tunnels: int) -> int:
        # A walk seldom brings two down to one, and the search at genus 2 costs less.
        return _TRIES * (tunnels > 2 and tunnels >= interval.one_side.lower.genus)

    for there, closure in closures(route, attempt.rng, patience):
        yield upper(there, closure)


def recognise_genus_1(attempt: Attempt) -> Bounds:
    """Settle genus 1, if that is still open. It is exact, and exponential at worst."""
    if attempt.interval.lower.genus < 2:
        tri = attempt.route.triangulation()
        bound: Bound = Lower(2, attempt.route.certificate("not-genus-1"))
        if tri.isSolidTorus() or tri.isTxI():
            bound = Upper(1, attempt.route.certificate("genus-1"))
        yield bound


def shrink(attempt: Attempt) -> Bounds:
    """Move to a smaller triangulation, unless this one has angles, and so is fit to search."""
    if strict_angles(attempt.route.triangulation()) is None:
        attempt.route = shrunk(attempt.route, attempt.rng)
        yield from angle_structure(attempt)
    if not searchable(tri := attempt.route.triangulation()):
        attempt.interval.message = too_large(tri)
