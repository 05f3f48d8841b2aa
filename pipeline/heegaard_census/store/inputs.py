"""A run's input, and the folder's record of it, which ties each row's index to one manifold.

A *mark* is a checksum of a manifold's text. A *rival* is a name or code that stood beside the
manifold in the input. A *seal* is a checksum of a table's bounds together with their marks.
"""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from heegaard_genus.inputs.links import tables

from ..errors import CensusError
from ..sources import Entry
from ..tables import expansion, rows, table
from ..tables.rows import Mask, bytes_of, storable
from ..tables.table import CHUNK_ROWS
from . import atomic

RECORD_NAME = "input.parquet"
_UNTIL_VERSION_2 = "input.json"
RECORDED = pa.schema({"name": pa.large_string(), "mark": pa.uint64()})
_TEXTS = ("manifold", "problem", "rival", "note")
_INPUT = pa.schema(
    [
        *RECORDED,
        *((text, pa.large_binary()) for text in _TEXTS),
        ("rivals_mark", pa.uint64()),  # where a folder may hold the rival
    ]
)
# The columns that a seal covers. Those on the rank follow from the others, and are newer.
SEALED = ["index", "name", "isosig", *(name for name in rows.CLAIMS if name not in rows.RANK)]
_SEAL_DIGITS = 32
_SEAL_DIGITS_IN_VERSION_2 = 16


def tabulated(entries: Iterable[Entry]) -> pa.Table:
    """The input, with each row's checksum, in a tenth of the memory that the entries would take."""
    entries = iter(entries)
    pieces = [_INPUT.empty_table()]
    while chunk := list(islice(entries, CHUNK_ROWS)):
        columns = [
            [storable(entry.name) for entry in chunk],
            [_mark(entry.manifold, entry.problem) for entry in chunk],
            [bytes_of(entry.manifold) for entry in chunk],
            [entry.problem and bytes_of(entry.problem) for entry in chunk],
            [entry.rival and bytes_of(entry.rival) for entry in chunk],
            [entry.note and bytes_of(entry.note) for entry in chunk],
            [_mark(entry.rival) if entry.rival_may_be_stored else None for entry in chunk],
        ]
        pieces.append(pa.table(columns, schema=_INPUT))
    return pa.concat_tables(pieces).combine_chunks()


def _mark(manifold: str | None, problem: str | None = None) -> int:
    """A checksum, of 64 bits, of a manifold's text and of any reason why it cannot be read."""
    marked = [manifold, problem]
    if manifold and tables.needs_knotinfos_handedness(manifold):
        # Up to 0.6.0 such text had SnapPy's handedness, so those results must not pass for its own.
        marked.append("KnotInfo's handedness")
    return int.from_bytes(hashlib.sha256(json.dumps(marked).encode()).digest()[:8])


def as_stored(entries: pa.Table, marks: pa.ChunkedArray) -> tuple[pa.Table, int]:
    """The input, with a row's name in place of its code where the name has one of these marks.

    Earlier releases read the name, and their folders must still resume. Also counts those rows.
    """
    marks = marks.combine_chunks()
    by_name = pc.and_not(pc.is_in(entries["rivals_mark"], marks), pc.is_in(entries["mark"], marks))
    exchanged = {"mark": "rivals_mark", "manifold": "rival", "rival": "manifold"}
    columns = {
        name: pc.if_else(by_name, entries[exchanged[name]], entries[name])
        if name in exchanged
        else entries[name]
        for name in entries.column_names
    }
    return pa.table(columns, schema=_INPUT), pc.sum(by_name).as_py() or 0


@dataclass(frozen=True)
class Record:
    """The seed, and each input row's name and checksum."""

    seed: int
    rows: pa.Table = field(default_factory=RECORDED.empty_table)

    @classmethod
    def read(cls, folder: Path) -> Record | None:
        """The folder's record, in any version; or None if it has none."""
        for path in filter(Path.exists, (folder / RECORD_NAME, folder / _UNTIL_VERSION_2)):
            try:
                with path.open("rb") as file:
                    if path.name == RECORD_NAME:
                        stored = pq.ParquetFile(file, page_checksum_verification=True).read(
                            use_threads=False
                        )
                        facts = json.loads(stored.schema.metadata[table.METADATA_KEY])
                    else:
                        facts = json.load(file)
                table.require_known_format(facts["format_version"], path)
                if path.name != RECORD_NAME:
                    names = [storable(name) for name, _ in facts["rows"]]
                    stored = pa.table(
                        [names, [int(x, 16) for _, x in facts["rows"]]], schema=RECORDED
                    )
                return cls(int(facts["seed"]), stored.cast(RECORDED).combine_chunks())
            except CensusError:
                raise
            except Exception as error:
                if cause := expansion.fault_of_the_machine(error):
                    raise CensusError(f"cannot read {path}: {cause}") from None
                raise unmatched(path, "unreadable") from None
        return None

    def write(self, folder: Path) -> None:
        """Replace the record. An earlier release then refuses the folder, and harms nothing."""
        facts = json.dumps({"format_version": table.FORMAT_VERSION, "seed": self.seed})
        with atomic.replacing(folder / RECORD_NAME) as file:
            stored = self.rows.replace_schema_metadata({table.METADATA_KEY: facts})
            pq.write_table(stored, file, compression="zstd", write_page_checksum=True)
        atomic.settle(folder)
        (folder / _UNTIL_VERSION_2).unlink(missing_ok=True)

    def holds(self, chunk: pa.Table) -> Mask:
        """Whether each row has the name that is recorded for its index."""
        index = rows.numbers(chunk, "index")
        within = (index >= 0) & (index < len(self.rows))
        same = pc.equal(chunk["name"].filter(within), self.rows["name"].take(index[within]))
        within[within] = same.fill_null(False).to_numpy()
        return within

    def seal(self, chunks: Iterable[pa.Table], like: object = None) -> str:
        """A checksum that ties the rows' bounds to their inputs, which can no longer change.

        To compare with a stored seal, give that as `like`: its length tells its version.
        """
        if len(str(like)) == _SEAL_DIGITS_IN_VERSION_2:
            as_bytes, digits = _sealed_in_version_2, _SEAL_DIGITS_IN_VERSION_2
        else:
            as_bytes, digits = _sealed, _SEAL_DIGITS
        seal = hashlib.sha256()
        for chunk in chunks:
            chunk = chunk.filter(rows.has_bounds(chunk))
            marks = self.rows["mark"].take(chunk["index"])
            seal.update(as_bytes(chunk, marks))
        return seal.hexdigest()[:digits]


def _sealed(chunk: pa.Table, marks: pa.ChunkedArray) -> bytes:
    """The bytes that a seal takes from these rows: a line for each, with its mark first."""
    cells = [column.cast(pa.string()).fill_null("") for column in (marks, *chunk.columns)]
    return "".join(pc.binary_join_element_wise(*cells, "\n", ",").to_pylist()).encode()


def _sealed_in_version_2(chunk: pa.Table, marks: pa.ChunkedArray) -> bytes:
    """What version 2 sealed: the repr of each row, with its name as it was before `storable`."""

    def as_given(name: str) -> str:
        return re.sub(r"\\u(d[89a-f][0-9a-f]{2})", lambda code: chr(int(code[1], 16)), name)

    texts = []
    for mark, row in zip(marks.to_pylist(), chunk.to_pylist(), strict=True):
        _index, name, isosig, *claims = row.values()
        on_genus, on_tunnels = tuple(claims[:3]), tuple(claims[3:])
        texts.append(ascii(((as_given(name), f"{mark:016x}"), isosig, on_genus, on_tunnels)))
    return "".join(texts).encode()


def unmatched(path: Path, fault: str) -> CensusError:
    """The refusal of a folder whose record is lost: a name alone does not fix a manifold."""
    return CensusError(
        f"{path} is {fault}, so the results beside it cannot be matched to this input. They are "
        "left as they are; use another folder"
    )
