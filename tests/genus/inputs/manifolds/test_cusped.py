"""Every way to give a knot, a link or a cusped manifold gives that manifold."""

import pytest
import regina
import snappy
from spherogram import ClosedBraid, Link

from heegaard_genus import InvalidManifold
from heegaard_genus.inputs.manifolds import describe, load

PD = [[4, 2, 5, 1], [8, 6, 1, 5], [6, 3, 7, 4], [2, 7, 3, 8]]


def loaded(manifold):
    return load(describe(manifold)[1], with_cusps=True)


def truncated(name):
    """The manifold with a boundary torus made of triangles, in place of its cusp."""
    tri = regina.Triangulation3(snappy.Manifold(name)._to_string())
    tri.idealToFinite()
    tri.simplify()
    return tri


def with_a_finite_vertex(name):
    tri = regina.Triangulation3(snappy.Manifold(name)._to_string())
    tri.pachner(tri.tetrahedron(0))
    return tri


# SnapPy's name for a manifold, and another way to give it.
FORMS = [
    *[("m004", text) for text in ("4_1", "K4a1", "K2_1", "otet02_00001", "m004(0,0)", "cPcbbbiht")],
    ("m004", "cPcbbbiht_BaCB"),
    ("m004", "Braid[+ 1, − 2, 1, - 2]"),
    ("m004", str(PD)),
    ("m004", str(PD).replace(",", ";")),
    ("m004", PD),
    ("m004", [tuple(label - 1 for label in crossing) for crossing in PD]),
    ("m004", [[label * 37 % 101 for label in crossing] for crossing in PD]),
    ("m004", "PD[X[4, 2, 5, 1], X[8, 6, 1, 5], X[6, 3, 7, 4], X[2, 7, 3, 8]]"),
    *[("m004", text) for text in ("DT[4,6,8,2]", "DT: [(4, 6, 8, 2)]", "DT:dadbcda")],
    *[("m004", text) for text in ("Braid[1,-2,1,-2]", "braid:{1,−2,1,−2}", "BR[3,{1,-2,1,-2}]")],
    ("m004", snappy.Manifold("4_1")),
    ("m004", snappy.Manifold("4_1")._to_string()),
    ("m004", Link("4_1")),
    ("m004", regina.ExampleLink.figureEight()),
    ("m004", truncated("m004")),
    ("m004", with_a_finite_vertex("m004")),
    ("K11n34", "11n_34"),
    ("K11n34", "11n34"),
    ("K11n34", regina.ExampleLink.conway()),
    ("L6a4", "L6a4{0,1}"),
    ("L6a4", f"DT:{snappy.Manifold('L6a4').DT_code()}"),
    ("L6a4", "Braid[1,-2,1,-2,1,-2]"),
    ("L6a4", ClosedBraid([1, -2] * 3)),
    ("L6a4", regina.ExampleLink.borromean()),
    ("m125(1,2)", "m125(1,2)"),
    ("s776(0,0)(5,1)(0,0)", "s776(0,0)(5,1)"),
    ("s776(0,0)(5,1)(0,0)", snappy.Manifold("s776(0,0)(5,1)(0,0)")),
]


@pytest.mark.parametrize(("name", "form"), FORMS, ids=range(len(FORMS)))
def test_each_form_is_the_manifold_that_snappy_knows(name, form):
    ours, theirs = loaded(form), snappy.Manifold(name).filled_triangulation()
    assert snappy.Manifold(ours.isosig).isometry_signature() == theirs.isometry_signature()
    assert all(vertex.isIdeal() for vertex in regina.Triangulation3(ours.isosig).vertices())
    assert ours.volume in (None, pytest.approx(float(theirs.volume())))


@pytest.mark.parametrize("name", ["3_1", "K13n4587", "K14n22180"])
def test_a_knot_that_is_not_hyperbolic_gets_no_volume(name):
    assert loaded(name).volume is None


def unlinked(link, more):
    """The link with `more` unknots that are split from it."""
    link.insertLink(regina.Link(more))
    return link


@pytest.mark.parametrize(
    ("form", "cusps"),
    [
        ("Braid[]", 1),
        ("DT[]", 1),
        ("Braid[2,2,2]", 2),
        ("BR[4,{1,1,1}]", 3),
        (regina.Link(2), 2),
        (unlinked(regina.ExampleLink.trefoil(), 2), 3),
        ("[[1,5,2,4],[3,1,4,6],[5,3,6,2],[11,15,12,14],[13,11,14,16],[15,13,16,12]]", 2),
    ],
    ids=range(7),
)
def test_no_component_is_lost(form, cusps):
    tri = regina.Triangulation3(loaded(form).isosig)
    assert tri.countVertices() == tri.homology().rank() == cusps


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[4,6,2]", "DT\\[4,6,2\\] or Braid"),
        ("[[1,2,3,4]]", "each arc twice"),
        ("[[1,3,2,4],[2,4,3,1]]", "drawn in the plane"),
        ("DT[4,6,6]", "each of 2, 4, 6"),
        ("DT[4,6,8,10,2]", "drawn in the plane"),
        ("Braid[1,--2]", "sign"),
        ("Braid[1-2]", "sign"),
        ("DT[4,6,2,-]", "sign"),
        ("DT[4,6,2](8,10)", "mirror image"),
        ("PD[7,[1,1,2,2]]", "outside"),
        ("Braid[1,0]", "letters run from 1"),
        ("BR[2,{1,2}]", "letters run from 1"),
        ("Braid[[1],[2]]", "one braid"),
        ("PD[[1,1,2,2]", "brackets"),
        ("Braid[99999]", "too large"),
        ("Braid[" + "1," * 2000 + "1]", "too large"),
        ("11n_999", "no manifold named K11n999"),
        ("m000", "non-orientable"),
        ("m125(2,0)", "orbifold"),
        (regina.Example3.ball().isoSig(), "not a torus"),
        (regina.Example3.idealGenusTwoHandlebody().isoSig(), "only torus cusps"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InvalidManifold, match=cause):
        loaded(text)


@pytest.mark.parametrize(
    "form", ["4_1", "m125(1,2)", "cPcbbbiht", "DT[4,6,2]", Link("4_1")], ids=range(5)
)
def test_a_forgotten_slope_does_not_change_the_question(form):
    with pytest.raises(InvalidManifold, match="heegaard tunnel"):
        load(describe(form)[1])
