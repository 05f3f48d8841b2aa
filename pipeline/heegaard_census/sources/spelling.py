"""From the cells of a table to text that `load` reads, with what only their headings say."""

from __future__ import annotations

import re

from heegaard_genus.inputs.links import tables

from . import headings
from .forms import NUMBER

TEXT_MARK = "'"  # before a cell, it tells a spreadsheet that the cell is no formula

_DT_LETTERS = re.compile(r"[a-zA-Z]+(\.[01]+)?")  # bcda or cacbca.001
_STARTS_WITH_NUMBERS = re.compile(r"[-\d\[{(]")  # 4 6 2 or [1,-2,1,-2]
_LINKINFO_BRAID = re.compile(r"\{\s*\d+\s*,\s*\{")  # {3, {1,-2,1,-2}}, which `load` reads as it is
_SEVERAL_BRAIDS = re.compile(r"\[\s*(?P<first>\[[^\[\]]*\])\s*[,;]\s*\[")  # [[1,1,1],[1,2,1,2]]
_ZERO_DECIMALS = re.compile(r"\.0+\b")  # the .0 of 5.0
_SLOPES_AS_LISTS = re.compile(r"\[[-\d\s,\[\]]*,[-\d\s\]]*\]")  # JSON's [5, 2] or [[5, 2], [0, 1]]
_BETWEEN_SLOPES = re.compile(r"\)[\s,]+\(")  # the "), (" of (5,2), (0,1)


def spelt(heading: str, cell: str) -> str:
    """The cell as `load` reads it.

    >>> spelt("DT code", "4 6 2"), spelt("KnotInfo", "3_1(5,1)"), spelt("name", "3_1")
    ('DT[4 6 2]', 'KnotInfo:3_1(5,1)', '3_1')
    """
    cell = cell.removeprefix(TEXT_MARK)
    if headings.is_knotinfos(heading):
        return tables.with_prefix(cell)
    if notation := headings.notation(heading):
        return _as_diagram(notation, cell)
    return cell


def _as_diagram(notation: str, cell: str) -> str:
    """Put the word DT, Gauss, PD or Braid before a bare code. Any other cell stays as it is."""
    if notation == "DT" and _DT_LETTERS.fullmatch(cell):
        return f"DT:{cell}"
    is_a_name = "_" in cell  # as 3_1 is
    if not _STARTS_WITH_NUMBERS.match(cell) or is_a_name or _LINKINFO_BRAID.match(cell):
        return cell
    if notation == "Braid" and (several := _SEVERAL_BRAIDS.match(cell)):
        cell = several["first"]  # KnotInfo gives some knots two
    return f"{notation}{cell}" if cell[0] in "[{(" else f"{notation}[{cell}]"


def as_slopes(cells: list[str]) -> str:
    """The cells that give a filling, as they stand after a name. `load` refuses what is no slope.

    >>> as_slopes(["5", "2"]), as_slopes(["5/2"]), as_slopes(["5"]), as_slopes(["[(5,2), (0,1)]"])
    ('(5,2)', '(5,2)', '(5,1)', '(5,2)(0,1)')
    """
    text = _ZERO_DECIMALS.sub("", ",".join(cells))  # as pandas writes integers beside a gap
    if _SLOPES_AS_LISTS.fullmatch(text):
        text = text.replace("[[", "[").replace("]]", "]").replace("[", "(").replace("]", ")")
    if "(" in text:
        return _BETWEEN_SLOPES.sub(")(", text.strip("[] "))
    if NUMBER.fullmatch(text):
        return f"({text},1)"
    return f"({text.replace('/', ',')})"
