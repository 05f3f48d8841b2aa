"""Feed items to a cluster in order, in batches, with a bounded number in flight."""

from __future__ import annotations

import pickle
import threading
import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError
from functools import cache
from typing import Generic, TypeVar

from heegaard_genus.supervision.supervisor import Limits

from .cluster import Cluster
from .dask_import import Future, KilledWorker
from .errors import CensusError
from .terminal import say
from .versions import versions
from .work import NEWS, run_batch

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_TARGET_SECONDS = 1.0  # a batch's work, against Dask's few milliseconds for each task
_LARGEST_BATCH = 200
_BATCHES_PER_THREAD = 2  # one running and one waiting, so that no thread waits for us
_TICK_SECONDS = 0.2
_FETCH_SECONDS = 15.0
_say_once = cache(say)
LOST = "its worker died each time that it ran; is the jobs' walltime or memory too small for it?"


class Dispatcher(Generic[Item, Answer]):
    """Runs `function(item, limits)` on the workers. `lost` answers for one that kills them."""

    def __init__(
        self,
        cluster: Cluster,
        function: Callable[[Item, Limits], Answer],
        limits: Limits,
        lost: Callable[[Item], Answer],
    ) -> None:
        self._cluster, self._function, self._limits, self._lost = cluster, function, limits, lost
        self._waiting: deque[Item] = deque()
        # Dask blames a worker's death on every task that it held. So the items of a blamed batch
        # go out singly, and one blamed again runs last, with nothing else in flight.
        self._singles: deque[Item] = deque()
        self._suspects: deque[Item] = deque()
        self._flying: dict[Future, tuple[list[Item], bool]] = {}
        self._landed = threading.Event()
        self._seconds_each = _TARGET_SECONDS
        self._submitted = 0

    def answers(self, items: Iterable[Item]) -> Generator[list[tuple[Item, Answer]], None, None]:
        """Yield what has arrived, several times a second, even when that is nothing."""
        self._waiting.extend(items)
        self._cluster.client.subscribe_topic(NEWS, lambda event: _say_once(event[1]))
        try:
            while self._waiting or self._singles or self._suspects or self._flying:
                self._fill(self._cluster.threads())
                self._landed.wait(_TICK_SECONDS)
                self._landed.clear()
                for future in [future for future in self._flying if future.done()]:
                    yield self._collect(future)
                yield []
        finally:
            for future in self._flying:
                future.release()

    def _fill(self, threads: int) -> None:
        window = _BATCHES_PER_THREAD * threads
        while len(self._flying) < window and (self._singles or self._waiting):
            if self._singles:
                self._submit([self._singles.popleft()])
                continue
            # Batches shrink towards the end, so that all the threads finish together.
            size = min(_TARGET_SECONDS / self._seconds_each, len(self._waiting) / window)
            size = max(1, min(int(size), _LARGEST_BATCH))
            self._submit([self._waiting.popleft() for _ in range(size)])
        if threads and self._suspects and not self._flying:
            self._submit([self._suspects.popleft()], alone=True)

    def _submit(self, items: list[Item], alone: bool = False) -> None:
        self._submitted += 1
        future = self._cluster.client.submit(
            run_batch,
            versions(),
            pickle.dumps((self._function, items, self._limits)),
            key=f"heegaard-{uuid.uuid4().hex}",
            priority=-self._submitted,
        )
        future.add_done_callback(lambda _: self._landed.set())
        self._flying[future] = items, alone

    def _collect(self, future: Future) -> list[tuple[Item, Answer]]:
        items, alone = self._flying[future]
        try:
            answers, seconds = pickle.loads(future.result(timeout=_FETCH_SECONDS))
        except TimeoutError:
            return []  # its worker died holding the result, and Dask is computing it again
        except KilledWorker:
            del self._flying[future]
            if alone:
                return [(items[0], self._lost(items[0]))]
            (self._singles if len(items) > 1 else self._suspects).extend(items)
            return []
        except CensusError:
            raise
        except CancelledError as error:
            raise CensusError(
                "the Dask scheduler has gone, or has cancelled our tasks; run this again"
            ) from error
        except Exception as error:
            raise CensusError(
                f"the cluster failed to run a task ({type(error).__name__}: {error}). Check that "
                "its scheduler and workers have this version of heegaard-census"
            ) from error
        del self._flying[future]
        self._waiting.extendleft(reversed(items[len(answers) :]))
        self._seconds_each = max(1e-6, (self._seconds_each + seconds / len(answers)) / 2)
        return list(zip(items, answers, strict=False))
