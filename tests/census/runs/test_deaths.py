"""Real runs of the command, with real signals."""

import signal

import pytest

from census.running import (
    CHILD,
    WORKER,
    alive,
    assert_same_table,
    heegaard,
    listening,
    running,
    started,
    wait_for,
)
from heegaard_census import read_table

pytestmark = pytest.mark.recovery

ROWS = 60
RUN = ("census", "--limit", ROWS, "--method", "quick", "--out")


def children(run):
    return running(CHILD, run.children(recursive=True))


def stall(run, folder):
    """Freeze one child, so that the run cannot end, and wait until the other has stored rows."""
    frozen = wait_for(lambda: children(run))[0]
    frozen.suspend()
    wait_for(lambda: list(folder.glob("parts/*.parquet")))
    return frozen


def test_after_any_death_the_table_is_an_undisturbed_runs(tmp_path):
    calm, rough = tmp_path / "calm", tmp_path / "rough"
    assert heegaard(*RUN, calm, "--workers", 1).returncode == 0

    # The whole run is killed, and while it lives a second one is refused.
    with started(*RUN, rough, "--workers", 2) as run:
        stall(run, rough)
        family = run.children(recursive=True)
        assert listening([run, *family]) == {"127.0.0.1"}
        assert all("tls://" in " ".join(worker.cmdline()) for worker in running(WORKER, family))
        second = heegaard(*RUN, rough)
        assert (second.returncode, "another run is using" in second.stderr) == (2, True)
        run.kill()
    wait_for(lambda: not any(map(alive, family)))

    # On resuming, its only worker is killed with work in hand, and then a child.
    with started(*RUN, rough, "--workers", 1) as run:
        (child,) = wait_for(lambda: children(run))
        child.suspend()
        family = run.children(recursive=True)
        child.parent().kill()
        wait_for(lambda: not alive(child))
        wait_for(lambda: children(run))[0].kill()
        family += run.children(recursive=True)
        _, messages = run.communicate()
    assert run.returncode == 0
    assert "Resuming from" in messages
    assert "It is replaced" in messages
    wait_for(lambda: not any(map(alive, family)))
    assert_same_table(rough, calm)


def test_a_child_killed_at_work_costs_one_row_until_the_next_run(tmp_path):
    calm, rough = tmp_path / "calm", tmp_path / "rough"
    longer = ("census", "--limit", 300, "--method", "quick", "--workers", 1, "--out")
    with started(*longer, rough) as run:
        (child,) = wait_for(lambda: children(run))
        wait_for(lambda: list(rough.glob("parts/*.parquet")))
        child.kill()
        run.communicate()
    failed = read_table(rough).query("status != 'ok'")
    assert len(failed) == run.returncode <= 1  # none, if it died between two manifolds
    assert all("killed by signal 9" in message for message in failed.message)
    assert heegaard(*longer, rough).returncode == heegaard(*longer, calm).returncode == 0
    assert_same_table(rough, calm)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_a_valid_table_and_no_process(tmp_path, number):
    with started(*RUN, tmp_path, "--workers", 2) as run:
        stall(run, tmp_path)
        family = run.children(recursive=True)
        run.send_signal(number)
        _, messages = run.communicate()
    assert run.returncode == 128 + number
    assert "Traceback" not in messages
    table = read_table(tmp_path)
    assert 0 < len(table) < table.attrs["input_rows"] == ROWS
    assert table["index"].is_monotonic_increasing
    assert (table.genus_certified == 2).all()
    wait_for(lambda: not any(map(alive, family)))
