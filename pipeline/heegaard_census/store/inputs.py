"""A run's input, and the folder's record of it, which ties each row's index to one manifold."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from json.encoder import encode_basestring_ascii
from pathlib import Path
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .. import rows
from ..errors import CensusError
from ..rows import Indices, Mask, bytes_of, text_of
from ..sources import Entry
from . import atomic, table
from .table import CHUNK_ROWS

_RECORDED = pa.schema({"name": pa.large_binary(), "mark": pa.string()})
_INPUT = pa.schema([*_RECORDED, ("manifold", pa.large_binary()), ("problem", pa.large_binary())])
_BETWEEN_ROWS = re.compile(rb'[0-9a-f]"\], \["')  # no JSON string holds this
_MOST_SKIPPED = 10  # lines in a row
SEALED = ["index", "name", "isosig", *rows.CLAIMS]


def tabulated(entries: Iterable[Entry]) -> pa.Table:
    """The input, with each row's checksum, in a tenth of the memory that the entries would take."""
    entries, pieces = iter(entries), [_INPUT.empty_table()]
    while chunk := list(islice(entries, CHUNK_ROWS)):
        columns = [
            [bytes_of(entry.name) for entry in chunk],
            list(map(_mark, chunk)),
            [bytes_of(entry.manifold) for entry in chunk],
            [entry.problem and bytes_of(entry.problem) for entry in chunk],
        ]
        pieces.append(pa.table(columns, schema=_INPUT))
    return pa.concat_tables(pieces).combine_chunks()


def _mark(entry: Entry) -> str:
    """Of `[manifold, problem]` as JSON, written out here since that is three times as fast."""
    problem = "null" if entry.problem is None else encode_basestring_ascii(entry.problem)
    text = f"[{encode_basestring_ascii(entry.manifold)}, {problem}]"
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _joined(*parts: pa.Array | str) -> pa.Array:
    return pc.binary_join_element_wise(*parts, "", null_handling="replace", null_replacement="None")


def _rendered(names: pa.ChunkedArray, render: Callable[[str], str]) -> pa.Array:
    """`render` of each name. On plain ones it must only add the quotes that it gives "x"."""
    names = names.combine_chunks()
    odd = pc.match_substring_regex(names, r"""[^ -~]|['"\\]""")
    before, after = render("x").split("x")
    plain = _joined(before, pc.if_else(odd, None, names).cast(pa.string()), after)
    others = [render(text_of(name)) for name in names.filter(odd).to_pylist()]
    return pc.replace_with_mask(plain, odd, pa.array(others, pa.string()))


def _run_together(texts: pa.Array) -> bytes:
    return pc.binary_join(pa.ListArray.from_arrays([0, len(texts)], texts), "")[0].as_py().encode()


@dataclass(frozen=True)
class Record:
    """The seed, and each input row's name and checksum."""

    seed: int
    rows: pa.Table = field(default_factory=_RECORDED.empty_table)

    @classmethod
    def read(cls, path: Path) -> Record | None:
        """The record in this file, or None if there is no file."""
        try:
            with path.open("rb") as file:
                pieces = _pieces(file)
                record = json.loads(first := next(pieces))
                table.require_known_format(record["format_version"], path)
                tables = [_recorded(json.loads(piece)["rows"]) for piece in chain([first], pieces)]
            return cls(int(record["seed"]), pa.concat_tables(tables).combine_chunks())
        except CensusError:
            raise
        except (FileNotFoundError, NotADirectoryError):
            return None
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            raise unmatched(path, "unreadable") from None

    def write(self, path: Path) -> None:
        """Replace the file."""
        whole = json.dumps({"format_version": table.FORMAT_VERSION, "seed": self.seed, "rows": []})
        with atomic.replacing(path) as file:
            file.write(whole.removesuffix("]}").encode())
            for start in range(0, len(self.rows), CHUNK_ROWS):
                chunk = self.rows.slice(start, CHUNK_ROWS)
                names, marks = _rendered(chunk["name"], json.dumps), chunk["mark"].combine_chunks()
                text = _run_together(_joined(", [", names, ', "', marks, '"]'))
                file.write(text if start else text.removeprefix(b", "))
            file.write(b"]}")

    def holds(self, chunk: pa.Table) -> Mask:
        """Whether each row has the name that is recorded for its index."""
        index = rows.numbers(chunk, "index")
        within = (index >= 0) & (index < len(self.rows))
        names = _rendered(self.rows["name"].take(index[within]), rows.storable)
        same = pc.equal(chunk["name"].filter(within), names)
        within[within] = same.fill_null(False).to_numpy()
        return within

    def sealed(self, chunk: pa.Table) -> bytes:
        """What ties these rows' bounds to their inputs, which can no longer change.

        For each row with a bound, it is `ascii(((name, mark), isosig, genus, tunnels))`.
        """
        chunk = chunk.filter(rows.has_bounds(chunk))
        inputs = self.rows.take(chunk["index"])
        name, mark = _rendered(inputs["name"], ascii), inputs["mark"].combine_chunks()
        isosig = pc.binary_join_element_wise("'", chunk["isosig"].combine_chunks(), "'", "")
        a, b, c, x, y, z = (chunk[name].combine_chunks().cast(pa.string()) for name in rows.CLAIMS)
        genus, tunnels = _joined(a, ", ", b, ", ", c), _joined(x, ", ", y, ", ", z)
        parts = "((", name, ", '", mark, "'), ", isosig, ", (", genus, "), (", tunnels, "))"
        return _run_together(_joined(*parts))

    def aligned(self, entries: pa.Table, blank: Mask) -> tuple[pa.Table, Indices]:
        """The input with the recorded `blank` rows that it skips put back, and its rows' indices.

        So a line that an earlier release took for an invalid row, such as a ruler, shifts nothing.
        """
        shared = min(len(entries), len(self.rows))
        differs = pc.not_equal(self.rows["mark"][:shared], entries["mark"][:shared]).to_numpy()
        skipped: list[int] = []
        if (differs & ~blank[:shared]).any() or len(entries) < len(self.rows):
            old, new = self.rows["mark"], entries["mark"]
            for index in np.flatnonzero(blank[: len(old)]).tolist():
                place = index - len(skipped)
                later = old[index + 1 : index + 2 + _MOST_SKIPPED].to_pylist()
                if place < len(new) and new[place] != old[index] and new[place].as_py() in later:
                    skipped.append(index)
        indices = np.delete(np.arange(len(entries) + len(skipped)), skipped)
        if skipped:
            kept = pa.concat_tables([entries, self.rows.take(skipped)], promote_options="default")
            entries = kept.take(np.argsort(np.concatenate([indices, skipped]))).combine_chunks()
        return entries, indices

    def continued(self, entries: pa.Table, limited: bool, blank: Mask) -> tuple[Record, list[int]]:
        """The record of this input, and the rows that it corrects; or raise ValueError.

        The input may go on past the recorded one, and may stop short only if it was `limited`.
        A row may change only if it is `blank`: it has a stored result, which proves nothing.
        One that differs in its name alone, as a later release may read it, keeps the recorded name.
        """
        ours, shared = entries.select(_RECORDED.names), min(len(entries), len(self.rows))
        renamed, changed = (
            pc.not_equal(self.rows[column][:shared], ours[column][:shared]).to_numpy()
            for column in _RECORDED.names
        )
        for index in np.flatnonzero(changed & ~blank[:shared])[:1].tolist():
            old, new = (text_of(each["name"][index].as_py()) for each in (self.rows, ours))
            if old == new:
                raise ValueError(f"row {index} ({old!r}) is now another manifold")
            raise ValueError(f"row {index} was {old!r}, and is now {new!r}")
        if (kept := renamed & ~blank[:shared]).any():
            names = pc.if_else(kept, self.rows["name"][:shared], ours["name"][:shared])
            names = pa.chunked_array([*names.chunks, *ours["name"][shared:].chunks])
            ours = ours.set_column(0, "name", names).combine_chunks()
        if len(ours) < len(self.rows):
            if not limited:
                raise ValueError(f"it has {len(self.rows):,} rows, and this one has {len(ours):,}")
            ours = pa.concat_tables([ours, self.rows.slice(shared)]).combine_chunks()
        return Record(self.seed, ours), np.flatnonzero(
            (renamed | changed) & blank[:shared]
        ).tolist()


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    """The record, cut between rows into smaller ones. Parsed whole, it could take gigabytes."""
    text = file.read(2**20)
    while more := file.read(2**20):
        if cut := _BETWEEN_ROWS.search(more):
            yield text + more[: cut.start() + 3] + b"]}"
            text = b'{"rows": [' + more[cut.end() - 2 :]
        else:
            text += more
    yield text


def _recorded(pairs: list[list[str]]) -> pa.Table:
    return pa.table(
        [[bytes_of(name) for name, _ in pairs], [mark for _, mark in pairs]], schema=_RECORDED
    )


def unmatched(path: Path, fault: str) -> CensusError:
    """The refusal of a folder whose record is lost: a name alone does not fix a manifold."""
    return CensusError(
        f"{path} is {fault}, so the results beside it cannot be matched to this input. They are "
        "left as they are; use another folder"
    )
