"""Standard almost normal coordinates in a closed one-vertex triangulation, or an ideal one.

A surface is an n×10 array, in Regina's order: 4 triangles, 3 quadrilaterals and 3 octagons for
each tetrahedron. Type k separates vertices 0 and k + 1 from the other two.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import compress

import numpy as np
import regina

from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.triangulations.skeleton import EDGE_ENDS, Skeleton

Surface = Array

# A segment of an edge: the edge, and how many points of the surface come before it.
Segment = tuple[int, int]


def quad_type(i: int, j: int) -> int:
    """The type of quadrilateral that keeps vertices i and j together."""
    return (i ^ j) - 1


def octagons(surface: Surface) -> int:
    return int(np.add.reduce(surface[:, 7:], None))


def admissible(surface: Surface) -> bool:
    """Whether the discs fit without crossing, with at most one octagon."""
    return bool((surface[:, 4:] > 0).sum(axis=1).max() <= 1) and octagons(surface) <= 1


def from_regina(surface: regina.NormalSurface) -> Surface:
    kinds = ((surface.triangles, 4), (surface.quads, 3), (surface.octs, 3))
    return np.array(
        [
            [count(t, k).pythonValue() for count, types in kinds for k in range(types)]
            for t in range(surface.triangulation().size())
        ],
        dtype=np.int64,
    )


def on_edge(i: int, j: int) -> list[int]:
    """How often each of the ten discs meets edge ij."""
    own = quad_type(i, j)
    return (
        [int(v in (i, j)) for v in range(4)]
        + [int(k != own) for k in range(3)]
        + [1 + (k == own) for k in range(3)]
    )


def _in_corner(face: int, corner: int) -> list[int]:
    """How many arcs each of the ten discs has around this corner of this face."""
    own = quad_type(face, corner)
    return (
        [int(v == corner) for v in range(4)]
        + [int(k == own) for k in range(3)]
        + [int(k != own) for k in range(3)]
    )


_ON_EDGE = np.array([[on_edge(i, j) for j in range(4)] for i in range(4)])
_IN_CORNER = np.array([[_in_corner(face, corner) for corner in range(4)] for face in range(4)])


class SurfaceSpace:
    """A closed one-vertex triangulation or an ideal one, as the arrays that compiled code reads."""

    def __init__(self, tri: regina.Triangulation3) -> None:
        tori = [vertex.isIdeal() and vertex.linkEulerChar() == 0 for vertex in tri.vertices()]
        if not (all(tori) or (len(tori) == 1 and tri.isClosed())) or not tri.isOrientable():
            raise ValueError(
                "the search needs an orientable triangulation, either closed with one vertex or "
                "with a torus cusp at every vertex"
            )
        self.tri, self.size, self.cusps = tri, tri.size(), sum(tori)
        skeleton = Skeleton.of(tri)
        self.ends = skeleton.ends
        # letter[t, i, j] is ±(edge + 1), as the edge runs from i to j or back.
        self.letter = np.zeros((self.size, 4, 4), dtype=np.int64)
        (starts, ends), letters = zip(*EDGE_ENDS, strict=True), np.array(skeleton.letters)
        self.letter[:, starts, ends], self.letter[:, ends, starts] = letters, -letters
        self._corners: list[list[tuple[int, int, int]]] = [[] for _ in self.ends]
        for t, i, j in np.argwhere(self.letter > 0).tolist():
            self._corners[self.letter[t, i, j] - 1].append((t, i, j))
        # Both sides of each triangle: a tetrahedron, the triangle's corners, the fourth vertex.
        sides = []
        for t, tet in enumerate(tri.tetrahedra()):
            for face in range(4):
                u, gluing = tet.adjacentSimplex(face).index(), tet.adjacentGluing(face)
                if (t, face) < (u, gluing[face]):
                    order = [v for v in range(4) if v != face] + [face]
                    sides.append([[t, *order], [u, *(gluing[v] for v in order)]])
        self.faces = np.array(sides, dtype=np.int64)
        # vertex[t, i] is the vertex of the triangulation at that corner.
        leaving = self.letter[:, range(4), (1, 0, 0, 0)].copy()
        self.vertex = np.array(self.ends)[abs(leaving) - 1, (leaving < 0).astype(int)]
        self.links = np.zeros((len(tori), self.size, 10), dtype=np.int64)
        self.links[:, :, :4] = self.vertex == np.arange(len(tori))[:, None, None]
        self.link = self.links.sum(axis=0)
        self._link_corners = [np.flatnonzero(link) for link in self.links]

    def corners(self, edge: int) -> list[tuple[int, int, int]]:
        """Each (t, i, j) at which the edge runs from vertex i to vertex j of tetrahedron t."""
        return self._corners[edge]

    @cached_property
    def around(self) -> Array:
        """The triangles around each edge in turn: edge, triangle, its corners on the edge, sign."""
        faces = self.faces.tolist()
        where = {
            (t, order[3]): (number, side, order)
            for number, sides in enumerate(faces)
            for side, (t, *order) in enumerate(sides)
        }
        rows = []
        for edge, corners in enumerate(self._corners):
            t, i, j = corners[0]
            leave = next(v for v in range(4) if v not in (i, j))
            for _ in corners:
                number, side, order = where[t, leave]
                a, b = order.index(i), order.index(j)
                rows.append((edge, number, a, b, 1 - 2 * side))
                t, *order = faces[number][1 - side]
                i, j, leave = order[a], order[b], order[3 - a - b]
        return np.array(rows, dtype=np.int64)

    @cached_property
    def _on_edges(self) -> tuple[Array, Array]:
        """For each edge: a tetrahedron, and how often each disc there meets it."""
        t, i, j = np.array([corners[0] for corners in self._corners]).T
        return t, _ON_EDGE[i, j]

    @cached_property
    def on_edges(self) -> Array:
        """The same as one table, with the tetrahedron last."""
        return np.column_stack(self._on_edges[::-1])

    @cached_property
    def _arcs(self) -> Array:
        """For each side of each triangle, and each corner, the linear form that counts arcs."""
        rows = np.zeros((2, len(self.faces), 3, self.size, 10), dtype=np.int64)
        for side in (0, 1):
            view = self.faces[:, side]
            rows[side, range(len(view)), :, view[:, 0]] = _IN_CORNER[view[:, 4:], view[:, 1:4]]
        return rows.reshape(2, -1, self.size, 10)

    @property
    def matching_equations(self) -> Array:
        return self._arcs[0] - self._arcs[1]

    @cached_property
    def euler_form(self) -> Array:
        """Points less arcs plus discs."""
        form = 1 - self._arcs[0].sum(axis=0)
        np.add.at(form, *self._on_edges)
        return form

    @cached_property
    def _flat_euler(self) -> Array:
        return self.euler_form.ravel()

    def euler(self, surface: Surface) -> int:
        return int(self._flat_euler.dot(surface.ravel()))

    def eulers(self, surfaces: Sequence[Surface]) -> Array:
        """Of many at once."""
        return np.array(surfaces, np.int64).reshape(-1, 10 * self.size) @ self._flat_euler

    def weights(self, surface: Surface) -> Array:
        """The number of points on each edge."""
        tetrahedra, crossings = self._on_edges
        return np.vecdot(surface.take(tetrahedra, axis=0), crossings)

    @cached_property
    def _paths(self) -> Array:
        """For each vertex, which edges lead to it from the first."""
        paths = {0: np.zeros(len(self.ends), dtype=np.int64)}
        while len(paths) < len(self.links):
            for edge, (a, b) in enumerate(self.ends):
                if (a in paths) != (b in paths):
                    old, new = (a, b) if a in paths else (b, a)
                    paths[new] = paths[old].copy()
                    paths[new][edge] = 1
        return np.array([paths[vertex] for vertex in sorted(paths)])

    def colours(self, weights: Array) -> Array:
        """The side of each vertex, for a surface with these weights that separates."""
        return self._paths @ weights & 1

    def separates(self, surface: Surface) -> bool:
        """Whether the complement can be two-coloured, or each loop of edges meets it evenly."""
        weights = self.weights(surface)
        if self.cusps > 1:
            weights += self.colours(weights)[np.array(self.ends)].sum(axis=1)
        return not np.bitwise_or.reduce(weights) & 1

    def separating(self, surfaces: Sequence[Surface]) -> list[Surface]:
        """Those that separate, tested all at once."""
        tetrahedra, crossings = self._on_edges
        stack = np.array(surfaces, np.int64).reshape(-1, self.size, 10)
        weights = np.vecdot(stack[:, tetrahedra], crossings)
        weights += (weights @ self._paths.T)[:, np.array(self.ends)].sum(axis=2)
        return list(compress(surfaces, ~(weights & 1).any(axis=1)))

    def outside(self, surface: Surface, side: int) -> Array:
        """For each corner of each tetrahedron: 0 if it is on this side of the surface, else 1."""
        if self.cusps > 1:
            return self.colours(self.weights(surface)).take(self.vertex) ^ side
        return self.vertex ^ side

    def keeps_together(self, surface: Surface) -> bool:
        """Whether a surface that separates has every vertex on one side."""
        return not (self.weights(surface) & 1).any()

    def without_links(self, surface: Surface) -> Surface:
        """The surface, or formal sum, with as few triangles as can be at each vertex."""
        for link, corners in zip(self.links, self._link_corners, strict=True):
            surface = surface - surface.take(corners).min() * link
        return surface

    def to_regina(self, surface: Surface) -> regina.NormalSurface:
        if octagons(surface):
            coords, vector = regina.NormalCoords.AlmostNormal, surface
        else:
            coords, vector = regina.NormalCoords.Standard, surface[:, :7]
        return regina.NormalSurface(self.tri, coords, vector.ravel().tolist())
