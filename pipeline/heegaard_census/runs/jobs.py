"""What is done to each row, on a worker: bound it, check it, or compare it with an earlier one."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

import pyarrow as pa

from heegaard_genus.result import Result
from heegaard_genus.runtime.supervision.supervisor import Limits, Outcome, supervise
from heegaard_genus.tasks.bounding import bound
from heegaard_genus.tasks.jobs import RowToVerify, Searches, Signatures, compare, verify
from heegaard_genus.tasks.task import Task

from ..store.ledger import tightest
from ..tables import rows
from ..work import Record

_LOST = "its worker died each time that it ran; is the jobs' walltime or memory too small for it?"


@dataclass(frozen=True)
class Compute:
    """Bound a manifold. An item may bring the row to start from, and the one that is `held`."""

    method: str
    seed: int
    cusped: bool
    limits: Limits
    schema: ClassVar[pa.Schema] = rows.SCHEMA

    def answer(self, item: Record) -> Record:
        return self._stored(item, bound(self._task(item), self.limits))

    def lost(self, item: Record) -> Record:
        task = self._task(item)
        row = task.known or Result(index=task.index, name=task.name)
        return self._stored(item, replace(row, status="error", message=_LOST, seconds=0.0))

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

    def _stored(self, item: Record, row: Result) -> Record:
        return rows.record_of(tightest(_result(item.get("held") or item.get("known")), row))


def _result(record: Record | None) -> Result | None:
    return None if record is None else Result(**record)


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
    """Verify a row. Its searches are "trusted", or rerun as "replay" or "reference"."""

    searches: str
    limits: Limits
    names: bool = False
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
    if outcome.status != "ok":
        return item | {"fault": f"not verified: {outcome.message}", "decided": False}
    if outcome.value.fault is not None:
        return item | {"fault": outcome.value.fault, "decided": True}
    return item | {"tally": list(outcome.value.tally.items()), "decided": True}
