"""The columns on the rank, in tables and folders of this version and of earlier ones."""

import shutil
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from census.report.pages import Page
from census.running import encode
from heegaard_census import census, read_table
from heegaard_census.cli import main
from heegaard_census.runs.comparison import compare
from heegaard_census.store.ledger import tightest
from heegaard_census.tables.rows import RANK, results_of
from heegaard_census.tables.table import TableFile

# Made by `heegaard census --cusped --input manifolds.txt`, and never made again.
FORMAT_4 = Path(__file__).parent.with_name("format-4")
FORMAT_2 = FORMAT_4.with_name("format-2")


@pytest.fixture
def verify(client, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
    options = ["--scheduler", client.scheduler.address]
    return lambda path: CliRunner().invoke(main, ["verify", str(path), *options])


def stored_rows():
    with closing(TableFile(FORMAT_4)) as file:
        return results_of(file.read())


def test_format_4_opens_whole_verifies_and_resumes(client, verify, tmp_path):
    table = read_table(FORMAT_4)
    assert table.attrs["format_version"] == 4
    pd.testing.assert_frame_equal(table, pd.read_parquet(FORMAT_4 / "genus.parquet"))
    assert table.rank_lower_bound.tolist() == [2, 2, 3, 3, 2, pd.NA]
    assert table.rank_certified.tolist() == [2, pd.NA, 3, 3, 2, pd.NA]
    assert "5 verified, 0 failed" in verify(FORMAT_4).stdout

    shutil.copytree(FORMAT_4, tmp_path, dirs_exist_ok=True)
    resumed = census(tmp_path, tmp_path / "manifolds.txt", cusped=True, client=client)
    assert resumed[:5].equals(table[:5])


def test_an_older_folder_gets_the_rank_once_and_nothing_else_changes(client, verify, tmp_path):
    shutil.copytree(FORMAT_2, tmp_path, dirs_exist_ok=True)
    before = read_table(tmp_path)
    assert before[RANK].isna().all(axis=None)

    def resumed():
        source = tmp_path / "manifolds.txt"
        return census(tmp_path, source, cusped=True, rows=range(4), client=client)

    after = resumed()
    assert after.attrs["format_version"] == 4
    assert after.drop(columns=RANK).equals(before.drop(columns=RANK))
    # The second is 8_16, of which a search proves the genus. The fifth was not asked for.
    assert after.rank_lower_bound.tolist() == [2, 2, 3, 2, pd.NA, pd.NA]
    assert after.rank_certified.tolist() == [2, pd.NA, 3, 2, pd.NA, pd.NA]
    assert ", 0 failed" in verify(tmp_path).stdout
    parts = sorted((tmp_path / "parts").iterdir())
    assert resumed().equals(after) and sorted((tmp_path / "parts").iterdir()) == parts


def test_a_table_of_format_3_alone_keeps_its_seal_and_gets_the_rank(client, tmp_path):
    half_done = FORMAT_4.with_name("store") / "half-done"
    shutil.copy(half_done / "format-3" / "genus.parquet", tmp_path)
    after = census(tmp_path, half_done / "manifolds.txt", method="quick", client=client)
    assert after.rank_lower_bound.notna().equals(after.genus_lower_bound.notna())
    assert after.attrs["passes"][-1]["method"] == "rank"


def test_verify_refuses_a_false_rank_wherever_it_stands(verify, tmp_path):
    table = read_table(FORMAT_4)
    table.loc[1, RANK] = 3  # its genus is 3, by a theorem that says nothing of the rank
    table.loc[5, "rank_certified"] = 3  # which has no other bound
    table.to_parquet(tmp_path / "both.parquet")
    assert "4 verified, 2 failed" in verify(tmp_path / "both.parquet").stdout
    table[1:2].drop(columns="rank_lower_bound").to_parquet(tmp_path / "one.parquet")
    assert "0 verified, 1 failed" in verify(tmp_path / "one.parquet").stdout


def test_a_table_that_loses_a_rank_is_worse_than_the_earlier_one(tmp_path):
    first, *rest = stored_rows()
    blank = replace(first, rank_lower_bound=None, rank_certified=None)
    (tmp_path / "genus.parquet").write_bytes(encode([blank, *rest], {}))
    with closing(TableFile(tmp_path)) as poorer, closing(TableFile(FORMAT_4)) as richer:
        assert compare(richer, poorer).setbacks == []
        expected = "the bound on the rank is looser in 1 rows, first '4_1'"
        assert compare(poorer, richer).setbacks == [expected]


def test_a_mixture_of_two_rows_takes_the_rank_of_neither():
    row = stored_rows()[0]
    worse_below = replace(row, genus_lower_bound=1, rank_lower_bound=1, rank_certified=None)
    worse_above = replace(row, genus_upper_bound=3, rank_certified=None)
    mixture = tightest(worse_below, worse_above)
    assert (mixture.genus_certified, mixture.rank_lower_bound) == (2, None)
    assert tightest(row, worse_below).rank_certified == 2


def test_the_report_counts_the_ranks_or_says_that_there_are_none(tmp_path, monkeypatch):
    monkeypatch.setattr("heegaard_census.report.gallery.smallest_pictures", lambda *_: [])

    def page(folder):
        arguments = ["report", str(folder), "--out", str(tmp_path / "page.html")]
        assert CliRunner().invoke(main, arguments).exit_code == 0
        return Page((tmp_path / "page.html").read_text())

    found = page(FORMAT_4)
    counts = [line[:2] for line in found.tables["by-rank"]]
    assert counts == [["rank 2", "2"], ["rank 2 to 3", "1"], ["rank 3", "2"]]
    assert "certified for 4 of 6" in " ".join(found.html.split())
    older = page(FORMAT_2)
    assert "by-rank" not in older.tables and "gives no rank" in older.html
