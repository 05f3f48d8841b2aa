"""Workers as processes on this machine, which end when we do."""

from __future__ import annotations

import tempfile
from collections.abc import Callable

from heegaard_genus.runtime.supervision.tether import Tethered, last_line

from ..dask_import import Client, Security
from ..errors import CensusError
from .fleet import WORKER_OPTIONS, Job

# Dask's watch on itself would take a twentieth of a laptop's run.
QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    "distributed.admin.system_monitor.interval": "2s",
}


class _Process:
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


def launcher(client: Client, keys: Security | None) -> Callable[[str], Job]:
    """A function that starts one worker, with one thread."""
    environment = {f"DASK_{key.upper().replace('.', '__')}": str(to) for key, to in QUIET.items()}
    if keys is not None:
        # Only its owner can read a process's environment, and no file is left to clean up.
        tls = keys.get_tls_config_for_role("worker")
        environment |= {
            "DASK_DISTRIBUTED__COMM__TLS__CA_FILE": tls["ca_file"],
            "DASK_DISTRIBUTED__COMM__TLS__WORKER__CERT": tls["cert"],
            "DASK_DISTRIBUTED__COMM__TLS__WORKER__KEY": tls["key"],
        }

    def launch(name: str) -> Job:
        arguments = ["worker", client.scheduler.address, "--name", name, "--host", "127.0.0.1"]
        arguments += ["--nthreads", "1", "--memory-limit", "0", *WORKER_OPTIONS]
        try:
            return _Process(arguments, environment)
        except OSError as error:
            raise CensusError(f"cannot start a worker process: {error}") from error

    return launch
