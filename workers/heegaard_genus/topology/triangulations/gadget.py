"""Burton and Thompson's gadget: a ball of five tetrahedra that stands in for one tetrahedron.

The ball has four vertices and four boundary triangles, as a tetrahedron has, so the exchange keeps
the manifold. A surface with a tube in the old tetrahedron can become a normal surface in the ball.
"""

from __future__ import annotations

from collections.abc import Sequence

import regina

SIGNATURE = "fHLMabddeaaaa"

# How the gadget is put in: vertex i of the replaced tetrahedron becomes its vertex position[i].
Position = Sequence[int]
# The positions that the finders try, and that a certificate may name.
POSITIONS = ((0, 1, 2, 3), (0, 3, 1, 2), (1, 0, 3, 2), (1, 2, 0, 3), (2, 0, 1, 3), (3, 1, 0, 2))

# All the gadget's gluings are the identity, so its four vertices have the same labels in each of
# its tetrahedra. For each vertex, this is the tetrahedron with the boundary triangle opposite it.
BOUNDARY = (4, 0, 3, 4)


def with_gadget(
    tri: regina.Triangulation3, index: int, position: Position
) -> regina.Triangulation3:
    """A copy of the triangulation, in which the gadget replaces tetrahedron number `index`.

    The other tetrahedra keep their order, and the gadget's five come last. The replaced tetrahedron
    must have no boundary face.
    """
    result = regina.Triangulation3(tri)
    result.insertTriangulation(regina.Triangulation3(SIGNATURE))
    result.tetrahedron(index).isolate()
    replaced, into_gadget = tri.tetrahedron(index), regina.Perm4(*position)
    # For each face of the replaced tetrahedron, the gadget's tetrahedron that takes it over.
    heirs = [result.tetrahedron(tri.size() + BOUNDARY[position[face]]) for face in range(4)]
    for face, heir in enumerate(heirs):
        if heir.adjacentSimplex(position[face]) is not None:
            continue  # it was glued to an earlier face of the same tetrahedron
        neighbour, gluing = replaced.adjacentSimplex(face).index(), replaced.adjacentGluing(face)
        from_gadget = gluing * into_gadget.inverse()
        if neighbour == index:
            heir.join(position[face], heirs[gluing[face]], into_gadget * from_gadget)
        else:
            heir.join(position[face], result.tetrahedron(neighbour), from_gadget)
    result.removeTetrahedronAt(index)
    return result
