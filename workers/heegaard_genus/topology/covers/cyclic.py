"""Whether a closed orientable manifold has a cyclic fundamental group.

By geometrisation those that do are S³, S²×S¹ and the lens spaces: the manifolds of genus at most 1.
`has_cyclic_group` decides it in cyclic covers. A separating torus rules it out more quickly, if it
bounds no solid torus and lies in no ball; `may_lie_in_a_ball` tests the latter.
"""

from __future__ import annotations

import regina

from heegaard_genus.topology.triangulations.homology import first_homology, homology_rank
from heegaard_genus.topology.triangulations.memo import remembered
from heegaard_genus.topology.triangulations.skeleton import Skeleton

from .permutations import cover

_MOST_TETRAHEDRA_TO_ENUMERATE = 20  # past this, listing the vertex surfaces is no short cut


@remembered
def has_cyclic_group(tri: regina.Triangulation3) -> bool:
    """Whether the fundamental group is cyclic. Both answers are proofs; it may take a long time.

    The triangulation must be closed, connected and orientable.

    Let H1 be cyclic of order n, and let the prime p divide n. The group is cyclic exactly if the
    p-fold cyclic cover has a cyclic group of order n/p. For then the whole group has order n, and
    so equals H1. We go up through such covers until H1 is not as predicted, or is trivial. A
    homology sphere has a cyclic group only if it is the 3-sphere (Perelman), which Regina
    recognises.
    """
    regina.RandomEngine.reseedWithDefault()  # so that what was quick once is quick again
    while tri.group().countGenerators() > 1:
        homology = first_homology(tri)
        if homology.isTrivial():
            return _may_hold_a_sphere(tri) and tri.isSphere()
        if homology_rank(tri) > 1:
            return False
        if homology.isZ():  # then only S²×S¹ will do, the one prime manifold that is reducible
            return _may_hold_a_sphere(tri) and len(tri.summands()) == 1 and not tri.isIrreducible()
        order = homology.invariantFactor(0).pythonValue()
        p = next(divisor for divisor in range(2, order + 1) if order % divisor == 0)
        tri = cover(tri, _cyclic_action(Skeleton.of(tri), p))
        tri.simplifyToLocalMinimum()
        if not first_homology(tri).isZn(order // p):
            return False
        tri.simplify()
    return True


def may_lie_in_a_ball(tri: regina.Triangulation3, sides: list[regina.Triangulation3]) -> bool:
    """Whether homology allows the torus between these two sides of the manifold to be in a ball.

    False proves that the torus lies in no ball. If it did, then one side would be the exterior of a
    knot in S³, perhaps the unknot, with H1 = Z. The other side would be the connected sum of the
    manifold and such an exterior, so its H1 would be the manifold's with one more Z.
    """
    with_one_more_z = regina.AbelianGroup(first_homology(tri))
    with_one_more_z.addRank()
    first, second = map(first_homology, sides)
    return (first.isZ() and second == with_one_more_z) or (
        second.isZ() and first == with_one_more_z
    )


def _may_hold_a_sphere(tri: regina.Triangulation3) -> bool:
    """False proves that the manifold is irreducible and is not S³. True proves nothing.

    A one-vertex triangulation of S³ or of a reducible manifold holds a normal or octagonal sphere
    that is not the link of the vertex (Jaco and Rubinstein). A multiple of that sphere is a sum of
    vertex surfaces in quadrilateral and octagon coordinates, less some links. Since χ is additive,
    one of those vertex surfaces has χ > 0. Listing them is often a hundred times as fast as
    Regina's recognition of S³.
    """
    if tri.countVertices() > 1 or tri.size() > _MOST_TETRAHEDRA_TO_ENUMERATE:
        return True
    vertex_surfaces = regina.NormalSurfaces(tri, regina.NormalCoords.QuadOct)
    return any(surface.eulerChar() > 0 for surface in vertex_surfaces)


def _cyclic_action(skeleton: Skeleton, p: int) -> list[list[int]]:
    """The permutation of each edge in the p-fold cyclic cover, if H1 is cyclic and p divides it.

    An edge rotates the sheets by its class in H1, once a spanning tree is collapsed to a point.
    """
    edges = list(range(len(skeleton.ends)))
    tree = skeleton.spanning_tree(edges) or []
    relators = skeleton.cells + [[edge + 1] for edge in tree]
    relations = regina.MatrixInt(len(edges), len(relators))  # a column for each relator
    for column, word in enumerate(relators):
        for letter in word:
            row = abs(letter) - 1
            relations.set(row, column, relations.entry(row, column) + (1 if letter > 0 else -1))
    zero_map = regina.MatrixInt(1, len(edges))  # with the tree collapsed, every edge is a cycle
    homology = regina.MarkedAbelianGroup(zero_map, relations)

    action = []
    for edge in edges:
        cycle = regina.VectorInt([1 if other == edge else 0 for other in edges])
        shift = homology.snfRep(cycle)[0].pythonValue()
        action.append([(sheet + shift) % p for sheet in range(p)])
    return action
