"""One manifold on several cores."""

import mmap
import os

import pytest
import regina

from census.running import wait_for
from genus.tools import GENUS_3, WEEKS, answer, as_set, ideal_space, space_of
from heegaard_genus import genus
from heegaard_genus.methods.complete import refutation
from heegaard_genus.methods.complete.hypotheses import Undecided
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.complete.sides import Sides
from heegaard_genus.runtime import parallel
from heegaard_genus.tasks import jobs
from heegaard_genus.tasks.task import Task
from heegaard_genus.topology.groups.presentations import ShortPresentation
from heegaard_genus.topology.surfaces.enumeration import fundamental
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces
from heegaard_genus.topology.triangulations.skeleton import Skeleton

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


@pytest.fixture
def share(monkeypatch):
    def between(cores):
        monkeypatch.setattr(parallel, "cores", cores)
        for module in (fundamental, refutation):
            monkeypatch.setattr(module, "worth_sharing", lambda *_: True)

    return between


def genus_3():
    return space_of(answer(GENUS_3, "quick").isosig)


@pytest.mark.parametrize("space", [genus_3, lambda: space_of(WEEKS), lambda: ideal_space("8_16")])
@pytest.mark.parametrize("genus", [2, 3])
def test_three_cores_give_the_surfaces_and_the_outcome_that_one_does(space, genus, share):
    space = space()

    def outcome():
        surfaces = fundamental_surfaces(space, 2 - 2 * genus)
        found = search(space, surfaces, genus)
        if isinstance(found, refutation.Record):
            return as_set(surfaces), found
        return as_set(surfaces), (found.surface.tolist(), found.tube)

    alone = outcome()
    share(3)
    assert outcome() == alone


def test_three_cores_give_the_covers_in_the_order_that_one_does(share):
    group = ShortPresentation(Skeleton.of(regina.Example3.weberSeifert()))
    alone = list(group.actions(range(2, 6)))
    share(3)
    assert len(alone) > 10 and list(group.actions(range(2, 6))) == alone


@pytest.mark.parametrize("fault", [ChildProcessError, Undecided, MemoryError])
def test_trouble_in_another_process_leaves_no_record(fault, share):
    space, parent, begun = genus_3(), os.getpid(), mmap.mmap(-1, 1)
    surfaces = fundamental_surfaces(space, -2)

    class Troubled(Sides):
        def is_splitting(self, candidate):
            if os.getpid() == parent:
                wait_for(lambda: begun[0])  # or it could take every batch itself
                return False
            begun[0] = True
            if fault is ChildProcessError:
                os._exit(0)
            raise fault("trouble")

    share(2)
    with pytest.raises(fault):
        refutation.refute(refutation.Candidates(space, surfaces, 2), Troubled(space))


def test_cores_must_be_a_positive_whole_number():
    with pytest.raises(ValueError, match="cores"):
        genus(WEEKS, cores=0)


def test_no_more_processes_share_a_search_than_there_are_cores(monkeypatch):
    monkeypatch.setattr(parallel, "cores", 1)
    jobs.bound(Task(manifold=WEEKS, cores=10**6))
    assert parallel.cores <= os.cpu_count()


@pytest.mark.parametrize(
    ("membership", "files", "quotas"),
    [
        ("0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "250000 100000"}, [3]),
        (
            "4:cpu,cpuacct:/x",
            {"cpu,cpuacct/cpu.cfs_quota_us": "50", "cpu,cpuacct/cpu.cfs_period_us": "100"},
            [1],
        ),
        ("4:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, []),
    ],
)
def test_a_containers_quota_is_read(tmp_path, membership, files, quotas):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert list(parallel._quotas(tmp_path)) == quotas
