"""Work that misbehaves as native code can, kept where other processes can import it."""

import ctypes
import os
import resource
import time
from pathlib import Path


def pid(argument, off_the_clock):
    yield os.getpid()


def hold_the_gil(pid_file, off_the_clock):
    yield "proved"
    if pid_file:
        Path(pid_file).write_text(str(os.getpid()))
    ctypes.PyDLL(None).sleep(600)


def segfault(argument, off_the_clock):
    yield "proved"
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    ctypes.string_at(0)


def fill_memory(argument, off_the_clock):
    yield "proved"
    hoard = b"x" * 200_000_000
    time.sleep(600)
    yield len(hoard)


def fail(argument, off_the_clock):
    yield "proved"
    raise OverflowError("too large")


def compile_for(seconds, off_the_clock):
    with off_the_clock():
        until = time.process_time() + seconds
        while time.process_time() < until:
            pass
    yield "compiled"


def compile_with(size, off_the_clock):
    with off_the_clock():
        compiler = b"x" * size
    time.sleep(0.3)
    yield len(compiler)
