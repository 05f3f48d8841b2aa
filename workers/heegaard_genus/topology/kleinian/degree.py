"""A proof that a closed manifold's group maps onto G: a map of degree ±1 between the manifolds.

This is section 3 of docs/half-turns.md.
"""

from __future__ import annotations

import regina
from flint import acb, acb_mat, arb, ctx

from heegaard_genus.topology.triangulations.ideal import closure_of
from heegaard_genus.topology.triangulations.skeleton import Skeleton, Word

from .equality import is_identity, require_isolated_identity
from .group import Group
from .matrices import IDENTITY, IdealPoint, cross, inverted, moved

_VOLUME_BITS = 64  # the dilogarithm is dear, and a volume has only to tell one integer from another


def require_onto(tri: regina.Triangulation3, group: Group, edges: list[Word | None]) -> None:
    """Prove that these words, for the edges of the `Skeleton`, map π₁ onto G.

    The triangulation must be closed, connected and orientable. Each triangle's boundary is shown to
    be the identity, so the words give a homomorphism. G's manifold is aspherical, so that comes
    from a map of manifolds. Its degree is the ratio of two volumes, and is shown to be ±1. A map
    that is not onto in π₁ lifts to a larger cover, whose degree then divides its own, or makes it
    0.
    """
    skeleton = Skeleton.of(tri)
    if len(edges) != len(skeleton.ends):
        raise ArithmeticError("there is not one entry for each edge")
    require_isolated_identity(group, [IDENTITY])
    along = _edge_matrices(skeleton, group, edges)
    for first, second, third in skeleton.cells:
        if not is_identity(along[first] * along[second] * along[third]):
            raise ArithmeticError("the words are not trivial round each triangle")

    pulled_back = sum(
        tet.orientation() * _straightened_volume([along[letter] for letter in letters])
        for tet, letters in zip(tri.tetrahedra(), skeleton.letters, strict=True)
    )
    degree = pulled_back / volume(group)
    if degree.unique_fmpz() not in (1, -1):
        raise ArithmeticError("the map is not shown to be onto, since its degree is not ±1")


def _edge_matrices(
    skeleton: Skeleton, group: Group, edges: list[Word | None]
) -> dict[int, acb_mat]:
    """An element of G for each letter. An edge with no word is a triangle's third side."""
    along: dict[int, acb_mat] = {}

    def record(letter: int, matrix: acb_mat) -> None:
        along[letter], along[-letter] = matrix, inverted(matrix)

    for letter, word in enumerate(edges, 1):
        if word is not None:
            record(letter, group.matrix(word))
    triangles = closure_of(skeleton, [letter - 1 for letter in along if letter > 0])
    if triangles is None:
        raise ArithmeticError("the edges that have words do not generate")
    for boundary in (skeleton.cells[triangle] for triangle in triangles):
        (new,) = (place for place, letter in enumerate(boundary) if letter not in along)
        record(-boundary[new], along[boundary[new - 2]] * along[boundary[new - 1]])
    return along


def volume(group: Group) -> arb:
    """The volume of G's manifold."""
    return sum(map(_ideal_volume, group.shapes), arb(0))


def _straightened_volume(edges: list[acb_mat]) -> arb:
    """The signed volume of a tetrahedron whose edges 01, 02, 03, 12, 13, 23 have these matrices.

    Vertex 0 goes to a point at infinity, and the others go to its images along the edges from 0.
    The sum over a closed triangulation is the same for every such point. Ours is transcendental, so
    that only the identity fixes it. No proof depends on that: else the balls would be infinite.
    """
    if any(map(is_identity, edges)):  # two vertices are one point
        return arb(0)
    p: IdealPoint = (acb(arb.pi(), 1), acb(2))
    q, r, s = (moved(edge, p) for edge in edges[:3])
    return _ideal_volume(cross(s, q) * cross(r, p) / (cross(r, q) * cross(s, p)))


def _ideal_volume(shape: acb) -> arb:
    """The signed volume of an ideal tetrahedron, which is the Bloch–Wigner function D(shape)."""
    # D(1/z) = −D(z), and the formula's cut runs from 1 to ∞.
    sign, z = (-1, 1 / shape) if abs(shape) > 1 else (1, shape)
    with ctx.workprec(_VOLUME_BITS):
        return sign * (z.polylog(2).imag + (1 - z).arg() * abs(z).log())
