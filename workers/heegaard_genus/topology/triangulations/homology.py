"""First homology with integer coefficients, exactly, and in polynomial time.

Regina's `homology` simplifies the fundamental group first, which can take for ever on a large
triangulation. Here the relations are made abelian at once.
"""

from __future__ import annotations

from collections import defaultdict

import regina
from flint import fmpz_mat

from .ideal import edge_relators
from .memo import remembered
from .skeleton import Skeleton, Word

# A sum of generators that is zero, as the coefficient of each generator in it.
Relation = defaultdict[int, int]

_MOST_TETRAHEDRA_FOR_DENSE = 30  # past this, dense matrices cost more than our sparse elimination

# The sparse elimination uses short relations first, since they lengthen the others least. Each pass
# admits relations about a quarter longer, until the limit is a set multiple of the generators left.
_FIRST_LENGTH_LIMIT = 2
_LAST_LENGTH_PER_GENERATOR = 4


@remembered
def first_homology(tri: regina.Triangulation3) -> regina.AbelianGroup:
    """H1 of the manifold, with any ideal vertices cut off. It is shared, so must not be changed."""
    if tri.size() > _MOST_TETRAHEDRA_FOR_DENSE:
        return _sparse_homology(tri)
    if tri.countVertices() == 1 and tri.isClosed():  # the edges are loops, and generate
        skeleton = Skeleton.of(tri)
        return _abelianised(len(skeleton.ends), skeleton.cells)
    if tri.isValid() and tri.isConnected() and not tri.hasBoundaryFacets():
        return _abelianised(*edge_relators(tri))
    return regina.AbelianGroup(tri.homology())


def homology_rank(tri: regina.Triangulation3) -> int:
    """The least number of generators of H1, torsion included."""
    return least_generators(first_homology(tri))


def least_generators(group: regina.AbelianGroup) -> int:
    """The least number of generators of the group. Regina's `rank` counts only the Z factors."""
    return group.rank() + group.countInvariantFactors()


def invariant_factors(group: regina.AbelianGroup | regina.MarkedAbelianGroup) -> list[int]:
    """The orders of the cyclic factors of the torsion, each of which divides the next."""
    return [group.invariantFactor(i).pythonValue() for i in range(group.countInvariantFactors())]


def _abelianised(generators: int, relators: list[Word]) -> regina.AbelianGroup:
    """A presented group made abelian, by FLINT's Smith form: a third of Regina's time."""
    matrix = fmpz_mat(max(generators, len(relators)), generators)  # rows of 0 fill the diagonal
    for row, word in enumerate(relators):
        for letter in word:
            matrix[row, abs(letter) - 1] += 1 if letter > 0 else -1
    smith = matrix.hnf().snf()
    diagonal = [int(smith[i, i]) for i in range(generators)]
    torsion = [regina.Integer(entry) for entry in diagonal if entry > 1]
    return regina.AbelianGroup(diagonal.count(0), torsion)


def _sparse_homology(tri: regina.Triangulation3) -> regina.AbelianGroup:
    """H1 of the dual cells.

    There is a generator through each inner triangle outside Regina's maximal forest of the dual
    graph, and a relation round each inner edge.
    """
    generators = {
        triangle.index()
        for triangle in tri.triangles()
        if not (triangle.isBoundary() or triangle.inMaximalForest())
    }
    relations = []
    for edge in tri.edges():
        if edge.isBoundary():
            continue
        relation: Relation = defaultdict(int)
        for embedding in edge.embeddings():
            tet, face_to_next = embedding.simplex(), embedding.vertices()[2]
            triangle = tet.triangle(face_to_next)
            if triangle.index() in generators:
                front = triangle.front()  # the generator points out of this face
                forwards = (front.simplex().index(), front.face()) == (tet.index(), face_to_next)
                relation[triangle.index()] += 1 if forwards else -1
        relations.append(relation)
    return abelian_group(generators, relations)


def abelian_group(generators: set[int], relations: list[Relation]) -> regina.AbelianGroup:
    """The abelian group with these generators and relations. The relations are changed in place.

    Most generators are eliminated sparsely, and Regina takes the small matrix that is left.
    """
    generators, relations = _after_eliminations(generators, relations)
    matrix = [
        [regina.Integer(relation[generator]) for generator in generators]
        for relation in relations
        if any(relation.values())
    ]
    if not matrix:
        return regina.AbelianGroup(len(generators))
    return regina.AbelianGroup(regina.MatrixInt(matrix))


def _after_eliminations(
    generators: set[int], relations: list[Relation]
) -> tuple[set[int], list[Relation]]:
    """Fewer generators and relations for the same group.

    Where a generator has the coefficient ±1 in a relation, we subtract multiples of that relation
    to clear it from the others, and then drop both. Each coefficient stays a minor of the matrix
    that we began with, up to sign, so none grows out of hand.
    """
    generators = set(generators)
    rows = dict(enumerate(relations))
    rows_with: dict[int, set[int]] = defaultdict(set)  # all that hold a generator, and maybe more
    for number, row in rows.items():
        for generator in row:
            rows_with[generator].add(number)

    def eliminate(generator: int, pivot: Relation) -> None:
        generators.remove(generator)
        for number in rows_with.pop(generator) & rows.keys():
            row = rows[number]
            multiple = row[generator] * pivot[generator]  # as ±1 is its own inverse
            for term, coefficient in pivot.items():
                row[term] -= multiple * coefficient
                rows_with[term].add(number)
                if row[term] == 0:
                    del row[term]

    length_limit = _FIRST_LENGTH_LIMIT
    while length_limit < _LAST_LENGTH_PER_GENERATOR * len(generators):
        short_rows = [number for number, row in rows.items() if len(row) <= length_limit]
        for number in short_rows:
            row = rows[number]
            solvable = [term for term, coefficient in row.items() if abs(coefficient) == 1]
            if solvable and len(row) <= length_limit:  # it may have grown during this pass
                rarest = min(solvable, key=lambda term: len(rows_with[term]))
                eliminate(rarest, rows.pop(number))
        length_limit += 1 + length_limit // 4
    return generators, list(rows.values())
