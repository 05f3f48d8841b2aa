"""No rerun loses what a folder held, whatever has become of its files."""

import os
import shutil
from itertools import product
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest

from census.running import heegaard
from heegaard_census import CensusError, census, read_table
from heegaard_census.tables.rows import RANK

pytestmark = pytest.mark.recovery

# The second needs the complete search, so its last part is tighter than its first.
NAMES = ["m003(-3,1)", "m207(-1,3)", "m007(3,2)", "typo"]


@pytest.fixture(scope="module")
def finished(client, tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    census(folder, NAMES[:1], client=client)
    assert census(folder, NAMES, client=client).genus_certified.tolist() == [2, 3, 2, pd.NA]
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("lost", list(product([False, True], repeat=3)))
def test_a_table_never_shrinks_or_loosens_whichever_parts_are_lost(client, folder, lost):
    before = read_table(folder)
    first, *middle, last = sorted((folder / "parts").iterdir())
    for gone, parts in zip(lost, ([first], middle, [last]), strict=True):
        for part in parts * gone:
            part.unlink()
    after = census(folder, NAMES, limit=1, method="quick", client=client)
    pd.testing.assert_frame_equal(after.drop(columns="seconds"), before.drop(columns="seconds"))
    assert after.attrs["passes"] == before.attrs["passes"]
    (folder / "genus.parquet").unlink()  # the parts are whole again
    assert census(folder, NAMES, limit=1, client=client).equals(after)


def test_a_failed_rerun_leaves_the_table_whole(folder, tmp_path):
    before = read_table(folder)
    shutil.rmtree(folder / "parts")
    (tmp_path / "more.txt").write_text("\n".join([*NAMES, "m003(-2,3)"]))
    (tmp_path / "slurm.toml").write_text('scheduler = "slurm"\nmemory = "2GB"\ninterface = "lo"')
    arguments = ["--out", folder, "--input", "more.txt", "--config", "slurm.toml"]
    nowhere = dict.fromkeys(("HOME", "PATH"), str(tmp_path))
    result = heegaard("census", *arguments, cwd=tmp_path, env=os.environ | nowhere)
    assert "sbatch is not found" in result.stderr
    assert read_table(folder).equals(before)


@pytest.mark.parametrize("kept", [["parts"], ["genus.parquet", "parts"]])
def test_results_without_their_input_are_refused_untouched(client, folder, kept):
    for path in folder.iterdir():
        if path.name not in kept:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    before = contents(folder)
    with pytest.raises(CensusError, match=r"input\.parquet is missing"):
        census(folder, NAMES, client=client)
    assert contents(folder) == before


def test_a_lone_table_is_resumed_only_with_its_own_input(client, finished, tmp_path):
    shutil.copy(finished / "genus.parquet", tmp_path)
    before = contents(tmp_path)
    under_the_same_names = dict(zip(NAMES, ["m003(-2,3)", *NAMES[1:]], strict=True))
    for other in (under_the_same_names, NAMES[:2], NAMES[::-1]):
        with pytest.raises(CensusError, match="not shown to be this input's"):
            census(tmp_path, other, client=client)
    with pytest.raises(CensusError, match="computed with seed 0"):
        census(tmp_path, NAMES, seed=1, client=client)
    assert contents(tmp_path) == before
    after = census(tmp_path, NAMES, client=client)
    assert after.drop(columns="seconds").equals(read_table(finished).drop(columns="seconds"))
    assert (tmp_path / "input.parquet").exists()


def test_an_edited_table_is_neither_believed_nor_lost(client, folder):
    table, before = folder / "genus.parquet", read_table(folder)
    before.assign(genus_lower_bound=3).to_parquet(table)
    untouched = contents(folder)
    with pytest.raises(CensusError, match="was edited"):
        census(folder, NAMES, client=client)
    assert contents(folder) == untouched

    before.assign(notes="mine").to_parquet(table)
    assert census(folder, NAMES, client=client).equals(before)
    assert "notes" in pd.read_parquet(folder / "genus.edited")


def test_another_runs_table_lends_no_row_and_is_not_overwritten(client, folder, tmp_path):
    before, other = read_table(folder), census(tmp_path / "other", ["cMcabbgqw"], client=client)
    shutil.copy(tmp_path / "other" / "genus.parquet", folder)
    with pytest.raises(CensusError, match="another run's"):
        census(folder, NAMES, client=client)
    assert read_table(folder).equals(other)
    (folder / "genus.parquet").unlink()
    assert census(folder, NAMES, client=client).equals(before)


@pytest.mark.parametrize("parts", ["kept", "lost"])
def test_a_table_with_the_same_labels_is_not_taken_for_ours(client, tmp_path, parts):
    for name, manifold in (("ours", "m003(-3,1)"), ("theirs", "cMcabbgqw")):
        (tmp_path / f"{name}.txt").write_text(f"first {manifold}")
        census(tmp_path / name, tmp_path / f"{name}.txt", client=client)
    shutil.copy(tmp_path / "theirs" / "genus.parquet", tmp_path / "ours")
    if parts == "lost":
        shutil.rmtree(tmp_path / "ours" / "parts")
    with pytest.raises(CensusError, match="another run's"):
        census(tmp_path / "ours", tmp_path / "ours.txt", client=client)


def test_an_edit_that_keeps_the_metadata_is_noticed_too(client, folder):
    path = folder / "genus.parquet"
    table, threes = pq.read_table(path), [[3] * len(NAMES)]
    place = table.column_names.index("genus_lower_bound")
    pq.write_table(table.set_column(place, "genus_lower_bound", threes), path)
    with pytest.raises(CensusError, match="was edited"):
        census(folder, NAMES, client=client)
    pq.write_table(table.append_column("notes", threes), path)
    census(folder, NAMES, client=client)
    assert "notes" in pd.read_parquet(folder / "genus.edited")


def test_a_damaged_table_is_rebuilt_from_the_parts_or_else_left_alone(client, folder):
    table, before = folder / "genus.parquet", read_table(folder)
    table.write_bytes(cut := table.read_bytes()[:-9])
    assert census(folder, NAMES, client=client).equals(before)
    assert (folder / "genus.damaged").read_bytes() == cut
    table.write_bytes(cut)
    shutil.rmtree(folder / "parts")
    with pytest.raises(CensusError, match="damaged"):
        census(folder, NAMES, client=client)
    assert table.read_bytes() == cut


@pytest.mark.parametrize("parts", ["kept", "lost"])
def test_an_invalid_row_is_corrected_in_place_even_across_a_failed_run(client, folder, parts):
    before, corrected = read_table(folder), [*NAMES[:3], "m003(-2,3)"]
    if parts == "lost":
        shutil.rmtree(folder / "parts")
    (folder / "nowhere.toml").write_text('scheduler = "existing"\naddress = "none://"')
    with pytest.raises(CensusError, match="cannot attach"):
        census(folder, corrected, config=folder / "nowhere.toml")
    after = census(folder, corrected, client=client)
    assert after[:3].equals(before[:3])
    assert after.loc[3, ["name", "status", "genus_certified"]].tolist() == ["m003(-2,3)", "ok", 2]
    with pytest.raises(CensusError, match="row 3 was"):
        census(folder, NAMES, client=client)


def test_a_mistyped_last_line_may_go_and_another_take_its_index(client, folder):
    before = read_table(folder)
    after = census(folder, NAMES[:3], client=client)
    assert after.equals(before[:3]) and after.attrs["input_rows"] == 3
    longer = census(folder, [*NAMES[:3], "m003(-2,3)"], client=client)
    assert longer.genus_certified.tolist() == [2, 3, 2, 2]


def test_a_row_that_was_never_reached_may_be_mended_or_go(client, tmp_path):
    names = ["m003(-3,1)", "typo", "m007(3,2)", "tpyo", "m003(-4,3)"]
    census(tmp_path, names, rows=range(0, 9, 2), client=client)
    names[1:4] = "m003(-2,3)", "m007(3,2)"
    table = census(tmp_path, names, client=client)
    assert table.name.tolist() == names and table["index"].tolist() == [0, 1, 2, 4]
    assert (table.genus_certified == 2).all() and table.attrs["input_rows"] == 4


def test_a_folder_from_an_older_reading_resumes_under_its_old_names(client, tmp_path, capsys):
    weeks, meyerhoff = NAMES[0], "m004(5,1)"
    old = census(tmp_path, {"header": "name volume", "-": "-----", "0.94": weeks}, client=client)
    (tmp_path / "list").write_text(f"name volume\n-----\n{weeks} 0.94\n{meyerhoff} 0.98")
    new = census(tmp_path, tmp_path / "list", client=client)
    assert new.name.tolist() == ["header", "-", "0.94", meyerhoff] and new[:3].equals(old)
    assert census(tmp_path, tmp_path / "list", client=client).equals(new)
    assert "keep the names" in capsys.readouterr().err
    assert census(tmp_path / "one", weeks, client=client).name.tolist() == [weeks]


HALF_DONE = Path(__file__).with_name("half-done")


@pytest.mark.parametrize("lost", [None, "parts", "genus.parquet"])
@pytest.mark.parametrize("release", ["afeef70", "c2d9117", "5eaa536", "format-3"])
def test_a_folder_that_any_release_left_half_done_resumes(client, tmp_path, release, lost, capsys):
    """The first two took each line of the fence for an invalid row."""
    folder = shutil.copytree(HALF_DONE / release, tmp_path / "copy")
    before = read_table(folder).dropna(subset="genus_certified")
    if lost:
        shutil.rmtree(folder / lost) if lost == "parts" else (folder / lost).unlink()
    for _ in range(2):
        after = census(folder, HALF_DONE / "manifolds.txt", client=client)
        assert after.genus_certified.count() == after.rank_lower_bound.count() == 4
        assert after.loc[before.index].drop(columns=RANK).equals(before.drop(columns=RANK))
    assert [path.name for path in folder.glob("input.*")] == ["input.parquet"]
    assert "edited" not in capsys.readouterr().err
