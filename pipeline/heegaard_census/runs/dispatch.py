"""Feed items to a cluster in order, in batches, with a bounded number in flight."""

from __future__ import annotations

import pickle
import threading
import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from concurrent.futures import Future as Fetch
from functools import cache

import pyarrow as pa

from ..cluster import background
from ..cluster.connection import Cluster
from ..console.terminal import say
from ..dask_import import Future, KilledWorker
from ..errors import CensusError
from ..tables import rows
from ..versions import versions
from ..work import NEWS, Job, run_batch

_BATCHES_A_SECOND = 20  # from the whole cluster: each costs our one process some milliseconds
_SHORTEST, _LONGEST = 1.0, 60.0  # seconds of work in a batch
_OVERRUN = 4.0  # seconds past that, after which a batch returns what it has
_LARGEST_BATCH = 2000
_MOST_IN_FLIGHT = 400_000  # rows; the scheduler holds them
_BATCHES_PER_THREAD = 2  # one running and one waiting, so that no thread waits for us
_TICK_SECONDS = 0.2
_FETCH_SECONDS = 15.0
_FETCHERS = 64
_say_once = cache(say)


def batch_seconds(threads: int) -> float:
    """The work that a batch aims to hold. It grows with the cluster, so that we keep up."""
    return min(max(_SHORTEST, threads / _BATCHES_A_SECOND), _LONGEST)


class Dispatcher:
    """Has the workers do a job to each of `count` items, which are read only as they are needed."""

    def __init__(self, cluster: Cluster, job: Job, items: Iterable[pa.Table], count: int) -> None:
        self._cluster, self._job, self._count = cluster, job, count
        self._unread: Iterator[pa.Table] = filter(len, items)
        self._waiting: deque[pa.Table] = deque()
        self._left = count  # in those two
        # Dask blames a worker's death on every task that it held. So the items of a blamed batch
        # go out singly, and one blamed again runs last, with nothing else in flight.
        self._singles: deque[pa.Table] = deque()
        self._suspects: deque[pa.Table] = deque()
        self._flying: dict[Future, tuple[pa.Table, bool]] = {}
        self._fetches: dict[Future, Fetch[tuple[bytes, float]]] = {}  # of some of those
        self._landed = threading.Event()
        self._seconds_each = _SHORTEST
        self._submitted = 0

    def answers(self) -> Generator[pa.Table, None, None]:
        """Yield what has arrived, several times a second, even when that is nothing.

        That holds if the scheduler stops answering too. Subscribing, submitting and releasing only
        queue a message, and what needs an answer is asked in the background.
        """
        self._cluster.client.subscribe_topic(NEWS, lambda event: _say_once(event[1]))
        nothing = self._job.schema.empty_table()
        try:
            while self._is_waiting() or self._singles or self._suspects or self._flying:
                self._fill(self._cluster.threads())
                self._landed.wait(_TICK_SECONDS)
                self._landed.clear()
                for future in [future for future, fetch in self._fetches.items() if fetch.done()]:
                    yield self._collect(future, self._fetches.pop(future).result) or nothing
                self._fetch_finished()
                yield nothing
        finally:
            for future in self._flying:
                future.release()

    def _fetch_finished(self) -> None:
        """Many at once, since each fetch is a round trip through the scheduler."""
        finished = [each for each in self._flying if each.done() and each not in self._fetches]
        for future in finished[: _FETCHERS - len(self._fetches)]:
            self._fetches[future] = background.begin(future.result, _FETCH_SECONDS)
            self._fetches[future].add_done_callback(lambda _: self._landed.set())

    def _is_waiting(self) -> bool:
        if not self._waiting and (chunk := next(self._unread, None)):
            self._waiting.append(chunk)
        return bool(self._waiting)

    def _fill(self, threads: int) -> None:
        room, batches = _BATCHES_PER_THREAD * threads - len(self._flying), list[pa.Table]()
        while len(batches) < room and (self._singles or self._is_waiting()):
            source = self._singles or self._waiting
            chunk, size = source.popleft(), 1 if source is self._singles else self._size(threads)
            if len(chunk) > size:
                source.appendleft(chunk.slice(size))
            self._left -= min(size, len(chunk)) * (source is self._waiting)
            batches.append(chunk.slice(0, size))
        for start in range(0, len(batches), _FETCHERS):
            self._submit(batches[start : start + _FETCHERS], threads)
        if threads and self._suspects and not self._flying:
            self._submit([self._suspects.popleft()], threads, alone=True)

    def _size(self, threads: int) -> int:
        """Batches shrink towards the end, so that all finish together; but not to a swarm."""
        window = _BATCHES_PER_THREAD * threads
        full = batch_seconds(threads) / self._seconds_each
        least = min(threads / (3 * _BATCHES_A_SECOND) / self._seconds_each, self._count / window)
        size = min(full, max(self._left / window, least), _MOST_IN_FLIGHT / window, _LARGEST_BATCH)
        return max(1, int(size))

    def _submit(self, batches: list[pa.Table], threads: int, alone: bool = False) -> None:
        """Several at once cost Dask little more than one."""
        self._submitted += 1
        futures = self._cluster.client.map(
            run_batch,
            list(map(rows.packed, batches)),
            client_versions=versions(),
            job=pickle.dumps(self._job),
            seconds=batch_seconds(threads) + _OVERRUN,
            key=[f"heegaard-{uuid.uuid4().hex}" for _ in batches],
            priority=-self._submitted,
        )
        for future, items in zip(futures, batches, strict=True):
            future.add_done_callback(lambda _: self._landed.set())
            self._flying[future] = items, alone

    def _collect(
        self, future: Future, result: Callable[[], tuple[bytes, float]]
    ) -> pa.Table | None:
        items, alone = self._flying[future]
        try:
            content, seconds = result()
        except KilledWorker:
            del self._flying[future]
            if alone:
                return pa.Table.from_pylist(
                    [*map(self._job.lost, items.to_pylist())], self._job.schema
                )
            (self._singles if len(items) > 1 else self._suspects).append(items)
            return None
        except CensusError:
            raise
        except CancelledError as error:
            raise CensusError(
                "the Dask scheduler has gone, or has cancelled our tasks; run this again"
            ) from error
        except Exception as error:
            if isinstance(error, TimeoutError) and future.status != "error":
                return None  # its worker died holding the result, and Dask is computing it again
            raise CensusError(
                f"the cluster failed to run a task ({type(error).__name__}: {error}). Check that "
                "its scheduler and workers have this version of heegaard-census"
            ) from error
        del self._flying[future]
        answers = rows.unpacked(content)
        if rest := items.slice(len(answers)):
            self._waiting.appendleft(rest)
            self._left += len(rest)
        self._seconds_each = max(1e-6, (self._seconds_each + seconds / len(answers)) / 2)
        return answers
