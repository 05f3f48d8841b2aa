"""What a command costs, over all its processes."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import click
import psutil

HEEGAARD = Path(sys.executable).with_name("heegaard")
ROOT = Path(__file__).parents[2]
PUBLISHED = ROOT / "results" / "published"


@dataclass
class Cost:
    """Seconds and megabytes. The command's own process holds the scheduler too."""

    wall: float = 0.0
    own_cpu: float = 0.0
    own_memory: float = 0.0
    largest_memory: float = 0.0
    _cpu: dict[int, float] = field(default_factory=dict)

    @property
    def cpu(self):
        return sum(self._cpu.values())


def measure(command, **options):
    cost, started = Cost(), time.monotonic()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with psutil.Popen(list(map(str, command)), **quiet | options) as own:
        while own.poll() is None:
            with suppress(psutil.Error):
                for process in (own, *own.children(recursive=True)):
                    memory = _peak(process) / 1e6
                    cost._cpu[process.pid] = sum(process.cpu_times()[:2])
                    cost.largest_memory = max(cost.largest_memory, memory)
                    cost.own_memory = max(cost.own_memory, memory * (process is own))
            time.sleep(0.25)
    if own.returncode:
        raise click.ClickException(f"{command} exited with status {own.returncode}")
    cost.wall, cost.own_cpu = time.monotonic() - started, cost._cpu.get(own.pid, 0.0)
    return cost


def checked_out(commit, folder):
    """The variables under which Python runs that commit."""
    (folder := folder / commit).mkdir()
    archive = subprocess.check_output(["git", "archive", commit, "pipeline", "workers"], cwd=ROOT)
    subprocess.run(["tar", "x"], input=archive, cwd=folder, check=True)
    return os.environ | {"PYTHONPATH": f"{folder / 'pipeline'}{os.pathsep}{folder / 'workers'}"}


def _peak(process):
    """Linux remembers a peak that falls between our looks."""
    with suppress(OSError, IndexError):
        status = Path(f"/proc/{process.pid}/status").read_text()
        return 1024 * int(status.split("VmHWM:")[1].split()[0])
    return process.memory_info().rss
