"""The file in which a child keeps its job's latest draft. It is read only once the child is dead.

The child maps it into memory, so a write makes no system call and wakes nobody. The file has two
slots, which are written in turn, and then one byte that names the latest. So a kill in the middle
of a write leaves the draft before it whole.
"""

from __future__ import annotations

import mmap
import os
import pickle
import pkgutil
import tempfile
from contextlib import suppress
from typing import IO

_SLOT_BYTES = 8192
_LATEST = 2 * _SLOT_BYTES  # where the byte is
_NO_DRAFT = 255
_EMPTY_FILE = bytes(_LATEST) + bytes([_NO_DRAFT])


def create() -> IO[bytes]:
    """A file without a name, in memory where the system has such files."""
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

    def write(self, reports_sent: int, function: str, argument: object) -> bool:
        """Replace the draft, and say whether that worked. The count places it among the reports."""
        record = pickle.dumps((reports_sent, function, argument))
        if self._memory is None or len(record) > _SLOT_BYTES:
            return False
        self._slot = 1 - self._slot
        start = self._slot * _SLOT_BYTES
        self._memory[start : start + len(record)] = record
        self._memory[_LATEST] = self._slot
        return True


def answer(descriptor: int, after_report: int) -> object | None:
    """What the latest draft stands for, if it was written after the report with this number."""
    contents = os.pread(descriptor, len(_EMPTY_FILE), 0)
    if len(contents) < len(_EMPTY_FILE) or contents[_LATEST] == _NO_DRAFT:
        return None
    start = contents[_LATEST] * _SLOT_BYTES
    reports_sent, function, argument = pickle.loads(contents[start:])  # it ignores what follows
    return pkgutil.resolve_name(function)(argument) if reports_sent >= after_report else None
