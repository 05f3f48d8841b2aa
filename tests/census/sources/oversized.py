"""Inputs past the limits, each with the words that must refuse it. The benchmark times them."""

import gzip

import pyarrow as pa
import pyarrow.parquet as pq

from heegaard_census.tables.rows import table_of
from heegaard_genus import Result

MIB = 2**20


def gzipped(line, mebibytes):
    """A small gzip file that expands to so many mebibytes of this line."""
    return gzip.compress(line * (MIB // len(line))) * mebibytes


def parquet(cells, **options):
    sink = pa.BufferOutputStream()
    pq.write_table(
        pa.table({"name": cells}), sink, compression="zstd", store_schema=False, **options
    )
    return sink.getvalue().to_pybytes()


def repeated(text, count):
    """A column of `count` cells that stores the text only once."""
    return pa.DictionaryArray.from_arrays(pa.repeat(pa.scalar(0, pa.int8()), count), [text])


EXPANDS, LONG, MANY = "limit of 256 MiB", "limit of 1 MiB", "limit of 10,000,000 lines"
DELTA = {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"}
# For each case, a function that makes the file's bytes, and the words of its refusal.
OVERSIZED = {
    "gzip of 1 GiB": (lambda: gzipped(b"m003(-3,1)\n", 1023), MANY),
    "gzip of 4 GiB": (lambda: gzipped(b"m003(-3,1) " + b"x" * 99 + b"\n", 4096), EXPANDS),
    "gzip of one line": (lambda: gzipped(b"x", 4096), LONG),
    "gzip of empty lines": (lambda: gzipped(b"\r", 4096), MANY),
    "gzip of XML": (lambda: gzip.compress(b"<regina>") + gzipped(b"<a>" * 99 + b"\n", 9), "nested"),
    "a long label": (
        lambda: b'<regina><tri label="' + (b"x" * 63 + b"\n") * 2**15 + b'"/></regina>',
        LONG,
    ),
    "a line of 50 MB": (lambda: b"m003(-3,1) " * 4_600_000, LONG),
    "a name of 5 MB": (lambda: b"cMcabbgqw\ncMcabbgqw " + b"x" * 5 * MIB + b"\n", LONG),
    "Parquet of 6 GB": (lambda: parquet(repeated("x" * 10**5, 60_000)), EXPANDS),
    "Parquet of differences": (lambda: parquet(["x" * 10**5] * 3000, **DELTA), EXPANDS),
    "Parquet with a long cell": (lambda: parquet(["x" * 5 * MIB] + ["y"] * 99), LONG),
    "Parquet of many rows": (lambda: parquet(repeated("x", 10**7 + 1)), MANY),
}


def table_of_one_long_name():
    """A table of results, of 2 GB in a few kilobytes."""
    table, sink = table_of(Result(index=i) for i in range(1000)), pa.BufferOutputStream()
    table = table.set_column(1, "name", repeated("x" * 2 * MIB, 1000))
    options = {"compression": "zstd", "store_schema": False, "dictionary_pagesize_limit": 9 * MIB}
    pq.write_table(table, sink, **options)
    return sink.getvalue().to_pybytes()
