"""Every method, on manifolds whose genus is a theorem."""

import json
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from genus.known import HORIZONTAL, KNOWN_CLOSED, SETTLED_CLOSED, TOROIDAL, connected_sum, lens
from genus.tools import (
    GENUS_3,
    POINCARE,
    WEEKS,
    answer,
    scrambled,
    seeded,
    space_of,
)
from heegaard_genus.certificates.closed.algebra import Cover, Homology
from heegaard_genus.certificates.closed.low_genus import NotSphere
from heegaard_genus.certificates.closed.splittings import TubeSplitting
from heegaard_genus.certificates.row import check
from heegaard_genus.methods import opening
from heegaard_genus.methods.complete import candidates, sides
from heegaard_genus.methods.complete.hypotheses import Fault, Undecided
from heegaard_genus.methods.complete.replay import replay
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.complete.tori import families
from heegaard_genus.methods.exact import spheres
from heegaard_genus.methods.interval import Interval, Lower, Upper
from heegaard_genus.methods.lower import structure, subgroups
from heegaard_genus.methods.walk import Route, shrunk
from heegaard_genus.topology.surfaces.coordinates import SurfaceSpace
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces


@pytest.mark.parametrize("name", KNOWN_CLOSED)
@pytest.mark.parametrize("method", ["auto", "quick", "exhaustive", "paper"])
def test_no_bound_excludes_the_true_genus(name, method):
    manifold, genus = KNOWN_CLOSED[name]
    result = answer(manifold, method)
    assert result.genus_lower_bound <= genus <= result.genus_upper_bound
    assert check(result, replay=replay)
    if name in SETTLED_CLOSED and method in ("auto", "exhaustive"):
        assert result.genus_certified == genus
    if method == "paper":
        assert result.upper_method != "edge-closure"
    if method == "exhaustive":
        assert (result.upper_method, result.genus_upper_bound) != ("edge-closure", 2)


@pytest.mark.parametrize("name", ["L(8,3)", "Poincare", "prism", "T3", "Weeks"])
def test_method_1_finds_a_minimal_splitting(name):
    manifold, genus = KNOWN_CLOSED[name]
    result = answer(manifold, "gadget")
    assert (result.genus_certified, result.upper_method) == (genus, "gadget") and check(result)


def test_a_large_connected_sum_is_split_into_its_summands():
    result = answer(connected_sum(*[POINCARE] * 8))
    assert result.tetrahedra > 50 and result.genus_certified == 16


def test_the_search_leaves_a_toroidal_manifold_open_and_says_why():
    result = answer(TOROIDAL["rank 2, genus 3"][0], "exhaustive")
    assert result.genus_certified is None and "it is toroidal" in result.message
    assert "genus 2 or 3" in str(result)


@pytest.mark.parametrize(
    ("name", "toroidal"),
    [
        ("T3", True),
        ("horizontal", True),
        ("four fibres", True),
        ("prism", False),
        ("L(8,3)", False),
    ],
)
def test_only_a_toroidal_manifold_is_called_so(name, toroidal):
    space = space_of(KNOWN_CLOSED[name][0])
    fault = candidates.Candidates(space, fundamental_surfaces(space, 0), 1).fault
    assert (fault is Fault.TOROIDAL) == toroidal


def test_the_horizontal_splitting_needs_an_octagon():
    assert answer("hLALAkbcceffgglpkktucs", "exhaustive").upper_method == "octagon"


@seeded(25)
@given(
    st.sampled_from(["S3", "RP3", "L(8,3)", "S2xS1", "Poincare", "prism", "two lens spaces", "T3"]),
    st.sampled_from(["auto", "exhaustive", "paper"]),
    st.integers(0, 999),
    st.integers(0, 5),
)
def test_relabelling_and_pachner_moves_never_make_bounds_contradict(name, method, seed, moves):
    manifold, genus = KNOWN_CLOSED[name]
    result = answer(scrambled(manifold, seed, moves).isoSig(), method, seed)
    assert result.genus_lower_bound <= genus <= result.genus_upper_bound and check(result, replay)


@pytest.fixture
def no_witnesses(monkeypatch):
    for module in (opening, subgroups):
        monkeypatch.setattr(module, "non_cyclic_by_permutations", lambda *_: None)
    for name in ("non_cyclic_by_closure", "sphere_or_not"):
        monkeypatch.setattr(opening, name, lambda *_: None)
    monkeypatch.setattr(structure, "genus_by_structure", lambda _: None)
    monkeypatch.setattr(spheres, "sphere_or_not", lambda r: Lower(1, r.attach(NotSphere())))


@pytest.mark.parametrize("name", ["Poincare", "Brieskorn", "4_1(5,1)"])
def test_the_search_at_genus_1_stands_in_for_a_witness(name, no_witnesses):
    result = answer(KNOWN_CLOSED[name][0])
    assert (result.genus_certified, result.lower_method) == (2, "exhaustive")
    assert check(result, replay=replay) and not check(result)


@seeded(20)
@given(st.sampled_from([(5, 2), (8, 3), (19, 7), (34, 13)]), st.integers(0, 999), st.integers(0, 3))
def test_the_search_at_genus_1_finds_a_lens_spaces_torus(pq, seed, moves):
    space = SurfaceSpace(scrambled(lens(*pq).isoSig(), seed, moves))
    try:
        assert sides.regina_genera(space, search(space, fundamental_surfaces(space, 0), 1)) == [
            1,
            1,
        ]
    except Undecided:
        assert not space.tri.isZeroEfficient()


def test_a_census_manifold_has_no_genus_2_splitting_from_any_triangulation():
    first = answer(GENUS_3)
    assert (first.genus_certified, first.lower_method) == (3, "exhaustive")
    route = Route(json.loads(first.lower_certificate)["triangulation"])
    digests = set()
    for seed in range(4):
        space = space_of(shrunk(route, Random(seed), elsewhere=True).isosig)
        assert space.tri.isoSig() != route.isosig
        digests.add(search(space, fundamental_surfaces(space, -2), 2).digest)
    assert len(digests) > 1


def test_a_failed_hypothesis_raises_no_bound(monkeypatch):
    monkeypatch.setattr(candidates, "bounds_solid_torus", lambda *_: False)
    monkeypatch.setattr("heegaard_genus.methods.complete.search._TRIANGULATIONS", 2)
    result = answer(GENUS_3, "exhaustive")
    assert (result.genus_lower_bound, result.genus_upper_bound) == (2, 3)


def test_intersecting_tori_are_a_failed_hypothesis():
    outcomes = set()
    for isosig in (KNOWN_CLOSED["T3"][0], HORIZONTAL, WEEKS, KNOWN_CLOSED["prism"][0]):
        space = space_of(isosig)
        tori = fundamental_surfaces(space, 0, False)
        normal = [space.to_regina(torus) for torus in tori]
        crossing = any(
            a.locallyCompatible(b) and not a.disjoint(b) and not (s + t)[:, :4].all()
            for i, (a, s) in enumerate(zip(normal, tori, strict=True))
            for b, t in zip(normal[:i], tori, strict=False)
        )
        assert families(space, tori).h3_holds == (not crossing)
        outcomes.add(crossing)
    assert outcomes == {True, False}


def test_contradictory_bounds_are_an_error_and_change_nothing():
    interval = Interval(Lower(1, Homology()), Upper(2, TubeSplitting(surface=[])))
    with pytest.raises(ArithmeticError, match="contradictory"):
        interval.tighten(Lower(3, Cover(permutations=[])))
    assert interval.lower.genus == 1
