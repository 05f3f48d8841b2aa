"""A run's folder: the record of its input, the part files, and the table reduced from them.

The parts (`parts.py`) are the results, and the ledger (`ledger.py`) is an index of them. The table
is rebuilt from the parts, once they have been given any row that only the table holds. `inputs.py`
defines the record and the seal, and `alignment.py` says what a fixed row is.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import asdict
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heegaard_genus.result import Result
from heegaard_genus.runtime.files import UNFINISHED
from heegaard_genus.runtime.locks import locked

from ..console import terminal
from ..console.terminal import say
from ..errors import CensusError
from ..tables import rows, table
from ..tables.rows import Indices, Mask
from ..tables.table import CHUNK_ROWS, TableFile
from . import atomic, ledger
from .alignment import aligned, merged
from .inputs import RECORD_NAME, RECORDED, SEALED, Record, as_stored, unmatched
from .ledger import Ledger, Pass
from .parts import Parts

_CORRECTED = "its input was corrected, and it is yet to be computed"
_COMPARED = [*SEALED, *rows.LOWER_CERTIFICATES]  # the columns by which a table can beat the parts


class Folder:
    """A locked folder. Only `opened` makes one, so its holder is the only run at work there."""

    def __init__(self, path: Path) -> None:
        self._path, self._input = path, path / RECORD_NAME
        self._parts = Parts(path / "parts", self._require_lock)
        self.table = path / table.TABLE_NAME
        self.ledger = Ledger()
        self.record = Record(0)
        self.entries: pa.Table  # the input, by index
        self.indices: Indices  # of the rows that were given
        self._aside: dict[Path, str] = {}  # files that we cannot use, and what is wrong with each
        self._still_ours: Callable[[], bool] = lambda: False  # whether we hold the lock

    @classmethod
    @contextmanager
    def opened(
        cls, path: Path, entries: pa.Table, seed: int | None, limited: bool
    ) -> Iterator[Folder]:
        """Lock the folder, read it and tie it to this input; or refuse, and change no result."""

        def waiting(seconds: float) -> None:
            say(f"Waiting up to {seconds:.0f} s, to see if the run that locked {path} is alive.")

        folder = cls(path)
        with ExitStack() as stack:
            try:
                if not any(path.glob("input.*")):
                    folder._read_record(entries, seed)  # refuses before there is a lock file
                path.mkdir(parents=True, exist_ok=True)
                try:
                    folder._still_ours = stack.enter_context(locked(path / ".lock", 0, waiting))
                except TimeoutError:
                    raise CensusError(
                        f"another run is using {path}; wait for it, or stop it"
                    ) from None
                with terminal.waiting(f"Reading {path}."):
                    folder._claim(entries, seed, limited)
            except OSError as error:
                where = error.filename or path
                raise CensusError(
                    f"cannot use {path} as a folder: {where}: {error.strerror}"
                ) from None
            yield folder

    def _claim(self, entries: pa.Table, seed: int | None, limited: bool) -> None:
        """Read what is stored, fit the input to it, and only then repair and write."""
        before = self.record = self._read_record(entries, seed)
        self.ledger.make_room(max(len(entries), len(before.rows)))
        for part, done_by in self._parts.read(ledger.COLUMNS):
            self.ledger.record(part, done_by)
        self._aside = dict.fromkeys(self._parts.damaged, "damaged")
        fixed = self.ledger.bounded()
        lacking = self._read_table(fixed)
        if fixed[len(before.rows) :].any():
            raise unmatched(self._input, "shorter than the results")
        entries, by_name = as_stored(entries, before.rows["mark"].filter(fixed[: len(before.rows)]))
        try:
            self.indices = aligned(before.rows, fixed, entries, limited)
        except ValueError as change:
            raise CensusError(
                f"{self._path} holds a different input: {change}. Use another folder"
            ) from None
        self.entries = merged(before.rows, fixed, entries, self.indices, limited)
        self.record = Record(before.seed, self.entries.select(RECORDED.names))
        self.ledger.make_room(len(self.entries))
        # Nothing was written above, and nothing is refused below.
        self._tidy()
        if by_name:
            say(
                f"{by_name:,} stored rows were computed from their names, and are kept so. To read "
                "their codes, and compare them with the names, use another folder."
            )
        if not self.entries["name"].take(self.indices).equals(entries["name"]):
            say(f"Stored rows keep the names that they have in {self._path}.")
        if lacking.any():
            if not any(self._path.glob("input.*")):  # parts with no record would be refused
                before.write(self._path)
            self._recover(lacking)
        # Before the record, or a kill between the two would leave the old verdict on the new row.
        self._reopen(before.rows)
        if not (self._input.exists() and self.record == before):
            self.record.write(self._path)
        self._parts.compact()

    def _reopen(self, before: pa.Table) -> None:
        """Take back the verdict on each row whose input has been corrected."""
        stored = self._stored()
        known = stored[stored < len(before)]
        changed = np.ones(len(stored), bool)
        same = (
            pc.equal(before[c].take(known), self.entries[c].take(known)) for c in RECORDED.names
        )
        changed[: len(known)] = ~pc.and_(*same).to_numpy()
        corrected = zip(
            stored[changed].tolist(),
            self.entries["name"].take(stored[changed]).to_pylist(),
            strict=True,
        )
        fields: dict[str, Any] = {"status": "error", "message": _CORRECTED}
        self.add(rows.table_of(Result(index=i, name=name, **fields) for i, name in corrected), None)

    def _stored(self) -> Indices:
        """The indices that have a row, but for those that have gone from the end of the input."""
        return np.flatnonzero(self.ledger.latest[: len(self.entries)] >= 0)

    def _read_record(self, entries: pa.Table, seed: int | None) -> Record:
        """The folder's record, or an empty one for a new folder. Refuses another seed."""
        record = Record.read(self._path)
        if record is None:
            if any(self._parts.folder.glob("*")):
                raise unmatched(self._input, "missing")
            if not self.table.exists():
                return Record(seed or 0)
            record = self._record_of_lone_table(entries)
        if record is None:
            raise CensusError(
                f"{self._input} is missing, and the table beside it is not shown to be this "
                "input's. It is left as it is; give the whole input that it was computed from, or "
                "use another folder"
            )
        if seed not in (None, record.seed):
            raise CensusError(
                f"{self._path} was computed with seed {record.seed}. "
                f"Use another folder for seed {seed}"
            )
        return record

    def _record_of_lone_table(self, entries: pa.Table) -> Record | None:
        """The record of this input, if the table's seal shows that it was computed from it.

        A seal covers the mark of each row that has a bound, which is what a record would vouch for.
        """
        try:
            with closing(TableFile(self.table)) as file:
                seed, seal = file.metadata.get("seed"), file.metadata.get("seal")
                if not isinstance(seed, int):
                    return None
                file.require_proportion(SEALED)
                record = Record(seed, entries.select(RECORDED.names))
                recorded = (chunk.filter(record.holds(chunk)) for chunk in file.chunks(SEALED))
                return record if record.seal(recorded, like=seal) == seal else None
        except table.NotATable:
            return None

    def _read_table(self, fixed: Mask) -> Mask:
        """Which of the table's rows the parts lack. It is replaced only once they have them.

        `fixed` is brought up to date with those rows.
        """
        if not self.table.exists():
            return np.zeros(0, bool)
        try:
            with closing(TableFile(self.table)) as file:
                file.require_proportion(_COMPARED)
                lacking, ours = self._compare(file, fixed)
                if lacking.any():
                    for _ in file.chunks():  # to meet any damage before anything is written
                        pass
        except table.NotATable:
            if not self.ledger.stored().size:
                raise
            self._aside[self.table] = "damaged"
            fixed[:] = self.ledger.bounded()
            return np.zeros(0, bool)
        if ours:
            passes = [Pass(**past) for past in file.metadata.get("passes", ())]
            self.ledger.passes = list(dict.fromkeys(passes + self.ledger.passes))
        elif lacking.any():
            raise CensusError(
                f"{self.table} was edited, or is another run's, and it has results that "
                f"{self._parts.folder} lacks. It is left as it is; move it away, or use another "
                "folder"
            )
        else:
            self._aside[self.table] = "edited"
        return lacking

    def _compare(self, file: TableFile, fixed: Mask) -> tuple[Mask, bool]:
        """The rows that the parts lack, and whether the table is our own and as it was written."""
        ours = file.metadata.get("seed") == self.record.seed and not file.has_other_columns
        seal = file.metadata.get("seal")
        lacking = [np.zeros(0, bool)]

        def recorded_rows() -> Iterator[pa.Table]:
            nonlocal ours
            for chunk in file.chunks(_COMPARED):
                index, bounded = rows.numbers(chunk, "index"), rows.has_bounds(chunk)
                recorded = self.record.holds(chunk)
                lacking.append(self.ledger.lacks(chunk) & (bounded | recorded))
                fixed[index[recorded & bounded]] = True
                ours = ours and bool(recorded[bounded].all())
                if ours and seal is None:  # it is believed as far as the parts do not contradict it
                    ours = not self._has_other_signatures(chunk.filter(bounded))
                yield chunk.select(SEALED).filter(recorded)

        # Sealing reads through the table, and so also fills in `lacking`, `fixed` and `ours`.
        expected_seal = self.record.seal(recorded_rows(), like=seal)
        unbroken = seal is None or seal == expected_seal
        return np.concatenate(lacking), ours and unbroken

    def _has_other_signatures(self, chunk: pa.Table) -> bool:
        """Whether the parts give any of these rows another `isosig`."""
        serials = self.ledger.latest[rows.numbers(chunk, "index")]
        held = self._parts.fetch(serials, ["index", "isosig"])
        return bool(pc.any(pc.not_equal(held["isosig"], chunk["isosig"])).as_py())

    def _recover(self, lacking: Mask) -> None:
        """Copy these rows of the table into the parts."""
        say(
            f"{lacking.sum():,} rows are missing from {self._parts.folder}, and taken from the "
            "table."
        )
        with closing(TableFile(self.table)) as file:
            for chunk in file.chunks():
                found, lacking = chunk.filter(lacking[: len(chunk)]), lacking[len(chunk) :]
                serials = self.ledger.latest[rows.numbers(found, "index")]
                in_table = rows.results_of(found.filter(serials >= 0))
                in_parts = rows.results_of(self._parts.fetch(serials[serials >= 0]))
                tightened = rows.table_of(map(ledger.recovered, in_table, in_parts))
                self.add(pa.concat_tables([found.filter(serials < 0), tightened]), None)

    def _tidy(self) -> None:
        """Remove half-written files, and rename those that cannot be used."""
        self._parts.folder.mkdir(exist_ok=True)
        for folder in (self._path, self._parts.folder):
            for draft in folder.glob(UNFINISHED):
                with suppress(OSError):
                    draft.unlink()
        for path, fault in self._aside.items():
            names = (path.with_suffix(f".{fault}{n if n > 1 else ''}") for n in count(1))
            kept = path.replace(next(name for name in names if not name.exists()))
            say(f"{path} is {fault}. It is kept as {kept.name}, and its rows are made again.")

    def add(self, fresh: pa.Table, done_by: Pass | None) -> None:
        """Store rows that supersede the ones held."""
        if len(fresh):
            self._parts.add(fresh, done_by)
            self.ledger.record(fresh, done_by)
            self._parts.compact()

    def with_history(self, items: pa.Table) -> pa.Table:
        """The items of work, with their stored rows in up to two more columns.

        `known` is the row to start from, and `held` is the latest row where that is another.
        """
        index = rows.numbers(items, "index")
        known, latest = self.ledger.start_from[index], self.ledger.latest[index]
        for name, serials in (("known", known), ("held", np.where(latest == known, -1, latest))):
            if (serials >= 0).any():
                columns = [column.combine_chunks() for column in self._parts.fetch(serials).columns]
                absent = pa.array(serials < 0)
                items = items.append_column(
                    name, pa.StructArray.from_arrays(columns, rows.SCHEMA.names, mask=absent)
                )
        return items

    def _chunks(self, columns: list[str]) -> Iterator[pa.Table]:
        """The latest rows, in order of index."""
        serials: Indices = self.ledger.latest[self._stored()]
        for start in range(0, len(serials), CHUNK_ROWS):
            yield self._parts.fetch(serials[start : start + CHUNK_ROWS], columns)

    def write_table(self, metadata: Mapping[str, Any]) -> None:
        """Replace the table by the latest rows, with this metadata and the folder's own."""
        # An index that the input skips, and that has no row yet, will never have one.
        gone = self.ledger.latest[: self.indices[-1]] < 0
        gone[self.indices[:-1]] = False
        ours = {
            "seed": self.record.seed,
            "seal": self.record.seal(self._chunks(SEALED)),
            "passes": [asdict(past) for past in self.ledger.passes],
            "input_rows": len(self.record.rows) - int(gone.sum()),
        }
        with atomic.replacing(self.table, self._require_lock) as file:
            table.write(file, self._chunks(rows.SCHEMA.names), {**metadata, **ours})

    def _require_lock(self) -> None:
        if not self._still_ours():
            raise CensusError(
                f"another run took over {self._path} while this one was stopped; let it finish"
            )
