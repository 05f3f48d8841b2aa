"""The names and volumes in SnapPy's orientable censuses.

Where it can be, this is read from SnapPy's databases without importing SnapPy, which is slow, works
in the main thread only, and breaks a later import of Dask.
"""

from __future__ import annotations

import re
import sqlite3
from functools import cache
from pathlib import Path
from typing import Any

HODGSON_WEEKS = "OrientableClosedCensus"
_PLATONIC = {
    f"{solid}OrientableClosedCensus": f"{solid.lower()}_orientable_closed_census"
    for solid in ("Cubical", "Dodecahedral", "Icosahedral")
}
CENSUSES = (HODGSON_WEEKS, *_PLATONIC)


@cache
def volumes(census: str) -> dict[str, float]:
    """Map each manifold's name, as SnapPy prints it, to its recorded volume, in census order."""
    from snappy_manifolds import database

    if census == HODGSON_WEEKS:
        rows = _query(
            database.database_path,
            "select name, m, l, volume from orientable_closed_view order by id",
        )
        return {f"{name}({p},{q})": volume for name, p, q, volume in rows}
    rows = _query(
        database.platonic_database_path,
        f"select name, triangulation, volume from {_PLATONIC[census]} order by id",
    )
    return {name + filled[filled.index("(") :]: volume for name, filled, volume in rows}


class _Table:
    """Stands in for SnapPy's class, from which a package of manifolds derives its tables."""

    _regex: re.Pattern[str]

    def __init__(self, table: str, db_path: str, **_: object) -> None:
        self._query, self._path = (
            f"select triangulation, volume from {table} where name = ?",
            db_path,
        )

    def rows(self, name: str) -> list[tuple[str, float]]:
        return _connection(self._path).execute(self._query, [name]).fetchall()


@cache
def _built_in_cusped_tables() -> list[_Table]:
    from snappy_manifolds import get_tables

    return [table for table in get_tables(_Table) if "Closed" not in type(table).__name__]


def stored(name: str) -> tuple[str, float] | None:
    """The decorated signature and volume in one of SnapPy's own cusped tables.

    This takes a twentieth of the time that SnapPy needs to build the manifold.
    """
    for table in _built_in_cusped_tables():
        for text, volume in table.rows(name) if table._regex.match(name) else ():
            return text, volume
    return None


def cusped_tables() -> dict[str, Any]:
    """SnapPy's tables of orientable cusped manifolds, with those of any add-on package."""
    from snappy import database

    tables = database.__all_tables__.items()
    return {name: table for name, table in tables if not re.search("Closed|Nonorientable", name)}


def cusped_names(
    census: str, limit: int | None, cusps: int | None, min_cusps: int
) -> list[str] | None:
    """The first names in one of those tables, or None if there is none of that name."""
    for name, table in cusped_tables().items():
        if name.lower() == census.lower():
            rows = table._cursor.execute(
                f"select name from {table._table} where (?1 is null or cusps = ?1) and cusps >= ?2 "
                "order by id limit ?3",
                (cusps, min_cusps, -1 if limit is None else limit),
            )
            return [manifold for (manifold,) in rows]
    return None


def _query(path: str, query: str) -> list[tuple]:
    return _connection(path).execute(query).fetchall()


@cache
def _connection(path: str) -> sqlite3.Connection:
    address = f"{Path(path).as_uri()}?mode=ro&immutable=1"  # so it needs no lock on the file
    return sqlite3.connect(address, uri=True, check_same_thread=False)


def knots_without_volume(crossings: int) -> list[str]:
    """SnapPy's names for the knots of so many crossings that have no hyperbolic part."""
    from snappy import HTLinkExteriors, LinkExteriors

    # For these, the tables record a volume of about 0.
    return [
        name
        for table, pattern in ((LinkExteriors, "{}_*"), (HTLinkExteriors, "K{}[an]*"))
        for (name,) in table._cursor.execute(
            f"select name from {table._table} where name glob ? and volume < 0.5",
            [pattern.format(crossings)],
        )
    ]
