"""Not genus 2, from the two sides of one torus. docs/toroidal.md has the lemma and its proof."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product
from math import gcd, lcm, prod

import regina

from heegaard_genus.topology.covers.permutations import Permutation, monodromy
from heegaard_genus.topology.groups.presentations import actions_on, affordable_degree, to_regina
from heegaard_genus.topology.groups.standard_forms import cyclic_factors
from heegaard_genus.topology.groups.tietze import Presentation, inverse
from heegaard_genus.topology.triangulations.homology import invariant_factors, least_generators
from heegaard_genus.topology.triangulations.skeleton import Word

from .cutting import Side
from .seifert import Slope

_LARGEST_ORDER = 10**6  # of a torsion subgroup whose divisors we list


def _word(basis: list[Word], slope: Slope) -> Word:
    return [
        x
        for loop, n in zip(basis, slope, strict=True)
        for x in (loop if n > 0 else inverse(loop)) * abs(n)
    ]


def filling(side: Side, slope: Slope) -> regina.GroupPresentation:
    group = to_regina(side.generators, [*side.relators, _word(side.basis, slope)])
    group.simplify()
    return group


def factors_of_filling(side: Side, slope: Slope) -> list[int] | None:
    """Their orders, if its group is shown to be a free product of cyclic groups.

    This starts from the side's complex, so that no choice of Regina's can change the answer.
    """
    edges = list(range(len(side.complex.ends)))
    tree = [[edge + 1] for edge in side.complex.spanning_tree(edges) or []]
    relators = [*tree, *side.complex.cells, _word(side.loops, slope)]
    return cyclic_factors(Presentation.of(len(edges), relators))


def has_more_factors(group: regina.GroupPresentation, most: int, degree: int) -> bool:
    """True proves that it is no free product of at most so many cyclic groups.

    H1 leaves few such products, and each differs from it in the homology of its small covers.
    """
    homology = group.abelianisation()
    if least_generators(homology) > most:
        return True
    if (order := prod(invariant_factors(homology))) > _LARGEST_ORDER:
        return False
    divisors, rivals = [d for d in range(1, order + 1) if order % d == 0], []
    for orders in combinations_with_replacement(divisors, most - homology.rank()):
        if prod(orders) == order:
            rivals.append(to_regina(most, [[g] * n for g, n in enumerate(orders, 1)]))
    rivals = [rival for rival in rivals if rival.abelianisation() == homology]
    for index in range(2, min(degree, 7) + 1):
        if rivals:
            ours = _covers(group, index)
            rivals = [rival for rival in rivals if _covers(rival, index) == ours]
    return not rivals


def _covers(group: regina.GroupPresentation, index: int) -> list[str]:
    return sorted(cover.abelianisation().str() for cover in group.enumerateCovers(index))


def could_be_fibres(side: Side, degree: int) -> list[tuple[int, set[Slope]]]:
    """For each action on so many points, the slopes that pass as a fibre in it, modulo its exponent
    on the torus.

    Every loop conjugates a fibre to itself or its inverse.
    """
    found = []
    for action in actions_on(side.generators, side.relators, degree) if side.generators > 1 else ():
        if any(monodromy(word, action) != sorted(action[0]) for word in side.relators):
            raise ArithmeticError("low_index has given a false action")
        powers = [list(_powers(monodromy(loop, action))) for loop in side.basis]
        exponent, passing = lcm(*map(len, powers)), set()
        for a, b in product(range(exponent), repeat=2):
            s = monodromy([1, 2], [powers[0][a % len(powers[0])], powers[1][b % len(powers[1])]])
            if all(monodromy([-2, 1, 2], [s, g]) in (s, monodromy([-1], [s])) for g in action):
                passing.add((a, b))
        found.append((exponent, passing))
    return found


def _powers(p: Permutation) -> Iterator[Permutation]:
    power = identity = sorted(p)
    while True:
        yield power
        if (power := [p[x] for x in power]) == identity:
            return


def is_not_fibred(side: Side, degree: int) -> bool:
    """True is a proof: every slope fails, in the actions whose exponents divide some one number."""
    tests = []
    for points in range(3, degree + 1):
        tests += could_be_fibres(side, points)
        for n in (5, 7, 8, 9, 12, 60):
            if not any(
                gcd(a, b, n) == 1
                and all((a % e, b % e) in passing for e, passing in tests if n % e == 0)
                for a, b in product(range(n), repeat=2)
            ):
                return True
    return False


def refutes_genus_2(
    sides: Sequence[Side], slopes: Sequence[Slope | None], degree: int, thrifty: bool = False
) -> bool:
    """Whether neither side can be the lemma's Seifert fibred one, given that the manifold's own
    group is no free product of two cyclic groups.

    A side either has no fibre, or has a slope that fills to a free product of several cyclic
    groups. No other slope is then a fibre, unless the side is the twisted I-bundle over the Klein
    bottle.

    A search is `thrifty`: it leaves out the actions that would take long to list. A check does not,
    since which those are depends on how well Regina has shortened the presentation.
    """
    for side, other, slope in zip(sides, sides[::-1], slopes, strict=True):
        if slope is None:
            most = min(degree, affordable_degree(side.generators)) if thrifty else degree
            if not is_not_fibred(side, most):
                return False
            continue
        factors = factors_of_filling(side, slope) or []
        if gcd(*slope) != 1 or len(factors) < 2:
            return False
        fibres = [(slope, len(factors))] + ([(_longitude(side), 1)] if factors == [2, 2] else [])
        if not all(has_more_factors(filling(other, s), 3 - count, degree) for s, count in fibres):
            return False
    return True


def _longitude(side: Side) -> Slope:
    """The slope that has finite order in H1."""
    homology = to_regina(side.generators, side.relators).markedAbelianisation()
    sums = (
        [loop.count(g) - loop.count(-g) for g in range(1, side.generators + 1)]
        for loop in side.basis
    )
    free = (list(homology.snfRep(each))[homology.countInvariantFactors() :] for each in sums)
    a, b = max(((x.pythonValue(), y.pythonValue()) for x, y in zip(*free, strict=True)), key=any)
    return b // gcd(a, b), -a // gcd(a, b)
