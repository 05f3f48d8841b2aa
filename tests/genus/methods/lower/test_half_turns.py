"""The finders of `hyperbolic` and `half-turns`, and manifolds that must get neither."""

from random import Random

import pytest
import regina
import snappy
from hypothesis import given
from hypothesis import strategies as st

from genus.closed_hyperbolic import certificate_from, needs_three_generators
from genus.tools import GENUS_3, POINCARE, WEEKS, answer, scrambled, seeded, seifert
from heegaard_genus.certificates.row import check
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.attempt import nothing_known
from heegaard_genus.methods.lower.half_turns.drilling import Drilled, Oriented
from heegaard_genus.methods.lower.half_turns.stages import hyperbolic_group
from heegaard_genus.methods.strategy import Strategy
from heegaard_genus.topology.covers.permutations import cover_homology
from heegaard_genus.topology.kleinian.group import generator_letters
from heegaard_genus.topology.triangulations.ideal import edge_relators


@seeded(15)
@given(st.integers(0, 10**6))
def test_moves_keep_the_drilled_manifold_and_its_meridian_fills_it_back(seed):
    rng, closed = Random(seed), regina.Triangulation3(WEEKS)
    drilled = Drilled(closed, rng.randrange(closed.countEdges()))
    tracked = drilled.start.copy()
    for _ in range(8):
        tracked.shake(rng, tracked.tetrahedra, ups=3, acrosses=10)
    oriented = Oriented(tracked)
    assert oriented.tri.isValid() and oriented.tri.isOriented() and oriented.tri.isIdeal()
    assert oriented.tri.homology() == Oriented(drilled.start).tri.homology()
    count, relators = edge_relators(oriented.tri)
    assert count == max(generator_letters(oriented.tri).values())
    meridian = oriented.word(tracked.carried(drilled.meridian).path)
    filling = cover_homology([(0, 0)] * count, [*relators, meridian], [[0]] * count)
    assert filling == closed.homology()


@pytest.mark.parametrize("seed", [1, 2, pytest.param(0, marks=pytest.mark.slow)])
def test_pachner_moves_and_relabelling_keep_the_verdicts(seed):
    """Seed 0 leads to a presentation that is too large for Regina's simplifier of groups."""
    assert needs_three_generators(scrambled(load(GENUS_3).isosig, seed, 4).isoSig())
    assert not needs_three_generators(scrambled(load("v2735(-2,3)").isosig, seed, 4).isoSig())


def test_a_triangulation_may_have_several_vertices():
    tri = regina.Triangulation3(load(GENUS_3).isosig)
    tri.pachner(tri.tetrahedron(0))
    assert tri.countVertices() == 2 and needs_three_generators(tri.isoSig())


@pytest.mark.parametrize(
    "isosig",
    [
        regina.Example3.lens(31, 12).isoSig(),
        regina.Example3.threeSphere().isoSig(),
        regina.Example3.s2xs1().isoSig(),
        POINCARE,
        seifert((2, 1), (2, 1), (2, -1), (3, -1)).isoSig(),  # of rank 2 and genus 3
    ],
)
def test_a_manifold_with_no_hyperbolic_quotient_gets_no_certificate(isosig):
    assert certificate_from(hyperbolic_group, isosig) is None


def surgery_on_a_large_knot():
    """A surgery on the closure of a braid with 28 crossings."""
    snappy.SnapPy.set_rand_seed(0)
    braid = [1, -2, 3, -4, 3, -2, 1, 1, -2, 3, -2, -4, 3, 1]
    braid += [-2, -2, 3, -4, -4, 1, 3, -2, 3, 1, -4, -2, 1, 3]
    exterior = snappy.Link(braid_closure=braid).exterior()
    exterior.dehn_fill((5, 1))
    return load(exterior._to_string()).isosig


def test_a_manifold_too_large_to_search_has_genus_at_least_2_by_its_structure():
    result = answer(surgery_on_a_large_knot(), method="quick")
    assert result.tetrahedra > 50
    assert (result.lower_method, result.genus_lower_bound) == (
        "hyperbolic",
        2,
    )
    assert check(result)


@pytest.mark.slow
def test_auto_goes_on_to_genus_at_least_3():
    interval = nothing_known(isosig := surgery_on_a_large_knot())
    for _ in Strategy("auto", 0).tighten(isosig, interval):
        if interval.lower.genus > 2:
            break
    assert interval.lower.certificate.kind == "half-turns"
    assert interval.lower.certificate.bound_on_genus(isosig, replay=None) == 3
