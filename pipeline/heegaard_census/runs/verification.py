"""Check every row of a table against its certificates, on a cluster.

A *finding* is the result of checking one row (see `jobs.FINDING`). The findings are counted in a
`Verdict`, and saved in a `Journal` so that a run that is stopped can go on.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial

import numpy as np
import pyarrow as pa

from heegaard_genus.runtime.supervision.supervisor import Limits
from heegaard_genus.tasks.jobs import Searches

from ..cluster.config import Config
from ..cluster.connection import Cluster, connect
from ..console import interrupts
from ..console.terminal import Progress, say
from ..errors import CensusError
from ..tables import rows
from ..tables.rows import Indices, Mask
from ..tables.table import TableFile
from ..work import ItemJob, Record
from .comparison import compare
from .dispatch import Dispatcher
from .jobs import Check, Compare
from .journal import Journal
from .verdict import WITHOUT_BOUNDS, Verdict


@dataclass(frozen=True)
class Scope:
    """How much is checked."""

    searches: str = Searches.TRUSTED  # what to do with a certificate of a complete search
    names: bool = False  # whether each name must be that of its row's manifold
    sample: int | None = None  # check only so many rows, of those that rest on a complete search
    indices: range | None = None  # check only the rows whose `index` is one of these


@dataclass(frozen=True)
class _Step:
    """One stage of the work on the cluster: a job, and the `count` items that are left for it."""

    label: str  # its name in the progress bar and in the journal
    job: ItemJob
    items: Iterable[pa.Table]
    count: int
    record: Callable[[Record], None]  # adds one finding to the verdict


class Verification:
    """One table's check. Its `verdict` grows as it runs, so that a stop loses nothing."""

    def __init__(
        self,
        file: TableFile,
        earlier: TableFile | None,
        scope: Scope,
        announce: Callable[[str], None],
    ) -> None:
        """Read both tables, and refuse what cannot be checked. `announce` hears of each failure."""
        if not len(file):
            raise CensusError(f"{file.path} has no rows, so there is nothing to verify")
        self._file = file
        self._earlier = earlier
        self._scope = scope
        self._undecided = 0  # rows whose check met a limit or crashed
        self.checksum = file.checksum()
        file.require_proportion()  # or a small file could unpack to fill the memory
        self._comparison = None if earlier is None else compare(file, earlier)
        self._index = rows.numbers(file.read(["index"]), "index")
        self._chosen = np.ones(len(file), bool)
        if scope.indices is not None:
            self._chosen = _in_range(file, self._index, scope.indices)
        if scope.sample is not None:
            self._chosen = _sample(file, self._chosen, scope.sample)
        expected = _whole_number(file, "input_rows")
        self.verdict = Verdict(announce, len(file), expected, chosen=int(self._chosen.sum()))
        earlier_checksum = None if earlier is None else earlier.checksum()
        self.journal = Journal(
            {"table": self.checksum, "earlier": earlier_checksum, "scope": repr(scope)}
        )

    def run(self, limits: Limits, where: Config) -> None:
        """Check all that the journal does not hold. The journal goes once every row is decided."""
        steps = [*self._comparing(limits), self._checking(limits)]
        steps = [step for step in steps if step.count]
        if steps:
            with interrupts.deferred() as checkpoint, connect(where) as cluster:
                for step in steps:
                    self._dispatch(step, cluster, checkpoint)
        self._require_unchanged()
        if self._undecided and self.journal.is_kept:
            say(f"Run it again with higher limits to retry just the {self._undecided:,} cut short.")
        else:
            self.journal.discard()

    def _comparing(self, limits: Limits) -> Iterator[_Step]:
        """Announce the bounds that got worse, and yield the step that compares the manifolds.

        With no earlier table, there is no such step.
        """
        if self._earlier is None or self._comparison is None:
            return
        for setback in self._comparison.setbacks:
            self.verdict.add_setback(self._earlier.path, setback)
        record = partial(self.verdict.add_comparison, self._earlier.path)
        pairs = self._comparison.retriangulated
        is_done = np.isin(rows.numbers(pairs, "index"), self._recall("compare", record))
        pairs = pairs.filter(~is_done)
        yield _Step("compare", Compare(limits), [pairs], len(pairs), record)

    def _checking(self, limits: Limits) -> _Step:
        """Return the step that checks the certificates of the rows that the journal lacks."""
        record = self.verdict.add_check
        needs_worker = self._judge_without_workers()
        is_done = np.isin(self._index, self._recall("verify", record))
        due = needs_worker & ~is_done
        chunks = _only(self._file, due, rows.SCHEMA.names)
        # The longest searches go first, so that the run does not end on one of them.
        items = (chunk.sort_by([("search_tetrahedra", "descending")]) for chunk in chunks)
        seed = _whole_number(self._file, "seed")
        job = Check(self._scope.searches, limits, self._scope.names, seed)
        return _Step("verify", job, items, int(due.sum()), record)

    def _judge_without_workers(self) -> Mask:
        """Give their verdict to the chosen rows that share an index or have no bounds.

        Returns the mask of the other chosen rows, whose certificates a worker must check.
        """
        values, counts = np.unique(self._index, return_counts=True)
        repeated = values[counts > 1]
        needs_worker = [np.zeros(0, bool)]
        for chunk in _only(self._file, self._chosen, ["index", "name", "status", *rows.CLAIMS]):
            shares_index = np.isin(rows.numbers(chunk, "index"), repeated)
            has_bounds = rows.has_bounds(chunk)
            needs_worker.append(has_bounds & ~shares_index)
            for row in chunk.filter(shares_index).to_pylist():
                fault = "another row has the same index"
                self.verdict.add_check(row | {"tally": None, "fault": fault})
            for row in chunk.filter(~has_bounds & ~shares_index).to_pylist():
                if row["status"] in ("invalid", "timeout", "error"):
                    self.verdict.add_check(row | {"tally": [(WITHOUT_BOUNDS, 1)]})
                else:
                    fault = f"it has no bounds, yet its status is {row['status']!r}"
                    self.verdict.add_check(row | {"tally": None, "fault": fault})
        due = self._chosen.copy()
        due[self._chosen] = np.concatenate(needs_worker)
        return due

    def _recall(self, label: str, record: Callable[[Record], None]) -> Indices:
        """Count what a stopped run found in this step, and return the indices of those rows."""
        done = set[int]()
        for finding in self.journal.read(label):
            if finding["index"] not in done:
                done.add(finding["index"])
                record(finding)
        if done:
            say(f"{label}: {len(done):,} rows were done by an earlier run; --restart redoes them")
        return np.fromiter(done, np.int64)

    def _dispatch(self, step: _Step, cluster: Cluster, checkpoint: Callable[[], None]) -> None:
        """Run a step on the cluster. Each finding is in the journal before it is counted."""
        answers = Dispatcher(cluster, step.job, step.items, step.count).answers()
        with closing(answers), closing(Progress(step.label, step.count)) as progress:
            for arrived in answers:
                findings = arrived.to_pylist()
                self._require_unchanged()  # or the journal would speak of other bytes
                decided = [finding for finding in findings if finding["decided"]]
                self.journal.add(step.label, decided)
                self._undecided += len(findings) - len(decided)
                for finding in findings:
                    step.record(finding)
                progress.advance(len(findings))
                checkpoint()

    def _require_unchanged(self) -> None:
        self._file.require_unchanged()
        if self._earlier is not None:
            self._earlier.require_unchanged()


def _whole_number(file: TableFile, key: str) -> int:
    """Return this number from the table's metadata, or 0 if that does not have it."""
    value = file.metadata.get(key)
    return value if isinstance(value, int) else 0


def _only(file: TableFile, chosen: Mask, columns: Sequence[str]) -> Iterator[pa.Table]:
    """Yield these columns of the chosen rows, in chunks."""
    for chunk in file.chunks(columns):
        yield chunk.filter(chosen[: len(chunk)])
        chosen = chosen[len(chunk) :]


def _in_range(file: TableFile, index: Indices, wanted: range) -> Mask:
    """Choose the rows whose index is in the range."""
    chosen = np.array([each in wanted for each in index.tolist()])
    if not chosen.any():
        raise CensusError(
            f"no row of {file.path} is in that range: its indices run from {index.min()} to "
            f"{index.max()}"
        )
    return chosen


def _sample(file: TableFile, among: Mask, count: int) -> Mask:
    """Choose so many of these rows, evenly spread among those that rest on a search."""
    searched = [np.zeros(0, bool)]
    for chunk in file.chunks(["index", *rows.LOWER_CERTIFICATES]):
        searched.append(rows.rests_on_a_search(chunk))
    places = np.flatnonzero(among & np.concatenate(searched))
    if not len(places):
        which = "row" if among.all() else "chosen row"
        raise CensusError(
            f"no {which} of {file.path} rests on a complete search; leave out --sample"
        )
    count = min(count, len(places))
    evenly_spread = np.arange(count) * len(places) // count
    chosen = np.zeros(len(file), bool)
    chosen[places[evenly_spread]] = True
    return chosen
