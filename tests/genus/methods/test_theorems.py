"""Every method, on manifolds whose genus is a theorem."""

import json
from dataclasses import replace
from functools import reduce
from random import Random

import pytest
import regina
from hypothesis import given
from hypothesis import strategies as st

from genus.tools import (
    GENUS_3,
    POINCARE,
    WEEKS,
    answer,
    scrambled,
    seeded,
    seifert,
    small,
    space_of,
)
from heegaard_genus.certificates.row import check
from heegaard_genus.methods import opening as bounds
from heegaard_genus.methods.complete import candidates, sides
from heegaard_genus.methods.complete.replay import replay
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.complete.tori import families
from heegaard_genus.methods.exact import spheres
from heegaard_genus.methods.interval import Interval, Lower, Upper
from heegaard_genus.methods.lower import structure, subgroups
from heegaard_genus.methods.walk import Route, shrunk
from heegaard_genus.tasks.compute import run
from heegaard_genus.tasks.task import Task
from heegaard_genus.topology.surfaces.coordinates import SurfaceSpace
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces

lens = regina.Example3.lens


def connected_sum(*parts):
    def join(total, part):
        total.connectedSumWith(part)
        return total

    return small(reduce(join, map(regina.Triangulation3, parts))).isoSig()


HORIZONTAL = seifert((2, 1), (2, 1), (2, 1), (3, -5)).isoSig()
# Seifert fibred spaces are by Boileau and Zieschang; sums by Haken; 4_1 has tunnel number 1.
SETTLED = {
    "S3": (regina.Example3.threeSphere().isoSig(), 0),
    "RP3": (lens(2, 1).isoSig(), 1),
    "L(3,1)": (lens(3, 1).isoSig(), 1),
    "L(8,3)": (lens(8, 3).isoSig(), 1),
    "L(101,37)": (lens(101, 37).isoSig(), 1),
    "S2xS1": (regina.Example3.s2xs1().isoSig(), 1),
    "Poincare": (POINCARE, 2),
    "Weeks": (WEEKS, 2),
    "T3": (regina.Example3.threeTorus().isoSig(), 3),
    "prism": (seifert((2, 1), (2, 1), (3, -2)).isoSig(), 2),
    "Brieskorn": (seifert((2, 1), (3, 1), (7, -6)).isoSig(), 2),
    "horizontal": (HORIZONTAL, 2),
    "five fibres": (seifert(*[(3, 1)] * 4, (3, -2)).isoSig(), 4),
    "two lens spaces": (connected_sum(lens(2, 1), lens(3, 1)), 2),
    "three lens spaces": (connected_sum(lens(2, 1), lens(3, 1), lens(5, 2)), 3),
    "mixed sum": (connected_sum(POINCARE, WEEKS, regina.Example3.s2xs1()), 5),
    "4_1(5,1)": ("4_1(5,1)", 2),
    "4_1(0,1)": ("4_1(0,1)", 2),
    "4_1(1,0)": ("4_1(1,0)", 0),
}
TOROIDAL = {
    "rank 2, genus 3": (seifert((2, 1), (2, 1), (2, 1), (3, 1)).isoSig(), 3),
    "four fibres": (seifert((2, 1), (3, 1), (5, 1), (7, -6)).isoSig(), 3),
}
KNOWN = SETTLED | TOROIDAL


@pytest.mark.parametrize("name", KNOWN)
@pytest.mark.parametrize("method", ["auto", "quick", "exhaustive", "paper"])
def test_no_bound_excludes_the_true_genus(name, method):
    manifold, genus = KNOWN[name]
    result = answer(manifold, method)
    assert result.genus_lower_bound <= genus <= result.genus_upper_bound
    assert check(result, replay=replay)
    if name in SETTLED and method in ("auto", "exhaustive"):
        assert result.genus_certified == genus
    if method == "paper":
        assert result.upper_method != "edge-closure"
    if method == "exhaustive":
        assert (result.upper_method, result.genus_upper_bound) != ("edge-closure", 2)


@pytest.mark.parametrize("name", ["L(8,3)", "Poincare", "prism", "T3", "Weeks"])
def test_method_1_finds_a_minimal_splitting(name):
    manifold, genus = KNOWN[name]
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
    space = space_of(KNOWN[name][0])
    fault = candidates.Candidates(space, fundamental_surfaces(space, 0), 1).fault
    assert (fault == "it is toroidal") == toroidal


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
    manifold, genus = KNOWN[name]
    result = answer(scrambled(manifold, seed, moves).isoSig(), method, seed)
    assert result.genus_lower_bound <= genus <= result.genus_upper_bound and check(result, replay)


@pytest.fixture
def no_witnesses(monkeypatch):
    for module in (bounds, subgroups):
        monkeypatch.setattr(module, "non_cyclic_by_permutations", lambda *_: None)
    for name in ("non_cyclic_by_closure", "sphere_or_not"):
        monkeypatch.setattr(bounds, name, lambda *_: None)
    monkeypatch.setattr(structure, "genus_by_structure", lambda _: None)
    monkeypatch.setattr(spheres, "sphere_or_not", lambda r: Lower(1, r.certificate("not-sphere")))


@pytest.mark.parametrize("name", ["Poincare", "Brieskorn", "4_1(5,1)"])
def test_the_search_at_genus_1_stands_in_for_a_witness(name, no_witnesses):
    result = answer(KNOWN[name][0])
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
    except sides.Undecided:
        assert not space.tri.isZeroEfficient()


def test_a_census_manifold_has_no_genus_2_splitting_from_any_triangulation():
    first = answer(GENUS_3)
    assert (first.genus_certified, first.lower_method) == (3, "exhaustive")
    route = Route(json.loads(first.lower_certificate)["triangulation"])
    digests = set()
    for seed in range(4):
        space = space_of(shrunk(route, Random(seed), elsewhere=True).isosig)
        assert space.tri.isoSig() != route.isosig
        digests.add(search(space, fundamental_surfaces(space, -2), 2)["digest"])
    assert len(digests) > 1


def test_a_failed_hypothesis_raises_no_bound(monkeypatch):
    monkeypatch.setattr(candidates, "bounds_solid_torus", lambda *_: False)
    monkeypatch.setattr("heegaard_genus.methods.complete.search._TRIANGULATIONS", 2)
    result = answer(GENUS_3, "exhaustive")
    assert (result.genus_lower_bound, result.genus_upper_bound) == (2, 3)


def test_intersecting_tori_are_a_failed_hypothesis():
    outcomes = set()
    for isosig in (KNOWN["T3"][0], HORIZONTAL, WEEKS, KNOWN["prism"][0]):
        space = space_of(isosig)
        tori = fundamental_surfaces(space, 0, False)
        normal = [space.to_regina(torus) for torus in tori]
        crossing = any(
            a.locallyCompatible(b) and not a.disjoint(b) and not (s + t)[:, :4].all()
            for i, (a, s) in enumerate(zip(normal, tori, strict=True))
            for b, t in zip(normal[:i], tori, strict=False)
        )
        assert families(space, tori)[1] == (not crossing)
        outcomes.add(crossing)
    assert outcomes == {True, False}


def test_every_row_on_the_way_is_proved_and_a_resumed_row_is_the_same():
    rows = list(run(Task(manifold=GENUS_3)))
    assert len(rows) >= 2 and all(check(row) for row in rows[:-1])
    for row in (rows[0], answer(GENUS_3, "quick")):
        *_, resumed = run(Task(manifold="ignored", known=replace(row, name="")))
        assert resumed == rows[-1]


def test_contradictory_bounds_are_an_error_and_change_nothing():
    interval = Interval(Lower(1, {"kind": "homology"}), Upper(2, {"kind": "tube"}))
    with pytest.raises(ArithmeticError, match="contradictory"):
        interval.tighten(Lower(3, {"kind": "exhaustive"}))
    assert interval.lower.genus == 1
