"""Files that are either whole or absent."""

from __future__ import annotations

import os
import shutil
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

UNFINISHED = ".*.unfinished"  # the pattern of what a killed write leaves behind


@contextmanager
def replacing(
    path: str | os.PathLike[str], last_check: Callable[[], None] = lambda: None
) -> Iterator[IO[bytes]]:
    """A file that takes the path's place in one step. A failure leaves what was there before."""
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
        with open(path, "wb") as file:
            yield file
        return
    path = Path(os.path.realpath(path))
    draft = path.with_name(UNFINISHED.replace("*", f"{path.name[:50]}.{uuid.uuid4().hex[:8]}"))
    try:
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, draft)
        last_check()
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def picture_format(path: str | os.PathLike[str]) -> str:
    """By the name's ending, or raise ValueError."""
    if (suffix := Path(path).suffix.lower()) not in (".svg", ".pdf", ".png"):
        raise ValueError(f"a picture's file must end in .svg, .pdf or .png, not {suffix!r}")
    return suffix[1:]
