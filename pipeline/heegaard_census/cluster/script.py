"""A configuration as a dask-jobqueue job, with its values quoted."""

from __future__ import annotations

import os
import shlex
from pathlib import Path
from typing import Any

from ..config import Batch
from ..dask_import import jobqueue
from ..errors import CensusError
from .fleet import WORKER_OPTIONS

KEY_FILES = {"ca_file": "ca.pem", "cert": "cert.pem", "key": "key.pem"}
_CLUSTERS = {
    "slurm": "SLURMCluster",
    "pbs": "PBSCluster",
    "sge": "SGECluster",
    "lsf": "LSFCluster",
    "oar": "OARCluster",
    "moab": "MoabCluster",
    "htcondor": "HTCondorCluster",
}


def build_job(config: Batch, address: str, name: str, keys: Path | None) -> Any:
    """A job of one Dask worker with a thread for each core. `keys` holds the KEY_FILES."""
    options = list(WORKER_OPTIONS)
    if config.interface:
        options += ["--interface", config.interface]
    if keys is not None:
        for role, file in KEY_FILES.items():
            options += [f"--tls-{role.replace('_', '-')}", str(keys / file)]
    job_class = getattr(jobqueue(), _CLUSTERS[config.scheduler]).job_cls
    try:
        job = job_class(
            shlex.quote(address),
            name=name,
            job_name="heegaard",
            cores=config.cores,
            processes=1,
            memory=config.memory,
            # Dask can hang on SIGTERM. Were the job's shell its parent, that would die, and the
            # orphan could escape the batch system's SIGKILL.
            python="exec " + shlex.quote(os.path.expanduser(config.python)),
            worker_command="heegaard_census.launch worker",
            worker_extra_args=[shlex.quote(option) for option in options],
            job_script_prologue=list(config.setup),
            log_directory=config.log_directory,
            **_request(config),
        )
    except OSError as error:
        raise CensusError(f"cannot create {config.log_directory}: {error.strerror}") from None
    if job.job_header:  # jobqueue creates this folder too, so it cannot be given it quoted
        logs = config.log_directory
        job.job_header = job.job_header.replace(f" {logs}/", f" {shlex.quote(logs)}/")
    return job


def _request(config: Batch) -> dict[str, Any]:
    """What to ask of the batch system, under the names that jobqueue has for each."""
    if config.scheduler == "htcondor":
        pairs = (line.partition("=") for line in config.directives)
        return {"disk": "1GB", "job_extra_directives": {k.strip(): v.strip() for k, _, v in pairs}}
    account = "account" if config.scheduler in ("slurm", "pbs", "moab") else "project"
    words = {"queue": config.queue, account: config.account, "resource_spec": config.resources}
    request: dict[str, Any] = {key: shlex.quote(word) for key, word in words.items() if word}
    request |= {"walltime": config.walltime, "job_extra_directives": list(config.directives)}
    if config.scheduler == "lsf":  # jobqueue quotes its project, and it counts whole minutes
        hours, minutes, seconds = map(int, config.walltime.split(":"))
        request |= {"project": config.account, "walltime": 60 * hours + minutes + (seconds > 0)}
    if config.scheduler == "oar":  # has no standard way to ask for memory
        request["memory_per_core_property_name"] = "not_applicable"
    return request


def preview(config: Batch) -> str:
    """The job script, with stand-ins for the address and keys that each run makes afresh."""
    keys = Path(config.key_directory, "keys-XXXXXXXX") if config.tls else None
    address = f"{'tls' if config.tls else 'tcp'}://SCHEDULER:PORT"
    return build_job(config, address, "heegaard-0", keys).job_script()
