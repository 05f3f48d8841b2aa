"""What a report needs of a table, gathered a chunk at a time so that its memory stays flat.

Two rows are of one *kind* here if they agree in all the columns that the report counts by.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from heegaard_genus.inputs.links.tables import crossings_in

from ..errors import CensusError
from ..tables.rows import LOWER_CERTIFICATES, SCHEMA, rests_on_a_search
from ..tables.table import TableFile, frame_of

BOUNDS = {what: [f"{what}_lower_bound", f"{what}_upper_bound"] for what in ("genus", "tunnel")}
MOST_LISTED = 5000  # unsettled rows on the page
_KIND = [*BOUNDS["genus"], *BOUNDS["tunnel"], "rank_lower_bound", "cusps", "crossings", "status"]
_KIND += ["lower_method", "upper_method", "tunnel_lower_method", "tunnel_upper_method"]
_PLOTTED = ["volume", "seconds", "search_tetrahedra", "surfaces"]
_COLUMNS = ["index", "name", "message", "tetrahedra", *_KIND, *_PLOTTED, *LOWER_CERTIFICATES]
_MOST_PLOTTED = 250_000  # rows; a larger table is sampled
# Each pair of bounds gets a line and a band of the plot, at some milliseconds each.
_MOST_PAIRS = 1000
_MOST_KINDS = 50_000
_LONGEST_TABLE_NAME = 12  # characters. A longer name is not searched for a crossing number.


@dataclass(frozen=True)
class Digest:
    """All that a page shows of a table. The frames are indexed by a row's place in the table."""

    kinds: pd.DataFrame  # the smallest of each kind of row, with the kind's `rows` and `seconds`
    sample: pd.DataFrame  # one row in `every`, for the plots
    every: int
    unsettled: pd.DataFrame  # the first, with trouble ahead of mere open intervals
    repeats: int  # of an index and name
    metadata: dict[str, Any]


def digest(file: TableFile) -> Digest:
    """Read the table through once, and keep what the page and the plots need."""
    every = 1 + len(file) // _MOST_PLOTTED
    start = 0  # the place in the table of the chunk in hand
    ordered, last = True, -np.inf  # whether the indices have risen so far, and the last of them
    kinds = unsettled = _described(SCHEMA.empty_table().select(_COLUMNS), 0)
    plotted = [*BOUNDS["genus"], *BOUNDS["tunnel"], "cusps", *_PLOTTED]
    samples = [kinds[plotted]]
    for chunk in filter(len, file.chunks(_COLUMNS)):
        rows = _described(chunk, start)
        start += len(chunk)
        kinds = _merged(pd.concat([kinds, rows]) if len(kinds) else rows)
        if len(more := rows[~rows["settled"]]):
            unsettled = pd.concat([unsettled, more]) if len(unsettled) else more
            unsettled = unsettled.sort_values(["ok", "index"], kind="stable")[:MOST_LISTED]
        # A time-out's time is only its limit.
        rows = rows.assign(search_tetrahedra=rows["search_tetrahedra"].where(rows["ok"]))
        samples.append(rows.loc[rows.index % every == 0, plotted])
        ordered &= bool((np.diff(rows["index"], prepend=last) > 0).all())
        last = rows["index"].iloc[-1]
    repeats = 0 if ordered else _repeats(file)
    return Digest(
        kinds, pd.concat(samples[1:] or samples), every, unsettled, repeats, file.metadata
    )


def _described(chunk: pa.Table, start: int) -> pd.DataFrame:
    """The chunk without its certificates, and with the further columns that the page counts by."""
    rows = frame_of(chunk.drop_columns(LOWER_CERTIFICATES)).set_axis(
        range(start, start + len(chunk))
    )
    rows["cusps"] = rows["cusps"].fillna(0)
    named = rows.loc[rows["crossings"].isna() & (rows["cusps"] > 0), "name"].dropna()
    numbers = [crossings_in(name) if len(name) <= _LONGEST_TABLE_NAME else None for name in named]
    rows.loc[named.index, "crossings"] = pd.array(numbers, "Int64")  # earlier formats have none
    met = {what: (rows[low] == rows[high]).fillna(False) for what, (low, high) in BOUNDS.items()}
    return rows.assign(
        rows=1,
        ok=rows["status"] == "ok",
        settled=(met["genus"] & (met["tunnel"] | (rows["cusps"] == 0))).astype(bool),
        searched=rests_on_a_search(chunk),
        has_volume=np.isfinite(rows["volume"]),
    )


def _merged(rows: pd.DataFrame) -> pd.DataFrame:
    """The smallest row of each kind, with the kind's totals. Too many kinds are refused."""
    rows = rows.sort_values(["volume", "tetrahedra"], kind="stable")
    grouped = rows.groupby([*_KIND, "searched", "has_volume"], dropna=False, sort=False)
    totals = grouped[["rows", "seconds"]].transform("sum")
    kinds = rows.assign(**totals)[grouped.cumcount() == 0]
    for columns, most, what in (
        *((pair, _MOST_PAIRS, "pairs of bounds") for pair in BOUNDS.values()),
        (_KIND, _MOST_KINDS, "kinds of row"),
    ):
        if len(kinds) > most and len(kinds[columns].drop_duplicates()) > most:
            raise CensusError(
                f"the table has more than the limit of {most:,} different {what}; report on a part "
                "of it, or as .csv"
            )
    return kinds


def _repeats(file: TableFile) -> int:
    """How many rows repeat an index and name, as in a table that was joined by hand."""
    chunks = map(frame_of, file.chunks(["index", "name"]))
    hashes = np.concatenate([pd.util.hash_pandas_object(rows, index=False) for rows in chunks])
    return len(hashes) - len(np.unique(hashes))
