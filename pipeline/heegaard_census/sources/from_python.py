"""What Python hands to `census()`: one manifold, many, a mapping from names, or a DataFrame."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.manifolds import describe

from .columns import Choices, Row, is_heading, read_rows
from .entry import Entry, SourceError
from .forms import form, rival_of, warn


def read_objects(given: Any, choices: Choices) -> Iterator[Entry]:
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
        no_column = pandas.api.types.is_numeric_dtype(given.index) or given.index.name in given
        frame = given if no_column else given.reset_index()
        frame = frame.astype(object).where(frame.notna(), None)
        return _table(list(frame.columns), frame.itertuples(index=False), choices)
    try:
        return map(_entry, given)
    except TypeError:
        raise SourceError(_entry(given).problem) from None


def _entry(manifold: object) -> Entry:
    try:
        return Entry(*describe(manifold))
    except InvalidManifold as error:
        name = manifold if isinstance(manifold, str) else type(manifold).__name__
        return Entry(name, "", str(error))


def _named(name: str, manifold: object) -> Entry:
    entry = _entry(manifold)
    return replace(entry, name=name, rival=rival_of(entry.manifold, name))


def _is_a_manifold(value: object) -> bool:
    return bool(form(_entry(value).manifold))


def _holds_columns(given: Mapping) -> bool:
    """As in {"name": [...], "isosig": [...]}."""
    lists = all(isinstance(value, list | tuple) for value in given.values())
    return lists and any(is_heading(str(key)) for key in given)


def _table(header: list[object], rows: Iterable[tuple], choices: Choices) -> Iterator[Entry]:
    names: dict[str, str] = {}  # of live objects, whose text is no name

    def cell(value: object) -> str:
        with suppress(InvalidManifold):
            name, text = describe(value)
            names.update({text: name} if name != text else {})
            return text
        return "" if value is None else str(value)

    cells = (Row(f"row {number}", list(map(cell, row))) for number, row in enumerate(rows))
    for entry in read_rows(list(map(str, header)), cells, choices):
        yield replace(entry, name=names.get(entry.name, entry.name))
