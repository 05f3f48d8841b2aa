"""The summary that `heegaard census` prints at the end of a run."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from heegaard_genus.result import NOTE, in_words

from ..console.terminal import name_row
from ..tables import rows
from ..tables.table import TableFile

_SMALL_TABLE = 30  # rows. Up to this size, every row is printed.
_MOST_NAMED = 10  # rows with a note, and rows with each kind of trouble
_TROUBLES = {"timeout": "timed out", "invalid": "invalid", "error": "failed"}  # by status
_COLUMNS = ["index", "name", "status", "message", "seconds", "cusps", *rows.CLAIMS]

# Characters for a label such as "tunnel number 2 to 3", and for one such as "genus 2 to 3".
_TUNNEL_LABEL_WIDTH = 26
_GENUS_LABEL_WIDTH = 18


class Summary:
    """Counts of a table's rows by their bounds, and the first few that had a note or trouble.

    The table is read a chunk at a time. `statuses` counts its rows by status.
    """

    def __init__(self, path: Path) -> None:
        self.statuses: Counter[str] = Counter()
        self._settled = 0
        self._searched = 0
        self._seconds = 0.0
        # The number of rows with each pair (lower bound, upper bound).
        self._pairs: dict[str, Counter] = {"tunnel number": Counter(), "genus": Counter()}
        self._note_count = 0
        self._note_lines: list[str] = []
        self._trouble_lines: dict[str, list[str]] = {status: [] for status in _TROUBLES}
        with closing(TableFile(path)) as file:
            self._rows = file.read(_COLUMNS).to_pylist() if len(file) <= _SMALL_TABLE else []
            for chunk in file.chunks([*_COLUMNS, *rows.LOWER_CERTIFICATES]):
                self._count(chunk)
                self._collect_notes(chunk)
                self._collect_troubles(chunk)

    def _count(self, chunk: pa.Table) -> None:
        self._settled += int(rows.settled(chunk).sum())
        self._searched += int(rows.rests_on_a_search(chunk).sum())
        self._seconds += pc.sum(chunk["seconds"]).as_py() or 0
        self.statuses.update({status: n for (status,), n in _counts(chunk, "status").items()})
        cusped = chunk.filter(rows.numbers(chunk, "cusps") > 0)
        self._pairs["tunnel number"] += _counts(cusped, "tunnel_lower_bound", "tunnel_upper_bound")
        self._pairs["genus"] += _counts(chunk, "genus_lower_bound", "genus_upper_bound")

    def _collect_notes(self, chunk: pa.Table) -> None:
        noted = chunk.filter(pc.match_substring(chunk["message"], NOTE))
        self._note_count += len(noted)
        for row in noted.slice(0, _MOST_NAMED - len(self._note_lines)).to_pylist():
            _, _, note = row["message"].partition(NOTE)
            self._note_lines.append(name_row(row["index"], row["name"], note))

    def _collect_troubles(self, chunk: pa.Table) -> None:
        for status, lines in self._trouble_lines.items():
            troubled = chunk.filter(pc.equal(chunk["status"], status))
            for row in troubled.slice(0, _MOST_NAMED - len(lines)).to_pylist():
                lines.append(name_row(row["index"], row["name"], row["message"]))

    def lines(self) -> Iterator[str]:
        """The summary's lines, which are safe for a terminal."""
        yield from map(_line_for, self._rows)

        total = self.statuses.total()
        yield f"{self._settled:,} of {total:,} certified, in {self._seconds:,.1f} s of CPU"
        width = _TUNNEL_LABEL_WIDTH if self._pairs["tunnel number"] else _GENUS_LABEL_WIDTH
        for what, counts in self._pairs.items():
            for pair in sorted(counts, key=_missing_bounds_last):
                yield f"  {in_words(what, *pair):<{width}}{counts[pair]:>9,}"
        if self._searched:
            rest = "rests" if self._searched == 1 else "rest"
            yield f"{self._searched:,} {rest} on a complete search, with no short certificate"

        if self._note_count:
            yield f"{self._note_count:,} with a note on their reading; see the column message:"
            yield from (f"  {line}" for line in self._note_lines)

        for status, words in _TROUBLES.items():
            count = self.statuses[status]
            if count:
                yield f"{count:,} {words}:"
                yield from (f"  {line}" for line in self._trouble_lines[status])
            if count > _MOST_NAMED:
                yield f"  and {count - _MOST_NAMED:,} more; see the columns status and message"


def _line_for(row: dict[str, Any]) -> str:
    bounds = in_words("genus", row["genus_lower_bound"], row["genus_upper_bound"])
    if row["cusps"]:
        tunnels = in_words("tunnel number", row["tunnel_lower_bound"], row["tunnel_upper_bound"])
        bounds = f"{tunnels}, {bounds}"
    return name_row(row["index"], row["name"], bounds)


def _missing_bounds_last(pair: tuple[int | None, int | None]) -> list[float]:
    return [math.inf if bound is None else bound for bound in pair]


def _counts(chunk: pa.Table, *columns: str) -> Counter:
    """The number of rows that have each tuple of values in these columns."""
    groups = chunk.group_by(columns, use_threads=False).aggregate([([], "count_all")]).to_pylist()
    return Counter({tuple(row[c] for c in columns): row["count_all"] for row in groups})
