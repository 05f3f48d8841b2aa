"""`heegaard verify` loses no work: it fails early, speaks at once, and goes on after a stop."""

import signal
from dataclasses import replace
from functools import cache

import pytest
from click.testing import CliRunner

from census.running import encode, started
from genus.tools import answer
from heegaard_census.cli import main
from heegaard_census.runs import journal, verification
from heegaard_census.runs.dispatch import Dispatcher

pytestmark = pytest.mark.recovery

ROWS = 12


@cache
def content(count=ROWS, false_row=0):
    true = answer("K4a1")
    rows = [replace(true, index=index) for index in range(count)]
    rows[false_row] = replace(rows[false_row], homology="Z_7")
    return encode(rows, {})


@pytest.fixture
def table(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    (tmp_path / "table").mkdir()
    (path := tmp_path / "table" / "genus.parquet").write_bytes(content())
    return path


@pytest.fixture
def verify(client, table, monkeypatch):
    """The command, with `meanwhile` called as the false row's batch arrives."""

    def run(*options, meanwhile=None):
        class Watched(Dispatcher):
            def answers(self):
                for arrived in super().answers():
                    if meanwhile and 0 in arrived["index"].to_pylist():
                        meanwhile()
                    yield arrived

        monkeypatch.setattr(verification, "Dispatcher", Watched)
        arguments = ["verify", table, "--scheduler", client.scheduler.address, *options]
        return CliRunner().invoke(main, list(map(str, arguments)))

    return run


def ctrl_c():
    signal.raise_signal(signal.SIGINT)


def journals(table):
    return list(table.parents[1].glob("cache/heegaard-census/verify/*"))


def test_a_missing_earlier_table_is_reported_before_any_row_is_checked(verify, table):
    result = verify("--against", table.with_name("nosuch.parquet"))
    assert result.exit_code == 2 and "cannot read" in result.stderr
    assert "to do" not in result.stderr and not result.stdout


def test_a_stopped_run_reports_what_it_found_and_the_same_command_goes_on(verify, table):
    stopped = verify(meanwhile=ctrl_c)
    assert stopped.exit_code == 130 and "FAILED row 0, K4a1: homology" in stopped.stdout
    done = int(stopped.stdout.split("Stopped after ")[1].split()[0])
    assert 0 < done < ROWS
    assert list(table.parent.iterdir()) == [table]  # so its folder may be read-only
    with journals(table)[0].open("a") as file:
        file.write('\n{"verify":[{"index":11,"na')  # as a power cut leaves it

    resumed = verify()
    assert f"verify: {ROWS - done} to do" in resumed.stderr
    assert resumed.exit_code == 1 and resumed.stdout.count("FAILED row 0") == 1
    assert f"{ROWS} rows: {ROWS - 1} verified, 1 failed" in resumed.stdout
    assert not journals(table)


@pytest.mark.parametrize("change", ["table", "option", "library", "--restart", "shared folder"])
def test_saved_progress_counts_only_for_the_same_question(verify, table, monkeypatch, change):
    assert verify(meanwhile=ctrl_c).exit_code == 130
    options = {"option": ["--names"], "--restart": ["--restart"]}.get(change, [])
    if change == "table":
        table.write_bytes(content(false_row=1))
    elif change == "library":
        version = journal.version
        monkeypatch.setattr(journal, "version", lambda p: "99" if p == "regina" else version(p))
    elif change == "shared folder":
        journals(table)[0].parent.chmod(0o777)
    result = verify(*options)
    assert f"verify: {ROWS} to do" in result.stderr
    assert f"{ROWS - 1} verified, 1 failed" in result.stdout


def test_a_table_that_is_written_over_during_the_run_gets_no_verdict(verify, table):
    result = verify(meanwhile=lambda: table.write_bytes(content(ROWS + 1)))
    assert result.exit_code == 2 and "was changed while" in result.stderr


def test_a_row_that_met_a_limit_is_tried_again(verify, table):
    table.write_bytes(content(2))
    assert "0 verified, 2 failed" in verify("--timeout", "1e-9").stdout
    assert "1 verified, 1 failed" in verify().stdout


def test_it_runs_with_nowhere_to_save_its_progress(verify, table, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(table))
    result = verify()
    assert "Progress is not being saved" in result.stderr and "1 failed" in result.stdout


def test_a_failure_reaches_a_pipe_while_the_run_goes_on(client, table):
    table.write_bytes(content(20_000))
    with started("verify", table, "--scheduler", client.scheduler.address) as process:
        assert process.stdout.readline().startswith("FAILED row 0")
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=120)
    assert process.returncode == 130 and "Stopped after" in out and "same command again" in err
