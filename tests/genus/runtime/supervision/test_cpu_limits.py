"""A limit that counts CPU time, for which a busy machine makes no difference."""

from census import jobs
from heegaard_genus.runtime.supervision import supervisor
from heegaard_genus.runtime.supervision.supervisor import Limits, limits_by_cpu, supervise


def status(rest, work, limit):
    return supervise(jobs.rest_then_work, (rest, work), Limits(limit)).status


def test_only_work_counts_and_only_in_the_block():
    with limits_by_cpu() as meter:
        assert status(rest=0.6, work=0.05, limit=0.4) == "ok"
        assert meter.seconds >= 0.05
        assert status(rest=0, work=600, limit=0.2) == "timeout"
    assert status(rest=0.6, work=0.05, limit=0.4) == "timeout"


def test_a_job_that_is_stuck_without_working_is_still_stopped(monkeypatch):
    monkeypatch.setattr(supervisor, "_WALL_SECONDS_PER_CPU_SECOND", 2)
    with limits_by_cpu():
        assert status(rest=600, work=0, limit=0.1) == "timeout"
