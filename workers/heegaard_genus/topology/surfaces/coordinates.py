"""Normal and almost normal surfaces in standard coordinates, and the space in which they lie.

A *surface* is an n×10 array of integers, with a row for each of the n tetrahedra. The row counts
the discs of each type, in Regina's order:

    columns 0 to 3   the triangles that cut off vertex 0, 1, 2, 3
    columns 4 to 6   the quadrilaterals of type 0, 1, 2
    columns 7 to 9   the octagons of type 0, 1, 2

A quadrilateral or octagon of type k separates vertices 0 and k + 1 from the other two. The sum of
two arrays is the Haken sum of their surfaces, if it is `admissible`.

A *face* is a triangle of the triangulation; face i of a tetrahedron is opposite its vertex i.
A surface meets the faces in *arcs* and the edges in *points*. Its *weight* on an edge is the number
of its points there, and these cut the edge into *segments*. A *corner* is one vertex of one
tetrahedron, or of one face. A *link* is the surface of one triangle in each corner at a vertex of
the triangulation. A *side* is a piece of a surface's complement.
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

# The columns of a surface.
FIRST_QUAD = 4
FIRST_OCTAGON = 7
NORMAL_DISCS = 7  # the types of triangle and quadrilateral
DISCS = 10  # with those of octagon

# A segment of an edge: the edge, and how many points of the surface come before it.
Segment = tuple[int, int]


def quad_type(i: int, j: int) -> int:
    """The type of quadrilateral that keeps vertices i and j together, and so misses edge ij.

    The exclusive or of i and j is the same for opposite edges: 1 for 01 and 23, 2 for 02 and 13,
    and 3 for 03 and 12.
    """
    return (i ^ j) - 1


def octagons(surface: Surface) -> int:
    """The number of octagons in the surface."""
    return int(np.add.reduce(surface[:, FIRST_OCTAGON:], None))  # quicker than `sum`


def admissible(surface: Surface) -> bool:
    """Whether the discs fit without crossing, and at most one of them is an octagon.

    They fit if no tetrahedron holds more than one type of quadrilateral or octagon.
    """
    types_in_each = (surface[:, FIRST_QUAD:] > 0).sum(axis=1)
    return bool(types_in_each.max() <= 1) and octagons(surface) <= 1


def from_regina(surface: regina.NormalSurface) -> Surface:
    """The array of one of Regina's compact surfaces."""
    shapes = ((surface.triangles, 4), (surface.quads, 3), (surface.octs, 3))
    rows = [
        [count(t, k).pythonValue() for count, types in shapes for k in range(types)]
        for t in range(surface.triangulation().size())
    ]
    return np.array(rows, dtype=np.int64)


def on_edge(i: int, j: int) -> list[int]:
    """How often each of the ten types of disc meets the edge from vertex i to vertex j."""
    own = quad_type(i, j)
    triangles = [1 if vertex in (i, j) else 0 for vertex in range(4)]
    quads = [0 if k == own else 1 for k in range(3)]
    octs = [2 if k == own else 1 for k in range(3)]
    return triangles + quads + octs


def _in_corner(face: int, corner: int) -> list[int]:
    """How many arcs each of the ten types of disc has around this corner of this face."""
    own = quad_type(face, corner)
    triangles = [1 if vertex == corner else 0 for vertex in range(4)]
    quads = [1 if k == own else 0 for k in range(3)]
    octs = [0 if k == own else 1 for k in range(3)]
    return triangles + quads + octs


# The same as tables. Their entries for two equal vertices mean nothing, and are never read.
_ON_EDGE = np.array([[on_edge(i, j) for j in range(4)] for i in range(4)])
_IN_CORNER = np.array([[_in_corner(face, corner) for corner in range(4)] for face in range(4)])


class SurfaceSpace:
    """The surfaces of one triangulation: their equations, and what can be read off coordinates.

    The triangulation must be orientable, and either closed with one vertex, or ideal with a torus
    cusp at every vertex. Its edges are numbered and directed as in its `Skeleton`. The gluings are
    held as arrays of integers, so that compiled code can read them.

    Attributes:
        tri: The triangulation.
        size: Its number of tetrahedra.
        cusps: Its number of cusps, which is 0 if it is closed.
        ends: For each edge, the vertices of the triangulation at which it starts and stops.
        letter: `letter[t, i, j]` names the edge from vertex i to vertex j of tetrahedron t. It is
            e + 1 if that is edge e run forwards, and −(e + 1) if it is edge e run backwards.
        faces: `faces[f, 0]` and `faces[f, 1]` are the two *views* of face f, from the tetrahedra
            that are glued along it. A view is five numbers: the tetrahedron, its vertices at
            corners 0, 1 and 2 of the face, and its vertex opposite the face.
        vertex: `vertex[t, i]` is the vertex of the triangulation at corner i of tetrahedron t.
        links: `links[v]` is the link of vertex v, as a surface.
        link: The sum of all links, which has one triangle in every corner.
    """

    def __init__(self, tri: regina.Triangulation3) -> None:
        is_cusp = [vertex.isIdeal() and vertex.linkEulerChar() == 0 for vertex in tri.vertices()]
        closed_with_one_vertex = len(is_cusp) == 1 and tri.isClosed()
        if not (all(is_cusp) or closed_with_one_vertex) or not tri.isOrientable():
            raise ValueError(
                "the search needs an orientable triangulation, either closed with one vertex or "
                "with a torus cusp at every vertex"
            )
        self.tri = tri
        self.size = tri.size()
        self.cusps = sum(is_cusp)

        skeleton = Skeleton.of(tri)
        self.ends = skeleton.ends
        self.letter = _letters(skeleton)
        self.faces = _faces(tri)
        self.vertex = _vertices(self.letter, self.ends)
        self._corners: list[list[tuple[int, int, int]]] = [[] for _ in self.ends]
        for t, i, j in np.argwhere(self.letter > 0).tolist():
            self._corners[self.letter[t, i, j] - 1].append((t, i, j))

        self.links = np.zeros((len(is_cusp), self.size, DISCS), dtype=np.int64)
        for vertex, link in enumerate(self.links):
            link[:, :FIRST_QUAD][self.vertex == vertex] = 1
        self.link = self.links.sum(axis=0)
        self._link_corners = [np.flatnonzero(link) for link in self.links]

    # The edges

    def corners(self, edge: int) -> list[tuple[int, int, int]]:
        """Each (t, i, j) at which the edge runs from vertex i to vertex j of tetrahedron t."""
        return self._corners[edge]

    @cached_property
    def around(self) -> Array:
        """The faces that a small loop around each edge crosses, in order, edge after edge.

        Each crossing is a row of five numbers: the edge; the face; the corners of the face at
        which the edge starts and stops; and a sign. That is 1 if the loop passes from the
        tetrahedron of the face's view 0 to that of its view 1, and −1 if it passes the other way.
        """
        faces = self.faces.tolist()
        seen_from = {
            (t, vertices[3]): (face, view, vertices)
            for face, views in enumerate(faces)
            for view, (t, *vertices) in enumerate(views)
        }
        rows = []
        for edge, corners in enumerate(self._corners):
            t, i, j = corners[0]
            way_out = next(v for v in range(4) if v not in (i, j))  # a face of tetrahedron t
            for _ in corners:
                face, view, vertices = seen_from[t, way_out]
                start, stop = vertices.index(i), vertices.index(j)
                rows.append((edge, face, start, stop, 1 if view == 0 else -1))
                # The next tetrahedron is left by its other face on the edge, which is the one
                # opposite the third corner of this face.
                t, *vertices = faces[face][1 - view]
                i, j, way_out = vertices[start], vertices[stop], vertices[3 - start - stop]
        return np.array(rows, dtype=np.int64)

    @cached_property
    def _on_edges(self) -> tuple[Array, Array]:
        """For each edge, one tetrahedron that holds it, and how often each disc there meets it."""
        tetrahedra, i, j = np.array([corners[0] for corners in self._corners]).T
        return tetrahedra, _ON_EDGE[i, j]

    @cached_property
    def on_edges(self) -> Array:
        """What gives the weights, as one table for compiled code, with a row for each edge.

        The last of its 11 columns is a tetrahedron that holds the edge. The first ten say how
        often each type of disc in that tetrahedron meets the edge.
        """
        tetrahedra, points = self._on_edges
        return np.column_stack((points, tetrahedra))

    def weights(self, surface: Surface) -> Array:
        """The number of the surface's points on each edge."""
        tetrahedra, points = self._on_edges
        return np.vecdot(surface.take(tetrahedra, axis=0), points)

    # Linear forms. Each has the shape of a surface, and holds a coefficient for each coordinate.

    @cached_property
    def _arcs(self) -> Array:
        """`_arcs[view, 3 * f + c]` counts the arcs around corner c of face f, in that view."""
        count = len(self.faces)
        forms = np.zeros((2, count, 3, self.size, DISCS), dtype=np.int64)
        for view in (0, 1):
            seen = self.faces[:, view]
            tetrahedra, corners, opposite = seen[:, 0], seen[:, 1:4], seen[:, 4:]
            forms[view, range(count), :, tetrahedra] = _IN_CORNER[opposite, corners]
        return forms.reshape(2, -1, self.size, DISCS)

    @property
    def arc_forms(self) -> Array:
        """Form 3f + c counts the arcs around corner c of face f."""
        return self._arcs[0]

    def corner_arcs(self, surfaces: Sequence[Surface]) -> Array:
        """Entry [s, f, c] is the number of arcs that surface s has around corner c of face f."""
        seen = self.faces[:, 0]
        tetrahedra, corners, opposite = seen[:, 0], seen[:, 1:4], seen[:, 4:]
        stack = np.array(surfaces, np.int64).reshape(-1, self.size, DISCS)
        return np.einsum("sfd,fcd->sfc", stack[:, tetrahedra], _IN_CORNER[opposite, corners])

    @property
    def matching_equations(self) -> Array:
        """The forms that vanish on a surface: both views of each corner see equally many arcs."""
        return self._arcs[0] - self._arcs[1]

    @cached_property
    def euler_form(self) -> Array:
        """The form that gives χ: the number of discs, less that of arcs, plus that of points."""
        form = 1 - self._arcs[0].sum(axis=0)
        tetrahedra, points = self._on_edges
        np.add.at(form, tetrahedra, points)
        return form

    @cached_property
    def _flat_euler(self) -> Array:
        return self.euler_form.ravel()

    def euler(self, surface: Surface) -> int:
        """The surface's Euler characteristic χ."""
        return int(self._flat_euler.dot(surface.ravel()))

    def eulers(self, surfaces: Sequence[Surface]) -> Array:
        """The Euler characteristic of each surface, computed for all at once."""
        return np.array(surfaces, np.int64).reshape(-1, DISCS * self.size) @ self._flat_euler

    # The sides of a surface

    @cached_property
    def _paths(self) -> Array:
        """A path from vertex 0 to each vertex: `_paths[v, e]` is 1 if it uses edge e, else 0."""
        paths = {0: np.zeros(len(self.ends), dtype=np.int64)}
        while len(paths) < len(self.links):
            for edge, (start, stop) in enumerate(self.ends):
                if (start in paths) != (stop in paths):
                    old, new = (start, stop) if start in paths else (stop, start)
                    paths[new] = paths[old].copy()
                    paths[new][edge] = 1
        return np.array([paths[vertex] for vertex in sorted(paths)])

    def colours(self, weights: Array) -> Array:
        """The side, 0 or 1, of each vertex, for a surface with these weights that separates.

        Vertex 0 is on side 0, and a path changes sides at each point of the surface.
        """
        return (self._paths @ weights) & 1

    def separates(self, surface: Surface) -> bool:
        """Whether the complement falls into two sides, so that crossing the surface changes sides.

        That is so just if every loop of edges meets the surface an even number of times. It is
        enough to try each edge, closed up by the paths from vertex 0 to its ends. If the surface
        is not connected, then a side need not be connected either.
        """
        on_loops = self.weights(surface)
        if self.cusps > 1:  # with one vertex, each edge is a loop as it is
            on_loops += self.colours(on_loops)[np.array(self.ends)].sum(axis=1)
        has_odd_loop = np.bitwise_or.reduce(on_loops) & 1
        return not has_odd_loop

    def separating(self, surfaces: Sequence[Surface]) -> list[Surface]:
        """Those of the surfaces of which `separates` is true, tested all at once."""
        tetrahedra, points = self._on_edges
        stack = np.array(surfaces, np.int64).reshape(-1, self.size, DISCS)
        weights = np.vecdot(stack[:, tetrahedra], points)
        on_paths = weights @ self._paths.T
        on_loops = weights + on_paths[:, np.array(self.ends)].sum(axis=2)
        has_odd_loop = (on_loops & 1).any(axis=1)
        return list(compress(surfaces, ~has_odd_loop))

    def outside(self, surface: Surface, side: int) -> Array:
        """For each corner of each tetrahedron: 0 if its vertex is on this side, and else 1.

        The surface must separate, and `side` is 0 or 1, as in `colours`. The result may be shared
        between callers, who must not change it.
        """
        if self.cusps > 1:
            return self.colours(self.weights(surface)).take(self.vertex) ^ side
        return self._outside_with_one_vertex[side]

    @cached_property
    def _outside_with_one_vertex(self) -> tuple[Array, Array]:
        """All corners are then at vertex 0, which is on side 0."""
        return np.zeros_like(self.vertex), np.ones_like(self.vertex)

    def keeps_together(self, surface: Surface) -> bool:
        """Whether a surface that separates has every vertex on one side: no weight is odd."""
        return not (self.weights(surface) & 1).any()

    # Conversions

    def without_links(self, surface: Surface) -> Surface:
        """The surface with as few triangles as can be: each link is taken off as often as it can.

        If some numbers of triangles are negative, links are added until none is.
        """
        for link, corners in zip(self.links, self._link_corners, strict=True):
            surface = surface - surface.take(corners).min() * link
        return surface

    def to_regina(self, surface: Surface) -> regina.NormalSurface:
        """The same surface as an object of Regina's."""
        if octagons(surface):
            coords, vector = regina.NormalCoords.AlmostNormal, surface
        else:
            coords, vector = regina.NormalCoords.Standard, surface[:, :NORMAL_DISCS]
        return regina.NormalSurface(self.tri, coords, vector.ravel().tolist())


def _letters(skeleton: Skeleton) -> Array:
    """The array `SurfaceSpace.letter`."""
    forwards = np.array(skeleton.letters)
    lower, higher = zip(*EDGE_ENDS, strict=True)
    letter = np.zeros((len(forwards), 4, 4), dtype=np.int64)
    letter[:, lower, higher] = forwards
    letter[:, higher, lower] = -forwards
    return letter


def _faces(tri: regina.Triangulation3) -> Array:
    """The array `SurfaceSpace.faces`."""
    faces = []
    for t, tetrahedron in enumerate(tri.tetrahedra()):
        for face in range(4):
            neighbour = tetrahedron.adjacentSimplex(face).index()
            gluing = tetrahedron.adjacentGluing(face)
            if (t, face) < (neighbour, gluing[face]):  # else it is listed from the neighbour
                vertices = [v for v in range(4) if v != face] + [face]
                faces.append([[t, *vertices], [neighbour, *(gluing[v] for v in vertices)]])
    return np.array(faces, dtype=np.int64)


def _vertices(letter: Array, ends: list[tuple[int, int]]) -> Array:
    """The array `SurfaceSpace.vertex`, read off one edge that leaves each corner."""
    leaving = letter[:, (0, 1, 2, 3), (1, 0, 0, 0)].copy()  # in C order, as compiled code needs
    edge = abs(leaving) - 1
    end = np.where(leaving > 0, 0, 1)  # an edge that is run backwards leaves from where it stops
    return np.array(ends)[edge, end]
