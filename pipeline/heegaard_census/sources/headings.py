"""The headings of columns that we know. A table's *header* is the list of its headings.

Headings are compared by their *key*, which ignores case, spaces, punctuation and a plural's s.
"""

from __future__ import annotations

import re
from collections.abc import Sequence, Set

SIGNATURE = {"isosig", "signature", "sig", "isomorphismsignature", "triangulation"}
MANIFOLD = {"manifold"}
NAME = {"name", "manifoldname", "censusname"}
_KNOTINFO = {"knotinfo", "knotinfoname", "linkinfo", "linkinfoname"}
_FILLING = {"filling", "dehnfilling", "surgery"}  # over the filled manifolds, or their slopes
KNOT = {"knot", "link"} | _FILLING | _KNOTINFO  # over the manifolds, or something else about them
_KNOWN = SIGNATURE | MANIFOLD | NAME | KNOT
# The ways to give a slope in columns of its own. Each has the keys for each column that it takes.
SLOPE_COLUMNS = [[{"slope"} | _FILLING], [{"p"}, {"q"}], [{"m"}, {"l"}]]

_NOT_A_LETTER_OR_DIGIT = re.compile(r"[\W_]")  # the _ of dt_code
# A heading such as dtcode or pdnotationvector, under which a bare list of numbers is such a code.
_DIAGRAM_HEADING = re.compile(
    r"(?P<notation>dt|gauss|pd|braid)(code|word|notation(vector|math|old|knottheory)?)?"
)
_NOTATIONS = {"dt": "DT", "gauss": "Gauss", "pd": "PD", "braid": "Braid"}


def _plain(heading: str) -> str:
    return _NOT_A_LETTER_OR_DIGIT.sub("", heading.casefold())


def key(heading: str) -> str:
    """The heading as the sets in this module spell it: "Census Names" becomes "censusname"."""
    return _plain(heading).removesuffix("s")


def notation(heading: str) -> str:
    """For a heading of link diagrams, the word DT, Gauss, PD or Braid. For any other, ""."""
    match = _DIAGRAM_HEADING.fullmatch(_plain(heading))
    return _NOTATIONS[match["notation"]] if match else ""


def is_chosen(heading: str, column: str) -> bool:
    """Whether it is the `column` that the user named, apart from case and outer spaces."""
    return heading.strip().casefold() == column.strip().casefold()


def is_heading(cell: str, column: str | None = None) -> bool:
    """Whether a cell is a heading of manifolds or their names, or the `column` that was named."""
    if key(cell) in _KNOWN or notation(cell):
        return True
    return column is not None and is_chosen(cell, column)


def is_knotinfos(heading: str) -> bool:
    """Whether the names under it are KnotInfo's or LinkInfo's."""
    return key(heading) in _KNOTINFO


def columns_headed(header: Sequence[str], keys: Set[str]) -> list[int]:
    """The indices of the columns whose headings have one of these keys."""
    return [i for i, heading in enumerate(header) if key(heading) in keys]


def manifold_column(header: Sequence[str]) -> int | None:
    """The index of the column that holds the manifolds, as far as the headings tell."""
    for keys in (SIGNATURE, MANIFOLD, KNOT, NAME):
        if found := columns_headed(header, keys):
            return found[0]
    return None


def name_column(header: Sequence[str]) -> int | None:
    """The index of the column that holds their names, as far as the headings tell."""
    found = columns_headed(header, NAME)
    return found[0] if found else None


def has_slopes(header: Sequence[str]) -> bool:
    """Whether the table has all the columns of some way to give a slope."""
    return any(all(columns_headed(header, keys) for keys in way) for way in SLOPE_COLUMNS)


def decide_alone(header: Sequence[str], column: str | None) -> bool:
    """Whether the headings alone say where the manifolds are, whatever other columns hold."""
    return column is not None or bool(columns_headed(header, SIGNATURE))


def may_be_needed(heading: str, column: str | None) -> bool:
    """Whether a column may be read, in a table whose headings `decide_alone`."""
    is_of_a_slope = any(key(heading) in keys for way in SLOPE_COLUMNS for keys in way)
    return is_of_a_slope or is_heading(heading, column)
