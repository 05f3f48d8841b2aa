"""What topologists really write gives the manifolds and names that they meant, or a message."""

import bz2
import io
import logging
import lzma
from importlib.util import find_spec

import pandas as pd
import pytest
import regina
import snappy
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from genus.tools import answer, seeded
from heegaard_census import CensusError
from heegaard_census.cluster.config import load as load_config
from heegaard_census.sources import Choices, Entry, SourceError, read_file, read_objects
from heegaard_census.sources.forms import Form, form
from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.manifolds import describe, load

RP3, WEEKS, MEYERHOFF = "cMcabbgqw", "m003(-3,1)", "m004(5,1)"
NAMED = [Entry(WEEKS, WEEKS), Entry(MEYERHOFF, MEYERHOFF)]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "input").write_bytes(content.encode() if type(content) is str else content)
        return list(read_file(tmp_path / "input", **options))

    return read


@pytest.mark.parametrize(
    "text",
    [
        "{} 0.9427073628\n{} 0.9813688289",
        "0.94,{}\n0.98,{}",
        "1. {}\n2) {}",
        "1 {} 0.94 2\n2 {} 0.98 2",
        "- {}\n* `{}`",
        "```text\n{}\n{}\n```",
        "filling\n=======\n{}\n{}",
        'filling,volume\n"{}",0.9814\n"{}",0.9814',
        "thing;size\n{};0,94\n{};0,98",
        "| no | manifold |\n|---:|:--|\n| 1 | `{}` |\n| 2 | **{}** |",
        "manifold volume homology\n{} 0.94 Z_5 + Z_5\n{} 0.98 Z_5",
        "what vol tets\n{} 0.94 9\n{} 0.98 9",
    ],
)
def test_a_name_is_kept_and_no_row_is_added(read, text):
    assert read(text.format(WEEKS, MEYERHOFF)) == NAMED


@pytest.mark.parametrize(
    "label", ["L(7,2) : #1", "RP3 # RP3", "SFS [S2: (2,1) (3,1)] : #12", "S2 x S1"]
)
@pytest.mark.parametrize(
    "layout",
    [
        "{1} {0}",
        "{0} {1}",
        "{1} {0} # a note",
        "name | isosig\n-----------------\n{0}  | {1}",
        "name isosig tets\n{0} {1} 2",
        "name  isosig  homology\n{0}  {1}  Z_2 + Z_2",
        "label\tcode\n{0}\t{1}",
    ],
)
def test_reginas_labels_stay_whole(read, layout, label):
    assert read(layout.format(label, RP3)) == [Entry(label, RP3)]


def test_a_sum_is_one_in_an_argument_a_cell_or_without_spaces(read, caplog):
    text = f"{WEEKS} # L(3,1)"
    tight = text.replace(" ", "")
    assert answer(text).genus_certified == 3 and load(tight) == load(text)
    assert read(f'name,manifold\nsum,"{text}"') == [Entry("sum", text)]
    assert read(f'{tight}\n"{text}"\nsum {tight}') == [
        Entry(tight, tight),
        Entry(text, text),
        Entry("sum", tight),
    ]
    assert not caplog.text
    assert read(f"{text}\n{MEYERHOFF} # {RP3}") == NAMED
    assert caplog.text.count("leave out the spaces") == 2


@pytest.mark.parametrize(
    "text",
    [
        "knot,p,q\n4_1,5,2",
        "name,m,l\n4_1,5.0,2.0",
        "manifold\tslope\n4_1\t5/2",
        'name,slope\n4_1,"(5,2)"',
        'name,fillings\n4_1,"[(5,2)]"',
        "knot p q\n4_1 5 2",
    ],
)
def test_slopes_in_their_own_columns_are_joined_unless_cusps_were_asked_for(read, text, caplog):
    assert read(text) == [Entry("4_1(5,2)", "4_1(5,2)")] and "is filled along" in caplog.text
    assert read(text, cusped=True) == [Entry("4_1", "4_1")] and "nothing is filled" in caplog.text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f'manifold,compare\n"L(5,2)","{WEEKS}"', [("L(5,2)", "L(5,2)")]),
        ("name volume\nm004 (5,1) 0.98", [("m004 (5,1)", "m004 (5,1)")]),
        ("name volume tets\nm125(1,2) (3,4) 2.1 9", [("m125(1,2) (3,4)", "m125(1,2) (3,4)")]),
        (
            "trefoil knot DT[4,6,2]\neight knot 4_1",
            [("trefoil knot", "DT[4,6,2]"), ("eight knot", "4_1")],
        ),
        (
            f"Closed manifolds\n{WEEKS} Weeks\nmine {MEYERHOFF}",
            [("Weeks", WEEKS), ("mine", MEYERHOFF)],
        ),
        (f"id isosig\n1 {RP3} # projective", [("1", RP3)]),
        (f"name,H1,S3,S4\n{RP3},Z/2,0,0", [(RP3, RP3)]),
        (f"1 {WEEKS}", [("1", WEEKS)]),
        ("3.1 DT[4,6,2]", [("3.1", "DT[4,6,2]")]),
        (f"{WEEKS} " + "12345 " * 19 + "x", [("12345 " * 19 + "x", WEEKS)]),
    ],
)
def test_a_new_reading_overrules_no_old_one(read, text, expected):
    assert read(text) == [Entry(*pair) for pair in expected]


def test_numbers_that_may_be_a_slope_get_a_message(read, caplog):
    assert read("name slope volume\nm004 5 2 1.5")[0].problem
    assert read("cPcbbbiht_BaCB 5 1")[0].problem
    assert read("K11n34 11 2", cusped=True) == [Entry("K11n34", "K11n34")]
    assert "not taken for a slope" in caplog.text


@pytest.mark.parametrize(
    "line", ["m004 [5,1]", "4_1 +1", "4_1 -1", "4_1 1/2", "4_1 1/2 0.98", "m125(1,2) 3 4"]
)
def test_a_slope_that_is_not_used_is_no_name_either(read, caplog, line):
    name = line.split()[0]
    assert read(line, cusped=True) == [Entry(name, name)]
    assert "not taken for a slope" in caplog.text


def test_a_column_that_might_have_changed_the_manifold_gets_a_message(read, caplog):
    table = 'name,pd\n10_83,"PD[X[1,5,2,4],X[3,1,4,6],X[5,3,6,2]]"'
    assert read(table, column="pd")[0].manifold.startswith("PD") and not caplog.text
    assert read(table) == [Entry("10_83", "10_83")] and "--column 'pd'" in caplog.text
    assert read('name,slope\n"4_1(1,2)",7')[0].manifold == "4_1(1,2)"
    assert "keeps its own fillings" in caplog.text


def test_a_negative_slope_as_pandas_writes_it(read):
    assert read("knot,p,q\n4_1,-3.0,2.0") == [Entry("4_1(-3,2)", "4_1(-3,2)")]


def test_a_lens_spaces_p_and_q_are_no_slope(read):
    assert read(f"isosig,p,q\n{RP3},2,1") == [Entry(RP3, RP3)]


@pytest.mark.parametrize("compress", [bz2.compress, lzma.compress])
def test_other_compressions_and_standard_input(read, compress, monkeypatch):
    content = compress(f"{WEEKS}\n{MEYERHOFF}".encode())
    assert read(content) == NAMED
    with pytest.raises(SourceError, match="damaged"):
        read(content[:-9])
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert list(read_file("-")) == NAMED


@pytest.mark.parametrize(
    ("text", "homology", "genus"),
    [
        ("L(7,2)", "Z_7", 1),
        ("L(7,-2) : #1", "Z_7", 1),
        ("S3", "0", 0),
        ("RP3", "Z_2", 1),
        ("S2 x S1", "Z", 1),
        ("T x S1", "3 Z", 3),
        ("SFS [S2: (2,1) (3,1) (5,-4)]", "0", 2),
        ("4_1(5/2)", "Z_5", 2),
        ("fapaadecedenbokbo", "0", 2),
        (f"{RP3}_", "Z_2", 1),
    ],
)
def test_other_ways_to_name_a_manifold(read, text, homology, genus):
    assert read(f"{text}\n1. {text} 0.5") == [Entry(text, text)] * 2
    result = answer(text)
    assert (result.homology, result.genus_certified) == (homology, genus)


def test_spellings_of_one_manifold():
    assert len({load(f"{name}(1,1)").isosig for name in ("11n_34", "11n34", "K11n34")}) == 1
    assert load("4_1(5/2)") == load("4_1(5,2)")
    tri = regina.Triangulation3(load("L(7,2)").isosig)
    assert regina.StandardTriangulation.recognise(tri).manifold().name() == "L(7,2)"


def test_a_refusal_names_the_real_cause(tmp_path):
    if not find_spec("snappy_15_knots"):
        with pytest.raises(InvalidManifold, match="install the package snappy_15_knots"):
            load("K15n1234(1,1)")
    (tmp_path / "c.toml").write_text('```toml\nscheduler = "slurm"\n```')
    with pytest.raises(CensusError, match="Markdown's fence"):
        load_config(tmp_path / "c.toml")


def test_a_snappea_files_name_may_follow_a_blank_line():
    head, name, rest = snappy.Manifold(MEYERHOFF)._to_string().split("\n", 2)
    assert describe(f"{head}\n\n{name}\n{rest}")[0] == MEYERHOFF
    assert describe(f"{head}\n\n{rest}")[0] == "untitled(5,1)"


def test_a_lack_of_memory_for_an_xz_dictionary_is_named(read, monkeypatch):
    def refuse(*_):
        raise MemoryError

    monkeypatch.setattr(lzma.LZMAFile, "read", refuse)
    with pytest.raises(SourceError, match="not enough memory"):
        read(lzma.compress(WEEKS.encode()))


def test_a_cell_of_very_many_slopes_is_put_together_again(read):
    """Joining them one at a time took half an hour."""
    name = "m004" + "(1,1)" * 100_000
    assert read(f"name,manifold\nx,{name}") == [Entry("x", name)]


def test_what_python_may_hand_to_a_census():
    def read(given):
        return list(read_objects(given, Choices()))

    live = regina.Triangulation3(RP3)
    assert read(WEEKS) == NAMED[:1] and read(live) == [Entry(RP3, RP3)]
    assert [entry.name for entry in read(snappy.Manifold(WEEKS))] == [WEEKS]
    assert read({"mine": WEEKS, 7: live}) == [Entry("mine", WEEKS), Entry("7", RP3)]
    assert (
        read({WEEKS: 0.94, MEYERHOFF: None}) == read({WEEKS: "Z_5 + Z_5", MEYERHOFF: ""}) == NAMED
    )
    columns = {"volume": [0.94, None], "manifold": [WEEKS, MEYERHOFF]}
    assert read(columns) == read(pd.DataFrame(columns)) == NAMED
    assert read(pd.DataFrame(columns).set_index("manifold")) == NAMED
    assert read(pd.DataFrame({"name": ["a"], "isosig": [live]})) == [Entry("a", RP3)]
    filled = snappy.Manifold(MEYERHOFF)
    (entry,) = read(
        pd.DataFrame({"name": ["m004"], "manifold": [filled]}).set_index("name", drop=False)
    )
    assert entry == Entry("m004", describe(filled)[1])
    with pytest.raises(SourceError, match="type int is not a manifold"):
        read(5)


manifolds = st.sampled_from(
    [WEEKS, "4_1(5,1)", "m125(1,2)(3,4)", "K11n34", RP3, "fvPQcdecedekrsnrs"]
)
labels = st.sampled_from(["Weeks", "Poincaré sphere", "L(7,2) : #1", "RP3 # RP3", "M'", "x 2"])
numbers = st.sampled_from(["7", "0.9427", "12", "-3"])
COLUMNS = {
    "label": (labels, ["name", "Name", "title"]),
    "manifold": (manifolds, ["isosig", "manifold", "thing"]),
    "number": (numbers, ["volume", "tets"]),
}


@st.composite
def layouts(draw):
    """The text of a random list or table, and its rows as dicts with keys from `COLUMNS`."""
    kinds = draw(st.permutations([k for k in COLUMNS if k == "manifold" or draw(st.booleans())]))
    rows = draw(
        st.lists(st.fixed_dictionaries({k: COLUMNS[k][0] for k in kinds}), min_size=1, max_size=4)
    )
    gap = draw(st.sampled_from([" ", "   ", "\t", ";", ",", " | "]))

    def line(cells):
        cells = [f'"{cell}"' if gap == "," and "," in cell else cell for cell in cells]
        return f"| {gap.join(cells)} |" if markdown else gap.join(cells)

    markdown = gap == " | " and draw(st.booleans())
    lines = [line(row[kind] for kind in kinds) for row in rows]
    if draw(st.booleans()):
        header = line(draw(st.sampled_from(COLUMNS[kind][1])) for kind in kinds)
        lines = [header, *draw(st.sampled_from([[], ["-----"], [""]])), *lines]
    else:
        bullet = draw(st.sampled_from(["", "", "- ", "1. "]))
        lines = [bullet + text for text in lines]
    lines = draw(st.sampled_from([[], ["# mine"], ["```"]])) + lines
    return "\n".join(lines), rows


@settings(
    seeded(400),
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(layouts())
def test_no_layout_drops_renames_or_changes_a_manifold_without_a_message(read, caplog, layout):
    text, rows = layout
    caplog.clear()
    try:
        entries = read(text)
    except SourceError:
        return
    # A line that is no manifold becomes a row that says so, unless it is taken for a header.
    if len(entries) == len(rows) + 1:
        assert not readable(entries.pop(0))
    assert len(entries) == len(rows)
    for entry, row in zip(entries, rows, strict=True):
        if readable(entry) and not any(r.levelno == logging.WARNING for r in caplog.records):
            assert entry.manifold == row["manifold"]
            is_named = entry.name == row["manifold"] or row.get("label", "no label") in entry.name
            assert is_named or (entry.name.isdigit() and entry.name == row["number"])


def readable(entry):
    return entry.problem is None and form(entry.manifold) > Form.OTHER
