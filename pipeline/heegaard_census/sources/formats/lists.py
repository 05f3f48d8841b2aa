"""Text lists: one manifold a line, with an optional label before or after it.

A line is taken apart in this order: its comment, its bullet, the manifold, and the numbers on
either side. What is left is the label, which names the row. The manifold is the word of the
greatest `Form`, and `forms` also defines names and codes.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

from heegaard_genus.inputs.links import codes, tables
from heegaard_genus.inputs.notations import signatures

from ..entry import FORMULA_ERROR, LONGEST_QUOTATION, Entry, lost_to_a_spreadsheet, warn
from ..forms import (
    NUMBER,
    WORD,
    Form,
    constructions_in,
    form,
    is_a_good_name,
    is_code,
    is_manifold,
    is_ruler,
    may_be_a_manifold,
    rival_of,
    takes_slopes,
)
from .cells import IN_BRACKETS
from .comments import Commented, is_part_of_a_sum, split_comment

Remark = Callable[[str], None]  # warns of something on the line that is being read

_SEPARATORS = ' \t,;|"'
_DELIMITERS = ("\t", ";", "|", ",", "  ")  # of a table with no header, the likeliest first
_ADD_A_HEADER = "If this is a table, add a header row."
_MOST_REMARKS = 5  # more would bury the run's other messages

_PLAIN = re.compile(r"[a-zA-Z0-9_^]+(?:\(-?\d+,-?\d+\))*")  # m003(-3,1), as most lines are
_ONE_QUOTED_CELL = re.compile(r'\s*"[^"]*"\s*')  # "RP3 # L(3,1)", with its quotation marks
_BULLET = re.compile(r"(?:[-*+•–]|\d+[.):]|\(\d+\)|\[\d+\])\s+")  # "- ", "1. ", "(1) " or "[1] "
_SPACED_PREFIX = re.compile(rf"\b(?P<prefix>{tables.PREFIX})\s*")  # "KnotInfo : "
_LETTER = r"[^\W\d]"  # any letter, or _
_NUMBERS = re.compile(rf"(?:{NUMBER.pattern})(?:[\s,;|]+(?:{NUMBER.pattern})){{0,20}}")  # 0.94 9
_NUMBERS_AT_THE_END = re.compile(rf"(?<![\s,;|])[\s,;|]+{_NUMBERS.pattern}$")  # of "m004 2.03 2"
_SERIAL_NUMBER = re.compile(r"^\d+\s+")  # the "12 " of "12 m004"
_SLOPE = re.compile(r"[-+−]?\d+(?:[\s,;|]+|\s*/\s*)[-+−]?\d+(?![.\d])")  # "5 2", "5,2" or "5/2"
_LIKE_A_SLOPE = re.compile(rf"\[?{_SLOPE.pattern}|[-+−]\d+(?![.\d])")  # also "[5,2]" or "+1"
_NUMBER_AMONG_WORDS = re.compile(rf"{_LETTER}\s+[-\d.]+\s+{_LETTER}")  # "genus 3 checked"


class _Ambiguous(Exception):
    """A line that can be read in several ways. The message goes on from "line 7"."""


class _Word(NamedTuple):
    """A word, and its place in its line."""

    start: int
    end: int
    text: str


class _Parts(NamedTuple):
    """A line that is cut on either side of its manifold."""

    before: str
    manifold: str
    after: str
    form: Form  # of the manifold
    gaps: str  # the separators that stood next to the manifold, on both sides


class _Warnings:
    """The warnings about one list. Only the first few of each sort are given."""

    def __init__(self) -> None:
        self._remarks = 0
        self._has_told_of_rivals = False

    def remark(self, number: int, text: str) -> None:
        """Say how the line with this number was read."""
        self._remarks += 1
        if self._remarks <= _MOST_REMARKS:
            ending = " Later such lines are not listed." if self._remarks == _MOST_REMARKS else ""
            warn("Line %d: %s%s", number, text, ending)

    def tell_of_rival(self, number: int, manifold: str) -> None:
        """Say which is read, on the first line that has both a name and a code."""
        if not self._has_told_of_rivals:
            self._has_told_of_rivals = True
            warn(
                "Line %d has a name and a code. %r is read, and compared with the other; "
                "so too on later lines.",
                number,
                _short(manifold),
            )


def read_list(lines: Iterable[str], cusped: bool, first_line: int = 1) -> Iterator[Entry]:
    """Yield an entry for every line that is neither blank, nor a comment, nor a ruler.

    `cusped` says whether the run is about cusped manifolds. `first_line` is the number that the
    first of these lines has in the file.
    """
    warnings = _Warnings()
    for number, whole in enumerate(lines, first_line):
        if _PLAIN.fullmatch(whole):
            yield Entry(whole, whole)
            continue
        line = whole.strip(_SEPARATORS).strip()
        if line.startswith(FORMULA_ERROR):
            yield lost_to_a_spreadsheet(line, f"line {number}")
            continue
        if not line or line.startswith("#") or is_ruler(line):
            continue

        if _ONE_QUOTED_CELL.fullmatch(whole) and may_be_a_manifold(line):
            cut = Commented(line, "")  # a # in a cell joins summands, even between spaces
        else:
            cut = split_comment(line)
        try:
            entry = _entry(_without_markup(cut.text), cusped, partial(warnings.remark, number))
        except _Ambiguous as problem:
            entry = Entry(line, "", f"line {number} {problem}")
        if note := cut.note():
            warnings.remark(number, f"{note}.")
            entry = replace(entry, note=note)  # since the remarks stop after a few
        if entry.rival:
            warnings.tell_of_rival(number, entry.manifold)
        yield entry


def _without_markup(text: str) -> str:
    """Drop a bullet and Markdown's backticks, and close up "KnotInfo: 3_1" into one word."""
    if bullet := _BULLET.match(text):
        text = text[bullet.end() :]
    text = text.strip(_SEPARATORS).replace("`", "")
    return _SPACED_PREFIX.sub(lambda match: match["prefix"].replace(" ", ""), text)


def _entry(text: str, cusped: bool, remark: Remark) -> Entry:
    """The entry for a line without its comment and markup, or raise _Ambiguous.

    A line that we cannot take apart goes whole to `load`, which reads it or says why it cannot.
    """
    words = _words(text)
    forms = [form(word.text) for word in words]
    best = max(forms, default=Form.OTHER)
    if best in (Form.OTHER, Form.STANDARD) or len(words) == 1 or may_be_a_manifold(text):
        # Regina's names have spaces in them, so they count only with no label beside them.
        bare = _without_numbers(text)
        manifold = bare if form(bare) is Form.STANDARD else text
        return Entry(manifold, manifold)
    if forms.count(best) > 1:
        raise _Ambiguous("has more than one manifold; give each a line, or add a header row")
    word = words[forms.index(best)]
    if word.end < len(text) and text[word.end] not in _SEPARATORS:  # as in m004(5,1)x
        return Entry(text, text)

    parts = _cut_at(text, word, best)
    if is_part_of_a_sum(parts.before, parts.after):
        raise _Ambiguous(
            "seems to hold a connected sum that cannot be read whole; write it as in 3_1#4_1, "
            "alone on its line or in a table with a header row"
        )
    return _labelled(_without_a_stray_slope(parts, cusped, remark), remark)


def _words(text: str) -> list[_Word]:
    """The words of a line, in order. A construction or a diagram is one, whatever is in it."""
    spans = constructions_in(text)
    rest = _blanked(text, spans)
    if diagram := codes.within(rest):
        spans.append(diagram.span())
        rest = _blanked(rest, [diagram.span()])
    spans += [word.span() for word in WORD.finditer(rest)]
    return [_Word(start, end, text[start:end]) for start, end in sorted(spans)]


def _blanked(text: str, spans: list[tuple[int, int]]) -> str:
    """The text with separators in place of these parts of it."""
    for start, end in spans:
        text = text[:start] + "|" * (end - start) + text[end:]
    return text


def _cut_at(line: str, word: _Word, its_form: Form) -> _Parts:
    """Cut the line in which this word was found."""
    before, after = line[: word.start], line[word.end :]
    gaps = before.removeprefix(before.rstrip(_SEPARATORS))
    if rest := after.lstrip(_SEPARATORS):
        gaps += after.removesuffix(rest)
    before = before.rstrip(_SEPARATORS + "=").lstrip(_SEPARATORS)  # as in "fig8 = DT[4,6,8,2]"
    return _Parts(before, word.text, after.strip(_SEPARATORS), its_form, gaps)


def _without_a_stray_slope(parts: _Parts, cusped: bool, remark: Remark) -> _Parts:
    """Deal with numbers after the manifold that may be meant for a slope, as in "m004 5 1".

    We never fill along them. A run on cusped manifolds goes on with a remark, since the numbers
    may well be a knot's invariants. Otherwise this raises _Ambiguous.
    """
    manifold, after = parts.manifold, parts.after
    if (
        cusped
        and _LIKE_A_SLOPE.match(after)
        and (parts.form is Form.FILLED or takes_slopes(manifold))
    ):
        remark(f"the numbers after {_short(manifold)} are not taken for a slope.")
        return parts if re.search(_LETTER, after) else parts._replace(after="")  # nor for a label
    if after.startswith("(") or (_SLOPE.match(after) and takes_slopes(manifold)):
        raise _Ambiguous(
            "has a slope apart from its manifold; write it as in m004(5,1), or add a header row"
        )
    return parts


def _labelled(parts: _Parts, remark: Remark) -> Entry:
    """The entry for the manifold, named by the text beside it, or raise _Ambiguous."""
    manifold = parts.manifold
    labels = [text for text in (parts.before, parts.after) if text and not _NUMBERS.fullmatch(text)]
    if len(labels) > 1:
        raise _Ambiguous(
            "has text on both sides of the manifold; if it is a table, add a header row"
        )
    if not labels:
        name = _serial_number(parts) or manifold
        return Entry(name, manifold, rival=rival_of(manifold, name))

    (label,) = labels
    if Form.UNFILLED <= parts.form <= Form.FILLED and signatures.resembles(label):
        # Reading the name instead would put its genus beside that signature.
        raise _Ambiguous("seems to have a mistyped signature beside the name")
    cells = _cells(label, parts.gaps)
    if len(cells) > 1:
        name = _name_among(cells, manifold)
        remark(
            f"its cells have no headings, so the row is called {_short(name)!r}. {_ADD_A_HEADER}"
        )
        rivals = (rival_of(manifold, cell) for cell in cells)
        return Entry(name, manifold, rival=next(filter(None, rivals), None))
    if not is_code(manifold) and _NUMBER_AMONG_WORDS.search(label):
        remark(f"{_short(label)!r} is taken for the name of {_short(manifold)}. {_ADD_A_HEADER}")
    # A label that is a manifold's name loses the numbers round it, such as its volume.
    bare = _without_numbers(label)
    name = bare if is_manifold(bare) else label
    return Entry(name, manifold, rival=rival_of(manifold, name))


def _serial_number(parts: _Parts) -> str | None:
    """The number that names a manifold which has only numbers beside it, if one does."""
    before, after = parts.before, parts.after
    if parts.form not in (Form.SIGNATURE, Form.DIAGRAM):
        # It has a name already. Among more numbers, the first only counts the lines of a table.
        return before if before.isdigit() and not after else None
    if before.isdigit():
        return before
    if after.isdigit():
        return after
    if parts.form is Form.DIAGRAM and NUMBER.fullmatch(before):  # Rolfsen's 3.1
        return before
    return None


def _cells(label: str, gaps: str) -> list[str]:
    """The text beside a manifold, cut at whatever delimiter stands in the gaps round that."""
    delimiter = next((each for each in _DELIMITERS if each in gaps), None)
    if delimiter is None or is_manifold(label):
        return [label]
    if '"' in gaps and '"' not in label:  # it may be one quoted cell, which holds the delimiter
        return [label]
    up_to_a_delimiter = rf"(?:{IN_BRACKETS}|(?!{re.escape(delimiter)}).)+"  # L(7,2) of L(7,2),Z_7
    cells = (cell.strip(_SEPARATORS) for cell in re.findall(up_to_a_delimiter, label))
    return [cell for cell in cells if cell]


def _name_among(cells: list[str], manifold: str) -> str:
    """The name for a row of a table with no header. Only a code needs one of the other cells."""
    if not is_code(manifold):
        return manifold
    manifolds = filter(is_a_good_name, cells)
    words = (cell for cell in cells if not NUMBER.fullmatch(cell))
    return next(chain(manifolds, words), manifold)


def _without_numbers(text: str) -> str:
    """The text without a serial number at its start, and without any numbers at its end."""
    return _SERIAL_NUMBER.sub("", _NUMBERS_AT_THE_END.sub("", text))


def _short(text: str) -> str:
    return text[:LONGEST_QUOTATION]
