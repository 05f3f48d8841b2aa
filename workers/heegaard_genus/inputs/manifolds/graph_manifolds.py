"""Triangulating Seifert fibred spaces, torus bundles and graph manifolds.

Regina itself builds only the spaces over the sphere. We begin with a polygon times a circle, whose
*sides* are annuli. Gluing a torus to each side closes it up, and so makes the polygon a sphere with
holes. A side has the coordinates (f,o) of `notations.seifert`: the fibre, and the polygon's edge.

Strictly, the result is the glued manifold with a tree of arcs between the holes collapsed, in each
level of the circle. That changes nothing as long as the tree has no loop, so a thickened torus
always stands between two sides of one polygon, and on a side that is left open.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Any

import regina

from heegaard_genus.inputs.notations.seifert import IDENTITY, Matrix, SeifertSpace

from .tori import Point, Torus, Triangle, glue, in_basis, join_faces, solid_torus

Corner = tuple[int, int]  # of a prism: a corner of the surface under it, and the level 0 or 1
Face = tuple[Any, dict[Corner, int]]  # a tetrahedron, and its vertex at each corner of the face

_FEWEST_SIDES = 3
_REGULAR_FIBRE = (1, 0)
_ALONG_THE_FIBRES: Matrix = (1, 0, 0, -1)  # the gluing that joins two bases into one
_ACROSS_THE_FIBRES: Matrix = (0, 1, 1, 0)
# The twisted I-bundle over the Klein bottle. It also fibres over the Möbius band, with f and o
# exchanged, so that gluing it in across the fibres adds a crosscap to the base.
_CROSSCAP = SeifertSpace(((2, 1), (2, -1)), punctures=1)


def seifert_space(space: SeifertSpace) -> regina.Triangulation3:
    """A triangulation of the space, whose boundary is made of triangles if it has any."""
    if space.is_over_the_sphere:
        reginas = regina.SFSpace()
        for fibre in space.fibres:
            reginas.insertFibre(*fibre)
        return reginas.construct()
    triangulation = regina.Triangulation3()
    for side in _add_space(triangulation, space):
        _thickened(side)
    return triangulation


def torus_bundle(monodromy: Matrix) -> regina.Triangulation3:
    """A triangulation of the torus bundle with this monodromy."""
    if monodromy == IDENTITY:
        return regina.Example3.threeTorus()
    triangulation = regina.Triangulation3()
    bottom, top = _thickened_torus(triangulation)
    glue(in_basis(top, monodromy), bottom)
    return triangulation


def graph_manifold(
    spaces: Sequence[SeifertSpace], matrices: Sequence[Matrix]
) -> regina.Triangulation3:
    """The spaces, glued in a row. A further matrix glues the last to the first."""
    triangulation = regina.Triangulation3()
    sides = [_add_space(triangulation, space) for space in spaces]
    for (earlier, later), matrix in zip(pairwise(sides), matrices, strict=False):
        glue(in_basis(later.pop(), matrix), earlier.pop())
    if len(matrices) == len(spaces):
        glue(in_basis(sides[0].pop(), matrices[-1]), _thickened(sides[-1].pop()))
    return triangulation


def _add_space(triangulation: Any, space: SeifertSpace) -> list[Torus]:
    """Add a Seifert fibred space to the triangulation, and return a side for each puncture."""
    fibres = list(space.fibres)
    other_holes = 2 * space.handles + space.crosscaps + space.punctures
    fibres += [_REGULAR_FIBRE] * (_FEWEST_SIDES - len(fibres) - other_holes)
    sides = _polygon_times_circle(triangulation, len(fibres) + other_holes)
    for alpha, beta in fibres:
        glue(solid_torus(triangulation, meridian=(beta, alpha)), sides.pop())
    for _ in range(space.handles):
        glue(in_basis(_thickened(sides.pop()), _ALONG_THE_FIBRES), sides.pop())
    for _ in range(space.crosscaps):
        (boundary,) = _add_space(triangulation, _CROSSCAP)
        glue(in_basis(boundary, _ACROSS_THE_FIBRES), sides.pop())
    return sides


def _prisms(triangulation: Any, triangles: list[tuple[int, int, int]]) -> dict[frozenset, Face]:
    """Add a disc times an interval, and return its unglued faces, each under its set of corners.

    Each triangle of the disc lists its corners in increasing order. Its prism is cut into three
    tetrahedra in the way that this order gives, so that neighbouring prisms fit together.
    """
    unglued: dict[frozenset, Face] = {}
    for triangle in triangles:
        for rise in range(len(triangle)):
            corners = [(corner, 0) for corner in triangle[: rise + 1]]
            corners += [(corner, 1) for corner in triangle[rise:]]
            tetrahedron = triangulation.newTetrahedron()
            for three in combinations(corners, 3):
                face = tetrahedron, {corner: corners.index(corner) for corner in three}
                if frozenset(three) in unglued:
                    _join(face, unglued.pop(frozenset(three)))
                else:
                    unglued[frozenset(three)] = face
    return unglued


def _join(face: Face, other: Face) -> None:
    """Glue two faces, so that their corners meet in increasing order."""
    (tetrahedron, ours), (neighbour, theirs) = face, other
    corners = zip(sorted(ours), sorted(theirs), strict=True)
    join_faces(tetrahedron, neighbour, {ours[one]: theirs[another] for one, another in corners})


def _level(faces: dict[frozenset, Face], triangle: tuple[int, ...], level: int) -> Face:
    """The face over a triangle of the disc, at the bottom or at the top."""
    return faces[frozenset((corner, level) for corner in triangle)]


def _wall(faces: dict[frozenset, Face], one: int, other: int) -> tuple[Face, Face]:
    """The two faces over an edge of the disc's boundary: the lower and the upper."""
    first, last = sorted((one, other))
    lower = frozenset([(first, 0), (last, 0), (last, 1)])
    upper = frozenset([(first, 0), (first, 1), (last, 1)])
    return faces[lower], faces[upper]


def _as_torus(faces: tuple[Face, Face], point_at: dict[Corner, Point]) -> Torus:
    first, second = (
        Triangle(tetrahedron, {vertex: point_at[corner] for corner, vertex in vertices.items()})
        for tetrahedron, vertices in faces
    )
    return first, second


def _polygon_times_circle(triangulation: Any, corners: int) -> list[Torus]:
    """Add a polygon times a circle, and return its sides, with o running round the polygon."""
    fan = [(0, corner, corner + 1) for corner in range(1, corners - 1)]
    faces = _prisms(triangulation, fan)
    for triangle in fan:
        _join(_level(faces, triangle, 0), _level(faces, triangle, 1))
    sides = []
    for start in range(corners):
        end = (start + 1) % corners
        point_at = {(start, 0): (0, 0), (start, 1): (1, 0), (end, 0): (0, 1), (end, 1): (1, 1)}
        sides.append(_as_torus(_wall(faces, start, end), point_at))
    return sides


def _thickened_torus(triangulation: Any) -> tuple[Torus, Torus]:
    """Add a torus times an interval, and return its two ends in the same coordinates."""
    square = [(0, 0), (1, 0), (0, 1), (1, 1)]  # the point at each corner
    halves = [(0, 1, 3), (0, 2, 3)]
    faces = _prisms(triangulation, halves)
    for edge, opposite_edge in (((0, 1), (2, 3)), ((0, 2), (1, 3))):
        for face, other in zip(_wall(faces, *edge), _wall(faces, *opposite_edge), strict=True):
            _join(face, other)
    point_at = {(corner, level): point for corner, point in enumerate(square) for level in (0, 1)}
    bottom, top = (
        _as_torus((_level(faces, halves[0], level), _level(faces, halves[1], level)), point_at)
        for level in (0, 1)
    )
    return bottom, top


def _thickened(side: Torus) -> Torus:
    """Glue a thickened torus to a side, and return its far end in the side's coordinates."""
    near, far = _thickened_torus(side[0].tetrahedron.triangulation())
    glue(near, side)
    return far
