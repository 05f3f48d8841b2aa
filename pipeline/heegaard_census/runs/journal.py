"""What an unfinished `verify` has found, kept so that the same command can go on from there.

A *finding* is the result of checking one row (see `jobs.FINDING`), and a *journal* is a file of
them.

A journal is believed, so it must never speak for a row that was not checked. Its name is a checksum
of all that a finding depends on: the tables' bytes, the options, our own source and the versions of
the libraries. It lies in a folder of the user's cache that nobody else may write in. Nothing beside
a table is ever read, since that came from whoever sent the table.
"""

from __future__ import annotations

import hashlib
import json
import os
import stat
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import heegaard_genus

from ..console.terminal import say
from ..work import Record

# Those whose version could change a finding.
_LIBRARIES = (
    "regina",
    "snappy",
    "snappy-manifolds",
    "snappy-15-knots",
    "snappy-16-knots",
    "spherogram",
    "python-flint",
    "low-index",
    "networkx",
    "numba",
    "numpy",
    "pyarrow",
)


class Journal:
    """A file with one line of JSON for each batch of findings. It is only ever added to."""

    def __init__(self, question: Mapping[str, object]) -> None:
        """`question` holds the checksums of the tables, and the options that bear on a finding."""
        identity = json.dumps([question, _software()], sort_keys=True)
        self._path: Path | None = None
        name = hashlib.sha256(identity.encode()).hexdigest()
        try:
            self._path = _private_folder() / f"{name}.jsonl"
        except (OSError, RuntimeError) as error:  # the latter if there is no home
            self._give_up(error)

    @property
    def is_kept(self) -> bool:
        """False once the file could not be made or written. The check then goes on without it."""
        return self._path is not None

    def read(self, step: str) -> Iterator[Record]:
        """Yield the findings of that step. A row comes twice if two runs checked it at once."""
        if self._path is None:
            return
        with suppress(OSError), self._path.open("rb") as file:
            for line in file:
                try:
                    batch = json.loads(line)
                except ValueError:  # it was cut short, so its rows are checked again
                    continue
                yield from batch.get(step, [])

    def add(self, step: str, findings: Sequence[Record]) -> None:
        """Append findings under the name of their step, such as "verify"."""
        if self._path is None or not findings:
            return
        try:
            with self._path.open("a", encoding="ascii") as file:
                # The line before may have been cut short, so this one begins with its newline.
                file.write("\n" + json.dumps({step: findings}, separators=(",", ":")))
        except OSError as error:
            self._give_up(error)

    def discard(self) -> None:
        """Forget all findings so far."""
        if self._path is not None:
            try:
                self._path.unlink(missing_ok=True)
            except OSError as error:
                self._give_up(error)

    def _give_up(self, error: Exception) -> None:
        self._path = None
        say(f"Progress is not being saved ({error}). XDG_CACHE_HOME can name another folder.")


def _private_folder() -> Path:
    """Return the folder of journals, or raise OSError if it is not ours alone to write in."""
    cache = Path(os.environ.get("XDG_CACHE_HOME", ""))
    if not cache.is_absolute():
        cache = Path.home() / ".cache"
    folder = cache / "heegaard-census" / "verify"
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    status = folder.stat()
    if status.st_uid != os.geteuid() or status.st_mode & (stat.S_IWGRP | stat.S_IWOTH):
        raise PermissionError(f"others can write in {folder}")
    return folder


def _software() -> dict[str, str]:
    """Identify the code that checks rows.

    Our own is identified by a checksum of its source, since an edited checkout keeps its version.
    """
    source = hashlib.sha256()
    for package in (Path(heegaard_genus.__file__).parent, Path(__file__).parents[1]):
        for path in sorted(package.rglob("*.py")):
            source.update(path.read_bytes())
    software = {"python": sys.version, "source": source.hexdigest()}
    for library in ("heegaard-census", *_LIBRARIES):
        with suppress(PackageNotFoundError):
            software[library] = version(library)
    return software
