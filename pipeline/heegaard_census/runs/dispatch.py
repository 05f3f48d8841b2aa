"""Feed items to a cluster in order, in batches, with a bounded number in flight.

An *item* is one row of input for a job, and a *batch* is a table of items that makes one Dask task
(see `work`). A batch is *in flight* from when it is submitted until its answers are collected.
"""

from __future__ import annotations

import pickle
import threading
import time
import uuid
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from concurrent.futures import Future as Fetch
from functools import cache
from typing import NamedTuple

import pyarrow as pa

from ..cluster import background
from ..cluster.connection import Cluster
from ..console.terminal import say
from ..dask_import import Future, KilledWorker
from ..errors import CensusError
from ..tables import rows
from ..versions import versions
from ..work import NEWS, ItemJob, run_batch

_BATCHES_A_SECOND = 20  # from the whole cluster: each costs our one process some milliseconds
_BATCHES_A_SECOND_AT_THE_END = 3 * _BATCHES_A_SECOND  # borne briefly, so that all finish together
_SHORTEST_BATCH_SECONDS = 1.0
_LONGEST_BATCH_SECONDS = 60.0  # about as much work as a thread loses when its worker dies
# Each batch has a fixed cost, here and in its worker. So once a pass has run for a while, batches
# hold up to this part of its time so far, though no more than so many seconds.
_PART_OF_THE_TIME_SO_FAR = 0.2
_GROWN_BATCH_SECONDS = 4.0
_OVERRUN_SECONDS = 4.0  # past the time that a batch aims at, after which it returns what it has
_MOST_ITEMS_IN_A_BATCH = 2000
_MOST_ITEMS_IN_FLIGHT = 400_000  # the scheduler holds them all in its memory
_BATCHES_PER_THREAD = 2  # one running and one waiting, so that no thread waits for us
_MOST_SUBMITTED_AT_ONCE = 64  # batches
_MOST_FETCHED_AT_ONCE = 64  # batches, each in a thread of its own
_FETCH_SECONDS = 15.0  # after which a fetch is given up, and later tried again
_TICK_SECONDS = 0.2  # the longest wait for a batch, before the caller gets a turn
_LEAST_SECONDS_PER_ITEM = 1e-6  # the estimate is divided by, so it must not reach 0

_say_once = cache(say)


def batch_seconds(threads: int, seconds_so_far: float) -> float:
    """The work that a batch aims to hold. It grows with the cluster, and as the pass goes on."""
    to_keep_up = threads / _BATCHES_A_SECOND
    grown = min(_PART_OF_THE_TIME_SO_FAR * seconds_so_far, _GROWN_BATCH_SECONDS)
    return min(max(_SHORTEST_BATCH_SECONDS, to_keep_up, grown), _LONGEST_BATCH_SECONDS)


class _Batch(NamedTuple):
    """A batch in flight."""

    items: pa.Table
    runs_alone: bool  # it is a suspect, and nothing else was in flight when it was submitted


class Dispatcher:
    """Has the workers do a job to each of `count` items, which are read only as they are needed.

    Dask blames a worker's death on every task that the worker held. To find the item at fault, the
    items of a blamed batch go out again as *singles*, one to a batch. One that is blamed again is a
    *suspect*, and runs last, with nothing else in flight. If it is blamed even then, it is lost.
    """

    def __init__(
        self, cluster: Cluster, job: ItemJob, items: Iterable[pa.Table], count: int
    ) -> None:
        self._cluster = cluster
        self._job = job
        self._count = count
        self._unread: Iterator[pa.Table] = filter(len, items)
        self._waiting: deque[pa.Table] = deque()  # read, or sent back by a batch that overran
        self._items_left = count  # unread or waiting
        self._singles: deque[pa.Table] = deque()
        self._suspects: deque[pa.Table] = deque()
        self._in_flight: dict[Future, _Batch] = {}
        self._fetches: dict[Future, Fetch[tuple[bytes, float]]] = {}  # of finished batches' results
        self._something_ended = threading.Event()  # a task or a fetch
        self._seconds_per_item = _SHORTEST_BATCH_SECONDS  # an estimate, so we begin with one item
        self._submissions = 0
        self._started_at = time.monotonic()

    def answers(self) -> Generator[pa.Table, None, None]:
        """Yield the answers that have arrived, several times a second, even when there are none.

        That holds if the scheduler stops answering too. Subscribing, submitting and releasing only
        queue a message, and what needs an answer is asked in the background.
        """
        self._cluster.client.subscribe_topic(NEWS, _pass_on_news)
        nothing = self._job.schema.empty_table()
        try:
            while self._has_waiting_items() or self._singles or self._suspects or self._in_flight:
                self._fill(self._cluster.threads())
                self._something_ended.wait(_TICK_SECONDS)
                self._something_ended.clear()
                fetched = [future for future, fetch in self._fetches.items() if fetch.done()]
                for future in fetched:
                    yield self._collect(future) or nothing
                self._fetch_finished()
                yield nothing
        finally:
            for future in self._in_flight:
                future.release()

    def _has_waiting_items(self) -> bool:
        """Whether any item is waiting. If none is, this first reads more."""
        if not self._waiting and (chunk := next(self._unread, None)):
            self._waiting.append(chunk)
        return bool(self._waiting)

    def _fill(self, threads: int) -> None:
        """Submit batches until each of the cluster's threads has enough, or none is left."""
        wanted = _BATCHES_PER_THREAD * threads - len(self._in_flight)
        batches: list[pa.Table] = []
        while len(batches) < wanted:
            if self._singles:
                batches.append(_take(self._singles, 1))
            elif self._has_waiting_items():
                batches.append(_take(self._waiting, self._size(threads)))
                self._items_left -= len(batches[-1])
            else:
                break
        for start in range(0, len(batches), _MOST_SUBMITTED_AT_ONCE):
            self._submit(batches[start : start + _MOST_SUBMITTED_AT_ONCE], threads)
        if threads and self._suspects and not self._in_flight:
            self._submit([self._suspects.popleft()], threads, runs_alone=True)

    def _batch_seconds(self, threads: int) -> float:
        return batch_seconds(threads, time.monotonic() - self._started_at)

    def _size(self, threads: int) -> int:
        """The number of items for the next batch.

        Batches shrink towards the end, so that all threads finish together; but not so far that
        they come back faster than we can take them.
        """
        batches_in_flight = _BATCHES_PER_THREAD * threads
        full = self._batch_seconds(threads) / self._seconds_per_item
        even_part_of_rest = self._items_left / batches_in_flight
        to_keep_up = threads / _BATCHES_A_SECOND_AT_THE_END / self._seconds_per_item
        even_part_of_all = self._count / batches_in_flight  # so a small run reaches every thread
        shrunk = max(even_part_of_rest, min(to_keep_up, even_part_of_all))
        size = min(full, shrunk, _MOST_ITEMS_IN_FLIGHT / batches_in_flight, _MOST_ITEMS_IN_A_BATCH)
        return max(1, int(size))

    def _submit(self, batches: list[pa.Table], threads: int, runs_alone: bool = False) -> None:
        """Hand these batches to Dask in one call, which costs it little more than one batch."""
        self._submissions += 1
        futures = self._cluster.client.map(
            run_batch,
            list(map(rows.packed, batches)),
            client_versions=versions(),
            job=pickle.dumps(self._job),
            seconds=self._batch_seconds(threads) + _OVERRUN_SECONDS,
            key=[f"heegaard-{uuid.uuid4().hex}" for _ in batches],
            priority=-self._submissions,  # the earliest runs first
        )
        for future, items in zip(futures, batches, strict=True):
            future.add_done_callback(lambda _: self._something_ended.set())
            self._in_flight[future] = _Batch(items, runs_alone)

    def _fetch_finished(self) -> None:
        """Begin to fetch results, many at once: each is a round trip through the scheduler."""
        finished = [each for each in self._in_flight if each.done() and each not in self._fetches]
        for future in finished[: _MOST_FETCHED_AT_ONCE - len(self._fetches)]:
            self._fetches[future] = background.begin(future.result, _FETCH_SECONDS)
            self._fetches[future].add_done_callback(lambda _: self._something_ended.set())

    def _collect(self, future: Future) -> pa.Table | None:
        """Return the answers of a batch whose fetch has ended, or None if it must run again."""
        try:
            packed_answers, seconds = self._fetches.pop(future).result()
        except KilledWorker:
            return self._after_a_death(self._in_flight.pop(future))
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
        items = self._in_flight.pop(future).items
        answers = rows.unpacked(packed_answers)
        if unanswered := items.slice(len(answers)):
            self._waiting.appendleft(unanswered)
            self._items_left += len(unanswered)
        running_mean = (self._seconds_per_item + seconds / len(answers)) / 2
        self._seconds_per_item = max(_LEAST_SECONDS_PER_ITEM, running_mean)
        return answers

    def _after_a_death(self, blamed: _Batch) -> pa.Table | None:
        """Queue a blamed batch to run again; or, if it ran alone, return the answer for a loss."""
        if blamed.runs_alone:
            answers = [self._job.lost(item) for item in blamed.items.to_pylist()]
            return pa.Table.from_pylist(answers, self._job.schema)
        if len(blamed.items) > 1:
            self._singles.append(blamed.items)
        else:
            self._suspects.append(blamed.items)
        return None


def _take(queue: deque[pa.Table], size: int) -> pa.Table:
    """Remove and return the first `size` items of the queue's first table, or all that it has."""
    chunk = queue.popleft()
    if len(chunk) > size:
        queue.appendleft(chunk.slice(size))
    return chunk.slice(0, size)


def _pass_on_news(event: tuple[float, str]) -> None:
    """Print what a worker has announced, unless another has said the same."""
    _time, text = event
    _say_once(text)
