"""Files that are either whole or absent."""

from __future__ import annotations

import os
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from ..errors import CensusError

UNFINISHED = ".*.unfinished"  # the pattern of what a killed write leaves behind


@contextmanager
def replacing(path: Path, last_check: Callable[[], None] = lambda: None) -> Iterator[IO[bytes]]:
    """A file that takes the path's place in one step. A failure leaves what was there before."""
    draft = path.with_name(UNFINISHED.replace("*", f"{path.name}.{uuid.uuid4().hex[:8]}"))
    try:
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        last_check()
        draft.replace(path)
    except OSError as error:
        raise CensusError(
            f"cannot write {path}: {error.strerror}. What was stored before is unharmed; "
            "put that right and run the same command again to resume"
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def settle(folder: Path) -> None:
    """Make the folder's renames outlast a power cut, where the file system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
