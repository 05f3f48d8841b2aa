"""The part files: one long log of rows, in which a later row supersedes an earlier one.

A row's *serial* is its place in that log. Joining neighbouring parts changes no serial.
"""

from __future__ import annotations

import hashlib
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa

from ..tables import table
from ..tables.rows import SCHEMA, Indices
from ..tables.table import TableFile
from . import atomic
from .ledger import Pass

_NAME = re.compile(r"(\d+)-([0-9a-f]{16})\.parquet")  # its number, and its checksum
_CHECKSUM_DIGITS = 16
_GROUP_ROWS = 2**11  # the least that is read to fetch a row
FULL_ROWS = 2**14  # a part with so many is joined to no other
_MOST_SMALL = 32  # small parts in succession. Fewer would mean more rewriting, and fewer files.


@dataclass(frozen=True)
class _Part:
    number: int
    path: Path
    done_by: Pass | None
    groups: list[int]  # the number of rows in each of its Parquet row groups


class Parts:
    """The log in one folder. `still_ours` raises if the lock is lost, and precedes each write."""

    def __init__(self, folder: Path, still_ours: Callable[[], None]) -> None:
        self.folder, self._still_ours = folder, still_ours
        self.damaged: list[Path] = []
        self._parts: list[_Part] = []
        self._last = 0  # the greatest number that a part has had

    def read(self, columns: Sequence[str]) -> Iterator[tuple[pa.Table, Pass | None]]:
        """Find the parts that are whole, and yield these columns of each, in order."""
        names = (_NAME.fullmatch(path.name) for path in self.folder.glob("*"))
        for number, checksum, name in sorted((int(m[1]), m[2], m[0]) for m in names if m):
            self._last = number
            path = self.folder / name
            with path.open("rb") as content:
                if (
                    hashlib.file_digest(content, "sha256").hexdigest()[:_CHECKSUM_DIGITS]
                    != checksum
                ):
                    self.damaged.append(path)
                    continue
            with closing(TableFile(path)) as file:
                done_by = file.metadata["pass"] and Pass(**file.metadata["pass"])
                self._parts.append(_Part(number, path, done_by, file.groups))
                yield file.read(columns), done_by

    def add(self, rows: pa.Table, done_by: Pass | None) -> None:
        """Store rows at the end of the log."""
        self._last += 1
        self._parts.append(self._write(self._last, [rows], done_by))

    def _write(self, number: int, chunks: Iterable[pa.Table], done_by: Pass | None) -> _Part:
        """Store these rows as the part with this number."""
        content = io.BytesIO()
        table.write(content, chunks, {"pass": done_by and asdict(done_by)}, _GROUP_ROWS)
        checksum = hashlib.sha256(content.getbuffer()).hexdigest()[:_CHECKSUM_DIGITS]
        path = self.folder / f"{number:06}-{checksum}.parquet"
        with atomic.replacing(path, self._still_ours) as file:
            file.write(content.getbuffer())
        with closing(TableFile(path)) as written:
            return _Part(number, path, done_by, written.groups)

    def compact(self) -> None:
        """Join each long run of one pass's small parts.

        The joined part takes the last one's number, and the others go only once it is safe, the
        oldest first. Whichever a kill leaves, reading them in order ends on the same rows.
        """
        start = stop = 0  # the run in hand is self._parts[start:stop]
        rows = 0  # in that run
        while stop < len(self._parts):
            part = self._parts[stop]
            size = sum(part.groups)
            if part.done_by != self._parts[start].done_by:
                start, rows = stop, 0
            stop += 1
            rows += size
            if size >= FULL_ROWS:
                start, rows = stop, 0
            elif rows >= FULL_ROWS or stop - start >= _MOST_SMALL:
                self._join(start, stop)
                stop, rows = start, 0  # the joined part may have room for more

    def _join(self, start: int, stop: int) -> None:
        """Replace this slice of the parts by one part."""
        old = self._parts[start:stop]
        pieces = []
        for part in old:
            with closing(TableFile(part.path)) as file:
                pieces.append(file.read())
        joined = self._write(old[-1].number, [pa.concat_tables(pieces)], old[-1].done_by)
        self._parts[start:stop] = [joined]
        atomic.settle(self.folder)
        for part in old:
            with suppress(FileNotFoundError):
                part.path.unlink()

    def fetch(self, serials: Indices, columns: Sequence[str] = SCHEMA.names) -> pa.Table:
        """These rows, in this order. A serial of -1 gives a row of nulls."""
        order = np.argsort(serials)
        wanted = serials[order]
        pieces = [SCHEMA.empty_table().select(columns)]
        next_serial = 0
        for part in self._parts:
            # Row group g begins at the serial firsts[g], and holds wanted[cuts[g] : cuts[g + 1]].
            firsts = next_serial + np.cumsum([0, *part.groups])
            cuts = np.searchsorted(wanted, firsts)
            next_serial = firsts[-1]
            if cuts[0] < cuts[-1]:
                with closing(TableFile(part.path)) as file:
                    for group in np.flatnonzero(np.diff(cuts)):
                        places = wanted[cuts[group] : cuts[group + 1]] - firsts[group]
                        pieces.append(file.group(int(group), columns).take(places))
        # Undo the sorting. The serials of -1 sorted first, and nothing was read for them.
        places = np.argsort(order) - np.count_nonzero(serials < 0)
        return pa.concat_tables(pieces).take(pa.array(places, mask=serials < 0))
