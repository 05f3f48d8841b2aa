"""The checker's simplifier keeps the group, and does not care how its relators are written."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from genus.tools import F20, S3, seeded
from heegaard_genus.topology.groups.finite import finite_group
from heegaard_genus.topology.groups.presentations import to_regina
from heegaard_genus.topology.groups.standard_forms import (
    cyclic_factors,
    is_compression_body_group,
    is_free_group_times_z,
)
from heegaard_genus.topology.groups.tietze import Presentation, inverse, simplifications

letters = st.sampled_from([1, 2, 3, 4, -1, -2, -3, -4])
relator_lists = st.lists(st.lists(letters, min_size=1, max_size=8), max_size=4)
TORUS = [1, 2, -1, -2]


def invariants(group):
    number = {g: i for i, g in enumerate(sorted(group.generators), 1)}
    relators = [[number[x] if x > 0 else -number[-x] for x in word] for word in group.relators]
    counts = [finite_group(each).homomorphisms(len(number), relators) for each in (S3, F20)]
    return to_regina(len(number), relators).abelianisation().str(), counts


def rewritten(relators, rng):
    """In another order, each from another letter, and some inverted."""
    words = []
    for word in rng.sample(relators, len(relators)):
        start = rng.randrange(len(word))
        word = word[start:] + word[:start]
        words.append(rng.choice([word, inverse(word)]))
    return words


def disguised(generators, relators, rng):
    group = Presentation.of(generators, relators)
    for _ in range(8):
        multiplier, letter = (rng.choice([g, -g]) for g in rng.sample(range(1, generators + 1), 2))
        group = group.change_basis(multiplier, {letter})
    if len(group.relators) > 1:
        group = group.multiply(0, 1, 1, 1, invert=False)
    return Presentation.of(generators, group.relators)


@seeded(150)
@given(relator_lists, st.booleans())
def test_every_attempt_keeps_the_group(relators, with_torus):
    start = Presentation.of(4, [*relators, TORUS] if with_torus else relators)
    for simple in simplifications(start, attempts=2):
        assert invariants(simple) == invariants(start)


@seeded(100)
@given(relator_lists, st.randoms(use_true_random=False))
def test_the_result_depends_only_on_the_set_of_relators(relators, rng):
    first, second = (Presentation.of(4, each) for each in (relators, rewritten(relators, rng)))
    assert list(simplifications(first, 3)) == list(simplifications(second, 3))


@pytest.mark.parametrize("seed", range(10))
def test_standard_groups_are_known_in_disguise(seed):
    rng = Random(seed)
    two_cusps = disguised(5, [TORUS, [3, 4, -3, -4]], rng)
    assert is_compression_body_group(two_cusps, genus=3, cusps=2)
    assert is_free_group_times_z(disguised(3, [TORUS, [1, 3, -1, -3]], rng), rank=2)
    assert cyclic_factors(disguised(3, [[1, 1], [2, 2, 2]], rng)) == [0, 2, 3]


def test_a_commutator_that_shows_only_once_a_torus_is_swept_together():
    group = Presentation.of(4, [TORUS, [1, 3, -2, -4, -1, -3, 2, 4]])
    assert is_compression_body_group(group, genus=2, cusps=2)


@pytest.mark.parametrize(
    ("generators", "relators", "genus", "cusps"),
    [
        (3, [], 2, 0),  # a handlebody summed with S²×S¹
        (3, [[1, 2, 1, -2]], 2, 1),  # a Klein bottle's group
        (3, [[1, 1, 2, 2, 2]], 2, 0),  # a trefoil's
        (4, [TORUS, [1, 3, -1, -3]], 2, 2),  # two tori that share a generator
        (4, [[*TORUS, 3, 4, -3, -4]], 3, 1),  # a surface of genus 2
        (3, [TORUS], 3, 0),
    ],
)
def test_other_groups_are_no_compression_bodys(generators, relators, genus, cusps):
    assert not is_compression_body_group(Presentation.of(generators, relators), genus, cusps)


@pytest.mark.parametrize(
    "relators",
    [
        [TORUS, [2, 3, -2, -3], [3, 4, -3, -4]],  # a chain, with no generator in the centre
        [TORUS, [1, 3, -1, -3], [2, 3, -2, -3]],
        [TORUS, [1, 3, -1, -3], [1, 4, 1, -4]],
        [TORUS, [1, 3, -1, -3]],
    ],
)
def test_other_groups_are_no_free_group_times_z(relators):
    assert not is_free_group_times_z(Presentation.of(4, relators), rank=3)


def test_a_triangle_group_has_no_cyclic_factors():
    assert cyclic_factors(Presentation.of(2, [[1] * 2, [2] * 3, [1, 2] * 7])) is None
