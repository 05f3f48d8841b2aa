"""Tables in text: CSV, TSV, Markdown, or columns between spaces. With no header it is a list."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice, tee
from typing import NamedTuple

from heegaard_genus.inputs.links import codes
from heegaard_genus.inputs.notations import signatures

from ..columns import Choices, Row, has_slopes, headed_columns, is_heading, is_knotinfos, read_rows
from ..entry import Entry, SourceError
from ..forms import WORD, Form, form, is_manifold, is_ruler, warn
from ..limits import LINE_BYTES
from ..sums import note_on_comment
from .lists import read_list, without_comment

_DELIMITERS = "\t;,|"
_SPACES = " "
_HEADER_WITHIN = 100  # lines that are neither blank nor comments


class _Header(NamedTuple):
    line: int  # from 0
    delimiter: str
    cells: list[str]


def read_text(lines: Iterable[str], choices: Choices) -> Iterator[Entry]:
    """Read a table from its header row on, or else a list."""
    csv.field_size_limit(max(csv.field_size_limit(), LINE_BYTES))
    ahead, lines = tee(lines)
    header = _find_header(ahead, choices.column)
    del ahead  # or every line would be kept for it
    if header is None:
        if choices.column is not None:
            raise SourceError(f"no header row above the manifolds has a column {choices.column!r}")
        return read_list(lines, choices.cusped)
    start, delimiter, cells = header
    body = ("" if is_ruler(line) else line for line in islice(lines, start + 1, None))
    if len(cells) == 1:
        if choices.column is None and not is_knotinfos(cells[0]):
            return read_list(body, choices.cusped, start + 2)
        delimiter = "\t"
    if delimiter == _SPACES:
        return read_rows(cells, _spaced_rows(body, start + 2, cells), choices)
    return read_rows(cells, _rows(body, start + 1, delimiter, cells), choices)


def _find_header(lines: Iterable[str], column: str | None) -> _Header | None:
    """The line above the first manifold with most headings that we know. Others are titles."""
    above: list[tuple[int, str]] = []
    first = ""
    for i, line in enumerate(islice(lines, 100 * _HEADER_WITHIN)):
        if line.strip() and not re.match(r"\s*#(?![\t;,|])", line) and not is_ruler(line):
            cells = [cell for delimiter in _DELIMITERS for cell in _split(line, delimiter)]
            least = Form.UNFILLED if any(map(is_heading, cells)) else Form.STANDARD  # as S3 may be
            if any(form(cell) >= least and is_manifold(cell) for cell in cells) or any(
                form(word) > Form.DOUBTFUL for word in _words(line, above)
            ):
                first = line
                break
            above.append((i, line))
            if len(above) == _HEADER_WITHIN:
                break
    found, best = None, (0, 0)
    for i, line in above:
        for delimiter in _DELIMITERS:
            split = _split(line, delimiter)
            headings = sum(is_heading(cell, column) for cell in split)
            if len(split) == 1 and all(is_heading(word) for word in line.split()):
                headings = 1  # the header of a list, such as "name isosig"
            if headings and (headings, len(split)) > best:
                found, best = _Header(i, delimiter, split), (headings, len(split))
    mentions = [i for i, line in above if _mentions_a_manifold(line)]
    if above and first and best[1] < 2 and above[-1][0] not in (*mentions, found and found.line):
        found = _by_its_shape(*above[-1], first, column) or found
    if found and mentions and mentions[0] < found.line:
        warn("Line %d names a manifold, but is taken for a title.", mentions[0] + 1)
    return found


def _mentions_a_manifold(line: str) -> bool:
    words = WORD.findall(line)[:100]
    return bool(codes.within(line)) or any(form(word) > Form.DOUBTFUL for word in words)


def _words(line: str, above: list[tuple[int, str]]) -> list[str]:
    """Those that may be a row's manifold. A title can mention one, but follows no header."""
    words = WORD.findall(line)
    if len(words) == 2:
        return words
    previous = above[-1][1].split() if above else []
    return words[:100] if len(previous) == len(words) or any(map(is_heading, previous)) else []


def _by_its_shape(number: int, line: str, first: str, column: str | None) -> _Header | None:
    """A line of words, one above each cell of the first row, is a header whatever it says."""
    for delimiter in (*_DELIMITERS, _SPACES):
        header = _split(line, delimiter)
        spaced = delimiter == _SPACES
        row = _spaced_cells(first, header) if spaced and header else _split(first, delimiter)
        known = [is_heading(cell, column) for cell in header]
        above = [h for h, cell in zip(header, row, strict=False) if is_manifold(cell)]
        if len(header) < 2 or any(
            map(_may_be_a_typo, header if spaced and len(row) != len(header) else above)
        ):
            continue
        if any(known) or (above and len(row) == len(header)):
            if not (all(known) if spaced else any(known)):
                warn("Line %d, %r, is taken for a header.", number + 1, line[:80])
            manifold = headed_columns(header)[0]
            fits = len(row) == len(header) and (manifold is None or is_manifold(row[manifold]))
            if spaced and column is None and not (has_slopes(header) or (fits and len(header) > 2)):
                header = [line]  # the rest is a list, which allows for more
            return _Header(number, delimiter, header)
    return None


def _may_be_a_typo(cell: str) -> bool:
    return bool(re.search(r"[\d(]", cell)) or signatures.resembles(cell)


def _spaced_rows(lines: Iterable[str], first_line: int, header: list[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, first_line):
        comment = line.lstrip().startswith("#") and not line.lstrip().startswith("#NAME?")
        if not comment and (cells := _spaced_cells(line, header)) != header:
            yield Row(f"line {number}", cells, note_on_comment(without_comment(line)[1]))


def _spaced_cells(line: str, header: list[str]) -> list[str]:
    """Cells can hold spaces, so a row of too many is cut at wide gaps, or about its manifold."""
    cells = _split(line := without_comment(line)[0], _SPACES)
    if not has_slopes(header):  # a slope then belongs to the word before it
        words, cells = cells, []
        for word in words:
            if (
                cells
                and word.startswith("(")
                and len(cells[-1]) < 999
                and form(cells[-1]) > Form.DOUBTFUL
            ):
                word = f"{cells.pop()} {word}"
            cells.append(word)
    if len(cells) <= len(header):
        return cells
    if len(wide := re.split(r"\s{2,}|\t", line.strip())) == len(header):
        return wide
    return cells if has_slopes(header) else _about_the_manifold(cells, header)


def _about_the_manifold(cells: list[str], header: list[str]) -> list[str]:
    """Give spare words to the name, or else to the last column. If in doubt, leave them."""
    forms, (manifold, name) = list(map(form, cells)), headed_columns(header)
    best = forms.index(max(forms))
    if manifold is None or max(forms) < Form.UNFILLED or forms.count(max(forms)) > 1:
        return cells
    early, late = best - manifold, len(cells) - len(header) - (best - manifold)
    last = name if name is not None and name > manifold else len(header) - 1
    if min(early, late) < 0 or (late and last == manifold):
        return cells
    if early:
        if name is None or name >= manifold:
            return cells
        cells = [
            *cells[:name],
            " ".join(cells[name : name + early + 1]),
            *cells[name + early + 1 :],
        ]
    return [*cells[:last], " ".join(cells[last : last + late + 1]), *cells[last + late + 1 :]]


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == _SPACES:
        return (
            re.findall(r"(?:\([^()]*\)|\[[^\[\]]*\]|\S)+", line)
            if len(line) < 10_000
            else line.split()
        )
    try:
        return _cells(
            next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)), delimiter
        )
    except csv.Error:
        return [line]


def _cells(row: list[str], delimiter: str) -> list[str]:
    """Trim the cells, and mend slopes such as (-3,1) whose comma was not quoted."""
    if delimiter == "|":  # Markdown's code, bold type and escapes
        row = [re.sub(r"`|\*\*|\\(?=[_#^\[\]-])", "", cell) for cell in row]
    cells: list[list[str]] = []
    for cell in row:
        closes = cells and re.match(r"\s*+[-+−]?[\d.]++\s*+\)", cell)
        if closes and re.search(r"\(\s*+[-+−]?[\d.]++\s*+$", cells[-1][-1]):
            cells[-1].append(cell)
        else:
            cells.append([cell])
    return [",".join(pieces).strip() for pieces in cells]


def _rows(lines: Iterable[str], offset: int, delimiter: str, header: list[str]) -> Iterator[Row]:
    # Strict, or a stray quotation mark would swallow the rows after it.
    padding = re.compile(rf'(?<=")[ ]+(?={re.escape(delimiter)}|$)')
    reader = csv.reader(
        (padding.sub("", line) + "\n" for line in lines),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    line = offset + 1
    try:
        for row in reader:
            cells = _cells(row, delimiter)
            if any(form(part.strip()) >= Form.UNFILLED for part in _inner_cells(cells, delimiter)):
                raise csv.Error("a quoted cell runs on into other rows")
            if cells != header and not _is_comment(cells):
                yield Row(f"line {line}", cells)
            line = offset + reader.line_num + 1
    except csv.Error as error:
        raise SourceError(f"line {line}: {error}; check its quotation marks") from None


def _inner_cells(cells: list[str], delimiter: str) -> Iterator[str]:
    """What would be cells, had the line breaks within these ones not been quoted."""
    for cell in cells:
        if "\n" in cell and delimiter in cell and not cell.startswith("%"):
            for line in cell.split("\n"):
                yield from _cells(line.split(delimiter), delimiter)


def _is_comment(cells: list[str]) -> bool:
    """A name such as #1, with other cells beside it, begins no comment."""
    if not cells or not cells[0].startswith("#") or "#NAME?" in cells:
        return False
    return cells[0].startswith("# ") or not any(cells[1:])
