"""Answering a task in a supervised child, so that a time-out or a crash still gives a row."""

from __future__ import annotations

from dataclasses import replace

from heegaard_genus.certificates.searches import rests_on_a_search
from heegaard_genus.inputs.manifolds import comparing
from heegaard_genus.result import Result, with_further_note, with_note
from heegaard_genus.runtime.supervision.supervisor import TRY_LONGER, Limits, supervise

from . import jobs
from .task import LONG_LOOK, RowToShorten, Shortened, Task

_COMPARISON_SECONDS = 10.0  # the most that comparing a manifold with its rival may add to a task


def bound(task: Task, limits: Limits) -> Result:
    """Return the best row proved within the limits. Its `seconds` is the CPU time of this call."""
    outcome = supervise(jobs.bound, task, limits)
    row = outcome.value or task.known or Result(index=task.index, name=task.name)
    if outcome.status != "ok":
        why_stopped = outcome.message
        if (row.message or "").startswith(LONG_LOOK):
            why_stopped = why_stopped.replace(TRY_LONGER, LONG_LOOK)
        row = replace(row, status=outcome.status, message=with_note(why_stopped, row.message))
    message = with_further_note(row.message, task.note or "")
    seconds = outcome.seconds
    if task.rival and row.isosig and task.known is None:  # a known row has been compared already
        pair = comparing.Pair(task.manifold, row.isosig, task.rival)
        note, comparison_seconds = _compare(pair, limits)
        message = with_further_note(message, note)
        seconds += comparison_seconds
    return replace(row, message=message, seconds=round(seconds, 5))


def shorten(row: Result, seed: int, limits: Limits) -> Shortened:
    """Look for short certificates in place of the row's searches, within the limits.

    Whatever happens, the row keeps its bounds, status and message. Its `seconds` grows.
    """
    if not any(map(rests_on_a_search, (row.lower_certificate, row.tunnel_lower_certificate))):
        return Shortened(row)
    outcome = supervise(jobs.shorten, RowToShorten(row, seed), limits)
    answer: Shortened = outcome.value or Shortened(row)
    return replace(
        answer,
        row=replace(answer.row, seconds=round(row.seconds + outcome.seconds, 5)),
        timed_out=outcome.status == "timeout",
        failure=outcome.message if outcome.status == "error" else None,
    )


def _compare(pair: comparing.Pair, limits: Limits) -> tuple[str, float]:
    """Return a note on whether a manifold and its rival agree, and the CPU time that this took.

    The comparison is a job of its own, so that its failure cannot lose a bound.
    """
    limits = replace(limits, seconds=min(limits.seconds, _COMPARISON_SECONDS))
    outcome = supervise(comparing.compare, pair, limits)
    if outcome.status == "ok":
        return outcome.value, outcome.seconds
    cause = "ran out of time" if outcome.status == "timeout" else f"failed: {outcome.message}"
    return pair.note(comparing.UNDECIDED, f"the comparison {cause}"), outcome.seconds
