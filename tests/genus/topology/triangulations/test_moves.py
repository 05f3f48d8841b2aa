"""Moves, as certificates record them."""

import pytest
import regina

from heegaard_genus.topology.triangulations.moves import perform


@pytest.mark.parametrize("move", [(), ("2-3", 0), ("2-3", 0, [0, 1, 2], 0)])
def test_a_move_that_does_not_have_three_parts_is_refused(move):
    tri = regina.Example3.figureEight()
    assert perform(tri, move) is False
    assert tri.size() == 2
    assert perform(tri, ("2-3", 0, [0, 1, 2]))
