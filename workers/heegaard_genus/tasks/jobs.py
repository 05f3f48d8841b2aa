"""The jobs that a supervised child runs. Importing this module is the child's start-up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from heegaard_genus.certificates.base import Replay
from heegaard_genus.certificates.row import check
from heegaard_genus.errors import CertificateError
from heegaard_genus.inputs.manifolds.censuses import cusped_names, cusped_tables
from heegaard_genus.inputs.manifolds.name_check import check_name, signature_mismatch
from heegaard_genus.methods.complete.replay import Reference, replay
from heegaard_genus.result import Result
from heegaard_genus.runtime import parallel

from . import compute
from .task import Task


def bound(task: Task) -> Iterator[Result]:
    """Yield the row each time that a bound improves."""
    parallel.cores = min(task.cores, parallel.usable_cores())
    return compute.run(task)


def verify(request: tuple[Result, str, bool, int]) -> Iterator[Counter[str] | str]:
    """Yield the row's fault in words, or else a tally of how it was checked.

    Its searches are "trusted", or run again as a "replay" or on the "reference" code. The request
    also says whether to check the row's name, and gives the seed of the run that made the row.
    """
    row, searches, with_name, seed = request
    reference = Reference()
    replays: dict[str, Replay] = {"replay": replay, "reference": reference}
    try:
        whole = check(row, replays.get(searches))
        tally = reference.tally + Counter(["verified" if whole else "not replayed"])
        if with_name:
            tally[check_name(row.name, row.isosig or "", seed).value] += 1
        yield tally
    except CertificateError as fault:
        yield str(fault)


def compare(isosigs: tuple[str, str]) -> Iterator[Counter[str] | str]:
    """Yield a fault in words, unless a row's signature and its earlier one are of one manifold."""
    if (reason := signature_mismatch(*isosigs)) is None:
        yield Counter(["retriangulated"])
    else:
        yield f"it and the earlier row of that name are not shown to be one manifold: {reason}"


def names(
    request: tuple[str, int | None, int | None, int],
) -> Iterator[tuple[list[str] | None, list[str]]]:
    """Yield the names in a cusped census, or None if there is no such; and the censuses."""
    yield cusped_names(*request), list(cusped_tables())
