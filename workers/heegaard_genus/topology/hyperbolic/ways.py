"""How a Heegaard surface of genus 2 could lie against an involution's fixed set.

This is section 2 of docs/symmetry.md. Suppose that the involution extends the hyperelliptic
involution of the surface. Then its *strands*, the components of its fixed set, cross the surface in
exactly six points. Each side of the surface holds at most two cusps, and the fixed set in it is:

- with no cusp, three arcs from the surface to itself;
- with one cusp, four arcs from the cusp to the surface, and one from the surface to itself;
- with two cusps, three arcs from each to the surface, and a *tunnel* from one cusp to the other.

So every strand but a tunnel crosses the surface.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, product

from .involutions import Quotient, Strand

FIXED_POINTS = 6  # of the hyperelliptic involution of a surface of genus 2
_MOST_CUSPS_ON_A_SIDE = 2  # a compression body of genus 2 has no room for a third torus


@dataclass(frozen=True)
class Way:
    """What follows from one sharing of the cusps between the sides, and one choice of tunnels."""

    least_crossings: list[int]  # how often each strand must cross the surface, at least
    cusps_together: bool  # whether all the cusps are on one side

    def greatest_half_weight(self, weights: Sequence[int]) -> int:
        """The number B of docs/symmetry.md, given a weight for each strand.

        Each of the six points has the weight of its strand. This is the most that half of their
        total can be, rounded down: the points that are left over go on the heaviest strand.
        """
        forced = sum(n * weight for n, weight in zip(self.least_crossings, weights, strict=True))
        points_left_over = FIXED_POINTS - sum(self.least_crossings)
        return (forced + points_left_over * max(weights)) // 2


def ways_of(quotient: Quotient, cusps_together: bool) -> list[Way]:
    """Every way whose least crossings add up to at most six.

    An empty list proves that no splitting of genus 2 gives this involution. With `cusps_together`,
    only the splittings with all the cusps on one side are considered.
    """
    ways = []
    for first_side, second_side in _sharings(quotient.cusps):
        if cusps_together and second_side:
            continue
        tunnels_by_side = [
            [strand for strand in quotient.strands if sorted(strand.ends) == side]
            for side in (first_side, second_side)
            if len(side) == 2
        ]
        for tunnels in product(*tunnels_by_side):
            crossings = [_least_crossings(each, first_side, tunnels) for each in quotient.strands]
            if sum(crossings) <= FIXED_POINTS:
                ways.append(Way(crossings, cusps_together=not second_side))
    return ways


def _sharings(cusps: int) -> Iterator[tuple[list[int], list[int]]]:
    """Each sharing of the cusps between two sides, as two sorted lists. The first holds cusp 0."""
    if cusps > 2 * _MOST_CUSPS_ON_A_SIDE:
        return
    other_cusps = range(1, cusps)
    for goes_across in product((False, True), repeat=len(other_cusps)):
        second_side = list(compress(other_cusps, goes_across))
        first_side = [cusp for cusp in range(cusps) if cusp not in second_side]
        if max(len(first_side), len(second_side)) <= _MOST_CUSPS_ON_A_SIDE:
            yield first_side, second_side


def _least_crossings(strand: Strand, first_side: list[int], tunnels: Sequence[Strand]) -> int:
    """How often the strand must cross the surface, given the cusps on one side of it."""
    if strand in tunnels:
        return 0
    ends_on_first_side = [cusp for cusp in strand.ends if cusp in first_side]
    if len(ends_on_first_side) == 1:  # an arc from one side to the other
        return 1
    return 2  # a circle, or an arc with both ends on one side, must cross and come back
