"""Certified Heegaard genus of a whole census of 3-manifolds, on Dask."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import census
    from .dask_import import Client
    from .errors import CensusError
    from .store import read_table

__all__ = ["CensusError", "Client", "census", "read_table"]

_HOMES = {"CensusError": "errors", "Client": "dask_import", "census": "api", "read_table": "store"}


def __getattr__(name: str) -> Any:
    # Dask and pandas take a second to import, and `heegaard genus` needs neither.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
