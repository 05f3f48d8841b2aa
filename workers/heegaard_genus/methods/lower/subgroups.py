"""Lower bounds from the subgroups of small index in the fundamental group."""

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

_MOST_COVERS = 400
LARGER_DEGREES = range(6, 8)


def non_cyclic_by_permutations(route: Route, degrees: range) -> Lower | None:
    """Genus at least 2, if the group acts on a few points without being abelian."""
    tri = route.triangulation()
    kind, spine = (NonAbelian, dual_spine) if tri.isIdeal() else (NonCyclic, Skeleton.of)
    group = ShortPresentation(spine(tri))
    for action in group.actions(degrees):
        if not all(commute(p, q) for p, q in combinations(action, 2)):
            return Lower(2, route.attach(kind(permutations=group.on_edges(action))))
    return None


def larger_actions(attempt: Attempt) -> Bounds:
    """Look for a non-abelian action on more points than the quick bounds always can."""
    if attempt.interval.lower.genus < 2:
        yield non_cyclic_by_permutations(attempt.route, LARGER_DEGREES)


@closed_only
def covers(attempt: Attempt) -> Bounds:
    """The bound that the homology of each small cover gives."""
    route, interval = attempt.route, attempt.interval
    group = ShortPresentation(Skeleton.of(route.triangulation()))
    for action in islice(group.actions(range(2, 8)), _MOST_COVERS):
        if interval.lower.genus >= len(action):
            return  # no cover shows more than the number of generators
        genus = genus_from_cover(_rank_of_cover(group, action), len(action[0]))
        if genus > interval.lower.genus:
            yield Lower(genus, route.attach(Cover(permutations=group.on_edges(action))))


def _rank_of_cover(group: ShortPresentation, action: list[Permutation]) -> int:
    homology = cover_homology([(0, 0)] * len(action), group.relators, action)
    return least_generators(homology) if homology else 0
