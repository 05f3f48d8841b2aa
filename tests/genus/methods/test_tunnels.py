"""Tunnel numbers and genera that are theorems."""

from math import gcd

import pytest
import regina
from hypothesis import given
from hypothesis import strategies as st

from genus.knots import has_one_tunnel, montesinos, montesinos_knots
from genus.known import KNOWN_CUSPED, SETTLED_CUSPED
from genus.tools import answer, ideal_space, scrambled, seeded
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.certificates.cusped.low_genus import AngleStructure
from heegaard_genus.certificates.row import check
from heegaard_genus.inputs.manifolds import describe, load
from heegaard_genus.methods.complete.almost_normal import Candidate
from heegaard_genus.methods.complete.replay import replay
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.strategy import CUSPED_STAGES
from heegaard_genus.methods.walk import MOST_SEARCHED, searchable
from heegaard_genus.tasks.task import CUSPED_METHODS
from heegaard_genus.topology.surfaces.angles import strict_angles
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces


def assert_true(result, tunnels, genus):
    assert result.tunnel_lower_bound <= tunnels <= result.tunnel_upper_bound
    assert result.genus_lower_bound <= genus <= result.genus_upper_bound
    assert check(result, replay)


def test_the_methods_on_offer_are_those_with_stages():
    assert tuple(CUSPED_STAGES) == CUSPED_METHODS


@pytest.mark.parametrize("name", KNOWN_CUSPED)
@pytest.mark.parametrize("method", ["auto", "quick"])
def test_no_bound_excludes_the_truth(name, method):
    result = answer(name, method)
    assert_true(result, *KNOWN_CUSPED[name])
    if name in SETTLED_CUSPED and method == "auto":
        assert (result.tunnel_certified, result.genus_certified) == KNOWN_CUSPED[name]
    assert result.settled or result.message or method == "quick"


@pytest.mark.parametrize("name", ["4_1", "5_2", "8_20", "10_124", "L5a1", "s776", "8_16"])
def test_the_search_needs_no_edge_closure(name):
    result = answer(name, "exhaustive")
    assert_true(result, *KNOWN_CUSPED.get(name, (1, 2)))
    assert (result.upper_method, result.genus_upper_bound) != ("edge-closure", 2)
    assert result.settled or name == "10_124"  # a torus knot


@pytest.mark.parametrize("name", ["8_16", "8_18", "9_40", "K11n34", "L6a4"])
def test_the_search_finds_genus_3(name):
    space = ideal_space(name)
    assert isinstance(
        search(space, fundamental_surfaces(space, -4), 3, cusps_together=True), Candidate
    )


@pytest.mark.parametrize("name", ["K13a2244", "K14a10927", "K14a14963", "K14n1142"])
def test_a_side_that_passes_small_counts_is_not_accepted(name):
    """Montesinos knots with no single tunnel, where a genus 2 surface has one good side."""
    assert answer(name).tunnel_certified == 2


def test_a_handlebody_that_will_not_simplify_is_known_by_its_group():
    assert len(answer("K11a23").tunnels().edges) == 1


def test_montesinos_knots_follow_their_classification():
    knots = [knot for knot in montesinos_knots(11) if len(knot) > 1][::12]
    assert {has_one_tunnel(knot) for knot in knots} == {True, False}
    for knot in knots:
        result = answer(describe(montesinos(knot))[1])
        assert result.tunnel_certified == (1 if has_one_tunnel(knot) else 2), knot


@seeded(12)
@given(st.integers(2, 7), st.integers(2, 9))
def test_torus_knots_have_one_tunnel(p, q):
    result = answer(
        describe(regina.ExampleLink.torus(p, q))[1], "auto" if gcd(p, q) == 1 else "quick"
    )
    if gcd(p, q) == 1:
        assert result.tunnel_certified == 1
    assert result.tunnel_lower_bound >= result.cusps - 1 == gcd(p, q) - 1


@seeded(15)
@given(
    st.sampled_from(["3_1", "4_1", "L5a1", "s776", "8_16"]),
    st.sampled_from(CUSPED_METHODS),
    st.integers(0, 999),
    st.integers(0, 4),
)
def test_relabelling_and_pachner_moves_never_make_bounds_contradict(name, method, seed, moves):
    tri = scrambled(ideal_space(name).tri.isoSig(), seed, moves)
    assert_true(answer(tri.isoSig(), method, seed), *KNOWN_CUSPED[name])


@pytest.mark.parametrize("name", ["4_1", "8_16", "L6a4", "Braid[1]"])
def test_the_tunnels_are_edges_that_leave_a_handlebody(name):
    result = answer(name)
    system = result.tunnels()
    assert len(system.edges) == result.tunnel_certified
    assert all(edge.triangulation() == system.triangulation for edge in system.edges)
    pieces = result.splitting().surface.cutAlong().triangulateComponents()
    (inside,) = (piece for piece in pieces if not piece.isIdeal())
    inside.simplify()
    assert inside.recogniseHandlebody() == result.tunnel_certified + 1


@pytest.mark.parametrize("name", ["4_1", "5_2", "8_20", "L5a1"])
def test_drilling_out_a_single_tunnel_leaves_a_handlebody(name):
    system = answer(name).tunnels()
    system.triangulation.pinchEdge(*system.edges)
    system.triangulation.simplify()
    assert system.triangulation.recogniseHandlebody() == 2


@seeded(30)
@given(st.sampled_from(["K11a1", "L10a140", "K13n4587"]), st.integers(0, 999), st.integers(0, 6))
def test_strict_angles_are_found_exactly_where_regina_finds_them(name, seed, moves):
    tri = scrambled(ideal_space(name).tri.isoSig(), seed, moves)
    angles = strict_angles(tri)
    assert (angles is not None) == tri.hasStrictAngleStructure()
    assert angles is None or AngleStructure(angles=angles).check(tri, None) == Genus(2)


def test_a_side_that_no_count_refutes_is_decided_by_peeling():
    assert answer("K14a2227").tunnel_certified == 3


@pytest.mark.parametrize("unknot", [regina.ExampleLink.gordian, regina.ExampleLink.monster])
def test_a_hard_unknot_has_no_tunnel(unknot):
    assert answer(describe(unknot())[1]).tunnel_certified == 0


def test_an_ideal_triangulation_is_searched_whatever_its_size():
    large = scrambled(load("K14a760", with_cusps=True).isosig, 0, 30)
    assert large.size() > MOST_SEARCHED and searchable(large)
