"""Free products of Z's and Z²'s: never refuted in any disguise, and never claimed falsely."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from genus.tools import F20, S3, homomorphisms, seeded
from heegaard_genus.topology.groups.affine import (
    HAS_TORSION,
    NO_TORSION,
    TORSION_UNKNOWN,
    characters_by_dimension,
    maps_to_z,
)
from heegaard_genus.topology.groups.finite import finite_group
from heegaard_genus.topology.groups.free_groups import (
    GROUPS,
    Recognition,
    Simplified,
    recognition_of,
)
from heegaard_genus.topology.groups.presentations import to_regina
from heegaard_genus.topology.groups.tietze import cyclically_reduced, inverse
from heegaard_genus.topology.groups.words import ALL_RELATORS, joined, rebased, split

TORUS, OTHER_TORUS = [1, 2, -1, -2], [3, 4, -3, -4]


def flat(*relators):
    return joined(relators)


def is_free(generators, words, rank, tori=0):
    return recognition_of(generators, words, rank, tori).finish()


def disguised(relators, generators, rng):
    """The same group, after random Nielsen moves and products of relators."""
    for _ in range(6):
        g, h = rng.sample(range(1, generators + 1), 2)
        h *= rng.choice([1, -1])
        images = {g: [g, h], -g: [-h, -g]}
        relators = [[y for x in word for y in images.get(x, [x])] for word in relators]
        if len(relators) > 1 and rng.random() < 0.5:
            first, second, *rest = rng.sample(relators, len(relators))
            relators = [[*first, h, *second, -h], second, *rest]
    return flat(*relators)


@seeded(150)
@given(st.integers(1, 3), st.randoms(use_true_random=False))
def test_a_free_group_is_never_refuted(killed, rng):
    words = disguised([[g] for g in range(1, killed + 1)], killed + 2, rng)
    assert is_free(killed + 2, words, 2) in ((True,) if killed == 1 else (True, None))
    assert is_free(killed + 2, words, 3) is not True


@seeded(40)
@given(
    st.sampled_from([([[1], [2]], 2, 0), ([TORUS, [3]], 1, 1), ([TORUS, OTHER_TORUS], 0, 2)]),
    st.randoms(use_true_random=False),
)
def test_no_invariant_refutes_a_free_product_left_in_disguise(case, rng):
    relators, rank, tori = case
    words = disguised(relators, 4, rng)
    question = Recognition(Simplified(4, 4, words, is_shortest=False), rank, tori)
    while question.next_step_cost < 3e7:  # nanoseconds
        question.step()
    assert question.verdict is not False


@seeded(40)
@given(st.randoms(use_true_random=False))
def test_one_relator_is_decided_with_a_cusp_too(rng):
    assert is_free(3, disguised([TORUS], 3, rng), 1, 1) is True
    assert is_free(3, disguised([TORUS], 3, rng), 3) is False
    assert is_free(3, disguised([[1, 2, 2, -1, -2, -2]], 3, rng), 1, 1) is False
    assert is_free(3, disguised([[1, 2, -1, 2]], 3, rng), 1, 1) is False  # the Klein bottle


def test_commutators_that_share_a_generator_are_no_free_product():
    assert is_free(4, flat(TORUS, [1, 3, -1, -3]), 0, 2) is False
    assert is_free(4, flat(TORUS, OTHER_TORUS), 0, 2) is True
    assert is_free(4, flat(TORUS, OTHER_TORUS), 2, 1) is False


@seeded(60)
@given(st.randoms(use_true_random=False))
def test_a_trefoil_group_is_never_free(rng):
    assert is_free(4, disguised([[1, 1, 2, 2, 2], [3]], 4, rng), 2) is False


def test_one_relator_decides_where_small_quotients_cannot():
    words = flat([1, 1, 3, -1, 3, *[2] * 7])
    assert homomorphisms(3, words) == (6**2, 20**2, 24**2)
    assert is_free(3, words, 2) is False


def test_a_group_with_no_finite_quotients_is_left_undecided():
    higman = [[-g, g % 4 + 1, g, -(g % 4 + 1), -(g % 4 + 1)] for g in range(1, 5)]
    assert is_free(6, flat(*higman), 2) is None


@pytest.mark.parametrize(("generators", "classes"), list(zip(GROUPS, (4, 5, 5, 7, 6), strict=True)))
def test_the_finite_groups_are_the_ones_named(generators, classes):
    group = finite_group(generators)
    assert (group.order, len(group.pairs), group.classes) == (*GROUPS[generators], classes)
    assert group.homomorphisms(2, [TORUS]) == group.order * classes


words = st.lists(st.sampled_from([1, 2, 3, 4, -1, -2, -3, -4]), min_size=1, max_size=9)


@seeded(30)
@given(st.lists(words, min_size=1, max_size=3))
def test_homomorphisms_are_counted_as_by_brute_force(relators):
    elements = [p for p in product(range(3), repeat=3) if len(set(p)) == 3]

    def holds(word, images):
        points = [0, 1, 2]
        for x in word:
            image = images[abs(x) - 1]
            points = [image[i] if x > 0 else image.index(i) for i in points]
        return points == [0, 1, 2]

    found = sum(all(holds(w, images) for w in relators) for images in product(elements, repeat=4))
    assert finite_group(S3).homomorphisms(4, relators) == found


@seeded(200)
@given(st.lists(words, min_size=1, max_size=2))
def test_linear_algebra_counts_the_maps_to_an_affine_group(relators):
    maps, torsion = maps_to_z(4, flat(*relators))
    abelian = to_regina(4, relators).abelianisation()
    assert len(maps) == abelian.rank()
    truth = HAS_TORSION if abelian.countInvariantFactors() else NO_TORSION
    assert torsion in (truth, TORSION_UNKNOWN)
    if torsion == NO_TORSION:
        for p, affine_group in ((3, S3), (5, F20)):
            dimensions = enumerate(characters_by_dimension(maps, flat(*relators), p))
            count = finite_group(affine_group).homomorphisms(4, relators)
            assert sum(n * p**d for d, n in dimensions) == count


def shortened(relators):
    """After every Whitehead move that shortens them, found by trying them all."""
    used = sorted({abs(letter) for word in relators for letter in word})
    for a in used:
        choices = [[[a]] if g == a else [[g], [g, a], [-a, g], [-a, g, a]] for g in used]
        for chosen in product(*choices):
            images = dict(zip(used, chosen, strict=True))
            images |= {-g: inverse(image) for g, image in images.items()}
            moved = [cyclically_reduced([x for y in word for x in images[y]]) for word in relators]
            if sum(map(len, moved)) < sum(map(len, relators)):
                return shortened(moved)
    return relators


@seeded(30)
@given(st.lists(words, min_size=1, max_size=3), st.randoms(use_true_random=False))
def test_least_cuts_shorten_as_far_as_trying_every_whitehead_move(relators, rng):
    relators = [
        word for word in map(cyclically_reduced, split(disguised(relators, 4, rng))) if word
    ]
    ours = split(rebased(4, flat(*relators), ALL_RELATORS))
    assert sum(map(len, ours)) == sum(map(len, shortened(relators)))
    assert homomorphisms(4, flat(*ours), [S3]) == homomorphisms(4, flat(*relators), [S3])


def test_a_count_that_runs_out_of_effort_gives_no_number():
    relators = [[1, 2, 3, 3], [3, 4, 5, 5], [5, 6, 6, 1]]
    assert finite_group(F20).homomorphisms(6, relators, 100) is None
    assert finite_group(F20).homomorphisms(6, relators) % 20 == 0


def test_a_side_of_a_knot_of_30_crossings_that_cannot_be_peeled():
    side = (
        "AbcBabADadBdEEceDbDAdaB aBCEcecbADbDAdaBCECecbAEEceDbDadBdECee "
        "AbECeeaBEEcecAbCBabaFdBafBAbcBaCECecbAEEceD"
    )
    letters = dict(zip("abcdefABCDEF", [1, 2, 3, 4, 5, 6, -1, -2, -3, -4, -5, -6], strict=True))
    relators = [[letters[x] for x in word] for word in side.split()]
    assert is_free(6, flat(*relators), 3) is False


def test_a_group_too_large_for_the_count_is_refused():
    with pytest.raises(OverflowError):
        finite_group(((1, 2, 0, 3, 4, 5), (0, 2, 3, 4, 5, 1))).homomorphisms(2, [TORUS])  # A6
