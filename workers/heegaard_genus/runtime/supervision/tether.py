"""A subprocess that cannot outlive the process that started it."""

from __future__ import annotations

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Mapping, Sequence
from typing import IO

from heegaard_genus.runtime import scratch

_TAIL_BYTES = 400  # how much of the end of a process's output is searched for its last line

# The *guard* is a shell in the subprocess's process group. It waits for its input, a pipe from us,
# to close, as that does however we die. Then it removes the scratch folder and kills the group.
# A thread in the subprocess could not do this while native code holds the GIL, and Linux's
# PR_SET_PDEATHSIG fires when the starting *thread* ends.
_GUARD = [
    "/bin/sh",
    "-c",
    f"trap '' HUP INT TERM; read _; rm -rf -- \"${scratch.VARIABLE}\"; kill -s KILL 0",
]


class Tethered:
    """Runs `python -m module arguments`, until `kill` is called or we die.

    It has a process group of its own, so that Ctrl-C reaches only us. All that it prints goes to
    `output`, `environment` is added to ours, and the descriptors `pass_fds` stay open in it.
    """

    def __init__(
        self,
        module: str,
        arguments: Sequence[str],
        *,
        output: IO[bytes],
        environment: Mapping[str, str],
        pass_fds: Sequence[int] = (),
    ) -> None:
        # It imports what we would, but not a stray `snappy.py` in the current directory (-P).
        path = os.pathsep.join(entry for entry in sys.path if entry not in ("", os.getcwd()))
        self._scratch = os.path.join(tempfile.gettempdir(), f"heegaard-{uuid.uuid4().hex}")
        inherited = {**os.environ, scratch.VARIABLE: self._scratch}
        self._guard = subprocess.Popen(
            _GUARD,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=inherited,
            process_group=0,
        )
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            env={**inherited, "PYTHONPATH": path, **environment},
            pass_fds=pass_fds,
            process_group=self._guard.pid,
        )

    def kill(self) -> int:
        """End the process and all that it has forked, and return its exit status."""
        if self._guard.returncode is None:  # until we reap the guard, no other group has its id
            with contextlib.suppress(ProcessLookupError, PermissionError):  # all are dead already
                os.killpg(self._guard.pid, signal.SIGKILL)
            self._guard.communicate()
        status = self.process.wait()
        shutil.rmtree(self._scratch, ignore_errors=True)
        return status


def last_line(output: IO[bytes]) -> str:
    """Return the last line that a process wrote to this file, or "" if there is none."""
    with contextlib.suppress(OSError, IndexError):
        output.seek(max(0, output.seek(0, os.SEEK_END) - _TAIL_BYTES))
        return output.read().decode(errors="replace").strip().splitlines()[-1]
    return ""
