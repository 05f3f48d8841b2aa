"""One task from start to finish: a manifold goes in, and ever tighter rows come out."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import regina

from heegaard_genus.certificates.row import check
from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.inputs.manifolds.identifying import identified
from heegaard_genus.methods.interval import Interval, Lower, Upper
from heegaard_genus.methods.strategy import Strategy
from heegaard_genus.result import NOTE, Result
from heegaard_genus.topology.triangulations.homology import first_homology

from .columns import interval_of, keep_draft, with_bounds
from .task import Task

# Up to so many tetrahedra, sending a row's first bounds takes longer than proving the next ones.
_SMALL_CLOSED = 22
_SMALL_CUSPED = 15


def run(task: Task) -> Iterator[Result]:
    """Yield the task's row each time that it changes, so that a time-out loses no bound.

    The last row is the answer. A small manifold's first rows are not yielded but only *drafted*,
    which is cheaper: they are left where the supervising process finds them if this one is killed.
    A draft certifies nothing, so it needs no check.
    """
    row = task.known  # what an earlier run left, if there was one
    if row is None or row.isosig is None or row.lower_certificate is None:
        try:
            row = _row_without_bounds(task)
        except InvalidManifold as error:
            yield Result(index=task.index, name=task.name, status="invalid", message=str(error))
            return
    assert row.isosig is not None
    interval = interval_of(row.isosig, row)
    quick_done = row.status == "ok" and row.upper_method == "edge-closure"
    is_small = (row.tetrahedra or 0) <= (_SMALL_CUSPED if row.cusps else _SMALL_CLOSED)
    may_draft = is_small and not quick_done

    yielded: _Progress | None = None
    drafted: _Progress | None = None
    pauses = Strategy(task.method, task.seed).tighten(row.isosig, interval, quick_done)
    for tries, _ in enumerate(chain([None], pauses)):  # before the first try, and after each
        progress = _progress(interval)
        if progress == yielded:
            continue
        can_wait = may_draft and not interval.settled and _next_bound_is_near(interval, tries)
        if can_wait and (progress == drafted or keep_draft(row, interval)):
            drafted = progress
        else:
            yielded = progress
            yield _checked_row(row, interval)
    if _progress(interval) != yielded:  # it was only drafted, or has since been told why it is open
        yield _checked_row(row, interval)


def _row_without_bounds(task: Task) -> Result:
    """Read the task's manifold, and fill in the columns that describe it; or InvalidManifold."""
    manifold = load(task.manifold, task.seed, task.cusped)
    tri = regina.Triangulation3(manifold.isosig)
    if tri.isClosed() and not task.closed:
        raise InvalidManifold(
            "the manifold is closed, so it has no tunnel number: use `heegaard genus` or "
            "genus(), or leave a cusp unfilled"
        )
    cusps = tri.countVertices() if tri.isIdeal() else 0
    other_names: list[str] = []
    if task.identify:
        manifold, other_names = identified(task.manifold, manifold, cusps, tri.size())
    return Result(
        index=task.index,
        name=task.name,
        isosig=manifold.isosig,
        tetrahedra=tri.size(),
        volume=manifold.volume,
        cusps=cusps,
        crossings=manifold.crossings,
        other_names=", ".join(other_names) or None,
        message=f"{NOTE}{manifold.note}" if manifold.note else "",
        homology=first_homology(tri).str(),
    )


def _next_bound_is_near(interval: Interval, tries: int) -> bool:
    """Whether a small manifold's next bound is likely to come at once, after so many tries.

    That is so before the first splitting is found. It is so again if that has a low genus, which
    leaves only the cheap proof that the genus is at least 2.
    """
    upper = interval.upper
    if interval.cusps:
        return upper is None or (upper.genus <= 2 and interval.cusps == 1)
    if tries == 0:
        return True
    return tries == 1 and interval.lower.genus < 2 and upper is not None and upper.genus in (2, 3)


class _Progress(NamedTuple):
    """All that an interval puts into a row. An interval changes in place, and this does not."""

    lower: Lower
    upper: Upper | None
    tunnel_lower: Lower
    tunnel_upper: Upper | None
    message: str
    in_long_look: bool
    search_tetrahedra: int | None
    surfaces: int | None


def _progress(interval: Interval) -> _Progress:
    return _Progress(
        interval.lower,
        interval.upper,
        interval.together.lower,
        interval.together.upper,
        interval.message,
        interval.in_long_look,
        interval.search_tetrahedra,
        interval.surfaces,
    )


def _checked_row(row: Result, interval: Interval) -> Result:
    """The row with the interval's bounds. If it certifies a number, it must pass the checker."""
    row = with_bounds(row, interval)
    if {row.genus_certified, row.tunnel_certified, row.rank_certified} != {None}:
        check(row)  # so nothing is certified that `heegaard verify` would refuse
    return row
