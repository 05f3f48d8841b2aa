"""Drilling an edge out of a closed triangulation, in a way that leaves no choice to a library."""

from __future__ import annotations

import regina

from .skeleton import EDGE_ENDS, Skeleton


def drilled(closed: regina.Triangulation3, edge: int) -> regina.Triangulation3:
    """An ideal triangulation of the manifold less the edge that has this number in `Skeleton`.

    The triangulation must be closed and orientable, with one vertex. So the edge is a closed curve.

    This is Weeks's construction. We open a triangle beside the edge, and put in a pillow of two
    tetrahedra. The pillow is a ball with a tunnel drilled through it, which runs parallel to the
    edge from one end to the other, and so joins the vertex's link to itself to make a torus.
    Regina's `pinchEdge` does the same, but picks the triangle by an order that it does not promise.
    """
    t, place = next(
        (t, place)
        for t, letters in enumerate(Skeleton.of(closed).letters)
        for place, letter in enumerate(letters)
        if abs(letter) == edge + 1
    )
    start, stop = EDGE_ENDS[place]
    face, third = sorted({0, 1, 2, 3} - {start, stop})  # the triangle lies opposite `face`

    tri = regina.Triangulation3(closed)
    near = tri.tetrahedron(t)
    near_to_far = near.adjacentGluing(face)
    far = near.unjoin(face)
    # `Perm4` lists the images of 0, 1, 2 and 3. The pillow's outside is faces 2 and 1 of `outer`.
    outer, inner = tri.newTetrahedron(), tri.newTetrahedron()
    outer.join(0, inner, regina.Perm4(0, 2, 1, 3))
    outer.join(3, inner, regina.Perm4(1, 0, 2, 3))
    inner.join(1, inner, regina.Perm4(0, 2, 1, 3))
    outer.join(2, near, regina.Perm4(start, stop, face, third))
    outer.join(1, far, near_to_far * regina.Perm4(start, face, stop, third))
    return tri
