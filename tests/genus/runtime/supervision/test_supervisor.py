"""Whatever a job does, it costs only itself, and leaves no process behind."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from census import jobs
from census.running import CHILD, alive, running, wait_for
from heegaard_genus.api import genus
from heegaard_genus.errors import InvalidManifold
from heegaard_genus.runtime.supervision import announcing, supervisor
from heegaard_genus.runtime.supervision.supervisor import Limits, StartUpError, Supervisor

pytestmark = pytest.mark.recovery


@pytest.fixture
def run():
    with closing(Supervisor()) as child:
        yield lambda job, argument=None, **limits: child.run(job, argument, Limits(**limits))


@pytest.mark.parametrize(
    ("job", "limits", "status", "message"),
    [
        (jobs.hold_the_gil, {"seconds": 1}, "timeout", "time limit of 1 s"),
        (jobs.fill_memory, {"memory": 150_000_000}, "error", "memory limit of 150 MB"),
        (jobs.segfault, {}, "error", "signal 11"),
        (jobs.fail, {}, "error", "OverflowError: too large"),
    ],
)
def test_a_bad_job_keeps_what_it_proved_and_costs_only_itself(run, job, limits, status, message):
    child = psutil.Process(run(jobs.pid).value)
    outcome = run(job, **limits)
    assert (outcome.value, outcome.status) == ("proved", status)
    assert message in outcome.message
    assert not alive(child)
    assert run(jobs.pid).status == "ok"


def test_the_memory_of_a_share_counts(run):
    assert "memory limit" in run(jobs.share_a_search, 200_000_000, memory=150_000_000).message


SHARING = """
import sys
from heegaard_genus.runtime.supervision.supervisor import Limits, supervise
sys.path.append(sys.argv[1])
from census import jobs
print(supervise(jobs.share_a_search, eval(sys.argv[2]), Limits(float(sys.argv[3]))).status)
sys.stdout.flush()
sys.stdin.read()
"""
PARENT, ITS_CHILD, SHARE = range(3)
NO_SIGNAL = 0


@pytest.mark.parametrize("share", [0, None], ids=["busy", "writing"])
@pytest.mark.parametrize(
    ("victim", "number", "status"),
    [
        (PARENT, signal.SIGINT, ""),
        (PARENT, signal.SIGTERM, ""),
        (PARENT, signal.SIGKILL, ""),
        (ITS_CHILD, signal.SIGKILL, "error"),
        (SHARE, signal.SIGKILL, "error"),
        (PARENT, NO_SIGNAL, "timeout"),
    ],
)
def test_however_a_shared_search_ends_no_process_is_left(victim, number, status, share):
    limit = 2 if status == "timeout" else 100
    command = [sys.executable, "-c", SHARING, Path(__file__).parents[3], str(share), str(limit)]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with psutil.Popen(command, text=True, **pipes) as parent:
        try:
            wait_for(lambda: len(running(CHILD, parent.children(recursive=True))) == 2)
            family = parent.children(recursive=True)
            (child,) = running(CHILD, parent.children())
            os.kill([parent, child, *child.children()][victim].pid, number)
            assert parent.stdout.readline().strip() == status
            wait_for(lambda: not any(map(alive, family)), 30)
        finally:
            parent.kill()


def test_the_child_is_kept_even_after_the_thread_that_started_it_ends(run):
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(run, jobs.pid).result()
    assert run(jobs.pid).value == first.value


def test_a_child_killed_while_idle_costs_nothing(run):
    child = psutil.Process(run(jobs.pid).value)
    child.kill()
    wait_for(lambda: not alive(child))
    assert run(jobs.pid).status == "ok"


def test_compilation_is_announced_and_not_charged(run, monkeypatch, capsys):
    monkeypatch.setattr(supervisor, "_SILENT_SECONDS", 0.5)
    announcing.announce_loading_once.cache_clear()
    outcome = run(jobs.compile_for, 1.2, seconds=1)
    assert (outcome.value, outcome.status) == ("compiled", "ok")
    assert outcome.seconds < 1.2 and capsys.readouterr().err.count("compiling") == 1


def test_the_compilers_memory_is_not_charged(run):
    assert run(jobs.compile_with, 200_000_000, memory=150_000_000).status == "ok"


def test_a_child_that_cannot_start_says_why(run):
    with pytest.raises(StartUpError, match="no_such_library"):
        run(jobs.with_a_missing_library)


def test_the_child_dies_with_its_parent_while_native_code_holds_the_gil(tmp_path):
    pid_file = tmp_path / "pid"
    script = (
        "import sys; sys.path.append(sys.argv[1]);"
        "from heegaard_genus.runtime.supervision.supervisor import *;"
        "from census import jobs;"
        "supervise(jobs.hold_the_gil, sys.argv[2], Limits())"
    )
    tests = Path(__file__).parents[3]
    with psutil.Popen([sys.executable, "-c", script, tests, pid_file]) as parent:
        try:
            child = int(wait_for(lambda: pid_file.exists() and pid_file.read_text()))
            family = parent.children(recursive=True)
        finally:
            parent.kill()
    assert child in [process.pid for process in family]
    wait_for(lambda: not any(map(alive, family)))


def test_the_supervising_side_imports_nothing_heavy():
    script = (
        "import sys, heegaard_genus.api, heegaard_census.cli.commands.genus; print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"regina", "snappy", "numba", "numpy", "pandas", "distributed"} & set(loaded)


def test_genus_works_from_threads():
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(genus, ["m003(-3,1)", "m003(-2,3)", "m007(3,2)"]))
    assert [result.genus_certified for result in results] == [2, 2, 2]
    with pytest.raises(InvalidManifold):
        genus("m003")


@pytest.mark.parametrize(
    ("name", "value"),
    [("method", "best"), ("seed", -1), ("seed", 1.5)]
    + [("timeout", value) for value in (0, float("nan"), "5", None)],
)
def test_genus_refuses_a_bad_argument_by_name(name, value):
    with pytest.raises(ValueError, match=name):
        genus("m003(-3,1)", **{name: value})
