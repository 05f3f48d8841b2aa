"""Compiling with Numba, once per machine.

Numba notices a change only in the file of the function that it cached, so compiled functions
never call into another file.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from filelock import FileLock
from numba import njit

F = TypeVar("F", bound=Callable[..., Any])


def helper(function: F) -> F:
    """A part of a kernel."""
    return cast(F, njit(function))


def inner(function: F) -> F:
    """A part of a kernel that allocates nothing, and so need not count references."""
    return cast(F, njit(_nrt=False)(function))  # type: ignore[call-overload]


def kernel(signature: str) -> Callable[[F], F]:
    """A function that Python calls, compiled or loaded from the cache on import."""

    def compiled(function: F) -> F:
        try:
            # In a read-only install Numba falls back on the user's cache folder.
            cached = njit(cache=True)(function)
            # Of many workers that start together, one compiles and the others load.
            with FileLock(Path(str(cached.stats.cache_path), f"{function.__name__}.lock")):
                cached.compile(signature)
        except (OSError, RuntimeError, NotImplementedError):  # nowhere to write, or to lock
            return cast(F, njit(signature)(function))
        cached.disable_compile()
        return cast(F, cached)

    return compiled
