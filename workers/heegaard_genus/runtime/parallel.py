"""Sharing one manifold's work between the cores of a machine, in forked processes."""

from __future__ import annotations

import multiprocessing
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar

from . import supervised

T = TypeVar("T")
SHARE_DIED = "a process that shared the search has died"

cores = 1  # only a supervised child raises this: it has no threads, so it is safe to fork


def use_cores(count: int) -> None:
    """Let `in_shares` use so many processes from now on."""
    global cores
    cores = count


@cache
def usable_cores() -> int:
    """A batch system binds us to some of the machine's cores, and a container sets a quota.

    Dask knows this too, but one manifold does not wait for it to be imported.
    """
    bound = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([bound or 1, *_quotas(Path("/"))])


def _quotas(root: Path) -> Iterator[int]:
    """Of our control groups and those above them, in either version of Linux's interface."""
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for _, controllers, name in (line.split(":", 2) for line in lines):
        files = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if controllers else ("cpu.max",)
        for group in (Path(name), *Path(name).parents):
            folder = root / "sys/fs/cgroup" / controllers / str(group).lstrip("/")
            with suppress(OSError, ValueError):  # there is none, or it is "max"
                quota, period = map(int, " ".join((folder / f).read_text() for f in files).split())
                if quota > 0:
                    yield -(-quota // period)


def in_shares(work: Callable[[int, int], T]) -> list[T]:
    """`work(share, shares)` for each share, the first in this process. If any fails, this raises.

    No pool is used: its threads could not hand out work while compiled code holds the GIL.
    """
    context, pipes, pids = multiprocessing.get_context("fork"), [], []
    with _all_cores() as shares, ExitStack() as stack:
        for share in range(1, shares):
            ours, theirs = map(stack.enter_context, context.Pipe())
            pipes.append(ours)
            process = context.Process(
                target=_do, args=(partial(work, share, shares), theirs, pipes)
            )
            process.start()
            stack.callback(process.join)
            stack.callback(process.kill)
            theirs.close()
            pids.append(process.pid or 0)
        if pids:
            supervised.link().watch_shares(pids)
            stack.callback(supervised.link().watch_shares, [])
        return [work(0, shares), *map(_result, pipes)]


@contextmanager
def _all_cores() -> Iterator[int]:
    """Take them, so that a share is not shared again."""
    global cores
    taken, cores = cores, 1
    try:
        yield taken
    finally:
        cores = taken


def _do(work: Callable[[], object], parent: Connection, its_ends: list[Connection]) -> None:
    supervised.disconnect()  # only the parent may write to the supervisor
    for pipe in its_ends:  # or we could block for ever, writing to a parent that has died
        pipe.close()
    try:
        parent.send((work(), None))
    except Exception as error:
        parent.send((None, error))
    parent.poll(None)  # a share that ends before it is told to has been killed


def _result(pipe: Connection) -> Any:
    try:
        result, error = pipe.recv()
    except (EOFError, OSError):
        raise ChildProcessError(SHARE_DIED) from None
    if error is not None:
        raise error
    return result
