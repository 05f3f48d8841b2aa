"""Temporary files in a process that ends by being killed, and so cannot remove them itself."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# This environment variable names a folder that `supervision.tether` removes when this process
# ends. The folder is made only if it is needed.
VARIABLE = "HEEGAARD_SCRATCH"


@contextmanager
def removed_with_the_process() -> Iterator[None]:
    """In a supervised child, what `tempfile` makes in this block goes when the child does."""
    usual = tempfile.tempdir
    if folder := os.environ.get(VARIABLE):
        with suppress(OSError):  # then the usual place will have to do
            os.makedirs(folder, mode=0o700, exist_ok=True)
            tempfile.tempdir = folder
    try:
        yield
    finally:
        tempfile.tempdir = usual
