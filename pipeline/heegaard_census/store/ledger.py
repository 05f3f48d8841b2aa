"""What a folder knows about each row, in a few numbers, and so what is left to do.

A *pass* runs one method over the rows. A *serial* is a row's place among all the rows that have
been stored, superseded ones included (see `parts.py`).

The rules are `Ledger.standing` and `Ledger.to_shorten` (what is finished, and what is retried),
`Ledger.start_from` (where a retry starts) and `tightest` (which bound and certificate are kept).
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heegaard_genus.certificates.searches import rests_on_a_search
from heegaard_genus.methods.names import FIRST_PASS, RANK_PASS, SHORT_PASS
from heegaard_genus.result import Result

from ..tables import rows
from ..tables.rows import Indices, Mask

# The columns that hold each bound, and the sign that makes more of it better.
_BOUNDS = {
    ("genus_lower_bound", "lower_method", "lower_certificate"): 1,
    ("genus_upper_bound", "upper_method", "upper_certificate"): -1,
    ("tunnel_lower_bound", "tunnel_lower_method", "tunnel_lower_certificate"): 1,
    ("tunnel_upper_bound", "tunnel_upper_method", "tunnel_upper_certificate"): -1,
}
_LOWER_BOUNDS = [columns for columns in _BOUNDS if columns[2] in rows.LOWER_CERTIFICATES]
# For a method, the others that do all that it does.
_COVERED_BY = {FIRST_PASS: ("quick", "auto"), "quick": ("auto",)}
_LATE_PASSES = (SHORT_PASS, RANK_PASS)  # they follow the others, and change no bound of theirs
_OK, _TIMEOUT, _INVALID, _ERROR = 1, 2, 4, 8  # statuses as bits, so that a byte holds a set of them

# All that the ledger reads.
COLUMNS = ["index", "status", "tetrahedra", "cusps", *rows.CLAIMS, *rows.LOWER_CERTIFICATES]


@dataclass(frozen=True)
class Pass:
    """One method, run over rows with one time limit (None for no limit) by one release."""

    method: str
    timeout: float | None
    release: str
    cusped: bool = False  # whether it accepts cusped manifolds


class Standing(IntEnum):
    """Where a row stands with a pass."""

    DUE = 0  # the pass must compute it
    FINISHED = 1  # the pass can add nothing to it
    NEEDS_MORE_TIME = 2  # it has timed out already, with at least this limit


# What is held for each index. A census has millions, so they are one NumPy array.
_STATE = np.dtype(
    [
        ("latest", "i8"),
        ("start_from", "i8"),
        ("tetrahedra", "i4"),
        ("bounds", "i4", len(_BOUNDS)),
        ("searched", "?", len(_LOWER_BOUNDS)),  # whether each of those rests on a search
        ("status", "u1"),
        ("bounded", "?"),
        ("settled", "?"),
        ("cusped", "?"),
        ("lacks_rank", "?"),
    ]
)
_NO_ROW = np.array((-1, -1, -1, -1, False, 0, False, False, False, False), _STATE)


class Ledger:
    """Each row's latest state, and how every pass over it ended. -1 stands for none."""

    def __init__(self) -> None:
        self.passes: list[Pass] = []
        self._state = np.zeros(0, _STATE)
        self._ends: dict[Pass, np.ndarray] = {}  # each row's statuses under the pass
        self._recorded = 0

    def make_room(self, count: int) -> None:
        """Grow, if need be, to hold the indices below `count`."""
        if (more := count - len(self._state)) > 0:
            self._state = np.concatenate([self._state, np.full(more, _NO_ROW)])
            self._ends = {past: np.pad(ends, (0, more)) for past, ends in self._ends.items()}

    @property
    def latest(self) -> Indices:
        """For each index, the serial of its latest row."""
        return self._state["latest"]

    @property
    def start_from(self) -> Indices:
        """For each index, the serial of the row that its last finished pass left.

        A pass that was cut short starts afresh, so that it finds the certificates that an
        undisturbed run would. `tightest` keeps whatever it had proved.
        """
        return self._state["start_from"]

    @property
    def tetrahedra(self) -> Indices:
        """For each index, the size of its row's triangulation."""
        return self._state["tetrahedra"]

    def stored(self) -> Indices:
        """The indices that have a row."""
        return np.flatnonzero(self.latest >= 0)

    def bounded(self) -> Mask:
        """Whether each index has a row that proves something."""
        return self._state["bounded"].copy()

    def record(self, table: pa.Table, done_by: Pass | None) -> None:
        """Take rows that supersede the ones held. With no pass, their history starts afresh."""
        index = rows.numbers(table, "index")
        self.make_room(index.max(initial=-1) + 1)
        new = _states(table)
        new["latest"] = self._recorded + np.arange(len(new))
        self._recorded += len(new)

        # One index may come twice in the table, and then its later row counts.
        ok = new["status"] == _OK
        np.maximum.at(self.start_from, index[ok], new["latest"][ok])
        np.maximum.at(self.latest, index, new["latest"])
        new["start_from"] = self.start_from[index]
        is_latest = self.latest[index] == new["latest"]
        self._state[index[is_latest]] = new[is_latest]

        if done_by is None:
            for ends in self._ends.values():
                ends[index] = 0
            return
        if done_by.method not in _LATE_PASSES:  # these rows may now have other certificates
            for past, ends in self._ends.items():
                if past.method in _LATE_PASSES:
                    ends[index] = 0
        if done_by not in self.passes:
            self.passes.append(done_by)
        if done_by not in self._ends:
            self._ends[done_by] = np.zeros(len(self._state), np.uint8)
        np.bitwise_or.at(self._ends[done_by], index, new["status"])

    def standing(self, indices: Indices, now: Pass) -> np.ndarray:
        """The `Standing` of each of these rows with the pass that is to run `now`.

        A row that no rule fits is due: it is new to this pass, is given longer, or has crashed.
        """
        status, cusped = self._state["status"][indices], self._state["cusped"][indices]
        finished = (status == _OK) & self._state["settled"][indices]
        finished |= cusped & (not now.cusped)  # this pass could only refuse it
        outlasted = np.zeros(len(indices), bool)
        for past, ends in self._ends.items():
            if past.release != now.release:  # a new release may do better
                continue
            if past.cusped or not now.cusped:  # what that pass refused, this one would too
                finished |= ends[indices] & _INVALID > 0
            if past.method in (now.method, *_COVERED_BY.get(now.method, ())):
                finished |= ends[indices] & _OK > 0
            if past.method == now.method and _seconds(past) >= _seconds(now):
                outlasted |= ends[indices] & _TIMEOUT > 0
        standing = np.full(len(indices), Standing.DUE, np.int8)
        standing[outlasted & (status == _TIMEOUT)] = Standing.NEEDS_MORE_TIME
        standing[finished] = Standing.FINISHED
        return standing

    def to_shorten(self, indices: Indices, now: Pass) -> Indices:
        """Those of these rows that are due for the pass that looks for short certificates.

        They rest on a search, and this release has not tried them with at least this time limit.
        """
        return self._untried(indices[self._state["searched"][indices].any(axis=1)], now)

    def to_rank(self, indices: Indices, now: Pass) -> Indices:
        """Those of these rows that have a lower bound but none on the rank, and are yet to try."""
        return self._untried(indices[self._state["lacks_rank"][indices]], now)

    def _untried(self, indices: Indices, now: Pass) -> Indices:
        """Those of these rows that this release has not put to this pass, for at least as long."""
        due = np.ones(len(indices), bool)
        for past, ends in self._ends.items():
            is_same_work = (past.method, past.release) == (now.method, now.release)
            if is_same_work and _seconds(past) >= _seconds(now):
                due &= ends[indices] == 0
        return indices[due]

    def lacks(self, table: pa.Table) -> Mask:
        """Whether each of these rows is missing here, or has a better bound or a shorter proof."""
        index = rows.numbers(table, "index")
        lacking = (index < 0) | (index >= len(self._state))
        held, theirs = self._state[index[~lacking]], _bounds(table)[~lacking]
        gain = (theirs - held["bounds"]) * list(_BOUNDS.values())
        better = (theirs >= 0) & ((held["bounds"] < 0) | (gain > 0))
        for place, columns in enumerate(_LOWER_BOUNDS):
            bound = list(_BOUNDS).index(columns)
            certificates = table[columns[2]].filter(~lacking)
            is_short = certificates.is_valid().to_numpy() & ~rows.searched(certificates)
            better[:, bound] |= (gain[:, bound] == 0) & held["searched"][:, place] & is_short
        lacking[~lacking] = (held["latest"] < 0) | better.any(axis=1)
        return lacking


def _seconds(done_by: Pass) -> float:
    return done_by.timeout or math.inf


def _states(table: pa.Table) -> np.ndarray:
    """The state of each of these rows, without its serials."""
    states = np.zeros(len(table), _STATE)
    states["tetrahedra"] = rows.numbers(table, "tetrahedra")
    states["bounds"] = _bounds(table)
    for place, (_bound, _method, certificate) in enumerate(_LOWER_BOUNDS):
        states["searched"][:, place] = rows.searched(table[certificate])
    states["settled"] = rows.settled(table)
    states["cusped"] = rows.numbers(table, "cusps") > 0
    states["bounded"] = rows.has_bounds(table)
    has_certificate = table["lower_certificate"].is_valid().to_numpy()
    states["lacks_rank"] = has_certificate & (rows.numbers(table, "rank_lower_bound") < 0)
    states["status"] = _ERROR
    for status, bit in (("ok", _OK), ("timeout", _TIMEOUT), ("invalid", _INVALID)):
        states["status"][pc.equal(table["status"], status).fill_null(False).to_numpy()] = bit
    return states


def _bounds(table: pa.Table) -> Indices:
    """Each row's four bounds, in the order of `_BOUNDS`."""
    return np.column_stack([rows.numbers(table, columns[0]) for columns in _BOUNDS])


def recovered(row: Result, held: Result) -> Result:
    """A row that only the table had, joined with the looser one that is `held` in the parts.

    The parts that are gone held the better row, so its status is the later one.
    """
    return tightest(row, replace(held, status=row.status, message=row.message, seconds=0.0))


def tightest(old: Result | None, new: Result) -> Result:
    """The new row, with any bound that the old one had better, and the CPU time of both.

    Of two equal bounds, one with a short certificate is better than one that rests on a search.
    """
    if old is None:
        return new
    seconds = old.seconds + new.seconds
    kept = _better(old, new)
    if not kept:
        return replace(new, seconds=seconds)
    if old.isosig != new.isosig or not _better(new, old):
        # Certificates that start from different triangulations cannot share a row.
        return replace(old, status=new.status, message=new.message, seconds=seconds)
    row = replace(new, seconds=seconds, **{field: getattr(old, field) for field in kept})
    genus = row.genus_lower_bound if row.genus_lower_bound == row.genus_upper_bound else None
    tunnels = row.tunnel_lower_bound if row.tunnel_lower_bound == row.tunnel_upper_bound else None
    row = replace(row, genus_certified=genus, tunnel_certified=tunnels)
    # Neither row's rank need fit this mixture of certificates. The pass for the rank fills it in.
    return replace(row, rank_lower_bound=None, rank_certified=None)


def _better(row: Result, other: Result) -> list[str]:
    """The columns of each bound in which the row beats the other."""
    found: list[str] = []
    for columns, sign in _BOUNDS.items():
        ours, theirs = getattr(row, columns[0]), getattr(other, columns[0])
        if ours is not None and (theirs is None or sign * ours > sign * theirs):
            found += columns
        elif ours == theirs and row.isosig == other.isosig:
            our_proof, their_proof = getattr(row, columns[2]), getattr(other, columns[2])
            if our_proof and rests_on_a_search(their_proof) and not rests_on_a_search(our_proof):
                found += columns
    return found
