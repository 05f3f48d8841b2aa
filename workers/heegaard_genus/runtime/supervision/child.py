"""The supervised process: it runs one job after another, and reports on each as it goes.

`messages` defines the jobs and the reports. `Supervisor` starts this module as a program, whose two
arguments are the file descriptors of the connection to it and of the file for drafts.
"""

from __future__ import annotations

import gc
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from multiprocessing.connection import Connection
from typing import Any

import psutil

from heegaard_genus.runtime import loading, parallel, supervised

from . import draft_file
from .messages import Failed, Finished, Job, Order, Paused, Report, Run, Sharing, Started, Yielded

# A search makes many objects and hardly any cycles, so collecting garbage seldom saves time.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


class _Reporter(supervised.Link):
    """The child's link to its supervisor."""

    def __init__(self, connection: Connection, draft_descriptor: int) -> None:
        self._connection = connection
        self._drafts = draft_file.Writer(draft_descriptor)
        self._reports_sent = 0
        self._has_forked = False

    def send(self, report: Report) -> None:
        self._connection.send(report)
        self._reports_sent += 1

    def cpu(self) -> float:
        """The CPU seconds used by this process, and by those of its forks that have ended."""
        own = time.process_time()
        if not self._has_forked:  # this saves a system call for each report
            return own
        times = os.times()
        return own + times.children_user + times.children_system

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        bytes_before = psutil.Process().memory_info().rss
        self.send(Paused(self.cpu()))
        try:
            yield
        finally:
            gc.freeze()  # or each full collection would walk through all that was loaded
            loaded_bytes = max(0, psutil.Process().memory_info().rss - bytes_before)
            self.send(Started(self.cpu(), loaded_bytes))

    def keep_draft(self, build: Callable[[Any], object], data: Any) -> bool:
        return self._drafts.write(self._reports_sent, build, data)

    def watch_shares(self, pids: list[int]) -> None:
        self._has_forked = True
        self.send(Sharing(pids))


def serve(connection: Connection, draft_descriptor: int) -> None:
    """Carry out the supervisor's orders until it hangs up."""
    reporter = _Reporter(connection, draft_descriptor)
    supervised.connect(reporter)
    # If a fork held the connection open, the supervisor would not see our death at once.
    os.register_at_fork(after_in_child=connection.close)
    while True:
        try:
            order: Order = connection.recv()
        except EOFError:
            return
        _prepare_once(order.job)
        if isinstance(order, Run):
            _run(order, reporter)


@cache
def _prepare_once(job: Job) -> None:
    """Import what the job needs. An exception ends the child, and the supervisor says why."""
    loading.prepare(job)
    gc.freeze()  # or each full collection would walk through all that was loaded


def _run(order: Run, reporter: _Reporter) -> None:
    """Run a job, and report its start, each of its answers, and its end."""
    parallel.use_cores(1)  # whatever the job before it asked for
    reporter.send(Started(reporter.cpu()))
    try:
        for value in order.job(order.request):
            reporter.send(Yielded(value))
    except Exception as error:
        reporter.send(Failed(reporter.cpu(), f"{type(error).__name__}: {error}"))
    else:
        reporter.send(Finished(reporter.cpu()))


if __name__ == "__main__":
    # A batch system ends its job by signalling all the processes. Dying before the supervisor
    # would look like a crash on the manifold in hand; the tether ends us just after it.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    serve(Connection(int(sys.argv[1])), int(sys.argv[2]))
