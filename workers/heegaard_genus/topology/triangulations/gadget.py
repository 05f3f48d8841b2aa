"""Burton and Thompson's gadget: a five-tetrahedron ball that stands in for one tetrahedron."""

from __future__ import annotations

from collections.abc import Sequence

import regina

SIGNATURE = "fHLMabddeaaaa"

# Vertex i of the replaced tetrahedron becomes vertex position[i] of the gadget.
Position = Sequence[int]
POSITIONS = ((0, 1, 2, 3), (0, 3, 1, 2), (1, 0, 3, 2), (1, 2, 0, 3), (2, 0, 1, 3), (3, 1, 0, 2))

# All its gluings are the identity, so its four vertices keep their labels in every tetrahedron.
# This is the tetrahedron that holds the boundary face opposite each.
BOUNDARY = (4, 0, 3, 4)


def with_gadget(
    tri: regina.Triangulation3, index: int, position: Position
) -> regina.Triangulation3:
    """The same manifold without tetrahedron `index`, and with the gadget's five at the end."""
    result = regina.Triangulation3(tri)
    result.insertTriangulation(regina.Triangulation3(SIGNATURE))
    old, into = tri.tetrahedron(index), regina.Perm4(*position)
    holder = [result.tetrahedron(tri.size() + BOUNDARY[position[face]]) for face in range(4)]
    result.tetrahedron(index).isolate()
    for face in range(4):
        if holder[face].adjacentSimplex(position[face]) is not None:
            continue
        other, gluing = old.adjacentSimplex(face).index(), old.adjacentGluing(face)
        if other == index:
            target, gluing = holder[gluing[face]], into * gluing
        else:
            target = result.tetrahedron(other)
        holder[face].join(position[face], target, gluing * into.inverse())
    result.removeTetrahedronAt(index)
    return result
