"""The supervised process: runs one job after another, and reports on each as it goes.

A job is a generator function of one argument, named as "module:function". Every report is
`(kind, CPU time so far, value)`.
"""

from __future__ import annotations

import gc
import os
import pkgutil
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from multiprocessing.connection import Connection
from typing import Any

import psutil

from heegaard_genus.runtime import drafts, loading, parallel

from . import draft_file


@cache
def _imported(name: str) -> Callable[[Any], Iterator[object]]:
    job = pkgutil.resolve_name(name)
    gc.freeze()
    return job


def serve(supervisor: Connection, draft_descriptor: int) -> None:
    """Run the supervisor's jobs until it hangs up."""

    has_shared = False  # until then, asking for the forks' time would only cost some
    reports_sent = 0
    draft_writer = draft_file.Writer(draft_descriptor)

    def report(kind: str, value: object = None) -> None:
        nonlocal has_shared, reports_sent
        has_shared |= kind == "shares"
        cpu = time.process_time() + (sum(os.times()[2:4]) if has_shared else 0)
        supervisor.send((kind, cpu, value))
        reports_sent += 1

    def keep(function: str, argument: object) -> bool:
        return draft_writer.write(reports_sent, function, argument)

    @contextmanager
    def off_the_clock() -> Iterator[None]:
        before = psutil.Process().memory_info().rss
        report("pause")
        try:
            yield
        finally:
            gc.freeze()  # or each full collection would walk through all that was loaded
            report("start", max(0, psutil.Process().memory_info().rss - before))

    loading.off_the_clock, parallel.watch = off_the_clock, partial(report, "shares")
    drafts.keep = keep
    os.register_at_fork(after_in_child=supervisor.close)  # so that our death is seen at once
    while True:
        try:
            name, argument = supervisor.recv()
        except EOFError:
            return
        job = _imported(name)
        parallel.cores = 1
        report("start")
        try:
            for value in job(argument):
                report("value", value)
        except Exception as error:
            report("failed", f"{type(error).__name__}: {error}")
        else:
            report("done")


if __name__ == "__main__":
    # A batch system ends a job by signalling all its processes. Dying before the supervisor
    # would look like a crash on the manifold in hand; the tether ends us just after it.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    gc.set_threshold(20_000)  # a search makes many objects, and hardly any cycles
    for module in sys.argv[3:]:
        __import__(module)
    serve(Connection(int(sys.argv[1])), int(sys.argv[2]))
