"""Surgeries, cables, mirror images and covers, against theorems and against other routines."""

from fractions import Fraction
from math import gcd, prod
from random import Random

import numpy as np
import pytest
import regina
import snappy
from flint import fmpz_mat, fmpz_poly

from genus.tools import answer, is_0_efficient
from heegaard_genus import InvalidManifold
from heegaard_genus.inputs.links.planar import in_order, link_of
from heegaard_genus.inputs.manifolds import describe, load
from heegaard_genus.inputs.manifolds.matching import mismatch
from heegaard_genus.inputs.manifolds.reading import diagram_of
from heegaard_genus.inputs.notations.refusals import layers
from heegaard_genus.tasks.compute import run
from heegaard_genus.tasks.task import Task

# Five theorems on 100 cases each, or on a few.
CASES = pytest.mark.parametrize("count", [3, pytest.param(100, marks=pytest.mark.slow)])
CHIRAL = ["5_2", "6_1", "6_2", "7_4", "8_20", "9_42", "K11n34", "KnotInfo:7_3", "KnotInfo:9_44"]


def built(text):
    return regina.Triangulation3(load(text, with_cusps=True).isosig)


def link(text):
    return link_of(diagram_of(text))


def order_of_homology(text):
    """0 if it is infinite."""
    group = built(text).homology()
    factors = (group.invariantFactor(i) for i in range(group.countInvariantFactors()))
    return 0 if group.rank() else prod(int(str(factor)) for factor in factors)


def are_one(text, other):
    return mismatch(built(text), built(other)) is None


def kind_of(text):
    """Regina decides whether it is reducible, and certified bounds whether it is a lens space."""
    tri = built(text)
    if not is_0_efficient(tri) and len(tri.summands()) > 1:
        return "reducible"
    for row in run(Task(manifold=text, name=text)):
        if row.genus_lower_bound >= 2:
            return "other"
    return "lens" if row.genus_certified == 1 else "undecided"


def coprime(rng, firsts, seconds):
    while True:
        p, q = rng.choice(firsts), rng.choice(seconds)
        if gcd(p, q) == 1:
            return p, q


def slope_near(rng, fibre):
    """A slope r/s that meets the slope `fibre`/1 never, once or a few times."""
    while True:
        s = rng.choice([1, 1, 2, 3])
        r = fibre * s + rng.choice([0, 0, 1, -1, 2, -3, 5])
        if gcd(r, s) == 1:
            return r, s


@CASES
def test_mosers_surgeries_on_torus_knots(count):
    rng, kinds = Random(3), set()
    for _ in range(count):
        p, q = coprime(rng, range(2, 6), [*range(-9, -1), *range(2, 10)])
        r, s = slope_near(rng, p * q)
        expected = {0: "reducible", 1: "lens"}.get(abs(p * q * s - r), "other")
        text = f"T({p},{q})({r},{s})"
        assert (kind_of(text), order_of_homology(text)) == (expected, abs(r)), text
        if expected == "lens":
            assert are_one(text, f"L({r},{s * q * q})"), text
        kinds.add(expected)
    assert len(kinds) == 3 or count < 100


@CASES
def test_gordons_surgeries_on_cables(count):
    """The slope pq is reducible. One that meets it once is the companion's surgery r/sp²."""
    rng, kinds = Random(7), set()
    torus_knots = {"T(2,3)": 6, "3_1": -6, "m3_1": 6, "KnotInfo:5_1": 10, "T(2,-5)": -10}
    for _ in range(count):
        companion = rng.choice([*torus_knots, "4_1", "5_2"])
        fibre = torus_knots.get(companion, 0)
        if fibre and rng.random() < 0.6:  # the only cables that have a lens space
            p, q = 2, 2 * fibre + rng.choice([1, -1])
            r, s = 2 * q + rng.choice([1, -1]), 1
        else:
            p, q = coprime(rng, [2, 3], range(-9, 10))
            r, s = slope_near(rng, p * q)
        distance = abs(p * q * s - r)
        is_lens = distance == 1 and fibre != 0 and abs(fibre * s * p * p - r) == 1
        expected = "reducible" if distance == 0 else "lens" if is_lens else "other"
        text = f"Cable({p},{q},{companion})({r},{s})"
        assert (kind_of(text), order_of_homology(text)) == (expected, abs(r)), text
        if distance == 1:
            assert are_one(text, f"{companion}({r},{s * p * p})"), text
        kinds.add(expected)
    assert len(kinds) == 3 or count < 100


@CASES
def test_the_double_cover_of_a_two_bridge_knot_is_its_lens_space(count):
    rng = Random(2)
    for _ in range(count):
        p, q = 2, 1
        while p % 2 == 0 or layers(p, q) > 25:  # a knot, of at most so many crossings
            p, q = coprime(rng, range(3, 300), range(1, 300))
        text = f"BranchedCover(2,M({p}/{q}))"
        assert answer(text).genus_certified == 1 and are_one(text, f"L({p},{q})"), text


@CASES
def test_a_montesinos_knot_has_the_determinant_and_the_cover_of_its_fractions(count):
    rng, knots = Random(3), 0
    while knots < count:
        fibres = [coprime(rng, range(2, 8), range(-8, 9)) for _ in range(rng.randint(2, 4))]
        text = f"M({','.join(f'{beta}/{alpha}' for alpha, beta in fibres)})"
        total = sum(Fraction(beta, alpha) for alpha, beta in fibres)
        determinant = abs(total * prod(alpha for alpha, _ in fibres))
        assert order_of_homology(f"BranchedCover(2,{text})") == determinant, text
        if link(text).countComponents() == 1:
            knots += 1
            assert alexander_at(-1, text) == determinant, text
            space = built(f"SFS [S2: {' '.join(map(str, fibres))}]")
            assert built(f"BranchedCover(2,{text})").turaevViro(5) == space.turaevViro(5), text


def alexander_at(t, text):
    """A knot's Alexander polynomial at an integer, without its sign and its factors of 2."""
    knot = link(text)
    size = knot.size()
    arc, arc_of = 0, {}  # Wirtinger's arcs, each of which ends under a crossing
    strand = knot.component(0)
    for _ in range(2 * size):
        arc_of[strand.crossing().index(), strand.strand()] = arc
        arc = arc if strand.strand() == 1 else (arc + 1) % size
        strand = strand.next()
    matrix = np.zeros((size, size), int)
    for row, crossing in enumerate(knot.crossings()):
        under, over = arc_of[row, 0], arc_of[row, 1]
        left, right = [under, (under + 1) % size][:: crossing.sign()]
        np.add.at(matrix[row], [over, left, right], [1 - t, t, -1])
    value = abs(int(fmpz_mat(matrix[1:, 1:].tolist()).det()))
    return value // (value & -value)


def reginas_surgery(code, slopes):
    """By the other library's triangulation of the exterior, and its peripheral curves."""
    exterior = regina.SnapPeaTriangulation(regina.Link.fromPD(code))
    for cusp, slope in enumerate(slopes):
        exterior.fill(*slope, cusp)
    filled = exterior.filledAll()
    filled.simplify()
    return filled


@CASES
def test_a_mirror_image_with_the_negated_slope_is_isometric(count):
    rng = Random(4)
    for _ in range(count):
        knot = rng.choice([*CHIRAL, "P(-2,3,7)", "M(2/5,1/3,-1/2)", "Braid[1,1,1,2,-1,2]"])
        p, q = coprime(rng, range(3, 30), [-4, -3, 3, 4])
        mirror = rng.choice([f"mirror({knot})", f"{knot}*", f"mirror({knot}#0_1)"])
        ours, mirrored = load(f"{knot}({p},{q})"), load(f"{mirror}({-p},{q})")
        theirs = reginas_surgery(link(knot).pdData(), [(p, q)])
        for other in (regina.Triangulation3(mirrored.isosig), theirs):
            assert mismatch(regina.Triangulation3(ours.isosig), other) is None, (mirror, p, q)
        # The knots are chiral, so the same slope on the mirror image gives another manifold.
        unnegated = built(f"{mirror}({p},{q})")
        assert mismatch(regina.Triangulation3(ours.isosig), unnegated, rounds=5) is not None


@pytest.mark.parametrize(
    ("name", "fibre"),
    [("3_1", 6), ("K5a2", 10), ("5_1", 10), ("8_19", 12), ("10_124", 15), ("K14n21881", 21)],
)
def test_a_torus_knots_note_its_diagram_and_its_table_have_one_handedness(name, fibre):
    """No isometry can show this, as it does for the hyperbolic knots above."""
    slope = fibre * (1 if link(name).writhe() > 0 else -1)
    assert kind_of(f"{name}({slope},1)") == kind_of(f"({name}#0_1)({slope},1)") == "reducible"
    assert (" 0 negative" if slope > 0 else " 0 positive") in load(f"{name}({slope},1)").note


def test_the_one_knot_that_snappy_has_both_ways_gets_a_true_note():
    assert kind_of("K3a1(-6,1)") == kind_of("mK3a1(6,1)") == "reducible"
    assert "0 positive and 3 negative" in load("K3a1(-6,1)").note
    assert kind_of("(K3a1#0_1)(6,1)") == "reducible"
    assert "3 positive and 0 negative" in load("(K3a1#0_1)(6,1)").note
    assert "write T(2,3) or T(2,-3)" in load("K3a1#4_1", with_cusps=True).note


@pytest.mark.parametrize(
    ("text", "genus"),
    [
        ("T(2,3)(5,1)", 1),
        ("T(2,3)(-5,1)", 2),
        ("P(-2,3,7)(18,1)", 1),
        ("P(-2,3,7)(-18,1)", 2),
        ("M(-1/2,1/3,1/7)(19,1)", 1),
        ("braidaaa(5,1)", 1),
        ("T(2,5)(1,1)", 2),
        ("(3_1#4_1)(0,1)", 3),
        ("0_1(7,2)", 1),
        ("BranchedCover(5,0_1)", 0),
        ("BranchedCover(3,PD[])", 0),
        ("DT:cacbca.001(1,0)", 0),
        ("PD[](5,1)", 1),
        ("Sigma(2,3,7)#T(2,3)(5,1)", 3),
    ],
)
def test_a_known_genus(text, genus):
    assert answer(text).genus_certified == genus


@pytest.mark.parametrize(
    ("text", "tunnels"),
    [
        *(("8_05", 1), ("04_1", 1), ("6_2*", 1), ("m5_2", 1), ("3_1#3_1*", 2)),
        *(("M(1/3,1/3,1/2)", 1), ("K(1/3,1/3,1/3)", 2), ("braidaaaaa", 1)),
        ("pd[[1,5,2,4],[3,1,4,6],[5,3,6,2]]", 1),
        ("X_1,5,2,4 X_3,1,4,6 X_5,3,6,2", 1),
        ("Cable(2,13,T(2,3))", 1),  # Morimoto and Sakuma
    ],
)
def test_a_known_tunnel_number(text, tunnels):
    assert answer(text).tunnel_certified == tunnels


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("Cable(2,7,T(2,3))", "Braid[2,1,3,2,2,1,3,2,2,1,3,2,1]"),
        ("Cable(3,-4,0_1)", "T(3,-4)"),
        ("Cable(1,5,5_2)", "5_2"),
        ("mirror(Cable(2,3,T(2,3)))", "Cable(2,-3,T(2,-3))"),
        ("T(2,3)#m3_1", "Braid[1,1,1,2,2,2]"),
        ("M(1/3,1/5,-1/2)", "T(3,5)"),
        ("M(3/2,1/3,-2/3)", "Montesinos(1,1/2,1/3,-2/3,0)"),
        ("braidaBaB", "4_1"),
    ],
)
def test_two_constructions_of_one_knot(text, same):
    assert link(text).jones() == link(same).jones()


def test_a_cable_has_seiferts_polynomial():
    """That is the companion's at tᵖ, times the torus knot's."""
    for p, q, companion in [(3, 2, "4_1"), (2, -5, "5_2"), (2, 3, "Cable(2,1,3_1)")]:
        expected = alexander_at(2**p, companion) * alexander_at(2, f"T({p},{q})")
        assert alexander_at(2, f"Cable({p},{q},{companion})") == expected


def test_a_sum_keeps_each_summands_direction():
    """8_17 is not invertible, so 8_17 # 8_17 and its sum with its reverse are different knots."""
    code = diagram_of("8_17")
    reverse = [[c, d, a, b] for a, b, c, d in code]
    forwards, backwards = (link(f"{code}#{other}").sig(False, True) for other in (code, reverse))
    assert forwards != backwards
    knot = link("8_17")
    knot.reflect()
    assert link("m8_17").sig(False, False) == knot.sig(False, False)


@pytest.mark.parametrize(
    ("text", "knotted"),
    [
        ("Braid[1,1,1,2,2]", 0),
        ("Braid[1,1,2,2,2]", 1),
        ("mirror(Braid[1,1,2,2,2])", 1),
        ("BR[3,{2,2,2}]", 1),
        ("P(2,2,3)", 0),
        ("P(3,2,2)", 0),
        ("P(2,3,2)", 1),
        ("7^2_4", 1),
    ],
)
def test_slopes_go_to_the_components_in_the_stated_order(text, knotted):
    """One component is a trefoil and the other an unknot. The slope (1,0) erases a component."""
    left = [built(f"{text}{slopes}") for slopes in ("(0,0)(1,0)", "(1,0)(0,0)")]
    assert [not each.isSolidTorus() for each in left] == [knotted == 0, knotted == 1]


def test_a_pd_codes_components_are_in_the_order_of_their_least_labels():
    code = in_order(diagram_of("Braid[1,1,1,2,2]"))
    backwards = [[100 - label for label in crossing] for crossing in code]
    assert built(f"PD{code}(1,0)").isSolidTorus()
    assert built(f"PD{backwards}(0,0)(1,0)").isSolidTorus()


def test_surgery_on_a_link_has_each_components_own_framing():
    rng = Random(5)
    for text in ["T(3,3)", "Braid[1,1,1,2,2,-1,2,2]", "M(1/2,1/2,2/5)", "Cable(2,2,3_1)"]:
        code = in_order(diagram_of(text))
        slopes = [coprime(rng, range(-7, 8), [1, 2]) for _ in range(link(text).countComponents())]
        ours, theirs = built(text + "".join(map(str, slopes))), reginas_surgery(code, slopes)
        assert (ours.homology(), ours.turaevViro(3)) == (theirs.homology(), theirs.turaevViro(3))


def test_a_dt_code_with_flips_is_snappys_link():
    for name, slopes in [("5_2", "(7,2)"), ("L7a2", "(7,2)(5,3)")]:
        code = "DT:" + snappy.Manifold(name).DT_code(alpha=True, flips=True)
        theirs = snappy.Manifold(code + slopes)
        assert load(code + slopes).volume == pytest.approx(float(theirs.volume()))


@pytest.mark.parametrize(
    ("degree", "knot"), [(3, "5_2"), (4, "4_1"), (6, "3_1"), (5, "DT[4,6,8,2]")]
)
def test_a_cover_has_foxs_homology(degree, knot):
    roots_of_unity = fmpz_poly([1] * degree)
    alexander = link(knot).alexander()
    coefficients = [int(str(alexander[i])) for i in range(alexander.degree() + 1)]
    expected = abs(fmpz_poly(coefficients).resultant(roots_of_unity))
    assert order_of_homology(f"BranchedCover({degree},{knot})") == expected


@pytest.mark.parametrize(
    "exponents", [(2, 3, 7), (2, 4, 3), (3, 3, 4), (2, 6, 3), (4, 2, 5), (2, 2, 5)]
)
def test_milnors_brieskorn_manifold_is_a_cover_of_a_torus_link(exponents):
    p, q, r = exponents
    assert are_one(f"Sigma({p},{q},{r})", f"BranchedCover({r},T({p},{q}))")


def test_a_cover_of_a_link_follows_its_directions():
    """The link T(2,4) has the polynomial (1 − t)(1 + t²), or 2(1 − t) with one strand reversed."""
    orders = {order_of_homology(f"BranchedCover(3,LinkInfo:L4a1{{{way}}})") for way in (0, 1)}
    assert orders == {3, 12}
    assert order_of_homology("BranchedCover(3,Cable(2,4,0_1))") == 3
    assert order_of_homology("BranchedCover(2,L4a1)") == 4
    undirected = diagram_of("T(2,4)")
    undirected[0] = undirected[0][2:] + undirected[0][:2]
    for text in ("L4a1", "L4a1{1}", "P(2,2)", f"PD{undirected}", "DT[(6,8),(2,4)]"):
        with pytest.raises(InvalidManifold, match="depends on the directions"):
            load(f"BranchedCover(3,{text})")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3_1(5,1)", "SnapPy's 3_1, drawn with 0 positive and 3 negative crossings"),
        ("m3_1(5,1)", "mirror image of SnapPy's 3_1, drawn with 3 positive and 0 negative"),
        ("KnotInfo:3_1(5,1)", "KnotInfo's 3_1, drawn with 3 positive"),
        ("T(2,-5)(1,1)", "T(2,-5), drawn with 0 positive and 5 negative crossings. A slope (p,q)"),
        ("Braid[1,1](1,2)(1,3)", "in the order of their first strands"),
        ("Cable(2,7,3_1)", "cable is of SnapPy's 3_1, drawn with 0 positive"),
        ("M(2/5)", "determinant 2"),
    ],
)
def test_the_answer_says_which_mirror_image_and_framing(text, words):
    assert words in answer(text, "quick").message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Cable(2,1,L2a1)", "must be a knot"),
        ("T(2,4)(1,1)", "partly filled"),
        ("T(2,3)(1,1)(1,1)", "2 slopes"),
        ("T(2,3)(2,0)", "orbifold"),
        ("mirror(KnotInfo:K14n1)(1,1)", "handedness is not known"),
    ],
)
def test_what_only_the_diagram_shows_is_refused(text, cause):
    with pytest.raises(InvalidManifold, match=cause):
        load(text, with_cusps=text.startswith("Cable"))


def test_a_pd_code_may_be_a_numpy_array():
    code = diagram_of("4_1")
    for array in (np.array(code), np.array(code, float), list(np.array(code, np.uint8))):
        assert describe(array) == describe(code)
    for array in (np.array(code) + 0.5, np.array(code)[:, :3], np.array([code]), np.array(3)):
        with pytest.raises(InvalidManifold, match="four integers"):
            describe(array)
