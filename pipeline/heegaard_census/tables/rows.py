"""Rows in bulk, as Arrow tables. Only a worker, or a rare case, makes a `Result` of each."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from heegaard_genus.certificates import searches
from heegaard_genus.result import Result

Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

SCHEMA = pa.schema(
    {
        "index": pa.int64(),
        "name": pa.string(),
        "isosig": pa.string(),
        "tetrahedra": pa.int64(),
        "volume": pa.float64(),
        "homology": pa.string(),
        "genus_lower_bound": pa.int64(),
        "genus_upper_bound": pa.int64(),
        "genus_certified": pa.int64(),
        "lower_method": pa.string(),
        "upper_method": pa.string(),
        "lower_certificate": pa.string(),
        "upper_certificate": pa.string(),
        "status": pa.string(),
        "message": pa.string(),
        "seconds": pa.float64(),
        "search_tetrahedra": pa.int64(),
        "surfaces": pa.int64(),
        "cusps": pa.int64(),
        "tunnel_lower_bound": pa.int64(),
        "tunnel_upper_bound": pa.int64(),
        "tunnel_certified": pa.int64(),
        "tunnel_lower_method": pa.string(),
        "tunnel_upper_method": pa.string(),
        "tunnel_lower_certificate": pa.string(),
        "tunnel_upper_certificate": pa.string(),
        "crossings": pa.int64(),
        "other_names": pa.string(),
        "rank_lower_bound": pa.int64(),
        "rank_certified": pa.int64(),
    }
)
LOWER_CERTIFICATES = ["lower_certificate", "tunnel_lower_certificate"]
RANK = ["rank_lower_bound", "rank_certified"]
CLAIMS = [name for name in SCHEMA.names if name.endswith(("_bound", "_certified"))]


def record_of(row: Result) -> dict[str, Any]:
    """The row's columns. Two of them may quote a file name that is not valid Unicode."""
    return vars(row) | {name: storable(getattr(row, name)) for name in ("name", "message")}


def storable(text: str) -> str:
    """The text as valid Unicode, with each lone surrogate spelled out."""
    return text.encode(errors="backslashreplace").decode()


def bytes_of(text: str) -> bytes:
    """Any text at all, for a binary column. `text_of` gives it back unchanged."""
    return text.encode(errors="surrogatepass")


def text_of(content: bytes) -> str:
    """The inverse of `bytes_of`."""
    return content.decode(errors="surrogatepass")


def table_of(rows: Iterable[Result]) -> pa.Table:
    return pa.Table.from_pylist(list(map(record_of, rows)), SCHEMA)


def results_of(table: pa.Table) -> list[Result]:
    return [Result(**row) for row in table.to_pylist()]


def numbers(table: pa.Table, column: str) -> Indices:
    """An integer column, with -1 for null."""
    return table[column].fill_null(-1).to_numpy()


def has_bounds(table: pa.Table) -> Mask:
    """Whether each row claims anything, as in `Result.has_bounds`."""
    claims = [name for name in CLAIMS if name in table.column_names]  # a seal has none on the rank
    return np.any([table[name].is_valid().to_numpy() for name in claims], axis=0)


def rests_on_a_search(table: pa.Table) -> Mask:
    """Whether either of each row's `LOWER_CERTIFICATES` rests on a complete search."""
    return np.any([searched(table[name]) for name in LOWER_CERTIFICATES], axis=0)


def searched(certificates: pa.ChunkedArray) -> Mask:
    """Whether each of these certificates rests on a complete search."""
    # Parsing decides, but is slow. JSON can name a kind only by its letters, or with an escape.
    may_name_it = pc.or_(
        pc.match_substring(certificates, searches.SEARCH_KIND),
        pc.match_substring(certificates, "\\"),
    )
    found = np.array(may_name_it.fill_null(False), bool)
    found[found] = list(map(searches.rests_on_a_search, certificates.filter(found).to_pylist()))
    return found


def settled(table: pa.Table) -> Mask:
    """Whether all of each row is certified, as in `Result.settled`."""
    genus, tunnels = (table[f"{x}_certified"].is_valid().to_numpy() for x in ("genus", "tunnel"))
    return genus & (tunnels | (numbers(table, "cusps") <= 0))


def packed(table: pa.Table) -> bytes:
    """The table as bytes in Arrow's format. A pickle of a slice would carry the whole table."""
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()


def unpacked(content: bytes) -> pa.Table:
    """The inverse of `packed`."""
    return pa.ipc.open_stream(content).read_all()
