"""Thurston's equations for a complete hyperbolic structure, in logarithmic form.

This is step 1 of section 1 of docs/symmetry.md. An ideal tetrahedron has three *shapes*, each at
two opposite edges. We number them, as SnapPy does:

    shape 0 is z,           at the edges 01 and 23;
    shape 1 is 1/(1 − z),   at the edges 02 and 13;
    shape 2 is 1 − 1/z,     at the edges 03 and 12.

We take z in the upper half plane. Then so are the other two, and the argument of a shape is the
dihedral angle at its edges.
"""

from __future__ import annotations

from collections import Counter

import numpy as np
import regina

from heegaard_genus.topology.triangulations.cusps import (
    Gluings,
    Step,
    Tree,
    cusp_trees,
    reverse,
    simple_closed_curves,
)
from heegaard_genus.topology.triangulations.skeleton import EDGE_ENDS

# For each vertex, the other ends of its three edges, in the order of their shapes.
OTHER_ENDS = ((1, 2, 3), (0, 3, 2), (3, 0, 1), (2, 1, 0))

# A sum of the shapes' logarithms: the coefficient of each, by tetrahedron and number of the shape.
LogSum = Counter[tuple[int, int]]

# At the complete structure a simple closed curve has holonomy 0 or ±2πi. At a guess, we take
# it for 0 if its size is below this, which is well below 2π. That only chooses an equation, so a
# wrong choice can only make the proof fail.
_WELL_BELOW_2_PI = 1


def shape_at(vertex: int, other_end: int) -> int:
    """The number of the shape at the edge between these two vertices of a tetrahedron."""
    return OTHER_ENDS[vertex].index(other_end)


_SHAPE_AT_EDGE = [shape_at(*ends) for ends in EDGE_ENDS]


def gluing_equations(tri: regina.Triangulation3, gluings: Gluings, guess: np.ndarray) -> np.ndarray:
    """A matrix of integers, with a row for each edge and then one for each cusp.

    The triangulation must be oriented, and every vertex a torus cusp. That is not tested here.
    With n tetrahedra, the row (a₁ … aₙ, b₁ … bₙ, c) stands for the equation

        Σ aₜ·log zₜ + Σ bₜ·log(1 − zₜ) + c·πi = 0.

    An edge's row says that the logarithms of the shapes round it add up to 2πi. A cusp's row says
    that one simple closed curve on its torus has holonomy 0. By the edges' equations, a curve that
    bounds a disc has holonomy ±2πi. So at any solution the chosen curve is essential, and the cusp
    is therefore complete.

    The guess at each z only chooses the curves. If it suggests none, this raises ArithmeticError.
    """
    rough_logs = np.log([guess, 1 / (1 - guess), 1 - 1 / guess]).T.tolist()
    holonomies = [_holonomy_near_zero(gluings, tree, rough_logs) for tree in cusp_trees(gluings)]
    return edge_and_curve_equations(tri, holonomies)


def edge_and_curve_equations(tri: regina.Triangulation3, holonomies: list[LogSum]) -> np.ndarray:
    """Rows as in `gluing_equations`: those of the edges, and then that each holonomy is 0."""
    n = tri.size()
    # First as: (a sum of the logarithms of all three shapes) = (a multiple of πi).
    edges = tri.countEdges()
    multiples_of_pi_i = [2] * edges + [0] * len(holonomies)
    sums = np.zeros((len(multiples_of_pi_i), n, 3), dtype=int)  # by row, tetrahedron and shape
    for t, tet in enumerate(tri.tetrahedra()):
        for edge, shape in enumerate(_SHAPE_AT_EDGE):
            sums[tet.edge(edge).index(), t, shape] += 1
    for row, holonomy in enumerate(holonomies, edges):
        for (t, shape), coefficient in holonomy.items():
            sums[row, t, shape] = coefficient

    # For z in the upper half plane, shape 1 has the logarithm −log(1 − z), and shape 2 has
    # log(1 − z) − log z + πi.
    of_shape_0, of_shape_1, of_shape_2 = sums.transpose(2, 0, 1)
    of_log_z = of_shape_0 - of_shape_2
    of_log_1_minus_z = of_shape_2 - of_shape_1
    of_pi_i = of_shape_2.sum(axis=1) - multiples_of_pi_i
    return np.column_stack([of_log_z, of_log_1_minus_z, of_pi_i])


def _holonomy_near_zero(gluings: Gluings, tree: Tree, rough_logs: list[list[complex]]) -> LogSum:
    """The holonomy of the first simple closed curve on this cusp that the guess makes nearly 0."""
    for curve in simple_closed_curves(gluings, tree):
        holonomy = holonomy_of(gluings, curve)
        value = sum(times * rough_logs[t][shape] for (t, shape), times in holonomy.items())
        if abs(value) < _WELL_BELOW_2_PI:
            return holonomy
    raise ArithmeticError("the guess is far from complete")


def holonomy_of(gluings: Gluings, curve: list[Step]) -> LogSum:
    """The logarithms of the shapes on one hand of a closed curve, less those on the other hand.

    In each corner the curve enters by one side and leaves by another. It passes the vertex where
    those two sides meet, which lies on an edge of the tetrahedron, and so has a shape.
    """
    holonomy = LogSum()
    for place, ((t, vertex), exit_face) in enumerate(curve):
        entry_face = reverse(gluings, curve[place - 1]).face
        # The edge that lies in both faces runs from `vertex` to the one vertex that is left.
        (other_end,) = {0, 1, 2, 3} - {vertex, entry_face, exit_face}
        # The triangulation is oriented, so this sign tells left from right alike in every corner.
        hand = regina.Perm4(vertex, entry_face, exit_face, other_end).sign()
        holonomy[t, shape_at(vertex, other_end)] += hand
    return holonomy
