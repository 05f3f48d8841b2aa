"""SnapPy's orientable censuses as input."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing

from heegaard_genus.inputs.manifolds.censuses import CENSUSES, HODGSON_WEEKS, volumes
from heegaard_genus.runtime.supervision.supervisor import Limits, StartUpError, Supervisor
from heegaard_genus.tasks import jobs

from .entry import Entry, SourceError


def is_cusped(name: str) -> bool:
    """Whether the census of this name is taken to be cusped, as all but the closed ones are."""
    return name.lower() not in map(str.lower, CENSUSES)


def read_census(
    name: str = HODGSON_WEEKS,
    limit: int | None = None,
    cusps: int | None = None,
    min_cusps: int = 1,
) -> Iterator[Entry]:
    """List the first `limit` manifolds of a census, in SnapPy's order and by SnapPy's names.

    A cusped census gives only its manifolds with at least `min_cusps` cusps, and with exactly
    `cusps` if that is given.
    """
    if limit is not None and limit < 0:
        raise SourceError(f"the limit cannot be negative, but is {limit}")
    if is_cusped(name):
        names = _cusped_names(name, limit, cusps, min_cusps)
    else:
        (census,) = (known for known in CENSUSES if known.lower() == name.lower())
        names = list(volumes(census))[:limit]
    return map(Entry, names, names)


def _cusped_names(name: str, limit: int | None, cusps: int | None, min_cusps: int) -> list[str]:
    """Only SnapPy knows which add-on tables it has, and it cannot be imported beside Dask."""
    try:
        with closing(Supervisor()) as child:
            outcome = child.run(
                jobs.names, jobs.CensusQuery(name, limit, cusps, min_cusps), Limits()
            )
    except StartUpError as error:
        raise SourceError(f"cannot list {name}: {error}") from None
    if outcome.status != "ok":
        raise SourceError(f"cannot list {name}: {outcome.message}")
    names, known = outcome.value
    if names is None:
        raise SourceError(
            f"{name!r} is not one of SnapPy's orientable censuses: {', '.join([*CENSUSES, *known])}"
        )
    return names
