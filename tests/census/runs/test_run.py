"""Runs on a user's own client: bad rows, resuming, and what the command prints."""

import re
import subprocess
import sys
from types import SimpleNamespace

import pandas as pd
import pytest
from click.testing import CliRunner

from census.running import WORKER, wait_for
from heegaard_census import CensusError, Client, census, read_table
from heegaard_census.cli import main
from heegaard_census.console import terminal
from heegaard_census.dask_import import LocalCluster
from heegaard_genus.inputs.manifolds.censuses import CENSUSES, cusped_tables
from heegaard_genus.methods.names import METHODS

GENUS_TWO = ["m003(-3,1)", "m003(-2,3)", "m007(3,2)"]


def test_a_bad_row_costs_only_itself_and_its_name_cannot_reach_the_terminal(client, tmp_path):
    source = tmp_path / "manifolds.csv"
    source.write_text('name,isosig\ngood,"m003(-3,1)"\n\x1b[2Jcusped,m003\nlast,"m007(3,2)"\n')
    arguments = ["--out", tmp_path, "--input", source, "--scheduler", client.scheduler.address]
    result = CliRunner().invoke(main, ["census", *map(str, arguments)])
    assert result.exit_code == 1
    assert "row 2, last: genus 2\n2 of 3 certified" in result.stdout
    assert "row 1, \\x1b[2Jcusped" in result.stdout
    table = read_table(tmp_path)
    assert table.status.tolist() == ["ok", "invalid", "ok"]
    assert table.genus_certified.tolist() == [2, pd.NA, 2]
    assert client.status == "running"


def test_the_help_explains_each_method_and_names_real_censuses():
    text = CliRunner().invoke(main, ["census", "--help"]).stdout
    assert all(re.search(rf"^ +{method}  +\w", text, re.MULTILINE) for method in METHODS)
    named = set(re.findall(r"\w+(?:Census|Exteriors|Knots)\b", text))
    assert set(CENSUSES) < named <= {*CENSUSES, *cusped_tables()}


def test_a_wait_is_announced_only_if_it_is_long(monkeypatch, capsys):
    with terminal.waiting("short"):
        pass
    monkeypatch.setattr(terminal, "_SILENT_SECONDS", 0.01)
    with terminal.waiting("long"):
        assert wait_for(lambda: capsys.readouterr().err).strip() == "long"


def test_the_wait_for_the_compiler_is_no_part_of_the_estimate(monkeypatch, capsys):
    now = [0.0]
    monkeypatch.setattr(terminal, "time", SimpleNamespace(monotonic=lambda: now[0]))
    progress = terminal.Progress("search", 2600)
    for now[0], rows in [(45, 1), *((60 + second, 10) for second in range(40))]:
        progress.advance(rows)
    lines = capsys.readouterr().err.splitlines()
    assert lines[1] == "search: 1 of 2,600 in 00:45"
    assert lines[2] == "search: 171 of 2,600 in 01:16, about 04:02 left"


@pytest.mark.recovery
def test_a_rerun_computes_only_new_and_damaged_rows(client, tmp_path, capsys):
    first = census(tmp_path, GENUS_TWO, limit=1, seed=5, client=client)
    (damaged,) = (tmp_path / "parts").iterdir()
    whole = census(tmp_path, GENUS_TWO, client=client)
    assert whole.name.tolist() == GENUS_TWO
    assert whole.attrs["seed"] == 5
    assert whole.seconds[0] == first.seconds[0]
    assert census(tmp_path, GENUS_TWO, limit=2, method="paper", client=client).equals(whole)

    content = bytearray(damaged.read_bytes())
    content[100] ^= 1
    damaged.write_bytes(content)
    (tmp_path / "genus.parquet").unlink()
    mended = census(tmp_path, GENUS_TWO, client=client)
    assert f"{damaged} is damaged" in capsys.readouterr().err
    assert mended.drop(columns="seconds").equals(whole.drop(columns="seconds"))
    assert mended.seconds[1:].equals(whole.seconds[1:])


@pytest.mark.recovery
def test_rows_over_a_limit_are_retried_when_it_is_raised(client, tmp_path, capsys):
    def run(**limits):
        return census(tmp_path, GENUS_TWO[:1], client=client, **limits).iloc[0]

    assert "memory limit of 1 MB" in run(memory_limit="1MB").message
    stopped = run(timeout=1e-9)
    assert stopped.status == "timeout"
    assert run(timeout=1e-9).seconds == stopped.seconds
    assert "raise the timeout" in capsys.readouterr().err
    settled = run()
    assert (settled.status, settled.message, settled.genus_certified) == ("ok", "", 2)


def test_a_worker_with_another_version_is_refused(tmp_path):
    other = tmp_path / "heegaard_census-0.0.1.dist-info"
    other.mkdir()
    (other / "METADATA").write_text("Name: heegaard-census\nVersion: 0.0.1\n")
    with LocalCluster(n_workers=0, dashboard_address="127.0.0.1:0") as cluster:
        command = [sys.executable, "-m", WORKER, "worker", cluster.scheduler_address]
        command += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
        with subprocess.Popen(command, cwd=tmp_path) as worker, Client(cluster) as client:
            try:
                with pytest.raises(CensusError, match=r"refused: it has heegaard-census 0\.0\.1"):
                    census(tmp_path / "out", GENUS_TWO, client=client)
            finally:
                worker.terminate()
    assert read_table(tmp_path / "out").empty


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--input", "absent.txt"], "absent.txt"),
        (["--census", "Nonesuch"], "Nonesuch"),
        (["--input", "a", "--census", "b"], "not both"),
        (["--timeout", "nan"], "positive number"),
        (["--memory-limit", "lots"], "size with its unit"),
        (["--rows", "5"], "like 0:1000"),
        (["--rows", "11031:"], "rows 0 to 11030 were read"),
        (["--crossings", "12"], "no row is named for 12 crossings"),
        (["--dry-run"], "--config"),
    ],
)
def test_a_wrong_call_exits_with_2_and_writes_nothing(tmp_path, arguments, cause):
    result = CliRunner().invoke(main, ["census", "--out", str(tmp_path / "out"), *arguments])
    assert result.exit_code == 2
    assert cause in result.stderr
    assert not (tmp_path / "out").exists()
