"""The boundary of a subcomplex's regular neighbourhood, as a normal surface."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import permutations

import regina

from .skeleton import Skeleton

_TRIANGLE_TYPES, _QUAD_TYPES = 4, 3


def boundary_of_neighbourhood(
    tri: regina.Triangulation3, skeleton: Skeleton, edges: Iterable[int], triangles: Collection[int]
) -> regina.NormalSurface:
    """For these edges and triangles, numbered as in the skeleton, with the edges' ends.

    The surface lies in the barycentric subdivision, where it parts the centres of the subcomplex's
    cells from the centres of the other cells.
    """
    # These three hold Regina's own indices.
    in_edges = {skeleton.edges[edge] for edge in edges}
    in_vertices = {tri.edge(edge).vertex(end).index() for edge in in_edges for end in (0, 1)}
    in_triangles = {index for index, number in skeleton.numbers.items() if number in triangles}
    coordinates = []
    for tet in tri.tetrahedra():
        # Regina cuts a tetrahedron into 24, one for each order of its vertices. In each, these four
        # vertices are at the centres of a vertex, an edge, a triangle and the tetrahedron.
        for vertex, edge, triangle, centre in permutations(range(4)):
            discs = [0] * (_TRIANGLE_TYPES + _QUAD_TYPES)
            if tet.triangle(centre).index() in in_triangles:
                discs[centre] = 1
            elif tet.edge(vertex, edge).index() in in_edges:
                discs[_TRIANGLE_TYPES + regina.quadSeparating[triangle][centre]] = 1
            elif tet.vertex(vertex).index() in in_vertices:
                discs[vertex] = 1
            coordinates += discs
    subdivision = regina.Triangulation3(tri)
    subdivision.subdivide()
    return regina.NormalSurface(subdivision, regina.NormalCoords.Standard, coordinates)
