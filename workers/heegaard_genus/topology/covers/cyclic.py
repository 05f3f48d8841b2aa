"""Lens space or not, decided in the cyclic covers or by a torus."""

from __future__ import annotations

import regina

from heegaard_genus.topology.triangulations.homology import first_homology, homology_rank
from heegaard_genus.topology.triangulations.memo import remembered
from heegaard_genus.topology.triangulations.skeleton import Skeleton

from .permutations import cover

_ENUMERATED = 20  # tetrahedra, up to which listing the vertex surfaces is quick


@remembered
def has_cyclic_group(tri: regina.Triangulation3) -> bool:
    """Exact, for a closed orientable manifold; exponential at worst.

    A cyclic group of order n has a subgroup of each prime index p that divides n, cyclic of order
    n / p. So we go up through such covers until H1 shows a fault, or is trivial. A homology sphere
    has a cyclic group only if it is the 3-sphere (Perelman).
    """
    regina.RandomEngine.reseedWithDefault()  # so that what was quick once is quick again
    while tri.group().countGenerators() > 1:
        homology = first_homology(tri)
        if homology_rank(tri) != 1:
            return homology.isTrivial() and _may_hold_a_sphere(tri) and tri.isSphere()
        if homology.isZ():  # a prime manifold that is reducible is S²×S¹
            return _may_hold_a_sphere(tri) and len(tri.summands()) == 1 and not tri.isIrreducible()
        order = homology.invariantFactor(0).pythonValue()
        p = next(d for d in range(2, order + 1) if order % d == 0)
        tri = cover(tri, _rotations(Skeleton.of(tri), p))
        tri.simplifyToLocalMinimum()
        if not first_homology(tri).isZn(order // p):
            return False
        tri.simplify()
    return True


def may_lie_in_a_ball(tri: regina.Triangulation3, sides: list[regina.Triangulation3]) -> bool:
    """Whether homology allows it, for the torus between these two sides.

    One would be a knot's exterior, and the other the manifold's sum with a solid torus.
    """
    outside = regina.AbelianGroup(first_homology(tri))
    outside.addRank()
    groups = list(map(first_homology, sides))
    return any(a.isZ() and b == outside for a, b in (groups, groups[::-1]))


def _may_hold_a_sphere(tri: regina.Triangulation3) -> bool:
    """False proves that it is irreducible and not S³, often a hundred times as fast as recognition.

    Otherwise it holds a normal or octagonal sphere that is not the link of its one vertex (Jaco and
    Rubinstein). That is a sum of vertex surfaces less some links, so one of those has χ > 0.
    """
    if tri.countVertices() > 1 or tri.size() > _ENUMERATED:
        return True
    return any(s.eulerChar() > 0 for s in regina.NormalSurfaces(tri, regina.NormalCoords.QuadOct))


def _rotations(skeleton: Skeleton, p: int) -> list[list[int]]:
    """Each edge's class in a cyclic H1, as a rotation of p sheets."""
    edges = list(range(len(skeleton.ends)))
    relators = skeleton.cells + [[edge + 1] for edge in skeleton.spanning_tree(edges) or []]
    boundary = regina.MatrixInt(len(edges), len(relators))
    for column, word in enumerate(relators):
        for letter in word:
            row = abs(letter) - 1
            boundary.set(row, column, boundary.entry(row, column) + (1 if letter > 0 else -1))
    group = regina.MarkedAbelianGroup(regina.MatrixInt(1, len(edges)), boundary)
    classes = (group.snfRep(regina.VectorInt([int(e == edge) for e in edges])) for edge in edges)
    return [[(sheet + x[0].pythonValue()) % p for sheet in range(p)] for x in classes]
