"""Tables whose certificates pass, yet which say something false, or less than it seems."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
import regina
from click.testing import CliRunner

from census.running import encode
from genus.tools import answer
from heegaard_census import CensusError, read_table
from heegaard_census.cli import main
from heegaard_census.runs.comparison import compare
from heegaard_census.runs.publishing import copy_verified
from heegaard_census.tables.table import TableFile
from heegaard_genus.result import Result

ROOT = Path(__file__).parents[3]
FORMAT_1 = Path(__file__).parent.with_name("format-1")
row = cache(answer)


def write(folder, rows, **metadata):
    folder.mkdir(parents=True, exist_ok=True)
    numbered = [replace(each, index=index) for index, each in enumerate(rows)]
    (folder / "genus.parquet").write_bytes(encode(numbered, metadata))
    return folder


def true_rows():
    return [row(name) for name in ("K4a1", "K5a1", "m003(-3,1)", "m003(-2,3)")]


def exchanged_rows():
    """Each has the genus that its name should have."""
    names = ("K5a1", "K4a1", "m003(-2,3)", "m003(-3,1)")
    return [replace(each, name=name) for each, name in zip(true_rows(), names, strict=True)]


def searched_row():
    table = read_table(FORMAT_1).query("lower_method == 'exhaustive'")
    return Result(**json.loads(table.iloc[0].to_json()))


@pytest.fixture
def heegaard(client, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    def run(*arguments):
        arguments = [*map(str, arguments), "--scheduler", client.scheduler.address]
        return CliRunner().invoke(main, arguments)

    return run


def test_names_are_counted_by_how_they_were_checked(heegaard, tmp_path):
    table = write(tmp_path, [*true_rows(), replace(row("K4a1"), name="mine")])
    result = heegaard("verify", table, "--names")
    assert result.exit_code == 0 and "Names: 2 exact, 2 by isometry, 1 labels" in result.stdout
    assert heegaard("verify", table, "--strict").exit_code == 0
    result = heegaard("verify", table, "--names", "--strict")
    assert (
        result.exit_code == 1 and "not from SnapPy's tables, first row 4, 'mine'" in result.stdout
    )


def test_exchanged_names_fail_by_name_and_against_the_true_table(heegaard, tmp_path):
    true, false = write(tmp_path / "true", true_rows()), write(tmp_path / "false", exchanged_rows())
    assert heegaard("verify", false).exit_code == 0
    for options in (["--names"], ["--against", true]):
        result = heegaard("verify", false, *options)
        assert (result.exit_code, result.stdout.count("not shown to be one manifold")) == (1, 4)


def test_an_earlier_table_may_have_another_triangulation(heegaard, tmp_path):
    weeks = row("m003(-3,1)")
    other = regina.Triangulation3(weeks.isosig)
    other.pachner(other.tetrahedron(0))
    earlier = write(tmp_path / "earlier", [replace(weeks, isosig=other.isoSig())])
    result = heegaard("verify", write(tmp_path / "new", [weeks]), "--against", earlier)
    assert result.exit_code == 0 and "1 have another triangulation" in result.stdout


def setbacks(tmp_path, new, old):
    with (
        closing(TableFile(write(tmp_path / "new", new))) as file,
        closing(TableFile(write(tmp_path / "old", old))) as earlier,
    ):
        return compare(file, earlier).setbacks


@pytest.mark.parametrize("what", ["genus", "tunnel"])
@pytest.mark.parametrize(
    ("low", "high", "is_wider"),
    [(2, 3, False), (3, 3, False), (0, 9, True), (1, 3, True), (2, 4, True), (2, None, True)],
)
def test_an_open_row_may_not_get_wider(tmp_path, what, low, high, is_wider):
    def bounded(low, high):
        bounds = {f"{what}_lower_bound": low, f"{what}_upper_bound": high}
        return Result(index=0, name="L11n396", **bounds)

    expected = [f"a {what} bound is looser in 1 rows, first 'L11n396'"] if is_wider else []
    assert setbacks(tmp_path, [bounded(low, high)], [bounded(2, 3)]) == expected


def test_an_open_row_may_not_go_missing_even_behind_a_repeated_name(tmp_path):
    open_row = Result(index=0, name="a", genus_lower_bound=2, genus_upper_bound=3)
    assert setbacks(tmp_path, [open_row], [open_row] * 2) == ["1 open rows are missing, first 'a'"]


def test_strict_fails_a_made_up_search(heegaard, tmp_path):
    searched = searched_row()
    made_up = json.loads(searched.lower_certificate)
    made_up["digest"] = "0" * len(made_up["digest"])
    table = write(tmp_path, [replace(searched, lower_certificate=json.dumps(made_up))])
    assert heegaard("verify", table).exit_code == 0
    result = heegaard("verify", table, "--strict")
    assert result.exit_code == 1 and "--strict: 1 rows rest on a search" in result.stdout


def test_strict_names_each_way_in_which_rows_went_unchecked(heegaard, tmp_path):
    invalid = Result(index=0, name="nonsense", status="invalid")
    table = write(tmp_path, [searched_row(), invalid, row("K4a1")], input_rows=5)
    result = heegaard("verify", table, "--strict")
    assert result.exit_code == 1 and "1 rows have no bounds, first row 1" in result.stdout
    assert "--strict: 2 rows of the input are not in the table" in result.stdout
    result = heegaard("verify", table, "--strict", "--sample", 1)
    assert "--strict: 2 rows were left out of the sample" in result.stdout


def test_a_true_table_is_published_byte_for_byte(heegaard, tmp_path):
    table, public = write(tmp_path / "new", [*true_rows(), searched_row()]), tmp_path / "a" / "b"
    for _ in ("with no earlier table", "against itself"):
        result = heegaard("publish", table, public)
        assert result.exit_code == 0 and "Names: 2 exact, 3 by isometry" in result.stdout
        assert (public / "genus.parquet").read_bytes() == (table / "genus.parquet").read_bytes()


@pytest.mark.parametrize(
    ("rows", "metadata", "words"),
    [
        (exchanged_rows, {}, "not shown to be one manifold"),
        (lambda: [*true_rows(), replace(row("K4a1"), name="K4a1?")], {}, "not from SnapPy's"),
        (lambda: [*true_rows(), Result(index=0, name="m003", status="error")], {}, "no bounds"),
        (true_rows, {"input_rows": 9}, "not in the table"),
        (lambda: true_rows()[1:], {}, "certified rows are missing"),
    ],
)
def test_a_false_or_lesser_table_is_not_published(heegaard, tmp_path, rows, metadata, words):
    public = write(tmp_path / "public", true_rows()) / "genus.parquet"
    before = public.read_bytes()
    result = heegaard("publish", write(tmp_path / "new", rows(), **metadata), public.parent)
    assert result.exit_code == 1 and words in result.stdout
    assert public.read_bytes() == before


def test_only_the_bytes_that_were_verified_are_copied(tmp_path):
    source, target = write(tmp_path, true_rows()) / "genus.parquet", tmp_path / "a" / "copy"
    verified, false = source.read_bytes(), encode(exchanged_rows(), {})
    with closing(TableFile(source)) as file:
        checksum = file.checksum()
        source.rename(tmp_path / "moved")
        source.write_bytes(false)
        copy_verified(file, checksum, target)
        (tmp_path / "moved").write_bytes(false)
        with pytest.raises(CensusError, match="changed after it was verified"):
            copy_verified(file, checksum, target)
    assert target.read_bytes() == verified


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_no_args_make_publishing_skip_a_check(client, tmp_path):
    """The project's Makefile, in an empty folder, with a stand-in for the catalogue's recipe."""
    makefile = (ROOT / "Makefile").read_text()
    packing = "$(BIN)/python -m heegaard_census.catalogue.packing results/published"
    assert packing in makefile
    (tmp_path / "Makefile").write_text(makefile.replace(packing, "touch repacked"))
    table = write(tmp_path / "results" / "knots", exchanged_rows()[:2])
    cluster = f"--scheduler {client.scheduler.address}"

    def make(args):
        command = ["make", "publish-knots", f"ARGS={args}", "READY=", "READY_TO_TEST="]
        command.append(f"BIN={Path(sys.executable).parent}")
        env = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache"), "MAKEFLAGS": ""}
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    for args in ("--help", "--version", f"--sample 1 {cluster}", f"--against {table} {cluster}"):
        make(args)
    assert "FAILED row 0" in make(cluster).stdout
    assert not (tmp_path / "results" / "published").exists()
    assert not (tmp_path / "repacked").exists()
    write(table, true_rows()[:2])
    assert make(f"--replay {cluster}").returncode == 0
    assert read_table(tmp_path / "results/published/knots").name.tolist() == ["K4a1", "K5a1"]
    assert (tmp_path / "repacked").exists()
