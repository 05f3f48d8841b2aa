"""Comparing a table with an earlier one that it may replace, to find what it would lose."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd
import pyarrow as pa

from ..tables import rows
from ..tables.table import TableFile

_COLUMNS = ["index", "name", "isosig", *rows.CLAIMS]
_PAIRS = pa.schema(
    {"index": pa.int64(), "name": pa.string(), "isosig": pa.string(), "earlier_isosig": pa.string()}
)


@dataclass(frozen=True)
class Comparison:
    """What the columns of two tables tell, without looking at any triangulation."""

    setbacks: list[str]  # the ways in which the table's bounds are worse
    retriangulated: pa.Table  # rows with another `earlier_isosig`, which may be another manifold


def compare(file: TableFile, earlier: TableFile) -> Comparison:
    """Find the rows that are missing, worse or triangulated otherwise than in the earlier table.

    Rows are matched by name. Where a name is repeated, its rows are matched in order.
    """
    earlier.require_proportion(_COLUMNS)
    new, old = _by_name(file), _by_name(earlier)
    is_kept = old.index.isin(new.index)
    setbacks = list(_missing(old[~is_kept]))
    old = old[is_kept]
    new = new.loc[old.index]
    for what in ("genus", "tunnel"):
        setbacks += _worse(new, old, what)
    setbacks += _worse_rank(new, old)
    differs = new["isosig"].notna() & old["isosig"].notna() & (new["isosig"] != old["isosig"])
    pairs = new.assign(earlier_isosig=old["isosig"])[differs]
    twins = pairs["index"].duplicated(keep=False)
    if twins.any():  # findings are told apart by index
        setbacks.append(f"{twins.sum():,} changed rows share an index, first {_first(twins)}")
    return Comparison(setbacks, pa.Table.from_pandas(pairs, _PAIRS, preserve_index=False))


def _by_name(file: TableFile) -> pd.DataFrame:
    """Read the rows, each labelled by its name and by how many rows before it have that name."""
    frame = file.frame(_COLUMNS)
    frame.attrs = {}  # or pandas would copy the metadata at each step
    name = frame["name"].fillna("").rename(None)
    return frame.set_index([name, frame.groupby(name).cumcount()])


def _missing(lost: pd.DataFrame) -> Iterator[str]:
    """Yield words on the earlier rows that the new table lacks, if they proved anything."""
    is_certified = lost[["genus_certified", "tunnel_certified"]].notna().any(axis="columns")
    is_open = lost[rows.CLAIMS].notna().any(axis="columns") & ~is_certified
    for state, where in (("certified", is_certified), ("open", is_open)):
        if where.any():
            yield f"{where.sum():,} {state} rows are missing, first {_first(where)}"


def _worse(new: pd.DataFrame, old: pd.DataFrame, what: str) -> Iterator[str]:
    """Yield words on each way in which the new bounds on `what`, "genus" or "tunnel", are worse.

    A bound that is absent counts as the loosest of all.
    """
    low, high, certified = f"{what}_lower_bound", f"{what}_upper_bound", f"{what}_certified"
    contradicted = ((new[low] > old[high]) | (new[high] < old[low])).fillna(False)
    reopened = old[certified].notna() & new[certified].isna()
    lower_fell = old[low].notna() & (new[low] < old[low]).fillna(True)
    upper_rose = old[high].notna() & (new[high] > old[high]).fillna(True)
    widened = (lower_fell | upper_rose) & ~contradicted & ~reopened
    for fault, where in (
        (f"{certified} is contradicted", contradicted),
        (f"{certified} is no longer certified", reopened),
        (f"a {what} bound is looser", widened),
    ):
        if where.any():
            yield f"{fault} in {where.sum():,} rows, first {_first(where)}"


def _worse_rank(new: pd.DataFrame, old: pd.DataFrame) -> Iterator[str]:
    """Yield words on the rows whose bound on the rank has fallen, or has gone."""
    low = "rank_lower_bound"
    fell = old[low].notna() & (new[low] < old[low]).fillna(True)
    if fell.any():
        yield f"the bound on the rank is looser in {fell.sum():,} rows, first {_first(fell)}"


def _first(where: pd.Series) -> str:
    """The name of the first row that is marked True, quoted and cut to fit a line."""
    name, _occurrence = where[where].index[0]
    return f"{name!r:.80}"
