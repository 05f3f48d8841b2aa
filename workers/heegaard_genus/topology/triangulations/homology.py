"""First homology, in polynomial time. Simplifying the group first can take for ever."""

from __future__ import annotations

from collections import defaultdict

import regina
from flint import fmpz_mat

from .ideal import edge_relators
from .memo import remembered
from .skeleton import Skeleton, Word

_DENSE = 30  # tetrahedra, past which dense matrices cost more than our sparse ones


@remembered
def first_homology(tri: regina.Triangulation3) -> regina.AbelianGroup:
    if tri.size() <= _DENSE and tri.countVertices() == 1 and tri.isClosed():
        skeleton = Skeleton.of(tri)  # with one vertex, the edges generate
        return _abelianised(len(skeleton.ends), skeleton.cells)
    if tri.size() <= _DENSE and tri.isValid() and tri.isConnected() and not tri.hasBoundaryFacets():
        return _abelianised(*edge_relators(tri))
    if tri.size() <= _DENSE:
        return regina.AbelianGroup(tri.homology())
    # A generator for each inner triangle outside a dual forest, and a relation for each inner edge.
    generators = {t.index() for t in tri.triangles() if not (t.isBoundary() or t.inMaximalForest())}
    relations = []
    for edge in (edge for edge in tri.edges() if not edge.isBoundary()):
        relations.append(relation := defaultdict[int, int](int))
        for corner in edge.embeddings():
            tet, face = corner.simplex(), corner.vertices()[2]
            if (triangle := tet.triangle(face)).index() in generators:
                front = triangle.front()
                leaves = (front.simplex().index(), front.face()) == (tet.index(), face)
                relation[triangle.index()] += 1 if leaves else -1
    return abelian_group(generators, relations)


def _abelianised(generators: int, relators: list[Word]) -> regina.AbelianGroup:
    """FLINT's normal forms take a third of Regina's time."""
    matrix = fmpz_mat(max(generators, len(relators)), generators)
    for row, word in enumerate(relators):
        for letter in word:
            matrix[row, abs(letter) - 1] += 1 if letter > 0 else -1
    smith = matrix.hnf().snf()
    factors = [int(smith[i, i]) for i in range(generators)]
    torsion = [regina.Integer(factor) for factor in factors if factor > 1]
    return regina.AbelianGroup(factors.count(0), torsion)


def abelian_group(
    generators: set[int], relations: list[defaultdict[int, int]]
) -> regina.AbelianGroup:
    """Solve for what generators we can, the shortest relations first. Regina takes the rest.

    Each coefficient stays a minor of the matrix that we began with, so none grows out of hand.
    """
    rows, generators = dict(enumerate(relations)), set(generators)
    holding: dict[int, set[int]] = defaultdict(set)
    for number, row in rows.items():
        for g in row:
            holding[g].add(number)
    longest = 2
    while longest < 4 * len(generators):
        for number in [number for number, row in rows.items() if len(row) <= longest]:
            units = [g for g, coefficient in rows[number].items() if abs(coefficient) == 1]
            if units and len(rows[number]) <= longest:
                g, pivot = min(units, key=lambda g: len(holding[g])), rows.pop(number)
                generators.remove(g)
                for other in holding.pop(g) & rows.keys():
                    row = rows[other]
                    factor = row[g] * pivot[g]
                    for h, coefficient in pivot.items():
                        row[h] -= factor * coefficient
                        holding[h].add(other)
                        if not row[h]:
                            del row[h]
        longest += 1 + longest // 4
    group = regina.AbelianGroup(len(generators))
    if matrix := [[row[g] for g in generators] for row in rows.values() if any(row.values())]:
        group = regina.AbelianGroup(
            regina.MatrixInt([[*map(regina.Integer, row)] for row in matrix])
        )
    return group


def homology_rank(tri: regina.Triangulation3) -> int:
    return least_generators(first_homology(tri))


def least_generators(group: regina.AbelianGroup) -> int:
    """Regina's `rank` counts only the free part."""
    return group.rank() + group.countInvariantFactors()


def invariant_factors(group: regina.AbelianGroup | regina.MarkedAbelianGroup) -> list[int]:
    return [group.invariantFactor(i).pythonValue() for i in range(group.countInvariantFactors())]
