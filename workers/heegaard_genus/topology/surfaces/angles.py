"""Strict angle structures, by an exact linear program."""

from __future__ import annotations

from contextlib import suppress
from math import gcd

import numpy as np
import regina

from heegaard_genus.topology.triangulations.memo import remembered
from heegaard_genus.topology.triangulations.skeleton import Skeleton

from .enumeration import tableau

_BY_REGINA = 12  # tetrahedra. Ours is twenty times as fast, but a small manifold needs no compiler.


@remembered
def strict_angles(tri: regina.Triangulation3) -> list[int] | None:
    """Three positive angles a tetrahedron, whose sum stands for π; or None if there are none."""
    n = tri.size()
    if n > _BY_REGINA:
        # The last unknown is π. Opposite edges share an angle.
        equations = np.zeros((2 * n, 3 * n + 1), dtype=np.int64)
        equations[:n, -1], equations[n:, -1] = -1, -2
        equations[np.arange(3 * n) // 3, np.arange(3 * n)] = 1
        edges = n - 1 + abs(np.array(Skeleton.of(tri).letters))
        np.add.at(equations, (edges, 3 * np.arange(n)[:, None] + [0, 1, 2, 2, 1, 0]), 1)
        with suppress(OverflowError):
            angles = tableau.positive_solution(equations, tableau.ENTRY_LIMITS[-1])[:-1]
            return (angles // np.gcd.reduce(angles)).tolist() if len(angles) else None
    if not tri.hasStrictAngleStructure():
        return None
    found = [angle.pythonValue() for angle in tri.strictAngleStructure().vector()][:-1]
    return [angle // gcd(*found) for angle in found]
