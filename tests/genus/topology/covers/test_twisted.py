"""Twisted cocycles and covers' homology, against brute force and Regina."""

from itertools import product

import numpy as np
import pytest
import snappy
from hypothesis import given
from hypothesis import strategies as st

from genus.tools import ideal_space, seeded
from heegaard_genus.methods.lower.symmetry.actions import actions
from heegaard_genus.methods.lower.symmetry.generators import Generators
from heegaard_genus.topology.covers.permutations import cover_homology
from heegaard_genus.topology.covers.twisted import (
    SideCounts,
    cocycle_dimensions,
    cusp_allowances,
    image,
    module_of,
)
from heegaard_genus.topology.groups.presentations import ShortPresentation, to_regina
from heegaard_genus.topology.triangulations.ideal import cusp_loops, dual_spine
from heegaard_genus.topology.triangulations.skeleton import rose

words = st.lists(
    st.lists(st.sampled_from([1, -1, 2, -2, 3, -3]), min_size=1, max_size=6), max_size=3
)
MATRICES = [
    [[1, 0], [0, 1]],
    [[0, 1], [1, 0]],
    [[1, 1], [0, 1]],
    [[2, 0], [0, 1]],
    [[0, 2], [1, 0]],
]


@seeded(40)
@given(words, st.lists(st.sampled_from(MATRICES), min_size=3, max_size=3))
def test_cocycles_are_the_affine_actions(words, matrices):
    """A cocycle gives each generator a shift, such that its affine maps satisfy the relators."""
    module = module_of(matrices, 3)

    def trivial_power(word):  # no element of GL(2, 3) has an order above 8
        powers = (word * n for n in range(1, 9))
        return next(power for power in powers if (image(power, module, 3) == np.eye(2)).all())

    relators = [trivial_power(word) for word in words]
    shifts = np.array(list(product(range(3), repeat=6))).reshape(-1, 3, 2)
    affine = {}
    for g, matrix in enumerate(matrices, 1):
        affine[g] = np.tile(np.eye(3, dtype=int), (len(shifts), 1, 1))
        affine[g][:, :2, :2] = matrix
        affine[g][:, :2, 2] = shifts[:, g - 1]
        affine[-g] = image([g] * 23, affine, 3)  # its order divides 24
    trivial = [(image(word, affine, 3) == np.eye(3)).all(axis=(1, 2)) for word in [[], *relators]]
    (dimension,) = cocycle_dimensions(rose(3, relators), module, 3)
    assert 3**dimension == np.all(trivial, axis=0).sum()


@seeded(40)
@given(words, st.integers(2, 4))
def test_the_covers_and_their_homology_are_reginas(words, degree):
    relators = [[1, 1], *words]
    found = actions(Generators(3, 3, [], relators, [], [], []), range(degree, degree + 1), 10**9)
    ours = [cover_homology([(0, 0)] * 3, relators, action).str() for action in found]
    theirs = to_regina(3, relators).enumerateCovers(degree)
    assert sorted(ours) == sorted(group.abelianisation().str() for group in theirs)


@pytest.mark.parametrize("name", ["m004", "L5a1", "s776", "L6a4"])
def test_for_a_cover_the_allowance_is_half_of_snappys_cusps(name):
    """The coinvariants of a permutation module count the orbits."""
    tri = ideal_space(name).tri
    short, loops = ShortPresentation(dual_spine(tri)), cusp_loops(tri)
    ours = []
    for action in short.actions(range(3, 4)):
        module = module_of([np.eye(3, dtype=int)[p].tolist() for p in short.on_edges(action)], 5)
        # With each cusp listed twice, the half that is returned is the whole.
        ours.append(cusp_allowances(2 * loops, module, 5).item())
        assert cusp_allowances(loops, module, 5) == ours[-1] // 2
    assert sorted(ours) == sorted(cover.num_cusps() for cover in snappy.Manifold(name).covers(3))


@pytest.mark.parametrize(("axes", "cocycles"), [((0, 1), 5), ((1, 0), 4)])
def test_the_allowance_is_what_a_torus_adds(axes, cocycles):
    """Here the invariants and the coinvariants differ, so the other convention would be wrong."""
    pair = ([[1, 1, 0], [0, 1, 0], [0, 0, 1]], [[1, 0, 1], [0, 1, 0], [0, 0, 1]])
    module = module_of([np.transpose(matrix, axes).tolist() for matrix in pair], 5)
    assert cocycle_dimensions(rose(2, [[1, 2, -1, -2]]), module, 5) == [cocycles]
    assert cusp_allowances(2 * [[[1], [2]]], module, 5) == cocycles - 3


@pytest.mark.parametrize("axes", [(0, 1), (1, 0)])
def test_a_torus_with_itself_for_a_cusp_counts_one_vector(axes):
    """T²×I has genus 1, so for one cusp the count is the dimension, whatever the module."""
    pair = ([[1, 1, 0], [0, 1, 0], [0, 0, 1]], [[1, 0, 1], [0, 1, 0], [0, 0, 1]])
    module = module_of([np.transpose(matrix, axes).tolist() for matrix in pair], 5)
    torus = rose(2, [[1, 2, -1, -2]])
    counts = SideCounts(torus, 2 * [[[1], [2]]], module, 5)
    assert counts.of([0]) == counts.of([1]) == 3
    assert [counts.of([])] == cocycle_dimensions(torus, module, 5)
