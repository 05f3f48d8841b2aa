"""A name from SnapPy's tables is tied to its row's signature, and to no other."""

import pytest
import regina
import snappy

from heegaard_genus.errors import CertificateError
from heegaard_genus.inputs.manifolds import load, matching
from heegaard_genus.inputs.manifolds.name_check import check_name, signature_mismatch
from heegaard_genus.inputs.manifolds.name_match import Match


def isosig_of(text):
    return load(text, with_cusps=True).isosig


def subdivided(isosig):
    """Another triangulation of the manifold, with a finite vertex to spare."""
    triangulation = regina.Triangulation3(isosig)
    assert triangulation.pachner(triangulation.tetrahedron(0))
    return triangulation.isoSig()


@pytest.mark.parametrize("name", ["m004", "m004(0,0)", "K11n34", "11n_34", "L6a4", "K3a1", "L4a1"])
def test_a_cusped_name_is_exact_although_snappys_signature_is_not_canonical(name):
    assert check_name(name, isosig_of(name)) is Match.EXACT


@pytest.mark.parametrize("name", [None, "", "my knot", "m003(-3,1", "L(7,2)", "cPcbbbiht"])
def test_any_other_name_is_a_label(name):
    assert check_name(name, isosig_of("m004")) is Match.LABEL


@pytest.mark.parametrize(
    ("name", "described_otherwise"),
    [
        ("m003(-3,1)", "m003(2,1)"),  # the Weeks manifold, twice
        ("m003(-3,1)", "5^2_1(-5,1)(-5,2)"),
        ("m003(-2,3)", "4_1(5,1)"),  # Meyerhoff's
        ("4_1(1,1)", "SFS [S2: (2,1) (3,1) (7,-6)]"),
        ("m004(1,0)", "S3"),
        ("K11n34", "DT[4,8,12,2,-16,-18,6,-20,-22,-14,-10]"),
        ("K5a2", "Braid[1,1,1,1,1]"),  # a torus knot
        ("L5a1(1,1)(0,0)", "m004"),
    ],
)
def test_another_triangulation_of_the_manifold_passes(name, described_otherwise):
    assert check_name(name, subdivided(isosig_of(described_otherwise))) is Match.ISOMETRY


def test_a_large_stored_triangulation_passes_however_it_was_tidied():
    name = snappy.DodecahedralOrientableCuspedCensus[0].name()
    assert check_name(name, load(name, 5, with_cusps=True).isosig) is not Match.LABEL


@pytest.mark.parametrize("stream", [1, 2, 3])
def test_a_closed_name_passes_under_other_random_streams(stream, monkeypatch):
    names = ["m006(3,1)", "v3539(5,1)", "s961(-3,1)", "v2678(2,1)"]
    isosigs = [subdivided(isosig_of(name)) for name in names]
    set_rand_seed = snappy.SnapPy.set_rand_seed
    monkeypatch.setattr(snappy.SnapPy, "set_rand_seed", lambda _: set_rand_seed(stream))
    monkeypatch.setattr(
        regina.RandomEngine, "reseedWithDefault", regina.RandomEngine.reseedWithHardware
    )
    for name, isosig in zip(names, isosigs, strict=True):
        assert check_name(name, isosig) is Match.ISOMETRY


@pytest.mark.parametrize(
    ("name", "other", "words"),
    [
        ("m003(-3,1)", "m003(-2,3)", "homology"),
        ("m004(1,2)", "m004(1,3)", "volumes"),
        # These two have equal volume and homology.
        pytest.param("m006(3,1)", "m003(-5,4)", "no common triangulation", marks=pytest.mark.slow),
        ("K11n34", "K11n42", "no common triangulation"),  # mutants
        ("K3a1", "K5a2", "no common triangulation"),  # torus knots
        ("m004", "m004(1,2)", "cusps"),
        ("m004(1,2)", "m004", "cusps"),
        ("10_83", "KnotInfo:10_83", "KnotInfo's 10_83 is another knot"),
    ],
)
def test_exchanged_names_are_refused(name, other, words):
    with pytest.raises(CertificateError, match=words):
        check_name(name, isosig_of(other))


@pytest.mark.parametrize("name", ["K3a77", "m004(2,4)"])
def test_a_name_that_only_looks_like_snappys_fails(name):
    with pytest.raises(CertificateError, match="cannot be checked"):
        check_name(name, isosig_of("m004"))


def test_a_signature_that_is_none_matches_nothing():
    assert signature_mismatch("?", "?") == "isosig is not a signature"


def test_each_surgery_description_is_of_the_same_manifold():
    """Read back by SnapPy, each signature that a walk meets has the census's volume."""
    census = snappy.Manifold("v3539(5,1)")
    walk = matching.Walk(regina.Triangulation3(isosig_of("v3539(5,1)")))
    for _ in range(6):
        walk.step()
    surgeries = [snappy.Manifold(signature) for signature in walk.met if "(" in signature]
    solved = [each for each in surgeries if each.solution_type() in matching._SOLVED]
    assert len(solved) > 1
    assert all(each.homology() == census.homology() for each in surgeries)
    assert all(abs(each.volume() - census.volume()) < 1e-8 for each in solved)
