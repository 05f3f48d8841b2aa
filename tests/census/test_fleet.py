from types import SimpleNamespace

import pytest

from heegaard_census import CensusError
from heegaard_census.cluster.fleet import Fleet


class Job:
    def __init__(self, name):
        self.name = self.label = name
        self.over = self.stopped = False

    def ended(self):
        return self.over

    def advice(self):
        return "Read the log."

    def stop(self):
        self.stopped = True


@pytest.fixture
def world():
    """A fleet of two, the workers that its scheduler sees, and every job ever launched."""
    workers, jobs = {}, []

    def launch(name):
        jobs.append(Job(name))
        return jobs[-1]

    fleet = Fleet(SimpleNamespace(workers=workers), 2, launch)
    fleet.tend()
    return fleet, workers, jobs


def test_a_queued_job_is_waited_for_and_a_lost_one_replaced(world):
    fleet, workers, jobs = world
    workers["address"] = jobs[0]
    fleet.tend()
    workers.clear()
    fleet.tend()
    assert [job.stopped for job in jobs] == [True, False, False]
    assert fleet.waiting_for() == "Waiting for heegaard-1, heegaard-2. Read the log."
    fleet.stop()
    assert all(job.stopped for job in jobs)


def test_jobs_that_never_connect_are_not_submitted_for_ever(world):
    fleet, _, jobs = world
    with pytest.raises(CensusError, match=r"no worker can start.*Read the log"):
        for _ in range(10):
            for job in jobs:
                job.over = True
            fleet.tend()
    assert len(jobs) == 6
