"""The pass that looks for short certificates: what it stores, and what a rerun tries again."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pytest
from click.testing import CliRunner

from heegaard_census import census, read_table
from heegaard_census.cli.commands import census as census_command
from heegaard_census.cli.commands import tunnel as tunnel_command
from heegaard_census.cli.summary import Summary
from heegaard_census.runs import jobs, passes
from heegaard_census.store.ledger import Ledger, Pass, tightest
from heegaard_census.tables import rows
from heegaard_genus import verify
from heegaard_genus.methods.names import SHORT_PASS
from heegaard_genus.result import Result
from heegaard_genus.tasks.task import Shortened

NAMES = ["4_1", "8_16", "typo"]  # with this method, only the second rests on a search
OPTIONS = {"cusped": True, "method": "exhaustive"}
SEARCH, SHORT = '{"kind":"exhaustive"}', '{"kind":"symmetry"}'


@pytest.fixture(scope="module")
def finished(client, tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    assert census(folder, NAMES, client=client, **OPTIONS).lower_method[1] == "exhaustive"
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


@pytest.fixture
def shorten(client, folder):
    return lambda **more: census(
        folder, NAMES, client=client, short_certificates=True, **OPTIONS, **more
    )


def ending_with(monkeypatch, **ending):
    """Make each try end so, and return the list of the names that are tried."""
    tried = []

    def try_row(row, seed, limits):
        tried.append(row.name)
        return Shortened(row, **ending)

    monkeypatch.setattr(jobs, "shorten", try_row)
    return tried


def test_a_lone_table_gets_short_certificates_and_keeps_them(client, finished, tmp_path):
    shutil.copy(finished / "genus.parquet", tmp_path)
    assert "1 rests on a complete search" in "".join(Summary(tmp_path).lines())
    after = census(tmp_path, NAMES, client=client, short_certificates=True, **OPTIONS)
    changed = read_table(finished).compare(after).columns.get_level_values(0)
    assert set(changed) == {"lower_method", "lower_certificate", "seconds", *rows.RANK}
    assert verify(after.iloc[1])
    assert "search" not in "".join(Summary(tmp_path).lines())

    assert census(tmp_path, NAMES, cusped=True, client=client).equals(after)
    max((tmp_path / "parts").iterdir()).unlink()  # now only the table has the certificate
    again = census(tmp_path, NAMES, cusped=True, client=client)
    assert again.drop(columns="seconds").equals(after.drop(columns="seconds"))


@pytest.mark.parametrize("timed_out", [False, True])
def test_a_try_in_vain_is_repeated_only_with_more_time_or_a_new_release(
    monkeypatch, finished, shorten, timed_out
):
    tried = ending_with(monkeypatch, timed_out=timed_out)
    for seconds, tries_so_far in ((100, 1), (100, 1), (50, 1), (200, 2)):
        assert shorten(timeout=seconds).equals(read_table(finished))
        assert tried == ["8_16"] * tries_so_far
    later = passes.versions() | {"heegaard-census": "99"}
    monkeypatch.setattr(passes, "versions", lambda: later)
    shorten(timeout=50)
    assert len(tried) == 3


def test_a_crash_is_named_and_retried(monkeypatch, finished, shorten, capsys):
    tried = ending_with(monkeypatch, failure="it crashed")
    for _ in range(2):
        assert shorten().equals(read_table(finished))
        assert "row 1, 8_16: it crashed" in capsys.readouterr().err
    assert len(tried) == 2


def test_a_row_that_kills_its_workers_is_answered_unchanged(finished):
    record = pa.Table.from_pandas(read_table(finished), rows.SCHEMA).to_pylist()[1]
    answer = jobs.Shorten(0, None).lost({"known": record})
    assert answer.items() >= record.items() and "died" in answer["failure"]


def test_a_contradiction_fails_every_run(monkeypatch, client, finished, folder, shorten, tmp_path):
    ending_with(monkeypatch, contradiction="4 > 3")
    with pytest.raises(ArithmeticError, match="row 1, 8_16: 4 > 3"):
        shorten()
    (tmp_path / "names.txt").write_text("\n".join(NAMES))
    arguments = ["--out", folder, "--input", tmp_path / "names.txt", "--short-certificates"]
    arguments += ["--cusped", "--scheduler", client.scheduler.address]
    result = CliRunner().invoke(census_command.command, list(map(str, arguments)))
    assert result.exit_code == 1 and "contradicts the upper bound" in result.output
    assert read_table(folder).equals(read_table(finished))


def test_the_command_for_one_manifold_takes_the_option():
    arguments = ["8_16", "--method", "exhaustive", "--json", "--short-certificates"]
    result = CliRunner().invoke(tunnel_command.command, arguments)
    assert json.loads(result.stdout)["lower_method"] == "symmetry"


def open_row(certificate, lower=3, upper=5):
    bounds = {"genus_lower_bound": lower, "genus_upper_bound": upper}
    return Result(isosig="a", lower_certificate=certificate, **bounds)


def test_a_search_replaces_a_short_certificate_only_for_a_better_bound():
    assert tightest(open_row(SHORT), open_row(SEARCH, upper=4)) == open_row(SHORT, upper=4)
    assert tightest(open_row(SEARCH), open_row(SHORT)) == open_row(SHORT)
    assert tightest(open_row(SHORT), open_row(SEARCH, lower=4)) == open_row(SEARCH, lower=4)


def test_a_row_that_another_pass_has_changed_is_due_again():
    short, ledger, index = Pass(SHORT_PASS, 10, "1"), Ledger(), np.array([0])
    ledger.record(rows.table_of([open_row(SEARCH)]), short)
    assert not len(ledger.to_shorten(index, short))
    ledger.record(rows.table_of([open_row(SEARCH, lower=4)]), replace(short, method="auto"))
    assert len(ledger.to_shorten(index, short))


def test_a_search_is_found_by_parsing():
    texts = {
        '{"kind":"sum","summands":[{"kind": "exhaustive"}]}': True,
        '{"kind":"\\u0065xhaustive"}': True,
        '{"kind":"homology","isosig":"exhaustive"}': False,
        '"exhaustive': False,
        None: False,
    }
    assert rows.searched(pa.chunked_array([list(texts)])).tolist() == list(texts.values())
