"""From the rows of a table to entries, whatever format the table came in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from heegaard_genus.inputs.links import codes

from . import headings
from .entry import FORMULA_ERROR, LONGEST_QUOTATION, Entry, lost_to_a_spreadsheet
from .forms import is_manifold
from .layout import Choices, Layout, can_be_filled, choose_layout, gives_way_to_a_diagram
from .spelling import TEXT_MARK, as_slopes, spelt

SAMPLED_ROWS = 100  # from which the columns are chosen; the rest can then be read as a stream


class Row(NamedTuple):
    """A row of a table, already cut into cells."""

    place: str  # where it is, in words, such as "line 7"
    cells: list[str]
    note: str | None = None  # on how it was cut


def read_rows(header: Sequence[str], rows: Iterator[Row], choices: Choices) -> Iterator[Entry]:
    """Yield one entry for each row that is not empty."""
    first_rows = list(islice(rows, SAMPLED_ROWS))
    if first_rows and _repeats_the_header(first_rows[0].cells, header):
        del first_rows[0]
    samples = [
        [row.cells[i] for row in first_rows if i < len(row.cells) and row.cells[i]]
        for i in range(len(header))
    ]
    layout = choose_layout(header, samples, choices)
    for row in chain(first_rows, rows):
        if any(row.cells):
            yield _entry(header, layout, row)


def _repeats_the_header(cells: list[str], header: Sequence[str]) -> bool:
    """Whether a row has the headings again. KnotInfo's first row has them as they are printed."""
    return (
        bool(cells)
        and headings.is_heading(header[0])
        and headings.key(cells[0]) == headings.key(header[0])
        and not any(map(is_manifold, cells))
    )


def _entry(header: Sequence[str], layout: Layout, row: Row) -> Entry:
    """The entry for one row. Without a label of its own, it is named by its manifold."""
    cells = row.cells + [""] * (len(header) - len(row.cells))
    heading = header[layout.manifold]
    text = cells[layout.manifold].removeprefix(TEXT_MARK)
    label = cells[layout.name] if cells[layout.name] != cells[layout.manifold] else ""
    if any(cells[len(header) :]):
        problem = f"{row.place} has more cells than the header; quote any name with a separator"
        return Entry(label or text, "", problem)

    note = row.note
    rival = None if layout.rival is None else spelt(header[layout.rival], cells[layout.rival])
    if rival and not (is_manifold(rival) or codes.is_diagram(rival)):
        if layout.prefers_rival and not note:
            quoted = repr(rival[:LONGEST_QUOTATION])
            note = f"{quoted} is no code that can be read, so the row was read by its name"
        rival = None
    if rival and layout.prefers_rival and gives_way_to_a_diagram(text):
        # The diagram is read, and the name becomes its rival. Under a heading that we do not know,
        # such as "companion", that name need not be meant for this row, so it is not the row's.
        if not label and headings.is_heading(heading):
            label = text
        name = spelt(heading, text) if is_manifold(text) else None
        return Entry(label or rival, rival, rival=name, rival_may_be_stored=bool(name), note=note)

    if not text:
        return Entry(label, "", f"{row.place} has nothing under {heading!r}")
    if text == FORMULA_ERROR:
        return lost_to_a_spreadsheet(label or text, row.place)
    slope = [cells[i] for i in layout.slope]
    text = spelt(heading, text)
    if any(slope) and can_be_filled(text):
        filled = (f"({text})" if "#" in text else text) + as_slopes(slope)
        text = spelt(heading, filled)  # a knot of KnotInfo's only now needs its prefix
    return Entry(label or text, text, rival=rival if rival != text else None, note=note)
