"""Workers as processes on this machine, which end when we do."""

from __future__ import annotations

import tempfile
from collections.abc import Callable

from heegaard_genus.runtime.supervision.tether import Tethered, last_line

from ..dask_import import Client, Security
from ..errors import CensusError
from .fleet import WORKER_OPTIONS, WorkerJob

# These settings make Dask monitor itself less, which would take a twentieth of a laptop's run.
QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    "distributed.admin.system_monitor.interval": "2s",
}


class _Process:
    """A worker in a process of this machine, as a `WorkerJob`."""

    def __init__(self, arguments: list[str], environment: dict[str, str]) -> None:
        self._output = tempfile.TemporaryFile()  # noqa: SIM115  (lives as long as the worker)
        self._worker = Tethered(
            "heegaard_census.launch", arguments, output=self._output, environment=environment
        )
        self.label = f"worker process {self._worker.process.pid}"

    def ended(self) -> bool:
        return self._worker.process.poll() is not None

    def advice(self) -> str:
        return f"Its last output: {last_line(self._output) or 'none'}"

    def stop(self) -> None:
        self._worker.kill()
        self._output.close()


def _variable_for(key: str) -> str:
    """The environment variable that sets this key of Dask's configuration."""
    return "DASK_" + key.upper().replace(".", "__")


def launcher(client: Client, keys: Security | None) -> Callable[[str], WorkerJob]:
    """Return a function that starts one worker of a given name, with one thread.

    `keys` are those of the scheduler's TLS, or None if it uses none.
    """
    environment = {_variable_for(key): str(value) for key, value in QUIET.items()}
    if keys is not None:
        # Only its owner can read a process's environment, and no file is left to clean up.
        tls = keys.get_tls_config_for_role("worker")
        environment |= {
            "DASK_DISTRIBUTED__COMM__TLS__CA_FILE": tls["ca_file"],
            "DASK_DISTRIBUTED__COMM__TLS__WORKER__CERT": tls["cert"],
            "DASK_DISTRIBUTED__COMM__TLS__WORKER__KEY": tls["key"],
        }

    def launch(name: str) -> WorkerJob:
        arguments = ["worker", client.scheduler.address, "--name", name, "--host", "127.0.0.1"]
        arguments += ["--nthreads", "1", "--memory-limit", "0", *WORKER_OPTIONS]
        try:
            return _Process(arguments, environment)
        except OSError as error:
            raise CensusError(f"cannot start a worker process: {error}") from error

    return launch
