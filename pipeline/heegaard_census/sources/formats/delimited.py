"""Tables in text: CSV, TSV, Markdown, or columns between spaces. With no header it is a list."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice, tee

from ..entry import FORMULA_ERROR, Entry, SourceError
from ..forms import is_ruler, is_surely_the_manifold
from ..headings import is_knotinfos
from ..layout import Choices
from ..limits import LINE_BYTES
from ..rows import Row, read_rows
from .cells import SPACES, mended, split_at_spaces
from .comments import split_comment
from .header import Header, find_header
from .lists import read_list
from .wrapping import unwrapped


def read_text(lines: Iterable[str], choices: Choices) -> Iterator[Entry]:
    """Read a table from its header row on, or else a list."""
    csv.field_size_limit(max(csv.field_size_limit(), LINE_BYTES))
    ahead, lines = tee(unwrapped(lines))
    header = find_header(ahead, choices.column)
    del ahead  # or every line would be kept for it
    if header is None:
        if choices.column is not None:
            raise SourceError(f"no header row above the manifolds has a column {choices.column!r}")
        return read_list(lines, choices.cusped)

    # Rulers are blanked and not dropped, so that the lines keep their numbers.
    body = ("" if is_ruler(line) else line for line in islice(lines, header.number, None))
    if len(header.headings) == 1:
        if choices.column is None and not is_knotinfos(header.headings[0]):
            return read_list(body, choices.cusped, first_line=header.number + 1)
        header = header._replace(delimiter="\t")  # which no manifold holds, so each line is a cell
    if header.delimiter == SPACES:
        return read_rows(header.headings, _spaced_rows(body, header), choices)
    return read_rows(header.headings, _delimited_rows(body, header), choices)


def _spaced_rows(body: Iterable[str], header: Header) -> Iterator[Row]:
    """The rows of a table between spaces, without comments and repeats of the header."""
    for number, line in enumerate(body, header.number + 1):
        start = line.lstrip()
        if start.startswith("#") and not start.startswith(FORMULA_ERROR):
            continue
        cells = split_at_spaces(line, header.headings)
        if cells != header.headings:
            yield Row(f"line {number}", cells, split_comment(line).note())


def _delimited_rows(body: Iterable[str], header: Header) -> Iterator[Row]:
    """The rows of a table with a delimiter, without comments and repeats of the header."""
    delimiter = header.delimiter
    # The space in `"Weeks" ,m003`, which a strict reader would refuse.
    space_after_a_quoted_cell = re.compile(rf'(?<=")[ ]+(?={re.escape(delimiter)}|$)')
    reader = csv.reader(
        (space_after_a_quoted_cell.sub("", line) + "\n" for line in body),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,  # or a stray quotation mark would swallow the rows after it
    )
    number = header.number + 1  # of the line on which the next row begins
    try:
        for pieces in reader:
            cells = mended(pieces, delimiter)
            if any(_has_swallowed_rows(cell, delimiter) for cell in cells):
                raise csv.Error("a quoted cell runs on into other rows")
            if cells != header.headings and not _is_comment(cells):
                yield Row(f"line {number}", cells)
            number = header.number + reader.line_num + 1
    except csv.Error as error:
        raise SourceError(f"line {number}: {error}; check its quotation marks") from None


def _has_swallowed_rows(cell: str, delimiter: str) -> bool:
    """Whether a cell has several lines with manifolds, as two stray quotation marks would give."""
    if "\n" not in cell or delimiter not in cell or cell.startswith("%"):  # % begins a SnapPea file
        return False
    inner_rows = (mended(line.split(delimiter), delimiter) for line in cell.split("\n"))
    return any(is_surely_the_manifold(inner) for row in inner_rows for inner in row)


def _is_comment(cells: list[str]) -> bool:
    """Whether a row is a comment. A name such as #1, with other cells beside it, begins none."""
    if not cells or not cells[0].startswith("#") or FORMULA_ERROR in cells:
        return False
    return cells[0].startswith("# ") or not any(cells[1:])
