"""What a folder knows about each row, and so what is left to do.

The rules are `Ledger.standing` (what is finished, and what is retried), `Ledger.start_from`
(where a retry starts) and `tightest` (which bound is kept).
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto

from heegaard_genus.bound import FIRST_PASS
from heegaard_genus.result import Result

# The columns that hold each bound, and the sign that makes more of it better.
_BOUNDS = {
    ("genus_lower_bound", "lower_method", "lower_certificate"): 1,
    ("genus_upper_bound", "upper_method", "upper_certificate"): -1,
    ("tunnel_lower_bound", "tunnel_lower_method", "tunnel_lower_certificate"): 1,
    ("tunnel_upper_bound", "tunnel_upper_method", "tunnel_upper_certificate"): -1,
}
_COVERED_BY = {FIRST_PASS: ("quick", "auto"), "quick": ("auto",)}


@dataclass(frozen=True)
class Pass:
    """One method, run over rows with one time limit (None for no limit) by one release."""

    method: str
    timeout: float | None
    release: str
    cusped: bool = False  # whether it accepts cusped manifolds


class Standing(Enum):
    """Where a row stands with a pass."""

    DUE = auto()
    FINISHED = auto()
    NEEDS_MORE_TIME = auto()


class Ledger:
    """Each row's latest state, and how every pass over it ended."""

    def __init__(self) -> None:
        self.rows: dict[int, Result] = {}
        self.passes: list[Pass] = []
        self._last_ok: dict[int, Result] = {}
        self._history: dict[int, list[tuple[Pass, str]]] = {}

    def record(self, rows: Iterable[Result], done_by: Pass | None) -> None:
        """Take rows that supersede the ones held. With no pass, their history starts afresh."""
        if done_by is not None and done_by not in self.passes:
            self.passes.append(done_by)
        for row in rows:
            self.rows[row.index] = row
            if done_by is None:
                self._history.pop(row.index, None)
            else:
                self._history.setdefault(row.index, []).append((done_by, row.status))
            if row.status == "ok":
                self._last_ok[row.index] = row

    def standing(self, index: int, now: Pass) -> Standing:
        """The first rule that fits decides."""
        row = self.rows.get(index)
        if row is None:
            return Standing.DUE
        if row.status == "ok" and row.settled:
            return Standing.FINISHED
        if row.cusps and not now.cusped:  # this pass could only refuse it
            return Standing.FINISHED
        # A new release may do better, so only this one's passes count.
        ours = [end for end in self._history.get(index, ()) if end[0].release == now.release]
        ends = {(past.method, status) for past, status in ours}
        if any(status == "invalid" and past.cusped >= now.cusped for past, status in ours):
            return Standing.FINISHED
        if any((method, "ok") in ends for method in (now.method, *_COVERED_BY.get(now.method, ()))):
            return Standing.FINISHED
        outlasted = [
            past.timeout or math.inf
            for past, status in ours
            if (past.method, status) == (now.method, "timeout")
        ]
        if row.status == "timeout" and max(outlasted, default=0) >= (now.timeout or math.inf):
            return Standing.NEEDS_MORE_TIME
        return Standing.DUE  # new to this pass, given longer, or crashed

    def start_from(self, index: int) -> Result | None:
        """The row after its last finished pass.

        A pass that was cut short starts afresh, so that it finds the certificates that an
        undisturbed run would. `tightest` keeps whatever it had proved.
        """
        return self._last_ok.get(index)

    def lacking(self, rows: Iterable[Result]) -> list[Result]:
        """What to record so that no row of these is missing or looser here."""
        found = []
        for row in rows:
            held = self.rows.get(row.index)
            if held is None:
                found.append(row)
            elif _better(row, held):
                # The parts that are gone held the better row, so its status is the later one.
                found.append(
                    tightest(
                        row, replace(held, status=row.status, message=row.message, seconds=0.0)
                    )
                )
        return found


def tightest(old: Result | None, new: Result) -> Result:
    """The new row, with any bound that the old one had better, and the CPU time of both."""
    if old is None:
        return new
    seconds, kept = old.seconds + new.seconds, _better(old, new)
    if not kept:
        return replace(new, seconds=seconds)
    if old.isosig != new.isosig or not _better(new, old):
        # Certificates that start from different triangulations cannot share a row.
        return replace(old, status=new.status, message=new.message, seconds=seconds)
    row = replace(new, seconds=seconds, **{field: getattr(old, field) for field in kept})
    genus = row.genus_lower_bound if row.genus_lower_bound == row.genus_upper_bound else None
    tunnels = row.tunnel_lower_bound if row.tunnel_lower_bound == row.tunnel_upper_bound else None
    return replace(row, genus_certified=genus, tunnel_certified=tunnels)


def _better(row: Result, other: Result) -> list[str]:
    """The columns of each bound in which the row beats the other."""
    found: list[str] = []
    for columns, sign in _BOUNDS.items():
        ours, theirs = getattr(row, columns[0]), getattr(other, columns[0])
        if ours is not None and (theirs is None or sign * ours > sign * theirs):
            found += columns
    return found
