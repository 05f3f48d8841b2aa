"""What a Dask worker does: run a job on each item of a batch.

Tasks name this module, so it stays where every release has it, and can refuse another release.
"""

from __future__ import annotations

import pickle
import socket
import sys
import time
from collections.abc import Mapping
from typing import Any, ClassVar, Protocol

import pyarrow as pa

from heegaard_genus.runtime.supervision import supervisor
from heegaard_genus.runtime.supervision.supervisor import StartUpError

from .dask_import import get_worker
from .errors import CensusError
from .tables import rows
from .versions import versions

NEWS = "heegaard"  # the topic under which workers tell the user of a wait


Record = dict[str, Any]  # one row of an Arrow table


class Job(Protocol):
    """What is done to each item. It travels pickled; items and answers travel as Arrow tables."""

    schema: ClassVar[pa.Schema]  # of the answers

    def answer(self, item: Record) -> Record: ...

    def lost(self, item: Record) -> Record:
        """The answer for an item that kills its workers."""


def _announce(text: str) -> None:
    try:
        get_worker().log_event(NEWS, text)
    except ValueError:  # the worker shares the user's process, and this is the user's own call
        print(text, file=sys.stderr, flush=True)


def run_batch(
    items: bytes, client_versions: Mapping[str, str], job: bytes, seconds: float
) -> tuple[bytes, float]:
    """The answers for the leading items of a batch, and the time taken.

    All is bytes, so that Dask does not walk through the rows, and so that versions are compared
    before anything is read. After `seconds` a batch returns early: its answers get stored, and its
    other items go to whoever is free.
    """
    for package, ours in versions().items():
        if client_versions.get(package) != ours:
            raise CensusError(
                f"a worker on {socket.gethostname()} is refused: it has {package} {ours}, and "
                f"this run uses {client_versions.get(package)}. Install the same version on both"
            )
    supervisor.announce = _announce
    work: Job = pickle.loads(job)
    started, answers = time.monotonic(), []
    for item in rows.unpacked(items).to_pylist():
        try:
            answers.append(work.answer(item))
        except StartUpError as error:
            raise CensusError(f"a worker on {socket.gethostname()} cannot work: {error}") from None
        if time.monotonic() - started > seconds:
            break
    return rows.packed(pa.Table.from_pylist(answers, work.schema)), time.monotonic() - started
