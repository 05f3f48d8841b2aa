"""What Python hands to `census()`: one manifold, many, a mapping from names, or a DataFrame."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.manifolds import describe

from .entry import Entry, SourceError, warn
from .forms import may_be_a_manifold, rival_of
from .headings import is_heading
from .layout import Choices
from .rows import Row, read_rows


def read_objects(given: Any, choices: Choices) -> Iterator[Entry]:
    """The entries for whatever was given, or raise SourceError.

    It may be one manifold, a dict of columns, a dict from names to manifolds, a DataFrame, or any
    other iterable of manifolds. A manifold is whatever `describe` takes.
    """
    with suppress(InvalidManifold):
        return iter([Entry(*describe(given))])
    if isinstance(given, Mapping):
        if _holds_columns(given):
            return _table(list(given), zip(*given.values(), strict=True), choices)
        if any(map(_is_a_manifold, given.values())) or not any(map(_is_a_manifold, given)):
            return (_named(str(name), manifold) for name, manifold in given.items())
        warn("No value of the dict is a manifold, so its keys are read.")
    pandas = sys.modules.get("pandas")  # whoever holds a DataFrame has imported it
    if pandas and isinstance(given, pandas.DataFrame):
        return _data_frame(given, choices)
    try:
        return map(_entry, given)
    except TypeError:  # it is not iterable, so the error is that it is no manifold
        raise SourceError(_entry(given).problem) from None


def _entry(manifold: object) -> Entry:
    """The entry for one object, which has a `problem` if the object is no manifold."""
    try:
        return Entry(*describe(manifold))
    except InvalidManifold as error:
        name = manifold if isinstance(manifold, str) else type(manifold).__name__
        return Entry(name, "", str(error))


def _named(name: str, manifold: object) -> Entry:
    entry = _entry(manifold)
    return replace(entry, name=name, rival=rival_of(entry.manifold, name))


def _is_a_manifold(value: object) -> bool:
    return may_be_a_manifold(_entry(value).manifold)


def _holds_columns(given: Mapping) -> bool:
    """Whether the mapping is a table, as {"name": [...], "isosig": [...]} is."""
    has_only_lists = all(isinstance(value, list | tuple) for value in given.values())
    return has_only_lists and any(is_heading(str(key)) for key in given)


def _data_frame(frame: Any, choices: Choices) -> Iterator[Entry]:
    """Read it as a table. Its index is a column too, unless it is numbers or repeats a column."""
    from pandas.api.types import is_numeric_dtype

    if not is_numeric_dtype(frame.index) and frame.index.name not in frame:
        frame = frame.reset_index()
    frame = frame.astype(object).where(frame.notna(), None)  # None in every gap
    return _table(list(frame.columns), frame.itertuples(index=False), choices)


def _table(header: list[object], rows: Iterable[tuple], choices: Choices) -> Iterator[Entry]:
    """Read a table whose cells may be any objects, by turning each into text."""
    # An object's text may be a whole SnapPea file. A row that would be named by it gets the
    # object's own name instead.
    name_for_text: dict[str, str] = {}

    def cell(value: object) -> str:
        try:
            name, text = describe(value)
        except InvalidManifold:
            return "" if value is None else str(value)
        if name != text:
            name_for_text[text] = name
        return text

    text_rows = (Row(f"row {number}", list(map(cell, row))) for number, row in enumerate(rows))
    for entry in read_rows(list(map(str, header)), text_rows, choices):
        yield replace(entry, name=name_for_text.get(entry.name, entry.name))
