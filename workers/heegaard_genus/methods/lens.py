"""Genus at most 1, or at least 2: a lens space or not."""

from __future__ import annotations

from ..bound import Lower, Upper
from ..triangulations.lens import has_cyclic_group
from ..triangulations.skeleton import Skeleton
from .attempt import Attempt, Bounds
from .closure import closure_bound, find_closure

_SMALL = 20  # tetrahedra, up to which we first search for the splitting torus itself


def lens_or_not(attempt: Attempt) -> Bounds:
    """Settle genus 1, if that is still open."""
    route, tri = attempt.route, attempt.route.triangulation()
    if not attempt.interval.allows_below(1):
        return
    if not has_cyclic_group(tri):
        yield Lower(2, route.certificate("not-lens"))
    elif closure := find_closure(Skeleton.of(tri)):
        yield Upper(1, closure_bound(route, closure).certificate | {"kind": "cyclic"})


def lens_if_large(attempt: Attempt) -> Bounds:
    """Two generators and no non-abelian image: most likely a lens space, that hides its torus."""
    upper = attempt.interval.upper
    if upper and upper.genus == 2 and attempt.route.triangulation().size() > _SMALL:
        yield from lens_or_not(attempt)
