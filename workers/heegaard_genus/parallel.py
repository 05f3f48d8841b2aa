"""Sharing one manifold's work between the cores of a machine, in forked processes."""

from __future__ import annotations

import multiprocessing
from collections.abc import Callable
from contextlib import ExitStack, nullcontext
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from . import loading

T = TypeVar("T")

cores = 1  # only a supervised child raises this: it has no threads, so it is safe to fork


def in_shares(work: Callable[[int, int], T]) -> list[T]:
    """`work(share, shares)` for each share, the first in this process. If any fails, this raises.

    No pool is used: its threads could not hand out work while compiled code holds the GIL.
    """
    context, pipes = multiprocessing.get_context("fork"), []
    with ExitStack() as stack:
        for share in range(1, cores):
            ours, theirs = map(stack.enter_context, context.Pipe(duplex=False))
            process = context.Process(target=_do, args=(work, share, theirs))
            process.start()
            stack.callback(process.join)
            stack.callback(process.kill)
            theirs.close()
            pipes.append(ours)
        return [work(0, cores), *map(_result, pipes)]


def _do(work: Callable[[int, int], object], share: int, parent: Connection) -> None:
    loading.off_the_clock = nullcontext  # only the parent may write to the supervisor
    try:
        parent.send((work(share, cores), None))
    except Exception as error:
        parent.send((None, error))


def _result(pipe: Connection) -> Any:
    try:
        result, error = pipe.recv()
    except EOFError:
        raise ChildProcessError("a process that shared the search has died") from None
    if error is not None:
        raise error
    return result
