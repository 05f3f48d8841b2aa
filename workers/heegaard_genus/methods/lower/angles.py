"""Strict angle structures, which show that a cusped manifold's genus is at least 2."""

from __future__ import annotations

from heegaard_genus.certificates.cusped.low_genus import AngleStructure
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.walk import Walk, shrunk
from heegaard_genus.topology.surfaces.angles import strict_angles

_TRIES = 20


@cusped_only
def angle_structure(attempt: Attempt) -> Bounds:
    """Genus at least 2, if the triangulation has a strict angle structure."""
    if attempt.interval.lower.genus < 2 and (
        angles := strict_angles(attempt.route.triangulation())
    ):
        yield Lower(2, attempt.route.attach(AngleStructure(angles=angles)))


@cusped_only
def shrink(attempt: Attempt) -> Bounds:
    """Move to a small triangulation, with angles if a short walk meets one."""
    if strict_angles(attempt.route.triangulation()) is None:
        attempt.route = shrunk(attempt.route, attempt.rng)
        walk = start = Walk.begin(attempt.route)
        for tries in range(_TRIES):
            if walk.tri.size() <= start.tri.size() + 2 and strict_angles(walk.tri):
                attempt.route = walk.route()
                break
            walk = (walk if tries % 4 else start).shaken(attempt.rng, 5)
        yield from angle_structure(attempt)
