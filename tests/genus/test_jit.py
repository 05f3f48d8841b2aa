"""Numba's cache, as a cluster or a read-only install meets it."""

import os
import subprocess
import sys

import pytest

MODULE = """
from heegaard_genus.search.jit import kernel

@kernel("(i8,)")
def double(x):
    return 2 * x

if __name__ == "__main__":
    print(double(21), sum(double.stats.cache_hits.values()))
"""


def start(folder, home):
    env = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    env |= {"HOME": str(home), "XDG_CACHE_HOME": str(home / "cache")}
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


def test_an_install_that_cannot_be_written_uses_the_users_cache_or_none(folder, tmp_path):
    (folder / "__pycache__").touch()  # stops root too, as permissions would not
    assert [start(folder, tmp_path).communicate()[0] for _ in range(2)] == ["42 0\n", "42 1\n"]
    assert start(folder, folder / "__pycache__").communicate()[0] == "42 0\n"
