"""Check every row of a table against its certificates, on a cluster."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field

from heegaard_genus.result import Result
from heegaard_genus.supervision.supervisor import Limits

from . import interrupts
from .cluster import connect
from .config import Config
from .dispatch import LOST, Dispatcher
from .terminal import Progress
from .work import check_row


@dataclass
class Verdict:
    """Each row is a fault, "verified", "not replayed" or "without bounds"."""

    tally: Counter[str] = field(default_factory=Counter)
    faults: list[tuple[Result, str]] = field(default_factory=list)


def rests_on_a_search(row: Result) -> bool:
    """Whether a lower certificate, or one inside it, is of a complete search."""
    return '"exhaustive"' in f"{row.lower_certificate}{row.tunnel_lower_certificate}"


def verify(rows: Sequence[Result], searches: str, limits: Limits, where: Config) -> Verdict:
    """Check the rows. The complete searches are "trusted", or rerun as "replay" or "reference"."""
    verdict = Verdict()
    uses = Counter(row.index for row in rows)
    due = []
    for row in rows:
        if uses[row.index] > 1:
            verdict.faults.append((row, "another row has the same index"))
        elif row.has_bounds:
            due.append((row, searches))
        elif row.status in ("invalid", "timeout", "error"):
            verdict.tally["without bounds"] += 1
        else:
            verdict.faults.append((row, f"it has no bounds, yet its status is {row.status!r}"))
    if searches != "trusted":
        due.sort(key=lambda item: item[0].search_tetrahedra or 0, reverse=True)
    if due:
        _check(due, limits, where, verdict)
    verdict.faults.sort(key=lambda fault: fault[0].index)
    return verdict


def _check(due: list[tuple[Result, str]], limits: Limits, where: Config, verdict: Verdict) -> None:
    with interrupts.deferred() as checkpoint, connect(where) as cluster:
        answers = Dispatcher(cluster, check_row, limits, lambda _: LOST).answers(due)
        with closing(answers), closing(Progress("verify", len(due))) as progress:
            for arrived in answers:
                for (row, _), answer in arrived:
                    if isinstance(answer, str):
                        verdict.faults.append((row, answer))
                    else:
                        verdict.tally += answer
                progress.advance(len(arrived))
                checkpoint()
