"""A census run: passes over the rows that are left to do, stored as they arrive."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from heegaard_genus.bound import FIRST_PASS
from heegaard_genus.result import Result
from heegaard_genus.supervision.supervisor import Limits, bound
from heegaard_genus.supervision.task import Task

from . import interrupts
from .cluster import Cluster, connect
from .config import Config
from .dask_import import Client
from .dispatch import LOST, Dispatcher
from .errors import CensusError
from .ledger import Pass, Standing, tightest
from .sources import Entry
from .store.folder import Folder
from .terminal import Progress, say
from .versions import versions

_PART_SECONDS = 2.0  # the most finished work that a SIGKILL can cost


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What to compute. Without a seed, a folder keeps its own, and a new one takes 0."""

    method: str
    limits: Limits
    cusped: bool = False
    seed: int | None = None
    limited: bool = False  # whether the input was cut short on purpose


def run_census(
    entries: Sequence[Entry], out: Path, settings: Settings, where: Config | Client
) -> list[Result]:
    """Bring the folder's table up to date, and return its rows. However it ends, there is one."""
    if not entries:
        raise CensusError("the input has no manifolds")
    opened = Folder.opened(out, entries, settings.seed, settings.limited)
    with interrupts.deferred() as checkpoint, opened as folder, ExitStack() as stack:
        run = _Run(entries, folder, settings, checkpoint)

        @cache
        def cluster() -> Cluster:  # a run with nothing to do submits no jobs
            return stack.enter_context(connect(where))

        indices: Sequence[int] = range(len(entries))
        # A cusped row's search costs little more than picking the row up again would.
        if settings.method == "auto" and not settings.cusped:
            # A row that could not finish the quick bounds would only stop there again.
            indices = run.compute(FIRST_PASS, indices, cluster)
        run.compute(settings.method, indices, cluster)
        return folder.rows()


class _Run:
    def __init__(
        self,
        entries: Sequence[Entry],
        folder: Folder,
        settings: Settings,
        checkpoint: Callable[[], None],
    ) -> None:
        self._entries, self._folder, self._settings = entries, folder, settings
        self._checkpoint, self._ledger = checkpoint, folder.ledger
        seconds = settings.limits.seconds
        self._timeout = None if math.isinf(seconds) else seconds
        if self._ledger.rows:
            say(f"Resuming from {len(self._ledger.rows):,} stored rows.")
        others = {past.method for past in self._ledger.passes} - {settings.method, FIRST_PASS}
        if others and settings.method not in ("auto", "quick"):
            say(
                f"Bounds from {', '.join(sorted(others))} are kept, and {settings.method} runs on "
                "the unsettled rows only. To see what it proves alone, use a new folder."
            )

    def compute(
        self, method: str, indices: Sequence[int], cluster: Callable[[], Cluster]
    ) -> list[int]:
        """Run one pass on the rows that are due, and write the table. Returns those it finished."""
        now = Pass(method, self._timeout, versions()["heegaard-census"], self._settings.cusped)

        def that_are(standing: Standing) -> list[int]:
            return [index for index in indices if self._ledger.standing(index, now) is standing]

        if slow := that_are(Standing.NEEDS_MORE_TIME):
            say(f"{len(slow):,} rows timed out before; raise the timeout to retry.")
        due = that_are(Standing.DUE)
        refused = [
            Result(index=index, name=entry.name, status="invalid", message=entry.problem)
            for index in due
            if (entry := self._entries[index]).problem is not None
        ]
        tasks = [self._task(i, method) for i in due if self._entries[i].problem is None]
        if method not in ("quick", FIRST_PASS):
            tasks.sort(key=_cost, reverse=True)  # so that no run ends on one long task
        try:
            self._store(refused, now)
            if tasks:
                self._checkpoint()
                self._dispatch(tasks, now, cluster())
        finally:
            self._write_table()
        return that_are(Standing.FINISHED)

    def _task(self, index: int, method: str) -> Task:
        entry = self._entries[index]
        return Task(
            manifold=entry.manifold,
            name=entry.name,
            index=index,
            method=method,
            seed=self._folder.record.seed,
            cusped=self._settings.cusped,
            known=self._ledger.start_from(index),
        )

    def _dispatch(self, tasks: list[Task], now: Pass, cluster: Cluster) -> None:
        answers = Dispatcher(cluster, bound, self._settings.limits, _lost).answers(tasks)
        label = {"auto": "search", FIRST_PASS: "quick"}.get(now.method, now.method)
        fresh: list[Result] = []
        stored_at = time.monotonic()
        with closing(answers), closing(Progress(label, len(tasks))) as progress:
            try:
                for arrived in answers:
                    fresh += (row for _, row in arrived)
                    progress.advance(len(arrived))
                    if time.monotonic() - stored_at > _PART_SECONDS:
                        rows, fresh, stored_at = fresh, [], time.monotonic()
                        self._store(rows, now)
                    self._checkpoint()
            finally:
                self._store(fresh, now)

    def _store(self, rows: list[Result], now: Pass) -> None:
        self._folder.add([tightest(self._ledger.rows.get(row.index), row) for row in rows], now)

    def _write_table(self) -> None:
        settings = {
            "method": self._settings.method,
            "cusped": self._settings.cusped,
            "timeout": self._timeout,
            "memory_limit": self._settings.limits.memory,
        }
        self._folder.write_table({"versions": versions(), "settings": settings})


def _cost(task: Task) -> tuple[int, int, int]:
    """Tetrahedra; or, before they are known, longer signatures and later census entries."""
    return (task.known and task.known.tetrahedra) or 0, len(task.manifold), task.index


def _lost(task: Task) -> Result:
    row = task.known or Result(index=task.index, name=task.name)
    return replace(row, status="error", message=LOST, seconds=0.0)
