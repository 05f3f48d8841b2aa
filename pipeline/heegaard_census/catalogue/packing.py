"""Remake the packaged tables from results/published, for `make catalogue`.

KnotInfo's PD codes come from the package database_knotinfo. No bound rests on the matching.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from heegaard_genus.inputs.links.planar import link_of
from heegaard_genus.inputs.links.tables import crossings_in
from heegaard_genus.inputs.manifolds.reading import diagram_of
from heegaard_genus.runtime import loading

from ..tables.table import TableFile
from .reading import FOLDERS

COLUMNS = [
    *("index", "name", "cusps", "volume", "homology"),
    *(f"{x}_{y}" for x in ("genus", "tunnel") for y in ("certified", "lower_bound", "upper_bound")),
    *("lower_method", "upper_method", "tunnel_lower_method", "tunnel_upper_method"),
]
_ENCODINGS = {
    "index": "DELTA_BINARY_PACKED",
    "name": "DELTA_BYTE_ARRAY",
    "volume": "BYTE_STREAM_SPLIT",
}


def knotinfo_names(knots: list[str]) -> dict[str, str]:
    """For SnapPy's names. Tables number their knots differently, so only diagrams are compared.

    Most are the same up to symmetry. Otherwise the exteriors are isometric, or the knot is the
    only one left with its crossings and its HOMFLY-PT polynomial.
    """
    from database_knotinfo import link_list

    theirs = {
        knot["name"]: link_of(json.loads(knot["pd_notation"]))
        for knot in link_list()[1:]
        if knot["pd_notation"]
    }
    most = max(link.size() for link in theirs.values())
    ours = {
        name: link_of(diagram_of(name) or []) for name in knots if (crossings_in(name) or 0) <= most
    }
    found = {}
    for invariant in (_diagram, _exterior, _polynomial):
        groups: dict[object, tuple[list[str], list[str]]] = {}
        for side, links in enumerate((ours, theirs)):
            for name, link in links.items():
                groups.setdefault(invariant(link), ([], []))[side].append(name)
        for key, names in groups.items():
            if key is not None and [*map(len, names)] == [1, 1]:
                (name,), (found[name],) = names
                del ours[name], theirs[found[name]]
    if ours or theirs:
        raise ValueError(f"these knots have no match: {[*ours, *theirs]}")
    return found


def linkinfo_names() -> dict[str, str]:
    """LinkInfo and SnapPy both have Thistlethwaite's names. The diagrams or exteriors show it."""
    from database_knotinfo import link_list

    codes = {link["name_unoriented"]: link["pd_notation_vector"] for link in link_list(True)[1:]}
    for name, code in codes.items():
        ours, theirs = (link_of(diagram_of(text) or []) for text in (name, code))
        if not any((key := each(ours)) and key == each(theirs) for each in (_diagram, _exterior)):
            raise ValueError(f"LinkInfo's {name} does not match SnapPy's")
    return {name: name for name in codes}


def _diagram(link: Any) -> object:
    return link.sig()


def _exterior(link: Any) -> object:
    manifold = loading.snappy().Link(link.pdData()).exterior()
    for _ in range(20):
        if manifold.solution_type(enum=True) == 1:
            with suppress(RuntimeError):
                return manifold.isometry_signature()
        manifold.randomize()
    return None


def _polynomial(link: Any) -> object:
    mirror = type(link)(link)
    mirror.reflect()
    return link.size(), *sorted(str(each.homfly()) for each in (link, mirror))


def _census_knots(knots: pa.Table, census: pa.Table) -> Iterator[tuple[str, str]]:
    """The census manifolds that are exteriors of tabulated knots, each with its knot."""
    snappy, largest = loading.snappy(), max(census["volume"].to_pylist())
    for name, volume in zip(knots["name"].to_pylist(), knots["volume"].to_pylist(), strict=True):
        if (
            volume
            and volume < largest + 1e-6
            and (twin := snappy.OrientableCuspedCensus.identify(snappy.Manifold(name)))
        ):
            yield twin.name(), name


def pack(results: Path) -> None:
    tables = {}
    for table, folder in FOLDERS.items():
        with closing(TableFile(results / folder)) as file:
            tables[table] = file.read(COLUMNS)
    knot = {name: name for name in tables["knots"]["name"].to_pylist()}
    familiar = knotinfo_names(list(knot))
    familiar |= linkinfo_names()
    knot.update(_census_knots(tables["knots"], tables["cusped"]))
    for table, rows in tables.items():
        names = rows["name"].to_pylist()
        knots = names if table == "links" else [knot.get(name, "") for name in names]
        rows = rows.add_column(2, "crossings", pa.array(map(crossings_in, knots), pa.int64()))
        rows = rows.add_column(2, "knotinfo_name", pa.array(map(familiar.get, knots), pa.string()))
        pq.write_table(
            rows,
            Path(__file__).with_name(f"{table}.parquet"),
            compression="zstd",
            compression_level=19,
            use_dictionary=[name for name in rows.column_names if name not in _ENCODINGS],
            column_encoding=_ENCODINGS,
        )


if __name__ == "__main__":
    pack(Path(sys.argv[1]))
