"""Certificates to and from JSON, by the types of their fields. Nothing that is read is trusted.

A field is declared as `Annotated[type, "what it means"]`, and is stored under its own name unless
a `StoredAs` follows. One that has its default value is left out. Unknown keys are ignored.
"""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Callable, Sequence
from dataclasses import MISSING, dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

from heegaard_genus.errors import CertificateError

T = TypeVar("T")

# Takes a value from JSON, and returns it as the declared type. A value of another type raises
# TypeError, which `read_fields` turns into CertificateError. The reader of a nested record or
# certificate raises CertificateError itself.
Reader = Callable[[Any], Any]


@dataclass(frozen=True)
class StoredAs:
    """The key in JSON of a field whose name in Python is another."""

    key: str


@dataclass(frozen=True)
class Field:
    """One field of a certificate, or of a record within one."""

    name: str
    key: str
    type: Any
    meaning: str
    default: Any  # MISSING if the field is required


@cache
def fields_of(record_class: type) -> tuple[Field, ...]:
    """The fields of a dataclass, with what their annotations say."""
    hints = get_type_hints(record_class, include_extras=True)
    found = []
    for field in dataclasses.fields(record_class):
        declared, meaning, *stored_as = get_args(hints[field.name])
        key = stored_as[0].key if stored_as else field.name
        found.append(Field(field.name, key, declared, meaning, field.default))
    return tuple(found)


def to_json(record: object) -> str:
    """The text that a table stores."""
    return json.dumps(record, default=_stored_values, separators=(",", ":"), sort_keys=True)


def _stored_values(record: Any) -> dict[str, object]:
    stored = {"kind": record.kind} if hasattr(record, "kind") else {}
    for field in fields_of(record.__class__):
        if (value := getattr(record, field.name)) != field.default:
            stored[field.key] = value
    return stored


def read_fields(record_class: type[T], stored: Any) -> T:
    """The dataclass that a JSON object describes; or CertificateError."""
    if not isinstance(stored, dict):
        raise CertificateError("malformed (it is not a JSON object)")
    values = {}
    for field in fields_of(record_class):  # type: ignore[arg-type]
        if field.key in stored:
            try:
                values[field.name] = _reader(field.type)(stored[field.key])
            except TypeError as error:
                raise CertificateError(f"malformed (in `{field.key}`, {error})") from None
        elif field.default is MISSING:
            raise CertificateError(f"malformed (it has no `{field.key}`)")
    return record_class(**values)


@cache
def _reader(declared: Any) -> Reader:
    container, contents = get_origin(declared), get_args(declared)
    if declared in (bool, int, str):
        return lambda value: _exactly(declared, value)
    if container in (Union, UnionType) and contents[1:] == (NoneType,):
        read = _reader(contents[0])
        return lambda value: None if value is None else read(value)
    if container in (list, Sequence):
        read = _reader(contents[0])
        return lambda value: [read(item) for item in _exactly(list, value)]
    if container is tuple and contents[-1] is ...:
        read = _reader(contents[0])
        return lambda value: tuple(read(item) for item in _exactly(list, value))
    if container is tuple:
        readers = [_reader(each) for each in contents]
        return lambda value: _read_tuple(readers, value)
    if container is dict:  # JSON's keys are always strings, so only the values need reading
        read = _reader(contents[1])
        return lambda value: {key: read(item) for key, item in _exactly(dict, value).items()}
    if hasattr(declared, "read"):  # a certificate within a certificate, of any kind in its family
        return declared.read
    if isinstance(declared, type) and dataclasses.is_dataclass(declared):
        return lambda value: read_fields(declared, value)
    raise NotImplementedError(f"a field cannot have the type {declared}")


def _read_tuple(readers: list[Reader], value: Any) -> tuple[Any, ...]:
    if len(_exactly(list, value)) != len(readers):
        raise TypeError(f"a list should have {len(readers)} items")
    return tuple(read(item) for read, item in zip(readers, value, strict=True))


def _exactly(wanted: type, value: Any) -> Any:
    """The value, if it has just this type; or TypeError. `isinstance` takes a bool for an int."""
    if type(value) is not wanted:
        raise TypeError(f"{type(value).__name__} stands where {wanted.__name__} should")
    return value
