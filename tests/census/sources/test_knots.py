"""Knots as their owners write them are read as their owners mean them, or get a note."""

import json

import pytest
from click.testing import CliRunner

from genus.tools import answer
from heegaard_census import census, read_table
from heegaard_census.cli import main
from heegaard_census.sources import Entry, read_file

EIGHT = "PD[X[4,2,5,1],X[8,6,1,5],X[6,3,7,4],X[2,7,3,8]]"
SHIFTED = "Name,DT Notation\n10_162,[6; 10; 14; 18; 16; 4; -20; 2; 8; -12]"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "input").write_text(text)
        return list(read_file(tmp_path / "input", cusped=True, **options))

    return read


@pytest.mark.parametrize(
    ("text", "tunnels"),
    [
        ("DT[8,6,2,4]", [1]),
        ("DT[2,6,8,4]\nDT[2,4,6]\nDT[20,22,24,26,28,10,8,6,4,2,18,16,14,12]", [1, 0, 1]),
        ("DT:bcda", [1]),
        ("Name,Signature,Volume\n6_1,0,3.16\n8_16,2,10.57", [1, 2]),
        ("Name,Signature\n6_1,0\n4_1,n/a", [1, 1]),
        ("12a_0001\n13n0001\n12n0242\n0_1", [2, 2, 1, 0]),
        ("name,knot_sig,dt_code\n4ah_1,eabcdbadcvbZa,bcda", [1]),
        ("name,dt_code\n4ah_1,bcda", [1]),
        ("cPcbbbiht_12", [1]),
        ("GaussCode[-1,3,-2,1,-3,2]\nDTCode[4,6,2]\nKnot[8,17]\nTorusKnot[5,3]", [1, 1, 2, 1]),
        ("X[1,4,2,5];X[3,6,4,1];X[5,2,6,3]\n{3, {1, -2, 1, -2}}\ndabcabcv-", [1, 1, 1]),
        (
            "T(3,5)\nP(-2,3,7)\n3_1#4_1\nKnot[11,NonAlternating,34]\nKnotInfo:10_162",
            [1, 1, 2, 2, 2],
        ),
        ("name|gauss_notation\nName|Gauss Notation\nmine|{{1, -2}, {2, -1}}", [1]),
        ("title\tBraid Notation\nmine\t[[1,1,1],[1,2,1,2]]", [1]),
    ],
)
def test_a_spelling(read, text, tunnels):
    assert [answer(entry.manifold).tunnel_certified for entry in read(text)] == tunnels


def test_a_bare_dt_code_is_refused_with_its_spelling(read):
    assert "DT[4,6,8,2]" in answer(read("4 6 8 2")[0].manifold).message


@pytest.mark.parametrize(
    ("line", "entry"),
    [
        (f"fig8 = {EIGHT}", ("fig8", EIGHT)),
        (f"fig8={EIGHT}", ("fig8", EIGHT)),
        ("mine T(3,5)", ("mine", "T(3,5)")),
        ("P(-2,3,7) m016", ("P(-2,3,7)", "m016")),
        ("10_124 TorusKnot[3,5]", ("TorusKnot[3,5]", "10_124")),
    ],
)
def test_a_label_and_its_knot(read, line, entry):
    assert read(line) == [Entry(*entry)]


def test_knotinfos_numbering_gets_a_note_and_its_code_the_other_knot(read):
    by_name, by_code = (answer(read(SHIFTED, column=c)[0].manifold) for c in ("Name", None))
    assert by_name.tunnel_certified == 1 and "write KnotInfo:10_162" in by_name.message
    assert (by_code.tunnel_certified, by_code.message) == (2, "")


@pytest.mark.slow
def test_a_note_reaches_the_terminal_the_json_and_the_row(client, tmp_path):
    words = "for that, write 8_17"
    assert words in CliRunner().invoke(main, ["tunnel", "K8_17"]).stdout
    row = json.loads(CliRunner().invoke(main, ["tunnel", "K8_17", "--json"]).stdout)
    assert words in row["message"]
    assert (row["tunnel_certified"], row["other_names"]) == (1, "t00932")
    (tmp_path / "list").write_text("K8_17\n8_17\n10_83(5,1)")
    census(tmp_path / "out", tmp_path / "list", cusped=True, method="quick", client=client)
    call = ["census", "--cusped", "--input", tmp_path / "list", "--out", tmp_path / "out"]
    result = CliRunner().invoke(main, [*map(str, call), "--scheduler", client.scheduler.address])
    table = read_table(tmp_path / "out")
    assert words in result.stdout and "2 with a note on their reading" in result.stdout
    assert [text[:6] for text in table.message] == ["Note: ", "", "Note: "]
    assert table.crossings[1] == 8


def test_an_answer_says_which_knot_it_is_about():
    said = CliRunner().invoke(main, ["tunnel", "Braid[1,-2,1,-2,3]"]).stdout
    assert all(words in said for words in ("m004, 4_1", "4 crossings", "volume 2.029883"))
