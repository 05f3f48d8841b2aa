"""Keep a fixed number of workers alive.

Here a *job* is what runs one Dask worker: a job of a batch system, or a process of this machine.
Dask's own `scale` and `adapt` do not reliably replace a job that reaches its walltime
(dask-jobqueue#691), and its nannies cannot start beside SnapPy.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Protocol

from ..console.terminal import say
from ..errors import CensusError

# A worker only supervises, so it needs no nanny. Its status pages stay on loopback.
WORKER_OPTIONS = ("--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")

_FAILURES_EACH = 3  # failed starts for each job wanted, before we pause or give up
_FIRST_PAUSE = 30.0  # seconds before a submission is tried again; each pause doubles it
_LONGEST_PAUSE = 300.0
_PATIENCE = 3600.0  # seconds of refusals with no job left, after which the run gives up
_STOPPED_AT_ONCE = 8  # jobs; a stuck batch system takes minutes over each


class PerhapsQueued(CensusError):
    """A submission failed in a way that may have left a job. The message says how to find it."""


class WorkerJob(Protocol):
    """One Dask worker, from the request for it to its end."""

    label: str  # what the user knows it by, such as "job 1234"

    def ended(self) -> bool:
        """Whether it is known to be over."""

    def advice(self) -> str:
        """What to check if it does not connect."""

    def stop(self) -> str | None:
        """End it, if it has not ended. If that fails, return words on how the user can."""


class Fleet:
    """The jobs of one run. `launch(name)` starts a job whose worker will have that name."""

    def __init__(self, scheduler: Any, size: int, launch: Callable[[str], WorkerJob]) -> None:
        self._scheduler = scheduler
        self._size = size
        self._launch = launch
        self._jobs: dict[str, WorkerJob] = {}  # those queued or running, by their workers' names
        self._arrived: set[str] = set()  # the names of the workers that have ever connected
        self._uncancelled: list[WorkerJob] = []  # jobs that we failed to stop
        self._perhaps_queued: set[str] = set()  # the messages of each `PerhapsQueued`
        self._launches = 0  # counting those that were refused
        self._failures = 0  # jobs that ended without connecting, since a new worker last did
        self._submit_at = 0.0  # the time before which nothing is submitted
        self._pause = _FIRST_PAUSE
        self._had_a_job_at: float | None = None

    def tend(self) -> None:
        """Replace the jobs that have ended. Raises CensusError when none can be made to work."""
        present = {worker.name for worker in list(self._scheduler.workers.values())}
        if present - self._arrived:  # a new worker has connected, so any trouble is over
            self._failures = 0
            self._submit_at = 0.0
            self._pause = _FIRST_PAUSE
        self._arrived |= present
        if self._jobs:
            self._had_a_job_at = time.monotonic()
        for name, job in list(self._jobs.items()):
            if name in self._arrived and name not in present:
                say(f"Lost {job.label}. It is replaced, and its manifolds run again.")
                self._end(name)
            elif name not in self._arrived and job.ended():
                self._count_failed_start(name, job)
        self._top_up()

    def _count_failed_start(self, name: str, job: WorkerJob) -> None:
        """Drop a job that ended before its worker connected. After too many, pause or give up."""
        self._failures += 1
        fault = f"{job.label} ended before its worker connected. {job.advice()}"
        self._end(name)
        if self._failures >= _FAILURES_EACH * self._size:
            if not self._jobs:
                raise CensusError(f"no worker can start: {fault}")
            self._hold_off()  # go on with the workers that we have, and flood no queue
        say(f"Lost {fault}")

    def _end(self, name: str) -> None:
        job = self._jobs.pop(name)
        if job.stop() is not None:
            self._uncancelled.append(job)  # tried again at the end, where the user will look

    def _hold_off(self) -> float:
        """Submit nothing for a while, and return how many seconds that is."""
        pause = self._pause
        self._pause = min(2 * pause, _LONGEST_PAUSE)
        self._submit_at = time.monotonic() + pause
        return pause

    def _top_up(self) -> None:
        """Launch jobs until there are enough, unless we are holding off."""
        while len(self._jobs) < self._size and time.monotonic() >= self._submit_at:
            # A refused job may run after all, so its name is not used again.
            name = f"heegaard-{self._launches}"
            self._launches += 1
            try:
                self._jobs[name] = self._launch(name)
                self._had_a_job_at = time.monotonic()
            except CensusError as error:
                # Once the batch system has taken a job, a refusal is a limit that may lift.
                if self._had_a_job_at is None or time.monotonic() - self._had_a_job_at > _PATIENCE:
                    raise
                if isinstance(error, PerhapsQueued):
                    self._perhaps_queued.add(str(error))
                pause = self._hold_off()
                say(f"{error}. Trying again in {pause:g} s.")

    def waiting_for(self) -> str:
        """Return words on the jobs that have yet to connect, and on what to check."""
        jobs = list(self._jobs.values())
        if not jobs:
            return "Waiting to submit again."
        return f"Waiting for {', '.join(job.label for job in jobs)}. {jobs[0].advice()}"

    def stop(self) -> None:
        """End every job that we started, and no other."""
        jobs = [*self._uncancelled, *self._jobs.values()]
        self._uncancelled = []
        self._jobs = {}
        with ThreadPoolExecutor(_STOPPED_AT_ONCE) as threads:
            for failure in filter(None, threads.map(lambda job: job.stop(), jobs)):
                say(failure)
        while self._perhaps_queued:
            say(f"Earlier, {self._perhaps_queued.pop()}.")
