"""Sharing one manifold's work between the cores of a machine, in forked processes.

The work is divided into *shares*, numbered from 0, one for each core. Share 0 is done by the
calling process, and each of the others by a fork of it.
"""

from __future__ import annotations

import math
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

cores = 1  # how many shares `in_shares` would now make; `use_cores` sets it


def use_cores(count: int) -> None:
    """Let `in_shares` use so many processes from now on.

    Only a supervised child asks for more than one: it has no threads, so it is safe to fork.
    """
    global cores
    cores = count


@cache
def usable_cores() -> int:
    """The number of cores that this process may use.

    A batch system binds us to some of the machine's cores, and a container sets a quota. Dask
    knows this too, but one manifold does not wait for Dask to be imported.
    """
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([allowed or 1, *_quotas(Path("/"))])


def _quotas(root: Path) -> Iterator[int]:
    """Yield the CPU quota, in whole cores, of each Linux control group that holds this process."""
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, name = line.split(":", 2)
        # Version 1 of the interface names controllers, and has a file for each of the two numbers.
        files = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if controllers else ("cpu.max",)
        for group in (Path(name), *Path(name).parents):
            folder = root / "sys/fs/cgroup" / controllers / str(group).lstrip("/")
            with suppress(OSError, ValueError):  # there is no quota, or it is "max"
                text = " ".join((folder / file).read_text() for file in files)
                quota, period = map(int, text.split())
                if quota > 0:
                    yield math.ceil(quota / period)


def in_shares(work: Callable[[int, int], T]) -> list[T]:
    """Return `work(share, shares)` for each share, in order. If any share fails, this raises.

    No pool is used: its threads could not hand out work while compiled code holds the GIL.
    """
    context = multiprocessing.get_context("fork")
    pipes: list[Connection] = []
    pids: list[int] = []
    with _all_cores() as shares, ExitStack() as stack:
        for share in range(1, shares):
            our_end, forks_end = map(stack.enter_context, context.Pipe())
            pipes.append(our_end)
            process = context.Process(
                target=_do_share, args=(partial(work, share, shares), forks_end, pipes)
            )
            process.start()
            stack.callback(process.join)
            stack.callback(process.kill)  # callbacks run in reverse, so this comes before the join
            forks_end.close()
            pids.append(process.pid or 0)
        if pids:
            supervised.link().watch_shares(pids)
            stack.callback(supervised.link().watch_shares, [])
        return [work(0, shares), *map(_result, pipes)]


def in_forks(work: Callable[[int], object], count: int) -> None:
    """Have each of so many forks call `work` with its number, from 1. This process only waits."""
    before = cores
    use_cores(count + 1)
    try:
        in_shares(lambda share, _: None if share == 0 else work(share))
    finally:
        use_cores(before)


@contextmanager
def _all_cores() -> Iterator[int]:
    """Yield the number of cores, and leave just one meanwhile, so that no share is shared again."""
    taken = cores
    use_cores(1)
    try:
        yield taken
    finally:
        use_cores(taken)


def _do_share(
    work: Callable[[], object], parent: Connection, parents_ends: list[Connection]
) -> None:
    """In a fork: send the parent the work's result or its exception, and wait to be killed."""
    supervised.disconnect()  # only the parent may write to the supervisor
    for pipe in parents_ends:  # or we could block for ever, writing to a parent that has died
        pipe.close()
    try:
        parent.send((work(), None))
    except Exception as error:
        parent.send((None, error))
    parent.poll(None)  # so the supervisor can take any early end of a share for a crash


def _result(pipe: Connection) -> Any:
    """Wait for a fork's result. If its work raised an exception, raise that here."""
    try:
        result, error = pipe.recv()
    except (EOFError, OSError):
        raise ChildProcessError(SHARE_DIED) from None
    if error is not None:
        raise error
    return result
