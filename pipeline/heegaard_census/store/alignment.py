"""Fitting an input to a folder's record of an earlier one.

A row with a stored bound is *fixed*: it keeps its index, its manifold and its name. Every other row
may change or go. One that goes from before a fixed row leaves its index unused, so nothing shifts.
"""

from __future__ import annotations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..tables.rows import Indices, Mask


def aligned(record: pa.Table, fixed: Mask, entries: pa.Table, limited: bool) -> Indices:
    """The index that each entry of the input gets; or ValueError if a fixed row would change.

    `record` is the earlier input, and `fixed` says which of its rows are fixed. Rows are compared
    by `mark`, the checksum of a manifold's text. Only an input that is `limited`, as by --limit,
    may end before the last fixed row.
    """
    old, new = record["mark"].to_numpy(), entries["mark"].to_numpy()
    fixed_indices = np.flatnonzero(fixed)
    if (fixed_indices < len(new)).all() and (old[fixed_indices] == new[fixed_indices]).all():
        return np.arange(len(new))

    # Find each block of consecutive fixed rows in the input. Rows may have gone from the gap
    # before a block, which brings it forward, but none can have been added there.
    unused: list[int] = []  # the indices of the rows that have gone
    gap_start = 0
    for start, stop in _blocks(fixed):
        old_gap = old[gap_start:start]
        earliest, latest = gap_start - len(unused), start - len(unused)  # places in the input
        may_end_in_gap = limited and latest >= len(new)
        if may_end_in_gap and np.array_equal(new[earliest:], old_gap[: len(new) - earliest]):
            break
        place = _last_place_of(old[start:stop], new, earliest, latest, limited)
        if place is None:
            if may_end_in_gap:
                break
            block = record.slice(start, stop - start)
            raise ValueError(_difference(block, start, entries, latest, len(record)))
        if gone := latest - place:
            # Those that went are the ones that the input no longer holds, or else the last ones.
            is_absent = ~np.isin(old_gap, new[earliest:place])
            absent_last = np.argsort(is_absent, kind="stable")
            unused += (gap_start + absent_last[-gone:]).tolist()
        gap_start = stop
        if limited and gap_start - len(unused) >= len(new):
            break
    return np.delete(np.arange(len(new) + len(unused)), unused)


def _blocks(fixed: Mask) -> Indices:
    """The pair (start, stop) for each block of consecutive fixed rows."""
    return np.flatnonzero(np.diff(fixed, prepend=False, append=False)).reshape(-1, 2)


def _last_place_of(
    block: np.ndarray, marks: np.ndarray, earliest: int, latest: int, limited: bool
) -> int | None:
    """The last place in that range at which the block begins. A `limited` input may end in it."""
    for place in earliest + np.flatnonzero(marks[earliest : latest + 1] == block[0])[::-1]:
        found = marks[place : place + len(block)]
        if np.array_equal(found, block[: len(found)] if limited else block):
            return place
    return None


def _difference(block: pa.Table, start: int, entries: pa.Table, place: int, recorded: int) -> str:
    """In words, how the fixed rows from index `start` differ from the entries at `place`."""
    now = entries.slice(place, len(block))
    row = pc.index(pc.equal(block["mark"][: len(now)], now["mark"]), False).as_py()
    if row < 0:  # they agree as far as the input goes
        return f"it has {recorded:,} rows, and this one has {len(entries):,}"
    old, new = block["name"][row].as_py(), now["name"][row].as_py()
    if old == new:
        return f"row {start + row} ({old!r}) is now another manifold"
    return f"row {start + row} was {old!r}, and is now {new!r}"


def merged(
    record: pa.Table, fixed: Mask, entries: pa.Table, indices: Indices, limited: bool
) -> pa.Table:
    """A row for each index: the entry that `aligned` gave it to, or else the recorded row.

    A fixed row keeps its recorded name. A `limited` input leaves the later recorded rows in place.
    """
    count = indices[-1] + 1
    if limited:
        count = max(count, len(record))
    both = pa.concat_tables([entries, record], promote_options="default")
    row_source = len(entries) + np.arange(count)  # for each index, a row of `both`
    row_source[indices] = np.arange(len(entries))
    name_source = row_source.copy()
    name_source[np.flatnonzero(fixed)] = len(entries) + np.flatnonzero(fixed)
    table = entries if count == len(entries) else both.take(row_source)
    return table.set_column(0, "name", both["name"].take(name_source)).combine_chunks()
