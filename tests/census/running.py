"""Run the installed command as a user would, and watch its processes."""

import io
import os
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd
import psutil

from heegaard_census.tables import rows, table

HEEGAARD = str(Path(sys.executable).with_name("heegaard"))
CHILD = "heegaard_genus.runtime.supervision.child"
WORKER = "heegaard_census.launch"


@contextmanager
def started(*arguments, **options):
    """The running command; it is killed if the test leaves it running."""
    command = [HEEGAARD, *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with psutil.Popen(command, text=True, **pipes, **options) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                process.kill()


def heegaard(*arguments, **options):
    """The finished command."""
    command = [HEEGAARD, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, **options)


def wait_for(condition, seconds=180):
    """The condition's first true value. The deadline only keeps a failure from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.02)
    return value


def running(module, processes):
    """Those of the processes that are `python -m module`."""
    found = []
    for process in processes:
        with suppress(psutil.Error):
            if module in process.cmdline():
                found.append(process)
    return found


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def listening(processes):
    """The addresses on which the processes accept connections."""
    sockets = (socket for process in processes for socket in process.net_connections())
    return {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN}


def assert_same_table(folder, expected):
    """The tables are equal but for `seconds`."""
    ours, theirs = (pd.read_parquet(path / "genus.parquet") for path in (folder, expected))
    pd.testing.assert_frame_equal(ours.drop(columns="seconds"), theirs.drop(columns="seconds"))


def encode(results, metadata):
    """The contents of a table."""
    table.write(content := io.BytesIO(), [rows.table_of(results)], metadata)
    return content.getvalue()


def without_flock(folder, error):
    """Variables under which Python's `flock` fails, as on some Lustre and NFS mounts."""
    (folder / "mount").mkdir()
    (folder / "mount" / "sitecustomize.py").write_text(
        "import errno, fcntl\n"
        f"def flock(*_): raise OSError(errno.{error}, 'no locks here')\n"
        "fcntl.flock = flock\n"
    )
    path = [str(folder / "mount"), *filter(None, [os.environ.get("PYTHONPATH")])]
    return {"PYTHONPATH": os.pathsep.join(path)}
