"""The codes of a diagram, against Regina's own readers and SnapPy's isometries."""

import ast
from random import Random

import pytest
import regina
import snappy
from database_knotinfo import link_list
from hypothesis import given
from hypothesis import strategies as st

from genus.tools import answer, seeded
from heegaard_genus import InvalidManifold
from heegaard_genus.inputs.links import codes, planar, tables
from heegaard_genus.inputs.manifolds import load


def random_knot(seed):
    """A small knot with kinks, and a trivial summand on a nugatory crossing."""
    rng = Random(seed)
    names = ["3_1", "4_1", "5_2", "6_3", "7_7", "8_16", "8_19", "8_20", "9_42", "9_46"]
    knot = regina.Link.fromPD(snappy.Link(rng.choice(names)).PD_code(min_strand_index=1))
    for _ in range(rng.randint(0, 2)):
        knot.composeWith(regina.Link.fromDT([2, 4]))
    for _ in range(rng.randint(0, 6)):
        a, b = (
            knot.crossing(rng.randrange(knot.size())).strand(rng.randrange(2)) for _ in range(2)
        )
        if rng.random() < 0.4:
            knot.r1(a, rng.randrange(2), rng.choice((1, -1)))
        elif a != b and not knot.r3(a, rng.randrange(2)):
            knot.r2(a, rng.randrange(2), b, rng.randrange(2))
    return knot


@seeded(25)
@given(st.integers(0, 10**6))
def test_every_code_of_one_diagram_gives_the_same_bounds(seed):
    knot = random_knot(seed)
    numbers = {"DT": knot.dt(), "Gauss": knot.gauss()}
    texts = [
        knot.pd(),
        knot.sig(),
        *(f"{kind}[{','.join(x.split())}]" for kind, x in numbers.items()),
    ]
    rows = list(map(answer, texts))
    assert len({(row.tunnel_lower_bound, row.tunnel_upper_bound) for row in rows}) == 1
    assert rows[0].settled and all(row.volume == pytest.approx(rows[0].volume) for row in rows)


@seeded(200)
@given(st.permutations(range(2, 14, 2)), st.lists(st.sampled_from([1, -1]), min_size=6, max_size=6))
def test_a_dt_code_is_planar_exactly_when_regina_says_so(evens, signs):
    code = [even * sign for even, sign in zip(evens, signs, strict=True)]
    try:
        theirs = regina.Link.fromDT(code)
    except regina.InvalidArgument:
        with pytest.raises(InvalidManifold, match="plane"):
            codes.pd_code(f"DT{code}")
    else:
        assert planar.link_of(codes.pd_code(f"DT{code}")).alexander() == theirs.alexander()


@seeded(600)
@given(
    st.sampled_from(["PD", "DT", "DT:", "Gauss", "Braid", "BR", "T", "P", "Knot", "X", ""]),
    st.sampled_from(["[{}]", "({})", "{{{}}}", "[[{}]]", "{}"]),
    st.text("0123468,,, -[]{}();X", max_size=24)
    | st.text("abcdAB.01", max_size=12)
    | st.lists(st.integers(-8, 8)).map(lambda x: str(x)[1:-1]),
)
def test_random_text_in_the_brackets_is_read_or_refused(kind, brackets, inside):
    try:
        assert regina.Triangulation3(
            load(kind + brackets.format(inside), with_cusps=True).isosig
        ).isValid()
    except InvalidManifold as error:
        assert str(error)


@pytest.mark.parametrize("name", ["L6a4", "L7n2", "L10a101", "K11n34"])
def test_snappys_own_dt_codes_are_read_as_it_reads_them(name):
    link = snappy.Manifold(name)
    for code in (link.DT_code(), link.DT_code(alpha=True), link.DT_code(alpha=True, flips=True)):
        ours = snappy.Manifold(load(f"DT:{code}", with_cusps=True).isosig)
        assert ours.homology() == link.homology() and float(ours.volume()) == pytest.approx(
            float(link.volume())
        )


@pytest.mark.parametrize(
    ("text", "name"),
    [("P(-2,3,7)", "m016"), ("P(3,3,3)", "9_35"), ("P(2,1,1)", "4_1"), ("KnotInfo:8_18", "8_18")],
)
def test_a_family_gives_its_knot(text, name):
    assert snappy.Manifold(load(text, with_cusps=True).isosig).is_isometric_to(
        snappy.Manifold(name)
    )


def test_the_names_with_a_note_are_those_where_knotinfo_differs():
    differ = {}
    for knot in link_list()[2:251]:
        if knot["name"].startswith("10_") and knot["name"] != "10_124":
            theirs = snappy.Link(ast.literal_eval(knot["pd_notation"])).exterior()
            if not theirs.is_isometric_to(snappy.Manifold(knot["name"])):
                differ[knot["name"]] = tables.respelt(knot["dt_name"])
    assert differ == tables.KNOTINFO


def test_a_sum_from_a_code_that_cannot_say_which_gets_a_note():
    assert "mirrored" in load("DT[4,6,2,10,12,8]", with_cusps=True).note
    assert not load("DT[4,6,8,2]", with_cusps=True).note


def test_a_degenerate_solution_gives_no_volume():
    assert load("L11n226", with_cusps=True).volume is None
    assert load("L6a4", with_cusps=True).volume == pytest.approx(7.3277247534)
