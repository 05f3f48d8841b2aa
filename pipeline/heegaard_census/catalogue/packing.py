"""Remake the packaged tables from results/published, for `make catalogue`.

Each row also gets its name in KnotInfo or LinkInfo, if it has one. That is found by matching PD
codes from the package database_knotinfo with SnapPy's. No bound rests on the matching.
"""

from __future__ import annotations

import json
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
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
    "index",
    "name",
    "cusps",
    "volume",
    "homology",
    "genus_certified",
    "genus_lower_bound",
    "genus_upper_bound",
    "tunnel_certified",
    "tunnel_lower_bound",
    "tunnel_upper_bound",
    "rank_certified",
    "rank_lower_bound",
    "lower_method",
    "upper_method",
    "tunnel_lower_method",
    "tunnel_upper_method",
]
# How Parquet best packs the columns whose values do not repeat. The others get a dictionary.
_ENCODINGS = {
    "index": "DELTA_BINARY_PACKED",
    "name": "DELTA_BYTE_ARRAY",
    "volume": "BYTE_STREAM_SPLIT",
}
_COMPRESSION_LEVEL = 19  # slow to write, which is done once, and small in every install
_AFTER_THE_NAME = COLUMNS.index("name") + 1  # where the added columns go
_TRIES = 20  # triangulations of an exterior, in search of a geometric one
_GEOMETRIC = 1  # SnapPy's number for a solution with every tetrahedron positively oriented
_VOLUME_TOLERANCE = 1e-6

Links = dict[str, Any]  # Regina's links, by name
Invariant = Callable[[Any], object]  # of such a link up to mirror image, or None if it is not found


def knotinfo_names(knots: list[str]) -> dict[str, str]:
    """Map SnapPy's names of knots to KnotInfo's, as far as KnotInfo goes, or raise ValueError.

    Tables number their knots differently, so we compare the knots and not the names. Most have the
    same diagram up to symmetry. Otherwise the exteriors are isometric, or the knot is the only one
    left with its crossings and its HOMFLY-PT polynomial.
    """
    from database_knotinfo import link_list

    knotinfos = {
        knot["name"]: link_of(json.loads(knot["pd_notation"]))
        for knot in link_list()[1:]  # the first row holds the headings
        if knot["pd_notation"]  # the unknot has none
    }
    most_crossings = max(link.size() for link in knotinfos.values())
    snappys = {name: _link(name) for name in knots if (crossings_in(name) or 0) <= most_crossings}
    found = {}
    for invariant in (_diagram_signature, _isometry_signature, _crossings_and_polynomials):
        snappy_names = _told_apart(snappys, invariant)
        their_names = _told_apart(knotinfos, invariant)
        for value, name in snappy_names.items():
            if value in their_names:
                found[name] = their_names[value]
                del snappys[name], knotinfos[their_names[value]]
    if snappys or knotinfos:
        raise ValueError(f"these knots have no match: {[*snappys, *knotinfos]}")
    return found


def linkinfo_names() -> dict[str, str]:
    """Map SnapPy's names of links to LinkInfo's, which are the same, or raise ValueError.

    Both use Thistlethwaite's names. We confirm each by its diagram, or else by its exterior.
    """
    from database_knotinfo import link_list

    rows = link_list(proper_links=True)[1:]  # the first row holds the headings
    codes = {link["name_unoriented"]: link["pd_notation_vector"] for link in rows}
    for name, code in codes.items():
        pair = _link(name), _link(code)
        if not (_agree(*pair, _diagram_signature) or _agree(*pair, _isometry_signature)):
            raise ValueError(f"LinkInfo's {name} does not match SnapPy's")
    return {name: name for name in codes}


def _link(text: str) -> Any:
    return link_of(diagram_of(text) or [])


def _told_apart(links: Links, invariant: Invariant) -> dict[object, str]:
    """For each value of the invariant that only one of the links has, that link's name."""
    names = defaultdict(list)
    for name, link in links.items():
        names[invariant(link)].append(name)
    names.pop(None, None)
    return {value: sharing[0] for value, sharing in names.items() if len(sharing) == 1}


def _agree(one: Any, other: Any, invariant: Invariant) -> bool:
    value = invariant(one)
    return value is not None and value == invariant(other)


def _diagram_signature(link: Any) -> object:
    return link.sig()


def _isometry_signature(link: Any) -> object:
    """SnapPy's complete invariant of a hyperbolic exterior, or None if it finds none."""
    manifold = loading.snappy().Link(link.pdData()).exterior()
    for _ in range(_TRIES):
        if manifold.solution_type(enum=True) == _GEOMETRIC:
            with suppress(RuntimeError):
                return manifold.isometry_signature()
        manifold.randomize()
    return None


def _crossings_and_polynomials(link: Any) -> object:
    """The number of crossings, and the HOMFLY-PT polynomials of the link and its mirror image."""
    mirror = type(link)(link)
    mirror.reflect()
    return link.size(), *sorted(str(each.homfly()) for each in (link, mirror))


def _census_knots(knots: pa.Table, census: pa.Table) -> Iterator[tuple[str, str]]:
    """For each census manifold that is a tabulated knot's exterior, its name and the knot's."""
    snappy = loading.snappy()
    largest_volume = max(census["volume"].to_pylist())
    for name, volume in zip(knots["name"].to_pylist(), knots["volume"].to_pylist(), strict=True):
        if volume and volume < largest_volume + _VOLUME_TOLERANCE:
            exterior = snappy.OrientableCuspedCensus.identify(snappy.Manifold(name))
            if exterior:
                yield exterior.name(), name


def pack(results: Path) -> None:
    """Write each table under `results` beside this file, with `knotinfo_name` and `crossings`."""
    tables = {}
    for table, folder in FOLDERS.items():
        with closing(TableFile(results / folder)) as file:
            tables[table] = pa.concat_tables(chunk.select(COLUMNS) for chunk in file.chunks())
    knots = tables["knots"]["name"].to_pylist()
    knotinfo_name = knotinfo_names(knots) | linkinfo_names()
    knot_of_row = {name: name for name in knots}
    knot_of_row.update(_census_knots(tables["knots"], tables["cusped"]))
    for table, rows in tables.items():
        names = rows["name"].to_pylist()
        # SnapPy's name for each row's knot or link, or "" if it has none.
        links = names if table == "links" else [knot_of_row.get(name, "") for name in names]
        crossings = pa.array(map(crossings_in, links), pa.int64())
        their_names = pa.array(map(knotinfo_name.get, links), pa.string())
        rows = rows.add_column(_AFTER_THE_NAME, "crossings", crossings)
        rows = rows.add_column(_AFTER_THE_NAME, "knotinfo_name", their_names)
        pq.write_table(
            rows,
            Path(__file__).with_name(f"{table}.parquet"),
            compression="zstd",
            compression_level=_COMPRESSION_LEVEL,
            use_dictionary=[name for name in rows.column_names if name not in _ENCODINGS],
            column_encoding=_ENCODINGS,
        )


if __name__ == "__main__":
    pack(Path(sys.argv[1]))
