"""Put a verified table in the place of the published one."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

from ..errors import CensusError
from ..store import atomic
from ..tables.table import TableFile


def require_writable(target: Path) -> None:
    """Raise CensusError if a table could not be put there. Call it before the long check."""
    folder = next(parent for parent in target.absolute().parents if parent.exists())
    if not folder.is_dir():
        raise CensusError(f"cannot write {target}: {folder} is not a folder")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise CensusError(f"cannot write {target}: {folder} is read-only")


def copy_verified(file: TableFile, checksum: str, target: Path) -> None:
    """Copy the open file in one step, or raise CensusError if its checksum has changed."""
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CensusError(f"cannot write {target}: {error.strerror}") from None
    with atomic.replacing(target) as copy:
        copied = hashlib.sha256()
        for block in file.blocks():
            copied.update(block)
            copy.write(block)
        if copied.hexdigest() != checksum:
            raise CensusError(f"{file.path} was changed after it was verified; run this again")
    atomic.settle(target.parent)
