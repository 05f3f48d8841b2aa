"""The request to bound one manifold's genus, and its answer from a supervised child."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import reduce

from heegaard_genus.inputs.manifolds import comparing
from heegaard_genus.methods.names import CUSPED_METHODS, METHODS
from heegaard_genus.result import Result, with_further_note, with_note
from heegaard_genus.runtime.supervision.supervisor import Limits, supervise

_COMPARISON_SECONDS = 10.0  # at most, beyond the time for the bounds


@dataclass(frozen=True, kw_only=True)
class Task:
    """One manifold, as text, with any bounds that an earlier task proved for it."""

    manifold: str
    name: str = ""
    index: int = 0
    method: str = "auto"
    seed: int = 0
    closed: bool = True  # whether a closed manifold is accepted
    cusped: bool = False  # likewise
    known: Result | None = None
    cores: int = 1
    identify: bool = False  # whether to look for its other names, which takes longer than most rows
    rival: str | None = None  # a name or code that stood beside it, to be compared with it
    note: str | None = None  # on how its line was read


def known_method(method: object, cusped: bool = False) -> str:
    """The method's name, or raise ValueError."""
    known, which = (CUSPED_METHODS, " for cusped manifolds") if cusped else (METHODS, "")
    if method not in known:
        raise ValueError(f"method must be one of {', '.join(known)}{which}, not {method!r}")
    return str(method)


def bound(task: Task, limits: Limits) -> Result:
    """The best row proved within the limits; its `seconds` is the CPU time of this call."""
    outcome = supervise("heegaard_genus.tasks.jobs:bound", task, limits)
    row = outcome.value or task.known or Result(index=task.index, name=task.name)
    if outcome.status != "ok":
        row = replace(row, status=outcome.status, message=with_note(outcome.message, row.message))
    notes, seconds = [task.note or ""], outcome.seconds
    if task.rival and row.isosig and task.known is None:  # a known row has its notes already
        verdict, spent = _compared(comparing.Pair(task.manifold, row.isosig, task.rival), limits)
        notes, seconds = [*notes, verdict], seconds + spent
    message = reduce(with_further_note, notes, row.message)
    return replace(row, message=message, seconds=round(seconds, 5))


def _compared(pair: comparing.Pair, limits: Limits) -> tuple[str, float]:
    """The note, and the CPU time. As a job of its own, the comparison can cost no bound."""
    limits = replace(limits, seconds=min(limits.seconds, _COMPARISON_SECONDS))
    outcome = supervise(f"{comparing.__name__}:compare", pair, limits)
    if outcome.status == "ok":
        return outcome.value, outcome.seconds
    cause = "ran out of time" if outcome.status == "timeout" else f"failed: {outcome.message}"
    return pair.note(comparing.UNDECIDED, f"the comparison {cause}"), outcome.seconds
