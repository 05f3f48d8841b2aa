"""Finding a manifold's row in the published tables, by its name or by what it is."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple, TypeVar

import pandas as pd

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.grammar.expressions import is_link, without_mirrors
from heegaard_genus.inputs.grammar.parsing import parsed
from heegaard_genus.inputs.links import tables
from heegaard_genus.inputs.manifolds import describe, recognising, volume
from heegaard_genus.inputs.manifolds.recognising import Portrait, Question, Recognition
from heegaard_genus.inputs.notations.names import Name
from heegaard_genus.runtime.supervision.supervisor import DEFAULT_TIMEOUT, Limits, supervise

from ..errors import CensusError
from .reading import published

Request = TypeVar("Request")

_TABLES = ("knots", "links", "closed", "cusped")  # a manifold in several gets its row in the first
_LONGEST_NAME = 100  # characters. A longer text is read only in the child, under its limits.
_MOST_NAMED = 5  # rows in a message


class NotPublished(CensusError, LookupError):
    """No published row was shown to be the manifold. The message says what that rests on.

    >>> from heegaard_census import lookup
    >>> lookup("L(7,2)")
    Traceback (most recent call last):
    heegaard_census.catalogue.finding.NotPublished: it is in no published table...
    """


class _Found(NamedTuple):
    table: str
    row: pd.Series
    found_by: str
    note: str
    also: str = ""


def lookup(manifold: object, timeout: float = DEFAULT_TIMEOUT) -> pd.Series:
    """A manifold's row in the published tables. No bound is computed.

    A name that the tables have is looked up as it stands. Any other manifold is built, and is
    compared with the rows of its volume and with those that have none. A match is proved, by moves
    that lead from one to the other. Mirror images count as the same.

    Args:
        manifold: Anything that `genus` or `tunnel_number` takes. docs/inputs.md lists the forms.
        timeout: The limit in seconds on building and comparing. Loading libraries does not count.

    Returns:
        The row as `published` has it, and then four more entries. `table` is the table's name.
        `found_by` is "name", or "isometry", or "homeomorphism" for a row with no volume. `also` has
        the names of other rows that were shown to be this manifold. `note` says how the input was
        read, if it could have meant another manifold. The last two may be "".

    Raises:
        NotPublished: No row was shown to be the manifold. It is a CensusError and a LookupError.
        InvalidManifold: The input cannot be read as a connected, orientable 3-manifold.
        ValueError: The time limit is wrong.
        RuntimeError: No child process can be started to compute in.

    >>> from heegaard_census import lookup
    >>> lookup("4_1")[["name", "tunnel_certified", "table", "found_by"]].tolist()
    ['K4a1', 1, 'knots', 'name']
    >>> lookup("P(-2,3,7)")[["name", "found_by", "also"]].tolist()
    ['K12n242', 'isometry', 'm016']
    """
    limits = Limits(timeout)
    _, text = describe(manifold)
    found = _by_name(text) or _by_comparison(text, limits.seconds)
    added = {"table": found.table, "found_by": found.found_by, "also": found.also}
    entries = found.row.to_dict() | added | {"note": found.note}
    missing_as_none = {key: None if pd.isna(value) else value for key, value in entries.items()}
    return pd.Series(missing_as_none, name=entries["name"], dtype=object)


@cache
def _table(name: str) -> pd.DataFrame:
    return published(name)


def _by_name(text: str) -> _Found | None:
    """The row that has the name which this text is, in any spelling, if there is one."""
    expression = parsed(text) if len(text) <= _LONGEST_NAME else None
    if expression is None:
        return None
    # A link has the exterior of its mirror image.
    name = without_mirrors(expression)[0] if is_link(expression) else expression
    if not isinstance(name, Name) or not name.tabulated:
        return None
    for table, column, value in _places(name):
        rows = _table(table)
        rows = rows[rows[column] == value]
        if len(rows) > 0:
            return _Found(table, rows.iloc[0], "name", tables.note_on(name.base))
    return None


def _places(name: Name) -> Iterator[tuple[str, str, str]]:
    """The tables and columns in which a name may stand, and how it would be written there."""
    if not name.slopes:
        if tables.crossings_in(name.base) is None:
            yield "cusped", "name", name.base
        elif name.base.startswith(("K", "L")):
            yield "knots" if name.base.startswith("K") else "links", "name", name.base
        elif name.base not in tables.KNOTINFO:  # for all others, Rolfsen's numbers are KnotInfo's
            yield "knots", "knotinfo_name", name.base
    elif len(name.slopes) == 1 and not name.in_knotinfo:
        ((p, q),) = name.slopes
        if p == int(p) and q == int(q):
            for sign in (1, -1):
                yield "closed", "name", f"{name.base}({sign * int(p)},{sign * int(q)})"


def _by_comparison(text: str, seconds: float) -> _Found:
    """The row that is proved to be this manifold, or raise NotPublished or InvalidManifold."""
    child = _Child(seconds)
    portrait = child.last_answer(recognising.portray, text)
    if portrait is None:
        raise NotPublished(f"it was not looked up, since it could not be built: {child.failure}")
    if isinstance(portrait, InvalidManifold):
        raise portrait

    undecided: list[str] = []
    for candidates in _candidates(portrait):
        question = Question(text, portrait.isosig, list(candidates))
        recognition: Recognition | None = child.last_answer(recognising.recognise, question)
        if recognition and recognition.proved:
            first, *others = recognition.proved
            table, row = candidates[first]
            found_by = "homeomorphism" if pd.isna(row["volume"]) else "isometry"
            return _Found(table, row, found_by, portrait.note, ", ".join(others))
        undecided += recognition.undecided if recognition else candidates
    raise NotPublished(_why_not(portrait, undecided, child.failure))


class _Child:
    """Runs jobs under one limit on time for them all, and remembers why one was cut short."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._seconds_left = seconds
        self.failure = ""

    def last_answer(self, job: Callable[[Request], Iterator[object]], request: Request) -> Any:
        """What the job yielded last, or None if it yielded nothing."""
        if self._seconds_left <= 0:
            return None
        outcome = supervise(job, request, Limits(self._seconds_left))
        self._seconds_left -= outcome.seconds
        if outcome.status == "timeout" or self._seconds_left <= 0:
            self._seconds_left = 0
            self.failure = f"the time limit of {self._seconds:g} s ran out"
        elif outcome.status != "ok":
            self.failure = outcome.message
        return outcome.value


def _candidates(portrait: Portrait) -> Iterator[dict[str, tuple[str, pd.Series]]]:
    """The rows that may be the manifold, each with its table, under their names.

    First come those of its volume. Then come those with none, a few of which are hyperbolic.
    """
    of_its_volume, with_no_volume = {}, {}
    for table in _TABLES:
        if (table == "closed") != (portrait.cusps == 0):
            continue
        rows = _table(table)
        rows = rows[(rows["cusps"] == portrait.cusps) & (rows["homology"] == portrait.homology)]
        for found in portrait.volumes:
            for _, row in rows[(rows["volume"] - found).abs() < volume.TOLERANCE].iterrows():
                of_its_volume[row["name"]] = table, row
        for _, row in rows[rows["volume"].isna()].iterrows():
            with_no_volume[row["name"]] = table, row
    return filter(None, (of_its_volume, with_no_volume))


def _why_not(portrait: Portrait, undecided: list[str], failure: str) -> str:
    """The message for a manifold that has no match, which says what that verdict rests on."""
    if undecided:
        names = ", ".join(undecided[:_MOST_NAMED]) + (", …" if undecided[_MOST_NAMED:] else "")
        cause = f" ({failure})" if failure else ""
        verdict = f"no row was shown to be this manifold, but it was not told from {names}{cause}"
    elif portrait.volumes:
        verdict = (
            "it is in no published table: each row differs in its cusps, homology or covers, or "
            "numerically in its canonical triangulation or its volume, which here is "
            f"{portrait.volumes[0]:.6f}"
        )
    else:
        verdict = (
            "it is in no published table, unless it is hyperbolic after all: SnapPy found no "
            "hyperbolic structure, and it is none of the rows that have no volume"
        )
    command = "tunnel" if portrait.cusps > 0 else "genus"
    note = f". Note: {portrait.note}" if portrait.note else ""
    return f"{verdict}. To compute its bounds, use `heegaard {command}`{note}"
