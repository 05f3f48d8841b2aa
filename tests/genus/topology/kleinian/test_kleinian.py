"""Each part of docs/half-turns.md, against SnapPy, a theorem, or brute force."""

from collections import Counter
from random import Random

import numpy as np
import pytest
import regina
import snappy
from flint import acb_mat, arb, ctx
from hypothesis import given
from hypothesis import strategies as st

from genus.closed_hyperbolic import count_isometries, hyperbolic, isometries, snappys_isometries
from genus.tools import seeded
from heegaard_genus.methods.lower.half_turns.centres import (
    FIRST_CENTRE,
    Builder,
    covering_charts,
)
from heegaard_genus.methods.lower.half_turns.floats import directions, rough
from heegaard_genus.topology.covers.permutations import cover_homology
from heegaard_genus.topology.kleinian.caps import covering_caps
from heegaard_genus.topology.kleinian.degree import volume
from heegaard_genus.topology.kleinian.equality import is_identity, require_isolated_identity
from heegaard_genus.topology.kleinian.listing import charts_near
from heegaard_genus.topology.kleinian.matrices import (
    IDENTITY,
    conjugated,
    cosh_displacement_near,
    frame_at,
    inverted,
    position,
)
from heegaard_genus.topology.kleinian.orbifolds import suspect

WEEKS, GENUS_3 = "m003(-3,1)", "m207(-1,3)"


@pytest.fixture(autouse=True)
def precision():
    with ctx.workprec(192):
        yield


def group_of(name):
    return hyperbolic(name).structure.group()


def cosh_displacement(matrix):
    return (abs(matrix) ** 2).sum() / 2


@pytest.mark.parametrize("name", [WEEKS, GENUS_3, "v3199(6,1)"])
def test_the_group_has_snappys_volume_and_homology_and_its_relators_hold(name):
    group, manifold = group_of(name), snappy.Manifold(name)
    assert float(volume(group)) == pytest.approx(float(manifold.volume()))
    assert all(is_identity(group.matrix(word)) for word in group.relators)
    loops = [(0, 0)] * len(group.generators)
    homology = cover_homology(loops, group.relators, [[0]] * len(loops))
    filled = regina.Triangulation3(manifold.filled_triangulation()._to_string())
    assert homology == filled.homology()


def test_an_equation_that_the_balls_cannot_decide_is_not_decided():
    assert is_identity(-IDENTITY)
    assert not is_identity(acb_mat([[1, 2.0**-32], [0, 1]]))
    with pytest.raises(ArithmeticError, match="too few bits"):
        is_identity(acb_mat([[1, arb(0, 2.0**-32)], [0, 1]]))


def test_the_identity_is_not_isolated_in_a_frame_that_is_far_away():
    require_isolated_identity(group_of(WEEKS), [frame_at((0, 0, 1, 100))])
    with pytest.raises(ArithmeticError, match="isolated"):
        require_isolated_identity(group_of(WEEKS), [frame_at((0, 0, 1, 10**30))])


def test_the_bound_on_displacement_is_the_greatest_on_the_sphere():
    element, radius = group_of(GENUS_3).matrix([1, 2]), 0.7
    x, y, z = np.sinh(radius / 2) * directions(4000).T
    t = np.cosh(radius / 2)
    frames = np.array([[t + z, x + 1j * y], [x - 1j * y, t - z]]).transpose(2, 0, 1)
    greatest = max(map(cosh_displacement, np.linalg.inv(frames) @ rough(element) @ frames))
    assert greatest <= float(cosh_displacement_near(element, arb(radius))) < 1.01 * greatest


@seeded(40)
@given(st.integers(0, 10**6), st.integers(8, 60))
def test_caps_are_said_to_cover_just_when_many_points_are_all_in_them(seed, count):
    rng, radius = np.random.default_rng(seed), 1.0
    towards = rng.normal(size=(count, 3))
    distances = rng.uniform(0.5, 1.9, count)
    axes = towards * (np.sinh(distances) / np.linalg.norm(towards, axis=1))[:, None]
    centres = np.column_stack([np.cosh(distances), axes])
    cosh_distances = np.cosh(radius) * centres[:, 0] - np.sinh(radius) * directions(20_000) @ axes.T
    used = covering_caps([tuple(map(arb, centre)) for centre in centres.tolist()], arb(radius))
    if used is None:
        assert cosh_distances.min(axis=1).max() > np.cosh(radius - 0.02)
    else:
        assert cosh_distances[:, used].min(axis=1).max() < np.cosh(radius)


def test_the_elements_near_a_point_are_those_that_brute_force_finds():
    group = group_of(GENUS_3)
    _, atlas = Builder(group, 0.8, FIRST_CENTRE).finish()
    assert len(atlas.frames) > 1
    frame, reach = atlas.frames[1], 6.0
    steps = [rough(conjugated(matrix, inverted(frame))) for matrix in group.matrices.values()]

    def key(matrix):
        return tuple(np.round(abs(matrix.ravel()) + 0.123, 5))

    found, queue = {key(np.eye(2)): 1.0}, [np.eye(2)]
    for matrix in queue:
        for product in matrix @ steps:
            if cosh_displacement(product) < 6 * reach and key(product) not in found:
                found[key(product)] = cosh_displacement(product)
                queue.append(product)
    listed = [c for c in charts_near(atlas, frame, arb(reach)) if c.base == 1]
    assert len(listed) > 30
    assert Counter(key(rough(c.frame)) for c in listed) == Counter(
        each for each, size in found.items() if size < reach
    )


def test_a_matrix_is_spelt_just_when_it_is_in_the_group():
    group, rng = group_of(GENUS_3), Random(0)
    _, atlas = covering_charts(group)
    for _ in range(10):
        matrix = group.matrix(rng.choices(list(group.matrices), k=6))
        assert is_identity(group.matrix(atlas.spelling(-matrix)) * inverted(matrix))
        assert atlas.spelling(matrix * acb_mat([[1, 1e-9], [0, 1]])) is None


@pytest.mark.parametrize(("name", "count"), [(WEEKS, 12), ("m003(-2,3)", 4), (GENUS_3, 8)])
def test_the_isometries_are_as_many_as_snappy_finds(name, count):
    assert count_isometries(hyperbolic(name)) == snappys_isometries(name) == count


def test_the_weeks_manifold_has_a_half_turn_whose_quotient_is_a_knot_in_a_homology_sphere():
    """It is the double cover of the 3-sphere, branched over the knot 9_49."""
    _, atlas = covering_charts(group_of(WEEKS))
    quotients = []
    for orbifold in filter(None, (suspect(atlas, each) for each in isometries(atlas))):
        complex, n = orbifold.complex, orbifold.isometry.matrix
        trivial_action = [[0]] * len(complex.ends)
        space = cover_homology(complex.ends, complex.cells + orbifold.meridians, trivial_action)
        quotients.append((len(orbifold.meridians), space.isTrivial()))
        for _, *word in orbifold.meridians:
            half_turn = inverted(n) * atlas.group.matrix(word)
            assert half_turn.trace().contains(0) and position(half_turn)[0].is_finite()
    assert len(quotients) == 7  # the involutions of the dihedral group of order 12
    assert (1, True) in quotients
