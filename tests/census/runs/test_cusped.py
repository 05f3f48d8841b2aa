"""Knots and cusped manifolds through the pipeline, and the folder that pins format version 2."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
import regina
import snappy
from click.testing import CliRunner

from census.report.pages import Page
from heegaard_census import CensusError, census, read_table
from heegaard_census.cli import main
from heegaard_census.sources import Entry, read_census, read_file
from heegaard_census.tables.rows import RANK
from heegaard_genus import InvalidManifold, tunnel_number
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.inputs.manifolds.censuses import cusped_names, cusped_tables

# Made by `heegaard census --cusped --input manifolds.txt`, and never made again.
FORMAT_2 = Path(__file__).parent.with_name("format-2")


def heegaard(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def test_format_2_opens_whole_verifies_and_resumes(client, tmp_path):
    table = read_table(FORMAT_2)
    stored = pd.read_parquet(FORMAT_2 / "genus.parquet")
    pd.testing.assert_frame_equal(table[stored.columns], stored)
    assert table.crossings.isna().all() and table.other_names.isna().all()
    assert table.cusps.tolist() == [1, 1, 3, 0, 1, pd.NA]
    assert table.tunnel_certified.tolist() == [1, 2, 2, pd.NA, pd.NA, pd.NA]
    assert table.genus_certified.tolist() == [2, 3, 2, 2, pd.NA, pd.NA]
    result = heegaard("verify", FORMAT_2, "--replay", "--scheduler", client.scheduler.address)
    assert (result.exit_code, "5 verified, 0 failed" in result.stdout) == (0, True)

    shutil.copytree(FORMAT_2, tmp_path, dirs_exist_ok=True)
    source = tmp_path / "manifolds.txt"
    source.write_text(source.read_text() + "5_2\n")
    resumed = census(tmp_path, source, cusped=True, client=client)
    assert resumed[:4].drop(columns=RANK).equals(table[:4].drop(columns=RANK))
    assert resumed.tunnel_certified[6] == 1


def test_the_report_counts_tunnel_numbers(tmp_path):
    assert heegaard("report", FORMAT_2, "--out", tmp_path / "page.html").exit_code == 0
    page = Page((tmp_path / "page.html").read_text())
    counts = [row[:2] for row in page.tables["by-tunnel"]]
    assert counts == [
        [f"tunnel number {n}", c] for n, c in (("1", "1"), ("1 to 2", "1"), ("2", "2"))
    ]
    assert [row[2] for row in page.tables["unsettled"]] == ["no bounds", "tunnel number 1 to 2"]


def test_a_cusped_row_is_refused_until_it_is_asked_for(client, tmp_path):
    names = ["m003(-3,1)", "s776"]
    assert "census --cusped" in census(tmp_path, names, client=client).message[1]
    quick = census(tmp_path, names, cusped=True, method="quick", client=client)
    assert (quick.tunnel_certified[1], quick.genus_certified[1]) == (2, pd.NA)
    assert census(tmp_path, names, method="paper", client=client).equals(quick)  # a forgotten flag
    assert census(tmp_path, names, cusped=True, client=client).genus_certified.tolist() == [2, 2]
    with pytest.raises(CensusError, match="for cusped manifolds"):
        census(tmp_path, names, cusped=True, method="paper", client=client)


def test_a_cusped_census_implies_the_flag(client, tmp_path):
    options = ["--census", "htlinkexteriors", "--cusps", 2, "--limit", 3, "--out", tmp_path]
    result = heegaard("census", *options, "--scheduler", client.scheduler.address)
    assert result.exit_code == 0 and "tunnel number 1" in result.stdout
    assert read_table(tmp_path).name.tolist() == [
        m.name() for m in snappy.HTLinkExteriors(num_cusps=2)[:3]
    ]


def test_a_census_can_be_narrowed_to_several_cusps(client, tmp_path):
    table = census(tmp_path, census="HTLinkExteriors", min_cusps=2, limit=7, client=client)
    assert table.name.tolist() == ["L2a1", "L4a1", "L5a1", "L6a1", "L6a2", "L6a3", "L6a4"]
    assert table.cusps.tolist() == [2] * 6 + [3]
    with pytest.raises(CensusError, match="from a cusped census"):
        census(tmp_path, min_cusps=2, client=client)


def test_every_cusped_table_lists_names_that_load_as_its_manifolds():
    tables = cusped_tables()
    assert len(tables) >= 9
    for name, table in tables.items():
        for manifold, listed in zip(table[:3], cusped_names(name, 3, None, 1), strict=True):
            assert load(listed, with_cusps=True).isosig == manifold.triangulation_isosig(False)


def test_an_add_on_table_is_a_census(tmp_path, monkeypatch):
    """A stand-in for the package, which SnapPy looks for by name."""
    (tmp_path / "snappy_15_knots.py").write_text(
        "import re\n"
        "from snappy_manifolds.database import alt_database_path\n"
        "def get_tables(Table):\n"
        "    class AddOnKnots(Table):\n"
        "        _regex = re.compile('K')\n"
        "    return [AddOnKnots(table='HT_links_view', db_path=alt_database_path)]\n"
        "def get_DT_tables():\n"
        "    return []\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert list(read_census("AddOnKnots", 1, 1)) == [Entry("K3a1", "K3a1")]


def test_lists_tables_and_regina_files_hold_diagrams(tmp_path):
    pd_code = "[[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]]"
    expected = [
        Entry("3_1", pd_code),
        Entry("eight", "Braid[1,-2,1,-2]"),
        Entry("rings", "L6a4{0,1}"),
    ]
    for text in (
        f"3_1 {pd_code}\nBraid[1,-2,1,-2]  eight  # mine\nrings L6a4{{0,1}}",
        f'name,manifold\n3_1,"{pd_code}"\neight,"Braid[1,-2,1,-2]"\nrings,"L6a4{{0,1}}"',
    ):
        (tmp_path / "input").write_text(text)
        assert list(read_file(tmp_path / "input")) == expected
    regina.make_packet(regina.ExampleLink.whitehead(), "mine").save(str(tmp_path / "input"))
    (entry,) = read_file(tmp_path / "input")
    exterior = snappy.Manifold(load(entry.manifold, with_cusps=True).isosig)
    assert entry.name == "mine" and exterior.is_isometric_to(snappy.Manifold("L5a1"))


def test_the_tunnel_command_answers_in_a_sentence_or_in_json():
    result = heegaard("tunnel", "8_16", "s776", "m004(5,1)")
    first, second = result.stdout.splitlines()
    assert first.startswith("8_16 has tunnel number 2: at least 2 because it has no involution")
    assert "Its Heegaard genus is 3." in first and "genus is 2: at least 2" in second
    assert (result.exit_code, "is closed" in result.stderr) == (1, True)
    assert json.loads(heegaard("tunnel", "4_1", "--json").stdout)["tunnel_certified"] == 1


def test_tunnel_number_takes_what_genus_refuses():
    assert tunnel_number(snappy.Link("4_1")).tunnel_certified == 1
    with pytest.raises(InvalidManifold, match="closed"):
        tunnel_number("cMcabbgqw")
    with pytest.raises(ValueError, match="method"):
        tunnel_number("4_1", method="gadget")
