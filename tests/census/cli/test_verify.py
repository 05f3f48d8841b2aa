"""`heegaard verify`, and the committed folder that pins format version 1."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from census.running import encode
from census.sources.oversized import table_of_one_long_name
from genus.forging import as_stored, search_certificate
from genus.tools import answer, space_of
from heegaard_census import census, read_table
from heegaard_census.cli import main
from heegaard_census.tables.rows import RANK
from heegaard_genus.methods.complete.search import search
from heegaard_genus.tasks.columns import with_rank
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces

# Made by `heegaard census --input manifolds.txt`. Once released, it is never made again: it stands
# for the folders and tables that users already have.
FORMAT_1 = Path(__file__).parent.with_name("format-1")


@pytest.fixture
def verify(client, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))

    def run(path, *options):
        arguments = ["verify", str(path), "--scheduler", client.scheduler.address, *options]
        return CliRunner().invoke(main, arguments)

    return run


def test_format_1_opens_whole_and_verifies(verify):
    table = read_table(FORMAT_1)
    assert table.attrs["format_version"] == 1
    assert table.genus_certified.tolist() == [2, 2, 3, 3, 1, pd.NA]
    assert table.status.tolist() == ["ok"] * 5 + ["invalid"]
    stored = pd.read_parquet(FORMAT_1 / "genus.parquet")
    pd.testing.assert_frame_equal(table[stored.columns], stored)
    assert table.cusps.tolist() == [0] * 5 + [pd.NA] and table.tunnel_certified.isna().all()
    result = verify(FORMAT_1)
    assert result.exit_code == 0
    assert "6 rows: 4 verified, 0 failed\n1 not replayed" in result.stdout


def test_format_1_replays_and_a_replay_cut_short_is_a_failure(verify):
    result = verify(FORMAT_1, "--replay")
    assert (result.exit_code, "5 verified, 0 failed" in result.stdout) == (0, True)
    result = verify(FORMAT_1, "--replay", "--timeout", "1e-9")
    assert (result.exit_code, "0 verified, 5 failed" in result.stdout) == (1, True)


def test_the_reference_replay_of_a_sample_says_what_it_trusted(verify, tmp_path):
    quick = answer("4_1(5,1)", "quick")
    space = space_of(quick.isosig)
    record = search(space, fundamental_surfaces(space, 0), 1)
    start = {"version": 1, "isosig": quick.isosig, "triangulation": quick.isosig}
    certificate = as_stored(search_certificate(record, excluded=1)) | start
    searched = replace(quick, lower_method="exhaustive", lower_certificate=json.dumps(certificate))
    searched = with_rank(searched)
    rows = [replace(row, index=i) for i, row in enumerate([quick, searched, searched])]
    pd.DataFrame(rows).to_parquet(tmp_path / "rows.parquet")
    result = verify(tmp_path / "rows.parquet", "--replay", "--reference", "--sample", "1")
    assert result.exit_code == 0 and "1 of 3 rows: 1 verified" in result.stdout
    assert "enumerator in 0 of 1 searches; and our compiled side tests on 0 of" in result.stdout


def test_rows_are_chosen_by_their_index_and_the_rest_are_not_vouched_for(verify, tmp_path):
    table = pd.read_parquet(FORMAT_1 / "genus.parquet").iloc[[0, 0, 0, 0]].reset_index(drop=True)
    table["index"] = [7, 10, 15, 20]
    table.loc[2, ["genus_lower_bound", "genus_upper_bound", "genus_certified"]] = 3
    path = tmp_path / "rows.parquet"
    table.to_parquet(path)

    def outcome(*options):
        result = verify(path, *options)
        return result.exit_code, result.output

    status, printed = outcome("--rows", "::10", "--strict")
    assert status == 1 and "2 of 4 rows: 2 verified, 0 failed" in printed
    assert "FAILED --strict: 2 rows were left out" in printed
    status, printed = outcome("--rows", "11:")
    assert status == 1 and "2 of 4 rows: 1 verified, 1 failed" in printed
    status, printed = outcome("--rows", ":7")
    assert status == 2 and "its indices run from 7 to 20" in printed
    status, printed = outcome("--rows", "10:", "--sample", "1")
    assert status == 2 and "no chosen row" in printed


def test_format_1_resumes(client, tmp_path):
    shutil.copytree(FORMAT_1, tmp_path, dirs_exist_ok=True)
    (tmp_path / "genus.parquet").unlink()
    source = tmp_path / "manifolds.txt"
    source.write_text(source.read_text() + "m007(3,2)\n")
    resumed = census(tmp_path, source, client=client)
    pd.testing.assert_frame_equal(
        resumed[:5].drop(columns=RANK), read_table(FORMAT_1)[:5].drop(columns=RANK)
    )
    assert resumed.rank_lower_bound[:5].notna().all()
    assert resumed.genus_certified[5:].tolist() == [pd.NA, 2]


def test_each_changed_row_is_named(verify, tmp_path):
    good = pd.read_parquet(FORMAT_1 / "genus.parquet")
    table = good.iloc[[0, 0, 0, 0, 0, 0, 0]].reset_index(drop=True)
    table["index"] = [0, 1, 2, 3, 4, 5, 5]
    bounds = ["genus_lower_bound", "genus_upper_bound", "genus_certified"]
    table.loc[1, bounds] = 3
    table.loc[2, "upper_certificate"] = good.upper_certificate[1]
    table.loc[3, "isosig"] = good.isosig[1]
    table.loc[4, bounds] = pd.NA
    table.to_parquet(tmp_path / "changed.parquet")
    result = verify(tmp_path / "changed.parquet")
    assert result.exit_code == 1
    failed = [line.split(",")[0] for line in result.stdout.splitlines() if "FAILED" in line]
    assert sorted(failed) == [f"FAILED row {index}" for index in (1, 2, 3, 4, 5, 5)]


@pytest.mark.slow
def test_pieces_of_one_input_make_a_table_that_verifies(verify, client, tmp_path):
    knots = ["K5a1", "4_1", "m004", "K5a2", "6^2_3", "K4_1"]
    (source := tmp_path / "knots.txt").write_text("\n".join(knots))
    pieces = [census(tmp_path / "five", source, cusped=True, crossings=5, client=client)]
    for rows in ("1:3", "4:"):
        out = tmp_path / rows[0]
        options = ["--input", source, "--cusped", "--rows", rows, "--out", out]
        options += ["--scheduler", client.scheduler.address]
        assert CliRunner().invoke(main, ["census", *map(str, options)]).exit_code == 0
        pieces.append(pd.read_parquet(out / "genus.parquet"))
    assert [piece["index"].tolist() for piece in pieces] == [[0, 3], [1, 2], [4, 5]]
    pd.concat(pieces).to_parquet(tmp_path / "whole.parquet")
    assert "6 rows: 6 verified, 0 failed" in verify(tmp_path / "whole.parquet", "--replay").stdout
    fours = census(tmp_path / "four", source, cusped=True, crossings=4, client=client)
    assert fours.name.tolist() == ["4_1"]


def test_a_missing_table_is_a_wrong_call(verify, tmp_path):
    result = verify(tmp_path)
    assert (result.exit_code, "genus.parquet: No such file" in result.stderr) == (2, True)


def test_auto_searches_only_the_rows_that_quick_leaves_open(client, tmp_path, capsys):
    names = (FORMAT_1 / "manifolds.txt").read_text().split()[:4]
    quick = census(tmp_path, names, method="quick", client=client)
    assert quick.genus_certified.tolist() == [2, 2, 3, pd.NA]
    settled = census(tmp_path, names, client=client)
    assert "search: 1 to do" in capsys.readouterr().err
    assert settled.genus_certified.tolist() == [2, 2, 3, 3]
    assert settled[:3].equals(quick[:3])
    assert settled.seconds[3] > quick.seconds[3]


def test_an_empty_table_does_not_pass(verify, tmp_path):
    (tmp_path / "genus.parquet").write_bytes(encode([], {}))
    assert verify(tmp_path).exit_code == 2


def test_an_oversized_table_is_refused_with_the_limit(verify, tmp_path):
    (tmp_path / "genus.parquet").write_bytes(table_of_one_long_name())
    reports = (["report", str(tmp_path), "--out", str(tmp_path / n)] for n in ("a.csv", "a.html"))
    for result in (verify(tmp_path), *(CliRunner().invoke(main, call) for call in reports)):
        assert result.exit_code == 2 and "limit of 256 MiB" in result.stderr


def test_a_row_may_have_certificates_on_its_tunnel_number_alone(verify, tmp_path):
    row = answer("s776")
    on_genus = [name for name in vars(row) if name.startswith(("genus", "lower", "upper"))]
    alone = replace(row, status="timeout", **dict.fromkeys(on_genus))
    (tmp_path / "genus.parquet").write_bytes(encode([alone], {}))
    assert "1 verified, 0 failed" in verify(tmp_path).stdout


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({}, "0 failed"),
        ({"name": "another"}, "1 certified rows are missing, first 'another'"),
        ({"tunnel_certified": 1}, "tunnel_certified is no longer certified in 1 rows"),
        (
            dict.fromkeys(("genus_lower_bound", "genus_upper_bound", "genus_certified"), 3),
            "contradicted",
        ),
    ],
)
def test_a_table_is_set_against_the_one_that_it_would_replace(verify, tmp_path, change, words):
    row = answer("m003(-3,1)")
    (tmp_path / "genus.parquet").write_bytes(encode([row], {}))
    (tmp_path / "earlier").write_bytes(encode([replace(row, **change)], {}))
    result = verify(tmp_path, "--against", str(tmp_path / "earlier"))
    assert words in result.stdout and result.exit_code == bool(change)
    assert result.stdout.count("FAILED") == bool(change)


def test_it_names_the_tables_that_it_leaves_in_subfolders(verify, tmp_path):
    for folder in (tmp_path, tmp_path / "links", tmp_path / "knots"):
        folder.mkdir(exist_ok=True)
        (folder / "genus.parquet").write_bytes(encode([answer("m003(-3,1)")], {}))
    assert "the tables in its folders knots, links" in verify(tmp_path).stdout
    assert "Not checked" not in verify(tmp_path / "links").stdout
