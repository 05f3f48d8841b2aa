"""Peeling must refute what it can, and no free product of copies of Z and Z²."""

from random import Random

import pytest

from genus.tools import is_refuted_as_it_stands
from heegaard_genus.topology.groups.free_groups import holds_a_wrong_subgroup
from heegaard_genus.topology.groups.peeling import embedded_relators
from heegaard_genus.topology.groups.tietze import cyclically_reduced, inverse

TREFOIL = [1, 1, -2, -2, -2]


def disguised_product(rng):
    """Tori and primitive relators, after Nielsen moves on the generators and on the relators."""
    tori, count = rng.randint(0, 2), rng.randint(5, 7)
    relators = [[g, g + 1, -g, -g - 1] for g in (1, 3)[:tori]]
    relators += [[g] for g in range(2 * tori + 1, count + 1)][: rng.randint(1, 3)]
    rank = count - len(relators) - tori
    if rng.random() < 0.1:
        relators.append(relators[-1] * 2)  # a proper power, which adds nothing
    for _ in range(rng.randint(2, 14)):
        a, b = (g * rng.choice((1, -1)) for g in rng.sample(range(1, count + 1), 2))
        if rng.random() < 0.7 or len(relators) < 2:
            images = {a: [a, b], -a: [-b, -a]}
            relators = [
                cyclically_reduced([y for x in word for y in images.get(x, [x])])
                for word in relators
            ]
        else:
            i, j = rng.sample(range(len(relators)), 2)
            factor = rng.choice((relators[j], inverse(relators[j])))
            relators[i] = cyclically_reduced([*relators[i], a, *factor, -a]) or relators[j]
    return count, relators, rank, tori


@pytest.mark.parametrize("count", [300, pytest.param(10_000, marks=pytest.mark.slow)])
def test_no_free_product_is_refuted(count):
    rng = Random(count)
    groups = [disguised_product(rng) for _ in range(count)]
    assert not [group for group in groups if is_refuted_as_it_stands(*group)]
    peeled = [words for _, words, *_ in groups if len(words) > 1 and any(embedded_relators(words))]
    assert len(peeled) > count / 5
    # The same tests do refute the wrong rank.
    wrong = [(n, words, rank + 1, tori) for n, words, rank, tori in groups[:20]]
    assert sum(is_refuted_as_it_stands(*group) for group in wrong) > 10


@pytest.mark.parametrize(
    ("relators", "refuted"),
    [
        ([TREFOIL, [3, 3, 1, 3, -2]], True),
        ([[3, 1, -3, 2, 2], TREFOIL], True),
        ([TREFOIL, [3, *TREFOIL, -3, 1]], False),  # it kills a generator, and leaves Z/3
        ([TREFOIL, [1, -2]], False),  # the trivial group
        ([[1, 2] * 2, [1, 2] * 3], False),  # Z
        ([TREFOIL, [-3, 1, -2, 3, *TREFOIL]], False),  # Z; what cancels wraps round the word
        # What cancels is trivial only by two earlier relators together.
        ([[4, 4, 2, 5, -1, -4, -1, -5, -2, -4, 1], [-1, -2, -1, 2, 2, 1, -2], [4, 1, 1]], False),
    ],
)
def test_each_hypothesis_is_checked(relators, refuted):
    assert holds_a_wrong_subgroup(relators, 1) == holds_a_wrong_subgroup(relators, 0) == refuted


def test_a_proper_power_gives_its_root():
    assert list(embedded_relators([[1, 2] * 2])) == [[1, 2]]


def test_a_torus_is_a_wrong_subgroup_only_without_cusps():
    relators = [[1, 2, -1, -2], [3, 3, 1]]
    assert [holds_a_wrong_subgroup(relators, tori) for tori in (0, 1)] == [True, False]
