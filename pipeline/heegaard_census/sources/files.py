"""Tell a file's format from its contents, and read its manifolds."""

from __future__ import annotations

import gzip
import io
import re
import zlib
from os import PathLike
from pathlib import Path

from heegaard_genus.manifolds import describe

from . import packets, tables
from .decoding import decode
from .entry import Entry, SourceError

MAX_BYTES = 2**30


def read_file(
    path: str | PathLike[str], *, column: str | None = None, encoding: str | None = None
) -> list[Entry]:
    """Return the file's manifolds in order, or raise SourceError.

    `column` names the column of a table that holds the manifolds. `encoding` is for a text file
    that is not in Unicode.
    """
    try:
        entries = _entries(_contents(Path(path)), column, encoding)
    except SourceError as error:
        raise SourceError(f"{path}: {error}") from None
    if not entries:
        raise SourceError(f"{path}: there are no manifolds in this file")
    return entries


def _contents(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
        if data.startswith(b"\x1f\x8b"):  # Regina compresses its files
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise SourceError(f"the compressed file is damaged: {error}") from None
    except OSError as error:
        raise SourceError(error.strerror or str(error)) from None
    if len(data) > MAX_BYTES:
        raise SourceError("the file is larger than the limit of 1 GiB; split it")
    return data


def _entries(data: bytes, column: str | None, encoding: str | None) -> list[Entry]:
    if data.startswith(b"PAR1"):
        return tables.read_parquet(data, column)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise SourceError("this is a workbook or an archive; save the list as CSV")
    text = decode(data, encoding)
    is_regina = re.match(r"\s*<(\?xml|regina)", text)
    is_snappea = re.match(r"\s*%\s*(Triangulation|Link Projection)\s*$", text, re.I | re.M)
    if not (is_regina or is_snappea):
        return tables.read_text(text, column)
    if column is not None:
        raise SourceError("--column is for tables, and this is a Regina or SnapPea file")
    if is_regina:
        return packets.read_regina(text)
    parts = re.split(r"^(?=%[ \t]*Triangulation[ \t]*$)", text, flags=re.MULTILINE)
    return [Entry(*describe(part)) for part in parts if part.strip()]
