"""The names and volumes in SnapPy's orientable censuses.

Where it can be, this is read from SnapPy's databases without importing SnapPy, which is slow, works
in the main thread only, and breaks a later import of Dask.
"""

from __future__ import annotations

import re
import sqlite3
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from heegaard_genus.inputs.notations import signatures

HODGSON_WEEKS = "OrientableClosedCensus"
# The closed censuses of Platonic manifolds, each with its table in SnapPy's database.
_PLATONIC = {
    f"{solid}OrientableClosedCensus": f"{solid.lower()}_orientable_closed_census"
    for solid in ("Cubical", "Dodecahedral", "Icosahedral")
}
CENSUSES = (HODGSON_WEEKS, *_PLATONIC)  # the closed ones

_CLOSED_OR_NONORIENTABLE = re.compile("Closed|Nonorientable")  # in NonorientableCuspedCensus
_NO_LIMIT = -1  # to SQLite
_NO_VOLUME = 0.5  # below any hyperbolic volume, and above the rounding errors in a recorded 0


class Stored(NamedTuple):
    """What one of SnapPy's tables stores for a cusped manifold."""

    decorated: str  # the signature, followed by the peripheral curves, such as cPcbbbiht_BaCB
    volume: float  # which may be meaningless: see `volume.if_hyperbolic`

    @property
    def isosig(self) -> str:
        """The signature alone."""
        return signatures.undecorated(self.decorated)


@cache
def volumes(census: str) -> dict[str, float]:
    """Map each name in a closed census, as SnapPy prints it, to its volume, in census order."""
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
    # The slopes stand at the end of the stored triangulation.
    return {name + filled[filled.index("(") :]: volume for name, filled, volume in rows}


class _Table:
    """A light stand-in for SnapPy's class of tables.

    The package snappy_manifolds derives a class for each table from whichever class it is given.
    """

    _regex: re.Pattern[str]  # the form of the table's names, which the derived class sets

    def __init__(self, table: str, db_path: str, **_: object) -> None:
        self._query = f"select triangulation, volume from {table} where name = ?"
        self._path = db_path

    def find(self, name: str) -> Stored | None:
        """The table's row with this name, if it has one."""
        if not self._regex.match(name):
            return None
        rows = _connection(self._path).execute(self._query, [name]).fetchall()
        return Stored(*rows[0]) if rows else None


@cache
def _built_in_cusped_tables() -> list[_Table]:
    from snappy_manifolds import get_tables

    return [table for table in get_tables(_Table) if "Closed" not in type(table).__name__]


def stored(name: str) -> Stored | None:
    """Look a name up in the cusped tables that come with SnapPy. None if it is in none of them.

    This takes a twentieth of the time that SnapPy needs to build the manifold.
    """
    for table in _built_in_cusped_tables():
        if found := table.find(name):
            return found
    return None


def cusped_tables() -> dict[str, Any]:
    """SnapPy's tables of orientable cusped manifolds, with those of any add-on package."""
    from snappy import database

    tables = database.__all_tables__.items()
    return {name: table for name, table in tables if not _CLOSED_OR_NONORIENTABLE.search(name)}


def cusped_names(
    census: str, limit: int | None, cusps: int | None, min_cusps: int
) -> list[str] | None:
    """The first `limit` names in one of the `cusped_tables`, or None if there is no such table.

    Only manifolds with at least `min_cusps` cusps count, and with exactly `cusps` if that is given.
    """
    for name, table in cusped_tables().items():
        if name.lower() == census.lower():
            rows = table._cursor.execute(
                f"select name from {table._table} where (?1 is null or cusps = ?1) and cusps >= ?2 "
                "order by id limit ?3",
                (cusps, min_cusps, _NO_LIMIT if limit is None else limit),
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

    names = []
    patterns = (LinkExteriors, f"{crossings}_*"), (HTLinkExteriors, f"K{crossings}[an]*")
    for table, pattern in patterns:
        query = f"select name from {table._table} where name glob ? and volume < {_NO_VOLUME}"
        names += [name for (name,) in table._cursor.execute(query, [pattern])]
    return names
