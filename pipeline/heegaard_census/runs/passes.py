"""A census run: passes over the rows that are left to do, stored as they arrive."""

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
from ..store.ledger import Pass, Standing, tightest
from ..store.parts import FULL_ROWS
from ..tables import rows
from ..tables.rows import Indices
from ..tables.table import CHUNK_ROWS
from ..versions import versions
from .dispatch import Dispatcher
from .jobs import Compute

_PART_SECONDS = 2.0  # for which a row that has arrived may wait to be stored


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
    """Bring these rows of the folder's table up to date. However it ends, there is a table."""
    opened = Folder.opened(out, entries, settings.seed, settings.limited)
    with interrupts.deferred() as checkpoint, opened as folder, ExitStack() as stack:
        run, indices = _Run(folder, settings, checkpoint), folder.indices[indices]
        stack.callback(run.write_table)  # once the workers are gone: it can take a while

        @cache
        def cluster() -> Cluster:  # a run with nothing to do submits no jobs
            with waiting("Starting the cluster."):
                return stack.enter_context(connect(where))

        # A cusped row's search costs little more than picking the row up again would.
        if settings.method == "auto" and not settings.cusped:
            # A row that could not finish the quick bounds would only stop there again.
            indices = run.compute(FIRST_PASS, indices, cluster)
            run.write_table(if_changed=True)
        run.compute(settings.method, indices, cluster)


class _Run:
    def __init__(
        self,
        folder: Folder,
        settings: Settings,
        checkpoint: Callable[[], None],
    ) -> None:
        self._entries, self._folder, self._settings = folder.entries, folder, settings
        self._checkpoint, self._ledger = checkpoint, folder.ledger
        seconds = settings.limits.seconds
        self._timeout = None if math.isinf(seconds) else seconds
        self._changed = False
        if stored := len(self._ledger.stored()):
            say(f"Resuming from {stored:,} stored rows.")
        others = {past.method for past in self._ledger.passes} - {settings.method, FIRST_PASS}
        if others and settings.method not in ("auto", "quick"):
            say(
                f"Bounds from {', '.join(sorted(others))} are kept, and {settings.method} runs on "
                "the unsettled rows only. To see what it proves alone, use a new folder."
            )

    def compute(self, method: str, indices: Indices, cluster: Callable[[], Cluster]) -> Indices:
        """Run one pass on the rows that are due. Returns those that it finished."""
        now = Pass(method, self._timeout, versions()["heegaard-census"], self._settings.cusped)
        standing = self._ledger.standing(indices, now)
        if slow := np.count_nonzero(standing == Standing.NEEDS_MORE_TIME):
            say(f"{slow:,} rows timed out before; raise the timeout to retry.")
        due = indices[standing == Standing.DUE]
        refused = self._entries["problem"].is_valid().to_numpy()[due]
        for items in self._items(due[refused], "problem"):
            self._store([rows.table_of(map(_refusal, items.to_pylist()))], now)
        if len(due := due[~refused]):
            self._checkpoint()
            self._dispatch(
                due if method in ("quick", FIRST_PASS) else self._by_cost(due), now, cluster()
            )
        return indices[self._ledger.standing(indices, now) == Standing.FINISHED]

    def _by_cost(self, indices: Indices) -> Indices:
        """The dearest first, so that no run ends on one long task.

        Before tetrahedra are known, we go by longer signatures and later census entries.
        """
        lengths = pc.binary_length(self._entries["manifold"]).to_numpy()[indices]
        return indices[np.lexsort((lengths, self._ledger.tetrahedra[indices]))[::-1]]

    def _items(self, indices: Indices, *columns: str) -> Iterator[pa.Table]:
        for start in range(0, len(indices), CHUNK_ROWS):
            chunk = indices[start : start + CHUNK_ROWS]
            items = {name: self._entries[name].take(chunk) for name in ("name", *columns)}
            yield self._folder.with_history(pa.table({"index": chunk, **items}))

    def _dispatch(self, due: Indices, now: Pass, cluster: Cluster) -> None:
        job = Compute(now.method, self._folder.record.seed, now.cusped, self._settings.limits)
        items = self._items(due, "manifold", "rival", "note")
        answers = Dispatcher(cluster, job, items, len(due)).answers()
        label = {"auto": "search", FIRST_PASS: "quick"}.get(now.method, now.method)
        fresh: list[pa.Table] = []
        stored_at = time.monotonic()
        with closing(answers), closing(Progress(label, len(due))) as progress:
            try:
                for arrived in answers:
                    fresh += [arrived] if len(arrived) else []
                    progress.advance(len(arrived))
                    if (
                        time.monotonic() - stored_at > _PART_SECONDS
                        or sum(map(len, fresh)) >= FULL_ROWS
                    ):
                        tables, fresh, stored_at = fresh, [], time.monotonic()
                        self._store(tables, now)
                    self._checkpoint()
            finally:
                self._store(fresh, now)

    def _store(self, tables: list[pa.Table], now: Pass) -> None:
        if tables:
            self._changed = True
            self._folder.add(pa.concat_tables(tables), now)

    def write_table(self, if_changed: bool = False) -> None:
        settings = {
            "method": self._settings.method,
            "cusped": self._settings.cusped,
            "timeout": self._timeout,
            "memory_limit": self._settings.limits.memory,
        }
        if self._changed or not if_changed:
            with waiting("Writing the table."):
                self._folder.write_table({"versions": versions(), "settings": settings})


def _refusal(item: dict) -> Result:
    name, problem = item["name"], rows.text_of(item["problem"])
    held = item.get("held") or item.get("known")
    row = Result(index=item["index"], name=name, status="invalid", message=problem)
    return tightest(held and Result(**held), row)
