"""A lock between processes that a dead holder cannot keep, on any file system."""

from __future__ import annotations

import errno
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import SoftFileLease, Timeout, UnixFileLock

LEASE_SECONDS = 20.0  # after which a lease that has not been renewed is free to take
_SILENT_SECONDS = 0.5  # of waiting for a lease, before the caller is told
_LEASES_TO_WAIT = 1.25  # long enough to see a dead holder's lease lapse
# The errors by which a file system says that it has no `flock`.
_NO_FLOCK = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP, errno.EINVAL)


@contextmanager
def locked(
    path: Path, patience: float, waiting: Callable[[float], None] = lambda seconds: None
) -> Iterator[Callable[[], bool]]:
    """Hold the lock for the block, or raise TimeoutError after `patience` seconds.

    The function that is yielded says whether the lock is still ours, since a lease can be lost.

    Some Lustre and NFS mounts have no `flock`. There the lock is a *lease*: a file that its holder
    keeps renewing. From another machine, only watching it lapse tells a dead holder from a live
    one. So the wait may be longer than `patience`, and `waiting` is told how long it may be.
    """
    lock = UnixFileLock(path, fallback_to_soft=False)
    try:
        lock.acquire(timeout=patience)
    except (OSError, NotImplementedError) as error:
        if isinstance(error, OSError) and error.errno not in _NO_FLOCK:
            raise
        lock = SoftFileLease(f"{path}.lease", lease_duration=LEASE_SECONDS)  # type: ignore[assignment]
        try:
            lock.acquire(timeout=_SILENT_SECONDS)
        except Timeout:
            seconds = max(patience, _LEASES_TO_WAIT * LEASE_SECONDS)
            waiting(seconds)
            lock.acquire(timeout=seconds)
    try:
        yield lambda: getattr(lock, "compromise", None) is None
    finally:
        lock.release()
