"""Writing in a run's folder, so that no failure harms what is stored."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from heegaard_genus.runtime import files

from ..errors import CensusError


@contextmanager
def replacing(path: Path, last_check: Callable[[], None] = lambda: None) -> Iterator[IO[bytes]]:
    """A file that replaces `path` once it is whole, unless `last_check` raises just before."""
    try:
        with files.replacing(path, last_check) as file:
            yield file
    except OSError as error:
        raise CensusError(
            f"cannot write {path}: {error.strerror}. What was stored before is unharmed; "
            "put that right and run the same command again to resume"
        ) from None


def settle(folder: Path) -> None:
    """Make the folder's renames outlast a power cut, where the file system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
