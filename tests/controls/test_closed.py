"""Lower bounds on closed manifolds, against independent evidence."""

import pytest
import regina

from genus.tools import alone, answer, space_of
from heegaard_census import read_table
from heegaard_genus import genus
from heegaard_genus.methods.complete.almost_normal import Candidate
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.lower.twisted import sign_characters
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces
from published_tables import PUBLISHED

pytestmark = pytest.mark.slow


def test_with_no_edge_closure_the_search_finds_genus_3():
    isosigs = read_table(PUBLISHED).query("genus_certified == 3").isosig[::13][:200]
    assert len(isosigs) == 200
    for isosig in isosigs:
        space = space_of(isosig)
        assert isinstance(search(space, fundamental_surfaces(space, -4), 3), Candidate), isosig


def test_signs_exclude_genus_2_only_where_no_splitting_has_it():
    rows = read_table(PUBLISHED).query("lower_method != 'homology' or genus_certified == 2")
    excluded = rows[[alone(sign_characters, isosig, 2).lower.genus > 2 for isosig in rows.isosig]]
    assert (len(rows), len(excluded)) == (11_031 - 141, 142)
    assert set(excluded.genus_upper_bound) == {3}


@pytest.mark.parametrize("name", ["s957(2,3)", "s957(1,3)", "s957(-1,4)", "v2388(-3,2)"])
def test_a_filling_that_simplifies_badly_is_settled_at_any_seed(name):
    assert [genus(name, seed=seed).genus_certified for seed in range(8)] == [3] * 8


def test_two_triangulations_of_the_seifert_weber_space_agree():
    """One is SnapPy's filling of a cusped manifold. The other comes with Regina."""
    ours, theirs = answer("ododecld01_00007"), answer(regina.Example3.weberSeifert().isoSig())
    assert (ours.genus_certified, theirs.genus_certified) == (4, 4)
    assert ours.homology == theirs.homology == "3 Z_5"
    digests = {row.lower_certificate.partition('"digest"')[2][:66] for row in (ours, theirs)}
    assert len(digests) == 2
