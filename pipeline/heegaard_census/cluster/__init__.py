"""The Dask cluster that a run computes on: its own, local or batch, or someone else's."""

from .connection import Cluster, connect

__all__ = ["Cluster", "connect"]
