"""JSON and JSON Lines. A *record* is an object such as {"name": "mine", "pd": [[1,5,2,4], …]}.

Records are the rows of a table whose headings are their keys, so `rows` reads them as it reads CSV.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from .. import headings
from ..entry import Entry, SourceError
from ..forms import is_manifold, may_be_a_manifold, rival_of
from ..layout import Choices
from ..limits import require_within
from ..rows import SAMPLED_ROWS, Row, read_rows

Placed = tuple[str, Any]  # where a value stands, such as "record 7", and the value

# {"name", [{, ["m004" or [[[1 begin JSON. {3,{1,1,1}} and [[1,5,2,4] begin a code in a list.
_JSON = re.compile(r"""\s*+(?:\[\s*+)*(?:\{\s*+["']|")|\s*+(?:\[\s*+){3}\d""")
# Lines that people put round JSON: a comment, or Markdown's fence. No line of JSON begins so.
_NO_JSON = re.compile(r"^[ \t]*(?://|#|```|~~~).*$", re.MULTILINE)
_WHOLE_NUMBER = re.compile(r"-?[0-9]{1,18}")
_SPACES = re.compile(r"\s*")
_NUMBER = re.compile(r"\d+")
_DEEPEST_KEY = 3  # objects inside a record become columns such as "invariants.volume"


def begins_as_json(text: str) -> bool:
    """Whether a file that begins with this text is JSON, and is not a list or a table."""
    text = _NO_JSON.sub("", text.replace("\r", "\n"))
    if not _JSON.match(text) or text.lstrip().startswith('"'):
        return False
    # One PD code may stand in a further pair of brackets. Two would name each arc four times.
    first_line = text.strip().partition("\n")[0].strip()
    names_arcs_twice = set(Counter(_NUMBER.findall(first_line)).values()) == {2}
    return not (names_arcs_twice and is_manifold(first_line))


def read_json(lines: Iterable[str], choices: Choices) -> Iterator[Entry]:
    """Yield an entry for each manifold in the file, or raise SourceError."""
    values = _values("" if _NO_JSON.match(line) else line for line in lines)
    first = list(islice(values, 2))
    if len(first) == 1:
        return _document(first[0][1], choices)
    return _items(_flattened(chain(first, values)), choices)


def _values(lines: Iterator[str]) -> Iterator[Placed]:
    """The file's values: one a line for as long as each line is one, and then those of the rest."""
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            value = _DECODER.decode(line)
        except SourceError as error:
            raise SourceError(f"line {number}: {error}") from None
        except (ValueError, RecursionError):
            yield from _values_over_lines(chain([line], lines), number)
            return
        yield f"line {number}", value


def _values_over_lines(lines: Iterable[str], first_number: int) -> Iterator[Placed]:
    """The values in these lines, which are held at once: one document, or several in a row."""
    kept, size = [], 0
    for line in lines:
        kept.append(line)
        size += len(line) + len("\n")
        require_within(json=size)
    text = "\n".join(kept)
    position, number = 0, first_number
    while (start := _after_spaces(text, position)) < len(text):
        number += text.count("\n", position, start)
        try:
            value, position = _DECODER.raw_decode(text, start)
        except json.JSONDecodeError as error:
            place = f"line {first_number + error.lineno - 1}, column {error.colno}"
            raise SourceError(f"{place}: this is not valid JSON: {error.msg}") from None
        except SourceError:
            raise
        except (ValueError, RecursionError):
            raise SourceError(
                f"line {number}: the JSON is nested too deeply, or has too long a number"
            ) from None
        yield f"line {number}", value
        number += text.count("\n", start, position)


def _after_spaces(text: str, position: int) -> int:
    spaces = _SPACES.match(text, position)
    assert spaces is not None
    return spaces.end()


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An object from its keys and values. Python would keep only the last value of a key."""
    found = dict(pairs)
    if len(found) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise SourceError(f"an object has the key {key[:80]!r} twice, so one value would be lost")
    return found


_DECODER = json.JSONDecoder(object_pairs_hook=_without_repeats)


def _document(value: Any, choices: Choices) -> Iterator[Entry]:
    """Read a file that is one value: a list of items, or an object in one of several shapes."""
    if isinstance(value, list):
        return _items(_numbered(value), choices)
    if {"columns", "data"} <= value.keys() and _is_a_grid(value["data"], value["columns"]):
        # As pandas writes a table with orient="split".
        records = (dict(zip(map(str, value["columns"]), row, strict=True)) for row in value["data"])
        return _items(_numbered(records), choices)
    has_a_heading = any(headings.is_heading(key, choices.column) for key in value)
    if has_a_heading and (records_of_columns := _from_columns(value)):
        return _items(_numbered(records_of_columns), choices)
    lists = [key for key in value if _is_a_list_of_items(value[key])]
    is_a_record = any(
        _is_a_cell_with_a_manifold(key, value[key], choices) for key in value if key not in lists
    )
    if is_a_record and lists:
        raise SourceError(
            f"the manifolds could be the object itself, or the list under {lists[0]!r}; "
            "give a list of records"
        )
    if len(lists) > 1:
        keys = " or ".join(map(repr, lists))
        raise SourceError(f"the manifolds could be under {keys}; give one list of records")
    if lists:  # {"title": …, "knots": [records]}
        return _items(_numbered(value[lists[0]]), choices)
    if not is_a_record and all(isinstance(item, dict) for item in value.values()):
        # {"mine": record}. Numbers as keys are only pandas' index.
        records = (item if key.isdigit() else {"name": key} | item for key, item in value.items())
        return _items(_numbered(records), choices)
    if has_a_heading or choices.column is not None:
        return _items(_numbered([value]), choices)
    return _by_name(value)


def _numbered(items: Iterable[Any]) -> Iterator[Placed]:
    return ((f"record {number}", item) for number, item in enumerate(items, 1))


def _flattened(values: Iterable[Placed]) -> Iterator[Placed]:
    """The values, with each one that is a list of items replaced by those."""
    for place, value in values:
        if _is_a_list_of_items(value):
            yield from ((f"{place}, {inner}", item) for inner, item in _numbered(value))
        else:
            yield place, value


def _is_a_grid(rows: Any, header: Any) -> bool:
    if not isinstance(rows, list) or not isinstance(header, list):
        return False
    return all(isinstance(row, list) and len(row) == len(header) for row in rows)


def _from_columns(value: dict[str, Any]) -> list[dict[str, Any]]:
    """The records of an object whose values are all columns, as lists or as pandas writes them."""
    columns = list(value.values())
    if all(isinstance(column, dict) and column.keys() == columns[0].keys() for column in columns):
        if not any(map(headings.is_heading, columns[0])):
            return [{key: value[key][index] for key in value} for index in columns[0]]
    elif all(isinstance(column, list) and len(column) == len(columns[0]) for column in columns):
        holds_records = any(isinstance(cell, dict) for column in columns for cell in column)
        if not holds_records and any(map(_is_a_list_of_items, columns)):
            return [dict(zip(value, row, strict=True)) for row in zip(*columns, strict=True)]
    return []


def _is_a_list_of_items(value: Any) -> bool:
    """Whether it is a list with a record or a manifold in it. A PD code is one manifold."""
    if not isinstance(value, list):
        return False
    return any(
        (isinstance(item, dict) and any(map(headings.is_heading, item))) or is_manifold(_cell(item))
        for item in value[:SAMPLED_ROWS]
    )


def _is_a_cell_with_a_manifold(key: str, value: Any, choices: Choices) -> bool:
    if not headings.is_heading(key, choices.column) or isinstance(value, dict):
        return False
    return bool(headings.notation(key)) or is_manifold(_cell(value))


def _by_name(manifolds: dict[str, Any]) -> Iterator[Entry]:
    """Read {"mine": manifold}."""
    texts = {name: _cell(manifold) for name, manifold in manifolds.items()}
    if not any(map(may_be_a_manifold, texts.values())):
        raise SourceError("no value of this JSON object is a manifold; give a list of records")
    return (Entry(name, text, rival=rival_of(text, name)) for name, text in texts.items())


def _items(items: Iterator[Placed], choices: Choices) -> Iterator[Entry]:
    """Read records as a table. If there are none, each item is a manifold."""
    first = list(islice(items, SAMPLED_ROWS))
    records = [_columns(item) for _, item in first if isinstance(item, dict)]
    if not records:
        if choices.column is not None:
            raise SourceError("--column is for tables, and this JSON has no records")
        return (Entry(text, text) for text in (_cell(item) for _, item in chain(first, items)))
    header = list(dict.fromkeys(key for record in records for key in record))
    rows = (_row(place, item, header, choices) for place, item in chain(first, items))
    return read_rows([*header, ""], rows, choices)


def _row(place: str, item: Any, header: list[str], choices: Choices) -> Row:
    """A cell for each heading, and a last one, so that no record passes for an empty row."""
    if not isinstance(item, dict):
        raise SourceError(f"{place} is no record, as the others are")
    record = _columns(item)
    for key in record.keys() - header:
        if headings.may_be_needed(key, choices.column):
            raise SourceError(
                f"{place} has the key {key!r}, which the first {SAMPLED_ROWS} records lack; "
                "give it to each record"
            )
    return Row(place, [*(_cell(record.get(key)) for key in header), "…"])


def _columns(record: dict[str, Any], depth: int = 1) -> dict[str, Any]:
    """The record, with each object inside it spread over columns such as "invariants.volume"."""
    columns = {}
    for key, value in record.items():
        if isinstance(value, dict) and depth < _DEEPEST_KEY:
            inner = _columns(value, depth + 1)
            columns.update({f"{key}.{inner_key}": cell for inner_key, cell in inner.items()})
        else:
            columns[key] = value
    return columns


def _cell(value: Any) -> str:
    """A value as it would stand in a cell of CSV."""
    if value is None:
        return ""
    if isinstance(value, str):
        text = value.strip()
    else:
        try:
            text = json.dumps(_with_integers(value), ensure_ascii=False)
        except RecursionError:
            raise SourceError("the JSON is nested too deeply") from None
    require_within(line=len(text))
    return text


def _with_integers(value: Any) -> Any:
    """The value with 5 for each 5.0 and "5", as some programs write the numbers of a code."""
    if isinstance(value, list):
        return [_with_integers(item) for item in value]
    is_whole = isinstance(value, float) and value.is_integer()
    if is_whole or (isinstance(value, str) and _WHOLE_NUMBER.fullmatch(value)):
        return int(value)
    return value
