"""Is the genus at most 1, or at least 2?

A closed manifold has genus at most 1 exactly when its group is cyclic (Perelman): it is then S³,
S²×S¹ or a lens space. The cusped manifolds of genus 1 are the solid torus and T²×I.

The glossary in `methods/__init__.py` defines *stage*, *attempt* and *route*.
"""

from __future__ import annotations

from heegaard_genus.certificates.closed.low_genus import Cyclic, NotLens, Torus
from heegaard_genus.certificates.cusped.low_genus import Genus1, NotGenus1
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only, cusped_only
from heegaard_genus.methods.complete.hypotheses import Fault
from heegaard_genus.methods.complete.tori import bounds_solid_torus, obstruction
from heegaard_genus.methods.interval import Lower, Upper
from heegaard_genus.methods.lower.tori import separating_tori
from heegaard_genus.methods.upper.closure import find_closure
from heegaard_genus.methods.walk import searchable
from heegaard_genus.topology.covers.cyclic import has_cyclic_group
from heegaard_genus.topology.surfaces.enumeration.fundamental import Fundamentals
from heegaard_genus.topology.triangulations.skeleton import Skeleton


@closed_only
def lens_or_not(attempt: Attempt) -> Bounds:
    """Settle genus 1, if that is still open, by the exact test of whether the group is cyclic."""
    if not attempt.interval.is_open_at(1):
        return
    route = attempt.route
    tri = route.triangulation()
    if not has_cyclic_group(tri):
        yield Lower(2, route.attach(NotLens()))
        return
    # The bound rests on the cyclic group alone. The test finds no Heegaard torus, so the
    # certificate also holds a closure, whose splitting is only for display and may have any genus.
    closure = find_closure(Skeleton.of(tri))
    if closure is not None:
        certificate = Cyclic(edges=closure.tree + closure.loops, triangles=closure.triangles)
        yield Upper(1, route.attach(certificate))


@closed_only
def likely_lens(attempt: Attempt) -> Bounds:
    """Run `lens_or_not`, but only if the best splitting so far has genus 2.

    If the stages before have found no non-abelian image of a group with two generators, it is most
    likely cyclic. The test is then cheaper than a search for the Heegaard torus.
    """
    upper = attempt.interval.upper
    if upper is not None and upper.genus == 2:
        yield from lens_or_not(attempt)


@closed_only
def not_lens_by_torus(attempt: Attempt) -> Bounds:
    """Show that a manifold that the search has found toroidal has genus at least 2.

    At genus 0 or 1, a torus that separates bounds a solid torus or lies in a ball. The certificate
    is one that does neither: for a torus that separates and bounds no solid torus, `obstruction`
    returns `Fault.TOROIDAL` only on a proof that it lies in no ball. Such a torus is essential if
    the manifold is irreducible, but the bound needs neither fact.
    """
    if not attempt.toroidal or attempt.interval.lower.genus >= 2:
        return
    tri = attempt.route.triangulation()
    if not searchable(tri):
        return
    space = Fundamentals.of(tri).space
    for torus in separating_tori(space.tri):
        if not bounds_solid_torus(space, torus) and obstruction(space, [torus]) is Fault.TOROIDAL:
            yield Lower(2, attempt.route.attach(Torus(surface=torus.ravel().tolist())))
            return


@cusped_only
def recognise_genus_1(attempt: Attempt) -> Bounds:
    """Settle genus 1, if that is still open. Regina's tests are exact, and exponential at worst."""
    if attempt.interval.lower.genus >= 2:
        return
    tri = attempt.route.triangulation()
    if tri.isSolidTorus() or tri.isTxI():
        yield Upper(1, attempt.route.attach(Genus1()))
    else:
        yield Lower(2, attempt.route.attach(NotGenus1()))
