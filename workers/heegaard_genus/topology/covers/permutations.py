"""Finite covers, given by a permutation of the sheets for each edge."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product

import regina

from heegaard_genus.topology.triangulations.homology import abelian_group
from heegaard_genus.topology.triangulations.skeleton import Skeleton, TwoComplex, Word

Permutation = Sequence[int]


def monodromy(word: Word, permutations: Sequence[Permutation]) -> list[int]:
    """Where each sheet ends up after following the word from left to right."""
    sheets = list(range(len(permutations[0])))
    for letter in word:
        step = permutations[abs(letter) - 1]
        sheets = [step[s] if letter > 0 else step.index(s) for s in sheets]
    return sheets


def commute(p: Permutation, q: Permutation) -> bool:
    return all(p[b] == q[a] for a, b in zip(p, q, strict=True))


def cover(tri: regina.Triangulation3, permutations: Sequence[Permutation]) -> regina.Triangulation3:
    """The covering triangulation. Each triangle's boundary must have trivial monodromy."""
    degree = len(permutations[0])
    # A lifted tetrahedron is named by the sheet of its vertex 0; edge 0v gives that of vertex v.
    sheet = [
        [monodromy(path, permutations) for path in ([], row[:1], row[1:2], row[2:3])]
        for row in Skeleton.of(tri).letters
    ]
    lifted = regina.Triangulation3()
    lifts = [[lifted.newTetrahedron() for _ in range(degree)] for _ in range(tri.size())]
    for t, tet in enumerate(tri.tetrahedra()):
        for face in range(4):
            u, gluing = tet.adjacentSimplex(face).index(), tet.adjacentGluing(face)
            v = (face + 1) % 4
            for s, lift in enumerate(lifts[t]):
                if lift.adjacentSimplex(face) is None:
                    lift.join(face, lifts[u][sheet[u][gluing[v]].index(sheet[t][v][s])], gluing)
    return lifted


def genus_from_cover(rank: int, degree: int) -> int:
    """A genus g splitting lifts to one of genus 1 + degree·(g − 1), which is at least `rank`."""
    return 1 - (1 - rank) // degree


def lifted_complex(
    ends: Sequence[tuple[int, int]], loops: Iterable[Word], action: Sequence[Permutation]
) -> TwoComplex:
    """A graph's cover, with a cell on each lift of these loops that closes up.

    Edge e, leaving from sheet s, has the number e·degree + s. So it is for the vertices.
    """
    degree, cells = len(action[0]), []
    backwards = [sorted(range(degree), key=p.__getitem__) for p in action]
    for word, start in product(loops, range(degree)):
        cell, sheet = [], start
        for letter in word:
            if letter > 0:
                cell.append((letter - 1) * degree + sheet + 1)
                sheet = action[letter - 1][sheet]
            else:
                sheet = backwards[-letter - 1][sheet]
                cell.append((letter + 1) * degree - sheet - 1)
        cells += [cell] * (sheet == start)
    lifts = [
        (a * degree + s, b * degree + p[s])
        for (a, b), p in zip(ends, action, strict=True)
        for s in range(degree)
    ]
    return TwoComplex(degree * (1 + max(map(max, ends))), lifts, cells)


def cover_homology(
    ends: Sequence[tuple[int, int]], loops: Iterable[Word], action: Sequence[Permutation]
) -> regina.AbelianGroup | None:
    """H1 of that complex; None if it is not connected."""
    lifted, relations = lifted_complex(ends, loops, action), []
    edges = set(range(len(lifted.ends)))
    if (tree := lifted.spanning_tree(sorted(edges))) is None:
        return None
    edges -= set(tree)
    for cell in lifted.cells:
        relations.append(relation := defaultdict[int, int](int))
        for letter in cell:
            if (edge := abs(letter) - 1) in edges:
                relation[edge] += 1 if letter > 0 else -1
    return abelian_group(edges, relations)
