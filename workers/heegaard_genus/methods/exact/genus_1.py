"""Genus at most 1, or at least 2: a lens space, a solid torus or T²×I, or none of them."""

from __future__ import annotations

from heegaard_genus.certificates.closed.low_genus import Cyclic, NotLens, Torus
from heegaard_genus.certificates.cusped.low_genus import Genus1, NotGenus1
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only, cusped_only
from heegaard_genus.methods.complete.tori import TOROIDAL, bounds_solid_torus, obstruction
from heegaard_genus.methods.interval import Bound, Lower, Upper
from heegaard_genus.methods.lower.tori import separating_tori
from heegaard_genus.methods.upper.closure import find_closure
from heegaard_genus.topology.covers.cyclic import has_cyclic_group
from heegaard_genus.topology.surfaces.enumeration.fundamental import Fundamentals
from heegaard_genus.topology.triangulations.skeleton import Skeleton


@closed_only
def lens_or_not(attempt: Attempt) -> Bounds:
    """Settle genus 1, if that is still open."""
    route, tri = attempt.route, attempt.route.triangulation()
    if not attempt.interval.is_open_at(1):
        return
    if not has_cyclic_group(tri):
        yield Lower(2, route.attach(NotLens()))
    elif closure := find_closure(Skeleton.of(tri)):
        certificate = Cyclic(edges=closure.tree + closure.loops, triangles=closure.triangles)
        yield Upper(1, route.attach(certificate))


@closed_only
def essential_torus(attempt: Attempt) -> Bounds:
    """Genus at least 2, for a toroidal manifold. Its cyclic covers can be far too large."""
    if attempt.toroidal and attempt.interval.lower.genus < 2:
        space = Fundamentals.of(attempt.route.triangulation()).space
        for torus in separating_tori(space.tri):
            if not bounds_solid_torus(space, torus) and obstruction(space, [torus]) == TOROIDAL:
                yield Lower(2, attempt.route.attach(Torus(surface=torus.ravel().tolist())))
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
        bound: Bound = Lower(2, attempt.route.attach(NotGenus1()))
        if tri.isSolidTorus() or tri.isTxI():
            bound = Upper(1, attempt.route.attach(Genus1()))
        yield bound
