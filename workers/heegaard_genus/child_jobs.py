"""The jobs that a supervised child runs. Importing this module is the child's start-up."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager

import snappy  # noqa: F401  (loaded now, so that no manifold is charged for it)

from . import check, compute
from .errors import CertificateError
from .result import Result
from .task import Task

OffTheClock = Callable[[], AbstractContextManager[None]]


def bound(task: Task, off_the_clock: OffTheClock) -> Iterator[Result]:
    """Yield the row each time that a bound improves."""

    def prepare() -> None:
        with off_the_clock():
            compute.warm_up()

    return compute.run(task, prepare=prepare)


def verify(request: tuple[Result, bool], off_the_clock: OffTheClock) -> Iterator[bool | str]:
    """Yield the row's fault in words, or else whether every certificate was checked in full."""
    row, replay = request
    try:
        complete = check.check(row)
        if replay and not complete:
            with off_the_clock():
                compute.warm_up()
            complete = check.check(row, replay=True)
    except CertificateError as fault:
        yield str(fault)
    else:
        yield complete
