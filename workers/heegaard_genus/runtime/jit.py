"""Compiling with Numba: on first use, and once per machine.

A *kernel* is a compiled function that Python calls. A *part* is a compiled function that only
kernels and other parts call. "The search" is the complete search for a splitting, which needs
several kernels.

Importing a module of kernels costs nothing, so a manifold that needs none never waits for one.
Compiled code is cached in files. Numba notices a change only in the file of the function that it
cached, so we keep a checksum that covers the files of a kernel's parts too.
"""

from __future__ import annotations

import hashlib
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cache, cached_property
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from . import loading, parallel, supervised
from .locks import locked

F = TypeVar("F", bound=Callable[..., Any])
Array = NDArray[np.int64]
Namespace = dict[str, Any]  # a module's global names

_PATIENCE = 120.0  # seconds to wait for another process; several times the longest compilation
_SEATS = 2  # for compiling ahead; more would not help, as one kernel takes nearly half the time
_SEARCH_KERNELS: list[_Kernel] = []  # those that every search needs


def helper(function: F) -> F:
    """Decorate a part of a kernel."""
    return cast(F, _Part(function, {}))


def inner(function: F) -> F:
    """Decorate a part that allocates nothing. It is faster, since it need not count references."""
    return cast(F, _Part(function, {"_nrt": False}))


def kernel(
    signature: str, in_every_search: bool = False, opens_the_search: bool = False
) -> Callable[[F], F]:
    """Decorate a kernel, whose arguments have the types in Numba's `signature`.

    The kernels that are `in_every_search` are compiled together, on all our cores. That is done by
    `compile_ahead`, or else when the kernel that `opens_the_search` is called and is not cached.
    """

    def decorate(function: F) -> F:
        decorated = _Kernel(function, signature, opens_the_search)
        if in_every_search:
            _SEARCH_KERNELS.append(decorated)
        return cast(F, decorated)

    return decorate


@cache
def compile_ahead() -> None:
    """Compile what every search needs, unless that is done, or another process is at it.

    A supervised child leaves the work to forks. So a short census has a second core on it, and the
    child is not left holding the compiler's memory.
    """

    def in_a_fork(number: int) -> None:
        # Each process that joins in compiles some common parts again. So the forks of all workers
        # share a few seats, and one that finds its seat taken does nothing.
        with suppress(OSError), _SEARCH_KERNELS[0].seat(number):
            _take_turns(missing)

    with loading.off_the_clock(), suppress(OSError, RuntimeError):  # as in `_compile_missing`
        missing = _missing(_SEARCH_KERNELS)
        if missing and supervised.is_connected():
            parallel.in_forks(in_a_fork, min(_SEATS, parallel.usable_cores()))
        else:  # any other process may have threads, so must not fork
            _take_turns(missing)


def _compile_missing(kernels: list[_Kernel]) -> None:
    """Put these kernels in the cache, on all our cores."""

    def do_share(share: int, shares: int) -> None:
        # The forks leave the first kernel to the calling process, which may be about to run it.
        _take_turns(missing if share == 0 else missing[1:])

    with suppress(OSError, RuntimeError):  # with no cache, there is nothing to share
        missing = _missing(kernels)
        if missing:
            parallel.in_shares(do_share)


def _missing(kernels: list[_Kernel]) -> list[_Kernel]:
    return [each for each in dict.fromkeys(kernels) if not each.is_cached()]


def _take_turns(kernels: list[_Kernel]) -> None:
    """Put these kernels in the cache, but for any that another process is now compiling.

    Each process goes down the list, and skips a kernel whose lock is held. So the locks deal the
    kernels out, between our cores and among a cluster's workers alike.
    """
    for each in kernels:
        with suppress(OSError):  # such as the TimeoutError of a lock that is held
            each.through_cache(patience=0)


@contextmanager
def interpreted(*kernels: Any) -> Iterator[None]:
    """In this block, run these kernels and their parts as the plain Python that they are."""
    namespaces: dict[str, Namespace] = {}  # for each module, a copy in which all parts are plain

    def plain(function: Any) -> FunctionType:
        module = function.__module__
        if module not in namespaces:
            namespace = dict(function.__globals__)
            namespaces[module] = namespace  # before the recursion, which comes back to this module
            namespace |= {name: plain(part) for name, part in _python_sources(namespace).items()}
        return FunctionType(function.__code__, namespaces[module])

    before = [each.compiled for each in kernels]
    for each in kernels:
        each.compiled = plain(each.py_func)
    try:
        yield
    finally:
        for each, compiled in zip(kernels, before, strict=True):
            each.compiled = compiled


def _python_sources(namespace: Namespace) -> dict[str, Any]:
    """Map each name of a kernel or a part, compiled yet or not, to its plain Python function."""
    return {
        name: value.py_func
        for name, value in namespace.items()
        if "py_func" in getattr(value, "__dict__", {})  # `hasattr` could wake a lazy object
    }


class _Part:
    """Stands for a part in its module, until a kernel that may call it is loaded."""

    def __init__(self, function: Any, options: dict[str, Any]) -> None:
        self.py_func = function  # as Numba's own compiled functions call it
        self._options = options

    @cached_property
    def dispatcher(self) -> Any:
        """The part as Numba's own object, which it compiles along with the first kernel to call it.

        Two things save time in compiling. Python never calls a part, so it gets no wrapper. And a
        constant argument is given its general type, so that one version serves every constant.
        """
        from numba import njit, types

        options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **self._options}
        part = njit(**options)(self.py_func)
        template = part.get_call_template
        part.get_call_template = lambda args, kws: template([*map(types.unliteral, args)], kws)
        return part


class _Kernel:
    """Stands for a kernel in its module. The first call loads it from the cache, or compiles it."""

    def __init__(self, function: Any, signature: str, opens_the_search: bool) -> None:
        self.py_func = function  # as Numba's own compiled functions call it
        self.compiled: Any = None
        self._signature = signature
        self._opens_the_search = opens_the_search

    def __call__(self, *arguments: object) -> Any:
        if self.compiled is None:
            with loading.off_the_clock():
                self.compiled = self._load()
        return self.compiled(*arguments)

    def _load(self) -> Any:
        """Return the compiled function: through the cache if possible, and otherwise afresh."""
        try:
            if self._opens_the_search and not self.is_cached():
                _compile_missing([self, *_SEARCH_KERNELS])
            return self.through_cache(_PATIENCE)
        except (OSError, RuntimeError):  # nowhere to write, or the lock's holder is stuck
            from numba import njit

            return njit(self._signature)(self.py_func)

    @cached_property
    def _cache(self) -> _Cache:
        """The kernel's files. Asking for them also makes its parts ready for Numba."""
        from numba import config, njit

        # As plain Python, some kernels' small integers would overflow.
        config.DISABLE_JIT = False  # type: ignore[attr-defined]
        sources = _hand_parts_to_numba(self.py_func.__globals__)
        return _Cache(njit(cache=True)(self.py_func), sources)

    def is_cached(self) -> bool:
        """Whether the cache holds this kernel, undamaged and compiled from today's source."""
        return self._cache.is_sound()

    def seat(self, number: int) -> AbstractContextManager[object]:
        """A lock beside this kernel's files. It raises TimeoutError at once if it is held."""
        return locked(self._cache.folder / f"seat-{number}.lock", patience=0)

    def through_cache(self, patience: float) -> Any:
        """Return the compiled function, or raise TimeoutError if its lock is held for so long."""
        return self._cache.load(self._signature, patience)


def _hand_parts_to_numba(first_module: Namespace) -> list[Path]:
    """Replace each `_Part` by Numba's object, in this module and all that it takes parts from.

    Returns the source files of those modules.
    """
    modules = [first_module]
    for namespace in modules:  # the list grows as we go
        for name, function in _python_sources(namespace).items():
            if isinstance(namespace[name], _Part):
                namespace[name] = namespace[name].dispatcher
            if not any(function.__globals__ is known for known in modules):
                modules.append(function.__globals__)
    return [Path(namespace["__file__"]) for namespace in modules]


class _Cache:
    """One kernel's files. In a read-only install Numba falls back on the user's cache folder."""

    def __init__(self, dispatcher: Any, sources: list[Path]) -> None:
        self._dispatcher = dispatcher
        self._sources = sources
        self.folder = Path(str(dispatcher.stats.cache_path))
        function = dispatcher.py_func
        self._name = f"{Path(function.__code__.co_filename).stem}.{function.__name__}"
        self._python = f"py{sys.version_info.major}{sys.version_info.minor}"
        self._checksum_file = self.folder / f"{self._name}.{self._python}.sha256"

    def _files(self) -> list[Path]:
        """The files in which Numba keeps the kernel's machine code and its index."""
        return sorted(self.folder.glob(f"{self._name}-*.{self._python}*.nb[ci]"))

    def _checksum(self) -> bytes:
        files = self._files() + self._sources
        return hashlib.sha256(b"".join(file.read_bytes() for file in files)).digest()

    def is_sound(self) -> bool:
        """Whether the files and the sources are just as they were when the kernel was compiled.

        Numba itself would run damaged machine code without a word.
        """
        with suppress(FileNotFoundError):
            return self._checksum_file.read_bytes() == self._checksum()
        return False

    def load(self, signature: str, patience: float) -> Any:
        """Return the compiled kernel. Of workers that start together, only one compiles it."""
        dispatcher = self._dispatcher
        if not dispatcher.signatures:
            # This imports most of Numba, which is slow, so it is done before taking the lock.
            dispatcher.targetctx.refresh()
            with locked(self.folder / f"{self._name}.lock", patience):
                if not self.is_sound():
                    for file in self._files():
                        file.unlink()
                dispatcher.compile(signature)  # or load it, if the files are there
                if dispatcher.stats.cache_misses:
                    self._checksum_file.write_bytes(self._checksum())
            dispatcher.disable_compile()
        return dispatcher
