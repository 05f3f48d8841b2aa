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
    short_certificates: bool = False,
) -> pd.DataFrame:
    """Bound the genus and tunnel number of many manifolds, as `heegaard census` does.

    Call it again with the same folder to resume. A manifold that is invalid, or meets a limit,
    spoils only its own row, whose `status` and `message` say what happened.

    Args:
        out: The run's folder, which is made if need be. The table is genus.parquet in it.
        manifolds: One or many of the things that `heegaard_genus.genus` takes, a dict from names to
            those, a DataFrame, or the path of a file. Without it, one of SnapPy's censuses is run.
        limit: Take only the first so many manifolds. This applies before `rows` and `crossings`.
        method: "auto", "quick", "paper", "gadget" or "exhaustive", as for `heegaard_genus.genus`.
            "paper" and "gadget" cannot go with cusped manifolds.
        timeout: The limit in seconds for one manifold in one pass.
        memory_limit: The limit on resident memory for one manifold, such as "2GB". By default it is
            4GB, or a core's share of a batch job.
        seed: The seed of the random choices. By default it is the folder's, or 0 in a new folder.
        workers: The number of worker processes, or of jobs on a batch system. By default there is
            a process for each core, or as many jobs as `config` says.
        config: The path of a TOML file that describes the cluster; see docs/clusters.md. By default
            the run uses this machine.
        client: A Dask client to compute on, in place of `workers` and `config`. It is left open.
        column: The column that holds the manifolds, if `manifolds` is a table that leaves a doubt.
        census: The name of one of SnapPy's orientable censuses, in place of `manifolds`. By default
            it is the Hodgson–Weeks census, or with `cusped` the OrientableCuspedCensus.
        cusped: Whether to accept knots, links and cusped manifolds too, and bound their tunnel
            numbers. A cusped `census` implies it.
        cusps: Take only those manifolds of a cusped census that have so many cusps.
        rows: Take only the rows whose indices are in this range. They keep their indices.
        crossings: Take only the knots and links that are named for so many crossings. They keep
            their indices.
        min_cusps: Take only those manifolds of a cusped census that have at least so many cusps.
        short_certificates: Whether to end with a pass over the rows that rest on the complete
            search, which looks for short certificates of the same bounds.

    Returns:
        The folder's whole table, as `read_table` gives it.

    Raises:
        CensusError: The input, folder, configuration or cluster cannot be used. It is a ValueError.
        ValueError: An argument is wrong.
        ArithmeticError: A short certificate contradicts an upper bound, which is a fault of ours.

    >>> from heegaard_census import census
    >>> table = census("mine", ["L(7,2)", "m003(-3,1)", "a typo"], workers=1)
    >>> table[["name", "genus_certified", "status"]]
             name  genus_certified   status
    0      L(7,2)                1       ok
    1  m003(-3,1)                2       ok
    2      a typo             <NA>  invalid

    A folder keeps to one input, so that no stored bound can be lost:

    >>> census("mine", ["L(5,1)"], workers=1)
    Traceback (most recent call last):
    heegaard_census.errors.CensusError: mine holds a different input: row 0 was 'L(7,2)'...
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
        short_certificates=short_certificates,
    )
    return read_table(out)
