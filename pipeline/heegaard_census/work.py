"""What a Dask worker does: hand each item of a batch to a supervised child."""

from __future__ import annotations

import pickle
import socket
import time
from collections import Counter
from collections.abc import Mapping

from heegaard_genus.result import Result
from heegaard_genus.supervision import supervisor
from heegaard_genus.supervision.supervisor import Limits, StartUpError, supervise

from .dask_import import get_worker
from .errors import CensusError
from .versions import versions

_BATCH_SECONDS = 5.0
NEWS = "heegaard"  # the topic under which workers tell the user of a wait


def run_batch(client_versions: Mapping[str, str], batch: bytes) -> bytes:
    """Apply a function to the leading items of a batch, and return its results and time taken.

    Batches travel pickled, so that Dask does not walk through their rows, and so that versions
    are compared before anything is read. A batch that proves slow returns early: its results get
    stored, and its other items go to whoever is free.
    """
    for package, ours in versions().items():
        if client_versions.get(package) != ours:
            raise CensusError(
                f"a worker on {socket.gethostname()} is refused: it has {package} {ours}, and "
                f"this run uses {client_versions.get(package)}. Install the same version on both"
            )
    supervisor.announce = lambda text: get_worker().log_event(NEWS, text)
    function, items, limits = pickle.loads(batch)
    started = time.monotonic()
    results = []
    for item in items:
        try:
            results.append(function(item, limits))
        except StartUpError as error:
            raise CensusError(f"a worker on {socket.gethostname()} cannot work: {error}") from None
        if time.monotonic() - started > _BATCH_SECONDS:
            break
    return pickle.dumps((results, time.monotonic() - started))


def check_row(request: tuple[Result, str], limits: Limits) -> Counter[str] | str:
    """A row's fault in words, or else a tally of how it was checked. Unfinished is a fault."""
    outcome = supervise("heegaard_genus.supervision.jobs:verify", request, limits)
    return outcome.value if outcome.status == "ok" else f"not verified: {outcome.message}"
