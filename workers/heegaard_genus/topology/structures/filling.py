"""Dehn filling along a path of triangles, in a way that leaves nothing to chance."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations

import regina

from heegaard_genus.errors import IllegalConstruction

# A side of a cusp's triangle, which has that triangle on its left: tetrahedron, vertex and face.
Step = tuple[int, int, int]
End = tuple[int, bool]  # of an edge: a vertex of a cusp's triangulation


def _corners(tri: regina.Triangulation3, side: Step) -> regina.Perm4:
    """The cusp's vertex, the two that the side runs from and to, and the face."""
    t, v, face = side
    orders = (regina.Perm4(v, a, b, face) for a, b in permutations({0, 1, 2, 3} - {v, face}))
    return next(
        order
        for order in orders
        if order.sign() == tri.tetrahedron(t).orientation() * tri.tetrahedron(0).orientation()
    )


def ends(tri: regina.Triangulation3, side: Step) -> list[End]:
    """Where the side starts and stops."""
    tet, corners = tri.tetrahedron(side[0]), _corners(tri, side)
    edges = (regina.Edge3.edgeNumber[corners[0]][corners[i]] for i in (1, 2))
    return [(tet.edge(edge).index(), tet.edgeMapping(edge)[0] == corners[0]) for edge in edges]


def is_simple(tri: regina.Triangulation3, sides: Sequence[Step]) -> bool:
    """Whether they lie in different triangles, and start from different edges."""
    triangles = {tri.tetrahedron(t).triangle(face).index() for t, _, face in sides}
    return len(triangles) == len({ends(tri, side)[0][0] for side in sides}) == len(sides)


def filled(tri: regina.Triangulation3, slopes: Sequence[Sequence[Step]]) -> regina.Triangulation3:
    """The closed manifold with a disc on each of these curves, one in each cusp, and then a ball.

    A curve's triangles make a cone. We cut along it and put in a bipyramid, with a tetrahedron for
    each side. In the dual spine, that attaches a disc along the curve, which is embedded there
    because it is simple. Each cusp becomes a sphere only if its curve is essential.
    """
    if len(slopes) != tri.countVertices() or not is_simple(
        tri, [side for s in slopes for side in s]
    ):
        raise IllegalConstruction("there is not one simple curve for each cusp")
    result = regina.Triangulation3(tri)
    for slope in slopes:
        ring = [result.newTetrahedron() for _ in slope]
        for i, side in enumerate(slope):
            if ends(tri, slope[i - 1])[1] != ends(tri, side)[0]:
                raise IllegalConstruction("a curve breaks off")
            above, corners = result.tetrahedron(side[0]), _corners(tri, side)
            gluing, (v, a, b, face) = above.adjacentGluing(side[2]), (corners[k] for k in range(4))
            below = above.unjoin(face)
            ring[i].join(1, above, regina.Perm4(v, face, a, b))
            ring[i].join(0, below, gluing * regina.Perm4(face, v, a, b))
            ring[i - 1].join(2, ring[i], regina.Perm4(2, 3))
    if not (result.isValid() and result.isClosed() and result.countVertices() == len(slopes)):
        raise IllegalConstruction("the curves do not fill every cusp")
    return result
