"""What a Parquet file expands to. A few kilobytes can stand for gigabytes."""

from __future__ import annotations

import errno
import re
from collections.abc import Iterator, Sequence
from typing import IO

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

# A batch has at most so many rows, and fewer if they could expand to more than so many bytes.
_BATCH_ROWS = 2**14
_BATCH_BYTES = 2**26


def column_chunks(metadata: pq.FileMetaData) -> list[pq.ColumnChunkMetaData]:
    """What the file's footer says of each column of each row group."""
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    return [group.column(i) for group in groups for i in range(group.num_columns)]


def compact_batches(
    file: IO[bytes], metadata: pq.FileMetaData, names: Sequence[str]
) -> Iterator[pa.RecordBatch]:
    """These columns, in little more memory than their chunks take uncompressed.

    Read as a dictionary, repeated text does not expand. Where that cannot be done, no cell is
    longer than its chunk, and so small enough batches are safe.
    """
    as_dictionary, rows = set(names), _BATCH_ROWS
    for chunk in (chunk for chunk in column_chunks(metadata) if chunk.path_in_schema in names):
        delta = any("BYTE_ARRAY" in encoding for encoding in chunk.encodings)
        if delta or chunk.physical_type == "FIXED_LEN_BYTE_ARRAY":
            as_dictionary.discard(chunk.path_in_schema)
            rows = min(rows, 1 + _BATCH_BYTES // (1 + chunk.total_uncompressed_size))
    reader = pq.ParquetFile(file, metadata=metadata, read_dictionary=list(as_dictionary))
    for group in range(reader.num_row_groups):  # each has dictionaries of its own
        yield from reader.iter_batches(rows, [group], list(dict.fromkeys(names)), use_threads=False)


def sizes(batches: Iterator[pa.RecordBatch]) -> Iterator[tuple[int, int]]:
    """For each column of each batch, yield the expanded bytes so far, and its longest cell's."""
    expanded = 0
    for cells in (cells for batch in batches for cells in batch.columns):
        coded = pa.types.is_dictionary(cells.type)
        try:
            lengths = pc.binary_length(cells.dictionary if coded else cells)
        except pa.ArrowNotImplementedError:  # numbers
            expanded += cells.nbytes
            yield expanded, 0
            continue
        lengths = lengths.take(cells.indices) if coded else lengths
        expanded += pc.sum(lengths).as_py() or 0
        yield expanded, pc.max(lengths).as_py() or 0


def fault_of_the_machine(error: Exception) -> str | None:
    """Why a read failed, if that says nothing of the file. Arrow's codecs raise a bare OSError."""
    if isinstance(error, MemoryError) or re.search(
        r"(?i)\balloc|malloc|of memory|bad_alloc", str(error)
    ):
        return "there is not enough memory to read it"
    if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):  # a seek to nowhere
        return error.strerror
    return None
