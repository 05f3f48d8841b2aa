"""JSON, JSON Lines and wrapped codes give the rows that a plain list or table would."""

import gzip
import json

import pandas as pd
import pytest

from heegaard_census.sources import Entry, SourceError, limits, read_file
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.inputs.manifolds.reading import diagram_of

TREFOIL = [[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]
EIGHT = [[4, 2, 5, 1], [8, 6, 1, 5], [6, 3, 7, 4], [2, 7, 3, 8]]
RECORDS = [{"name": "first", "pd": TREFOIL}, {"name": "sécond", "pd": EIGHT}]
FRAME = pd.DataFrame(RECORDS)


@pytest.fixture
def read(tmp_path):
    def read(content, cusped=True, **options):
        (tmp_path / "input").write_bytes(content.encode() if type(content) is str else content)
        return list(read_file(tmp_path / "input", cusped=cusped, **options))

    return read


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(RECORDS),
        json.dumps(RECORDS, indent=2),
        f"// mine\n```json\n{json.dumps(RECORDS)}\n```",
        json.dumps(RECORDS).replace("5", "5.0").replace("4", '"4"'),
        json.dumps(RECORDS, ensure_ascii=False).encode("utf-16"),
        json.dumps(RECORDS, indent=1).replace("\n", "\r\n").encode("utf-8-sig"),
        gzip.compress(json.dumps(RECORDS).encode()),
        "\n\n".join(map(json.dumps, RECORDS)),
        "\n".join(json.dumps(record, indent=2) for record in RECORDS),
        "\n".join(json.dumps([record]) for record in RECORDS),
        json.dumps({"name": "my knots", "count": 2, "knots": RECORDS}),
        json.dumps({"first": TREFOIL, "sécond": EIGHT}),
        json.dumps({"first": {"pd": TREFOIL}, "sécond": {"pd": EIGHT}}),
        json.dumps(FRAME.to_dict("list")),
        json.dumps([record | {"more": {"name": "5_2", "genus": 1}} for record in RECORDS]),
        *(FRAME.to_json(orient=each) for each in ("columns", "index", "split", "table")),
    ],
    ids=range(19),
)
def test_each_shape_gives_the_same_rows(read, content):
    found = [(entry.name, diagram_of(entry.manifold)) for entry in read(content)]
    assert found == [("first", TREFOIL), ("sécond", EIGHT)]


def test_a_list_of_manifolds_and_a_single_record(read):
    assert read('["4_1", "T(2,5)(1,1)"]') == [Entry("4_1", "4_1"), Entry(*["T(2,5)(1,1)"] * 2)]
    assert [diagram_of(each.manifold) for each in read(str([TREFOIL, EIGHT]))] == [TREFOIL, EIGHT]
    assert [entry.name for entry in read(json.dumps(RECORDS[0], indent=2))] == ["first"]
    assert read('{"name": "4_1", "aliases": 3}') == [Entry("4_1", "4_1")]


@pytest.mark.parametrize("text", [str(TREFOIL), f"[{TREFOIL}]", "{2,{1,1,1}}", '"3_1"'])
def test_a_code_that_looks_like_json_is_still_a_line_of_a_list(read, text):
    assert [entry.manifold for entry in read(f"{text}\n4_1")] == [text.strip('"'), "4_1"]


@pytest.mark.parametrize("slope", [[5, 2], [[5, 2]], "5/2", "(5,2)"])
def test_a_record_is_read_as_a_row_of_a_table(read, slope):
    text = json.dumps([{"knot": "4_1", "slope": slope, "dt": [4, 6, 8, 2]}])
    assert read(text, cusped=False)[0].manifold.replace(" ", "") == "4_1(5,2)"
    assert read(text, column="dt")[0].manifold == "DT[4, 6, 8, 2]"


def test_no_record_is_dropped(read):
    entries = read(json.dumps([RECORDS[0], {}, {"name": "none", "pd": None}, RECORDS[1]]))
    assert [bool(entry.problem) for entry in entries] == [False, True, True, False]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('[{"name": "4_1"},\n {"name": 5_2}]', "line 2, column 12: this is not valid JSON"),
        ('{"name": "4_1"}\n{"name": "5_2"', "line 2.*not valid JSON"),
        ('{"a": "4_1", "a": "5_2"}', "'a' twice"),
        ('[{"name": "4_1"}, "5_2"]', "record 2 is no record"),
        ('{"old": ["4_1"], "new": ["5_2"]}', "'old' or 'new'"),
        ('{"name": "4_1", "cousins": ["5_2"]}', "the object itself"),
        ('{"colour": "red"}', "no value"),
        ('{"name": "4_1"}\n' * 100 + '{"name": "4_1", "slope": 5}', "line 101 has the key 'slope'"),
        ('{"pd": ' + "[" * 100_000, "nested too deeply"),
        ('{"pd": ' + "1" * 10_000 + "}", "too long a number"),
    ],
    ids=range(10),
)
def test_what_is_damaged_or_ambiguous_stops_the_run(read, text, cause):
    with pytest.raises(SourceError, match=cause):
        read(text)


def test_a_document_may_be_one_long_line_up_to_its_own_limit(read, monkeypatch):
    records = [RECORDS[0] | {"remark": "x" * 5000}] * 300
    assert len(read(json.dumps(records))) == 300
    monkeypatch.setattr(limits, "JSON_BYTES", limits.MIB)
    for indent in (None, 1):
        with pytest.raises(SourceError, match="JSON document is longer"):
            read(json.dumps(records, indent=indent))


@pytest.mark.parametrize(
    "text",
    [
        "PD[X[1,5,2,4], X[3,1,4,6],\n X[5,3,6,2]]",
        "PD[X[1,5,2,4], X[3,1,\n\n4,6], X[5,3,6,2]\n]",
        "PD[X[1,5,2,4], X[3,1,4,\\\n6], X[5,3,6,2]]",
        "[[1 5 2 4]\n [3 1 4 6]\n [5 3 6 2]]",
        "[(1, 5, 2, 4),\n (3, 1, 4, 6),\n (5, 3, 6, 2)]",
        json.dumps(TREFOIL, indent=2),
        "X[1,5,2,4] X[3,1,4,6]\nX[5,3,6,2]",
        "X_1,5,2,4\nX_3,1,4,6\nX_5,3,6,2",
    ],
)
@pytest.mark.parametrize("layout", ["{0}\n{0}\n4_1", "# mine [\nknot\n{0}\n\n{0}\n4_1"])
def test_a_wrapped_code_is_one_row(read, text, layout):
    first, second, last = read(layout.format(text))
    assert diagram_of(first.manifold) == TREFOIL and first == second and last.name == "4_1"


def test_a_wrapped_code_keeps_its_label_its_slope_and_the_numbers_of_later_lines(read):
    labelled, filled, other = read("mine Braid[1,-2,\n1,-2]\nBraid[1,\n1,1](5,1)\n3_1 4_1")
    assert labelled == Entry("mine", "Braid[1,-2, 1,-2]") and other.problem.startswith("line 5")
    assert load(filled.manifold).isosig == load("T(2,3)(5,1)").isosig
    assert read('name,dt\nmine,"[4,6,\n8,2]"') == [Entry("mine", "DT[4,6, 8,2]")]


def test_a_code_that_never_ends_takes_no_other_row_with_it(read):
    lines = ["PD[X[1,5,2,4],", str(EIGHT), "4_1"]
    assert [entry.name for entry in read("\n".join(lines))][1:] == lines[1:]


def test_a_break_that_may_be_inside_a_number_is_refused(read):
    with pytest.raises(SourceError, match=r"line 2 .* middle of a number"):
        read("Braid[1,2,-1\n2,3]")
