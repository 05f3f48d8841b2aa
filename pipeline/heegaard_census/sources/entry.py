"""What reading an input gives: an entry for each manifold, warnings, or an error."""

from __future__ import annotations

import logging
from dataclasses import dataclass, field

# What a spreadsheet leaves of a signature that begins with "-", which it takes for a formula.
FORMULA_ERROR = "#NAME?"
LONGEST_QUOTATION = 80  # characters of the user's text in a message

warn = logging.getLogger(__package__).warning


@dataclass(frozen=True, slots=True)
class Entry:
    """One manifold of an input: its `name` in the results, and the `manifold` as text for `load`.

    An entry with a `problem` becomes an invalid row, and the run goes on with the others. The
    remaining fields are about how the row was read, and do not count when entries are compared.
    """

    name: str
    manifold: str
    problem: str | None = None
    # The row's other description of a manifold: a name beside its code, or a code beside its name.
    # The run compares the two, and says so if they differ.
    rival: str | None = field(default=None, compare=False)
    # Whether an earlier release read the rival in this row, so that its folders may hold that.
    rival_may_be_stored: bool = field(default=False, compare=False)
    note: str | None = field(default=None, compare=False)  # for the row's message


class SourceError(ValueError):
    """The file or census cannot be read, or can be read in more than one way."""


def lost_to_a_spreadsheet(name: str, place: str) -> Entry:
    """The invalid entry for a row that has `FORMULA_ERROR` where its manifold was."""
    problem = f"{place}: a spreadsheet replaced the manifold by {FORMULA_ERROR}; format it as text"
    return Entry(name, "", problem)
