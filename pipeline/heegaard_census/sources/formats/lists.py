"""Text lists: one manifold a line, with an optional label before or after it.

A line is taken apart in this order: its bullet, its comment, the manifold, and the numbers on
either side. What is left is the label.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, count

from heegaard_genus.inputs.links import codes, tables
from heegaard_genus.inputs.notations import signatures, standard

from .. import sums
from ..entry import Entry
from ..forms import (
    NUMBER,
    WORD,
    Form,
    form,
    is_code,
    is_manifold,
    is_ruler,
    rival_of,
    spreadsheet_error,
    takes_slopes,
    warn,
)

_SEPARATORS = ' \t,;|"'
_PLAIN = re.compile(r"[a-zA-Z0-9_^]+(?:\(-?\d+,-?\d+\))*")  # most lines, and nothing to take apart
_BULLET = re.compile(r"(?:[-*+•–]|\d+[.):]|\(\d+\)|\[\d+\])\s+")
_NUMBERS = rf"(?:{NUMBER.pattern})(?:[\s,;|]+(?:{NUMBER.pattern})){{0,20}}"
_NUMBERS_AFTER = re.compile(rf"(?<![\s,;|])[\s,;|]+{_NUMBERS}$")
_SLOPE = re.compile(r"[-+−]?\d+(?:[\s,;|]+|\s*/\s*)[-+−]?\d+(?![.\d])")
_LIKE_A_SLOPE = re.compile(rf"\[?{_SLOPE.pattern}|[-+−]\d+(?![.\d])")
_NUMBER_AMONG_WORDS = re.compile(r"[^\W\d]\s+[-\d.]+\s+[^\W\d]")  # as in "genus 3 checked"
_SPREADSHEET_ERROR = r"N/A|DIV/0!|VALUE!|REF!|NUM!|NULL!"
_COMMENT = re.compile(rf"(?:(?<!:)\s#|(?<=:)\s#(?!\d))(?!{_SPREADSHEET_ERROR})")
_ADD_A_HEADER = "If this is a table, add a header row."
_MOST_WARNINGS = 5


def read_list(lines: Iterable[str], cusped: bool, first_line: int = 1) -> Iterator[Entry]:
    """Read every line that is neither blank, nor a comment, nor a ruler."""
    warnings, said_which = count(1), False

    def remark(number: int, text: str) -> None:
        if (so_far := next(warnings)) <= _MOST_WARNINGS:
            last = " Later such lines are not listed." * (so_far == _MOST_WARNINGS)
            warn("Line %d: %s%s", number, text, last)

    for number, whole in enumerate(lines, first_line):
        if _PLAIN.fullmatch(whole):
            yield Entry(whole, whole)
            continue
        line = whole.strip(_SEPARATORS).strip()
        if line.startswith("#NAME?"):
            yield spreadsheet_error(line, f"line {number}")
        elif line and not line.startswith("#") and not is_ruler(line):
            quoted = re.fullmatch(r'\s*"[^"]*"\s*', whole)  # a cell, which has no comment
            text, comment = (line, "") if quoted and form(line) else without_comment(line)
            entry = _entry(text, line, number, cusped, partial(remark, number))
            if note := sums.note_on_comment(comment):
                remark(number, f"{note}.")
                entry = replace(entry, note=note)  # the remarks stop after a few
            if entry.rival and not said_which:
                said_which = True
                warn(
                    "Line %d has a name and a code. %r is read, and compared with the other; "
                    "so too on later lines.",
                    number,
                    entry.manifold[:80],
                )
            yield entry


def without_comment(line: str) -> tuple[str, str]:
    """A comment begins at a # after a space, unless that is in Regina's label or in #N/A."""
    text, *pieces = _COMMENT.split(line, maxsplit=50)
    kept = 0
    while kept < len(pieces) and standard.begins_like_one(pieces[kept].strip()):
        kept += 1
    whole = " #".join([text, *pieces[:kept]])
    labelled = kept and any(map(standard.begins_like_one, re.split(r"[\s,;|\"](?![x/])", text)))
    if labelled and any(form(word) > Form.DOUBTFUL for word in WORD.findall(whole)):
        text, pieces = whole, pieces[kept:]
    return text, pieces[0].strip() if pieces else ""


def _entry(text: str, line: str, number: int, cusped: bool, remark: Callable[[str], None]) -> Entry:
    def refused(problem: str) -> Entry:
        return Entry(line, "", f"line {number} {problem}")

    if bullet := _BULLET.match(text):
        text = text[bullet.end() :]
    text = text.strip(_SEPARATORS).replace("`", "")
    text = re.sub(rf"\b({tables.PREFIX})\s*", lambda prefix: prefix[1].replace(" ", ""), text)
    words = list(WORD.finditer(text))
    if diagram := codes.within(text):
        words = [*WORD.finditer(text, 0, diagram.start()), diagram]
        words += WORD.finditer(text, diagram.end())
    forms = [form(word[0]) for word in words]
    best = max(forms, default=Form.OTHER)
    if best <= Form.STANDARD or len(words) == 1 or form(text):
        # Regina's names have spaces, so they count only alone. `load` refuses anything else.
        bare = re.sub(r"^\d+\s+", "", _NUMBERS_AFTER.sub("", text))
        text = bare if form(bare) is Form.STANDARD else text
        return Entry(text, text)
    if forms.count(best) > 1:
        return refused("has more than one manifold; give each a line, or add a header row")
    word = words[forms.index(best)]
    before, after = text[: word.start()], text[word.end() :]
    if after and after[0] not in _SEPARATORS:
        return Entry(text, text)
    gap = before[len(before.rstrip(_SEPARATORS)) :] + after[: -len(after.lstrip(_SEPARATORS))]
    before, after = before.rstrip(_SEPARATORS + "=").lstrip(_SEPARATORS), after.strip(_SEPARATORS)
    if sums.is_part_of_a_sum(before, after):
        return refused(
            "seems to hold a connected sum that cannot be read whole; write it as in 3_1#4_1, "
            "alone on its line or in a table with a header row"
        )
    if cusped and _LIKE_A_SLOPE.match(after) and (best is Form.NAME or takes_slopes(word[0])):
        remark(f"the numbers after {word[0][:80]} are not taken for a slope.")
        after = after if re.search(r"[^\W\d]", after) else ""  # nor for its name
    elif after.startswith("(") or (_SLOPE.match(after) and takes_slopes(word[0])):
        return refused(
            "has a slope apart from its manifold; write it as in m004(5,1), or add a header row"
        )
    labels = [side for side in (before, after) if side and not re.fullmatch(_NUMBERS, side)]
    if len(labels) > 1:
        return refused("has text on both sides of the manifold; if it is a table, add a header row")
    if Form.UNFILLED <= best <= Form.NAME and any(map(signatures.resembles, labels)):
        # Reading the name instead would put its genus beside that signature.
        return refused("seems to have a mistyped signature beside the name")
    if labels and len(cells := _cells(labels[0], gap)) > 1:
        name = _name_among(cells, word[0])
        remark(f"its cells have no headings, so the row is called {name[:80]!r}. {_ADD_A_HEADER}")
        rivals = (rival_of(word[0], cell) for cell in cells)
        return Entry(name, word[0], rival=next(filter(None, rivals), None))
    if labels and not is_code(word[0]) and _NUMBER_AMONG_WORDS.search(labels[0]):
        remark(f"{labels[0][:80]!r} is taken for the name of {word[0][:80]}. {_ADD_A_HEADER}")
    if best in (Form.SIGNATURE, Form.DIAGRAM):  # which have no name, so a serial number will do
        labels += [side for side in (before, after) if side.isdigit()]
    elif before.isdigit() and not after:  # with more numbers, it only counts the lines of a table
        labels.append(before)
    if best is Form.DIAGRAM and NUMBER.fullmatch(before):  # Rolfsen's 3.1
        labels.append(before)
    name = _label(labels[0]) if labels else word[0]
    return Entry(name, word[0], rival=rival_of(word[0], name))


def _cells(label: str, gap: str) -> list[str]:
    """The text beside a manifold, cut at whatever delimiter stands in the gap between them."""
    delimiter = next((each for each in ("\t", ";", "|", ",", "  ") if each in gap), None)
    if delimiter is None or is_manifold(label):
        return [label]
    if '"' in gap and '"' not in label:  # it may be one quoted cell, which holds the delimiter
        return [label]
    # What stands in brackets is never cut.
    cells = re.findall(rf"(?:\([^()]*\)|\[[^\[\]]*\]|(?!{re.escape(delimiter)}).)+", label)
    return [cell.strip(_SEPARATORS) for cell in cells if cell.strip(_SEPARATORS)]


def _name_among(cells: list[str], manifold: str) -> str:
    """For a row of a table with no header. Only a code, which has no name, needs one of them."""
    if not is_code(manifold):
        return manifold
    named = filter(is_manifold, cells)
    worded = (cell for cell in cells if not NUMBER.fullmatch(cell))
    return next(chain(named, worded), manifold)


def _label(text: str) -> str:
    """A name, without the numbers around it, such as its volume. Other text stays whole."""
    bare = re.sub(r"^\d+\s+", "", _NUMBERS_AFTER.sub("", text))
    return bare if is_manifold(bare) else text
