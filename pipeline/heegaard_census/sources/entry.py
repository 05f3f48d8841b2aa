"""One manifold of an input, and the error for an input that cannot be read at all."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Entry:
    """A name, and text for `load`. With a `problem`, the row is invalid and the others go on.

    The other fields are about how the row was read, and do not make it another entry.
    """

    name: str
    manifold: str
    problem: str | None = None
    # The row's other description of a manifold: a name beside its code, or a code beside its name.
    rival: str | None = field(default=None, compare=False)
    # Whether a folder of an earlier release may hold the rival in this row.
    rival_may_be_stored: bool = field(default=False, compare=False)
    note: str | None = field(default=None, compare=False)  # for the row's message


class SourceError(ValueError):
    """The file or census cannot be read, or can be read in more than one way."""
