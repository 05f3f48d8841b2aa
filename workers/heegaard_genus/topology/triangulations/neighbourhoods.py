"""The boundary of a subcomplex's regular neighbourhood, as a normal surface."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import permutations

import regina

from .skeleton import Skeleton

# A tetrahedron's normal coordinates count a triangle at each vertex, and then the quadrilaterals.
_TRIANGLE_TYPES, _QUAD_TYPES = 4, 3


def boundary_of_neighbourhood(
    tri: regina.Triangulation3, skeleton: Skeleton, edges: Iterable[int], triangles: Collection[int]
) -> regina.NormalSurface:
    """The surface round the subcomplex of these edges, their ends, and these triangles.

    They are numbered as in the skeleton, and the edges must include those of the triangles. The
    surface is normal in the barycentric subdivision, whose vertices are the centres of the cells.
    It parts the centres of the subcomplex's cells from the centres of the other cells.
    """
    # The subcomplex, by Regina's indices.
    edges_inside = {skeleton.edges[edge] for edge in edges}
    vertices_inside = {tri.edge(e).vertex(end).index() for e in edges_inside for end in (0, 1)}
    triangles_inside = {index for index, number in skeleton.numbers.items() if number in triangles}

    coordinates = []
    for tet in tri.tetrahedra():
        # Regina cuts a tetrahedron into 24 small ones, one for each order (a, b, c, d) of its
        # vertices. The small one has its own vertex a at the old vertex a, its b at the centre of
        # the edge ab, its c at the centre of the triangle abc, and its d at the very centre.
        for a, b, c, d in permutations(range(4)):
            discs = [0] * (_TRIANGLE_TYPES + _QUAD_TYPES)
            if tet.triangle(d).index() in triangles_inside:  # a, b and c are inside
                discs[d] = 1
            elif tet.edge(a, b).index() in edges_inside:  # a and b are inside
                discs[_TRIANGLE_TYPES + regina.quadSeparating[c][d]] = 1
            elif tet.vertex(a).index() in vertices_inside:  # only a is inside
                discs[a] = 1
            coordinates += discs
    subdivision = regina.Triangulation3(tri)
    subdivision.subdivide()
    return regina.NormalSurface(subdivision, regina.NormalCoords.Standard, coordinates)
