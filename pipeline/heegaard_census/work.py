"""What a Dask worker does: run a job on each item of a batch.

An *item* is one row of input, and a *batch* is a table of items. Dask's tasks name this module, so
it stays where every release has it. A worker of another release can then say that it is refused.
"""

from __future__ import annotations

import pickle
import socket
import time
from collections.abc import Mapping
from typing import Any, ClassVar, Protocol

import pyarrow as pa

from heegaard_genus.runtime.supervision import announcing
from heegaard_genus.runtime.supervision.supervisor import StartUpError

from .dask_import import get_worker
from .errors import CensusError
from .tables import rows
from .versions import versions

NEWS = "heegaard"  # the topic under which workers tell the user of a wait

Record = dict[str, Any]  # one row of an Arrow table


class ItemJob(Protocol):
    """What is done to each item. It travels pickled; items and answers travel as Arrow tables."""

    schema: ClassVar[pa.Schema]  # of the answers

    def answer(self, item: Record) -> Record:
        """Do the job for one item, on a worker."""

    def lost(self, item: Record) -> Record:
        """Return the answer for an item that kills each worker that tries it."""


def _announce(text: str) -> None:
    """Tell the user of a wait, by way of the scheduler."""
    try:
        get_worker().log_event(NEWS, text)
    except ValueError:  # the worker shares the user's process, and this is the user's own call
        announcing.on_standard_error(text)


def _require_versions(client_versions: Mapping[str, str]) -> None:
    """Raise CensusError unless this worker has the same packages as the run that it serves."""
    for package, ours in versions().items():
        if client_versions.get(package) != ours:
            raise CensusError(
                f"a worker on {socket.gethostname()} is refused: it has {package} {ours}, and "
                f"this run uses {client_versions.get(package)}. Install the same version on both"
            )


def run_batch(
    items: bytes, client_versions: Mapping[str, str], job: bytes, seconds: float
) -> tuple[bytes, float]:
    """Return the answers for the leading items of a batch, and the seconds that they took.

    The items and the answers are packed tables, and the job is a pickled `ItemJob`. They are bytes
    so that Dask does not walk through the rows, and so that versions are compared before anything
    is read. After `seconds` a batch returns early: its answers get stored, and its other items go
    to whichever worker is free.
    """
    _require_versions(client_versions)
    announcing.announce_with(_announce)
    work: ItemJob = pickle.loads(job)
    started = time.monotonic()
    answers = []
    for item in rows.unpacked(items).to_pylist():
        try:
            answers.append(work.answer(item))
        except StartUpError as error:
            raise CensusError(f"a worker on {socket.gethostname()} cannot work: {error}") from None
        if time.monotonic() - started > seconds:
            break
    return rows.packed(pa.Table.from_pylist(answers, work.schema)), time.monotonic() - started
