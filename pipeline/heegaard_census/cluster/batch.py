"""Workers as jobs of a batch system.

We run its commands ourselves. dask-jobqueue takes the first number in their output for the job's
id (dask-jobqueue#699), hides a failed cancel, and lets Ctrl-C kill a submission halfway.
"""

from __future__ import annotations

import os
import re
import shlex
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from ..console.terminal import say
from ..dask_import import Security
from ..errors import CensusError
from . import script
from .config import Batch
from .fleet import PerhapsQueued, WorkerJob
from .script import KEY_FILES, Script

_COMMAND_SECONDS = 120.0  # allowed for each of the batch system's commands
_QUOTED_LETTERS = 500  # of the end of a command's output, in a message
_COMMAND_NOT_FOUND = 127  # a shell's exit status
# These environment variables would make SLURM pass over live jobs without a word.
_SLURM_FILTERS = ("SQUEUE_", "SCANCEL_")


class _Reply(NamedTuple):
    """How a command ended, and what it printed."""

    status: int | None  # None if it gave no answer, and negative if a signal killed it
    output: str
    errors: str

    def mentions(self, pattern: str) -> bool:
        """Whether this regular expression is in what it printed, in either case."""
        return bool(re.search(pattern, self.output + self.errors, re.IGNORECASE))

    def in_one_line(self) -> str:
        """The end of what it printed, to quote in a message."""
        words = f"{self.output} {self.errors}".split()
        return " ".join(words)[-_QUOTED_LETTERS:] or "it printed nothing"


def _call(command: list[str], stdin: IO[str] | None = None) -> _Reply:
    """Run one of the batch system's commands, under a time limit."""
    environment = {
        key: value for key, value in os.environ.items() if not key.startswith(_SLURM_FILTERS)
    }
    try:
        done = subprocess.run(
            command,
            stdin=stdin or subprocess.DEVNULL,
            capture_output=True,
            timeout=_COMMAND_SECONDS,
            env=environment,
            start_new_session=True,  # out of reach of a signal to our process group
        )
    except subprocess.TimeoutExpired as late:
        output = (late.stdout or b"").decode(errors="replace")
        return _Reply(None, output, f"no answer in {_COMMAND_SECONDS:g} s")
    output = done.stdout.decode(errors="replace")
    return _Reply(done.returncode, output, done.stderr.decode(errors="replace"))


class _SlurmQueue:
    """Our jobs that one SLURM cluster still holds: one question for them all, now and then."""

    _SECONDS = 10.0  # between two questions

    def __init__(self, options: list[str]) -> None:
        self._command = ["squeue", *options, "--all", "--noheader", "--format=%A"]
        self._asked = time.monotonic()
        self._listed: set[str] | None = None  # the ids, or None if the last question failed

    def has_dropped(self, job_id: str, submitted: float) -> bool:
        """Whether a job is missing from a listing that was asked for after it was `submitted`."""
        if time.monotonic() - self._asked > self._SECONDS:
            self._asked = time.monotonic()
            self._listed = self._ask()
        return self._listed is not None and submitted < self._asked and job_id not in self._listed

    def _ask(self) -> set[str] | None:
        """Return the ids of the user's jobs, or None if the answer cannot be relied on."""
        try:
            reply = _call([*self._command, f"--user={os.getuid()}"])
        except OSError:
            return None
        if reply.status != 0 or "error" in reply.errors:
            return None
        return set(reply.output.split())


class _Submitted:
    """A worker in a job of a batch system, as a `WorkerJob`. Only SLURM says if it has ended."""

    def __init__(self, job: Script, config: Batch, queues: dict[str | None, _SlurmQueue]) -> None:
        """Submit the job, or raise CensusError. All jobs share `queues`, by SLURM's cluster."""
        self._config = config
        self._cancel = job.cancel
        self._queue: _SlurmQueue | None = None
        reply = self._submit(job)
        self._id, cluster = config.system.job_id(reply.output)
        self._submitted = time.monotonic()
        if self._id is None and reply.status != 0:
            raise self._refusal(reply)
        if self._id is None:
            self.label = "a job whose id is unknown"
            say(f"Submitted a job, but its id is not clear from this: {reply.in_one_line()}")
            return
        self.label = f"job {self._id}"
        if config.scheduler == "slurm":
            options = [f"--clusters={cluster}"] if cluster else []
            self._cancel = [*job.cancel, *options]
            self._queue = queues.setdefault(cluster, _SlurmQueue(options))
        say(f"Submitted {self.label} to {config.scheduler}.")

    def _refusal(self, reply: _Reply) -> CensusError:
        """Return the error for a failed submission. One that was cut short may have left a job."""
        refusal = f"{self._config.scheduler} did not take the job: {reply.in_one_line()}"
        if reply.status is None or reply.status < 0 or reply.mentions("timed? ?out"):
            return PerhapsQueued(f"{refusal}. It may be queued all the same: {self._by_hand()}")
        return CensusError(refusal)

    def _submit(self, job: Script) -> _Reply:
        """Give the script to the command that submits it, in the way that this one takes it."""
        try:
            if self._config.scheduler == "oar":  # would read a script's file only when it starts
                lines = job.text.splitlines()
                directives = (line for line in lines if line.startswith("#OAR "))
                options = " ".join(line.removeprefix("#OAR ") for line in directives)
                body = "\n".join(line for line in lines if not line.startswith("#"))
                return _call([*job.submit, *shlex.split(options), body])
            with tempfile.NamedTemporaryFile("w+", encoding="utf-8", suffix=".sh") as file:
                file.write(job.text)
                file.seek(0)
                return _call(job.submit, file) if job.on_stdin else _call([*job.submit, file.name])
        except FileNotFoundError as error:
            raise CensusError(
                f"cannot submit a job: {error.filename} is not found. Run this on a machine "
                f"that submits to {self._config.scheduler}"
            ) from None
        except (OSError, ValueError) as error:
            raise CensusError(f"cannot submit a job: {error}") from None

    def _by_hand(self) -> str:
        """Return words on how the user can find and cancel a job whose id we do not know."""
        listing, cancel = self._config.system.listing, shlex.join(self._cancel)
        return f"look for the name heegaard in `{listing}`, and run `{cancel} ID`"

    def ended(self) -> bool:
        if self._id is None or self._queue is None:
            return False
        return self._queue.has_dropped(self._id, self._submitted)

    def advice(self) -> str:
        return (
            f"If it is not still queued, read its log in {self._config.log_directory}; check "
            "`setup` and `python`, that the nodes can reach this machine (`interface`), and that "
            f"they can read {self._config.key_directory} (`key_directory`)."
        )

    def stop(self) -> str | None:
        if self._id is None:
            return f"Could not cancel {self.label}: {self._by_hand()}."
        command = [*self._cancel, self._id]
        try:
            reply = _call(command)
        except OSError as error:
            reply = _Reply(None, "", error.strerror or str(error))
        # A shell's "command not found" must not pass for HTCondor's "job not found".
        has_run = reply.status not in (None, _COMMAND_NOT_FOUND)
        had_ended = has_run and reply.mentions(self._config.system.gone)
        is_cancelled = reply.status == 0 and "error:" not in reply.errors
        if had_ended or is_cancelled:
            return None
        return f"Could not cancel {self.label} ({reply.in_one_line()}). Run: {shlex.join(command)}"


@contextmanager
def launcher(
    config: Batch, address: str, keys: Security | None
) -> Iterator[Callable[[str], WorkerJob]]:
    """Yield a function that submits one job, given its worker's name.

    The worker will join the scheduler at `address`. Its TLS `keys`, if any, are in files that
    last as long as this context.
    """
    script.say_what_is_inherited(config)
    with ExitStack() as stack:
        folder = None
        if keys is not None:
            try:
                folder = stack.enter_context(_key_files(keys, Path(config.key_directory)))
            except OSError as error:
                raise CensusError(
                    f"cannot write keys in {config.key_directory}: {error.strerror}"
                ) from None
        queues: dict[str | None, _SlurmQueue] = {}
        yield lambda name: _Submitted(script.build(config, address, name, folder), config, queues)


@contextmanager
def _key_files(keys: Security, parent: Path) -> Iterator[Path]:
    """Yield a temporary folder with the KEY_FILES, which only their owner can read."""
    parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(
        prefix="keys-", dir=parent, ignore_cleanup_errors=True
    ) as name:
        tls = keys.get_tls_config_for_role("worker")
        for role, file in KEY_FILES.items():
            path = Path(name, file)
            path.touch(mode=0o600)
            path.write_text(tls[role])
        yield Path(name)
