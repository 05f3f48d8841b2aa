import errno
import json
import os
from dataclasses import fields
from hashlib import sha256
from unittest.mock import ANY

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from census.running import encode
from genus.tools import seeded
from heegaard_census import CensusError, read_table
from heegaard_census.sources import Entry
from heegaard_census.store.alignment import aligned
from heegaard_census.store.folder import Folder
from heegaard_census.store.inputs import SEALED, Record, tabulated
from heegaard_census.store.parts import Parts
from heegaard_census.tables.rows import results_of, table_of
from heegaard_census.tables.table import TableFile
from heegaard_genus.result import Result

ROWS = [Result(name="=1+1", genus_certified=2), Result(index=1, name="Poincaré")]
ENTRIES = [Entry(name, name) for name in "abc"]


@pytest.fixture
def folder(tmp_path):
    with Folder.opened(tmp_path, tabulated(ENTRIES), 7, limited=False) as folder:
        folder.add(table_of(ROWS), None)
        folder.write_table({})
    return folder


def claim(path, entries, seed, limited=False):
    with Folder.opened(path, tabulated(entries), seed, limited) as folder:
        return folder.record.seed, len(folder.record.rows)


def test_plain_pandas_reads_nullable_integers_in_the_columns_of_a_result(folder):
    frame = pd.read_parquet(folder.table)
    assert list(frame) == [field.name for field in fields(Result)]
    assert frame.genus_certified.dtype == frame.surfaces.dtype == "Int64"
    assert frame.genus_certified.tolist() == [2, pd.NA]
    assert results_of(TableFile(folder.table).read()) == ROWS
    metadata = {"format_version": 4, "seed": 7, "passes": [], "input_rows": 3}
    assert read_table(folder.table.parent).attrs == metadata | {"seal": ANY}


@seeded(40)
@given(st.lists(st.tuples(st.text(st.characters()), st.text(), st.none() | st.text()), min_size=1))
def test_the_record_and_the_seal_of_format_2_migrate(tmp_path_factory, triples):
    entries, path = [Entry(*triple) for triple in triples], tmp_path_factory.mktemp("folder")
    pairs = [(name, sha256(json.dumps(rest).encode()).hexdigest()[:16]) for name, *rest in triples]
    (path / "input.json").write_text(json.dumps({"format_version": 2, "seed": 3, "rows": pairs}))
    record = Record.read(path)
    assert record == Record(3, tabulated(entries).select([0, 1]))
    record.write(path)
    assert Record.read(path) == record and not (path / "input.json").exists()
    rows = [
        Result(index=i, name=e.name, isosig=[None, "a+b"][i % 2], genus_lower_bound=i)
        for i, e in enumerate(entries)
    ]
    sealed = [(pairs[r.index], r.isosig, (r.index, None, None), (None,) * 3) for r in rows]
    seal = sha256("".join(map(ascii, sealed)).encode()).hexdigest()[:16]
    assert record.seal([table_of(rows).select(SEALED)], like=seal) == seal
    assert record.holds(table_of(rows)).all()


@seeded(300)
@given(st.lists(st.sampled_from(["fixed", "kept", "changed", "gone"])), st.integers(1, 12))
def test_any_row_without_a_bound_may_change_or_go_and_no_other(fates, limit):
    record = tabulated(Entry("", str(i)) for i in range(len(fates))).select([0, 1])
    fixed = np.array([fate == "fixed" for fate in fates], bool)
    lines = [f"{i}{'x' * (fate == 'changed')}" for i, fate in enumerate(fates) if fate != "gone"]
    lines.append("new")

    def fitted(lines, limited):
        entries = tabulated(Entry("", line) for line in lines)
        return dict(zip(lines, aligned(record, fixed, entries, limited).tolist(), strict=True))

    whole = fitted(lines, False)
    assert list(whole.values()) == sorted(set(whole.values()))
    for i in np.flatnonzero(fixed).tolist():
        assert whole[str(i)] == i
        for other in ([line for line in lines if line != str(i)], [f"{line}y" for line in lines]):
            with pytest.raises(ValueError, match="row"):
                fitted(other, False)
    for line, index in fitted(lines[:limit], True).items():
        assert (index < len(fates) and fixed[index]) == (line.isdigit() and fixed[int(line)])


def test_a_selection_saved_by_pandas_is_still_a_table(folder, tmp_path):
    pd.read_parquet(folder.table).iloc[[1]].to_parquet(tmp_path / "some.parquet")
    assert results_of(TableFile(tmp_path / "some.parquet").read()) == ROWS[1:]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not a Parquet file"),
        (encode(ROWS, {})[:-20], "damaged"),
        (encode(ROWS, {"format_version": 5}), "format version 5"),
        (pd.DataFrame({"name": ["a"]}).to_parquet(), "lacks index, isosig"),
    ],
    ids=["empty", "cut short", "newer", "other columns"],
)
def test_what_is_not_a_table_is_refused_with_the_cause(tmp_path, content, cause):
    with pytest.raises(CensusError, match="No such file"):
        read_table(tmp_path)
    (tmp_path / "genus.parquet").write_bytes(content)
    with pytest.raises(CensusError, match=cause):
        read_table(tmp_path)


def test_a_longer_or_limited_input_is_the_same_input(folder, tmp_path):
    assert claim(tmp_path, ENTRIES[:2], None, limited=True) == (7, 3)
    assert claim(tmp_path, [*ENTRIES, Entry("d", "d")], 7) == (7, 4)


@pytest.mark.parametrize(
    ("entries", "seed", "cause"),
    [
        (ENTRIES[::-1], None, "row 0 was 'a', and is now 'c'"),
        ([Entry("a", "z"), *ENTRIES[1:]], None, "another manifold"),
        (ENTRIES, 8, "seed 7"),
    ],
)
def test_another_input_or_seed_is_refused(folder, tmp_path, entries, seed, cause):
    with pytest.raises(CensusError, match=cause):
        claim(tmp_path, entries, seed)


def test_a_row_with_a_bound_may_not_go(folder, tmp_path):
    with Folder.opened(tmp_path, tabulated(ENTRIES), 7, limited=False) as opened:
        opened.add(table_of([Result(index=2, name="c", genus_lower_bound=1)]), None)
    with pytest.raises(CensusError, match="it has 3 rows"):
        claim(tmp_path, ENTRIES[:2], None)


@pytest.mark.parametrize(
    "error",
    [
        MemoryError(),
        pa.ArrowMemoryError("malloc"),
        OSError("ZSTD: Allocation error"),
        OSError(errno.EIO, "I/O"),
    ],
)
def test_the_machines_trouble_is_not_called_damage(folder, tmp_path, monkeypatch, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(TableFile, "_current", fail)
    monkeypatch.setattr(Parts, "read", lambda *_: [(table_of(ROWS), None)])
    with pytest.raises(CensusError, match=r"cannot read .*(not enough memory|I/O)"):
        claim(tmp_path, ENTRIES, None)
    assert folder.table.exists()


def test_a_full_disk_harms_nothing_stored(folder, tmp_path, monkeypatch):
    def contents():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    before = contents()
    monkeypatch.setattr(os, "fsync", full)
    for write in (lambda: folder.add(table_of(ROWS[:1]), None), lambda: folder.write_table({})):
        with pytest.raises(CensusError, match="No space left on device"):
            write()
    assert contents() == before
