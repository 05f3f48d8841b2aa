"""Genus at most 1, or at least 2: a lens space, a solid torus or T²×I, or none of them."""

from __future__ import annotations

from ...bound import Bound, Lower, Upper
from ...covers.cyclic import has_cyclic_group
from ...surfaces.enumeration.fundamental import Fundamentals
from ...triangulations.skeleton import Skeleton
from ..attempt import Attempt, Bounds, closed_only, cusped_only
from ..complete.tori import TOROIDAL, bounds_solid_torus, obstruction
from ..lower.tori import separating_tori
from ..upper.closure import closure_bound, find_closure


@closed_only
def lens_or_not(attempt: Attempt) -> Bounds:
    """Settle genus 1, if that is still open."""
    route, tri = attempt.route, attempt.route.triangulation()
    if not attempt.interval.allows_below(1):
        return
    if not has_cyclic_group(tri):
        yield Lower(2, route.certificate("not-lens"))
    elif closure := find_closure(Skeleton.of(tri)):
        yield Upper(1, closure_bound(route, closure).certificate | {"kind": "cyclic"})


@closed_only
def essential_torus(attempt: Attempt) -> Bounds:
    """Genus at least 2, for a toroidal manifold. Its cyclic covers can be far too large."""
    if attempt.toroidal and attempt.interval.lower.genus < 2:
        cx = Fundamentals.of(attempt.route.triangulation()).cx
        for torus in separating_tori(cx.tri):
            if not bounds_solid_torus(cx, torus) and obstruction(cx, [torus]) == TOROIDAL:
                fields = {"surface": torus.ravel().tolist()}
                yield Lower(2, attempt.route.certificate("torus", **fields))
                return


@closed_only
def likely_lens(attempt: Attempt) -> Bounds:
    """Two generators and no non-abelian image: most likely a lens space, that hides its torus."""
    upper = attempt.interval.upper
    if upper and upper.genus == 2:
        yield from lens_or_not(attempt)


@cusped_only
def recognise_genus_1(attempt: Attempt) -> Bounds:
    """Settle genus 1, if that is still open. It is exact, and exponential at worst."""
    if attempt.interval.lower.genus < 2:
        tri = attempt.route.triangulation()
        bound: Bound = Lower(2, attempt.route.certificate("not-genus-1"))
        if tri.isSolidTorus() or tri.isTxI():
            bound = Upper(1, attempt.route.certificate("genus-1"))
        yield bound
