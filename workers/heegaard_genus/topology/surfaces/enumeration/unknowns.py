"""Translating between surfaces in standard coordinates and the vectors that `tree` works with."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.surfaces.coordinates import (
    DISCS,
    FIRST_OCTAGON,
    FIRST_QUAD,
    NORMAL_DISCS,
    Surface,
    SurfaceSpace,
    quad_type,
)

from .tree import CLOSED_WIDTH, IDEAL_WIDTH, NO_OCTAGON


class Unknowns:
    """The unknowns of one triangulation, with the equations and the form for χ in terms of them.

    In a closed triangulation they are the 7n normal coordinates. In an ideal one they are the 3n
    quadrilaterals. These determine the triangles up to copies of the links, which have χ = 0.

    Attributes:
        width: The number of unknowns in each tetrahedron.
        equations: The matching equations, as a row of coefficients for each.
        euler: The coefficients of χ.
    """

    def __init__(self, space: SurfaceSpace) -> None:
        self._space = space
        self.width = IDEAL_WIDTH if space.cusps else CLOSED_WIDTH
        normal_equations = space.matching_equations[:, :, :NORMAL_DISCS]
        equations = normal_equations.reshape(-1, NORMAL_DISCS * space.size)
        self.euler = space.euler_form[:, :NORMAL_DISCS].flatten()
        if space.cusps:
            self._lift = _lift_from_quads(space)
            self.euler = self.euler @ self._lift
            equations = _product(equations, self._lift)
            equations = equations[equations.any(axis=1)]
        self.equations = np.ascontiguousarray(equations)

    def vectors(self, surfaces: Sequence[Surface]) -> Array:
        """A table with the vector of each surface as a row."""
        return self._table([self._vector(surface) for surface in surfaces])

    def _vector(self, surface: Surface) -> Array:
        discs = surface[:, NORMAL_DISCS - self.width : NORMAL_DISCS].copy()
        octagon = NO_OCTAGON
        for t, octagon_type in np.argwhere(surface[:, FIRST_OCTAGON:]):  # there is at most one
            discs[t, -3:] = [0 if k == octagon_type else 1 for k in range(3)]
            first_quad = self.width * (t + 1) - 3
            octagon = first_quad + octagon_type
        return np.append(discs, octagon)

    def surfaces(self, vectors: Sequence[Array]) -> list[Surface]:
        """The surface of each vector. In an ideal triangulation it gets the fewest triangles."""
        space, table = self._space, self._table(vectors)
        unknowns, octagon = table[:, :-1], table[:, -1]
        normal = unknowns @ self._lift.T if space.cusps else unknowns
        surfaces = np.zeros((len(table), space.size, DISCS), dtype=np.int64)
        surfaces[:, :, :NORMAL_DISCS] = normal.reshape(-1, space.size, NORMAL_DISCS)

        # Put each octagon in place of the two quadrilaterals that stood for it.
        (with_octagon,) = np.nonzero(octagon != NO_OCTAGON)
        t, place = np.divmod(octagon[with_octagon], self.width)
        octagon_type = place - (self.width - 3)
        surfaces[with_octagon, t, FIRST_QUAD:FIRST_OCTAGON] = 0
        surfaces[with_octagon, t, FIRST_OCTAGON + octagon_type] = 1
        return list(map(space.without_links, surfaces) if space.cusps else surfaces)

    def _table(self, vectors: Sequence[Array]) -> Array:
        """The vectors as rows. The table has the right number of columns even if it has no row."""
        return np.array(vectors, np.int64).reshape(-1, len(self.euler) + 1)


def _product(sparse: Array, other: Array) -> Array:
    """`sparse @ other`, less the rows that are zero in `sparse`. On integers, `@` is slow."""
    rows, columns = np.nonzero(sparse)
    row_starts = np.flatnonzero(np.diff(rows, prepend=-1))
    return np.add.reduceat(sparse[rows, columns, None] * other[columns], row_starts)


def _lift_from_quads(space: SurfaceSpace) -> Array:
    """The 7n × 3n matrix that gives normal coordinates from quadrilaterals, up to links.

    A matching equation says of two neighbouring corners that the triangles in one, and the
    quadrilaterals with an arc beside them, are as many as those in the other. So it gives the
    triangles in one corner from those in its neighbour. We put none in one corner of each link,
    and follow a spanning tree. The equations that are left say that the surface closes up.
    """
    lift = np.zeros((space.size, NORMAL_DISCS, 3 * space.size), dtype=np.int64)
    lift[:, FIRST_QUAD:] = np.eye(3 * space.size, dtype=np.int64).reshape(space.size, 3, -1)

    # For each corner, its equations: its own quadrilateral, the neighbour, and the neighbour's.
    equations_at = defaultdict(list)
    for (t, *in_t, opposite_in_t), (u, *in_u, opposite_in_u) in space.faces.tolist():
        for v, w in zip(in_t, in_u, strict=True):
            quad_in_t = 3 * t + quad_type(v, opposite_in_t)
            quad_in_u = 3 * u + quad_type(w, opposite_in_u)
            equations_at[t, v].append((quad_in_t, (u, w), quad_in_u))
            equations_at[u, w].append((quad_in_u, (t, v), quad_in_t))

    reached = set()
    for root in equations_at:
        if root in reached:
            continue
        reached.add(root)
        todo = [root]
        for corner in todo:  # the list grows meanwhile
            for own_quad, neighbour, its_quad in equations_at[corner]:
                if neighbour not in reached:
                    reached.add(neighbour)
                    todo.append(neighbour)
                    u, w = neighbour
                    lift[u, w] = lift[corner]
                    lift[u, w, own_quad] += 1
                    lift[u, w, its_quad] -= 1
    return lift.reshape(NORMAL_DISCS * space.size, -1)
