"""Recognising a group by simplifying its presentation until it is the usual one.

A positive answer is a proof, since every move keeps the group. A negative one proves nothing.
"""

from __future__ import annotations

from math import gcd

from .tietze import ATTEMPTS, Presentation, is_commutator, simplifications


def is_compression_body_group(group: Presentation, genus: int, cusps: int) -> bool:
    """Whether it is shown to be a free product of `cusps` copies of Z² and genus − cusps of Z.

    The relators must be one commutator for each cusp, and no two may share a generator.
    """
    return any(
        len(simple.generators) == genus + cusps
        and len(simple.relators) == cusps
        and all(map(is_commutator, simple.relators))
        and len({abs(letter) for word in simple.relators for letter in word}) == 2 * cusps
        for simple in simplifications(group)
    )


def is_free_group_times_z(group: Presentation, rank: int) -> bool:
    """Whether it is shown to be F × Z, where F is free of this rank, which is at least 1.

    The relators must say that one generator commutes with each of the others, and nothing else.
    """
    for simple in simplifications(group):
        if len(simple.generators) == rank + 1 and all(map(is_commutator, simple.relators)):
            pairs = {frozenset(map(abs, word)) for word in simple.relators}
            if len(pairs) == rank and frozenset.intersection(*pairs):
                return True
    return False


def cyclic_factors(group: Presentation, attempts: int = ATTEMPTS) -> list[int] | None:
    """The orders of the non-trivial factors, if it is shown to be a free product of cyclic groups.

    They are sorted, with 0 for Z. Each relator must be a power of one generator, whose order is
    then the greatest common divisor of those powers.
    """
    for simple in simplifications(group, attempts):
        if all(len(set(word)) == 1 for word in simple.relators):
            orders = dict.fromkeys(simple.generators, 0)
            for power in simple.relators:
                generator = abs(power[0])
                orders[generator] = gcd(orders[generator], len(power))
            return sorted(order for order in orders.values() if order != 1)
    return None
