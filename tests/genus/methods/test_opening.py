"""Edge closure, witnesses and covers."""

from itertools import combinations
from random import Random

import pytest
import regina
import snappy
from hypothesis import given
from hypothesis import strategies as st

from genus.tools import POINCARE, WEEKS, answer, scrambled, seeded
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.methods.lower.projective import non_cyclic_by_closure
from heegaard_genus.methods.lower.subgroups import _rank_of_cover, non_cyclic_by_permutations
from heegaard_genus.methods.upper.closure import closure_bound, find_closure
from heegaard_genus.methods.walk import Route, Walk
from heegaard_genus.topology.covers.permutations import cover, genus_from_cover
from heegaard_genus.topology.groups.presentations import ShortPresentation
from heegaard_genus.topology.triangulations.moves import follow
from heegaard_genus.topology.triangulations.skeleton import Skeleton

LENS = regina.Example3.lens(17, 5).isoSig()


def closes(skeleton, edges):
    reached, sides = set(edges), [[abs(x) - 1 for x in word] for word in skeleton.cells]
    for _ in skeleton.ends:
        for triangle in sides:
            if sum(edge not in reached for edge in triangle) == 1:
                reached.update(triangle)
    return len(reached) == len(skeleton.ends)


@seeded(60)
@given(st.sampled_from([LENS, POINCARE, WEEKS, "hLALAkbcceffgglpkktucs"]), st.integers(0, 999))
def test_the_closure_is_the_least_that_brute_force_finds(isosig, seed):
    tri = scrambled(isosig, seed, seed % 7)
    skeleton, closure = Skeleton.of(tri), find_closure(Skeleton.of(tri))
    genus = len(closure.loops)
    assert closure_bound(Route(isosig), closure).certificate.check(tri, None) == Genus(genus)
    assert not any(closes(skeleton, e) for e in combinations(range(tri.countEdges()), genus - 1))
    assert find_closure(skeleton, below=genus) is None
    assert len(find_closure(skeleton, below=genus + 1).loops) == genus


def test_several_vertices_change_no_bound():
    tri = regina.Triangulation3(POINCARE)
    for t in range(3):
        tri.pachner(tri.tetrahedron(t))
    route = Route(tri.isoSig())
    tri = route.triangulation()
    closure = find_closure(Skeleton.of(tri))
    assert closure_bound(route, closure).certificate.check(tri, None) == Genus(2)
    for witness in (
        non_cyclic_by_permutations(route, range(6)),
        non_cyclic_by_closure(route, closure),
    ):
        assert witness.certificate.kind == "non-cyclic"
        assert witness.certificate.check(tri, None) == Genus(2)


def test_a_cyclic_group_has_no_witness():
    result = answer(LENS, "quick")
    assert (result.genus_certified, result.lower_method) == (1, "homology")
    assert non_cyclic_by_permutations(Route(LENS), range(8)) is None


def test_covers_are_snappys():
    tri, ours = regina.Triangulation3(WEEKS), []
    group = ShortPresentation(Skeleton.of(tri))
    for action in group.actions(range(2, 8)):
        homology = cover(tri, group.on_edges(action)).group().abelianisation()
        assert _rank_of_cover(group, action) == homology.rank() + homology.countInvariantFactors()
        if len(action[0]) == 5:
            ours.append(homology.str())
    theirs = snappy.OrientableClosedCensus[0].covers(5)
    filled = [regina.Triangulation3(c.filled_triangulation()._to_string()) for c in theirs]
    assert ours and sorted(ours) == sorted(tri.homology().str() for tri in filled)


@pytest.mark.parametrize(("rank", "degree", "genus"), [(0, 1, 0), (0, 5, 1), (3, 2, 2), (4, 2, 3)])
def test_the_genus_that_a_cover_proves(rank, degree, genus):
    assert genus_from_cover(rank, degree) == genus


@seeded(30)
@given(st.sampled_from([LENS, POINCARE, WEEKS]), st.integers(0, 999))
def test_the_recorded_moves_lead_where_the_walk_went(isosig, seed):
    rng, walk = Random(seed), Walk.begin(Route(isosig))
    for _ in range(5):
        walk = walk.shaken(rng, 9)
    route = walk.route()
    assert follow(isosig, route.moves).isoSig() == route.isosig == walk.tri.isoSig()
