"""Certified Heegaard genus of a whole census of 3-manifolds, on Dask."""

from typing import TYPE_CHECKING

from .exports import __getattr__  # noqa: F401

if TYPE_CHECKING:
    from .api import census
    from .catalogue.reading import published
    from .dask_import import Client
    from .errors import CensusError
    from .tables.table import read_table

__all__ = ["CensusError", "Client", "census", "published", "read_table"]
