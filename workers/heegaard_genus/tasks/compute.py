"""One task from start to finish: a manifold in, ever tighter rows out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import regina

from heegaard_genus.certificates.row import check
from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.inputs.manifolds.identifying import identified
from heegaard_genus.methods.interval import Interval
from heegaard_genus.methods.strategy import Strategy
from heegaard_genus.result import NOTE, Result
from heegaard_genus.topology.triangulations.homology import first_homology

from .columns import interval_of, keep_draft, with_bounds
from .task import Task

_SMALL = {False: 22, True: 15}  # tetrahedra: closed, and with cusps


def run(task: Task) -> Iterator[Result]:
    """Yield the row as its bounds tighten, so that a kill loses none of them.

    A small row's first bounds are only drafted, which is cheaper. Those certify nothing, so they
    need no check.
    """
    row = task.known
    if row is None or row.isosig is None or row.lower_certificate is None:
        row = Result(index=task.index, name=task.name)
        try:
            manifold = load(task.manifold, task.seed, task.cusped)
            tri = regina.Triangulation3(manifold.isosig)
            if tri.isClosed() and not task.closed:
                raise InvalidManifold(
                    "the manifold is closed, so it has no tunnel number: use `heegaard genus` or "
                    "genus(), or leave a cusp unfilled"
                )
        except InvalidManifold as error:
            yield replace(row, status="invalid", message=str(error))
            return
        cusps, others = tri.countVertices() if tri.isIdeal() else 0, list[str]()
        if task.identify:
            manifold, others = identified(task.manifold, manifold, cusps, tri.size())
        row = replace(
            row,
            isosig=manifold.isosig,
            tetrahedra=tri.size(),
            volume=manifold.volume,
            cusps=cusps,
            crossings=manifold.crossings,
            other_names=", ".join(others) or None,
            message=f"{NOTE}{manifold.note}" if manifold.note else "",
            homology=first_homology(tri).str(),
        )
    assert row.isosig is not None
    interval = interval_of(row.isosig, row)
    small = (row.tetrahedra or 0) <= _SMALL[bool(row.cusps)]
    reported = drafted = None

    def can_wait(tries: int) -> bool:
        """Reporting a small row's first bounds would take longer than proving the next."""
        upper = interval.upper and interval.upper.genus
        if interval.cusps:
            return not (upper and (upper > 2 or interval.together_if_distinct))
        return tries == 0 or (tries == 1 and interval.lower.genus < 2 and upper in (2, 3))

    quick_done = row.status == "ok" and row.upper_method == "edge-closure"
    steps = Strategy(task.method, task.seed).tighten(row.isosig, interval, quick_done)
    for tries, _ in enumerate(chain([None], steps)):
        if (state := _state(interval)) == reported:
            continue
        waits = small and not (interval.settled or quick_done) and can_wait(tries)
        if waits and (state == drafted or keep_draft(row, interval)):
            drafted = state
        else:
            reported = state
            yield _row(row, interval)
    if _state(interval) != reported:
        yield _row(row, interval)  # with the reason why it stays open


def _state(interval: Interval) -> tuple[object, ...]:
    bounds = [(part.lower, part.upper) for part in (interval, interval.together)]
    return *bounds, interval.message, interval.search_tetrahedra, interval.surfaces


def _row(row: Result, interval: Interval) -> Result:
    row = with_bounds(row, interval)
    if row.genus_certified is not None or row.tunnel_certified is not None:
        check(row)  # nothing is certified that `heegaard verify` would refuse
    return row
