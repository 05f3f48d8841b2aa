"""Libraries and compiled code are loaded when first needed, at no manifold's expense.

A process that supervises jobs (see `supervision`) imports the jobs' modules, and must import
neither Regina nor SnapPy. So a job imports those inside itself: either in a block that is
`off_the_clock`, or before it starts, by `prepared_by`.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, TypeVar

from . import supervised

Job = TypeVar("Job", bound=Callable[..., object])

_preparations: dict[Callable[..., object], Callable[[], None]] = {}


def off_the_clock() -> AbstractContextManager[None]:
    """A block that loads or compiles code. Its time and memory count against no job's limits."""
    return supervised.link().off_the_clock()


def prepared_by(import_libraries: Callable[[], None]) -> Callable[[Job], Job]:
    """Decorate a job, so that a supervised child calls this function before it first runs the job.

    A failure there is a fault of the installation, and is not blamed on the manifold in hand.
    """

    def register(job: Job) -> Job:
        _preparations[job] = import_libraries
        return job

    return register


def prepare(job: Callable[..., object]) -> None:
    """Call the function that the job is `prepared_by`, if it has one."""
    if job in _preparations:
        _preparations[job]()


def snappy() -> Any:
    """Return the module `snappy`, which takes a second to import, and which many inputs avoid."""
    if "snappy" not in sys.modules:
        with off_the_clock():
            __import__("snappy")
    return sys.modules["snappy"]
