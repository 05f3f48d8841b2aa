"""The ways of section 2 of docs/symmetry.md, on fixed sets small enough to count by hand."""

import pytest

from heegaard_genus.topology.hyperbolic.involutions import Quotient, Strand
from heegaard_genus.topology.hyperbolic.ways import Way, ways_of
from heegaard_genus.topology.triangulations.skeleton import rose

CIRCLE = []


def with_strands(cusps, *ends):
    """A stand-in for a quotient, with a strand for each of these lists of ends."""
    strands = [Strand([letter], each) for letter, each in enumerate(ends, 1)]
    return Quotient((0, [1, 0, 3, 2]), rose(len(strands), []), strands, cusps)


@pytest.mark.parametrize(
    ("circles", "ways"), [(0, [Way([2, 2], True)]), (1, [Way([2, 2, 2], True)]), (2, [])]
)
def test_one_cusp_leaves_room_for_one_circle(circles, ways):
    quotient = with_strands(1, [0, 0], [0, 0], *[CIRCLE] * circles)
    assert ways_of(quotient, cusps_together=False) == ways


def test_two_cusps_are_joined_by_a_tunnel_or_lie_on_different_sides():
    quotient = with_strands(2, [0, 1], [1, 0], [0, 0], [1, 1])
    together = [Way([0, 2, 2, 2], True), Way([2, 0, 2, 2], True)]
    assert ways_of(quotient, cusps_together=True) == together
    assert ways_of(quotient, cusps_together=False) == [*together, Way([1, 1, 2, 2], False)]


def test_four_cusps_need_a_tunnel_on_each_side():
    across = [[0, 2], [0, 2], [0, 3], [1, 2], [1, 3], [1, 3]]
    quotient = with_strands(4, [0, 1], [2, 3], *across)
    assert Way([0, 0, 1, 1, 1, 1, 1, 1], False) in ways_of(quotient, cusps_together=False)
    assert ways_of(quotient, cusps_together=True) == []


def test_the_points_left_over_go_on_the_heaviest_strand():
    assert Way([2, 2], True).greatest_half_weight([1, 3]) == (2 * 1 + 4 * 3) // 2
