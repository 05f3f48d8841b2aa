"""Run native code in a long-lived child process, under limits on time and memory.

Regina holds the GIL and cannot be interrupted, SnapPy works only in a main thread, and either may
crash. In a child, each of those costs one manifold.
"""

from __future__ import annotations

import atexit
import contextlib
import os
import select
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from multiprocessing.connection import Pipe
from typing import Any, TypeVar

import psutil

from heegaard_genus.runtime import arguments
from heegaard_genus.runtime.parallel import SHARE_DIED

from . import draft_file
from .messages import Failed, Finished, Job, Paused, Prepare, Report, Run, Sharing, Started, Yielded
from .tether import Tethered, last_line

Request = TypeVar("Request")

DEFAULT_TIMEOUT = 300.0
DEFAULT_MEMORY = 4 * 10**9
_POLL_SECONDS = 0.05
_SILENT_SECONDS = 3.0
_START_UP_SECONDS = 1800.0  # imports and compilation, on a crowded network file system
_SLOWEST = 20  # seconds on the clock for each of CPU, past which a job is taken to be stuck
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def announce(text: str) -> None:
    """Tell the user of a wait. A cluster's worker puts its own way in place of this."""
    print(text, file=sys.stderr, flush=True)


@cache
def _announce_once() -> None:
    announce("Loading libraries, and compiling any search. The first time, allow half a minute.")


class StartUpError(RuntimeError):
    """The child process cannot start, whatever the manifold."""


@dataclass(frozen=True)
class Limits:
    """What one job may use: seconds on the wall clock, and bytes of resident memory."""

    seconds: float = DEFAULT_TIMEOUT
    memory: int = DEFAULT_MEMORY

    def __post_init__(self) -> None:
        object.__setattr__(self, "seconds", arguments.seconds("timeout", self.seconds))


@dataclass(frozen=True)
class Outcome:
    """How a job ended, the last value that it yielded or drafted, and its CPU time."""

    value: Any
    status: str
    message: str
    seconds: float


@dataclass
class CpuMeter:
    """The CPU time of the jobs that have ended in a `limits_by_cpu` block."""

    seconds: float = 0.0


_cpu_meter: ContextVar[CpuMeter | None] = ContextVar("cpu_meter", default=None)


@contextlib.contextmanager
def limits_by_cpu() -> Iterator[CpuMeter]:
    """In this block, a job's limit counts its CPU time, so that a busy machine changes no outcome.

    It is for limits that we choose. One that the user gives is by the clock.
    """
    token = _cpu_meter.set(meter := CpuMeter())
    try:
        yield meter
    finally:
        _cpu_meter.reset(token)


class Supervisor:
    """Owns one child, which it starts when needed. For one thread at a time."""

    def __init__(self) -> None:
        self._child: Tethered | None = None
        self._shares: dict[int, int] = {}  # each one's id, and the memory that it began with

    def run(
        self, job: Callable[[Request], Iterator[object]], request: Request, limits: Limits
    ) -> Outcome:
        """Run a job (see `messages`) to its end, or to a limit."""
        try:
            try:
                return self._run(job, request, limits)
            except StartUpError:
                # The child may have been killed while idle, through no fault of this job.
                self.close()
                return self._run(job, request, limits)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Kill the child, if there is one."""
        if self._child is not None:
            self._child.kill()
            self._child = None
            self._connection.close()
            self._output.close()
            self._drafts.close()

    def start_ahead(self, job: Job) -> None:
        """Start the child, which imports what the job needs while the caller goes on."""
        self._start()
        self._connection.send(Prepare(job))

    def _start(self) -> None:
        self._output = tempfile.TemporaryFile()  # noqa: SIM115  (lives as long as the child)
        self._drafts = draft_file.create()
        self._reports_read = 0
        self._connection, theirs = Pipe()
        descriptors = [theirs.fileno(), self._drafts.fileno()]
        with theirs:
            self._child = Tethered(
                "heegaard_genus.runtime.supervision.child",
                [str(descriptor) for descriptor in descriptors],
                output=self._output,
                environment=_ONE_THREAD,
                pass_fds=descriptors,
            )
        self._poll = select.poll()  # the connection's own `poll` builds a selector each time
        self._poll.register(self._connection, select.POLLIN)
        self._process = psutil.Process(self._child.process.pid)

    def _run(self, job: Job, request: object, limits: Limits) -> Outcome:
        clock = self._submit(job, request)
        value, self._shares = None, {}
        value_report = self._reports_read  # the number of the report that `value` is as of
        while True:
            try:
                report = self._receive()
            except (EOFError, OSError):
                clock.stop(self._cpu())
                status, message = "error", f"the computation {self._cause_of_death()}"
                break
            match report:
                case Yielded():
                    value, value_report = report.value, self._reports_read
                case Sharing():
                    self._shares = dict.fromkeys(report.pids, _resident(self._process))
                case Paused():
                    clock.stop(report.cpu)
                case Started():
                    clock.start(report.cpu)
                    clock.excused += report.loaded_bytes
                case Finished():
                    clock.stop(report.cpu)
                    if self._memory() > 0.8 * limits.memory:
                        self.close()  # or the next job would pay for what this one left behind
                    return Outcome(value, "ok", "", clock.cpu)
                case Failed():
                    clock.stop(report.cpu)
                    self.close()  # its draft is not read: the fault may lie in just that
                    return Outcome(value, "error", report.message, clock.cpu)
            if overrun := self._overrun(clock, limits):
                clock.stop(self._cpu())
                status, message = overrun
                break
        value = self._last_value(value, value_report)
        self.close()
        return Outcome(value, status, message, clock.cpu)

    def _last_value(self, value: object, value_report: int) -> object:
        """Kill the child. It may have got past `value`, in an unread report or in a draft."""
        assert self._child is not None
        self._child.kill()
        with contextlib.suppress(EOFError, OSError):
            while self._poll.poll(0):
                report = self._read_report()
                if isinstance(report, Yielded):
                    value, value_report = report.value, self._reports_read
        drafted = draft_file.answer(self._drafts.fileno(), value_report)
        return value if drafted is None else drafted

    def _submit(self, job: Job, request: object) -> _Clock:
        """Hand over the job, and wait until the child has imported its code."""
        try:
            if self._child is None:
                self._start()
        except OSError as error:
            raise StartUpError(f"cannot start a process to compute in: {error}") from error
        try:
            self._connection.send(Run(job, request))
            if not self._poll.poll(1000 * _START_UP_SECONDS):
                raise StartUpError(f"no process to compute in after {_START_UP_SECONDS:g} s")
            started = self._read_report()
        except (EOFError, OSError):
            raise StartUpError(f"on starting, the computation {self._cause_of_death()}") from None
        assert isinstance(started, Started)
        return _Clock(started.cpu)

    def _receive(self) -> Report | None:
        if self._poll.poll(1000 * _POLL_SECONDS):
            return self._read_report()
        return None

    def _read_report(self) -> Report:
        report = self._connection.recv()
        self._reports_read += 1
        return report

    def _overrun(self, clock: _Clock, limits: Limits) -> tuple[str, str] | None:
        """The status and message for a job that has passed a limit, or lost a share."""
        # The child says that it has done with its shares before it ends them.
        if not all(map(_resident, self._shares)) and not self._poll.poll(0):
            return "error", SHARE_DIED
        if not clock.running:
            if clock.since_change() > _SILENT_SECONDS:
                _announce_once()
            if clock.since_change() > _START_UP_SECONDS:
                return "error", f"the search was not compiled after {_START_UP_SECONDS:g} s"
        elif self._seconds_used(clock) > limits.seconds:
            return "timeout", f"stopped at the time limit of {limits.seconds:g} s. Try a longer one"
        elif self._memory() - clock.excused > limits.memory:
            return "error", f"stopped at the memory limit of {limits.memory / 1e6:.0f} MB"
        return None

    def _seconds_used(self, clock: _Clock) -> float:
        """By a running job, as its limit counts them."""
        wall = clock.wall + clock.since_change()
        if _cpu_meter.get() is None:
            return wall
        cpu = 0.0
        with contextlib.suppress(psutil.Error):
            times = self._process.cpu_times()
            cpu = clock.cpu + clock.cpu_since_start(times.user + times.system)
        # Never more than the clock, which a job's threads could otherwise outrun.
        return max(min(cpu, wall), wall / _SLOWEST)

    def _memory(self) -> int:
        """A share begins with the child's pages, which are counted once."""
        grown = (max(0, _resident(pid) - at_first) for pid, at_first in self._shares.items())
        return _resident(self._process) + sum(grown)

    def _cpu(self) -> float:
        with contextlib.suppress(psutil.Error):
            return sum(self._process.cpu_times()[:4])
        return 0.0

    def _cause_of_death(self) -> str:
        assert self._child is not None
        # Python closes the pipe a moment before it exits; killing it then would hide its status.
        deadline = time.monotonic() + 2
        while self._child.process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.01)
        code = self._child.kill()
        cause = f"exited with status {code}"
        if code < 0:
            cause = f"was killed by signal {-code} ({signal.strsignal(-code)})"
        return ": ".join(filter(None, [cause, last_line(self._output)]))


def _resident(process: psutil.Process | int) -> int:
    """In bytes; 0 once it has died."""
    with contextlib.suppress(psutil.Error):
        return (psutil.Process(process) if isinstance(process, int) else process).memory_info().rss
    return 0


class _Clock:
    """The wall and CPU time charged to a job, which may stop the clock to compile."""

    def __init__(self, cpu: float) -> None:
        self.wall = self.cpu = 0.0
        self.excused = 0  # bytes that the child grew by while the clock stood
        self.start(cpu)

    def start(self, cpu: float) -> None:
        self.running, self._changed, self._cpu_at_start = True, time.monotonic(), cpu

    def stop(self, cpu: float) -> None:
        if self.running:
            self.wall += self.since_change()
            self.cpu += self.cpu_since_start(cpu)
        self.running, self._changed = False, time.monotonic()

    def cpu_since_start(self, cpu: float) -> float:
        return max(0.0, cpu - self._cpu_at_start)

    def since_change(self) -> float:
        return time.monotonic() - self._changed


# Shared by all threads, so there are only as many children as jobs have ever run at once.
_idle: list[Supervisor] = []
os.register_at_fork(after_in_child=_idle.clear)


def supervise(
    job: Callable[[Request], Iterator[object]], request: Request, limits: Limits
) -> Outcome:
    """Run a job in an idle child, or in a new one. Safe to call from any thread."""
    try:
        supervisor = _idle.pop()
    except IndexError:
        supervisor = Supervisor()
    try:
        outcome = supervisor.run(job, request, limits)
    finally:
        _idle.append(supervisor)
    if meter := _cpu_meter.get():
        meter.seconds += outcome.seconds
    return outcome


def start_ahead(job: Job) -> None:
    """Have a child start up and import what the job needs, while the caller does something else."""
    if not _idle:
        _idle.append(supervisor := Supervisor())
        with contextlib.suppress(OSError):  # the first job will try again, and say why not
            supervisor.start_ahead(job)


@atexit.register
def close_idle() -> None:
    """Kill the children that have no job."""
    with contextlib.suppress(IndexError):
        while True:
            _idle.pop().close()
