"""The time that is charged to a job. The clock stands while the job loads or compiles code."""

from __future__ import annotations

import time


class Clock:
    """One job's stopwatch, in seconds. Each argument `cpu` is the child's CPU time since it began.

    `wall` and `cpu` are the totals over the stretches that have ended, so they leave out the
    stretch that is now running.
    """

    def __init__(self, cpu: float) -> None:
        self.wall = 0.0
        self.cpu = 0.0
        self.start(cpu)

    def start(self, cpu: float) -> None:
        """Begin a stretch that is charged."""
        self.running = True
        self._changed_at = time.monotonic()
        self._cpu_at_start = cpu

    def stop(self, cpu: float) -> None:
        """End the stretch that is running, if there is one, and add it to the totals."""
        if self.running:
            self.wall += self.since_change()
            self.cpu += self.cpu_since_start(cpu)
        self.running = False
        self._changed_at = time.monotonic()

    def cpu_since_start(self, cpu: float) -> float:
        """The CPU time of the stretch that is running."""
        return max(0.0, cpu - self._cpu_at_start)

    def since_change(self) -> float:
        """The wall time since the clock was last started or stopped."""
        return time.monotonic() - self._changed_at
