"""Our first homology, dense and sparse, against Regina's."""

from collections import Counter

import pytest
import regina
from hypothesis import given
from hypothesis import strategies as st

from genus.tools import GENUS_3, WEEKS, answer, scrambled, seeded
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.topology.triangulations.homology import abelian_group, first_homology

NAMES = [
    WEEKS,
    GENUS_3,
    "L(28657,17711)",
    "T x S1",
    "RP3#RP3",
    "fvPQcdecedekrsnrs",
    "s776",
    "m003",
    "K12n632",
]


@seeded(40)
@given(
    st.sampled_from(NAMES), st.integers(0, 99), st.sampled_from(["", "subdivide", "truncateIdeal"])
)
def test_the_sparse_elimination_agrees_with_regina(name, seed, change):
    tri = regina.Triangulation3(load(name, with_cusps=True).isosig)
    expected = regina.AbelianGroup(tri.homology())
    if change:
        getattr(tri, change)()
    tri = scrambled(tri.isoSig_EdgeDegrees(), seed, 60)
    assert tri.size() > 30  # or else the dense method would be used
    assert first_homology(tri) == expected


@pytest.mark.parametrize(("p", "q"), [(28657, 17711), (956722026041, 591286729879)])
def test_a_lens_space_whose_group_has_long_words(p, q):
    result = answer(f"L({p},{q})")
    assert (result.homology, result.genus_certified) == (f"Z_{p}", 1)


def test_a_coefficient_may_pass_64_bits():
    assert abelian_group({0}, [Counter({0: 2**70 + 1})]).str() == f"Z_{2**70 + 1}"


@seeded(40)
@given(st.sampled_from(NAMES[:6]), st.integers(0, 99))
def test_the_edges_of_one_vertex_give_reginas_homology(name, seed):
    tri = scrambled(load(name).isosig, seed, seed % 4)
    assert first_homology(tri) == tri.homology()
