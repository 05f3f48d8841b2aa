"""Cutting and filling, against Regina and SnapPy; and what must not be excluded."""

from itertools import islice, product
from math import gcd
from random import Random

import pytest
import regina
import snappy
from hypothesis import given
from hypothesis import strategies as st

from genus.graph_manifolds import recognised
from genus.tools import alone, answer, scrambled, seeded, small
from genus.topology.structures.clauses import CLAUSES
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.lower.fillings import fillings, some_slopes
from heegaard_genus.methods.lower.knot_sums import knot_sum
from heegaard_genus.methods.lower.tori import one_torus, separating_tori
from heegaard_genus.methods.lower.twisted import induced_homology, twisted_homology
from heegaard_genus.methods.walk import Route
from heegaard_genus.topology.groups.presentations import to_regina
from heegaard_genus.topology.groups.tietze import inverse
from heegaard_genus.topology.structures.cutting import sides_of
from heegaard_genus.topology.structures.filling import filled
from heegaard_genus.topology.structures.graphs import genus_by_structure
from heegaard_genus.topology.structures.one_torus import has_more_factors
from heegaard_genus.topology.surfaces.coordinates import SurfaceSpace

GRAPHS = [small(regina.Triangulation3(isosig)) for isosig, name in CLAUSES if "U/m" in name]


def covers(group):
    """An invariant of a group: the homology of its subgroups of index 2 and 3."""
    return [sorted(c.abelianisation().str() for c in group.enumerateCovers(d)) for d in (2, 3)]


@seeded(12)
@given(st.sampled_from(GRAPHS), st.integers(0, 99))
def test_the_sides_are_reginas_and_glue_back_to_the_manifold(tri, seed):
    tri = scrambled(tri.isoSig(), seed, 1)
    for coordinates in islice(separating_tori(tri), 0, 12, 3):
        torus = SurfaceSpace(tri).to_regina(coordinates)
        a, b = sides = sides_of(torus)
        pieces = [small(piece).group() for piece in torus.cutAlong().triangulateComponents()]
        assert sorted(covers(to_regina(s.generators, s.relators)) for s in sides) == sorted(
            map(covers, pieces)
        )

        def shifted(word, by=a.generators):
            return [x + by if x > 0 else x - by for x in word]

        gluing = [u + inverse(shifted(v)) for u, v in zip(a.basis, b.basis, strict=True)]
        whole = to_regina(
            a.generators + b.generators, [*a.relators, *map(shifted, b.relators), *gluing]
        )
        whole.simplify()
        assert covers(whole) == covers(tri.group())


@pytest.mark.parametrize("name", ["m004", "m016", "5_2", "m129"])
def test_each_filling_is_one_of_snappys(name):
    manifold, theirs = snappy.Triangulation(name), []
    most = 8 if manifold.num_cusps() == 1 else 3
    slopes = [s for s in product(range(-most, most + 1), range(4)) if gcd(*s) == 1]
    for choice in product(slopes, repeat=manifold.num_cusps()):
        manifold.dehn_fill(list(choice))
        tri = regina.Triangulation3.fromSnapPea(manifold.filled_triangulation()._to_string())
        theirs.append((tri.homology().str(), covers(tri.group())))
    found = list(islice(some_slopes(Route(load(name, with_cusps=True).isosig), Random(0)), 3))
    for route, curves in found:
        tri = filled(route.triangulation(), curves)
        assert (tri.homology().str(), covers(tri.group())) in theirs
    assert found


@pytest.mark.parametrize("orders", [(1,), (0,), (6,), (2, 3), (2, 2), (0, 5), (4, 6), (0, 0)])
def test_a_free_product_is_not_said_to_have_more_factors_than_it_has(orders):
    group = to_regina(len(orders), [[g] * n for g, n in enumerate(orders, 1) if n])
    count = sum(n != 1 for n in orders)
    for most in range(3):
        assert has_more_factors(group, most, 5) == (count > most)


@pytest.mark.parametrize("stage", [one_torus, twisted_homology, induced_homology])
def test_no_test_excludes_genus_2_where_the_theorems_and_a_splitting_give_it(stage):
    triangulations = (regina.Triangulation3(isosig) for isosig, _ in CLAUSES)
    allowed = [small(tri).isoSig() for tri in triangulations if genus_by_structure(tri)[0] == 2]
    assert len(allowed) > 10
    assert max(alone(stage, isosig, 2).lower.genus for isosig in allowed[::2]) == 2


def test_one_torus_confirms_the_theorems_on_many_pairs():
    pairs = islice(
        (sig for sig, genus, name in recognised(200, 3, 12) if genus == 3 and "U/m" in name), 8
    )
    isosigs = (small(regina.Triangulation3(sig)).isoSig() for sig in pairs)
    bounds = [alone(one_torus, isosig, 2).lower.genus for isosig in isosigs]
    assert bounds.count(3) >= 4


def cable(q):
    """The (2, q) cable of the right-handed trefoil. The doubled braid has framing 3."""
    return f"Braid{[2, 1, 3, 2] * 3 + [1] * (q - 6)}".replace(" ", "")


@pytest.mark.parametrize("name", [cable(11), cable(13), "Braid[1,2,1,2,1,2,1,2,1,2]"])
@pytest.mark.parametrize("stage", [fillings, knot_sum])
def test_a_knot_with_one_tunnel_keeps_it(name, stage):
    result = answer(name)
    assert result.tunnel_certified == 1 and alone(stage, result.isosig, 2).lower.genus == 2
