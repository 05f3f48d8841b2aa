"""Parquet tables. A few kilobytes can stand for gigabytes, so they are measured first."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from . import limits
from .columns import Choices, Row, decides, is_read, read_rows
from .entry import Entry, SourceError

_BATCH_ROWS = 2**14
_BATCH_BYTES = 2**26


def read_parquet(file: IO[bytes], choices: Choices) -> Iterator[Entry]:
    """Read a Parquet file's rows."""
    try:
        reader = _Reader(file, choices.column)
        reader.measure()
        yield from read_rows([*reader.header, ""], reader.rows(), choices)
    except SourceError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise SourceError(f"the Parquet file is damaged: {error}") from None


class _Reader:
    def __init__(self, file: IO[bytes], column: str | None) -> None:
        plain = pq.ParquetFile(file)
        metadata, schema = plain.metadata, plain.schema_arrow
        limits.require_within(lines=metadata.num_rows)
        groups = map(metadata.row_group, range(metadata.num_row_groups))
        chunks = [group.column(i) for group in groups for i in range(group.num_columns)]
        self.header = [field.name for field in schema if not pa.types.is_nested(field.type)]
        # A large table's other columns, such as certificates, need not be read at all.
        large = sum(chunk.total_uncompressed_size for chunk in chunks) > limits.EXPANDED_BYTES // 16
        self._pruned = large and decides(self.header, column)
        if self._pruned:
            self.header = [name for name in self.header if is_read(name, column)] or self.header
        chunks = [chunk for chunk in chunks if chunk.path_in_schema in self.header]
        limits.require_within(expanded=sum(chunk.total_uncompressed_size for chunk in chunks))
        # Read as a dictionary, repeated text does not expand. Where that cannot be done, no cell
        # is longer than its chunk, and so small enough batches are safe.
        as_dictionary = set(self.header)
        self._batch = _BATCH_ROWS
        for chunk in chunks:
            limits.require_within(
                line=chunk.total_uncompressed_size // max(1, chunk.num_values) - 99
            )
            delta = any("BYTE_ARRAY" in encoding for encoding in chunk.encodings)
            if delta or chunk.physical_type == "FIXED_LEN_BYTE_ARRAY":
                as_dictionary.discard(chunk.path_in_schema)
                self._batch = min(
                    self._batch, 1 + _BATCH_BYTES // (1 + chunk.total_uncompressed_size)
                )
        self._file = pq.ParquetFile(file, metadata=metadata, read_dictionary=list(as_dictionary))

    def _batches(self) -> Iterator[pa.RecordBatch]:
        names = list(dict.fromkeys(self.header))
        for group in range(self._file.num_row_groups):  # each has dictionaries of its own
            yield from self._file.iter_batches(self._batch, [group], names, use_threads=False)

    def measure(self) -> None:
        expanded = 0
        for batch in self._batches():
            for cells in batch.columns:
                coded = pa.types.is_dictionary(cells.type)
                try:
                    lengths = pc.binary_length(cells.dictionary if coded else cells)
                except pa.ArrowNotImplementedError:  # numbers
                    expanded += cells.nbytes
                    continue
                lengths = lengths.take(cells.indices) if coded else lengths
                expanded += pc.sum(lengths).as_py() or 0
                limits.require_within(line=pc.max(lengths).as_py() or 0)
            limits.require_within(expanded=expanded)

    def rows(self) -> Iterator[Row]:
        number, unread = 0, "…" * self._pruned  # so that no row passes for empty, and is skipped
        for batch in self._batches():
            for start in range(0, len(batch), 64):
                columns = {name: batch.schema.get_all_field_indices(name) for name in self.header}
                piece = batch.slice(start, 64)
                values = [piece.column(columns[name].pop(0)).to_pylist() for name in self.header]
                for row in zip(*values, strict=True):
                    yield f"row {number}", [*map(_text, row), unread]
                    number += 1


def _text(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace").strip()
    return "" if value is None else str(value).strip()
