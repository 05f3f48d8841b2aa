"""Run native code in a long-lived child process, under limits on time and memory.

Regina holds the GIL and cannot be interrupted, SnapPy works only in a main thread, and either may
crash. In a child, each of those costs one manifold. Most callers need only `supervise`.

A *job* is a generator function of one argument, its *request* (see `messages`). A *share* is a
process that the child forks to do part of a job (see `runtime.parallel`).
"""

from __future__ import annotations

import atexit
import contextlib
import os
import select
import signal
import tempfile
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from multiprocessing.connection import Pipe
from typing import Any, Literal, NamedTuple, TypeVar

import psutil

from heegaard_genus.runtime import arguments
from heegaard_genus.runtime.parallel import SHARE_DIED

from . import draft_file
from .announcing import announce_loading_once
from .clock import Clock
from .messages import Failed, Finished, Job, Paused, Prepare, Report, Run, Sharing, Started, Yielded
from .tether import Tethered, last_line

Request = TypeVar("Request")
Status = Literal["ok", "timeout", "error"]

DEFAULT_TIMEOUT = 300.0  # seconds
TRY_LONGER = "Try a longer one"  # the advice after a time-out
DEFAULT_MEMORY = 4 * 10**9  # bytes

_POLL_SECONDS = 0.05  # between two looks at the limits, while the child sends no report
_SILENT_SECONDS = 3.0  # of loading, before the user is told of it
_START_UP_SECONDS = 1800.0  # allowed for imports and compilation, on a crowded network file system
_EXIT_SECONDS = 2.0  # allowed for a child that has hung up to exit by itself
_WALL_SECONDS_PER_CPU_SECOND = 20  # a job that is limited by CPU time, and is slower, is stuck
_FULLEST_CHILD = 0.8  # a child that holds more than this part of the memory limit is not reused
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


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
    """How a job ended."""

    value: Any  # the last answer that it yielded or drafted, even if it was stopped; or None
    status: Status  # "error" covers an exception, a crash and the memory limit
    message: str  # why the status is not "ok"
    seconds: float  # of CPU time, without loading and compiling


class _Stop(NamedTuple):
    """Why a job was cut short."""

    status: Status
    message: str


class _Answer(NamedTuple):
    """A job's latest answer, and how many of the child's reports had been read when it came."""

    value: object
    report_number: int


@dataclass
class CpuMeter:
    """The CPU time of the jobs that have ended in a `limits_by_cpu` block."""

    seconds: float = 0.0


_cpu_meter: ContextVar[CpuMeter | None] = ContextVar("cpu_meter", default=None)


@contextlib.contextmanager
def limits_by_cpu() -> Iterator[CpuMeter]:
    """In this block, a job's limit counts its CPU time, so that a busy machine changes no outcome.

    It is for limits that we choose. One that the user gives is by the wall clock.
    """
    meter = CpuMeter()
    token = _cpu_meter.set(meter)
    try:
        yield meter
    finally:
        _cpu_meter.reset(token)


class Supervisor:
    """Owns one child, which it starts when needed. Only one thread at a time may use it."""

    def __init__(self) -> None:
        self._child: Tethered | None = None
        # These two are about the job in hand.
        self._shares: dict[int, int] = {}  # each one's process id, and the bytes that it began with
        self._loaded_bytes = 0  # by which the child grew off the clock; the job is not charged them

    def run(
        self, job: Callable[[Request], Iterator[object]], request: Request, limits: Limits
    ) -> Outcome:
        """Run `job(request)` in the child, to its end or to a limit; or raise StartUpError."""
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

    def start_ahead(self, job: Job) -> None:
        """Start the child, which imports what the job needs while the caller goes on."""
        self._start()
        self._connection.send(Prepare(job))

    def close(self) -> None:
        """Kill the child, if there is one. The next job starts another."""
        if self._child is not None:
            self._child.kill()
            self._child = None
            self._connection.close()
            self._output.close()
            self._drafts.close()

    def _start(self) -> None:
        """Start a child, with a connection to it and files for its output and its drafts."""
        self._output = tempfile.TemporaryFile()  # noqa: SIM115  (lives as long as the child)
        self._drafts = draft_file.create()
        self._reports_read = 0
        self._connection, childs_end = Pipe()
        descriptors = [childs_end.fileno(), self._drafts.fileno()]
        with childs_end:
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
        """Hand over the job, and follow the child's reports until the job ends or must be ended."""
        clock = self._submit(job, request)
        self._shares = {}
        self._loaded_bytes = 0
        answer = _Answer(None, self._reports_read)
        while True:
            try:
                report = self._receive()
            except (EOFError, OSError):
                clock.stop(self._cpu())
                death = _Stop("error", f"the computation {self._cause_of_death()}")
                return self._cut_short(death, answer, clock)
            match report:
                case Yielded():
                    answer = _Answer(report.value, self._reports_read)
                case Sharing():
                    self._shares = dict.fromkeys(report.pids, _resident_bytes(self._process))
                case Paused():
                    clock.stop(report.cpu)
                case Started():
                    clock.start(report.cpu)
                    self._loaded_bytes += report.loaded_bytes
                case Finished():
                    clock.stop(report.cpu)
                    if self._memory() > _FULLEST_CHILD * limits.memory:
                        self.close()  # or the next job would pay for what this one left behind
                    return Outcome(answer.value, "ok", "", clock.cpu)
                case Failed():
                    clock.stop(report.cpu)
                    self.close()  # its draft is not read, since that may be what is at fault
                    return Outcome(answer.value, "error", report.message, clock.cpu)
            if stop := self._reason_to_stop(clock, limits):
                clock.stop(self._cpu())
                return self._cut_short(stop, answer, clock)

    def _submit(self, job: Job, request: object) -> Clock:
        """Send the job, wait until the child has imported its code, and start its clock."""
        try:
            if self._child is None:
                self._start()
        except OSError as error:
            raise StartUpError(f"cannot start a process to compute in: {error}") from error
        try:
            self._connection.send(Run(job, request))
            if not self._has_report(_START_UP_SECONDS):
                raise StartUpError(f"no process to compute in after {_START_UP_SECONDS:g} s")
            started = self._read_report()
        except (EOFError, OSError):
            raise StartUpError(f"on starting, the computation {self._cause_of_death()}") from None
        assert isinstance(started, Started)
        return Clock(started.cpu)

    def _cut_short(self, stop: _Stop, answer: _Answer, clock: Clock) -> Outcome:
        """Kill the child, and keep any later answer that it left in an unread report or a draft."""
        assert self._child is not None
        self._child.kill()
        with contextlib.suppress(EOFError, OSError):
            while self._has_report():
                report = self._read_report()
                if isinstance(report, Yielded):
                    answer = _Answer(report.value, self._reports_read)
        drafted = draft_file.answer(self._drafts.fileno(), after_report=answer.report_number)
        self.close()
        value = answer.value if drafted is None else drafted
        return Outcome(value, stop.status, stop.message, clock.cpu)

    def _has_report(self, within_seconds: float = 0) -> bool:
        """Whether a read would return at once: a report has come, or the child has hung up."""
        return bool(self._poll.poll(1000 * within_seconds))

    def _receive(self) -> Report | None:
        """The next report, or None if it is time to look at the limits again."""
        return self._read_report() if self._has_report(_POLL_SECONDS) else None

    def _read_report(self) -> Report:
        report = self._connection.recv()
        self._reports_read += 1
        return report

    def _reason_to_stop(self, clock: Clock, limits: Limits) -> _Stop | None:
        """Say why, if the job has passed a limit or has lost a share."""
        a_share_has_ended = any(_resident_bytes(pid) == 0 for pid in self._shares)
        # The child reports that it has done with its shares before it ends them.
        if a_share_has_ended and not self._has_report():
            return _Stop("error", SHARE_DIED)
        if not clock.running:
            if clock.since_change() > _SILENT_SECONDS:
                announce_loading_once()
            if clock.since_change() > _START_UP_SECONDS:
                return _Stop("error", f"the search was not compiled after {_START_UP_SECONDS:g} s")
            return None
        if self._seconds_used(clock) > limits.seconds:
            message = f"stopped at the time limit of {limits.seconds:g} s. {TRY_LONGER}"
            return _Stop("timeout", message)
        if self._memory() - self._loaded_bytes > limits.memory:
            return _Stop("error", f"stopped at the memory limit of {limits.memory / 1e6:.0f} MB")
        return None

    def _seconds_used(self, clock: Clock) -> float:
        """The time that counts against a running job's limit: see `limits_by_cpu`."""
        wall = clock.wall + clock.since_change()
        if _cpu_meter.get() is None:
            return wall
        cpu = 0.0
        with contextlib.suppress(psutil.Error):
            times = self._process.cpu_times()
            cpu = clock.cpu + clock.cpu_since_start(times.user + times.system)
        worked = min(cpu, wall)  # a job's threads could use CPU time faster than the wall clock
        least_charge = wall / _WALL_SECONDS_PER_CPU_SECOND  # so that a stuck job is stopped too
        return max(worked, least_charge)

    def _memory(self) -> int:
        """The bytes that the child and its shares hold.

        A share begins with the child's own pages, so only its growth is added.
        """
        growth = (max(0, _resident_bytes(pid) - at_first) for pid, at_first in self._shares.items())
        return _resident_bytes(self._process) + sum(growth)

    def _cpu(self) -> float:
        """The CPU seconds of the child and of its forks that have ended; 0 if it cannot be read."""
        with contextlib.suppress(psutil.Error):
            times = self._process.cpu_times()
            return times.user + times.system + times.children_user + times.children_system
        return 0.0

    def _cause_of_death(self) -> str:
        """Words on how a child that has hung up ended, such as "exited with status 1"."""
        assert self._child is not None
        # Python closes the pipe a moment before it exits; killing it then would hide its status.
        deadline = time.monotonic() + _EXIT_SECONDS
        while self._child.process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.01)
        status = self._child.kill()
        if status < 0:
            cause = f"was killed by signal {-status} ({signal.strsignal(-status)})"
        else:
            cause = f"exited with status {status}"
        last_words = last_line(self._output)
        return f"{cause}: {last_words}" if last_words else cause


def _resident_bytes(process: psutil.Process | int) -> int:
    """The memory that a process, or the one with this id, holds. It is 0 once it has died."""
    with contextlib.suppress(psutil.Error):
        if isinstance(process, int):
            process = psutil.Process(process)
        return process.memory_info().rss
    return 0


# Shared by all threads, so there are only as many children as jobs have ever run at once.
_idle: list[Supervisor] = []
os.register_at_fork(after_in_child=_idle.clear)


def supervise(
    job: Callable[[Request], Iterator[object]], request: Request, limits: Limits
) -> Outcome:
    """Run `job(request)` in an idle child, or in a new one. It is safe to call from any thread.

    Whatever the job does, it gets an outcome. StartUpError means that no child could be started.
    """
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
        supervisor = Supervisor()
        _idle.append(supervisor)
        with contextlib.suppress(OSError):  # the first job will try again, and say why not
            supervisor.start_ahead(job)


@atexit.register
def close_idle() -> None:
    """Kill the children that have no job."""
    with contextlib.suppress(IndexError):  # another thread may take the last one at any moment
        while True:
            _idle.pop().close()
