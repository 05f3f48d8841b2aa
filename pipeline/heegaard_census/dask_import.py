"""Dask, imported so that it works beside SnapPy. Import it from here, never directly.

`distributed` takes the module `snappy` for the compression library of that name, and fails on it
(dask/distributed#3914). So SnapPy is hidden for the length of the import.
"""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType


@contextmanager
def _snappy_hidden() -> Iterator[None]:
    snappy = sys.modules.get("snappy")
    sys.modules["snappy"] = None  # type: ignore[assignment]
    try:
        yield
    finally:
        del sys.modules["snappy"]
        if snappy is not None:
            sys.modules["snappy"] = snappy


with _snappy_hidden():
    import fsspec  # noqa: F401  (would load SnapPy too, whenever Dask first needs it)
    from dask import config as dask_config
    from distributed import (
        Client,
        Future,
        KilledWorker,
        LocalCluster,
        Security,
        get_worker,
        utils,
        worker_client,
    )
    from distributed.comm import connect as open_comm
    from distributed.utils import get_ip

__all__ = [
    "Client",
    "Future",
    "KilledWorker",
    "LocalCluster",
    "Security",
    "dask_config",
    "get_ip",
    "get_worker",
    "jobqueue",
    "open_comm",
    "worker_client",
]

if sys.version_info < (3, 12):
    # A worker's profiler calls sys._current_frames, and a collection of garbage within that call
    # can freeze the whole process (python/cpython#106883, dask/distributed#8616).
    dask_config.update_defaults({"distributed": {"worker": {"profile": {"enabled": False}}}})


def _renew_offload_thread() -> None:
    """Dask has one thread for large messages. A fork loses it, and would wait for it for ever."""
    utils._offload_executor = ThreadPoolExecutor(1, "Dask-Offload")


os.register_at_fork(after_in_child=_renew_offload_thread)


def jobqueue() -> ModuleType:
    """dask_jobqueue, kept from turning Ctrl-C into a bare exit as it is imported."""
    install = signal.signal
    signal.signal = lambda *_: None
    try:
        return import_module("dask_jobqueue")
    finally:
        signal.signal = install
