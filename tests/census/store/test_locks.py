"""A folder's lock, on a file system without `flock`."""

import errno
import fcntl
import os
import subprocess
import sys

import pytest

from census.running import wait_for, without_flock
from heegaard_census import CensusError, census
from heegaard_census.sources import Entry
from heegaard_census.store.folder import Folder
from heegaard_census.store.inputs import tabulated

pytestmark = pytest.mark.recovery

# A run on another machine, which stays in the folder until it is killed.
HOLDER = """
import socket, sys, time
socket.gethostname = lambda: "another-node"
from heegaard_census import census
from heegaard_census.runs import passes
from heegaard_genus.runtime import locks
locks.LEASE_SECONDS = 1.0
def stay(where):
    print("locked", flush=True)
    time.sleep(600)
passes.connect = stay
census(sys.argv[1], ["cMcabbgqw"])
"""


@pytest.fixture(params=["ENOSYS", "ENOLCK"])
def mount(request, tmp_path, monkeypatch):
    def flock(*_):
        raise OSError(getattr(errno, request.param), "no locks here")

    monkeypatch.setattr(fcntl, "flock", flock)
    monkeypatch.setattr("heegaard_genus.runtime.locks.LEASE_SECONDS", 1.0)
    return os.environ | without_flock(tmp_path, request.param)


def test_a_live_run_keeps_its_folder_and_a_dead_one_does_not(client, mount, tmp_path):
    command = [sys.executable, "-c", HOLDER, tmp_path / "out"]
    with subprocess.Popen(command, env=mount, stdout=subprocess.PIPE, text=True) as holder:
        try:
            assert holder.stdout.readline() == "locked\n"
            with pytest.raises(CensusError, match="another run is using"):
                census(tmp_path / "out", ["cMcabbgqw"], client=client)
        finally:
            holder.kill()
    assert census(tmp_path / "out", ["cMcabbgqw"], client=client).genus_certified[0] == 1


def test_a_lock_that_cannot_be_opened_is_not_replaced_by_a_lease(tmp_path):
    (tmp_path / ".lock").mkdir()
    with pytest.raises(CensusError, match="cannot use"):
        census(tmp_path, ["cMcabbgqw"])


def test_a_run_whose_lease_was_taken_writes_no_more(mount, tmp_path):
    def refused():
        try:
            folder.write_table({})
        except CensusError as error:
            return str(error)

    with Folder.opened(tmp_path / "out", tabulated([Entry("a", "a")]), 0, False) as folder:
        assert refused() is None
        (tmp_path / "out" / ".lock.lease").unlink()
        assert "another run took over" in wait_for(refused, seconds=30)
