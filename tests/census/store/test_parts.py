"""Compaction, and the table's row groups."""

import shutil
from itertools import count
from pathlib import Path
from random import Random

import numpy as np
import pandas as pd
import pyarrow.dataset as ds
import pytest

from heegaard_census import read_table
from heegaard_census.sources import Entry
from heegaard_census.store import parts
from heegaard_census.store.folder import Folder
from heegaard_census.store.inputs import tabulated
from heegaard_census.store.ledger import Pass
from heegaard_census.tables.rows import table_of
from heegaard_genus.result import Result

pytestmark = pytest.mark.recovery

PASSES = [Pass("quick", 1, "1"), Pass("auto", 1, "1")]


def opened(path, rows=12):
    return Folder.opened(path, tabulated(Entry(str(i), "") for i in range(rows)), 0, False)


def knowledge(path):
    """All that a resumed run could act on."""
    with opened(path) as folder:
        folder.write_table({})
        indices = np.arange(12)
        history = folder.with_history(table_of(Result(index=i) for i in range(12)).select([0]))
        standings = [folder.ledger.standing(indices, now).tolist() for now in PASSES]
    table = read_table(path)
    (path / "genus.parquet").unlink()  # so that only the parts speak next time
    return table.to_json(), history.to_pylist(), standings


@pytest.fixture
def scattered(tmp_path, monkeypatch):
    """A folder of many small parts, as earlier releases leave one, with rows that supersede."""
    rng, serial = Random(0), count()
    monkeypatch.setattr(parts, "_MOST_SMALL", 999)
    with opened(tmp_path / "first") as folder:
        for done_by in [PASSES[0]] * 5 + [PASSES[1]] * 4:
            rows = [
                Result(
                    index=i, name=str(i), status=rng.choice(["ok", "timeout"]), seconds=next(serial)
                )
                for i in rng.sample(range(12), 3)
            ]
            folder.add(table_of(rows), done_by)
    expected = knowledge(tmp_path / "first")
    monkeypatch.setattr(parts, "_MOST_SMALL", 3)
    return tmp_path / "first", expected


def test_a_kill_at_any_step_of_a_compaction_loses_nothing(scattered, monkeypatch):
    first, expected = scattered
    for fatal in count():
        path, steps = shutil.copytree(first, first.with_name(str(fatal))), count()

        def dying(real, steps=steps, fatal=fatal):
            def step(file, *arguments):
                if (file.suffix == ".parquet" or arguments) and next(steps) >= fatal:
                    raise SystemExit
                return real(file, *arguments)

            return step

        with monkeypatch.context() as patch:
            for name in ("replace", "unlink"):
                patch.setattr(Path, name, dying(getattr(Path, name)))
            try:
                with opened(path):
                    break
            except SystemExit:
                pass
        assert knowledge(path) == expected
    assert fatal > 10 and len(list(path.glob("parts/*"))) == 3
    assert knowledge(path) == expected


def test_a_large_table_is_in_order_and_a_filter_skips_most_of_it(tmp_path):
    order = np.random.default_rng(0).permutation(40_000).reshape(40, -1).tolist()
    with opened(tmp_path, 40_000) as folder:
        for indices in order:
            folder.add(table_of(Result(index=i, name=str(i)) for i in indices), PASSES[0])
        folder.write_table({})
    assert len(list(tmp_path.glob("parts/*"))) < 10
    table = pd.read_parquet(folder.table)
    assert table["index"].tolist() == table.name.astype(int).tolist() == list(range(40_000))
    (file,) = ds.dataset(folder.table).get_fragments()
    assert (file.num_row_groups, len(file.split_by_row_group(ds.field("index") == 20_000))) == (
        5,
        1,
    )
