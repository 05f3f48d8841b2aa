"""Certified Heegaard genus of a whole census of 3-manifolds, on Dask.

`census` computes a table, `read_table` reads one, and `published` gives those that come with the
package. `lookup` finds a manifold's row in those. To compute one manifold, or to check or explain
one row, see the package `heegaard_genus`.

>>> from heegaard_census import published
>>> len(published("closed"))
11031
"""

from typing import TYPE_CHECKING

from .exports import __dir__, __getattr__  # noqa: F401

if TYPE_CHECKING:
    from .api import census
    from .catalogue.finding import NotPublished, lookup
    from .catalogue.reading import published
    from .dask_import import Client
    from .errors import CensusError
    from .tables.table import read_table

__all__ = ["CensusError", "Client", "NotPublished", "census", "lookup", "published", "read_table"]
