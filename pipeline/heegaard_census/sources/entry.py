"""One manifold of an input, and the error for an input that cannot be read at all."""

from __future__ import annotations

from typing import NamedTuple


class Entry(NamedTuple):
    """A name, and text for `load`. With a `problem`, the row is invalid and the others go on."""

    name: str
    manifold: str
    problem: str | None = None


class SourceError(ValueError):
    """The file or census cannot be read, or can be read in more than one way."""
