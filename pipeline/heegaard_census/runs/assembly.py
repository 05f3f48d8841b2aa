"""From a user's choices to a run. The command line and `census()` both come through here."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import closing
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, TypeGuard

from heegaard_genus.inputs.manifolds.censuses import HODGSON_WEEKS
from heegaard_genus.inputs.manifolds.comparing import DIFFERENT
from heegaard_genus.runtime import arguments
from heegaard_genus.runtime.supervision.supervisor import Limits
from heegaard_genus.tasks.task import known_method

from ..cluster.config import load
from ..console.terminal import name_row, say, waiting
from ..errors import CensusError
from ..sources import (
    Choices,
    SourceError,
    is_cusped,
    is_manifold,
    read_census,
    read_file,
    read_objects,
)
from ..sources.entry import Entry

if TYPE_CHECKING:
    from ..dask_import import Client

FilePath = str | os.PathLike[str]

_ROWS_LISTED = 10  # in a warning; the table has the rest


def run(
    out: FilePath,
    manifolds: object,
    *,
    limit: int | None,
    method: str,
    timeout: float,
    memory_limit: str | None,
    seed: int | None,
    workers: int | None,
    config: FilePath | None,
    census: str | None = None,
    cusped: bool = False,
    cusps: int | None = None,
    min_cusps: int | None = None,
    rows: range | None = None,
    crossings: int | None = None,
    column: str | None = None,
    encoding: str | None = None,
    scheduler: str | None = None,
    client: Client | None = None,
    short_certificates: bool = False,
) -> None:
    """Check every choice, read the input, and bring the folder `out` up to date.

    The arguments are those of `heegaard_census.census`, which describes them. `scheduler` is the
    address of a running Dask scheduler.
    """
    if census is not None and manifolds is not None:
        raise ValueError("give manifolds or a census, not both")
    if cusped and manifolds is None and census is None:
        census = "OrientableCuspedCensus"
    cusped_census = census is not None and is_cusped(census)
    if (cusps is not None or min_cusps is not None) and not cusped_census:
        raise CensusError("the number of cusps picks rows from a cusped census; name one")
    cusped = bool(cusped) or cusped_census
    cusps = None if cusps is None else arguments.whole("cusps", cusps, 1)
    min_cusps = 1 if min_cusps is None else arguments.whole("min_cusps", min_cusps, 1)
    try:
        method = known_method(method, cusped)
    except ValueError as error:
        raise CensusError(str(error)) from None
    seed = None if seed is None else arguments.whole("seed", seed, 0)
    limit = None if limit is None else arguments.whole("limit", limit, 1)
    crossings = None if crossings is None else arguments.whole("crossings", crossings, 0)
    if rows is not None and not (isinstance(rows, range) and rows.step > 0 and rows.start >= 0):
        raise ValueError(f"rows must be a rising range of indices, not {rows!r}")
    where = load(config, workers=workers, address=scheduler, memory_limit=memory_limit)
    limits = Limits(timeout, where.memory_per_manifold)
    try:
        if manifolds is None:
            name = HODGSON_WEEKS if census is None else census
            entries = read_census(name, limit, cusps, min_cusps)
        else:
            entries = _read_manifolds(manifolds, limit, column, encoding, cusped)
        with waiting("Reading the input."):
            first = next(entries, None)
            if first is None:
                raise CensusError("the input has no manifolds")

            # Dask and pandas are slow to import, and a refusal should be quick.
            from ..store.inputs import tabulated
            from .passes import Settings, run_census
            from .selection import picked

            table = tabulated(chain([first], entries))
    except SourceError as error:
        raise CensusError(str(error)) from None
    settings = Settings(
        method=method,
        limits=limits,
        cusped=cusped,
        seed=seed,
        limited=limit is not None,
        short_certificates=bool(short_certificates),
    )
    indices = picked(table, rows, crossings)
    run_census(table, indices, Path(out), settings, where if client is None else client)
    some_row_has_a_name_and_a_code = table["rival"].null_count < len(table)
    if some_row_has_a_name_and_a_code:
        _warn_of_disagreements(Path(out))


def _read_manifolds(
    manifolds: object, limit: int | None, column: str | None, encoding: str | None, cusped: bool
) -> Iterator[Entry]:
    """Read the user's own manifolds, from a file or from Python's objects."""
    if _is_path(manifolds):
        return read_file(manifolds, column=column, encoding=encoding, limit=limit, cusped=cusped)
    return islice(read_objects(manifolds, Choices(column, cusped)), limit)


def _warn_of_disagreements(out: Path) -> None:
    """Print the rows whose name and code are different manifolds, or they could be missed."""
    import pyarrow.compute as pc

    from ..tables.table import TableFile

    count = 0
    listed: list[dict] = []
    with closing(TableFile(out)) as file:
        for chunk in file.chunks(["index", "name", "message"]):
            differing = chunk.filter(pc.match_substring(chunk["message"], DIFFERENT))
            count += len(differing)
            listed += differing.slice(0, _ROWS_LISTED - len(listed)).to_pylist()
    if count:
        rows = "1 row" if count == 1 else f"{count:,} rows"
        say(f"Warning: the name and the code disagree in {rows}; see the column message.")
    for row in listed:
        difference = DIFFERENT + row["message"].partition(DIFFERENT)[2]
        say("  " + name_row(row["index"], row["name"], difference))


def _is_path(manifolds: object) -> TypeGuard[FilePath]:
    """Whether this is a path. A string is, unless it is a manifold and names no file."""
    if isinstance(manifolds, str) and not os.path.exists(manifolds):
        is_snappea_text = manifolds.startswith("%")
        return not (is_snappea_text or is_manifold(manifolds.strip()))
    return isinstance(manifolds, str | os.PathLike)
