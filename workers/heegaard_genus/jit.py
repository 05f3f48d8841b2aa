"""Compiling with Numba: on first use, and once per machine.

Importing a module of kernels costs nothing, so a manifold that needs none never waits for one.
Numba notices a change only in the file of the function that it cached, so compiled functions
never call into another file.
"""

from __future__ import annotations

import hashlib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from . import loading
from .locks import locked

F = TypeVar("F", bound=Callable[..., Any])
Array = NDArray[np.int64]

_PATIENCE = 120.0  # seconds; several times the longest compilation


def helper(function: F) -> F:
    """A part of a kernel."""
    return cast(F, _Part(function, {}))


def inner(function: F) -> F:
    """A part of a kernel that allocates nothing, and so need not count references."""
    return cast(F, _Part(function, {"_nrt": False}))


def kernel(signature: str) -> Callable[[F], F]:
    """A function that Python calls."""
    return cast(Callable[[F], F], partial(_Kernel, signature))


@contextmanager
def interpreted(*kernels: Any) -> Iterator[None]:
    """Meanwhile, run these kernels and their parts as the plain Python that they are written in."""
    before = [each.compiled for each in kernels]
    for each in kernels:
        names = dict(each.py_func.__globals__)
        for name, value in names.items():
            if function := getattr(value, "__dict__", {}).get("py_func"):
                names[name] = FunctionType(function.__code__, names)
        each.compiled = FunctionType(each.py_func.__code__, names)
    try:
        yield
    finally:
        for each, compiled in zip(kernels, before, strict=True):
            each.compiled = compiled


class _Part:
    def __init__(self, function: Any, options: dict[str, Any]) -> None:
        self.py_func, self.options = function, options  # Numba's name for it


class _Kernel:
    def __init__(self, signature: str, function: Any) -> None:
        self._signature, self.py_func = signature, function
        self.compiled: Any = None

    def __call__(self, *arguments: object) -> Any:
        if self.compiled is None:
            with loading.off_the_clock():
                self.compiled = self._load()
        return self.compiled(*arguments)

    def _load(self) -> Any:
        from numba import njit

        names = self.py_func.__globals__
        for name, part in list(names.items()):
            if isinstance(part, _Part):
                names[name] = njit(**part.options)(part.py_func)
        try:
            return _through_cache(njit(cache=True)(self.py_func), self._signature)
        except (OSError, RuntimeError):  # nowhere to write, or the lock's holder is stuck
            return njit(self._signature)(self.py_func)


def _through_cache(cached: Any, signature: str) -> Any:
    # In a read-only install Numba falls back on the user's cache folder.
    folder, function = Path(str(cached.stats.cache_path)), cached.py_func
    name = f"{Path(function.__code__.co_filename).stem}.{function.__name__}"
    python = f"py{sys.version_info.major}{sys.version_info.minor}"
    stamp = folder / f"{name}.{python}.sha256"

    def files() -> list[Path]:
        return sorted(folder.glob(f"{name}-*.{python}*.nb[ci]"))

    def checksum() -> bytes:
        return hashlib.sha256(b"".join(file.read_bytes() for file in files())).digest()

    # Of many workers that start together, one compiles and the others load.
    with locked(folder / f"{name}.lock", _PATIENCE):
        # Numba would run damaged machine code without a word, so it gets only what it wrote.
        if not stamp.exists() or stamp.read_bytes() != checksum():
            for file in files():
                file.unlink()
        cached.compile(signature)
        if cached.stats.cache_misses:
            stamp.write_bytes(checksum())
    cached.disable_compile()
    return cached
