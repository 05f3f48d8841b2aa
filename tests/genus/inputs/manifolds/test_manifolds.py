"""Every way of giving a manifold yields that manifold, or a refusal that names the cause."""

import subprocess
import sys

import pytest
import regina
import snappy
from hypothesis import given, settings
from hypothesis import strategies as st

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.grammar.parsing import parse
from heegaard_genus.inputs.manifolds import describe, load
from heegaard_genus.inputs.manifolds.censuses import CENSUSES, volumes
from heegaard_genus.inputs.notations.refusals import MAX_TETRAHEDRA

WEEKS_VOLUME = 0.9427073627769


def invariants(triangulation):
    return triangulation.homology(), triangulation.turaevViro(5)


def loaded(manifold, seed=0):
    return regina.Triangulation3(load(describe(manifold)[1], seed).isosig)


def filled(manifold):
    triangulation = regina.Triangulation3(manifold.filled_triangulation()._to_string())
    triangulation.simplify()
    return triangulation


def snappea_file(name):
    return snappy.Manifold(name)._to_string()


@pytest.mark.parametrize(
    "text",
    ["m003(-3,1)", "m003(-3 1)", " m003 ( 3, −1 )\n", "m003(-3.0,1.0)", "cPcbbbudh_abBb(-3,1)"],
)
def test_spellings_of_the_weeks_manifold(text):
    assert invariants(loaded(text)) == invariants(regina.Example3.weeks())
    assert load(text).volume == pytest.approx(WEEKS_VOLUME)


@pytest.mark.parametrize(
    "name",
    ["4_1(5,1)", "5_2(-3,2)", "K8n1(1,1)", "K3_1(7,2)", "6_2^2(1,2)(3,1)", "L6a4(1,1)(2,1)(3,1)"],
)
def test_names_mean_what_they_mean_to_snappy(name):
    assert invariants(loaded(name)) == invariants(filled(snappy.Manifold(name)))


@pytest.mark.parametrize("census", CENSUSES)
def test_census_names_give_the_censuses_own_manifolds(census):
    table, names = getattr(snappy, census), list(volumes(census))
    assert len(names) == len(table)
    for index in range(0, len(table), len(table) // 8):
        manifold, ours = table[index], load(names[index])
        triangulation = regina.Triangulation3(ours.isosig)
        assert names[index] == repr(manifold)
        assert triangulation.countVertices() == 1
        assert triangulation.homology() == filled(manifold).homology()
        cusped, slopes = parse(names[index]).open()
        cusped.dehn_fill([(int(p), int(q)) for p, q in slopes])
        assert cusped.triangulation_isosig() == manifold.triangulation_isosig()
        assert ours.volume == pytest.approx(float(manifold.volume()), abs=1e-6)


def test_a_closed_platonic_name_carries_its_own_filling():
    assert load("ocubecld05_00000").isosig == load("ocubecld05_00000(1,0)").isosig


@pytest.mark.parametrize("name", ["4_1(1,0)", "4_1(0,1)", "4_1(4,1)", "3_1(7,1)", "m003(-2,1)"])
def test_no_volume_without_a_hyperbolic_structure(name):
    assert load(name).volume is None


def test_a_small_one_vertex_signature_is_kept():
    triangulation = regina.Example3.weeks()
    assert any(triangulation.pachner(triangle) for triangle in triangulation.triangles())
    assert load(triangulation.isoSig()).isosig == triangulation.isoSig()


def test_a_large_signature_with_many_vertices_is_simplified():
    triangulation = regina.Example3.weeks()
    triangulation.subdivide()
    assert triangulation.isoSig().startswith("-")
    for manifold in (triangulation.isoSig(), triangulation):
        small = loaded(manifold)
        assert (small.countVertices(), small.size() < 15) == (1, True)
        assert invariants(small) == invariants(regina.Example3.weeks())


@pytest.mark.parametrize("signature", ["bkaagb", "cPcbbbaaa"])
def test_small_spheres_get_one_vertex(signature):
    assert regina.Triangulation3(signature).countVertices() > 1
    assert loaded(signature).countVertices() == 1
    assert loaded(signature).isSphere()


def test_locks_are_dropped():
    locked = regina.Example3.poincare()
    locked.tetrahedron(0).lock()
    assert loaded(locked).isoSig() == regina.Example3.poincare().isoSig()
    assert locked.hasLocks()


@pytest.mark.parametrize("kind", [snappy.Manifold, snappy.ManifoldHP, snappy.Triangulation])
def test_changed_peripheral_curves_are_honoured(kind):
    manifold = kind("m125")
    manifold.set_peripheral_curves([(1, 3), (0, 1)], 1)
    manifold.dehn_fill([(1, 2), (3, 4)])
    manifold.reverse_orientation()
    before, expected = manifold._to_string(), invariants(filled(manifold))
    assert expected != invariants(loaded(repr(manifold)))

    assert invariants(loaded(manifold)) == expected
    assert manifold._to_string() == before
    assert invariants(loaded(regina.SnapPeaTriangulation(before))) == expected
    assert invariants(loaded(manifold.triangulation_isosig())) == expected
    bare = manifold.triangulation_isosig(ignore_curves=True, ignore_cusp_ordering=True)
    assert invariants(loaded(bare)) == expected


def test_long_peripheral_curves():
    manifold = snappy.Manifold("m003(-3,1)")
    manifold.set_peripheral_curves([(1, 700), (0, 1)], 0)  # SnapPy rewrites the slope to match
    assert manifold.cusp_info("filling") != [(-3, 1)]
    for form in (manifold, manifold.triangulation_isosig()):
        assert invariants(loaded(form)) == invariants(regina.Example3.weeks())


def test_closed_snappea_data():
    closed = snappy.Manifold("m003(-3,1)").filled_triangulation()
    for manifold in (closed, regina.Example3.weeks().snapPea()):
        assert invariants(loaded(manifold)) == invariants(regina.Example3.weeks())


def test_names_of_objects():
    assert describe(snappy.Manifold("m004(5,1)"))[0] == "m004(5,1)"
    assert describe(snappea_file("m125(10,1)(-3,4)"))[0] == "m125(10,1)(-3,4)"
    assert describe(regina.make_packet(regina.Example3.weeks(), "Weeks"))[0] == "Weeks"


def test_loading_is_deterministic():
    names = list(volumes(CENSUSES[0]))[5000::400]
    first = [load(name, seed=7) for name in names]
    regina.Example3.weberSeifert().simplify()
    snappy.Manifold("m004").randomize()
    assert [load(name, seed=7) for name in reversed(names)] == first[::-1]


def reversed_edge():
    triangulation = regina.Triangulation3()
    tetrahedron = triangulation.newTetrahedron()
    tetrahedron.join(2, tetrahedron, regina.Perm4(1, 0, 3, 2))
    return triangulation


def without_curves():
    """A SnapPea file whose meridian and longitude, on lines of 16 numbers, are all zero."""
    lines = snappea_file("m004(5,1)").splitlines()
    return "\n".join("0 " * 16 if len(line.split()) == 16 else line for line in lines)


# An input, and a pattern that its error must match.
REFUSALS = [
    ("", "empty"),
    ("a", "empty"),
    (regina.Triangulation3(), "empty"),
    (snappy.Manifold("empty"), "empty"),
    ("m004", r"cusped.*m004\(5,1\)"),
    ("cPcbbbiht", r"cusped.*m004\(5,1\)"),
    (snappy.Manifold("m004"), "cusped"),
    ("m125(1,2)", "partly filled"),
    (snappy.Manifold("m125(0,0)(1,2)"), "partly filled"),
    ("m004(1,2)(3,4)", "2 slopes.*1 cusp"),
    ("m004(2,0)", "orbifold"),
    (snappy.Manifold("m004(6,4)"), "orbifold"),
    ("m004(5.000000000000000001,1)", "integers"),
    (snappy.Manifold("m004(5.5,1)"), "integers"),
    ("m018(1,0)", "non-orientable"),
    ("ncubecld05_00000", "non-orientable"),
    (regina.Example3.rp2xs1(), "non-orientable"),
    (regina.Example3.ball(), "boundary"),
    (regina.Example3.idealGenusTwoHandlebody(), "boundary"),
    ("bkaagjbkaagj", "disconnected"),
    (reversed_edge(), "invalid"),
    ("cMcabbgqw(1,2)", "closed already"),
    ("cPcbbbiht_BaC(5,1)", "decoration"),
    ("cPcbbbiht_caac(5,1)", "decoration"),
    ("cPcbbbiht_bBaCB(5,1)", "decoration"),
    ("m9999(1,2)", "no manifold named m9999"),
    ("CMCABBGQW", "case-sensitive"),
    ("-ezzzz", "neither"),
    ("m004(5,1) # m004", "summand 2 .* has cusps"),
    ("m004(5,1) #", "ends too soon"),
    ("L(6,2)", "coprime"),
    ("L(100001,1)", "too large"),
    ("SFS [S2: (0,1) (2,1)]", "positive"),
    ("S3/X8", "of Regina's names we build"),
    ("Hyp_0.94270736 (Z_5 + Z_5)", "label by volume"),
    ("cV6cqb", "Regina 8"),
    ("m004(2+3,1)", "cannot read"),
    ("DT:[(4,6,2)](1,1)", "mirror image"),
    ("b++LR(1,2)", "build it in SnapPy"),
    ("m004(100000,1)", f"limit is {MAX_TETRAHEDRA:,}"),
    (f"m004({2**32 + 5},1)", "too large"),
    (regina.Example3.lens(MAX_TETRAHEDRA + 9, 1), "too large"),
    (regina.Example3.lens(MAX_TETRAHEDRA + 9, 1).isoSig_EdgeDegrees(), "too large"),
    (snappea_file("m004(5,1)")[:400], "ends too soon"),
    (snappea_file("m004(5,1)") * 2, "more text"),
    (snappea_file("m004(5,1)").replace("1230", "1203"), "not glued"),
    (without_curves(), "no meridian and longitude"),
    ("% Link Projection\n1\n", "link projection"),
    (None, "NoneType"),
    (regina.Example4.sphere(), "Triangulation4"),
]


@pytest.mark.parametrize(("manifold", "cause"), REFUSALS, ids=range(len(REFUSALS)))
def test_refusals_name_their_cause(manifold, cause):
    with pytest.raises(InvalidManifold, match=cause):
        loaded(manifold)


@pytest.mark.parametrize("name", ["mine", "m9999", "mine.tri"])
def test_text_is_never_a_file_name(name, tmp_path, monkeypatch):
    (tmp_path / name).write_text(snappea_file("m004(5,1)"))
    monkeypatch.chdir(tmp_path)
    for text in (name, f"{name}(5,1)", str(tmp_path / name)):
        with pytest.raises(InvalidManifold):
            load(text)


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(st.data(), st.sampled_from(["", "0", "1", "-1", "2", "0123", "nan", "1e999999", "x"]))
def test_a_damaged_file_is_refused_or_still_the_same_manifold(data, word):
    head, slope, body = snappea_file("m003(-3,1)").partition("1.000000000000\n")
    words = body.split()
    words[data.draw(st.integers(0, len(words) - 1))] = word
    try:
        manifold = load(head + slope + " ".join(words))
    except InvalidManifold as error:
        assert "SnapPea triangulation is invalid" in str(error) or "empty" in str(error)
    else:
        assert regina.Triangulation3(manifold.isosig).homology().str() == "2 Z_5"


def test_libraries_are_imported_only_when_needed():
    script = (
        "import sys; from heegaard_genus.inputs.manifolds import describe, load;"
        "describe('m004(5,1)');"
        "print('regina' in sys.modules); load('cMcabbgqw'); print('snappy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\nFalse\n"
