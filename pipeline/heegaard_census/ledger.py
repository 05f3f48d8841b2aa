"""What a folder knows about each row, and so what is left to do."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from heegaard_genus.result import Result

_LOWER = ("genus_lower_bound", "lower_method", "lower_certificate")
_UPPER = ("genus_upper_bound", "upper_method", "upper_certificate")


@dataclass(frozen=True)
class Pass:
    """One method, run over rows with one time limit (None for no limit) by one release."""

    method: str
    timeout: float | None
    release: str


class Ledger:
    """Each row's latest state, and how every pass over it ended."""

    def __init__(self) -> None:
        self.rows: dict[int, Result] = {}
        self.passes: list[Pass] = []
        self._finished: dict[int, Result] = {}
        self._history: dict[int, list[tuple[Pass, str]]] = {}

    def record(self, rows: Iterable[Result], done_by: Pass) -> None:
        """Take rows that supersede the ones held."""
        if done_by not in self.passes:
            self.passes.append(done_by)
        for row in rows:
            self.rows[row.index] = row
            self._history.setdefault(row.index, []).append((done_by, row.status))
            if row.status == "ok":
                self._finished[row.index] = row

    def start_from(self, index: int) -> Result | None:
        """The row after its last finished pass.

        A pass that was cut short starts afresh, so that it finds the certificates that an
        undisturbed run would. `tightest` keeps whatever it had proved.
        """
        return self._finished.get(index)

    def finished(self, index: int, now: Pass) -> bool:
        """Whether this pass has run to its end on the row, or has nothing to add to it."""
        row = self.rows.get(index)
        if row is None:
            return False
        if row.status == "ok" and row.genus_certified is not None:
            return True
        covering = (now.method, "auto") if now.method == "quick" else (now.method,)
        return any(
            past.release == now.release
            and (status == "invalid" or (status == "ok" and past.method in covering))
            for past, status in self._history[index]
        )

    def needs_more_time(self, index: int, now: Pass) -> bool:
        """Whether the row has already timed out on this pass with at least as long."""
        if index not in self.rows or self.rows[index].status != "timeout":
            return False
        return any(
            status == "timeout"
            and (past.method, past.release) == (now.method, now.release)
            and (past.timeout or math.inf) >= (now.timeout or math.inf)
            for past, status in self._history[index]
        )


def tightest(old: Result | None, new: Result) -> Result:
    """The new row, with any bound that the old one had better, and the CPU time of both."""
    if old is None:
        return new
    (old_lower, old_upper), (new_lower, new_upper) = _interval(old), _interval(new)
    kept = _LOWER * (old_lower > new_lower) + _UPPER * (old_upper < new_upper)
    if kept and old.isosig != new.isosig:
        # Certificates that start from different triangulations cannot share a row.
        row = replace(old, status=new.status, message=new.message)
    else:
        row = replace(new, **{field: getattr(old, field) for field in kept})
    if kept and row.genus_lower_bound == row.genus_upper_bound:
        row = replace(row, genus_certified=row.genus_lower_bound)
    return replace(row, seconds=old.seconds + new.seconds)


def _interval(row: Result) -> tuple[float, float]:
    lower, upper = row.genus_lower_bound, row.genus_upper_bound
    return -1 if lower is None else lower, math.inf if upper is None else upper
