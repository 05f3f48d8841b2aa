"""The table as CSV, without its certificates."""

from __future__ import annotations

import codecs
import csv
from typing import IO

from ..tables.rows import SCHEMA
from ..tables.table import TableFile

_COLUMNS = [name for name in SCHEMA.names if not name.endswith("_certificate")]


def write(table: TableFile, file: IO[bytes]) -> None:
    """Write the table to the file as CSV, in which no cell can run as a formula."""
    writer = csv.writer(codecs.getwriter("utf-8-sig")(file))  # Excel needs the mark
    writer.writerow(_COLUMNS)
    for chunk in table.chunks(_COLUMNS):
        writer.writerows(map(_as_text, row.values()) for row in chunk.to_pylist())


def _as_text(value: object) -> object:
    """A spreadsheet would run a cell that begins like a formula, so that gets an apostrophe."""
    if isinstance(value, str) and value.lstrip()[:1] in ("=", "+", "-", "@"):
        return f"'{value}"
    return value
