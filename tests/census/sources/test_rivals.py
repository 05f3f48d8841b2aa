"""No part of a row that could be its manifold is dropped without a word."""

from dataclasses import replace

import pytest
from click.testing import CliRunner

from genus.tools import answer
from heegaard_census import CensusError, census, read_table
from heegaard_census.cli import main
from heegaard_census.sources import Entry, read_file
from heegaard_census.store import inputs
from heegaard_genus import tunnel_number
from heegaard_genus.inputs.links.tables import crossings_in
from heegaard_genus.inputs.manifolds import comparing, load
from heegaard_genus.runtime.supervision.supervisor import Limits
from heegaard_genus.tasks import bounding
from heegaard_genus.tasks.task import Task

TREFOIL = "PD[X[1,5,2,4],X[3,1,4,6],X[5,3,6,2]]"  # the positive one
KNOTINFOS_10_162 = "[-1,-1,-2,1,1,-2,-2,-1,3,-2,3]"
CABLE = "[2,1,3,2,2,1,3,2,2,1,3,2,1]"  # the (2,7) cable of the trefoil
RP3, WEEKS = "cMcabbgqw", "jLvAzQQcfeghighiiuquanobwwr"


@pytest.fixture
def read(tmp_path):
    def read(text, cusped=True, **options):
        (tmp_path / "input").write_text(text)
        return list(read_file(tmp_path / "input", cusped=cusped, **options))

    return read


def verdict(taken, rival):
    """The note for a row that was read as `taken`, and has `rival` beside that."""
    *_, note = comparing.compare(comparing.Pair(taken, load(taken, 0, True).isosig, rival))
    return note


@pytest.mark.parametrize(
    "summand",
    ["-3_1", "mT(2,3)", "its mirror image", "trefoil", "K", "3.1", "!K11n34"],
)
@pytest.mark.parametrize(
    "layout", ["3_1 # {}", "mine 3_1 #{}", '"3_1 # {}"', "a b knot\nx y 3_1 # {}"]
)
def test_a_line_that_could_be_a_sum_is_not_cut_in_silence(read, layout, summand):
    (entry,) = read(layout.format(summand))
    assert entry.manifold == "3_1" and f"'# {summand}' is taken for a comment" in entry.note


def test_every_such_line_has_a_note_although_the_warnings_stop(read, caplog):
    assert all(entry.note for entry in read("3_1 # -3_1\n" * 20))
    assert caplog.text.count("taken for a comment") == 5


@pytest.mark.parametrize("comment", ["checked by hand", "volume 2.0298", "see page 12"])
def test_a_plain_comment_gets_no_warning(read, caplog, comment):
    assert read(f"4_1 # {comment}")[0].note is None and not caplog.text


@pytest.mark.parametrize(
    "line", ["-3_1#T(2,3)", "mine 3_1# 4_1", "mine 3_1#T(2,3)", r"3_1 \# m3_1", "3_1 ♯ 3_1*"]
)
def test_a_summand_is_never_a_label(read, line):
    assert "connected sum" in read(line)[0].problem


@pytest.mark.parametrize("gap", ["\t", ",", ";", " | ", "   "])
def test_a_table_with_no_header_keeps_its_names(read, caplog, gap):
    rows = [["8_18", "genus", "3", "checked"], ["7_6", "genus", "2", "checked"]]
    assert read("\n".join(map(gap.join, rows))) == [Entry("8_18", "8_18"), Entry("7_6", "7_6")]
    assert "add a header row" in caplog.text
    assert read(gap.join([WEEKS, "0.94", "Weeks", "checked"])) == [Entry("Weeks", WEEKS)]


@pytest.mark.parametrize("line", ['"8_18"\t"genus"\t"3"\t"ok"', "8_18\tgenus\t#N/A\tok"])
def test_so_it_does_as_a_spreadsheet_saves_it(read, line):
    assert read(line) == [Entry("8_18", "8_18")]
    assert read('4_1,"Listing, or eight"') == [Entry("Listing, or eight", "4_1")]


def test_words_that_may_be_cells_are_a_label_with_a_warning(read, caplog):
    assert read("8_18 genus 3 checked") == [Entry("genus 3 checked", "8_18")]
    assert "is taken for the name of 8_18" in caplog.text


@pytest.mark.parametrize(
    ("text", "name", "taken", "rival"),
    [
        ('name,braid\n4_1,"[1,1,1]"', "4_1", "Braid[1,1,1]", "4_1"),
        ('knot,dt_code\n4_1,"4 6 2"', "4_1", "DT[4 6 2]", "4_1"),
        ('companion,braid\n4_1,"[1,1,1]"', "Braid[1,1,1]", "Braid[1,1,1]", "4_1"),
        (f'name,dt,pd\n4_1,"[4,6,2]","{TREFOIL}"', "4_1", TREFOIL, "4_1"),
        (f'name,other\n4_1,"{TREFOIL}"', "4_1", "4_1", TREFOIL),
        (f'name,pd\n"4_1(5,1)","{TREFOIL}"', "4_1(5,1)", "4_1(5,1)", TREFOIL),
        (f"name,isosig\nm004,{RP3}", "m004", RP3, "m004"),
        (f"m004 {RP3}", "m004", RP3, "m004"),
    ],
)
def test_the_run_says_which_of_a_name_and_a_code_it_reads(read, caplog, text, name, taken, rival):
    (entry,) = read(text)
    assert (entry.name, entry.manifold, entry.rival) == (name, taken, rival)
    assert "compared with" in caplog.text


def test_a_row_with_no_code_is_read_by_its_name(read):
    _, empty, broken = read('name,braid\n3_1,"[1,1,1]"\n0_1,\n4_1,"[1,-2,1"')
    assert (empty, empty.note) == (Entry("0_1", "0_1"), None)
    assert broken == Entry("4_1", "4_1") and "read by its name" in broken.note


def test_a_braid_index_is_no_code(read, caplog):
    assert read("name,braid\n4_1,3") == [Entry("4_1", "4_1")] and not caplog.text


def test_knotinfos_names_are_read_as_knotinfos(read):
    assert [entry.manifold for entry in read("knotinfo_name\n10_162\n4_1\n3_1#5_2")] == [
        "KnotInfo:10_162",
        "4_1",
        "KnotInfo:3_1#KnotInfo:5_2",
    ]
    assert read("KnotInfo,slope\n3_1,5", cusped=False)[0].manifold == "KnotInfo:3_1(5,1)"
    assert read("mine KnotInfo: 3_1(5,1)") == [Entry("mine", "KnotInfo:3_1(5,1)")]


@pytest.mark.parametrize(
    "pair",
    [
        (TREFOIL, "3_1"),
        ("Braid[1,2,1,2,1,2,1,2]", "8_19"),
        (f"Braid{KNOTINFOS_10_162}", "KnotInfo:10_162"),
        ("cPcbbbiht", "4_1"),
        (WEEKS, "m003(-3,1)"),
        (RP3, "RP3"),
        ("KnotInfo:3_1(5,1)", TREFOIL),
        ("3_1(5,1)", "DT[4,6,2]"),
    ],
)
def test_a_name_and_its_own_code_get_no_note(pair):
    assert verdict(*pair) == ""


@pytest.mark.parametrize(
    ("pair", "reason"),
    [
        ((TREFOIL, "L5a1"), "numbers of cusps"),
        ((WEEKS, "m004(5,1)"), "homology"),
        ((TREFOIL, "4_1"), "covers of degree 2"),
        ((load("L(7,1)").isosig, "L(7,2)"), "Turaev–Viro"),
        (("3_1(5,1)", TREFOIL), "write KnotInfo: before"),
    ],
)
def test_a_disagreement_has_a_reason(pair, reason):
    note = verdict(*pair)
    assert comparing.DIFFERENT in note and reason in note


def test_what_is_not_shown_either_way_is_called_undecided():
    """The granny and the square knot have the same group."""
    assert verdict("Braid[1,1,1,-2,-2,-2]", "3_1#3_1").startswith(comparing.UNDECIDED)


def test_a_comparison_that_runs_out_of_time_costs_no_bound(monkeypatch):
    monkeypatch.setattr(bounding, "_COMPARISON_SECONDS", 1e-9)
    row = bounding.bound(Task(manifold=TREFOIL, rival="K14n1", cusped=True), Limits())
    assert (row.status, row.tunnel_certified) == ("ok", 1) and "ran out of time" in row.message


def test_a_disagreement_reaches_the_row_and_the_terminal(client, tmp_path):
    (tmp_path / "in.csv").write_text(
        f'name,braid\n10_162,"{KNOTINFOS_10_162}"\n4_1,"[1,-2,1,-2]"\n3_1,"{CABLE}"'
    )
    call = ["census", "--cusped", "--input", tmp_path / "in.csv", "--out", tmp_path / "out"]
    result = CliRunner().invoke(main, [*map(str, call), "--scheduler", client.scheduler.address])
    table = read_table(tmp_path / "out")
    assert table.tunnel_certified.tolist() == [2, 1, 2]
    assert [comparing.DIFFERENT in message for message in table.message] == [True, False, True]
    assert "the name and the code disagree in 2 rows" in result.stderr


def test_a_folder_that_was_computed_from_the_names_resumes(client, tmp_path, capsys):
    census(tmp_path / "out", ["4_1"], cusped=True, client=client)
    columns = {"name": ["4_1", "3_1"], "braid": ["[1,-2,1,-2]", "[1,1,1]"]}
    table = census(tmp_path / "out", columns, cusped=True, client=client)
    assert table.tunnel_certified.tolist() == [1, 1]
    assert "1 stored rows were computed from their names" in capsys.readouterr().err


def test_a_folder_with_the_other_handedness_does_not(client, tmp_path, monkeypatch):
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(inputs.tables, "needs_knotinfos_handedness", lambda text: False)
        census(tmp_path, ["KnotInfo:3_1(5,1)"], client=client)
    with pytest.raises(CensusError, match="is now another manifold"):
        census(tmp_path, ["KnotInfo:3_1(5,1)"], client=client)


def test_links_with_one_exterior_are_not_called_one_link():
    link, knot = tunnel_number("9^2_48"), tunnel_number("4_1")
    assert "7^2_5, L7a2" in link.other_names
    assert f"same exterior as {link.other_names}" in str(link) and "called" not in str(link)
    assert "Also called m004" in str(knot)


@pytest.mark.parametrize(
    ("knot", "crossings"), [("4_1", 4), ("3_1", 3), (TREFOIL, 3), ("T(3,4)", 8), ("DT[4,6,8,2]", 4)]
)
def test_a_row_with_a_label_gets_its_knots_tunnels(knot, crossings):
    """A report has only the row, and not the text that it was computed from."""
    row = replace(answer(knot), name="my first knot")
    system = row.tunnel_crossings()
    assert len(system.crossings) == 1 and crossings_in(system.name) == crossings
