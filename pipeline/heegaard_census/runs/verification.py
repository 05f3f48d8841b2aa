"""Check every row of a table against its certificates, on a cluster."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heegaard_genus.runtime.supervision.supervisor import Limits

from ..cluster.config import Config
from ..cluster.connection import Cluster, connect
from ..console import interrupts
from ..console.terminal import Progress, say
from ..errors import CensusError
from ..tables import rows
from ..tables.rows import Indices, Mask
from ..tables.table import TableFile
from ..work import Job, Record
from .comparison import compare
from .dispatch import Dispatcher
from .jobs import Check, Compare
from .journal import Journal
from .verdict import WITHOUT_BOUNDS, Verdict

_LOWER_CERTIFICATES = ["lower_certificate", "tunnel_lower_certificate"]


@dataclass(frozen=True)
class Scope:
    """How much is checked."""

    searches: str = "trusted"  # or rerun, as "replay" or "reference"
    names: bool = False
    sample: int | None = None


@dataclass(frozen=True)
class _Step:
    """A job for the cluster, the `count` items that are left for it, and who hears its findings."""

    label: str
    job: Job
    items: Iterable[pa.Table]
    count: int
    record: Callable[[Record], None]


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
        self._file, self._earlier, self._scope = file, earlier, scope
        self._undecided = 0  # rows whose check met a limit or crashed
        self.checksum = file.checksum()
        file.require_proportion()
        self._comparison = None if earlier is None else compare(file, earlier)
        everything = np.ones(len(file), bool)
        self._chosen = everything if scope.sample is None else _sample(file, scope.sample)
        self._index = rows.numbers(file.read(["index"]), "index")
        expected = _whole_number(file, "input_rows")
        self.verdict = Verdict(announce, len(file), expected, chosen=int(self._chosen.sum()))
        earlier_checksum = None if earlier is None else earlier.checksum()
        self.journal = Journal(
            {"table": self.checksum, "earlier": earlier_checksum, **asdict(scope)}
        )

    def run(self, limits: Limits, where: Config) -> None:
        """Check all that the journal does not hold. The journal goes once every row is decided."""
        steps = [*self._comparing(limits), self._checking(limits)]
        if steps := [step for step in steps if step.count]:
            with interrupts.deferred() as checkpoint, connect(where) as cluster:
                for step in steps:
                    self._dispatch(step, cluster, checkpoint)
        self._require_unchanged()
        if self._undecided and self.journal.is_kept:
            say(f"Run it again with higher limits to retry just the {self._undecided:,} cut short.")
        else:
            self.journal.discard()

    def _comparing(self, limits: Limits) -> Iterator[_Step]:
        """Announce the bounds that got worse, and leave the manifolds to the cluster."""
        if self._earlier is None or self._comparison is None:
            return
        for setback in self._comparison.setbacks:
            self.verdict.add_setback(self._earlier.path, setback)
        record = partial(self.verdict.add_comparison, self._earlier.path)
        pairs = self._comparison.retriangulated
        pairs = pairs.filter(
            ~np.isin(rows.numbers(pairs, "index"), self._recall("compare", record))
        )
        yield _Step("compare", Compare(limits), [pairs], len(pairs), record)

    def _checking(self, limits: Limits) -> _Step:
        record = self.verdict.add_check
        due = self._with_certificates() & ~np.isin(self._index, self._recall("verify", record))
        chunks = _only(self._file, due, rows.SCHEMA.names)
        items = (chunk.sort_by([("search_tetrahedra", "descending")]) for chunk in chunks)
        seed = _whole_number(self._file, "seed")
        job = Check(self._scope.searches, limits, self._scope.names, seed)
        return _Step("verify", job, items, int(due.sum()), record)

    def _with_certificates(self) -> Mask:
        """The chosen rows that need a worker. The others get their verdict here."""
        values, counts = np.unique(self._index, return_counts=True)
        repeated, needs_worker = values[counts > 1], [np.zeros(0, bool)]
        for chunk in _only(self._file, self._chosen, ["index", "name", "status", *rows.CLAIMS]):
            twin, bounded = np.isin(rows.numbers(chunk, "index"), repeated), rows.has_bounds(chunk)
            needs_worker.append(bounded & ~twin)
            for row in chunk.filter(twin).to_pylist():
                fault = "another row has the same index"
                self.verdict.add_check(row | {"tally": None, "fault": fault})
            for row in chunk.filter(~bounded & ~twin).to_pylist():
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
    """From the table's metadata, or 0 if that does not say."""
    value = file.metadata.get(key)
    return value if isinstance(value, int) else 0


def _only(file: TableFile, chosen: Mask, columns: Sequence[str]) -> Iterator[pa.Table]:
    for chunk in file.chunks(columns):
        yield chunk.filter(chosen[: len(chunk)])
        chosen = chosen[len(chunk) :]


def _sample(file: TableFile, count: int) -> Mask:
    """So many rows, evenly spread among those with a complete search in a lower certificate."""
    searched = [np.zeros(0, bool)]
    for chunk in file.chunks(["index", *_LOWER_CERTIFICATES]):
        found = (pc.match_substring(chunk[name], '"exhaustive"') for name in _LOWER_CERTIFICATES)
        searched.append(np.any([each.fill_null(False).to_numpy() for each in found], axis=0))
    places = np.flatnonzero(np.concatenate(searched))
    if not len(places):
        raise CensusError(f"no row of {file.path} rests on a complete search; leave out --sample")
    count, chosen = min(count, len(places)), np.zeros(len(file), bool)
    chosen[places[np.arange(count) * len(places) // count]] = True
    return chosen
