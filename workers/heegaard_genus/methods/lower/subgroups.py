"""Lower bounds from the subgroups of small index in the fundamental group."""

from __future__ import annotations

from itertools import combinations, islice

from ...bound import Lower
from ...covers.permutations import Permutation, commute, cover_homology, genus_from_cover
from ...groups.presentations import ShortPresentation
from ...triangulations.homology import least_generators
from ...triangulations.ideal import dual_spine
from ...triangulations.skeleton import Skeleton
from ..attempt import Attempt, Bounds, closed_only
from ..walk import Route

_MOST_COVERS = 400
LARGER_DEGREES = range(6, 8)


def non_cyclic_by_permutations(route: Route, degrees: range) -> Lower | None:
    """Genus at least 2, if the group acts on a few points without being abelian."""
    tri = route.triangulation()
    kind, spine = ("non-abelian", dual_spine) if tri.isIdeal() else ("non-cyclic", Skeleton.of)
    group = ShortPresentation(spine(tri))
    for action in group.actions(degrees):
        if not all(commute(p, q) for p, q in combinations(action, 2)):
            return Lower(2, route.certificate(kind, permutations=group.on_edges(action)))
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
            yield Lower(genus, route.certificate("cover", permutations=group.on_edges(action)))


def _rank_of_cover(group: ShortPresentation, action: list[Permutation]) -> int:
    homology = cover_homology([(0, 0)] * len(action), group.relators, action)
    return least_generators(homology) if homology else 0
