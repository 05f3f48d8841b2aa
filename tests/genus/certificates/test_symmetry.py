"""Certificates from symmetry: true ones, forged ones, and manifolds that must get none."""

import json
from dataclasses import replace

import pytest
import regina

from genus.forging import claiming, edited, rejected, row
from genus.tools import by_symmetry
from heegaard_genus.certificates.row import check
from heegaard_genus.methods.lower.symmetry.witnesses import Covers, Reflections, refutation
from heegaard_genus.topology.hyperbolic.canonical import canonical_signature
from heegaard_genus.topology.hyperbolic.involutions import strong_inversions
from heegaard_genus.topology.hyperbolic.ways import ways_of

NONE, COVER, MODULE = "8_17", "v2281", "v2725"


def certificate(name):
    return json.loads(row(name).lower_certificate)


def test_each_kind_of_witness_proves_genus_3_with_no_search():
    for name in (NONE, COVER, MODULE, "K14a17738"):
        assert (row(name).lower_method, row(name).genus_certified) == ("symmetry", 3)
        assert check(row(name)) and row(name).search_tetrahedra is None
    assert certificate(NONE)["witnesses"] == []
    assert "permutations" in certificate(COVER)["witnesses"][0]
    assert "matrices" in certificate(MODULE)["witnesses"][0]


def test_a_tilt_of_zero_is_left_to_the_search_which_records_its_angles():
    assert row("K12a1019").lower_method != "symmetry"
    result = row("K12a1019", "exhaustive")
    assert (result.lower_method, result.tunnel_certified) == ("exhaustive", 2)
    assert len(json.loads(result.lower_certificate)["angles"]) == 3 * result.search_tetrahedra
    rejected(edited(result, "lower", angles=lambda angles: [1] * len(angles)), "2π")


def test_a_tilt_of_zero_gives_no_canonical_triangulation():
    result = row("m412")
    rejected(
        edited(result, "lower", kind="symmetry", canonical=result.isosig, witnesses=[]),
        "proved canonical",
    )


def each(field, change):
    return lambda witnesses: [w | {field: change(w[field])} for w in witnesses]


@pytest.mark.parametrize(
    ("name", "changes", "fault"),
    [
        (
            COVER,
            {
                "canonical": lambda sig: (
                    (t := regina.Triangulation3(sig)).withPachner(t.triangle(0)).isoSig()
                )
            },
            "not the canonical",
        ),
        (COVER, {"witnesses": []}, "has no witness"),
        (
            COVER,
            {"witnesses": each("involution", lambda name: [name[0] + 1, name[1]])},
            "no witness",
        ),
        (COVER, {"witnesses": each("permutations", lambda p: [*p[:-1], [1, 2, 0]])}, "trivially"),
        (COVER, {"witnesses": each("permutations", lambda p: [[0]] * len(p))}, "does not refute"),
        (
            COVER,
            {"witnesses": each("permutations", lambda p: [[0, 1]] * len(p))},
            "does not refute",
        ),
        (MODULE, {"witnesses": each("prime", lambda p: p * p)}, "not prime"),
        (MODULE, {"witnesses": each("prime", lambda p: 101)}, "not trivial"),
        (MODULE, {"witnesses": each("matrices", lambda m: m[1:])}, "one square matrix"),
        (MODULE, {"witnesses": each("matrices", lambda m: [[[0]]] * len(m))}, "no inverse"),
        (MODULE, {"witnesses": each("matrices", lambda m: [[[1]]] * len(m))}, "does not refute"),
    ],
)
def test_a_forgery(name, changes, fault):
    rejected(edited(row(name), "lower", **changes), fault)


@pytest.mark.parametrize("name", ["4_1", COVER])
def test_a_certificate_moved_to_another_row(name):
    moved = json.dumps(certificate(NONE) | {"isosig": row(name).isosig})
    forged = replace(
        row(name),
        lower_method="symmetry",
        lower_certificate=moved,
        **claiming("genus", 3),
        **claiming("tunnel", 2),
    )
    rejected(forged, "not the canonical")


def test_a_witness_for_the_tunnels_does_not_bound_the_genus():
    result = row("v3223")
    assert (result.genus_certified, result.tunnel_certified) == (2, 2)
    assert result.tunnel_lower_method == "symmetry"
    forged = replace(
        result,
        lower_method="symmetry",
        lower_certificate=result.tunnel_lower_certificate,
        **claiming("genus", 3),
    )
    rejected(forged, "proves 2, not 3")
    rejected(edited(forged, "lower", one_side=False), "does not refute|no witness")


@pytest.mark.parametrize(
    "name", ["4_1", "6_3", "8_20", "10_139", "m125", "L5a1", "s776", "t12047", "v3551", "v3223"]
)
def test_no_witness_is_found_against_a_true_splitting(name):
    result = row(name)
    assert result.genus_certified == 2
    genus, tunnels = by_symmetry(result.isosig)
    assert genus <= 2 and tunnels <= result.tunnel_certified
    if canonical_signature(tri := regina.Triangulation3(result.isosig), 3):
        quotients = strong_inversions(regina.Triangulation3(canonical_signature(tri, 3)))
        searches = Covers(range(1, 6)), Reflections(5), Reflections(7)
        assert any(
            ways_of(q, False)
            and not refutation(q.complex, q.meridians, ways_of(q, False), searches)
            for q in quotients
        )
