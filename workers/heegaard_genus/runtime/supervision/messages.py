"""What a supervisor and its child send each other.

A *job* is a function that takes one argument, its *request*, and returns an iterator of ever better
answers; most jobs are generators. A job is sent by `pickle`, so it must be defined at the top level
of a module other than `__main__`.

The supervisor sends orders, and the child sends reports. In a report, `cpu` is the CPU time in
seconds that the child has used since it began.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

Job = Callable[[Any], Iterator[object]]


class Prepare(NamedTuple):
    """The order to import what a job needs, ahead of its first request. It gets no report."""

    job: Job


class Run(NamedTuple):
    """The order to run a job. Its first report is `Started`; its last, `Finished` or `Failed`."""

    job: Job
    request: object


class Started(NamedTuple):
    """The job has begun, or goes on after a pause in which the child grew by `loaded_bytes`."""

    cpu: float
    loaded_bytes: int = 0


class Paused(NamedTuple):
    """The job is loading or compiling code, which does not count against its limits."""

    cpu: float


class Yielded(NamedTuple):
    """The job has an answer, which replaces any earlier one."""

    value: object


class Sharing(NamedTuple):
    """These forked processes now share the job's work. The list is empty when they have done."""

    pids: list[int]


class Finished(NamedTuple):
    """The job has come to its end."""

    cpu: float


class Failed(NamedTuple):
    """The job has raised an exception, which `message` describes."""

    cpu: float
    message: str


Order = Prepare | Run
Report = Started | Paused | Yielded | Sharing | Finished | Failed
