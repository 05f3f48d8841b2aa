"""Roughly how many nanoseconds each step of `free_groups` takes.

These estimates decide the order of the steps, and which are too dear to take. They can make no
verdict wrong. `letters` is the total length of the presentation's relators.
"""

from __future__ import annotations

import math

REGINAS_SIMPLIFIER = 1e6
REBASING = 5e6
DEAREST = 3e9  # no step is taken that is thought to cost more


def of_peeling(letters: int) -> float:
    """To look for a one-relator subgroup."""
    overhead = 3e5
    per_letter = 500
    return overhead + per_letter * letters


def of_affine_count(letters: int, betti: int, p: int) -> float:
    """To count the homomorphisms to the affine group of F_p, when H1 has rank `betti`."""
    characters = (p - 1) ** betti
    per_letter = 4
    per_elimination = 100
    time = characters * (per_letter * letters + per_elimination)
    # Each prime that refutes nothing makes the next less likely to, so large ones are put off.
    square_of_a_fair_prime = 50  # so that 7 is charged about its true time
    return time * p * p / square_of_a_fair_prime


def of_finite_count(letters: int, breadth: int, order: int, pairs: int) -> float:
    """To count the homomorphisms to a group of this order.

    The group has `pairs` pairs of elements, up to conjugacy. The count tries images for `breadth`
    generators at a time (see `finite.breadth`). Two of those run over the pairs, and all the images
    of the last are tried at once.
    """
    solvings = pairs * order ** max(0, breadth - 3)
    per_letter = 2
    per_element = 12
    return solvings * (per_letter * letters + per_element * order)


def of_subgroups(letters: int, generators: int, betti: int, index: int) -> float:
    """To list the subgroups of this index, and find the homology of each."""
    permutations = math.factorial(index)
    actions_tried = permutations ** (generators - 1)
    subgroups_found = permutations ** max(1, betti - 1)
    per_letter = 60
    per_subgroup = 1e6
    return per_letter * letters * actions_tried + per_subgroup * subgroups_found
