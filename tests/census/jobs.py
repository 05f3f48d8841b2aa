"""Work that misbehaves as native code can, kept where other processes can import it."""

import ctypes
import os
import resource
import tempfile
import time
from pathlib import Path

from heegaard_genus.runtime import loading, parallel, scratch, supervised


def pid(argument):
    yield os.getpid()


def hold_the_gil(pid_file):
    yield "proved"
    if pid_file:
        Path(pid_file).write_text(str(os.getpid()))
    ctypes.PyDLL(None).sleep(600)


def segfault(argument):
    yield "proved"
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    ctypes.string_at(0)


def fill_memory(argument):
    yield "proved"
    hoard = b"x" * 200_000_000
    time.sleep(600)
    yield len(hoard)


def fail(argument):
    yield "proved"
    raise OverflowError("too large")


def import_a_missing_library():
    import no_such_library  # noqa: F401


@loading.prepared_by(import_a_missing_library)
def with_a_missing_library(argument):
    yield "unreached"


def compile_for(seconds):
    with loading.off_the_clock():
        until = time.process_time() + seconds
        while time.process_time() < until:
            pass
    yield "compiled"


def compile_with(size):
    with loading.off_the_clock():
        compiler = b"x" * size
    time.sleep(0.3)
    yield len(compiler)


def share_a_search(size):
    """Share 0 never ends. Share 1 takes `size` bytes and never ends, or finishes if it is None."""

    def work(share, shares):
        hoard = b"x" * size if size and share > 0 else b""
        if size is not None or share == 0:
            ctypes.PyDLL(None).sleep(600)
        return hoard + bytes(10**6)

    parallel.use_cores(2)
    yield "proved"
    yield parallel.in_shares(work)


def follow(steps):
    """Yields and drafts words as it is told, and does not end unless it is told to."""
    for step, word in steps:
        if step == "yield":
            yield word
        elif step == "draft":
            supervised.link().keep_draft(str, word)
        elif step == "raise":
            raise ArithmeticError(word)
        elif step == "exit":
            os._exit(1)
        elif step == "return":
            return
    ctypes.PyDLL(None).sleep(600)


def rest_then_work(seconds):
    """Resting is how a busy machine looks from inside: the clock runs, and the CPU time stands."""
    rest, work = seconds
    time.sleep(rest)
    until = time.process_time() + work
    while time.process_time() < until:
        pass
    yield "done"


def litter(path_file):
    with scratch.removed_with_the_process():
        Path(path_file).write_text(tempfile.mkdtemp())
    yield "littered"
    ctypes.PyDLL(None).sleep(600)


def bound_until_killed(request):
    """A task whose strategy makes so many tries, and then dies."""
    from itertools import islice

    from heegaard_genus.methods.strategy import Strategy
    from heegaard_genus.tasks import compute

    task, tries = request
    tighten = Strategy.tighten

    def cut_short(*arguments):
        yield from islice(tighten(*arguments), tries)
        os._exit(1)  # the supervisor treats this as it does a limit, and no test has to wait

    Strategy.tighten = cut_short
    yield from compute.run(task)
