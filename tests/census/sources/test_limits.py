"""Past a limit a file is refused, naming it. Below, no more is read than the run needs."""

import os
import threading
import tracemalloc

import pytest
import regina
from click.testing import CliRunner

from census.sources.oversized import MIB, OVERSIZED, gzipped, parquet, repeated
from heegaard_census.cli import main
from heegaard_census.sources import Entry, SourceError, read_file

RP3 = "cMcabbgqw"


@pytest.mark.parametrize("kind", OVERSIZED)
def test_an_oversized_file_is_refused_by_its_limit(tmp_path, kind):
    make, limit = OVERSIZED[kind]
    (tmp_path / "input").write_bytes(make())
    arguments = ["--input", tmp_path / "input", "--out", tmp_path / "out", "--limit", 60]
    result = CliRunner().invoke(main, ["census", *map(str, arguments)])
    assert (result.exit_code, limit in result.stderr) == (2, True), result.stderr[:300]
    assert not (tmp_path / "out").exists()


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "sparse").open("wb") as file:
        file.truncate(2**30 + 1)
    with pytest.raises(SourceError, match="limit of 1 GiB"):
        list(read_file(tmp_path / "sparse"))


def test_a_line_may_reach_the_limit(tmp_path):
    name = "x" * (MIB - len(RP3) - 1)
    (tmp_path / "input").write_text(f"# first\n{RP3} {name}\r\n{RP3}")
    assert list(read_file(tmp_path / "input")) == [Entry(name, RP3), Entry(RP3, RP3)]


def regina_file(tmp_path):
    regina.make_packet(regina.Triangulation3(RP3)).save(str(tmp_path / "one.rga"), False)
    head, tag, rest = (tmp_path / "one.rga").read_bytes().partition(b"<tri")
    return head + (tag + rest.removesuffix(b"</regina>\n")) * 50_000 + b"</regina>"


@pytest.mark.parametrize(
    "make",
    [
        lambda _: gzipped(f"{RP3}\n".encode(), 40),
        lambda _: b"name,isosig\n" + f"{RP3},{RP3}\n".encode() * 2 * 10**6,
        lambda _: parquet(repeated(RP3, 4 * 10**6)),
        regina_file,
    ],
    ids=["list", "csv", "parquet", "regina"],
)
def test_reading_stops_at_the_limit(tmp_path, make):
    (tmp_path / "input").write_bytes(make(tmp_path))
    list(read_file(tmp_path / "input", limit=1))  # so that no import is counted
    tracemalloc.start()
    try:
        assert list(read_file(tmp_path / "input", limit=60)) == [Entry(RP3, RP3)] * 60
        assert tracemalloc.get_traced_memory()[1] < 8 * MIB
    finally:
        tracemalloc.stop()


def test_a_pipe_is_read(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=[RP3], daemon=True).start()
    assert list(read_file(pipe)) == [Entry(RP3, RP3)]
