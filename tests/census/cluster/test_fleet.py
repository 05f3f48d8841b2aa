"""A fleet replaces its lost workers, and neither floods a queue nor tries for ever."""

from types import SimpleNamespace

import pytest

from heegaard_census import CensusError
from heegaard_census.cluster import fleet as fleets
from heegaard_census.cluster.connection import Cluster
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


def test_a_worker_that_was_counted_is_known_to_have_connected(world, capsys):
    fleet, workers, jobs = world

    def nthreads():
        workers["address"] = jobs[0]  # at the last moment
        return {"address": 1}

    assert Cluster(SimpleNamespace(nthreads=nthreads), fleet).threads() == 1
    workers.clear()
    jobs[0].over = True
    fleet.tend()
    assert "Lost heegaard-0. It is replaced" in capsys.readouterr().err


def test_jobs_that_never_connect_are_not_submitted_for_ever(world):
    fleet, _, jobs = world
    with pytest.raises(CensusError, match=r"no worker can start.*Read the log"):
        for _ in range(10):
            for job in jobs:
                job.over = True
            fleet.tend()
    assert len(jobs) == 6


@pytest.fixture
def site(monkeypatch):
    """A fleet of four, on a site with a limit on queued jobs and a clock of its own."""
    site = SimpleNamespace(now=0, allowed=1, broken=False, workers={}, submissions=0)
    monkeypatch.setattr(fleets, "time", SimpleNamespace(monotonic=lambda: site.now))

    def launch(name):
        site.submissions += 1
        if len(site.workers) >= site.allowed:
            raise CensusError("QOSMaxSubmitJobPerUserLimit")
        job = Job(name)
        job.over = site.broken and bool(site.workers)
        if not job.over:
            site.workers[name] = job
        return job

    def wait(minutes):
        for _ in range(60 * minutes):
            site.now += 1
            fleet.tend()

    fleet, site.wait = Fleet(site, 4, launch), wait
    return site


@pytest.mark.parametrize("trouble", [{"allowed": 1}, {"allowed": 4, "broken": True}])
def test_the_fleet_returns_to_full_size_when_the_trouble_ends(site, trouble):
    vars(site).update(trouble)
    site.wait(120)
    assert len(site.workers) == 1
    assert site.submissions < 100  # at most three in each five minutes, once the pauses have grown
    site.allowed, site.broken = 4, False
    site.wait(6)
    assert len(site.workers) == 4


def test_with_no_job_left_refusals_are_borne_for_an_hour(site):
    site.wait(1)
    site.workers.clear()
    site.allowed = 0
    site.wait(59)
    with pytest.raises(CensusError, match="QOSMaxSubmit"):
        site.wait(7)
