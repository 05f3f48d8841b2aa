"""A scheduler that stops answering, at any moment, leaves a run able to hear a signal.

The limits here only keep a failure from hanging. They do not measure how soon a run ends.
"""

import json
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager

import psutil
import pyarrow as pa
import pytest

from census.negation import Negate
from census.running import CHILD, HEEGAARD, WORKER, running, wait_for
from heegaard_census import CensusError, census, read_table
from heegaard_census.cluster import connection
from heegaard_census.cluster.config import Existing
from heegaard_census.cluster.connection import Cluster, connect
from heegaard_census.console import interrupts
from heegaard_census.dask_import import Client, Future
from heegaard_census.runs.dispatch import Dispatcher

HANG_SECONDS = 60
ROWS = 3000


class Silence:
    """Stands in for a call that the scheduler does not answer."""

    def __init__(self):
        self.begun, self.over, self.given_up = (threading.Event() for _ in range(3))

    def __call__(self, *arguments, **options):
        self.begun.set()
        self.over.wait(HANG_SECONDS)
        self.given_up.set()
        raise OSError("no answer")


@pytest.fixture
def silence():
    yield (call := Silence())
    call.over.set()


def one_item(cluster):
    return Dispatcher(cluster, Negate(), [pa.table({"n": [1]})], 1).answers()


@pytest.mark.parametrize(("owner", "call"), [(Client, "nthreads"), (Future, "result")])
def test_the_dispatcher_yields_while_a_call_is_unanswered(
    client, monkeypatch, silence, owner, call
):
    monkeypatch.setattr(owner, call, silence)
    answers = one_item(Cluster(client))
    while not silence.begun.is_set():
        next(answers)
    assert len(next(answers)) == 0
    answers.close()
    assert not silence.given_up.is_set()


def test_a_long_silence_is_mentioned_once(client, monkeypatch, silence, capsys):
    monkeypatch.setattr(Client, "nthreads", silence)
    monkeypatch.setattr(connection, "_FIRST_NOTICE_SECONDS", 0)
    cluster = Cluster(client)
    assert [cluster.threads() for _ in range(3)] == [0, 0, 0]
    assert capsys.readouterr().err.count("scheduler has not answered") == 1


@pytest.mark.parametrize("call", ["_knock", "_AttachedClient"])
def test_a_signal_ends_the_wait_to_attach(client, monkeypatch, silence, call):
    monkeypatch.setattr(connection, call, silence)
    with pytest.raises(interrupts.Interrupted, match="SIGTERM"), interrupts.deferred():
        signal.raise_signal(signal.SIGTERM)
        with connect(Existing(address=client.scheduler.address)):
            pass
    assert silence.begun.wait(HANG_SECONDS) and not silence.given_up.is_set()
    interrupts.checkpoint()  # the signal is not held against the next run


def test_attaching_has_a_limit(client, monkeypatch, silence):
    monkeypatch.setattr(connection, "_AttachedClient", silence)
    monkeypatch.setattr(connection, "_ATTACH_SECONDS", 0.1)
    where = Existing(address=client.scheduler.address)
    with pytest.raises(CensusError, match=r"cannot attach.*no answer in 0\.1 s"), connect(where):
        pass


@pytest.mark.parametrize("call", ["run", "close"])
def test_leaving_does_not_wait_for_an_answer(client, monkeypatch, silence, call):
    with monkeypatch.context() as patch:
        patch.setattr(connection, "_PARTING_SECONDS", 0.1)
        patch.setattr(connection._AttachedClient, call, silence)
        with connect(Existing(address=client.scheduler.address)) as cluster:
            pass
        assert silence.begun.wait(HANG_SECONDS) and not silence.given_up.is_set()
    cluster.client.close()


@contextmanager
def process(*command, **options):
    with psutil.Popen([*map(str, command)], text=True, **options) as started:
        try:
            yield started
        finally:
            if started.poll() is None:
                started.kill()


@pytest.fixture
def real_cluster(tmp_path):
    """The address of a scheduler on loopback, its process, and that of its one worker."""
    file = tmp_path / "scheduler.json"
    options = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    options += ("--scheduler-file", file)
    launch = (sys.executable, "-m", WORKER)
    with (
        process(*launch, "scheduler", "--port", 0, *options) as scheduler,
        process(*launch, "worker", "--no-nanny", "--nthreads", 1, *options) as worker,
    ):
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        yield json.loads(file.read_text())["address"], scheduler, worker


FROM_PYTHON = """
import sys
from heegaard_census import Client, census
with Client(sys.argv[1]) as client:
    try:
        census(sys.argv[2], limit=int(sys.argv[3]), method="quick", client=client)
    except KeyboardInterrupt as interrupt:
        sys.exit(128 + interrupt.number)
"""


def freeze_and_signal(scheduler, run, number):
    scheduler.suspend()
    with pytest.raises(subprocess.TimeoutExpired):
        run.communicate(timeout=1)  # in which it asks the scheduler something
    run.send_signal(number)
    _, messages = run.communicate(timeout=HANG_SECONDS)
    assert run.returncode == 128 + number
    assert "Traceback" not in messages


@pytest.mark.slow
@pytest.mark.parametrize(
    ("caller", "number"),
    [
        ("command", signal.SIGINT),
        ("command", signal.SIGTERM),
        ("command", signal.SIGHUP),
        ("python", signal.SIGINT),
    ],
)
def test_a_census_ends_and_writes_its_table(real_cluster, tmp_path, caller, number):
    address, scheduler, _ = real_cluster
    out = tmp_path / "out"
    command = [sys.executable, "-c", FROM_PYTHON, address, out, ROWS]
    if caller == "command":
        command = [HEEGAARD, "census", "--scheduler", address, "--out", out]
        command += ["--limit", ROWS, "--method", "quick"]
    with process(*command, stderr=subprocess.PIPE) as run:
        wait_for(lambda: list(out.glob("parts/*.parquet")))
        freeze_and_signal(scheduler, run, number)
    assert 0 < len(read_table(out)) < ROWS


@pytest.mark.slow
def test_verify_ends(real_cluster, client, tmp_path):
    address, scheduler, worker = real_cluster
    census(tmp_path / "out", ["cMcabbgqw"], client=client)
    command = [HEEGAARD, "verify", tmp_path / "out", "--scheduler", address]
    with process(*command, stderr=subprocess.PIPE) as run:
        wait_for(lambda: running(CHILD, worker.children()))
        freeze_and_signal(scheduler, run, signal.SIGINT)
