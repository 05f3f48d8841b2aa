"""Compiling with Numba: on first use, and once per machine.

Importing a module of kernels costs nothing, so a manifold that needs none never waits for one.
Numba notices a change only in the file of the function that it cached, so our checksum covers the
files of its parts too.
"""

from __future__ import annotations

import hashlib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, cached_property, partial
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from . import loading, parallel
from .locks import locked

F = TypeVar("F", bound=Callable[..., Any])
Array = NDArray[np.int64]

_PATIENCE = 120.0  # seconds; several times the longest compilation
_SEARCH: list[_Kernel] = []


def helper(function: F) -> F:
    """A part of a kernel."""
    return cast(F, _Part(function, {}))


def inner(function: F) -> F:
    """A part of a kernel that allocates nothing, and so need not count references."""
    return cast(F, _Part(function, {"_nrt": False}))


def kernel(signature: str, in_every_search: bool = False, first: bool = False) -> Callable[[F], F]:
    """A function that Python calls. A search's `first` has all that it needs compiled with it."""
    return cast(Callable[[F], F], partial(_Kernel, signature, in_every_search, first))


@cache
def compile_ahead() -> None:
    """Compile what every search needs, unless that is done, or another process is at it."""
    with loading.off_the_clock():
        _compile_missing(_SEARCH)


def _compile_missing(kernels: list[_Kernel]) -> None:
    """The locks deal the kernels out, between our cores and among a cluster's workers alike."""

    def take_turns(share: int, shares: int) -> None:
        for each in missing[share > 0 :]:
            with suppress(OSError):
                each.through_cache(patience=0)

    with suppress(OSError, RuntimeError):  # with no cache, there is nothing to share
        if missing := [each for each in dict.fromkeys(kernels) if not each.is_cached()]:
            parallel.in_shares(take_turns)


@contextmanager
def interpreted(*kernels: Any) -> Iterator[None]:
    """Meanwhile, run these kernels and their parts as the plain Python that they are written in."""
    copies: dict[str, dict[str, Any]] = {}  # of the modules' names

    def plain(function: Any) -> FunctionType:
        if (module := function.__module__) not in copies:
            copies[module] = names = dict(function.__globals__)
            names |= {name: plain(part) for name, part in _parts(names).items()}
        return FunctionType(function.__code__, copies[module])

    before = [each.compiled for each in kernels]
    for each in kernels:
        each.compiled = plain(each.py_func)
    try:
        yield
    finally:
        for each, compiled in zip(kernels, before, strict=True):
            each.compiled = compiled


def _parts(names: dict[str, Any]) -> dict[str, Any]:
    """The Python functions behind those of a module's names that are, or will be, compiled."""
    attributes = {name: getattr(value, "__dict__", {}) for name, value in names.items()}
    return {name: its["py_func"] for name, its in attributes.items() if "py_func" in its}


class _Part:
    def __init__(self, function: Any, options: dict[str, Any]) -> None:
        self.py_func, self.options = function, options  # Numba's name for it
        self.compiled: Any = None

    def dispatcher(self) -> Any:
        """Python never calls a part, so it needs no wrapper. One version serves every constant."""
        from numba import njit, types

        options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **self.options}
        part = njit(**options)(self.py_func)
        template = part.get_call_template
        part.get_call_template = lambda args, kws: template([*map(types.unliteral, args)], kws)
        return part


class _Kernel:
    def __init__(self, signature: str, in_every_search: bool, first: bool, function: Any) -> None:
        self._signature, self._first, self.py_func = signature, first, function
        self.compiled: Any = None
        if in_every_search:
            _SEARCH.append(self)

    def __call__(self, *arguments: object) -> Any:
        if self.compiled is None:
            with loading.off_the_clock():
                self.compiled = self._load()
        return self.compiled(*arguments)

    def _load(self) -> Any:
        try:
            if self._first and not self.is_cached():
                _compile_missing([self, *_SEARCH])
            return self.through_cache(_PATIENCE)
        except (OSError, RuntimeError):  # nowhere to write, or the lock's holder is stuck
            from numba import njit

            return njit(self._signature)(self.py_func)

    @cached_property
    def _cache(self) -> _Cache:
        """First this puts compiled parts in place of the plain ones."""
        from numba import config, njit

        # As plain Python, some kernels' small integers would overflow.
        config.DISABLE_JIT = False  # type: ignore[attr-defined]
        modules = [self.py_func.__globals__]
        for names in modules:
            for name, function in _parts(names).items():
                if isinstance(part := names[name], _Part):
                    part.compiled = names[name] = part.compiled or part.dispatcher()
                if not any(function.__globals__ is known for known in modules):
                    modules.append(function.__globals__)
        sources = [Path(names["__file__"]) for names in modules]
        return _Cache(njit(cache=True)(self.py_func), sources)

    def is_cached(self) -> bool:
        return self._cache.is_sound()

    def through_cache(self, patience: float) -> Any:
        return self._cache.load(self._signature, patience)


class _Cache:
    """One kernel's files. In a read-only install Numba falls back on the user's cache folder."""

    def __init__(self, dispatcher: Any, sources: list[Path]) -> None:
        self._dispatcher, self._sources = dispatcher, sources
        self._folder, function = Path(str(dispatcher.stats.cache_path)), dispatcher.py_func
        self._name = f"{Path(function.__code__.co_filename).stem}.{function.__name__}"
        self._python = f"py{sys.version_info.major}{sys.version_info.minor}"
        self._stamp = self._folder / f"{self._name}.{self._python}.sha256"

    def _files(self) -> list[Path]:
        return sorted(self._folder.glob(f"{self._name}-*.{self._python}*.nb[ci]"))

    def _checksum(self) -> bytes:
        files = self._files() + self._sources
        return hashlib.sha256(b"".join(file.read_bytes() for file in files)).digest()

    def is_sound(self) -> bool:
        """Numba would run damaged machine code without a word, so it gets only what it wrote."""
        with suppress(FileNotFoundError):
            return self._stamp.read_bytes() == self._checksum()
        return False

    def load(self, signature: str, patience: float) -> Any:
        """Of many workers that start together, one compiles and the others load."""
        dispatcher = self._dispatcher
        if not dispatcher.signatures:
            # Most of the cost of loading: it must not hold up others.
            dispatcher.targetctx.refresh()
            with locked(self._folder / f"{self._name}.lock", patience):
                for file in () if self.is_sound() else self._files():
                    file.unlink()
                dispatcher.compile(signature)
                if dispatcher.stats.cache_misses:
                    self._stamp.write_bytes(self._checksum())
            dispatcher.disable_compile()
        return dispatcher
