"""Spines, exploring and parents: they reach known splittings, and never go below the truth."""

from functools import partial
from random import Random

import pytest
import regina
import snappy
from hypothesis import given
from hypothesis import strategies as st

from genus.gluings import gluing
from genus.known import KNOWN_CLOSED, KNOWN_CUSPED
from genus.tools import GENUS_3, scrambled, seeded
from heegaard_genus.certificates.closed.low_genus import Sphere
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.attempt import Attempt, nothing_known
from heegaard_genus.methods.exact import spheres
from heegaard_genus.methods.interval import Upper
from heegaard_genus.methods.strategy import CUSPED_STAGES
from heegaard_genus.methods.upper.closure import find_closure
from heegaard_genus.methods.upper.exploring import explore
from heegaard_genus.methods.upper.parents import parents
from heegaard_genus.methods.upper.persevering import is_unwieldy, long_look
from heegaard_genus.methods.walk import Route
from heegaard_genus.runtime.supervision.supervisor import Limits, Outcome
from heegaard_genus.tasks import bounding
from heegaard_genus.tasks.compute import run
from heegaard_genus.tasks.task import LONG_LOOK, Task
from heegaard_genus.topology.triangulations.skeleton import Skeleton

EXPLORE, PARENTS = partial(explore, shakes=6), partial(parents, passes=1, shake_height=2)
# Two handlebodies of genus 2, glued by 130 Dehn twists.
GLUING = (
    "-chbLAvLvzLLMMAvLPwzAPLPwPAwMvvPAQwPMPwMQAALMvMPAAQcbacabafaiajamakasaoaqararasawawayaBaEa"
    "yaAayaCaBaCaHaDaGaFaIaIaJaQaVaWaQaRaYaQaUaYaUaXaSa2a2a2a3a1a3a6a1a0a5a1a7a4a6a8a-abbab-adb"
    "cbdbebfbgbgbgbfbhxwxnbhhqvwbjimihqhffsttixwvgsvgmsmbjqvfaftwxduavkucvfkqnirqaainjjvqmlqj"
)


def least_genus(stage, isosig, to_beat=6, enough=0):
    """What the stage alone finds, with the cusps together. Each certificate is checked."""
    interval = nothing_known(isosig)
    interval.tighten(Upper(to_beat, Sphere(), cusps_together=True))  # nothing checks this one
    for bound in filter(None, stage(Attempt(Route(isosig), interval, Random(0), None))):
        assert bound.certificate.bound_on_genus(isosig, None) == bound.genus
        interval.tighten(bound)
        if bound.genus <= enough:
            break
    return interval.together.upper.genus


@pytest.mark.parametrize("stage", [EXPLORE, PARENTS], ids=["explore", "parents"])
@pytest.mark.parametrize(("manifold", "truth"), [("m003(-3,1)", 2), (GENUS_3, 3)])
def test_each_reaches_the_genus_of_a_closed_manifold_and_no_lower(stage, manifold, truth):
    assert least_genus(stage, load(manifold).isosig) == truth


@seeded(12)
@given(st.sampled_from(sorted(KNOWN_CLOSED)), st.integers(0, 999), st.integers(0, 4))
def test_relabelling_and_pachner_moves_never_take_a_closed_manifold_below(name, seed, moves):
    manifold, truth = KNOWN_CLOSED[name]
    isosig = scrambled(load(manifold).isosig, seed, moves).isoSig()
    assert min(least_genus(EXPLORE, isosig), least_genus(PARENTS, isosig)) >= truth


@seeded(8)
@given(st.sampled_from(sorted(KNOWN_CUSPED)), st.integers(0, 999), st.sampled_from([2, 45]))
def test_nor_a_cusped_one(name, seed, moves):
    """After 45 moves it is too large for `drilling`, so that `spines` has its turn."""
    isosig = scrambled(load(name, with_cusps=True).isosig, seed, moves).isoSig()
    tunnels, _ = KNOWN_CUSPED[name]
    assert least_genus(EXPLORE, isosig) > tunnels


@pytest.mark.parametrize("stage", [EXPLORE, partial(parents, passes=4)], ids=["explore", "parents"])
def test_each_finds_the_splitting_of_a_gluing_that_edge_closure_misses(stage):
    assert len(find_closure(Skeleton.of(regina.Triangulation3(GLUING))).loops) == 3
    assert least_genus(stage, GLUING, to_beat=3, enough=2) == 2


def test_a_large_filling_is_read_as_hardly_larger_than_its_parent():
    """SnapPy's first filling of this one has 129 tetrahedra."""
    text = gluing(2, 130, seed=44)
    filled = regina.Triangulation3(load(text).isosig)
    assert filled.size() <= snappy.Triangulation(text).num_tetrahedra() + 10


def test_a_long_gluing_is_unwieldy_and_a_large_lens_space_is_not():
    assert is_unwieldy(load(gluing(2, 180, 0)).isosig)
    large = scrambled(regina.Example3.lens(7, 2).isoSig(), seed=0, moves=150)
    assert large.size() > 100 and not is_unwieldy(large.isoSig())


def test_no_sphere_is_sought_in_a_large_manifold_that_seems_hyperbolic(monkeypatch):
    """That search would use up the time in which a smaller splitting could be found."""
    monkeypatch.setattr(spheres, "shrunk", lambda route, rng: route)
    monkeypatch.setattr(spheres, "normal_sphere", lambda tri: pytest.fail("a sphere was sought"))
    interval = nothing_known(GLUING)
    attempt = Attempt(Route(GLUING), interval, Random(0), None, seems_hyperbolic=True)
    assert list(spheres.split_or_shrink(attempt)) == [] and "too large" in interval.message


@pytest.mark.slow
def test_a_sum_with_one_tunnel_fewer_than_its_summands_suggest():
    """Morimoto: 8_16 has τ = 2, and so has its sum with a two-bridge knot."""
    isosig = load("8_16#3_1", with_cusps=True).isosig
    assert least_genus(long_look, isosig, to_beat=4, enough=3) == 3


def test_a_row_says_when_a_longer_limit_cannot_help(monkeypatch):
    monkeypatch.setattr("heegaard_genus.methods.upper.persevering._SHAKES_PER_TETRAHEDRON", 1)
    quick_tunnels = CUSPED_STAGES["auto"][0]
    monkeypatch.setitem(CUSPED_STAGES, "auto", [quick_tunnels, long_look])  # with no lower bound
    task = Task(manifold="8_16", name="8_16", cusped=True)
    *earlier, last = run(task)
    assert last.tunnel_certified is None
    assert "a longer time limit would not help" in last.message and LONG_LOOK not in last.message

    def message_if_stopped_at(row):
        stopped = Outcome(row, "timeout", "stopped at the time limit of 9 s. Try a longer one", 9)
        monkeypatch.setattr(bounding, "supervise", lambda *_: stopped)
        return bounding.bound(task, Limits()).message

    looking = next(row for row in earlier if LONG_LOOK in row.message)
    assert message_if_stopped_at(looking).startswith(
        f"stopped at the time limit of 9 s. {LONG_LOOK}"
    )
    assert "Try a longer one" in message_if_stopped_at(earlier[0])
