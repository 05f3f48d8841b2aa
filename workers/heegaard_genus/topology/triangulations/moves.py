"""Moves between triangulations of one manifold, as certificates record them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import regina

from heegaard_genus.errors import IllegalConstruction

# A move is stored as its name, a tetrahedron, and some vertices of that tetrahedron:
#   "2-3"  the three vertices of a triangle, whose two tetrahedra become three;
#   "3-2"  the two ends of an edge of degree 3, whose three tetrahedra become two;
#   "2-0"  the two ends of an edge of degree 2, whose two tetrahedra are flattened;
#   "2-1"  the two ends of an edge of degree 1, whose tetrahedron is merged with the neighbour that
#          lies opposite the first end;
#   "4-4"  the two ends of an edge of degree 4, and then a vertex of the edge that replaces it.
Move = tuple[str, int, Sequence[int]]

# Gives a triangulation's signature, and the isomorphism that numbers it as that signature does.
Numbering = Callable[[regina.Triangulation3], tuple[str, regina.Isomorphism3]]
BY_SIGNATURE: Numbering = regina.Triangulation3.isoSigDetail
# Regina's other signature tries fewer starting points. At 150 tetrahedra it is 80 times as fast.
BY_EDGE_DEGREES: Numbering = regina.Triangulation3.isoSigDetail_EdgeDegrees

_NUMBER_OF_VERTICES = {"2-3": 3, "3-2": 2, "2-0": 2, "2-1": 2, "4-4": 3}
_VERTICES = frozenset(range(4))


def perform(tri: regina.Triangulation3, move: Move) -> bool:
    """Make the move in place, and return True; or return False if it is malformed or illegal.

    Regina decides whether it is legal, and a legal move keeps the manifold.
    """
    try:
        name, index, vertices = move
    except ValueError:  # it does not have three parts
        return False
    if not 0 <= index < tri.size() or len(vertices) != _NUMBER_OF_VERTICES.get(name):
        return False
    if len(_VERTICES.intersection(vertices)) != len(vertices):  # out of range, or repeated
        return False
    tet = tri.tetrahedron(index)
    if name == "2-3":
        (opposite_vertex,) = _VERTICES.difference(vertices)
        return tri.pachner(tet.triangle(opposite_vertex))
    edge = tet.edge(vertices[0], vertices[1])
    if name == "3-2":
        return tri.pachner(edge)
    if name == "2-0":
        return tri.move20(edge)
    if name == "2-1":
        end = 0 if edge.front().vertices()[0] == vertices[0] else 1
        return tri.move21(edge, end)
    return tri.move44(edge, _new_axis(edge, index, vertices[2]))


def _new_axis(edge: regina.Edge3, index: int, vertex: int) -> int:
    """Regina's number for the new edge of a 4-4 move that ends at this vertex of this tetrahedron.

    The four tetrahedra round the old edge form an octahedron, with two other diagonals. Number 0
    ends at `vertices()[2]` of the edge's first embedding. The two then alternate round the edge,
    and `vertices()[3]` of each embedding is `vertices()[2]` of the next.
    """
    place = next(i for i in range(edge.degree()) if edge.embedding(i).simplex().index() == index)
    if edge.embedding(place).vertices()[3] == vertex:
        place += 1
    return place % 2


def follow(
    isosig: str, moves: Iterable[Move], numbering: Numbering = BY_SIGNATURE
) -> regina.Triangulation3:
    """The triangulation to which the moves lead from this isomorphism signature.

    Each move is read in the labelling of the signature before it, so that a certificate does
    not depend on how some version of Regina numbers the tetrahedra that a move creates.
    """
    tri = regina.Triangulation3(isosig)
    for number, move in enumerate(moves):
        if not perform(tri, move):
            raise IllegalConstruction(f"move {number} is not legal")
        signature, _ = numbering(tri)
        tri = regina.Triangulation3(signature)
    return tri
