"""`lookup` finds a row by any of its names, or by a proof; and finds no other manifold's row."""

import json
import re
from random import Random

import pytest
import regina
import snappy
from click.testing import CliRunner

from genus.tools import scrambled
from heegaard_census import NotPublished, lookup, published
from heegaard_census.catalogue import finding
from heegaard_census.cli import main
from heegaard_genus import InvalidManifold
from heegaard_genus.inputs.manifolds import load, recognising

TABLES = ("knots", "links", "closed", "cusped")


def sample(table, count, seed):
    """Random rows. Half are among the first, since those have the most names."""
    rows = published(table)
    early = rows[:1500].sample(count // 2, random_state=seed)
    late = rows[1500:].sample(count - count // 2, random_state=seed)
    return [*early.to_dict("records"), *late.to_dict("records")]


def spellings(row):
    """The row's names, as SnapPy, KnotInfo and the Knot Atlas write them."""
    yield row["name"]
    if filled := re.fullmatch(r"(\w+)\((-?\d+),(-?\d+)\)", row["name"]):
        yield f"{filled[1]}({-int(filled[2])}/{-int(filled[3])})"
    if link := re.fullmatch(r"([KL])(\d+)([an])(\d+)", row["name"]):
        letter, crossings, kind, number = link.groups()
        word = {"a": "Alternating", "n": "NonAlternating"}[kind]
        yield f"{'Knot' if letter == 'K' else 'Link'}[{crossings},{word},{number}]"
        yield f"m{row['name']}"
        if letter == "K":
            yield from (f"{crossings}{kind}{number}", f"{crossings}{kind}_{number:0>4}")
        if isinstance(row["knotinfo_name"], str):
            yield f"KnotInfo:{row['knotinfo_name']}"


def is_the_row(found, row):
    return row["name"] in (found["name"], *found["also"].split(", "))


@pytest.mark.parametrize("count", [2, pytest.param(250, marks=pytest.mark.slow)])
@pytest.mark.parametrize("table", TABLES)
def test_a_row_is_found_by_each_spelling_of_its_name(table, count):
    for row in sample(table, count, seed=0):
        for name in spellings(row):
            found = lookup(name)
            assert (found["name"], found["table"]) == (row["name"], table), name
            assert found["found_by"] == "name" and found["index"] == row["index"]


@pytest.mark.slow
@pytest.mark.parametrize("table", TABLES)
def test_the_same_rows_are_found_by_the_other_names_that_snappy_has_for_them(table):
    for row in sample(table, 250, seed=0):
        if table != "closed":
            for other in snappy.Manifold(row["name"]).identify():
                found = lookup(other.name())
                if found["found_by"] == "name":  # its own row, which is of the same manifold
                    assert found["volume"] == pytest.approx(row["volume"], abs=1e-6)
                else:
                    assert is_the_row(found, row), other.name()


@pytest.mark.parametrize("step", [125, pytest.param(1, marks=pytest.mark.slow)])
def test_rolfsens_name_finds_the_knot_that_is_read_under_it(step):
    names = [knot.name() for knot in snappy.LinkExteriors(num_cusps=1)[:250]]
    for name in [*names[::step], "10_83", "10_162"]:
        assert lookup(name)["name"] == lookup(snappy.Link(name))["name"], name


def scrambled_diagram(name, rng):
    """The link after random Reidemeister moves, perhaps mirrored, as one of Regina's objects."""
    link = regina.Link.fromPD(snappy.Link(name).PD_code(min_strand_index=1))
    goal = link.size() + 12
    while link.size() < goal:
        a, b = (link.crossing(rng.randrange(link.size())).strand(rng.randrange(2)) for _ in "ab")
        if rng.random() < 0.02:
            link.r1(a, rng.randrange(2), rng.choice((1, -1)))
        elif not link.r3(a, rng.randrange(2)) and a != b:
            link.r2(a, rng.randrange(2), b, rng.randrange(2))
    if rng.random() < 0.5:
        link.reflect()
    return link


@pytest.mark.parametrize("count", [1, pytest.param(50, marks=pytest.mark.slow)])
@pytest.mark.parametrize("table", TABLES)
def test_a_row_is_found_from_a_scrambled_diagram_or_triangulation(table, count):
    rng = Random(0)
    for row in sample(table, count, seed=1):
        if table in ("knots", "links"):
            assert lookup(scrambled_diagram(row["name"], rng))["name"] == row["name"]
        else:
            isosig = load(row["name"], with_cusps=True).isosig
            assert is_the_row(lookup(scrambled(isosig, rng.randrange(10**6), moves=25)), row)


@pytest.mark.slow
def test_a_row_with_no_volume_is_found_from_a_scrambled_diagram():
    rng = Random(0)
    knots, links = (published(table).query("volume.isna()") for table in TABLES[:2])
    for name in [*knots["name"], *links.query("crossings <= 9")["name"]]:
        assert is_the_row(lookup(scrambled_diagram(name, rng)), {"name": name})


@pytest.mark.parametrize(
    ("text", "name", "found_by"),
    [
        ("4_1", "K4a1", "name"),
        ("08_05*", "K8a13", "name"),
        ("m004", "m004", "name"),
        ("L6a4{0,1}", "L6a4", "name"),
        ("KnotInfo:10_162", "K10n40", "name"),
        ("7^2_8", "L7n2", "isometry"),  # which has the exterior of the Whitehead link, L5a1
        ("4_1(5,1)", "m003(-2,3)", "isometry"),
        ("BranchedCover(3,5_2)", "m003(-3,1)", "isometry"),
        ("T(3,5)", "K10n21", "homeomorphism"),
        ("Cable(2,7,T(2,3))", "K13n4587", "homeomorphism"),
    ],
)
def test_a_known_row(text, name, found_by):
    row = lookup(text)
    assert (row.name, row["name"], row["found_by"]) == (name, name, found_by)
    assert list(row.index) == [
        *published(row["table"]).columns,
        "table",
        "found_by",
        "also",
        "note",
    ]


@pytest.mark.parametrize("name", ["K11n34", "K11n42"])
def test_mutants_are_told_apart_although_their_volumes_agree(name):
    row = lookup(snappy.Link(name))
    assert (row["name"], row["also"]) == (name, "")


def test_a_manifold_with_only_the_volume_and_homology_of_a_row_is_not_that_row(monkeypatch):
    """With the Conway knot out of the tables, its mutant is the one candidate that is left."""
    tables = {name: published(name).query("name != 'K11n34'") for name in TABLES}
    monkeypatch.setattr(finding, "_table", tables.get)
    with pytest.raises(NotPublished, match="in no published table"):
        lookup("K11n34")


def test_a_candidate_that_is_neither_proved_nor_refuted_is_called_undecided(monkeypatch):
    monkeypatch.setattr(recognising, "_STAGES", ((4, 2),))
    question = recognising.Question("K11n34", load("K11n34", 0, True).isosig, ["K11n42", "K4a1"])
    assert list(recognising.recognise(question))[-1] == ([], ["K11n42"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("m004(50,1)", "numerically.*2.016307"),
        ("L(7,2)", "no hyperbolic"),
        ("3_1#4_1", "no hyperbolic"),
    ],
)
def test_a_manifold_in_no_table(text, words):
    with pytest.raises(NotPublished, match=f"in no published table.*{words}"):
        lookup(text)


def test_bad_input_and_a_time_out_are_not_called_absent():
    with pytest.raises(InvalidManifold, match="no manifold named K11n999"):
        lookup("11n_999")
    with pytest.raises(NotPublished, match=r"not looked up.*time limit"):
        lookup("BranchedCover(2,T(20,21))", timeout=0.01)


def test_the_command():
    done = CliRunner().invoke(main, ["lookup", "11n34", "DT[4,6,8,2]"])
    assert done.exit_code == 0 and re.search(r"tunnel_certified +2", done.stdout)
    assert "K11n34 in the published table knots, found by its name" in done.stdout
    assert "by isometry, which is proved" in done.stdout and "published as m004" in done.stdout

    done = CliRunner().invoke(main, ["lookup", "--json", "L(7,2)", "m003(3,-1)", "-typo"])
    absent, found, refused = map(json.loads, done.stdout.splitlines())
    assert done.exit_code == 1 and "in no published table" in absent["message"]
    assert (found["name"], found["genus_certified"], found["crossings"]) == ("m003(-3,1)", 2, None)
    assert refused["name"] is None and "neither" in refused["message"]
