"""Dehn filling of an ideal triangulation, in a way that leaves no choice to a library.

Each cusp is triangulated by the corners of the tetrahedra. A *cusp triangle* is one such corner.
Its three sides lie in faces of the tetrahedron, and its vertices are ends of the manifold's edges.
A slope is given as a closed path along sides of cusp triangles.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import regina

from heegaard_genus.errors import IllegalConstruction

# (tetrahedron, vertex, face): the side that lies in that face, of the cusp triangle at that vertex.
# It is directed to have the cusp triangle on its left, for the orientation of tetrahedron 0.
Step = tuple[int, int, int]
# A vertex of a cusp's triangulation: Regina's index of an edge, and whether this is its first end.
End = tuple[int, bool]


class _Roles(NamedTuple):
    """The four vertices of a step's tetrahedron."""

    cusp: int  # the vertex that the cusp triangle cuts off
    start: int  # the step starts on the edge from `cusp` to this vertex
    stop: int  # and stops on the edge from `cusp` to this one
    face: int  # the vertex opposite the face in which the step lies


def _roles(tri: regina.Triangulation3, step: Step) -> _Roles:
    """The direction is that for which (cusp, start, stop, face) is oriented as tetrahedron 0 is."""
    t, cusp, face = step
    start, stop = {0, 1, 2, 3} - {cusp, face}
    orientation = tri.tetrahedron(t).orientation() * tri.tetrahedron(0).orientation()
    if regina.Perm4(cusp, start, stop, face).sign() != orientation:
        start, stop = stop, start
    return _Roles(cusp, start, stop, face)


def ends(tri: regina.Triangulation3, step: Step) -> list[End]:
    """The vertex of the cusp's triangulation where the step starts, and the one where it stops."""
    tetrahedron = tri.tetrahedron(step[0])
    roles = _roles(tri, step)
    found = []
    for towards in (roles.start, roles.stop):
        edge = regina.Edge3.edgeNumber[roles.cusp][towards]
        is_first_end = tetrahedron.edgeMapping(edge)[0] == roles.cusp
        found.append((tetrahedron.edge(edge).index(), is_first_end))
    return found


def is_simple(tri: regina.Triangulation3, steps: Sequence[Step]) -> bool:
    """Whether the steps lie in distinct triangles, and start on distinct edges, of the manifold."""
    triangles = {tri.tetrahedron(t).triangle(face).index() for t, _, face in steps}
    starts = (ends(tri, step)[0] for step in steps)
    edges = {edge for edge, _ in starts}
    return len(triangles) == len(edges) == len(steps)


def filled(tri: regina.Triangulation3, slopes: Sequence[Sequence[Step]]) -> regina.Triangulation3:
    """The closed manifold that Dehn filling along these paths gives, one path for each cusp.

    The triangulation must be connected and orientable, with a torus cusp at every vertex.

    The triangles in which a path's steps lie form a cone, with its apex at the cusp. We cut along
    the cone and put in a bipyramid, which has a tetrahedron for each step. In the dual spine that
    attaches a disc along the path, which is embedded there because it is simple.

    If each cusp has one essential path, each cusp's torus becomes a sphere, and the cone on that
    sphere is the ball that completes the filling. Otherwise some cusp is left, and
    IllegalConstruction is raised.
    """
    steps = [step for path in slopes for step in path]
    if len(slopes) != tri.countVertices() or not is_simple(tri, steps):
        raise IllegalConstruction("there is not one simple curve for each cusp")
    result = regina.Triangulation3(tri)
    for path in slopes:
        # In each new tetrahedron, edge 01 is the bipyramid's axis. Vertex 2 lies on the edge where
        # its step starts, and vertex 3 on the edge where it stops.
        bipyramid = [result.newTetrahedron() for _ in path]
        for i, step in enumerate(path):
            if ends(tri, path[i - 1])[1] != ends(tri, step)[0]:
                raise IllegalConstruction("a curve breaks off")
            cusp, start, stop, face = _roles(tri, step)
            left = result.tetrahedron(step[0])
            left_to_right = left.adjacentGluing(face)
            right = left.unjoin(face)
            # Vertex 0 is the cone's apex on the left of the cut, and vertex 1 on the right.
            # `Perm4` with four arguments lists the images of the vertices 0, 1, 2 and 3.
            bipyramid[i].join(1, left, regina.Perm4(cusp, face, start, stop))
            bipyramid[i].join(0, right, left_to_right * regina.Perm4(face, cusp, start, stop))
            # Face 013 of the tetrahedron before meets face 012 of this one. `Perm4` with two
            # arguments is the transposition that swaps them.
            bipyramid[i - 1].join(2, bipyramid[i], regina.Perm4(2, 3))
    if not (result.isValid() and result.isClosed() and result.countVertices() == len(slopes)):
        raise IllegalConstruction("the curves do not fill every cusp")
    return result
