"""Keep a fixed number of workers alive.

Dask's own `scale` and `adapt` do not reliably replace a job that reaches its walltime
(dask-jobqueue#691), and its nannies cannot start beside SnapPy.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any, Protocol

from ..errors import CensusError
from ..terminal import say

# A worker only supervises, so it needs no nanny. Its status pages stay on loopback.
WORKER_OPTIONS = ("--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")

_FAILURES_EACH = 3
_RESUBMIT_SECONDS = 30.0


class Job(Protocol):
    """One Dask worker, from the request for it to its end."""

    label: str

    def ended(self) -> bool:
        """Whether it is known to be over."""

    def advice(self) -> str:
        """What to check if it does not connect."""

    def stop(self) -> None:
        """End it, if it has not ended."""


class Fleet:
    """The jobs of one run. `launch(name)` starts a job whose worker will have that name."""

    def __init__(self, scheduler: Any, size: int, launch: Callable[[str], Job]) -> None:
        self._scheduler, self._size, self._launch = scheduler, size, launch
        self._jobs: dict[str, Job] = {}
        self._arrived: set[str] = set()
        self._launched = self._failures = 0
        self._resubmit_at = 0.0

    def tend(self) -> None:
        """Replace the jobs that have ended. Raises CensusError when none can be made to work."""
        present = {worker.name for worker in list(self._scheduler.workers.values())}
        if present - self._arrived:
            self._failures = 0
        self._arrived |= present
        for name, job in list(self._jobs.items()):
            if name in self._arrived and name not in present:
                say(f"Lost {job.label}. It is replaced, and its manifolds run again.")
                self._jobs.pop(name).stop()
            elif name not in self._arrived and job.ended():
                self._failures += 1
                fault = f"{job.label} ended before its worker connected. {job.advice()}"
                self._jobs.pop(name).stop()
                if self._exhausted() and not self._jobs:
                    raise CensusError(f"no worker can start: {fault}")
                say(f"Lost {fault}")
        self._top_up()

    def _exhausted(self) -> bool:
        return self._failures >= _FAILURES_EACH * self._size

    def _top_up(self) -> None:
        if self._exhausted() and self._jobs:
            return  # go on with the workers that we have, rather than flood the queue
        while len(self._jobs) < self._size and time.monotonic() >= self._resubmit_at:
            name = f"heegaard-{self._launched}"
            try:
                self._jobs[name] = self._launch(name)
            except CensusError as error:
                # Once the batch system has taken a job, a refusal may be a quota or a hiccup.
                self._failures += 1
                if not self._jobs and (not self._launched or self._exhausted()):
                    raise
                say(f"{error}. Trying again in {_RESUBMIT_SECONDS:g} s.")
                self._resubmit_at = time.monotonic() + _RESUBMIT_SECONDS
            else:
                self._launched += 1

    def waiting_for(self) -> str:
        """The jobs that have yet to connect, and what to check."""
        jobs = list(self._jobs.values())
        if not jobs:
            return "Waiting to submit again."
        return f"Waiting for {', '.join(job.label for job in jobs)}. {jobs[0].advice()}"

    def stop(self) -> None:
        """End every job that we started, and no other."""
        while self._jobs:
            self._jobs.popitem()[1].stop()
