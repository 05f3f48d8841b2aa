"""Writing files so that each is either whole or absent, and the formats of pictures."""

from __future__ import annotations

import os
import shutil
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

UNFINISHED = ".*.unfinished"  # the pattern of what a killed write leaves behind
_NAME_LETTERS = 50  # of a file's name in its unfinished one, which must not get too long


@contextmanager
def replacing(
    path: str | os.PathLike[str], last_check: Callable[[], None] = lambda: None
) -> Iterator[IO[bytes]]:
    """Yield a file to write, which takes the path's place in one step when the block ends.

    A failure leaves what was there before. `last_check` is called just before that step, and can
    prevent it by raising an exception.
    """
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
        with open(path, "wb") as file:
            yield file
        return
    path = Path(os.path.realpath(path))
    unique_name = f"{path.name[:_NAME_LETTERS]}.{uuid.uuid4().hex[:8]}"
    unfinished = path.with_name(UNFINISHED.replace("*", unique_name))
    try:
        with unfinished.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, unfinished)
        last_check()
        unfinished.replace(path)
    finally:
        with suppress(OSError):
            unfinished.unlink()


def picture_format(path: str | os.PathLike[str]) -> str:
    """Return "svg", "pdf" or "png", by the ending of the file's name; or raise ValueError."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".svg", ".pdf", ".png"):
        raise ValueError(f"a picture's file must end in .svg, .pdf or .png, not {suffix!r}")
    return suffix.removeprefix(".")
