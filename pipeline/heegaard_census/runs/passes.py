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

from heegaard_genus.methods.names import FIRST_PASS
from heegaard_genus.result import Result
from heegaard_genus.runtime.supervision.supervisor import Limits

from ..cluster.config import Config
from ..cluster.connection import Cluster, connect
from ..console import interrupts
from ..console.terminal import Progress, say, waiting
from ..dask_import import Client
from ..store.folder import Folder
from ..store.ledger import Pass, Standing
from ..store.parts import FULL_ROWS
from ..tables import rows
from ..tables.rows import Indices
from ..tables.table import CHUNK_ROWS
from ..versions import versions
from ..work import Record
from .dispatch import Dispatcher
from .jobs import Compute, with_stored_bounds

_STORE_SECONDS = 2.0  # the longest that a row waits to be stored; each store writes a file
_PROGRESS_LABELS = {"auto": "search", FIRST_PASS: "quick"}  # other methods go by their own names


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What to compute. Without a seed, a folder keeps its own, and a new one takes 0."""

    method: str
    limits: Limits
    cusped: bool = False
    seed: int | None = None
    limited: bool = False  # whether the input was cut short on purpose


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
        if settings.method == "auto" and not settings.cusped:
            # Only the rows that finish go on: any other would stop at the same place again.
            indices = run.compute(FIRST_PASS, indices, cluster)
            if run.has_stored_rows:
                run.write_table()
        run.compute(settings.method, indices, cluster)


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
        others = {past.method for past in self._ledger.passes} - {method, FIRST_PASS}
        if others and method not in ("auto", "quick"):
            say(
                f"Bounds from {', '.join(sorted(others))} are kept, and {method} runs on "
                "the unsettled rows only. To see what it proves alone, use a new folder."
            )

    def compute(self, method: str, indices: Indices, cluster: Callable[[], Cluster]) -> Indices:
        """Run a pass on those of these rows that are due.

        Returns those of the rows that have finished the pass, now or in an earlier run.
        """
        this_pass = Pass(
            method, self._timeout, versions()["heegaard-census"], self._settings.cusped
        )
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
            self._dispatch(due, this_pass, cluster())
        return indices[self._ledger.standing(indices, this_pass) == Standing.FINISHED]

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

    def _dispatch(self, due: Indices, this_pass: Pass, cluster: Cluster) -> None:
        """Compute these rows on the cluster. All that arrives is stored, even after a signal."""
        job = Compute(
            this_pass.method, self._folder.record.seed, this_pass.cusped, self._settings.limits
        )
        items = self._items(due, "manifold", "rival", "note")
        answers = Dispatcher(cluster, job, items, len(due)).answers()
        label = _PROGRESS_LABELS.get(this_pass.method, this_pass.method)
        unstored: list[pa.Table] = []
        stored_at = time.monotonic()
        with closing(answers), closing(Progress(label, len(due))) as progress:
            try:
                for arrived in answers:
                    if len(arrived):
                        unstored.append(arrived)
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


def _refusal(item: Record) -> Result:
    """Return the row for a line of the input that could not be read. It needs no worker."""
    problem = rows.text_of(item["problem"])
    row = Result(index=item["index"], name=item["name"], status="invalid", message=problem)
    return with_stored_bounds(item, row)
