"""Lower bounds from the subgroups of small index in the fundamental group.

Such a subgroup is given by an *action*: a permutation of a few points for each generator. Its
*degree* is the number of points, which is also the number of sheets in the cover that it defines.

The glossary in `methods/__init__.py` defines *attempt* and *route*.
"""

from __future__ import annotations

from itertools import combinations, islice

from heegaard_genus.certificates.closed.algebra import Cover, NonCyclic
from heegaard_genus.certificates.cusped.algebra import NonAbelian
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.walk import Route
from heegaard_genus.topology.covers.permutations import (
    Permutation,
    commute,
    cover_homology,
    genus_from_cover,
)
from heegaard_genus.topology.groups.presentations import ShortPresentation
from heegaard_genus.topology.triangulations.homology import least_generators
from heegaard_genus.topology.triangulations.ideal import dual_spine
from heegaard_genus.topology.triangulations.skeleton import Skeleton

LARGER_DEGREES = range(6, 8)  # too slow to try on every manifold, so they wait until others fail
_COVER_DEGREES = range(2, 8)
_MOST_COVERS = 400  # each costs a Smith normal form, and some groups have very many


def non_cyclic_by_permutations(route: Route, degrees: range) -> Lower | None:
    """Genus at least 2, from an action of one of these degrees whose permutations do not commute.

    A manifold of genus at most 1 has an abelian group. None means that no such action was found.
    """
    tri = route.triangulation()
    group = ShortPresentation(dual_spine(tri) if tri.isIdeal() else Skeleton.of(tri))
    for action in group.actions(degrees):
        if not all(commute(p, q) for p, q in combinations(action, 2)):
            kind = NonAbelian if tri.isIdeal() else NonCyclic
            return Lower(2, route.attach(kind(permutations=group.on_edges(action))))
    return None


def larger_actions(attempt: Attempt) -> Bounds:
    """If genus 1 is not yet ruled out, look for a non-abelian action of a larger degree."""
    if attempt.interval.lower.genus < 2:
        yield non_cyclic_by_permutations(attempt.route, LARGER_DEGREES)


@closed_only
def covers(attempt: Attempt) -> Bounds:
    """Yield each better bound that the homology of a small cover gives.

    A splitting of genus g lifts to one of genus 1 + d·(g − 1) in a cover of degree d. The cover is
    closed, so each side is a handlebody whose group maps onto the cover's. So the lifted genus is
    at least the number of generators that the cover's H1 needs.
    """
    route, interval = attempt.route, attempt.interval
    group = ShortPresentation(Skeleton.of(route.triangulation()))
    for action in islice(group.actions(_COVER_DEGREES), _MOST_COVERS):
        if interval.lower.genus >= group.generators:
            return  # no cover can show more than the number of generators
        degree = len(action[0])
        genus = genus_from_cover(_rank_of_cover(group, action), degree)
        if genus > interval.lower.genus:
            yield Lower(genus, route.attach(Cover(permutations=group.on_edges(action))))


def _rank_of_cover(group: ShortPresentation, action: list[Permutation]) -> int:
    """The number of generators that the cover's H1 needs; 0 if the cover is not connected."""
    loops_at_one_vertex = [(0, 0)] * group.generators
    homology = cover_homology(loops_at_one_vertex, group.relators, action)
    return least_generators(homology) if homology else 0
