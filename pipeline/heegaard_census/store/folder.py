"""A run's folder: the record of its input, the part files, and the table reduced from them."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from heegaard_genus.result import Result

from ..errors import CensusError
from ..sources import Entry
from ..terminal import say
from . import atomic, table

_PART_NAME = re.compile(r"(\d+)-([0-9a-f]{16})\.parquet")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


class Folder:
    """Only `opened` makes one, so its holder is the only run at work there."""

    def __init__(self, path: Path) -> None:
        self._parts = path / "parts"
        self._record = path / "input.json"
        self.table = path / table.TABLE_NAME
        self._last_part = 0

    @classmethod
    @contextmanager
    def opened(cls, path: Path) -> Iterator[Folder]:
        """Create and lock the folder. The system drops the lock however the run ends."""
        with ExitStack() as stack:
            folder = cls(path)
            try:
                path.mkdir(parents=True, exist_ok=True)
                stack.enter_context(FileLock(path / ".lock", timeout=0))
                folder._parts.mkdir(exist_ok=True)
                for draft in folder._parts.glob(atomic.UNFINISHED):
                    draft.unlink()
            except Timeout:
                raise CensusError(f"another run is using {path}; wait for it, or stop it") from None
            except OSError as error:
                raise CensusError(f"cannot use {path} as a folder: {error.strerror}") from None
            yield folder

    def claim(self, entries: Sequence[Entry], seed: int | None, limited: bool) -> tuple[int, int]:
        """Tie the folder to this input and seed, or refuse. Returns its seed and number of rows.

        The input may go on past the recorded one. It may stop short only if it was `limited`.
        """
        ours = [[e.name, _digest(json.dumps([e.manifold, e.problem]).encode())] for e in entries]
        stored_seed, theirs = self._read_record() or (seed or 0, [])
        where = self._record.parent
        for index, (old, new) in enumerate(zip(theirs, ours, strict=False)):
            if old != new:
                change = f"was {old[0]!r}, and is now {new[0]!r}"
                if old[0] == new[0]:
                    change = f"({old[0]!r}) is now another manifold"
                raise CensusError(
                    f"{where} holds a different input: row {index} {change}. Use another folder"
                )
        if len(ours) < len(theirs) and not limited:
            raise CensusError(
                f"{where} holds a different input: it has {len(theirs):,} rows, and this one has "
                f"{len(ours):,}. Use another folder"
            )
        if seed not in (None, stored_seed):
            raise CensusError(
                f"{where} was computed with seed {stored_seed}. Use another folder for seed {seed}"
            )
        if len(ours) > len(theirs):
            record = {"format_version": table.FORMAT_VERSION, "seed": stored_seed, "rows": ours}
            atomic.write(self._record, json.dumps(record).encode())
        return stored_seed, max(len(ours), len(theirs))

    def _read_record(self) -> tuple[int, list[list[str]]] | None:
        try:
            record = json.loads(self._record.read_bytes())
            table.require_known_format(record["format_version"], self._record)
            return int(record["seed"]), [[name, digest] for name, digest in record["rows"]]
        except CensusError:
            raise
        except FileNotFoundError:
            if not self.table.exists() and not any(self._parts.iterdir()):
                return None
            fault = "missing"
        except (OSError, ValueError, KeyError, TypeError):
            fault = "unreadable"
        raise CensusError(
            f"{self._record} is {fault}, so the results beside it cannot be matched to this "
            "input. They are left as they are; use another folder"
        )

    def read_parts(self) -> Iterator[tuple[list[Result], dict[str, Any]]]:
        """Each sound part's rows and metadata, oldest first. Damaged ones are set aside."""
        names = (_PART_NAME.fullmatch(path.name) for path in self._parts.iterdir())
        for number, digest, name in sorted((int(m[1]), m[2], m[0]) for m in names if m):
            self._last_part = number
            path = self._parts / name
            try:
                content = path.read_bytes()
                if _digest(content) != digest:
                    path.replace(path.with_suffix(".damaged"))
                    say(f"{path} is damaged. It is set aside, and its rows are computed again.")
                    continue
            except OSError as error:
                raise CensusError(f"cannot read {path}: {error.strerror}") from None
            columns, metadata = table.decode(content, path)
            yield table.rows_of(columns), metadata

    def add_part(self, rows: Sequence[Result], metadata: Mapping[str, Any]) -> None:
        """Store rows after those already read, under a name that holds their checksum."""
        content = table.encode(rows, metadata)
        self._last_part += 1
        atomic.write(self._parts / f"{self._last_part:06}-{_digest(content)}.parquet", content)

    def write_table(self, rows: Sequence[Result], metadata: Mapping[str, Any]) -> None:
        """Replace the table."""
        atomic.write(self.table, table.encode(rows, metadata))
