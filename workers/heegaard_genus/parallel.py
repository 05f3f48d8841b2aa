"""Sharing one manifold's work between the cores of a machine, in forked processes."""

from __future__ import annotations

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from typing import Any, TypeVar

from . import loading

T = TypeVar("T")

cores = 1  # only a supervised child raises this: it has no threads, so it is safe to fork
_work: Any = None  # a fork inherits it, so it need not pickle


def in_shares(work: Callable[[int, int], T]) -> list[T]:
    """`work(share, shares)` for each share, a core each. If any fails or dies, this raises."""
    global _work
    if cores == 1:
        return [work(0, 1)]
    _work = work
    with ProcessPoolExecutor(cores - 1, multiprocessing.get_context("fork")) as pool:
        others = [pool.submit(_do, share, cores) for share in range(1, cores)]
        return [work(0, cores), *(other.result() for other in others)]


def _do(share: int, shares: int) -> Any:
    loading.off_the_clock = nullcontext  # only the parent may write to the supervisor
    return _work(share, shares)
