"""The jobs that a supervised child runs on manifolds (see `runtime.supervision.messages`).

A supervising process imports this module to name a job, so the code that needs Regina is imported
inside each job. The child has by then loaded it, in `_import_libraries`, at no manifold's expense.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from heegaard_genus.errors import CertificateError
from heegaard_genus.inputs.manifolds.censuses import cusped_names, cusped_tables
from heegaard_genus.result import Result
from heegaard_genus.runtime import loading, parallel

from .task import RowToShorten, Shortened, Task

# The ways in which a row passes, as a finding's tally counts them.
VERIFIED = "verified"  # every certificate was checked whole
NOT_REPLAYED = "not replayed"  # likewise, except that a search was taken at its word
RETRIANGULATED = "retriangulated"  # its triangulation is new, but is of the same manifold


def _import_libraries() -> None:
    """Import all that the jobs below import, but for `shorten`."""
    import heegaard_genus.certificates.row
    import heegaard_genus.inputs.manifolds.name_check
    import heegaard_genus.methods.complete.replay
    import heegaard_genus.tasks.compute  # noqa: F401


@loading.prepared_by(_import_libraries)
def bound(task: Task) -> Iterator[Result]:
    """Yield the manifold's row each time that a bound improves."""
    from .compute import run

    parallel.use_cores(min(task.cores, parallel.usable_cores()))
    return run(task)


def _import_short_stages() -> None:
    """Import what `shorten` needs, which the other jobs should not wait for."""
    import heegaard_genus.tasks.shortening  # noqa: F401


@loading.prepared_by(_import_short_stages)
def shorten(request: RowToShorten) -> Iterator[Shortened]:
    """Yield the row each time that a short certificate takes the place of a search."""
    from .shortening import run

    return run(request)


@loading.prepared_by(_import_libraries)
def add_rank(row: Result) -> Iterator[Result]:
    """Yield the row with its columns on the rank, which a row from an older release lacks."""
    from .columns import with_rank

    yield with_rank(row)


class Searches(StrEnum):
    """What to do with a certificate which says that an exhaustive search found no splitting."""

    TRUSTED = "trusted"  # take it at its word
    REPLAY = "replay"  # run the search again
    REFERENCE = "reference"  # run it again on the slower, independent reference code


class RowToVerify(NamedTuple):
    """A row, and how thoroughly to check it."""

    row: Result
    searches: Searches = Searches.TRUSTED
    with_name: bool = False  # whether to check that the row's name is that of its manifold
    seed: int = 0  # of the run that made the row; only the check of the name uses it


@dataclass(frozen=True)
class Finding:
    """What a check found: a `fault` in words, or else a `tally` of the ways in which it passed."""

    fault: str | None = None
    tally: Counter[str] = field(default_factory=Counter)


@loading.prepared_by(_import_libraries)
def verify(request: RowToVerify) -> Iterator[Finding]:
    """Check a row's certificates. If they pass, the tally has `VERIFIED` or `NOT_REPLAYED`."""
    from heegaard_genus.certificates.row import check
    from heegaard_genus.inputs.manifolds.name_check import check_name
    from heegaard_genus.methods.complete.replay import Reference, replay

    row, reference = request.row, Reference()
    try:
        if request.searches == Searches.REFERENCE:
            checked_whole = check(row, reference)
        elif request.searches == Searches.REPLAY:
            checked_whole = check(row, replay)
        else:
            checked_whole = check(row)
        tally = reference.tally + Counter([VERIFIED if checked_whole else NOT_REPLAYED])
        if request.with_name:
            tally[check_name(row.name, row.isosig or "", request.seed).value] += 1
        yield Finding(tally=tally)
    except CertificateError as fault:
        yield Finding(fault=str(fault))


class Signatures(NamedTuple):
    """The isomorphism signatures that a row has in a table, and had in an earlier table."""

    isosig: str
    earlier_isosig: str


@loading.prepared_by(_import_libraries)
def compare(request: Signatures) -> Iterator[Finding]:
    """Show that two signatures are of one manifold. A fault need not mean that they are not."""
    from heegaard_genus.inputs.manifolds.name_check import signature_mismatch

    reason = signature_mismatch(request.isosig, request.earlier_isosig)
    if reason is None:
        yield Finding(tally=Counter([RETRIANGULATED]))
    else:
        fault = f"it and the earlier row of that name are not shown to be one manifold: {reason}"
        yield Finding(fault=fault)


class CensusQuery(NamedTuple):
    """Which manifolds to list from one of SnapPy's cusped censuses. None sets no condition."""

    census: str
    limit: int | None
    cusps: int | None
    min_cusps: int


class CensusListing(NamedTuple):
    """The answer to a `CensusQuery`."""

    names: list[str] | None  # None if SnapPy has no such census
    known_censuses: list[str]


@loading.prepared_by(_import_libraries)
def names(query: CensusQuery) -> Iterator[CensusListing]:
    """List the names of the manifolds in a cusped census."""
    found = cusped_names(query.census, query.limit, query.cusps, query.min_cusps)
    yield CensusListing(found, list(cusped_tables()))
