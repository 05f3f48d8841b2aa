"""Cutting one line of a table into cells.

This is harder than it sounds, since a slope such as (-3,1) holds a comma, and a name such as
SFS [S2: (2,1) (3,1)] holds spaces, and people do not always quote them.
"""

from __future__ import annotations

import csv
import re

from heegaard_genus.inputs.links import codes

from .. import headings
from ..forms import Form, form, is_manifold, is_surely_the_manifold
from .comments import split_comment

DELIMITERS = "\t;,|"
SPACES = " "  # as a delimiter, it stands for any run of white space

# These bound the time that a very long line takes. Both count characters.
_LONGEST_LINE_WITH_BRACKETS = 10_000
_LONGEST_NAME_WITH_SLOPES = 999

IN_BRACKETS = r"\([^()]*\)|\[[^\[\]]*\]"  # (5, 1) or [4, 6, 2], which are never cut
_SPACED_CELL = re.compile(rf"(?:{IN_BRACKETS}|\S)+")  # m004(5, 1)
_WIDE_GAP = re.compile(r"\s{2,}|\t")  # two spaces or more, or a tab
_MARKDOWN = re.compile(r"`|\*\*|\\(?=[_#^\[\]-])")  # the marks in `m004`, **m004** and 4\_1
_OPENS_A_SLOPE = re.compile(r"\(\s*+[-+−]?[\d.]++\s*+$")  # the end of "m003(-3"
_CLOSES_A_SLOPE = re.compile(r"\s*+[-+−]?[\d.]++\s*+\)")  # the start of "1)"


def split(line: str, delimiter: str) -> list[str]:
    """The cells of a line, for one of the `DELIMITERS` or for `SPACES`.

    >>> split("Weeks, m003(-3,1)", ",")
    ['Weeks', 'm003(-3,1)']
    """
    if delimiter == SPACES:
        if len(line) < _LONGEST_LINE_WITH_BRACKETS:
            return _SPACED_CELL.findall(line)
        return line.split()
    try:
        pieces = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]
    return mended(pieces, delimiter)


def mended(pieces: list[str], delimiter: str) -> list[str]:
    """Trim the pieces of a line, and join those that were cut inside a manifold's brackets."""
    if delimiter == "|":
        pieces = [_MARKDOWN.sub("", piece) for piece in pieces]
    cells: list[list[str]] = []  # the pieces of each, which are joined once to take linear time
    for piece in pieces:
        if cells and _CLOSES_A_SLOPE.match(piece) and _OPENS_A_SLOPE.search(cells[-1][-1]):
            cells[-1].append(piece)
        else:
            cells.append([piece])
    return _with_manifolds_joined([",".join(cell) for cell in cells], delimiter)


def _with_manifolds_joined(pieces: list[str], delimiter: str) -> list[str]:
    """Join each run of pieces whose brackets match only together, if it is then a manifold."""
    if not any(map(codes.open_brackets, pieces)):  # as in most lines
        return [piece.strip() for piece in pieces]
    cells: list[str] = []
    run: list[str] = []
    depth = 0
    for piece in pieces:
        run.append(piece)
        depth += codes.open_brackets(piece)
        if depth <= 0:
            # Markdown has a backslash before a | inside a cell.
            whole = delimiter.join(each.removesuffix("\\") for each in run)
            cells += [whole] if len(run) > 1 and is_manifold(whole.strip()) else run
            run, depth = [], 0
    return [cell.strip() for cell in cells + run]


def split_at_spaces(line: str, header: list[str]) -> list[str]:
    """The cells of a line under this header, in a table that has only spaces between its columns.

    A line with too many words is cut at its wide gaps, or else round its manifold. If neither
    helps, the result has more cells than the header.
    """
    line = split_comment(line).text
    words = split(line, SPACES)
    has_slope_columns = headings.has_slopes(header)
    if not has_slope_columns:
        words = _with_slopes_attached(words)
    if len(words) <= len(header):
        return words
    between_wide_gaps = _WIDE_GAP.split(line.strip())
    if len(between_wide_gaps) == len(header):
        return between_wide_gaps
    return words if has_slope_columns else _fitted_round_the_manifold(words, header)


def _with_slopes_attached(words: list[str]) -> list[str]:
    """Join each slope to the manifold before it, so that "m004 (5,1)" is one cell."""
    cells: list[str] = []
    for word in words:
        if (
            cells
            and word.startswith("(")
            and len(cells[-1]) < _LONGEST_NAME_WITH_SLOPES
            and is_surely_the_manifold(cells[-1])
        ):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _fitted_round_the_manifold(words: list[str], header: list[str]) -> list[str]:
    """Join words so that there is a cell for each heading, and the manifold is in its column.

    Spare words before the manifold go to the name. Those after it go to the name if that comes
    after it, and otherwise to the last column. If in doubt, the words are returned as they are.
    """
    manifold_column = headings.manifold_column(header)
    name_column = headings.name_column(header)
    forms = [form(word) for word in words]
    best = max(forms)
    if manifold_column is None or best < Form.UNFILLED or forms.count(best) > 1:
        return words
    spare_before = forms.index(best) - manifold_column
    spare_after = len(words) - len(header) - spare_before
    if spare_before < 0 or spare_after < 0:
        return words

    cells = words
    if spare_before > 0:
        if name_column is None or name_column >= manifold_column:
            return words
        cells = _joined(cells, name_column, spare_before)
    if spare_after > 0:
        if name_column is not None and name_column > manifold_column:
            wide_column = name_column
        else:
            wide_column = len(header) - 1
        if wide_column == manifold_column:
            return words
        cells = _joined(cells, wide_column, spare_after)
    return cells


def _joined(cells: list[str], column: int, spare: int) -> list[str]:
    """The cells, with the one in this column joined to the `spare` ones that follow it."""
    end = column + spare + 1
    return [*cells[:column], " ".join(cells[column:end]), *cells[end:]]
