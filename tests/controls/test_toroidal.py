"""The bounds on toroidal manifolds, both ways: against splittings that are found without them."""

from collections import Counter

import pytest
import regina

from genus.graph_manifolds import least_splitting, recognised
from genus.tools import alone, answer, small
from heegaard_census import read_table
from heegaard_genus.methods.lower.fillings import fillings
from heegaard_genus.methods.lower.knot_sums import knot_sum
from heegaard_genus.methods.lower.tori import one_torus
from heegaard_genus.methods.lower.twisted import induced_homology, twisted_homology
from published_tables import PUBLISHED

pytestmark = pytest.mark.slow


def test_the_theorems_allow_genus_2_exactly_where_it_is_found():
    counts = Counter()
    for isosig, bound, name in recognised(2000, seed=0, largest=18):
        found = least_splitting(isosig, 2)
        if found > bound == 2:
            found = answer(isosig).genus_upper_bound
        assert bound <= found and (bound == 2) == (found == 2), name
        counts[bound, found] += 1
    assert counts == {  # by the lower bound, and the least genus found
        (2, 2): 808,
        (3, 3): 994,
        (3, 4): 88,
        (3, 5): 4,
        (4, 4): 95,
        (4, 5): 1,
        (5, 5): 10,
    }


def test_no_other_test_excludes_genus_2_where_it_is_found():
    allowed = [isosig for isosig, bound, _ in recognised(1000, seed=1, largest=15) if bound == 2]
    assert len(allowed) == 456
    for number, isosig in enumerate(allowed):
        isosig = small(regina.Triangulation3(isosig)).isoSig()
        for stage in (one_torus, twisted_homology, induced_homology)[: 2 + (number % 5 == 0)]:
            assert alone(stage, isosig, 2).lower.genus == 2, isosig


def test_no_filling_or_sum_excludes_a_knots_one_tunnel():
    table = read_table(PUBLISHED / "knots")
    knots = table.query("tunnel_certified == 1").nsmallest(100, "tetrahedra")
    assert len(knots) == 100
    for isosig in knots.isosig:
        assert all(alone(stage, isosig, 2).lower.genus == 2 for stage in (fillings, knot_sum)), (
            isosig
        )
