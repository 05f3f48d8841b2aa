"""Pick the manifolds, their names and their slopes out of a table's columns."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from heegaard_genus.inputs.links import codes, tables

from .entry import Entry, SourceError
from .forms import NUMBER, Form, form, is_code, is_manifold, spreadsheet_error, takes_slopes, warn

_SIGNATURE = {"isosig", "signature", "sig", "isomorphismsignature", "triangulation"}
_MANIFOLD = {"manifold"}
_NAME = {"name", "manifoldname", "censusname"}
_KNOTINFO = {"knotinfo", "knotinfoname", "linkinfo", "linkinfoname"}
# These may head the manifolds, or not.
_KNOT = {"knot", "link", "filling", "dehnfilling", "surgery"} | _KNOTINFO
# Under these a bare list of numbers is a code of that kind.
_CODES = re.compile(r"(dt|gauss|pd|braid)(code|word|notation(vector|math|old|knottheory)?)?")
_BEST_CODES = ("PD", "Braid", "DT", "Gauss")  # the last two leave the summands' handedness open
_SLOPE = ({"slope", "filling", "dehnfilling", "surgery"},), ({"p"}, {"q"}), ({"m"}, {"l"})


class Row(NamedTuple):
    place: str  # where it is, in words
    cells: list[str]
    note: str | None = None  # on how it was cut into cells


@dataclass(frozen=True)
class Choices:
    """What the user has said about the input."""

    column: str | None = None  # the heading of the manifolds
    cusped: bool = False  # whether an unfilled name is a question in itself


def is_heading(cell: str, column: str | None = None) -> bool:
    """Whether a cell is a heading that we know, or the one that the user named."""
    known = _key(cell) in _SIGNATURE | _MANIFOLD | _NAME | _KNOT or bool(_code_kind(cell))
    return known or (column is not None and _same(cell, column))


def is_read(cell: str, column: str | None) -> bool:
    """Whether a column may be needed, in a table where the headings alone decide."""
    return is_heading(cell, column) or any(_key(cell) in keys for keys in chain(*_SLOPE))


def decides(header: Sequence[str], column: str | None) -> bool:
    """Whether the headings alone say where the manifolds are, whatever other columns hold."""
    return column is not None or bool(_find(header, _SIGNATURE))


def headed_columns(header: Sequence[str]) -> tuple[int | None, int | None]:
    """The columns of the manifolds and of their names, as far as the headings tell."""
    manifolds = [i for keys in (_SIGNATURE, _MANIFOLD, _KNOT, _NAME) for i in _find(header, keys)]
    return next(iter(manifolds), None), next(iter(_find(header, _NAME)), None)


def has_slopes(header: Sequence[str]) -> bool:
    return any(all(_find(header, keys) for keys in headings) for headings in _SLOPE)


def is_knotinfos(heading: str) -> bool:
    """Whether the names under it are KnotInfo's or LinkInfo's."""
    return _key(heading) in _KNOTINFO


def read_rows(header: Sequence[str], rows: Iterator[Row], choices: Choices) -> Iterator[Entry]:
    """Yield one entry for each row that is not empty."""
    first = list(islice(rows, 100))
    again = first[0].cells if first else []
    if (
        again
        and is_heading(header[0])
        and _key(again[0]) == _key(header[0])
        and not any(map(is_manifold, again))
    ):
        del first[:1]  # KnotInfo's headings come again, as they are printed
    columns = [
        [row.cells[i] for row in first if i < len(row.cells) and row.cells[i]]
        for i in range(len(header))
    ]
    layout = _layout(header, columns, choices)
    for row in chain(first, rows):
        if any(row.cells):
            yield _entry(header, layout, row)


@dataclass(frozen=True)
class _Layout:
    """Which column holds what."""

    manifold: int
    name: int
    slope: list[int]
    rival: int | None  # the codes if the manifolds are names, and the names if they are codes
    rival_first: bool  # whether a row's code is read in place of its unfilled name


def _layout(header: Sequence[str], columns: list[list[str]], choices: Choices) -> _Layout:
    """Choose the columns, and say which is read if there are both names and codes."""
    manifold = _manifold_column(header, columns, choices.column)
    name = _name_column(header, columns, manifold)
    slope = _slope_columns(header, columns, manifold, choices.cusped)
    rival = _rival_column(header, columns, manifold, name)
    rival_first = (
        rival is not None
        and choices.cusped
        and choices.column is None
        and bool(_code_kind(header[rival]))
        and any(map(_gives_way_to_a_code, columns[manifold]))
    )
    if rival is not None and choices.column is None:
        taken, other = (rival, manifold) if rival_first else (manifold, rival)
        warn(
            "The manifolds are read from %r, and compared with those under %r. "
            "To read those instead, give --column %r.",
            *(header[taken], header[other], header[other]),
        )
    return _Layout(manifold, name, slope, rival, rival_first)


def _entry(header: Sequence[str], layout: _Layout, row: Row) -> Entry:
    cells, manifold = row.cells + [""] * (len(header) - len(row.cells)), layout.manifold
    text = cells[manifold].removeprefix("'")  # a spreadsheet's mark for text
    label = cells[layout.name] if cells[layout.name] != cells[manifold] else ""
    if any(cells[len(header) :]):
        problem = f"{row.place} has more cells than the header; quote any name with a separator"
        return Entry(label or text, "", problem)
    rival = None if layout.rival is None else _spelt(header[layout.rival], cells[layout.rival])
    note = row.note
    if rival and not (is_manifold(rival) or codes.is_diagram(rival)):
        if layout.rival_first and not note:
            note = f"{rival[:80]!r} is no code that can be read, so the row was read by its name"
        rival = None
    if rival and layout.rival_first and _gives_way_to_a_code(text):
        # Under a heading such as "companion", a name need not be meant for this row's manifold.
        name = label or (text if is_heading(header[manifold]) else "") or rival
        beside = _spelt(header[manifold], text) if is_manifold(text) else None
        return Entry(name, rival, rival=beside, rival_may_be_stored=bool(beside), note=note)
    if not text:
        return Entry(label, "", f"{row.place} has nothing under {header[manifold]!r}")
    if text == "#NAME?":
        return spreadsheet_error(label or text, row.place)
    if any(cells[i] for i in layout.slope) and takes_slopes(text):
        text += _as_slopes(",".join(cells[i] for i in layout.slope))
    text = _spelt(header[manifold], text)
    return Entry(label or text, text, rival=rival if rival != text else None, note=note)


def _spelt(heading: str, cell: str) -> str:
    """The cell as `load` reads it, with what only its heading says."""
    cell = cell.removeprefix("'")
    return (
        tables.with_prefix(cell) if is_knotinfos(heading) else _as_code(_code_kind(heading), cell)
    )


def _gives_way_to_a_code(cell: str) -> bool:
    """A name that is filled, or closed, says more than a diagram does."""
    return form(cell) not in (Form.STANDARD, Form.NAME, Form.SIGNATURE)


def _rival_column(
    header: Sequence[str], columns: list[list[str]], manifold: int, name: int
) -> int | None:
    """The best column of codes beside a column of names, or of names beside one of codes."""

    def holds_codes(i: int) -> bool:
        # A lone number under "braid" is a braid index.
        cells = (cell for cell in columns[i] if not NUMBER.fullmatch(cell))
        return any(is_code(_spelt(header[i], cell)) for cell in cells)

    def holds_names(i: int) -> bool:
        return any(is_manifold(cell) and not is_code(cell) for cell in columns[i])

    others = [i for i in range(len(header)) if i != manifold]
    if holds_codes(manifold):
        # Under other headings, Regina's names are more often of covers or of fillings.
        named = [i for i in others if i == name or _key(header[i]) in _KNOT]
        named += [i for i in others if _best_form(columns[i]) in (Form.UNFILLED, Form.NAME)]
        return next(filter(holds_names, named), None)
    if not holds_names(manifold):
        return None
    headed = [i for kind in _BEST_CODES for i in others if _code_kind(header[i]) == kind]
    unheaded = [i for i in others if _best_form(columns[i]) >= Form.DIAGRAM]
    return next(filter(holds_codes, headed + unheaded), None)


def _key(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.casefold()).removesuffix("s")


def _code_kind(heading: str) -> str:
    """The word that spells the kind of code that a column is headed by, if any."""
    match = _CODES.fullmatch(re.sub(r"[\W_]", "", heading.casefold()))
    return {"dt": "DT", "gauss": "Gauss", "pd": "PD", "braid": "Braid"}[match[1]] if match else ""


def _as_code(kind: str, text: str) -> str:
    if kind == "DT" and re.fullmatch(r"[a-zA-Z]+(\.[01]+)?", text):
        return f"DT:{text}"
    if (
        not kind
        or not re.match(r"[-\d\[{(]", text)
        or "_" in text
        or re.match(r"\{\s*\d+\s*,\s*\{", text)
    ):
        return text
    if kind == "Braid" and (several := re.match(r"\[\s*(\[[^\[\]]*\])\s*[,;]\s*\[", text)):
        text = several[1]  # KnotInfo gives some knots two
    return kind + (text if text[0] in "[{(" else f"[{text}]")


def _same(cell: str, column: str) -> bool:
    return cell.strip().casefold() == column.strip().casefold()


def _find(header: Sequence[str], keys: set[str]) -> list[int]:
    return [i for i, cell in enumerate(header) if _key(cell) in keys]


def _best_form(cells: list[str]) -> Form:
    return max((f for f in map(form, cells) if f is not Form.DOUBTFUL), default=Form.OTHER)


def _holds_numbers(cells: list[str]) -> bool:
    """As a column of knots' signatures does, with perhaps a few gaps and remarks."""
    return any(map(NUMBER.fullmatch, cells)) and not any(map(form, cells))


def _manifold_column(header: Sequence[str], columns: list[list[str]], column: str | None) -> int:
    listed = ", ".join(repr(cell) for cell in header if cell)
    if column is not None:
        found = [i for i, cell in enumerate(header) if cell == column]
        found = found or [i for i, cell in enumerate(header) if _same(cell, column)]
        if len(found) != 1:
            count = "more than one column" if found else "no column"
            raise SourceError(f"there is {count} {column!r}; the columns are {listed}")
        return found[0]
    found = [i for i in _find(header, _SIGNATURE) if not _holds_numbers(columns[i])]
    if not found:
        forms = list(map(_best_form, columns))
        found = _find(header, _MANIFOLD) or _find(header, _NAME)
        if _find(header, _MANIFOLD) or any(forms[i] > Form.LABEL for i in found) or not any(forms):
            # A name may be only a label, for a signature under a heading that we do not know.
            found += [i for i, f in enumerate(forms) if i not in found and f is Form.SIGNATURE]
        else:  # the contents decide, as on a line of a list
            found = [i for i, f in enumerate(forms) if f is max(forms)]
        coded = [i for i, cell in enumerate(header) if _code_kind(cell) and columns[i]]
        if coded and not any(forms):
            found = coded[:1]
    if not found:
        raise SourceError(
            f"no column is headed isosig, signature, manifold or name; choose one of {listed} "
            "with --column"
        )
    if len(found) > 1:
        rivals = " or ".join(repr(header[i]) for i in found)
        raise SourceError(f"the manifolds could be in column {rivals}; choose with --column")
    return found[0]


def _name_column(header: Sequence[str], columns: list[list[str]], manifold: int) -> int:
    """Under no heading that we know, a signature takes the name or the text beside it."""
    if found := _find(header, _NAME) + _find(header, _MANIFOLD):
        return found[0]
    if is_heading(header[manifold]) or _best_form(columns[manifold]) is not Form.SIGNATURE:
        return manifold
    others = [i for i, cells in enumerate(columns) if cells and i != manifold]
    named = [i for i in others if any(map(is_manifold, columns[i]))]
    worded = [i for i in others if not all(map(NUMBER.fullmatch, columns[i]))]
    return [*named, *worded, manifold][0]


def _slope_columns(
    header: Sequence[str], columns: list[list[str]], manifold: int, cusped: bool
) -> list[int]:
    for headings in _SLOPE:
        found = [i for keys in headings for i in _find(header, keys)[:1] if i != manifold]
        which = " and ".join(repr(header[i]) for i in found)
        if len(found) == len(headings) and any(map(_has_fillings, columns[manifold])):
            warn("A manifold keeps its own fillings, whatever stands under %s.", which)
        if len(found) == len(headings) and any(map(takes_slopes, columns[manifold])):
            if cusped:  # p and q may then well be a knot's parameters
                warn("With --cusped, nothing is filled by %s. Write m004(5,1) to fill.", which)
                return []
            warn("Each unfilled manifold is filled along the slope under %s.", which)
            return found
    return []


def _has_fillings(cell: str) -> bool:
    return cell[0] == "%" or form(cell) is Form.NAME


def _as_slopes(text: str) -> str:
    """5/2, 5,2, 5 and [(5,2), (0,1)] as they stand after a name. `load` refuses anything else."""
    text = re.sub(r"\.0+\b", "", text)  # as pandas writes the integers in a column with gaps
    if "(" in text:
        return re.sub(r"\)[\s,]+\(", ")(", text.strip("[] "))
    return f"({text},1)" if NUMBER.fullmatch(text) else f"({text.replace('/', ',')})"
