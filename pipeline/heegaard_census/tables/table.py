"""Rows as Parquet: the format of the table and of its part files."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ..errors import CensusError
from . import expansion
from .rows import RANK, SCHEMA

FORMAT_VERSION = 4  # of tables and of folders
TABLE_NAME = "genus.parquet"
CHUNK_ROWS = 2**13  # what is held at a time, and so a row group of the table
# A file may expand to so many bytes, or to so many times its size. Ours stay under 10 times.
_ALWAYS_READ = 2**28
_MOST_EXPANSION = 200
_BUFFER_BYTES = 2**18  # for reading, in place of a whole column of a row group
_BLOCK_BYTES = 2**20
METADATA_KEY = b"heegaard_census"
_SINCE_VERSION_2 = SCHEMA.names[
    SCHEMA.get_field_index("cusps") : SCHEMA.get_field_index("crossings")
]
_SINCE_VERSION_3 = ["crossings", "other_names"]


class NotATable(CensusError):
    """The file is damaged, or holds something else."""


def frame_of(table: pa.Table) -> pd.DataFrame:
    """The rows as a DataFrame, in which an integer column with nulls stays one of integers."""
    frame = table.to_pandas(types_mapper={pa.int64(): pd.Int64Dtype()}.get)
    frame["index"] = frame["index"].astype("int64")
    return frame


# Without pandas' own metadata, `pandas.read_parquet` turns integers with nulls into floats.
_FOR_PANDAS = pa.Table.from_pandas(
    frame_of(SCHEMA.empty_table()), SCHEMA, preserve_index=False
).schema.metadata


def write(
    file: IO[bytes],
    chunks: Iterable[pa.Table],
    metadata: Mapping[str, Any],
    group: int = CHUNK_ROWS,
) -> None:
    """Write the rows as they come, in row groups of at most this many."""
    ours = json.dumps({"format_version": FORMAT_VERSION, **metadata})
    schema = SCHEMA.with_metadata({**_FOR_PANDAS, METADATA_KEY: ours})
    with pq.ParquetWriter(file, schema, compression="zstd", write_page_checksum=True) as writer:
        for chunk in chunks:
            writer.write_table(chunk, group)


class TableFile:
    """A table or part of any version, read a piece at a time in today's columns.

    One that pandas has saved again has no metadata.
    """

    def __init__(self, path_or_dir: str | os.PathLike[str]) -> None:
        path = Path(path_or_dir)
        self.path = path / TABLE_NAME if path.is_dir() else path
        try:
            opened = self.path.open("rb")
        except OSError as error:
            raise CensusError(f"cannot read {self.path}: {error.strerror}") from None
        source = pa.PythonFile(opened)
        self._source, self.close = source, source.close
        self._descriptor = opened.fileno()
        self._as_opened = self._size_and_time()
        try:
            self._open(source)
        except CensusError:
            self.close()
            raise

    def _open(self, source: pa.NativeFile) -> None:
        """Read the footer, and refuse a file whose columns are not a genus table's."""
        with self._unless_damaged():
            self._file = pq.ParquetFile(
                source, buffer_size=_BUFFER_BYTES, pre_buffer=False, page_checksum_verification=True
            )
            schema = self._file.schema_arrow
            self.metadata = dict(json.loads((schema.metadata or {}).get(METADATA_KEY, "{}")))
        require_known_format(self.metadata.get("format_version", FORMAT_VERSION), self.path)
        names, shape = schema.names, self._file.metadata
        self._absent = _absent_by_age(names)
        if nested := [
            f.name for f in schema if f.name in SCHEMA.names and pa.types.is_nested(f.type)
        ]:
            raise NotATable(f"{self.path} is not a genus table: {nested[0]} holds lists")
        if missing := [n for n in SCHEMA.names if names.count(n) != 1 and n not in self._absent]:
            raise NotATable(f"{self.path} is not a genus table: it lacks {', '.join(missing)}")
        self.has_other_columns = not set(names) <= set(SCHEMA.names) - set(self._absent)
        self.groups = [shape.row_group(i).num_rows for i in range(shape.num_row_groups)]

    def __len__(self) -> int:
        return sum(self.groups)

    def blocks(self) -> Iterator[bytes]:
        """The bytes of the file that was opened, even if another has since taken its path."""
        offset = 0
        with self._unless_damaged():
            while block := os.pread(self._descriptor, _BLOCK_BYTES, offset):
                offset += len(block)
                yield block

    def checksum(self) -> str:
        """The SHA-256 of those bytes."""
        digest = hashlib.sha256()
        for block in self.blocks():
            digest.update(block)
        return digest.hexdigest()

    def require_unchanged(self) -> None:
        """Refuse a file that was written over while we read it."""
        if self._size_and_time() != self._as_opened:
            raise CensusError(f"{self.path} was changed while it was being read; run this again")

    def _size_and_time(self) -> tuple[int, int]:
        status = os.fstat(self._descriptor)
        return status.st_size, status.st_mtime_ns

    def require_proportion(self, columns: Sequence[str] = SCHEMA.names) -> None:
        """Refuse a file that expands out of all proportion, before any work is spent on it."""
        with self._unless_damaged():
            metadata, stored = self._file.metadata, self._stored(columns)
            chunks = [c for c in expansion.column_chunks(metadata) if c.path_in_schema in stored]
            # The footer's own figures come first, since they cost nothing. A cell takes 8 bytes.
            claimed = [8 * len(stored) * len(self), sum(c.total_uncompressed_size for c in chunks)]
            batches = expansion.compact_batches(self._source, metadata, stored)
            limit = max(_ALWAYS_READ, _MOST_EXPANSION * self._source.size())
            measured = (expanded for expanded, _longest in expansion.sizes(batches))
            if any(size > limit for size in chain(claimed, measured)):
                raise CensusError(
                    f"{self.path} expands to more than the limit of {_ALWAYS_READ >> 20} MiB, or "
                    f"{_MOST_EXPANSION} times its size if that is more"
                )

    def chunks(self, columns: Sequence[str] = SCHEMA.names) -> Iterator[pa.Table]:
        """All the rows in order. The columns must include `index`."""
        with self._unless_damaged():
            stored = self._stored(columns)
            for batch in self._file.iter_batches(CHUNK_ROWS, columns=stored, use_threads=False):
                yield self._current(pa.Table.from_batches([batch]), columns)

    def read(self, columns: Sequence[str] = SCHEMA.names) -> pa.Table:
        """All the rows at once."""
        return pa.concat_tables([SCHEMA.empty_table().select(columns), *self.chunks(columns)])

    def frame(self, columns: Sequence[str]) -> pd.DataFrame:
        """All the rows as a DataFrame, with the metadata in `attrs`."""
        with self._unless_damaged():
            frame = frame_of(self.read(columns))
        pa.default_memory_pool().release_unused()
        frame.attrs = self.metadata
        return frame

    def group(self, number: int, columns: Sequence[str]) -> pa.Table:
        """One Parquet row group. `groups` lists their sizes."""
        with self._unless_damaged():
            stored = self._file.read_row_group(number, self._stored(columns), use_threads=False)
            return self._current(stored, columns)

    def _stored(self, columns: Sequence[str]) -> list[str]:
        """The columns to read from the file, in order to give these."""
        wanted = set(columns) - set(self._absent)
        if "cusps" in self._absent:
            wanted.add("isosig")  # `_current` works out the cusps from it
        return [name for name in SCHEMA.names if name in wanted]

    def _current(self, table: pa.Table, columns: Sequence[str]) -> pa.Table:
        """The rows as read, in today's columns and types.

        Earlier versions lack the last columns, and in version 1 every manifold is closed.
        """
        table.validate(full=True)
        arrays = []
        for field in map(SCHEMA.field, columns):
            column = pa.nulls(len(table)) if field.name in self._absent else table[field.name]
            try:
                arrays.append(column if column.type == field.type else column.cast(field.type))
            except MemoryError:
                raise
            except pa.ArrowException:
                fault = f"the column {field.name} must hold {field.type}"
                raise NotATable(f"{self.path}: {fault}") from None
            if field.name == "cusps" and "cusps" in self._absent:
                arrays[-1] = pc.if_else(pc.is_valid(table["isosig"]), 0, arrays[-1])
        if table["index"].null_count:
            raise NotATable(f"{self.path}: some row has no index")
        return pa.table(arrays, names=list(columns))

    @contextmanager
    def _unless_damaged(self) -> Iterator[None]:
        """Turn a failed read into NotATable, or into CensusError if the machine is at fault."""
        try:
            yield
        except CensusError:
            raise
        except (
            pa.ArrowException,
            MemoryError,
            OSError,
            RecursionError,
            ValueError,
            TypeError,
        ) as error:
            if cause := expansion.fault_of_the_machine(error):
                raise CensusError(f"cannot read {self.path}: {cause}") from None
            raise NotATable(f"{self.path} is damaged, or is not a Parquet file: {error}") from None


def _absent_by_age(names: list[str]) -> list[str]:
    """The columns that a table with these columns lacks because it is of an earlier version."""
    absent = []
    if "isosig" in names and set(_SINCE_VERSION_2).isdisjoint(names):
        absent += _SINCE_VERSION_2
    # A user's own column in an older table may have one of the newest names.
    if not set(_SINCE_VERSION_3) <= set(names):
        absent += _SINCE_VERSION_3
    # Version 4 brought these. If just one is there it is still read, so that `verify` checks it.
    absent += [name for name in RANK if name not in names]
    return absent


def require_known_format(version: object, source: Path) -> None:
    """Refuse what a later release wrote, rather than misread it."""
    if version not in range(1, FORMAT_VERSION + 1):
        raise CensusError(
            f"{source} has format version {version!r}, and this heegaard-census reads only "
            f"up to version {FORMAT_VERSION}; upgrade it"
        )


def read_table(path_or_dir: str | os.PathLike[str]) -> pd.DataFrame:
    """Read a table of any version of the format, with today's columns.

    Args:
        path_or_dir: The table's Parquet file, or a folder that holds it as genus.parquet.

    Returns:
        A row for each manifold, with the columns of docs/table.md. The metadata is in `attrs`.

    Raises:
        CensusError: The file is missing or damaged, is not such a table, or is of a later version.

    >>> from heegaard_census import read_table
    >>> table = read_table("results/published")  # in a clone
    >>> table.genus_certified.value_counts().tolist()
    [8328, 2703]
    >>> table.attrs["seed"]
    0
    """
    with closing(TableFile(path_or_dir)) as file:
        return file.frame(SCHEMA.names)
