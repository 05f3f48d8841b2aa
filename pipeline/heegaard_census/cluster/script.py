"""A configuration as a job script. dask-jobqueue writes it; we quote its values and edit it.

A *directive* is a line of the script that speaks to the batch system, such as `#SBATCH -t 10`.
"""

from __future__ import annotations

import math
import os
import re
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dask

from ..console.terminal import say
from ..dask_import import jobqueue
from ..errors import CensusError
from .config import Batch
from .fleet import WORKER_OPTIONS

# The files of a worker's TLS keys, by Dask's name for each.
KEY_FILES = {"ca_file": "ca.pem", "cert": "cert.pem", "key": "key.pem"}

_MEBIBYTE = 2**20
_GIBIBYTE = 2**30


@dataclass(frozen=True)
class Script:
    """A job's script, and the commands that submit and cancel it."""

    text: str
    submit: list[str]
    cancel: list[str]
    on_stdin: bool  # whether `submit` reads the script from its input, and not from a named file


def build(config: Batch, address: str, name: str, keys: Path | None) -> Script:
    """Return the script for one Dask worker of this name, with a thread for each core.

    `address` is the scheduler's, and `keys` is the folder of the KEY_FILES if TLS is used.
    """
    job_class = getattr(jobqueue(), config.system.cluster).job_cls
    try:
        job = job_class(shlex.quote(address), name=name, **_settings(config, keys))
    except OSError as error:
        raise CensusError(f"cannot create {config.log_directory}: {error.strerror}") from None
    write = _submit_file if config.scheduler == "htcondor" else _shell_script
    return Script(
        text=write(job, config),
        submit=shlex.split(job.submit_command),
        cancel=shlex.split(job.cancel_command),
        on_stdin=bool(getattr(job, "use_stdin", False)),
    )


def _shell_script(job: Any, config: Batch) -> str:
    """Return the text of dask-jobqueue's job, with our changes to its directives."""
    prefix, logs = config.system.prefix, config.log_directory
    # jobqueue creates this folder too, so it cannot be given it quoted.
    header = job.job_header.replace(f" {logs}/", f" {shlex.quote(logs)}/")
    lines = [line.removeprefix(prefix) for line in header.splitlines()]
    if config.scheduler == "sge":  # which ignores the first line, and may choose csh
        lines.append("-S /bin/bash")
    job.job_header = "\n".join(prefix + line for line in _directives(lines, config))
    return job.job_script()


def _settings(config: Batch, keys: Path | None) -> dict[str, Any]:
    """Return the arguments for dask-jobqueue's class of job."""
    options = list(WORKER_OPTIONS)
    if config.interface:
        options += ["--interface", config.interface]
    if keys is not None:
        for role, file in KEY_FILES.items():
            options += [f"--tls-{role.replace('_', '-')}", str(keys / file)]
    setup = list(config.setup)
    if config.scheduler == "htcondor" and setup:
        # Its whole script is one line, where a comment would swallow the worker's command.
        lines = "\n".join(setup).replace("\\", "\\\\").replace("\n", "\\n")
        setup = [f'eval "$(printf %b {shlex.quote(lines)})"']
    return {
        "job_name": "heegaard",
        "cores": config.cores,
        "processes": 1,
        "memory": config.memory,
        # Dask can hang on SIGTERM. Were the job's shell its parent, that would die, and the
        # orphan could escape the batch system's SIGKILL.
        "python": "exec " + shlex.quote(os.path.expanduser(config.python)),
        "worker_command": "heegaard_census.launch worker",
        "worker_extra_args": [shlex.quote(option) for option in options],
        "job_script_prologue": setup,
        "job_extra_directives": [],
        "log_directory": config.log_directory,
        **_request(config),
    }


def _request(config: Batch) -> dict[str, Any]:
    """What to ask of the batch system, under the names that jobqueue has for each."""
    if config.scheduler == "htcondor":
        return {"disk": "1GB"}
    account = config.system.account
    words = {"queue": config.queue, account: config.account, "resource_spec": config.resources}
    request: dict[str, Any] = {key: shlex.quote(word) for key, word in words.items() if word}
    if config.walltime is None:
        request["walltime"] = "UNLIMITED"
    else:
        request["walltime"] = _walltime(config.walltime, config.scheduler)
    is_whole_mebibytes = config.memory % _MEBIBYTE == 0
    is_whole_gibibytes = config.memory % _GIBIBYTE == 0
    if config.scheduler == "slurm" and is_whole_mebibytes and not is_whole_gibibytes:
        request["job_mem"] = f"{config.memory // _MEBIBYTE}M"  # or jobqueue would round it up
    if config.scheduler == "lsf" and config.account:  # jobqueue quotes this one itself
        request["project"] = config.account
    if config.scheduler == "oar":  # has no standard way to ask for memory
        request["memory_per_core_property_name"] = "not_applicable"
    return request


def _walltime(total_seconds: int, scheduler: str) -> int | str:
    """Write a job's time limit as this batch system reads it."""
    if scheduler == "lsf":  # counts whole minutes
        return math.ceil(total_seconds / 60)
    total_minutes, seconds = divmod(total_seconds, 60)
    hours, minutes = divmod(total_minutes, 60)
    return f"{hours:02}:{minutes:02}:{seconds:02}"


def _directives(generated: list[str], config: Batch) -> list[str]:
    """The generated directives but for those that the user drops, and then the user's own."""

    def begins(line: str, start: str) -> bool:
        return bool(re.match(rf"{re.escape(start)}($|[\s=:])", line))

    skipped = [start.strip().removeprefix(config.system.prefix) for start in config.skip_directives]
    for start in skipped:
        if not any(begins(line, start) for line in generated):
            raise CensusError(
                f"skip_directives: no generated directive begins with {start!r}; --dry-run "
                "without this key shows them"
            )
    if config.scheduler == "slurm" and any("--mem-per-" in line for line in config.directives):
        skipped.append("--mem")  # SLURM refuses the two together
    kept = [line for line in generated if not any(begins(line, start) for start in skipped)]
    return kept + config.directives


def _submit_file(job: Any, config: Batch) -> str:
    """Return the job as HTCondor's submit file. We escape each $, which begins a macro."""
    header = job.job_header_dict
    header["LogDirectory"] = config.log_directory.replace("$", "$(DOLLAR)")
    lines = _directives([f"{key} = {value}" for key, value in header.items()], config)
    pairs = (line.partition("=") for line in lines)
    job.job_header_dict = {key.strip(): value.strip() for key, _, value in pairs}
    return re.sub(
        r"(?m)^Arguments = .*", lambda line: line[0].replace("$", "$(DOLLAR)"), job.job_script()
    )


def say_what_is_inherited(config: Batch) -> None:
    """Name the settings that reach the script from Dask's configuration, such as jobqueue.yaml."""
    jobqueue()
    section = f"jobqueue.{config.scheduler}"
    defaults = dask.config.get(section, config=dask.config.merge(*dask.config.defaults))
    # These have no effect on the script, since we set them ourselves or never use them.
    unread = {"name", "scheduler_options", "shared_temp_directory", *_settings(config, None)}
    inherited = [
        f"{key} = {value!r}"
        for key, value in dask.config.get(section).items()
        if value != defaults.get(key.replace("_", "-")) and key.replace("-", "_") not in unread
    ]
    if inherited:
        say(f"Also using {section} from Dask's configuration: {', '.join(inherited)}.")


def preview(config: Batch) -> str:
    """The job script, with stand-ins for the address and keys that each run makes afresh."""
    say_what_is_inherited(config)
    keys = Path(config.key_directory, "keys-XXXXXXXX") if config.tls else None
    address = f"{'tls' if config.tls else 'tcp'}://SCHEDULER:PORT"
    return build(config, address, "heegaard-0", keys).text
