"""Boundary tori of two triangles, and gluing one to another along any map.

A torus is the plane divided by the lattice Z², whose basis is two chosen curves. We record each of
its triangles by the points of the plane at which the corners lie, so a side of a triangle is the
homology class of that edge. A matrix then says outright which corner is glued to which.
"""

from __future__ import annotations

from itertools import combinations, permutations
from typing import Any, NamedTuple

import regina

from heegaard_genus.inputs.notations.seifert import Matrix

Point = tuple[int, int]
_VERTICES = range(4)  # of a tetrahedron


class Triangle(NamedTuple):
    """An unglued face of a tetrahedron, and the point at which each of its vertices lies."""

    tetrahedron: Any
    points: dict[int, Point]


Torus = tuple[Triangle, Triangle]


def _plus(one: Point, other: Point) -> Point:
    return one[0] + other[0], one[1] + other[1]


def _minus(one: Point, other: Point) -> Point:
    return one[0] - other[0], one[1] - other[1]


def _area(one: Point, other: Point) -> int:
    """The signed area of the parallelogram on two vectors."""
    return one[0] * other[1] - one[1] * other[0]


def in_basis(torus: Torus, matrix: Matrix) -> Torus:
    """The same torus in new coordinates. The matrix's rows are the old basis in those."""
    a, b, c, d = matrix

    def moved(triangle: Triangle) -> Triangle:
        points = {v: (x * a + y * c, x * b + y * d) for v, (x, y) in triangle.points.items()}
        return Triangle(triangle.tetrahedron, points)

    return moved(torus[0]), moved(torus[1])


def join_faces(one: Any, other: Any, vertices: dict[int, int]) -> None:
    """Glue a face of one tetrahedron to another, as this map of three vertices says."""
    (face,) = set(_VERTICES) - set(vertices)
    (other_face,) = set(_VERTICES) - set(vertices.values())
    images = vertices | {face: other_face}
    one.join(face, other, regina.Perm4([images[vertex] for vertex in _VERTICES]))


def _shape(triangle: Triangle) -> dict[Point, int]:
    """The vertex at each corner, once the triangle is shifted to have its least corner at 0."""
    least = min(triangle.points.values())
    return {_minus(point, least): vertex for vertex, point in triangle.points.items()}


def _join_alike(torus: Torus, other: Torus) -> None:
    """Glue two tori with the same edges, so that each triangle meets its translate."""
    for triangle in torus:
        ours = _shape(triangle)
        (partner,) = (each for each in other if _shape(each).keys() == ours.keys())
        theirs = _shape(partner)
        vertices = {ours[corner]: theirs[corner] for corner in ours}
        join_faces(triangle.tetrahedron, partner.tetrahedron, vertices)


def _edges(torus: Torus) -> set[Point]:
    """The classes of the three edges, each with the sign that makes it the greater."""
    corners = sorted(torus[0].points.values())
    return {_minus(later, earlier) for earlier, later in combinations(corners, 2)}


def _layered(torus: Torus, edge: Point) -> Torus:
    """Lay a tetrahedron over this edge, and return the new torus, which has the other diagonal."""
    corners = torus[0].points.values()
    start, end, apex = next(c for c in permutations(corners) if _minus(c[1], c[0]) == edge)
    opposite = _minus(_plus(start, end), apex)
    tetrahedron = torus[0].tetrahedron.triangulation().newTetrahedron()
    parallelogram = dict(enumerate([start, end, apex, opposite]))

    def face(*vertices: int) -> Triangle:
        return Triangle(tetrahedron, {vertex: parallelogram[vertex] for vertex in vertices})

    _join_alike(torus, (face(0, 1, 2), face(0, 1, 3)))
    return face(0, 2, 3), face(1, 2, 3)


def glue(torus: Torus, other: Torus) -> None:
    """Glue two tori that are in the same coordinates, by the identity.

    Tetrahedra are layered on the first until it has the edges of the second. Each covers the edge
    that meets those most often, which is a step along the shortest path in the Farey graph's dual.
    """
    wanted = _edges(other)

    def intersections(edge: Point) -> int:
        return sum(abs(_area(edge, each)) for each in wanted)

    while (edges := _edges(torus)) != wanted:
        torus = _layered(torus, max(sorted(edges - wanted), key=intersections))
    _join_alike(torus, other)


def solid_torus(triangulation: Any, meridian: Point) -> Torus:
    """Add a solid torus of one tetrahedron, and return its boundary, in which this curve bounds.

    The two numbers of `meridian` are coprime. Of the many bases in which it has them, we take one
    in which the edges are short, since few tetrahedra are then needed to glue it.
    """
    tetrahedron = triangulation.newTetrahedron()
    join_faces(tetrahedron, tetrahedron, {0: 1, 1: 2, 2: 3})
    # The edges 01, 12 and 23 are then one edge, which is a longitude (1,0). The boundary triangles
    # 013 and 023 have the further edges 02 and 03, which run twice and three times along the core.
    boundary = (
        Triangle(tetrahedron, {0: (0, 0), 1: (1, 0), 3: (3, 1)}),
        Triangle(tetrahedron, {0: (0, 0), 2: (2, 1), 3: (3, 1)}),
    )
    # The meridian is (0,1), and the longitude may go to any curve that meets it once.
    x, y = meridian
    if y == 0:
        first_longitude = (0, 1)
    else:
        inverse = pow(x, -1, abs(y))
        first_longitude = ((inverse * x - 1) // y, inverse)
    choices = []
    for sign in (1, -1):
        for twists in range(-2, 3):
            longitude = (
                sign * first_longitude[0] + twists * x,
                sign * first_longitude[1] + twists * y,
            )
            choices.append(in_basis(boundary, (*longitude, *meridian)))
    return min(choices, key=lambda torus: sum(abs(a) + abs(b) for a, b in _edges(torus)))
