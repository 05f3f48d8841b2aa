"""Numba's cache, as a cluster or a read-only install meets it."""

import os
import subprocess
import sys

import pytest

from census.running import wait_for, without_flock

pytestmark = pytest.mark.recovery

MODULE = """
from heegaard_genus.runtime.jit import kernel

@kernel("(i8,)")
def double(x):
    return 2 * x

if __name__ == "__main__":
    print(double(21), sum(double.compiled.stats.cache_hits.values()))
"""


def start(folder, home, **variables):
    env = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    env |= {"HOME": str(home), "XDG_CACHE_HOME": str(home / "cache"), **variables}
    command = [sys.executable, str(folder / "module.py")]
    return subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "install").mkdir()
    (tmp_path / "install" / "module.py").write_text(MODULE)
    return tmp_path / "install"


def test_of_many_workers_one_compiles(folder, tmp_path):
    workers = [start(folder, tmp_path) for _ in range(4)]
    assert sorted(w.communicate()[0] for w in workers) == ["42 0\n"] + ["42 1\n"] * 3


def test_numbas_switch_for_debugging_changes_nothing(folder, tmp_path):
    assert start(folder, tmp_path, NUMBA_DISABLE_JIT="1").communicate()[0] == "42 0\n"


LOCKED = """
import contextlib, sys
from heegaard_genus.runtime import jit
@contextlib.contextmanager
def locked(*_):
    before = len(sys.modules)
    yield
    print(len(sys.modules) - before < 10)
jit.locked = locked
"""


def test_numbas_own_modules_are_not_loaded_under_a_warm_caches_lock(folder, tmp_path):
    (folder / "module.py").write_text(LOCKED + MODULE)
    assert [start(folder, tmp_path).communicate()[0] for _ in range(2)][1] == "True\n42 1\n"


def test_a_change_in_another_files_part_is_noticed(folder, tmp_path):
    (folder / "module.py").write_text(
        "from part import times\n" + MODULE.replace("2 * x", "times(x)")
    )
    for factor, printed in ((2, "42 0\n"), (10, "210 0\n")):
        part = "from heegaard_genus.runtime.jit import inner\n@inner\n"
        part += f"def times(x): return {factor} * x"
        (folder / "part.py").write_text(part)
        assert start(folder, tmp_path).communicate()[0] == printed


def test_an_install_that_cannot_be_written_uses_the_users_cache_or_none(folder, tmp_path):
    (folder / "__pycache__").touch()  # stops root too, as permissions would not
    assert [start(folder, tmp_path).communicate()[0] for _ in range(2)] == ["42 0\n", "42 1\n"]
    assert start(folder, folder / "__pycache__").communicate()[0] == "42 0\n"


@pytest.mark.parametrize(
    ("ending", "damage"),
    [
        ("nbc", lambda b: b""),
        ("nbc", lambda b: b[:900] + bytes(64) + b[964:]),
        ("nbi", lambda b: b[:9]),
    ],
)
def test_a_damaged_cache_is_rebuilt(folder, tmp_path, ending, damage):
    start(folder, tmp_path).communicate()
    (file,) = folder.glob(f"__pycache__/*.{ending}")
    file.write_bytes(damage(file.read_bytes()))
    assert [start(folder, tmp_path).communicate()[0] for _ in range(2)] == ["42 0\n", "42 1\n"]


STUCK = """
import pathlib, time, numba.core.dispatcher
def stick(*_):
    pathlib.Path(__file__).with_name("stuck").touch()
    time.sleep(600)
numba.core.dispatcher.Dispatcher.compile = stick
"""


def test_a_stuck_compiler_is_not_waited_for_for_ever(folder, tmp_path):
    (folder / "module.py").write_text(STUCK + MODULE)
    with start(folder, tmp_path) as holder:
        try:
            wait_for((folder / "stuck").exists)
            impatient = "from heegaard_genus.runtime import jit; jit._PATIENCE = 0.1"
            (folder / "module.py").write_text(impatient + MODULE)
            assert finished(start(folder, tmp_path)) == "42 0\n"
        finally:
            holder.kill()


def test_without_flock_a_killed_compiler_blocks_nobody_and_the_cache_works(folder, tmp_path):
    mount = without_flock(tmp_path, "ENOLCK")
    (folder / "module.py").write_text(STUCK + MODULE)
    with start(folder, tmp_path, **mount) as holder:
        wait_for((folder / "stuck").exists)
        holder.kill()
    (folder / "module.py").write_text(MODULE)
    assert [finished(start(folder, tmp_path, **mount)) for _ in range(2)] == ["42 0\n", "42 1\n"]


def finished(process):
    try:
        return process.communicate(timeout=60)[0]
    finally:
        process.kill()


TOGETHER = """
from heegaard_genus.runtime import jit, parallel

@jit.kernel("(i8,)", in_every_search=True, opens_the_search=True)
def double(x):
    return 2 * x

@jit.kernel("(i8,)", in_every_search=True)
def triple(x):
    return 3 * x

parallel.use_cores(2)
print(double(21), triple.is_cached(), triple(14))
"""


def test_what_every_search_needs_is_compiled_together(folder, tmp_path):
    (folder / "module.py").write_text(TOGETHER)
    assert finished(start(folder, tmp_path)) == "42 True 42\n"


def test_a_worker_does_not_wait_for_another_to_compile_ahead(folder, tmp_path):
    ahead = TOGETHER.partition("parallel.use_cores")[0] + "jit.compile_ahead()\n"
    (folder / "module.py").write_text(STUCK + ahead)
    with start(folder, tmp_path) as holder:
        try:
            wait_for((folder / "stuck").exists)
            (folder / "module.py").write_text(
                ahead + "print(double.is_cached(), triple.is_cached())"
            )
            assert finished(start(folder, tmp_path)) == "False True\n"
        finally:
            holder.kill()


IN_A_CHILD = """
from heegaard_genus.runtime import supervised
supervised.connect(type("Connected", (supervised.Link,), {})())
jit.compile_ahead()
print(double.is_cached(), triple.is_cached(), double._cache._dispatcher.signatures)
print(parallel.cores, double(21), sum(double.compiled.stats.cache_hits.values()))
"""


def test_a_supervised_child_leaves_compiling_ahead_to_its_forks(folder, tmp_path):
    (folder / "module.py").write_text(TOGETHER.partition("parallel.use_cores")[0] + IN_A_CHILD)
    assert finished(start(folder, tmp_path)) == "True True []\n1 42 1\n"
