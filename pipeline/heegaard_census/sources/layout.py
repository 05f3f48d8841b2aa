"""Choosing which columns of a table hold the manifolds, their names and their slopes.

The choice is made from the `header`, and from `samples`, which has for each column the cells of
the first rows that are not empty. A column is given by its index. `forms` defines names and codes.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from heegaard_genus.inputs.grammar.expressions import Surgery
from heegaard_genus.inputs.grammar.parsing import parsed

from . import headings
from .entry import SourceError, warn
from .forms import (
    NUMBER,
    Form,
    form,
    is_a_good_name,
    is_code,
    is_link,
    is_manifold,
    may_be_a_manifold,
    takes_slopes,
)
from .headings import columns_headed
from .spelling import spelt

Samples = list[list[str]]

_BEST_NOTATIONS = ("PD", "Braid", "DT", "Gauss")  # the last two leave the summands' handedness open


@dataclass(frozen=True)
class Choices:
    """What the user has said about the input."""

    column: str | None = None  # the heading of the manifolds
    cusped: bool = False  # whether the run is about cusped manifolds, so that no slope is missing


@dataclass(frozen=True)
class Layout:
    """Which column holds what."""

    manifold: int
    name: int  # the same as `manifold`, if no other column names them
    slope: list[int]  # one column, or two for p and q, or none
    rival: int | None  # the codes if the manifolds are names, and the names if they are codes
    prefers_rival: bool  # whether a row's diagram is read in place of its unfilled name


def choose_layout(header: Sequence[str], samples: Samples, choices: Choices) -> Layout:
    """Choose the columns, and warn which is read if there are both names and codes."""
    if choices.column is None:
        manifold = _guessed_column(header, samples)
    else:
        manifold = _chosen_column(header, choices.column)
    name = _name_column(header, samples, manifold)
    slope = _slope_columns(header, samples, manifold, choices.cusped)
    rival = _rival_column(header, samples, manifold, name)
    if rival is None or choices.column is not None:
        return Layout(manifold, name, slope, rival, prefers_rival=False)

    # Tables number their knots differently, so a knot's diagram is safer than its name.
    prefers_rival = (
        choices.cusped
        and bool(headings.notation(header[rival]))
        and any(map(gives_way_to_a_diagram, samples[manifold]))
    )
    taken, other = (rival, manifold) if prefers_rival else (manifold, rival)
    warn(
        "The manifolds are read from %r, and compared with those under %r. "
        "To read those instead, give --column %r.",
        header[taken],
        header[other],
        header[other],
    )
    return Layout(manifold, name, slope, rival, prefers_rival)


def gives_way_to_a_diagram(cell: str) -> bool:
    """Whether a diagram may be read in its place. A filling or a triangulation says more."""
    return form(cell) not in (Form.STANDARD, Form.FILLED, Form.SIGNATURE)


def _best_form(cells: list[str]) -> Form:
    """The greatest form among the cells, leaving out those that may be ordinary words."""
    forms = (found for found in map(form, cells) if found is not Form.DOUBTFUL)
    return max(forms, default=Form.OTHER)


def _listed(header: Sequence[str]) -> str:
    return ", ".join(repr(heading) for heading in header if heading)


def _chosen_column(header: Sequence[str], column: str) -> int:
    """The column that the user named. An exact match comes before one in another case."""
    found = [i for i, heading in enumerate(header) if heading == column]
    if not found:
        found = [i for i, heading in enumerate(header) if headings.is_chosen(heading, column)]
    if len(found) != 1:
        count = "more than one column" if found else "no column"
        raise SourceError(f"there is {count} {column!r}; the columns are {_listed(header)}")
    return found[0]


def _guessed_column(header: Sequence[str], samples: Samples) -> int:
    """The column of the manifolds, if there is just one candidate. Otherwise raise SourceError."""
    found = _candidates(header, samples)
    if not found:
        raise SourceError(
            "no column is headed isosig, signature, manifold or name; "
            f"choose one of {_listed(header)} with --column"
        )
    if len(found) > 1:
        candidates = " or ".join(repr(header[i]) for i in found)
        raise SourceError(f"the manifolds could be in column {candidates}; choose with --column")
    return found[0]


def _candidates(header: Sequence[str], samples: Samples) -> list[int]:
    """The columns that have the best claim to hold the manifolds."""
    headed_signature = columns_headed(header, headings.SIGNATURE)
    if found := [i for i in headed_signature if not _holds_numbers(samples[i])]:
        return found

    forms = [_best_form(cells) for cells in samples]
    best = max(forms, default=Form.OTHER)
    headed_manifold = columns_headed(header, headings.MANIFOLD)
    headed = headed_manifold or columns_headed(header, headings.NAME)
    if best is Form.OTHER:  # no cell is a manifold as it stands, but a heading may make it one
        diagrams = [
            i for i, heading in enumerate(header) if headings.notation(heading) and samples[i]
        ]
        return diagrams[:1] or headed
    if headed_manifold or any(forms[i] > Form.LABEL for i in headed):
        # A name may be only a label, for a signature under a heading that we do not know.
        others = [i for i in range(len(header)) if i not in headed]
        return headed + [i for i in others if forms[i] is Form.SIGNATURE]
    return [i for i in range(len(header)) if forms[i] is best]  # as on a line of a list


def _holds_numbers(cells: list[str]) -> bool:
    """Whether a column has numbers and no manifolds, as one of knots' signatures does."""
    return any(map(NUMBER.fullmatch, cells)) and not any(map(may_be_a_manifold, cells))


def _name_column(header: Sequence[str], samples: Samples, manifold: int) -> int:
    """The column that names the rows, which is that of the manifolds if there is no better one."""
    if headed := columns_headed(header, headings.NAME) + columns_headed(header, headings.MANIFOLD):
        return headed[0]
    if headings.is_heading(header[manifold]) or _best_form(samples[manifold]) is not Form.SIGNATURE:
        return manifold
    # Under a heading that we do not know, a signature takes the name or the text beside it.
    others = [i for i, cells in enumerate(samples) if cells and i != manifold]
    with_manifolds = [i for i in others if any(map(is_a_good_name, samples[i]))]
    with_words = [i for i in others if not all(map(NUMBER.fullmatch, samples[i]))]
    return next(iter(with_manifolds + with_words), manifold)


def _slope_columns(
    header: Sequence[str], samples: Samples, manifold: int, cusped: bool
) -> list[int]:
    """The columns along whose slope the unfilled manifolds are filled, if any. We warn of them."""
    for way in headings.SLOPE_COLUMNS:
        matches = [columns_headed(header, keys) for keys in way]
        found = [columns[0] for columns in matches if columns]
        if len(found) < len(way) or manifold in found:
            continue
        which = " and ".join(repr(header[i]) for i in found)
        if any(map(_has_its_own_fillings, samples[manifold])):
            warn("A manifold keeps its own fillings, whatever stands under %s.", which)
        if any(can_be_filled(spelt(header[manifold], cell)) for cell in samples[manifold]):
            if cusped:  # p and q may then well be a knot's parameters
                warn("With --cusped, nothing is filled by %s. Write m004(5,1) to fill.", which)
                return []
            warn("Each unfilled manifold is filled along the slope under %s.", which)
            return found
    return []


def can_be_filled(text: str) -> bool:
    """Whether the slope in a row's own column is joined to this manifold."""
    return takes_slopes(text) or is_link(text)


def _has_its_own_fillings(cell: str) -> bool:
    is_a_snappea_file = cell.startswith("%")
    return is_a_snappea_file or form(cell) is Form.FILLED or isinstance(parsed(cell), Surgery)


def _rival_column(header: Sequence[str], samples: Samples, manifold: int, name: int) -> int | None:
    """The best column of codes beside a column of names, or of names beside one of codes."""

    def holds_codes(i: int) -> bool:
        # A lone number under "braid" is a braid index.
        cells = (cell for cell in samples[i] if not NUMBER.fullmatch(cell))
        return any(is_code(spelt(header[i], cell)) for cell in cells)

    def holds_names(i: int) -> bool:
        return any(is_manifold(cell) and not is_code(cell) for cell in samples[i])

    others = [i for i in range(len(header)) if i != manifold]
    if holds_codes(manifold):
        by_heading = [i for i in others if i == name or headings.key(header[i]) in headings.KNOT]
        # Under other headings only SnapPy's names count: Regina's are often of covers or fillings.
        by_contents = [i for i in others if _best_form(samples[i]) in (Form.UNFILLED, Form.FILLED)]
        return next(filter(holds_names, by_heading + by_contents), None)
    if holds_names(manifold):
        by_heading = []
        for notation in _BEST_NOTATIONS:
            by_heading += [i for i in others if headings.notation(header[i]) == notation]
        by_contents = [i for i in others if _best_form(samples[i]) >= Form.DIAGRAM]
        # Constructions give way to other names, but may have been meant as the manifolds.
        constructions = (
            i
            for i in others
            if headings.is_heading(header[i]) and _best_form(samples[i]) is Form.CONSTRUCTED
        )
        return next(chain(filter(holds_codes, by_heading + by_contents), constructions), None)
    return None
