"""Strict angle structures on an ideal triangulation, by an exact linear program.

Such a structure gives each pair of opposite edges of each tetrahedron a positive angle. The three
angles of a tetrahedron add up to π, and the angles around each edge of the triangulation to 2π.
"""

from __future__ import annotations

from contextlib import suppress
from math import gcd

import numpy as np
import regina

from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.triangulations.memo import remembered
from heegaard_genus.topology.triangulations.skeleton import EDGE_ENDS, Skeleton

from .coordinates import quad_type
from .enumeration import tableau

# Up to this many tetrahedra, Regina solves the program. Our own solver is twenty times as fast, but
# must first be compiled, and a small manifold should not wait for that.
_MOST_FOR_REGINA = 12

# Which of a tetrahedron's three angles is at each of its six edges.
_ANGLE_AT_EDGE = [quad_type(i, j) for i, j in EDGE_ENDS]


@remembered
def strict_angles(tri: regina.Triangulation3) -> list[int] | None:
    """A strict angle structure, or None if the triangulation has none.

    Every vertex must be a torus cusp.

    The list holds three positive integers for each tetrahedron: its angles at edges 01, 02 and 03.
    Each three have the same sum, which stands for π. The list has no common factor.
    """
    if tri.size() > _MOST_FOR_REGINA:
        with suppress(OverflowError):  # Regina's integers do not overflow
            return _by_our_solver(tri)
    return _by_regina(tri)


def _by_our_solver(tri: regina.Triangulation3) -> list[int] | None:
    solution = tableau.positive_solution(_angle_equations(tri), tableau.ENTRY_LIMITS[-1])
    if len(solution) == 0:
        return None
    angles = solution[:-1]  # without π
    return (angles // np.gcd.reduce(angles)).tolist()


def _by_regina(tri: regina.Triangulation3) -> list[int] | None:
    if not tri.hasStrictAngleStructure():
        return None
    *angles, _pi = (entry.pythonValue() for entry in tri.strictAngleStructure().vector())
    common = gcd(*angles)
    return [angle // common for angle in angles]


def _angle_equations(tri: regina.Triangulation3) -> Array:
    """Homogeneous equations in the 3n angles and, as the last unknown, π.

    The first n rows are for the n tetrahedra. The others are for the edges, of which there are n
    too when every vertex is a torus cusp.
    """
    n = tri.size()
    equations = np.zeros((2 * n, 3 * n + 1), dtype=np.int64)
    angles = np.arange(3 * n)
    equations[angles // 3, angles] = 1
    equations[:n, -1] = -1

    # Both of these have an entry for each of the six edges of each tetrahedron.
    edge = abs(np.array(Skeleton.of(tri).letters)) - 1
    angle = 3 * np.arange(n)[:, None] + _ANGLE_AT_EDGE
    np.add.at(equations, (n + edge, angle), 1)
    equations[n:, -1] = -2
    return equations
