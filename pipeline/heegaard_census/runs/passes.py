"""A census run: passes over the rows that are left to do, stored as they arrive.

A *pass* runs one method, with one time limit, on each row that is due for it. The folder's *ledger*
(see `store.ledger`) knows how every earlier pass ended, and so which rows are due.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heegaard_genus.methods.names import FIRST_PASS, RANK_PASS, SHORT_PASS
from heegaard_genus.result import Result
from heegaard_genus.runtime.supervision.supervisor import Limits

from ..cluster.config import Config
from ..cluster.connection import Cluster, connect
from ..console import interrupts
from ..console.terminal import Progress, name_row, say, waiting
from ..dask_import import Client
from ..store.folder import Folder
from ..store.ledger import Pass, Standing
from ..store.parts import FULL_ROWS
from ..tables import rows
from ..tables.rows import Indices
from ..tables.table import CHUNK_ROWS
from ..versions import versions
from ..work import ItemJob, Record
from .dispatch import Dispatcher
from .jobs import AddRank, Compute, Shorten, with_stored_bounds

_STORE_SECONDS = 2.0  # the longest that a row waits to be stored; each store writes a file
# Other methods go by their own names.
_PROGRESS_LABELS = {"auto": "search", FIRST_PASS: "quick", SHORT_PASS: "short"}
_FAILURES_NAMED = 10  # rows in which looking for a short certificate crashed


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What to compute. Without a seed, a folder keeps its own, and a new one takes 0."""

    method: str
    limits: Limits
    cusped: bool = False
    seed: int | None = None
    limited: bool = False  # whether the input was cut short on purpose
    short_certificates: bool = False  # whether to end with the pass that looks for those


def run_census(
    entries: pa.Table, indices: Indices, out: Path, settings: Settings, where: Config | Client
) -> None:
    """Bring the folder's table up to date for the rows of `entries` at these `indices`.

    `entries` is the whole input. However the run ends, it leaves a table of what it has stored.
    """
    opened = Folder.opened(out, entries, settings.seed, settings.limited)
    with interrupts.deferred() as checkpoint, opened as folder, ExitStack() as stack:
        run = _Run(folder, settings, checkpoint)
        indices = folder.indices[indices]  # the folder may number the rows otherwise
        stack.callback(run.write_table)  # once the workers are gone: it can take a while

        @cache
        def cluster() -> Cluster:  # a run with nothing to do submits no jobs
            with waiting("Starting the cluster."):
                return stack.enter_context(connect(where))

        # Closed rows first get their quick bounds, so that a useful table is there early. A cusped
        # row's search costs little more than picking the row up again would.
        going_on = indices
        if settings.method == "auto" and not settings.cusped:
            # Only the rows that finish go on: any other would stop at the same place again.
            going_on = run.compute(FIRST_PASS, indices, cluster)
            if run.has_stored_rows:
                run.write_table()
        run.compute(settings.method, going_on, cluster)
        if settings.short_certificates:
            run.shorten(indices, cluster)
        run.add_ranks(indices, cluster)


class _Run:
    """The passes of one run over one folder. `checkpoint` raises if the user has asked to stop."""

    def __init__(self, folder: Folder, settings: Settings, checkpoint: Callable[[], None]) -> None:
        self._folder = folder
        self._entries = folder.entries
        self._ledger = folder.ledger
        self._settings = settings
        self._checkpoint = checkpoint
        seconds = settings.limits.seconds
        self._timeout = None if math.isinf(seconds) else seconds
        self.has_stored_rows = False
        self._say_what_is_resumed()

    def _say_what_is_resumed(self) -> None:
        method = self._settings.method
        if stored := len(self._ledger.stored()):
            say(f"Resuming from {stored:,} stored rows.")
        others = {past.method for past in self._ledger.passes}
        others -= {method, FIRST_PASS, SHORT_PASS, RANK_PASS}
        if others and method not in ("auto", "quick"):
            say(
                f"Bounds from {', '.join(sorted(others))} are kept, and {method} runs on "
                "the unsettled rows only. To see what it proves alone, use a new folder."
            )

    def compute(self, method: str, indices: Indices, cluster: Callable[[], Cluster]) -> Indices:
        """Run a pass on those of these rows that are due.

        Returns those of the rows that have finished the pass, now or in an earlier run.
        """
        this_pass = self._pass(method)
        standing = self._ledger.standing(indices, this_pass)
        if slow := np.count_nonzero(standing == Standing.NEEDS_MORE_TIME):
            say(f"{slow:,} rows timed out before; raise the timeout to retry.")
        due = indices[standing == Standing.DUE]
        is_unreadable = self._entries["problem"].is_valid().to_numpy()[due]
        for items in self._items(due[is_unreadable], "problem"):
            self._store([rows.table_of(map(_refusal, items.to_pylist()))], this_pass)
        due = due[~is_unreadable]
        if len(due):
            self._checkpoint()
            if method not in ("quick", FIRST_PASS):
                due = self._dearest_first(due)
            seed, limits = self._folder.record.seed, self._settings.limits
            job = Compute(method, seed, this_pass.cusped, limits)
            items = self._items(due, "manifold", "rival", "note")
            self._dispatch(job, items, len(due), this_pass, cluster())
        return indices[self._ledger.standing(indices, this_pass) == Standing.FINISHED]

    def shorten(self, indices: Indices, cluster: Callable[[], Cluster]) -> None:
        """Look for short certificates for those of these rows that are due.

        Raises ArithmeticError, after all the rows have been tried, if one is contradicted.
        """
        this_pass = self._pass(SHORT_PASS)
        due = self._ledger.to_shorten(indices, this_pass)
        if not len(due):
            return
        if self.has_stored_rows:  # every bound is final, and this pass can be long
            self.write_table()
        self._checkpoint()
        job = Shorten(self._folder.record.seed, self._settings.limits)
        items = self._items(self._dearest_first(due))
        troubles = _ShortTroubles()
        self._dispatch(job, items, len(due), this_pass, cluster(), troubles.rows_to_store)
        troubles.report()

    def add_ranks(self, indices: Indices, cluster: Callable[[], Cluster]) -> None:
        """Fill in the rank of those of these rows that lack it, as rows of older releases do."""
        this_pass = self._pass(RANK_PASS)
        due = self._ledger.to_rank(indices, this_pass)
        if len(due):
            self._checkpoint()
            job = AddRank(self._settings.limits)
            self._dispatch(job, self._items(due), len(due), this_pass, cluster())

    def _pass(self, method: str) -> Pass:
        return Pass(method, self._timeout, versions()["heegaard-census"], self._settings.cusped)

    def _dearest_first(self, indices: Indices) -> Indices:
        """Sort rows by their likely cost, so that no run ends on one long task.

        We go by the number of tetrahedra; where that is unknown or equal, by the length of the
        manifold's text; and then by how late the row comes in its census.
        """
        lengths = pc.binary_length(self._entries["manifold"]).to_numpy()[indices]
        return indices[np.lexsort((lengths, self._ledger.tetrahedra[indices]))[::-1]]

    def _items(self, indices: Indices, *columns: str) -> Iterator[pa.Table]:
        """Yield these rows in chunks, with these columns of the input and what is stored so far."""
        for start in range(0, len(indices), CHUNK_ROWS):
            chunk = indices[start : start + CHUNK_ROWS]
            items = {name: self._entries[name].take(chunk) for name in ("name", *columns)}
            yield self._folder.with_history(pa.table({"index": chunk, **items}))

    def _dispatch(
        self,
        job: ItemJob,
        items: Iterator[pa.Table],
        count: int,
        this_pass: Pass,
        cluster: Cluster,
        rows_to_store: Callable[[pa.Table], pa.Table] = lambda answers: answers,
    ) -> None:
        """Do the job to the items on the cluster. What arrives is stored, even after a signal."""
        answers = Dispatcher(cluster, job, items, count).answers()
        label = _PROGRESS_LABELS.get(this_pass.method, this_pass.method)
        unstored: list[pa.Table] = []
        stored_at = time.monotonic()
        with closing(answers), closing(Progress(label, count)) as progress:
            try:
                for arrived in answers:
                    if len(arrived):
                        unstored.append(rows_to_store(arrived))
                    progress.advance(len(arrived))
                    is_time = time.monotonic() - stored_at > _STORE_SECONDS
                    if is_time or sum(map(len, unstored)) >= FULL_ROWS:
                        # Emptied first, so that a store that fails is not repeated below.
                        to_store, unstored = unstored, []
                        stored_at = time.monotonic()
                        self._store(to_store, this_pass)
                    self._checkpoint()
            finally:
                self._store(unstored, this_pass)

    def _store(self, tables: list[pa.Table], this_pass: Pass) -> None:
        if tables:
            self.has_stored_rows = True
            self._folder.add(pa.concat_tables(tables), this_pass)

    def write_table(self) -> None:
        """Replace the folder's table by one of all the rows that are stored."""
        settings = {
            "method": self._settings.method,
            "cusped": self._settings.cusped,
            "timeout": self._timeout,
            "memory_limit": self._settings.limits.memory,
        }
        with waiting("Writing the table."):
            self._folder.write_table({"versions": versions(), "settings": settings})


class _ShortTroubles:
    """What went wrong in the pass that looks for short certificates. No row's status shows it."""

    def __init__(self) -> None:
        self._time_outs = 0
        self._failures = 0
        self._contradictions: list[str] = []

    def rows_to_store(self, answers: pa.Table) -> pa.Table:
        """The rows in these answers of `Shorten`, but for those that a rerun must try again."""
        self._time_outs += pc.sum(answers["timed_out"]).as_py() or 0
        is_troubled = pc.or_(answers["failure"].is_valid(), answers["contradiction"].is_valid())
        for answer in answers.filter(is_troubled).to_pylist():
            index, name = answer["index"], answer["name"]
            if answer["contradiction"]:
                self._contradictions.append(name_row(index, name, answer["contradiction"]))
                say(f"Error: {self._contradictions[-1]}")
                continue
            self._failures += 1
            if self._failures <= _FAILURES_NAMED:
                say(f"Warning: {name_row(index, name, answer['failure'])}")
        return answers.filter(pc.invert(is_troubled)).select(rows.SCHEMA.names)

    def report(self) -> None:
        """Say how many rows had trouble, and raise ArithmeticError if any was contradicted."""
        looking = "Looking for a short certificate"
        if self._time_outs:
            say(f"{looking} timed out in {self._time_outs:,} rows; raise the timeout to retry.")
        if self._failures:
            say(f"{looking} failed in {self._failures:,} rows, which are kept as they were.")
        if self._contradictions:
            raise ArithmeticError(
                f"a short certificate contradicts the upper bound of {len(self._contradictions):,} "
                "rows, which are kept as they were. Do not rely on them, and please report this. "
                f"The first is {self._contradictions[0]}"
            )


def _refusal(item: Record) -> Result:
    """Return the row for a line of the input that could not be read. It needs no worker."""
    problem = rows.text_of(item["problem"])
    row = Result(index=item["index"], name=item["name"], status="invalid", message=problem)
    return with_stored_bounds(item, row)
