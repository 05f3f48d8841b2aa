"""Proving that a closed manifold does not have genus 2, from the two sides of one torus.

docs/toroidal.md proves this lemma. If an irreducible manifold of genus 2 is separated by an
incompressible torus, then one side is Seifert fibred. Filling each side along its fibre gives two
groups that are free products of cyclic groups, with at most three non-trivial factors between them.

So we list every slope that could be a fibre of either side, and show that each gives too many
factors. Slopes are written in the basis that `cutting` gives to both sides.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement, product
from math import gcd, lcm, prod
from typing import NamedTuple

import regina

from heegaard_genus.topology.covers.permutations import Permutation, monodromy
from heegaard_genus.topology.groups.presentations import actions_on, affordable_degree, to_regina
from heegaard_genus.topology.groups.standard_forms import cyclic_factors
from heegaard_genus.topology.groups.tietze import Presentation, inverse
from heegaard_genus.topology.triangulations.homology import invariant_factors, least_generators
from heegaard_genus.topology.triangulations.skeleton import Word

from .cutting import Side
from .seifert import Slope

_MOST_FACTORS = 3  # that the lemma allows, between the two fillings

# These three limit the work, and so what can be proved. No other value would make a proof wrong.
_LARGEST_TORSION = 10**6  # the order of the torsion of H1, whose divisors are found by trial
_GREATEST_INDEX = 7  # of the subgroups that Regina is asked to list
_MODULI = (5, 7, 8, 9, 12, 60)  # multiples of the orders that small permutations commonly have


def refutes_genus_2(
    sides: Sequence[Side], slopes: Sequence[Slope | None], degree: int, thrifty: bool = False
) -> bool:
    """Whether neither side can be the lemma's Seifert fibred one. False proves nothing.

    True proves that the genus is at least 3, once the caller has also shown that the manifold's own
    group is no free product of two cyclic groups. The docs derive the lemma's hypotheses from that.

    For each side, `slopes` has None, to claim that it has no fibre; or else a slope that is claimed
    to fill it to a free product of several cyclic groups. Both claims are checked here, by actions
    and covers on at most `degree` points.

    With `thrifty`, the actions that would take long to list are left out. A search may ask for
    that. The checker must not, since which actions are left out depends on how well Regina has
    shortened the presentation.
    """
    for side, other, slope in zip(sides, reversed(sides), slopes, strict=True):
        if slope is None:
            most_points = min(degree, affordable_degree(side.generators)) if thrifty else degree
            refuted = is_not_fibred(side, most_points)
        else:
            refuted = _each_fibre_gives_too_many_factors(side, other, slope, degree)
        if not refuted:
            return False
    return True


def _each_fibre_gives_too_many_factors(side: Side, other: Side, slope: Slope, degree: int) -> bool:
    """True proves that no fibre of `side` is as the lemma requires.

    The slope must fill `side` to a free product of two or more cyclic groups. A Seifert piece that
    is filled along anything but its fibre is prime, or is RP³ # RP³. So no other slope can be a
    fibre, unless the group is Z/2 ∗ Z/2. The side may then be the twisted I-bundle over the Klein
    bottle, whose second fibre has finite order in H1, and fills it to S²×S¹.
    """
    factors = factors_of_filling(side, slope)
    if gcd(*slope) != 1 or factors is None or len(factors) < 2:
        return False
    possible_fibres = [(slope, len(factors))]  # each with the number of factors that it gives here
    if factors == [2, 2]:
        possible_fibres.append((_slope_of_finite_order(side), 1))
    return all(
        has_more_factors(filling(other, fibre), _MOST_FACTORS - factors_here, degree)
        for fibre, factors_here in possible_fibres
    )


def _slope_of_finite_order(side: Side) -> Slope:
    """The slope that has finite order in the side's H1. With one boundary torus there is just one.

    The two loops of the basis therefore have proportional images in the free part of H1, and any
    coordinate in which they are not both zero gives the ratio.
    """
    homology = to_regina(side.generators, side.relators).markedAbelianisation()

    def free_part(loop: Word) -> list[int]:
        exponent_sums = [loop.count(g) - loop.count(-g) for g in range(1, side.generators + 1)]
        coordinates = [x.pythonValue() for x in homology.snfRep(exponent_sums)]
        return coordinates[homology.countInvariantFactors() :]  # Regina puts the torsion first

    first, second = map(free_part, side.basis)
    a, b = next(pair for pair in zip(first, second, strict=True) if pair != (0, 0))
    return b // gcd(a, b), -a // gcd(a, b)


def filling(side: Side, slope: Slope) -> regina.GroupPresentation:
    """The group of the side's Dehn filling along a slope, as Regina simplifies it."""
    group = to_regina(side.generators, [*side.relators, _word_of(slope, side.basis)])
    group.simplify()
    return group


def factors_of_filling(side: Side, slope: Slope) -> list[int] | None:
    """The orders of the factors, with 0 for Z, if the filling's group is shown to be a free product
    of cyclic groups. None proves nothing.

    This starts from the side's complex, so that no choice of Regina's can change the answer.
    """
    edges = list(range(len(side.complex.ends)))
    killing_a_tree = [[edge + 1] for edge in side.complex.spanning_tree(edges) or []]
    relators = [*killing_a_tree, *side.complex.cells, _word_of(slope, side.loops)]
    return cyclic_factors(Presentation.of(len(edges), relators))


def _word_of(slope: Slope, basis: list[Word]) -> Word:
    """The word xᵃ·yᵇ, for the slope (a, b) and the basis x, y."""
    word: Word = []
    for loop, power in zip(basis, slope, strict=True):
        word += (loop if power > 0 else inverse(loop)) * abs(power)
    return word


def has_more_factors(group: regina.GroupPresentation, most: int, degree: int) -> bool:
    """True proves that the group is no free product of at most `most` cyclic groups.

    Only finitely many such products have the group's H1. Each of these *rivals* is shown to differ
    from the group in the homology of its subgroups of some index up to `degree`. False proves
    nothing.
    """
    homology = group.abelianisation()
    if least_generators(homology) > most:
        return True
    if prod(invariant_factors(homology)) > _LARGEST_TORSION:
        return False
    rivals = _free_products_with(homology, most)
    for index in range(2, min(degree, _GREATEST_INDEX) + 1):
        if not rivals:
            break
        ours = _homology_of_subgroups(group, index)
        rivals = [rival for rival in rivals if _homology_of_subgroups(rival, index) == ours]
    return not rivals


def _free_products_with(
    homology: regina.AbelianGroup, factors: int
) -> list[regina.GroupPresentation]:
    """Every free product of `factors` cyclic groups, trivial ones allowed, that has this H1.

    H1 of such a product is the direct sum of the factors. So the Betti number counts the infinite
    factors, and the orders of the others multiply to the order of the torsion.
    """
    torsion = prod(invariant_factors(homology))
    divisors = [d for d in range(1, torsion + 1) if torsion % d == 0]
    products = []
    for orders in combinations_with_replacement(divisors, factors - homology.rank()):
        if prod(orders) == torsion:
            powers = [[generator] * order for generator, order in enumerate(orders, 1)]
            products.append(to_regina(factors, powers))
    return [group for group in products if group.abelianisation() == homology]


def _homology_of_subgroups(group: regina.GroupPresentation, index: int) -> list[str]:
    """An invariant of the group: H1 of each conjugacy class of subgroups of this index."""
    return sorted(subgroup.abelianisation().str() for subgroup in group.enumerateCovers(index))


class FibreTest(NamedTuple):
    """What one action of a side's group on a finite set says about which slopes can be fibres."""

    exponent: int  # how a slope acts depends only on its two coordinates modulo this
    passing: set[Slope]  # the residues of the slopes that act as a fibre could

    def passes(self, slope: Slope) -> bool:
        """False proves that the slope is no fibre."""
        return (slope[0] % self.exponent, slope[1] % self.exponent) in self.passing


def is_not_fibred(side: Side, degree: int) -> bool:
    """True proves that no slope is a fibre of the side. False proves nothing.

    A fibre (a, b) is primitive, so gcd(a, b, n) = 1 for every n. If a test's exponent divides n,
    then the fibre's residue modulo n passes that test. So it is enough to find one n for which
    every such residue fails one of these tests. They come from actions on at most `degree` points.
    """
    tests: list[FibreTest] = []
    for points in range(3, degree + 1):  # on two points everything commutes, so every slope passes
        tests += could_be_fibres(side, points)
        if any(_every_residue_fails(tests, modulus) for modulus in _MODULI):
            return True
    return False


def _every_residue_fails(tests: list[FibreTest], modulus: int) -> bool:
    usable = [test for test in tests if modulus % test.exponent == 0]
    residues = product(range(modulus), repeat=2)
    primitive = ((a, b) for a, b in residues if gcd(a, b, modulus) == 1)
    return not any(all(test.passes(slope) for test in usable) for slope in primitive)


def could_be_fibres(side: Side, degree: int) -> list[FibreTest]:
    """A test from each transitive action of the side's group on `degree` points.

    In the group of a Seifert fibred space, every element conjugates the fibre to itself or to its
    inverse. So the same holds of the permutations by which they act.
    """
    if side.generators <= 1:  # the group is cyclic, so every slope would pass
        return []
    identity = list(range(degree))
    tests = []
    for action in actions_on(side.generators, side.relators, degree):
        if any(monodromy(relator, action) != identity for relator in side.relators):
            raise ArithmeticError("low_index has given a false action")
        x_powers, y_powers = (_powers(monodromy(loop, action)) for loop in side.basis)
        exponent = lcm(len(x_powers), len(y_powers))
        passing = set()
        for a, b in product(range(exponent), repeat=2):
            image = _composed(x_powers[a % len(x_powers)], y_powers[b % len(y_powers)])
            if _is_kept_or_inverted(image, action):
                passing.add((a, b))
        tests.append(FibreTest(exponent, passing))
    return tests


def _is_kept_or_inverted(p: list[int], action: list[Permutation]) -> bool:
    """Whether g⁻¹·p·g is p or p⁻¹ for each generator g: that is, whether p·g is g·p or g·p⁻¹."""
    p_inverse = [p.index(point) for point in range(len(p))]
    return all(_composed(p, g) in (_composed(g, p), _composed(g, p_inverse)) for g in action)


def _composed(first: Permutation, then: Permutation) -> list[int]:
    return [then[point] for point in first]


def _powers(p: Permutation) -> list[list[int]]:
    """The distinct powers p⁰, p¹, … of a permutation. Their number is its order."""
    identity = list(range(len(p)))
    powers = [identity]
    while (power := _composed(powers[-1], p)) != identity:
        powers.append(power)
    return powers
