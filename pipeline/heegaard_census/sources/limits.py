"""How large an input may be. A file is measured against these before any row is read."""

from __future__ import annotations

from .entry import SourceError

FILE_BYTES = 2**30
EXPANDED_BYTES = 2**28  # of what is compressed; lower, since measuring it means expanding it
LINE_BYTES = 2**20
LINES = 10**7  # or rows
SNAPPEA_BYTES = 2**23  # of one triangulation: several times the largest that we take
JSON_BYTES = 2**25  # of a JSON document, which is held whole, and may be one line

MIB = 2**20
GIB = 2**30


def require_within(
    *,
    file: int = 0,
    expanded: int = 0,
    line: int = 0,
    lines: int = 0,
    snappea: int = 0,
    json: int = 0,
) -> None:
    """Raise SourceError, naming the limit, if one of these measures is past it.

    `lines` is a count. The others are sizes: of the `file`, of its contents once `expanded`, of one
    `line` or cell, of one `snappea` triangulation, and of one `json` document.
    """
    if file > FILE_BYTES:
        raise SourceError(f"the file is larger than the limit of {FILE_BYTES // GIB} GiB; split it")
    if expanded > EXPANDED_BYTES:
        raise SourceError(
            f"the file expands to more than the limit of {EXPANDED_BYTES // MIB} MiB; split it, or "
            "save it as plain text"
        )
    if line > LINE_BYTES:
        raise SourceError(f"a line or cell is longer than the limit of {LINE_BYTES // MIB} MiB")
    if snappea > SNAPPEA_BYTES:
        raise SourceError(
            f"a SnapPea triangulation is longer than the limit of {SNAPPEA_BYTES // MIB} MiB"
        )
    if json > JSON_BYTES:
        raise SourceError(
            f"the JSON document is longer than the limit of {JSON_BYTES // MIB} MiB; write one "
            "record a line, as JSON Lines"
        )
    if lines > LINES:
        raise SourceError(f"the file has more than the limit of {LINES:,} lines or rows; split it")
