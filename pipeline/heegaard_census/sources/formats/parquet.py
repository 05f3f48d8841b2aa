"""Parquet tables as input. A small file can expand enormously, so it is measured first."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import IO

import pyarrow as pa
import pyarrow.parquet as pq

from ...tables import expansion
from .. import headings, limits
from ..entry import Entry, SourceError
from ..layout import Choices
from ..rows import Row, read_rows

_LARGE_BYTES = limits.EXPANDED_BYTES // 16  # past this we read only the columns that we may need
_OVERHEAD_BYTES = 99  # allowed for each cell, for what the format stores beside its contents
_ROWS_AT_ONCE = 64  # that become Python's objects; few, since each cell may be large


def read_parquet(file: IO[bytes], choices: Choices) -> Iterator[Entry]:
    """Yield an entry for each row of a Parquet file, or raise SourceError."""
    try:
        reader = _Reader(file, choices.column)
        header = [*reader.header, ""]  # the last heading is for the columns that are not read
        yield from read_rows(header, reader.rows(), choices)
    except SourceError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        cause = expansion.fault_of_the_machine(error) or f"the Parquet file is damaged: {error}"
        raise SourceError(cause) from None


class _Reader:
    """A Parquet file that is within the limits. `header` names the columns that will be read."""

    def __init__(self, file: IO[bytes], column: str | None) -> None:
        parquet = pq.ParquetFile(file)
        metadata, schema = parquet.metadata, parquet.schema_arrow
        limits.require_within(lines=metadata.num_rows)
        chunks = expansion.column_chunks(metadata)
        self.header = [field.name for field in schema if not pa.types.is_nested(field.type)]
        # A large table's other columns, such as certificates, need not be read at all.
        is_large = sum(chunk.total_uncompressed_size for chunk in chunks) > _LARGE_BYTES
        self._skips_columns = is_large and headings.decide_alone(self.header, column)
        if self._skips_columns:
            needed = [name for name in self.header if headings.may_be_needed(name, column)]
            self.header = needed or self.header

        # First the sizes that the file states, which cost nothing to read, and then the real ones.
        chunks = [chunk for chunk in chunks if chunk.path_in_schema in self.header]
        limits.require_within(expanded=sum(chunk.total_uncompressed_size for chunk in chunks))
        for chunk in chunks:
            average_cell = chunk.total_uncompressed_size // max(1, chunk.num_values)
            limits.require_within(line=average_cell - _OVERHEAD_BYTES)
        self._batches = partial(expansion.compact_batches, file, metadata, self.header)
        for expanded, longest in expansion.sizes(self._batches()):
            limits.require_within(expanded=expanded, line=longest)

    def rows(self) -> Iterator[Row]:
        """Each row has a cell for each column in `header`, and a last one for those not read.

        That one is filled if any were skipped, so that no row passes for empty and is dropped.
        """
        unread = "…" if self._skips_columns else ""
        for number, values in enumerate(self._values()):
            yield Row(f"row {number}", [*map(_text, values), unread])

    def _values(self) -> Iterator[tuple]:
        for batch in self._batches():
            # Several columns may have one name, and then each mention of it takes the next.
            unused = {name: batch.schema.get_all_field_indices(name) for name in self.header}
            indices = [unused[name].pop(0) for name in self.header]
            for start in range(0, len(batch), _ROWS_AT_ONCE):
                piece = batch.slice(start, _ROWS_AT_ONCE)
                yield from zip(*(piece.column(i).to_pylist() for i in indices), strict=True)


def _text(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace").strip()
    return "" if value is None else str(value).strip()
