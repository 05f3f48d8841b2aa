"""Workers as jobs of a batch system, submitted and cancelled through dask-jobqueue."""

from __future__ import annotations

import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from ..config import Batch
from ..dask_import import Client, Security
from ..errors import CensusError
from ..terminal import say
from .fleet import Job
from .script import KEY_FILES, build_job

_COMMAND_SECONDS = 120.0


class _SlurmQueue:
    """Our jobs that SLURM still holds: one question for them all, and not too often."""

    _SECONDS = 10.0

    def __init__(self) -> None:
        self._asked = time.monotonic()
        self._listed: set[str] | None = None

    def has_dropped(self, job_id: str, submitted: float) -> bool:
        if time.monotonic() - self._asked > self._SECONDS:
            self._asked = time.monotonic()
            command = ["squeue", "--all", "--noheader", "--format=%A", f"--user={os.getuid()}"]
            try:
                answer = subprocess.run(command, capture_output=True, check=True, timeout=30)
                self._listed = set(answer.stdout.decode().split())
            except (OSError, subprocess.SubprocessError):
                self._listed = None
        return self._listed is not None and submitted < self._asked and job_id not in self._listed


class _Submitted:
    def __init__(self, job: Any, config: Batch, client: Client, queue: _SlurmQueue | None) -> None:
        self._job, self._config, self._client, self._queue = job, config, client, queue
        try:
            client.sync(job.start, callback_timeout=_COMMAND_SECONDS)
        except FileNotFoundError as error:
            raise CensusError(
                f"cannot submit a job: {error.filename} is not found. Run this on a machine "
                f"that submits to {config.scheduler}"
            ) from None
        except (OSError, RuntimeError, ValueError) as error:
            reason = " ".join(str(error).rpartition("stderr:")[2].split()) or "no answer"
            raise CensusError(f"{config.scheduler} did not take the job: {reason}") from None
        self._submitted = time.monotonic()
        self.label = f"job {job.job_id}"
        say(f"Submitted {self.label} to {config.scheduler}.")

    def ended(self) -> bool:
        return bool(self._queue and self._queue.has_dropped(self._job.job_id, self._submitted))

    def advice(self) -> str:
        return (
            f"If it is not still queued, read its log in {self._config.log_directory}; check "
            "`setup` and `python`, that the nodes can reach this machine (`interface`), and that "
            f"they can read {self._config.key_directory} (`key_directory`)."
        )

    def stop(self) -> None:
        try:
            self._client.sync(self._job.close, callback_timeout=_COMMAND_SECONDS)
        except OSError as error:
            say(f"Could not cancel {self.label}; cancel it by hand. {error}")


@contextmanager
def launcher(
    config: Batch, client: Client, keys: Security | None
) -> Iterator[Callable[[str], Job]]:
    """A function that submits one job. The key files last as long as this context."""
    with ExitStack() as stack:
        folder = None
        if keys is not None:
            try:
                folder = stack.enter_context(_key_files(keys, Path(config.key_directory)))
            except OSError as error:
                raise CensusError(
                    f"cannot write keys in {config.key_directory}: {error.strerror}"
                ) from None
        queue = _SlurmQueue() if config.scheduler == "slurm" else None
        address = client.scheduler.address
        yield lambda name: _Submitted(
            build_job(config, address, name, folder), config, client, queue
        )


@contextmanager
def _key_files(keys: Security, parent: Path) -> Iterator[Path]:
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
