"""The jobs that a supervised child runs. Importing this module is the child's start-up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from .. import check
from ..errors import CertificateError
from ..manifolds.censuses import cusped_names, cusped_tables
from ..methods.complete.replay import Reference, replay
from ..result import Result
from ..runtime import parallel
from . import compute
from .task import Task


def bound(task: Task) -> Iterator[Result]:
    """Yield the row each time that a bound improves."""
    parallel.cores = min(task.cores, parallel.usable_cores())
    return compute.run(task)


def verify(request: tuple[Result, str]) -> Iterator[Counter[str] | str]:
    """Yield the row's fault in words, or else a tally of how it was checked.

    Its searches are "trusted", or run again as a "replay" or on the "reference" code.
    """
    row, searches = request
    reference = Reference()
    replays: dict[str, check.Replay] = {"replay": replay, "reference": reference}
    try:
        whole = check.check(row, replays.get(searches))
        yield reference.tally + Counter(["verified" if whole else "not replayed"])
    except CertificateError as fault:
        yield str(fault)


def names(
    request: tuple[str, int | None, int | None, int],
) -> Iterator[tuple[list[str] | None, list[str]]]:
    """Yield the names in a cusped census, or None if there is no such; and the censuses."""
    yield cusped_names(*request), list(cusped_tables())
