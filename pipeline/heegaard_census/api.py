"""A census run, from Python."""

from __future__ import annotations

import os

import pandas as pd

from heegaard_genus.runtime.supervision.supervisor import DEFAULT_TIMEOUT

from .dask_import import Client
from .runs import assembly
from .tables.table import read_table


def census(
    out: str | os.PathLike[str],
    manifolds: object = None,
    *,
    limit: int | None = None,
    method: str = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    memory_limit: str | None = None,
    seed: int | None = None,
    workers: int | None = None,
    config: str | os.PathLike[str] | None = None,
    client: Client | None = None,
    column: str | None = None,
    census: str | None = None,
    cusped: bool = False,
    cusps: int | None = None,
    rows: range | None = None,
    crossings: int | None = None,
    min_cusps: int | None = None,
) -> pd.DataFrame:
    """Do what `heegaard census` does, in the folder `out`, and return the table.

    `manifolds` is one or many of the things that `heegaard_genus.genus` takes, a dict from names
    to them, a DataFrame or a file. `column` picks a table's column. Without `manifolds`, `census`
    names one of SnapPy's tables: by default the Hodgson–Weeks census. With `cusped`, knots, links
    and cusped manifolds are accepted too, and get tunnel numbers. `cusps` and `min_cusps` narrow a
    census. `rows` and `crossings` pick some rows, which keep their indices. A Dask `client` is used
    as it is, and left open.

    A bad manifold costs only its row. Raises CensusError, a ValueError, if the input, folder,
    configuration or cluster cannot be used, and ValueError for a bad argument.
    """
    if client is not None and (workers is not None or config is not None):
        raise ValueError("a client brings its own cluster, so cannot go with workers or config")
    if client is not None and not isinstance(client, Client):
        raise ValueError(f"client must be a Dask Client, not {client!r}")
    assembly.run(
        out,
        manifolds,
        limit=limit,
        method=method,
        timeout=timeout,
        memory_limit=memory_limit,
        seed=seed,
        workers=workers,
        config=config,
        client=client,
        column=column,
        census=census,
        cusped=cusped,
        cusps=cusps,
        min_cusps=min_cusps,
        rows=rows,
        crossings=crossings,
    )
    return read_table(out)
