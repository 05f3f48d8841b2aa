"""Read the manifolds in a file."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from .entry import Entry, SourceError


def read_file(
    path: str | PathLike[str], *, column: str | None = None, encoding: str | None = None
) -> list[Entry]:
    """Return the file's manifolds in order, or raise SourceError."""
    try:
        text = Path(path).read_text(encoding or "utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise SourceError(f"{path}: {error}") from error
    lines = (line.partition("#")[0].strip() for line in text.splitlines())
    return [Entry(line, line) for line in lines if line]
