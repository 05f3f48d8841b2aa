"""`census()` inside other programs: Sage, NumPy, a forked pool, a Dask task."""

import numbers
import subprocess
import sys
import time

import numpy as np
import pytest

from heegaard_census import CensusError, Client, census
from heegaard_genus import genus
from heegaard_genus.runtime.supervision import announcing

pytestmark = pytest.mark.recovery


class Foreign:
    """Like Sage's numbers, it is none of Python's, and cannot be unpickled on a worker."""

    def __init__(self, value):
        self.value = value

    def __float__(self):
        return float(self.value)

    def __gt__(self, other):
        return self.value > other

    def __reduce__(self):
        raise TypeError("signal only works in main thread")


class Integer(Foreign):
    def __index__(self):
        return self.value


numbers.Real.register(Foreign)
numbers.Integral.register(Integer)


@pytest.mark.parametrize(
    ("whole", "real"),
    [(np.int64, np.float32), (Integer, Foreign)],
)
def test_their_numbers_work_wherever_pythons_do(tmp_path, whole, real):
    names = np.array(["m003(-3,1)", "m003(-2,3)", "m007(3,2)"])
    options = {"limit": whole(2), "seed": whole(5), "workers": whole(1), "timeout": real(60.5)}
    table = census(tmp_path, names, **options)
    assert table.genus_certified.tolist() == [2, 2]
    assert (table.attrs["seed"], table.attrs["settings"]["timeout"]) == (5, 60.5)
    assert genus(names[0], timeout=whole(60), seed=whole(5)).genus_certified == 2


@pytest.mark.parametrize("name", ["limit", "workers", "seed"])
@pytest.mark.parametrize("value", [True, 1.5, np.float64(2), -1, "2"])
def test_what_is_no_whole_number_is_refused_by_name(tmp_path, name, value):
    with pytest.raises(ValueError, match=name):
        census(tmp_path, ["cMcabbgqw"], **{name: value})


def printed(script, folder):
    command = [sys.executable, "-c", "from heegaard_census import census\n" + script]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=90)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_ctrl_c_still_reaches_sage_afterwards(tmp_path):
    script = """
import cysignals, os, signal, time
from cysignals.pysignals import getossignal
before = getossignal(signal.SIGINT)
try:
    census("out", ["cMcabbgqw"], workers=1)
    print(getossignal(signal.SIGINT) == before, flush=True)
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(10)
except KeyboardInterrupt:
    print("interrupted")
"""
    assert printed(script, tmp_path) == "True\ninterrupted\n"


def test_a_forked_pool_can_run_a_census_but_not_on_its_parents_client(tmp_path):
    script = """
import multiprocessing
from heegaard_census import CensusError, Client
from heegaard_census.cluster import connection
connection._KNOCK_SECONDS = 1
def fresh(folder):
    return int(census(folder, ["cMcabbgqw"], workers=1).genus_certified[0])
def inherited(folder):
    try:
        census(folder, ["cMcabbgqw"], client=client)
    except CensusError as error:
        return "before a fork" in str(error)
def forked(function):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply_async(function, [function.__name__]).get(40)
print(fresh("parent"), forked(fresh))
with Client(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as client:
    print(forked(inherited))
"""
    assert printed(script, tmp_path) == "1 1\nTrue\n"


def test_a_task_on_a_workers_only_thread_can_run_a_census(tmp_path):
    script = """
import os
from heegaard_census import Client
from distributed import get_client
def task():
    return int(census("out", ["cMcabbgqw"], client=get_client()).genus_certified[0])
loopback = dict.fromkeys(("dashboard_address", "worker_dashboard_address"), "127.0.0.1:0")
client = Client(n_workers=1, threads_per_worker=1, processes=False, **loopback)
try:
    print(client.submit(task).result(40), flush=True)
finally:
    os._exit(0)
"""
    assert printed(script, tmp_path) == "1\n"


@pytest.mark.skipif(sys.version_info >= (3, 12), reason="python/cpython#106883 is of 3.11")
def test_no_worker_samples_the_threads_since_that_can_freeze_python(client, monkeypatch):
    samples, frames = [], sys._current_frames
    monkeypatch.setattr(sys, "_current_frames", lambda: samples.append(1) or frames())
    client.submit(time.sleep, 0.3, pure=False).result()
    assert samples == []


def test_a_closed_client_is_refused(client, tmp_path):
    with Client(client.scheduler.address, set_as_default=False) as closed:
        pass
    with pytest.raises(CensusError, match="client is closed"):
        census(tmp_path, ["cMcabbgqw"], client=closed)


def test_a_wait_is_still_announced_in_a_process_that_has_been_a_worker(client, tmp_path, capsys):
    census(tmp_path, ["cMcabbgqw"], client=client)
    announcing.announce("a wait")
    assert capsys.readouterr().err.endswith("a wait\n")
