"""The loops of the cusps, in the dual spine."""

from itertools import pairwise

import pytest
import regina
import snappy

from heegaard_genus.topology.groups.tietze import freely_reduced
from heegaard_genus.topology.triangulations.ideal import cusp_loops, cusps_of, dual_spine


@pytest.mark.parametrize("name", ["m003", "m125", "s776", "L8a21"])
def test_a_cusp_has_a_closed_loop_for_each_side_outside_a_spanning_tree(name):
    tri = regina.Triangulation3(snappy.Triangulation(name).triangulation_isosig(decorated=False))
    ends = dual_spine(tri).ends
    for vertex, loops in zip(cusps_of(tri), cusp_loops(tri), strict=True):
        corners = tri.vertex(vertex).degree()
        sides, sides_in_tree = 3 * corners // 2, corners - 1
        assert sum(1 for loop in loops if freely_reduced(loop)) == sides - sides_in_tree
        paths = [[ends[x - 1] if x > 0 else ends[-x - 1][::-1] for x in loop] for loop in loops]
        assert all(one[1] == other[0] for path in paths for one, other in pairwise(path))
        assert len({end for path in paths for end in (path[0][0], path[-1][1])}) == 1
