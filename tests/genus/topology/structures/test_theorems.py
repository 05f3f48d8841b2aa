"""Each clause of the classical theorems, against splittings that were found without them."""

from fractions import Fraction
from itertools import product

import pytest
import regina

from genus.graph_manifolds import least_splitting
from genus.topology.structures.clauses import CLAUSES
from heegaard_genus.topology.structures.graphs import (
    GluedPiece,
    Gluing,
    bundle_allows,
    genus_by_structure,
    loop_allows,
    pair_allows,
    triple_allows,
)
from heegaard_genus.topology.structures.seifert import SeifertPiece, least_genus

# Here we claim less than the genus, as docs/toroidal.md says.
SHORT_BY_ONE = (
    "SFS [S2: (2,1) (2,1) (2,1) (2,1) (2,1) (7,6)]",
    "SFS [RP2/n2: (2,1) (2,1) (2,1) (3,-5)]",
)


@pytest.mark.parametrize(
    ("isosig", "name"), list(map(tuple, CLAUSES)), ids=[name for _, name in CLAUSES]
)
def test_the_bound_is_the_least_genus_that_is_found(isosig, name):
    bound, recognised = genus_by_structure(regina.Triangulation3(isosig))
    found = least_splitting(isosig, 2)
    assert recognised == name
    assert bound == (found - 1 if name in SHORT_BY_ONE else found)


def disc(*orders):
    """A piece over a planar base, with an exceptional fibre (α, 1) of each of these orders."""
    return SeifertPiece(True, 0, orders, Fraction(sum(Fraction(1, a) for a in orders)))


def test_a_mobius_band_with_two_fibres_beside_a_trefoil():
    band = SeifertPiece(orientable_base=False, handles=1, orders=(3, 5), euler=Fraction(8, 15))
    to_meridian = Gluing(fibre=(-1, 1), section=(0, 1))
    assert pair_allows(disc(2, 3), band, to_meridian)
    assert not pair_allows(disc(3, 3), band, to_meridian)


SWAP = Gluing(fibre=(0, 1), section=(1, 0))
SAME = Gluing(fibre=(1, 0), section=(0, -1))  # the fibres match


def test_no_theorem_is_applied_to_a_torus_that_is_not_of_the_jsj_decomposition():
    end = GluedPiece(disc(3, 5), SWAP)
    assert pair_allows(disc(3, 4, 5), disc(3, 5, 7), SWAP) is False
    assert pair_allows(disc(3, 4, 5), disc(3, 5, 7), SAME) is None
    assert pair_allows(disc(3, 4, 5), disc(3), SWAP) is None
    to_other_fibre = Gluing(fibre=(-1, 1), section=(0, 1))
    assert pair_allows(disc(2, 2), disc(3, 4, 5), to_other_fibre) is None
    assert triple_allows(disc(3, 5), [end, end]) is False
    assert triple_allows(disc(), [end, end]) is None
    assert triple_allows(disc(3, 5), [end, GluedPiece(disc(3), SWAP)]) is None
    assert triple_allows(disc(3, 5), [end, GluedPiece(disc(3, 5), SAME)]) is None
    assert loop_allows(disc(), SWAP) is None and loop_allows(disc(3), SAME) is None
    assert least_genus(disc(2, 3)) == least_genus(disc()) == 0


def test_gausss_reduction_agrees_with_trying_every_short_vector():
    small = range(-6, 7)
    for p, q, r, s in product(small, repeat=4):
        if p * s - q * r == 1:
            values = (
                r * x * x + (s - p) * x * y - q * y * y for x, y in product(range(-9, 10), repeat=2)
            )
            assert bundle_allows(((p, q), (r, s))) == (1 in map(abs, values))
