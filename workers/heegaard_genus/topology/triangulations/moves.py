"""Moves between triangulations of one manifold, as certificates record them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import regina

from heegaard_genus.errors import IllegalConstruction

# A kind, a tetrahedron, and those of its vertices that span the triangle or edge moved about.
# A 4-4 move names its edge, and then the vertex that the new edge will reach.
Move = tuple[str, int, Sequence[int]]

_VERTICES = {"2-3": 3, "3-2": 2, "2-0": 2, "4-4": 3}


def perform(tri: regina.Triangulation3, move: Move) -> bool:
    """Make the move in place if Regina finds it legal; a legal move keeps the manifold."""
    kind, index, vertices = move
    if not 0 <= index < tri.size() or len(vertices) != _VERTICES.get(kind):
        return False
    if len({*vertices} & {0, 1, 2, 3}) != len(vertices):
        return False
    tet = tri.tetrahedron(index)
    if kind == "2-3":
        return tri.pachner(tet.triangle(6 - sum(vertices)))
    edge = tet.edge(vertices[0], vertices[1])
    if kind == "4-4":
        for place, corner in enumerate(edge.embeddings()):
            if corner.simplex().index() == index:
                return tri.move44(edge, (place + (corner.vertices()[3] == vertices[2])) % 2)
    return tri.pachner(edge) if kind == "3-2" else tri.move20(edge)


def follow(isosig: str, moves: Iterable[Move]) -> regina.Triangulation3:
    """The triangulation that the moves lead to.

    Each move is read in the labelling of the signature before it, so that a certificate does
    not depend on how some version of Regina numbers the tetrahedra that a move creates.
    """
    tri = regina.Triangulation3(isosig)
    for number, move in enumerate(moves):
        if not perform(tri, move):
            raise IllegalConstruction(f"move {number} is not legal")
        tri = regina.Triangulation3(tri.isoSig())
    return tri
