"""Parquet tables as input. They are measured first."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import IO

import pyarrow as pa
import pyarrow.parquet as pq

from ...tables import expansion
from .. import limits
from ..columns import Choices, Row, decides, is_read, read_rows
from ..entry import Entry, SourceError


def read_parquet(file: IO[bytes], choices: Choices) -> Iterator[Entry]:
    """Read a Parquet file's rows."""
    try:
        reader = _Reader(file, choices.column)
        yield from read_rows([*reader.header, ""], reader.rows(), choices)
    except SourceError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        cause = expansion.fault_of_the_machine(error) or f"the Parquet file is damaged: {error}"
        raise SourceError(cause) from None


class _Reader:
    def __init__(self, file: IO[bytes], column: str | None) -> None:
        plain = pq.ParquetFile(file)
        metadata, schema = plain.metadata, plain.schema_arrow
        limits.require_within(lines=metadata.num_rows)
        chunks = expansion.column_chunks(metadata)
        self.header = [field.name for field in schema if not pa.types.is_nested(field.type)]
        # A large table's other columns, such as certificates, need not be read at all.
        large = sum(chunk.total_uncompressed_size for chunk in chunks) > limits.EXPANDED_BYTES // 16
        self._pruned = large and decides(self.header, column)
        if self._pruned:
            self.header = [name for name in self.header if is_read(name, column)] or self.header
        chunks = [chunk for chunk in chunks if chunk.path_in_schema in self.header]
        limits.require_within(expanded=sum(chunk.total_uncompressed_size for chunk in chunks))
        for chunk in chunks:
            limits.require_within(
                line=chunk.total_uncompressed_size // max(1, chunk.num_values) - 99
            )
        self._batches = partial(expansion.compact_batches, file, metadata, self.header)
        for expanded, longest in expansion.sizes(self._batches()):
            limits.require_within(expanded=expanded, line=longest)

    def rows(self) -> Iterator[Row]:
        number, unread = 0, "…" * self._pruned  # so that no row passes for empty, and is skipped
        for batch in self._batches():
            for start in range(0, len(batch), 64):
                columns = {name: batch.schema.get_all_field_indices(name) for name in self.header}
                piece = batch.slice(start, 64)
                values = [piece.column(columns[name].pop(0)).to_pylist() for name in self.header]
                for row in zip(*values, strict=True):
                    yield Row(f"row {number}", [*map(_text, row), unread])
                    number += 1


def _text(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace").strip()
    return "" if value is None else str(value).strip()
