"""Finding the header of a table in a text file: the line that has the headings of its columns.

The header lies above the first row, which is the first line that holds a manifold. Any other line
above that row is a title.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from heegaard_genus.inputs.links import codes
from heegaard_genus.inputs.notations import signatures

from .. import headings
from ..entry import LONGEST_QUOTATION, warn
from ..forms import WORD, is_manifold, is_ruler, is_surely_the_manifold
from ..headings import is_heading
from .cells import DELIMITERS, SPACES, split, split_at_spaces

# How far we look. The lines that are looked at must be kept in memory, to be read again.
_MOST_LINES = 10_000
_MOST_LINES_OF_TEXT = 100  # those that are neither blank, nor comments, nor rulers
_WORDS_EXAMINED = 100  # on a line

_COMMENT = re.compile(r"\s*#(?![\t;,|])")  # "# mine", but not the header "#,name"
_DIGIT_OR_BRACKET = re.compile(r"[\d(]")  # as in m00(3,1), a mistyped name


class Header(NamedTuple):
    """A table's header. If it has only one heading, the lines below it may be a list."""

    number: int  # of its line, from 1
    delimiter: str
    headings: list[str]


class _Line(NamedTuple):
    number: int  # from 1
    text: str


def find_header(lines: Iterable[str], column: str | None) -> Header | None:
    """The file's header, or None if it has none. `column` is a heading that the user named."""
    above, first_row = _above_the_first_row(lines)
    header = _by_known_headings(above, column)
    with_manifolds = [line.number for line in above if _mentions_a_manifold(line.text)]
    if above and first_row and (header is None or len(header.headings) < 2):
        last = above[-1]
        is_the_header_already = header is not None and header.number == last.number
        if not is_the_header_already and last.number not in with_manifolds:
            header = _by_its_shape(last, first_row, column) or header
    if header and with_manifolds and with_manifolds[0] < header.number:
        warn("Line %d names a manifold, but is taken for a title.", with_manifolds[0])
    return header


def _above_the_first_row(lines: Iterable[str]) -> tuple[list[_Line], str | None]:
    """The lines of text above the first row, and that row if it comes soon enough."""
    above: list[_Line] = []
    for number, line in enumerate(islice(lines, _MOST_LINES), 1):
        if not line.strip() or _COMMENT.match(line) or is_ruler(line):
            continue
        if _is_a_row(line, previous=above[-1].text if above else ""):
            return above, line
        above.append(_Line(number, line))
        if len(above) == _MOST_LINES_OF_TEXT:
            break
    return above, None


def _is_a_row(line: str, previous: str) -> bool:
    """Whether the line holds a manifold as a row does, and does not just mention one."""
    cells = [cell for delimiter in DELIMITERS for cell in split(line, delimiter)]
    # Beside a heading, one of Regina's names, such as S3, may be a heading too.
    counts = is_surely_the_manifold if any(map(is_heading, cells)) else is_manifold
    if any(map(counts, cells)):
        return True
    # A title can mention a manifold among its words, but is longer than a label and follows no
    # header.
    words, words_above = WORD.findall(line), previous.split()
    may_follow_a_header = len(words_above) == len(words) or any(map(is_heading, words_above))
    if len(words) == 2 or may_follow_a_header:
        return any(map(is_surely_the_manifold, words[:_WORDS_EXAMINED]))
    return False


def _mentions_a_manifold(line: str) -> bool:
    words = WORD.findall(line)[:_WORDS_EXAMINED]
    return bool(codes.within(line)) or any(map(is_surely_the_manifold, words))


def _by_known_headings(lines: list[_Line], column: str | None) -> Header | None:
    """The line and delimiter that give most headings that we know, and then most cells."""
    best, best_score = None, (0, 0)
    for line in lines:
        for delimiter in DELIMITERS:
            cells = split(line.text, delimiter)
            known = sum(is_heading(cell, column) for cell in cells)
            if len(cells) == 1 and all(map(is_heading, line.text.split())):
                known = 1  # the header of a list, such as "name isosig"
            score = known, len(cells)
            if known > 0 and score > best_score:
                best, best_score = Header(line.number, delimiter, cells), score
    return best


def _by_its_shape(line: _Line, first_row: str, column: str | None) -> Header | None:
    """The line just above the first row as a header, if it can be cut into one.

    It can if one of its cells is a known heading, or if it has a word above each cell of the row.
    """
    for delimiter in (*DELIMITERS, SPACES):
        cells = split(line.text, delimiter)
        if len(cells) < 2:
            continue
        is_spaced = delimiter == SPACES
        row = split_at_spaces(first_row, cells) if is_spaced else split(first_row, delimiter)
        is_aligned = len(row) == len(cells)
        over_manifolds = [
            cell for cell, below in zip(cells, row, strict=False) if is_manifold(below)
        ]
        # The line may be a row itself, whose manifold is mistyped. That must not be lost.
        suspects = cells if is_spaced and not is_aligned else over_manifolds
        if any(map(_may_be_a_typo, suspects)):
            continue
        known = [is_heading(cell, column) for cell in cells]
        if not any(known) and not (over_manifolds and is_aligned):
            continue

        is_certain = all(known) if is_spaced else any(known)
        if not is_certain:
            warn("Line %d, %r, is taken for a header.", line.number, line.text[:LONGEST_QUOTATION])
        if is_spaced and column is None and not _needs_columns(cells, row):
            cells = [line.text]  # the rest is read as a list, which allows for more
        return Header(line.number, delimiter, cells)
    return None


def _needs_columns(header: list[str], row: list[str]) -> bool:
    """Whether a table between spaces is better read by its columns than as a list.

    It is if it has slopes, or if it has more than a manifold and a label, and its first row fits.
    """
    if headings.has_slopes(header):
        return True
    if len(header) <= 2 or len(row) != len(header):
        return False
    manifold = headings.manifold_column(header)
    return manifold is None or is_manifold(row[manifold])


def _may_be_a_typo(cell: str) -> bool:
    """Whether a cell looks more like a mistyped manifold than like a heading."""
    return bool(_DIGIT_OR_BRACKET.search(cell)) or signatures.resembles(cell)
