"""The file in which a child keeps its job's latest draft. It is read only once the child is dead.

A draft is what the job would answer if it were stopped now (see `supervised.Link.keep_draft`).
The child maps the file into memory, so a write makes no system call and wakes nobody. The file has
two slots, which are written in turn, and then one byte that names the latest. So a kill in the
middle of a write leaves the draft before it whole.
"""

from __future__ import annotations

import mmap
import os
import pickle
import tempfile
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any

_SLOT_BYTES = 8192  # room for a small manifold's row; a larger answer must be yielded
_LATEST_SLOT_AT = 2 * _SLOT_BYTES  # the position of the byte that names the latest slot
_NO_DRAFT = 255  # that byte, until a slot is written
_EMPTY_FILE = bytes(_LATEST_SLOT_AT) + bytes([_NO_DRAFT])


def create() -> IO[bytes]:
    """Open a file without a name, in memory where the system has such files."""
    with suppress(AttributeError, OSError):
        return open(os.memfd_create("heegaard-drafts"), "r+b")
    return tempfile.TemporaryFile()


class Writer:
    """The child's end of the file."""

    def __init__(self, descriptor: int) -> None:
        self._memory: mmap.mmap | None = None
        self._slot = 0
        with suppress(OSError, ValueError):  # with no room for the file, no draft is kept
            os.pwrite(descriptor, _EMPTY_FILE, 0)
            self._memory = mmap.mmap(descriptor, len(_EMPTY_FILE))

    def write(self, reports_sent: int, build: Callable[[Any], object], data: object) -> bool:
        """Keep a draft that stands for the answer `build(data)`, and say whether that worked.

        `reports_sent` counts the child's reports so far. It lets the supervisor tell whether the
        draft or an answer in a report is the later.
        """
        draft = pickle.dumps((reports_sent, build, data))
        if self._memory is None or len(draft) > _SLOT_BYTES:
            return False
        self._slot = 1 - self._slot
        start = self._slot * _SLOT_BYTES
        self._memory[start : start + len(draft)] = draft
        self._memory[_LATEST_SLOT_AT] = self._slot
        return True


def answer(descriptor: int, after_report: int) -> object | None:
    """Return the answer that the latest draft stands for.

    None means that no draft was written after the report with this number, counting from 1.
    """
    contents = os.pread(descriptor, len(_EMPTY_FILE), 0)
    if len(contents) < len(_EMPTY_FILE) or contents[_LATEST_SLOT_AT] == _NO_DRAFT:
        return None
    start = contents[_LATEST_SLOT_AT] * _SLOT_BYTES
    reports_sent, build, data = pickle.loads(contents[start:])  # it ignores what follows the draft
    return build(data) if reports_sent >= after_report else None
