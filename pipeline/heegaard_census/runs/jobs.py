"""What is done to each row, on a worker: bound it, shorten its proof, add its rank, or check it.

Each class here is an `ItemJob` (see `work`), and does its computing in a supervised child.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

import pyarrow as pa

from heegaard_genus.result import Result
from heegaard_genus.runtime.supervision.supervisor import Limits, Outcome, supervise
from heegaard_genus.tasks.bounding import bound, shorten
from heegaard_genus.tasks.jobs import RowToVerify, Searches, Signatures, add_rank, compare, verify
from heegaard_genus.tasks.task import Task

from ..store.ledger import tightest
from ..tables import rows
from ..work import Record

_LOST = "its worker died each time that it ran; is the jobs' walltime or memory too small for it?"


@dataclass(frozen=True)
class Compute:
    """Bound a manifold, and answer with its row.

    An item may bring two rows from earlier passes: `known`, the one to start from, and `held`, the
    latest one stored, where that is another. They differ if a pass was cut short.
    """

    method: str
    seed: int
    cusped: bool
    limits: Limits
    schema: ClassVar[pa.Schema] = rows.SCHEMA

    def answer(self, item: Record) -> Record:
        row = bound(self._task(item), self.limits)
        return rows.record_of(with_stored_bounds(item, row))

    def lost(self, item: Record) -> Record:
        task = self._task(item)
        row = task.known or Result(index=task.index, name=task.name)
        row = replace(row, status="error", message=_LOST, seconds=0.0)
        return rows.record_of(with_stored_bounds(item, row))

    def _task(self, item: Record) -> Task:
        return Task(
            manifold=rows.text_of(item["manifold"]),
            name=item["name"],
            index=item["index"],
            method=self.method,
            seed=self.seed,
            cusped=self.cusped,
            known=_result(item.get("known")),
            rival=item.get("rival") and rows.text_of(item["rival"]),
            note=item.get("note") and rows.text_of(item["note"]),
        )


def with_stored_bounds(item: Record, row: Result) -> Result:
    """Return the new row for an item, keeping any tighter bound that its latest stored row has."""
    latest = _result(item.get("held") or item.get("known"))
    return tightest(latest, row)


def _result(record: Record | None) -> Result | None:
    return None if record is None else Result(**record)


@dataclass(frozen=True)
class Shorten:
    """Look for short certificates for an item's latest row, and answer as `Shortened` does."""

    seed: int
    limits: Limits
    schema: ClassVar[pa.Schema] = pa.schema(
        [
            *rows.SCHEMA,
            ("timed_out", pa.bool_()),
            ("failure", pa.string()),
            ("contradiction", pa.string()),
        ]
    )

    def answer(self, item: Record) -> Record:
        answer = shorten(Result(**_latest(item)), self.seed, self.limits)
        return rows.record_of(answer.row) | {
            "timed_out": answer.timed_out,
            "failure": answer.failure and rows.storable(answer.failure),
            "contradiction": answer.contradiction,
        }

    def lost(self, item: Record) -> Record:
        return _latest(item) | {"timed_out": False, "failure": _LOST}


@dataclass(frozen=True)
class AddRank:
    """Answer with an item's latest row and its rank; or as it was, if that cannot be worked out."""

    limits: Limits
    schema: ClassVar[pa.Schema] = rows.SCHEMA

    def answer(self, item: Record) -> Record:
        row = Result(**_latest(item))
        return rows.record_of(supervise(add_rank, row, self.limits).value or row)

    def lost(self, item: Record) -> Record:
        return _latest(item)


def _latest(item: Record) -> Record:
    """The latest stored row of an item that has one."""
    return item.get("held") or item["known"]


# What a check of one row found: a `fault` in words, or else a `tally` of how it passed. It is not
# `decided` if it met a limit or crashed, which is a fault too, but one worth another try.
FINDING = pa.schema(
    {
        "index": pa.int64(),
        "name": pa.string(),
        "fault": pa.string(),
        "tally": pa.map_(pa.string(), pa.int64()),
        "decided": pa.bool_(),
    }
)


@dataclass(frozen=True)
class Check:
    """Verify a row against its certificates, and answer with a `FINDING`."""

    searches: str  # a value of `Searches`
    limits: Limits
    names: bool = False  # whether to check that each name is that of its row's manifold
    seed: int = 0  # of the run that made the table
    schema: ClassVar[pa.Schema] = FINDING

    def answer(self, item: Record) -> Record:
        request = RowToVerify(Result(**item), Searches(self.searches), self.names, self.seed)
        return _finding(item, supervise(verify, request, self.limits))

    def lost(self, item: Record) -> Record:
        return item | {"fault": _LOST, "decided": False}


@dataclass(frozen=True)
class Compare:
    """Show that a row's `isosig` and its `earlier_isosig` are of one manifold."""

    limits: Limits
    schema: ClassVar[pa.Schema] = FINDING

    def answer(self, item: Record) -> Record:
        isosigs = Signatures(item["isosig"], item["earlier_isosig"])
        return _finding(item, supervise(compare, isosigs, self.limits))

    def lost(self, item: Record) -> Record:
        return item | {"fault": _LOST, "decided": False}


def _finding(item: Record, outcome: Outcome) -> Record:
    """Return the item with the columns of a `FINDING`, from a job that yields a `Finding`."""
    if outcome.status != "ok":
        return item | {"fault": f"not verified: {outcome.message}", "decided": False}
    if outcome.value.fault is not None:
        return item | {"fault": outcome.value.fault, "decided": True}
    return item | {"tally": list(outcome.value.tally.items()), "decided": True}
