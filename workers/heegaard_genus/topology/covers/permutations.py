"""Finite covers of 2-complexes and of triangulations.

A cover of degree d has d *sheets* over each vertex, numbered from 0. An *action* describes it by a
permutation p for each edge: the lift of that edge which starts on sheet s ends on sheet p[s].
`triangulations/skeleton.py` defines words and their letters.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product
from math import ceil

import regina

from heegaard_genus.topology.triangulations.homology import Relation, abelian_group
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
    """Whether p∘q = q∘p."""
    return all(p[q_of_s] == q[p_of_s] for p_of_s, q_of_s in zip(p, q, strict=True))


def cover(tri: regina.Triangulation3, permutations: Sequence[Permutation]) -> regina.Triangulation3:
    """The cover of a closed triangulation, given a permutation for each edge of its `Skeleton`.

    The caller must have checked that the boundary of each triangle has trivial monodromy.
    """
    degree = len(permutations[0])
    # Lift number s of tetrahedron t has its vertex 0 on sheet s, and its vertex v on the sheet
    # sheet_of[t][v][s], which is reached along the edge 0v.
    sheet_of = [
        [monodromy(path, permutations) for path in ([], [edge_01], [edge_02], [edge_03])]
        for edge_01, edge_02, edge_03, *_ in Skeleton.of(tri).letters
    ]
    lifted = regina.Triangulation3()
    lifts = [[lifted.newTetrahedron() for _ in range(degree)] for _ in range(tri.size())]
    for t, tet in enumerate(tri.tetrahedra()):
        for face in range(4):
            neighbour, gluing = tet.adjacentSimplex(face).index(), tet.adjacentGluing(face)
            # Two lifts are glued if they put a vertex of this face, any one, on the same sheet.
            vertex = (face + 1) % 4
            own_sheets, neighbours_sheets = sheet_of[t][vertex], sheet_of[neighbour][gluing[vertex]]
            for lift, sheet in zip(lifts[t], own_sheets, strict=True):
                if lift.adjacentSimplex(face) is None:
                    lift.join(face, lifts[neighbour][neighbours_sheets.index(sheet)], gluing)
    return lifted


def genus_from_cover(rank: int, degree: int) -> int:
    """A lower bound on the genus, if a connected cover of this degree needs `rank` generators.

    A splitting of genus g lifts to a splitting of genus 1 + degree·(g − 1). If one side is a
    handlebody, as it is in a closed manifold, then that side's lift generates the cover's group, so
    the lifted genus is at least `rank`. We return the least g that allows this.

    With cusps on both sides the argument fails: T²×I has genus 1, and its group needs 2 generators.
    A caller that bounds such splittings must first subtract what the cusps add, as
    `twisted.cusp_allowances` gives it.
    """
    return 1 + ceil(Fraction(rank - 1, degree))


def lifted_complex(
    ends: Sequence[tuple[int, int]], loops: Iterable[Word], action: Sequence[Permutation]
) -> TwoComplex:
    """The cover of the graph with these edges, with a 2-cell on each lift of a loop that closes up.

    A relator of the group that acts closes up on every sheet. The lifts that do not close up are
    left out for the sake of branched covers: `hyperbolic/refutations.py` passes the meridians of
    the branch locus as loops too, and these get a disc only on the sheets that they fix.

    Vertex v on sheet s has the number v·degree + s. The lift of edge e that starts on sheet s has
    the number e·degree + s.
    """
    degree = len(action[0])
    inverses = [sorted(range(degree), key=permutation.__getitem__) for permutation in action]
    cells = []
    for word, first_sheet in product(loops, range(degree)):
        lifted_word, sheet = [], first_sheet
        for letter in word:
            if letter > 0:
                edge = letter - 1
                lifted_word.append(edge * degree + sheet + 1)
                sheet = action[edge][sheet]
            else:
                edge = -letter - 1
                sheet = inverses[edge][sheet]
                lifted_word.append(-(edge * degree + sheet + 1))
        if sheet == first_sheet:
            cells.append(lifted_word)
    lifted_ends = [
        (start * degree + sheet, stop * degree + permutation[sheet])
        for (start, stop), permutation in zip(ends, action, strict=True)
        for sheet in range(degree)
    ]
    vertices = 1 + max(map(max, ends))
    return TwoComplex(vertices * degree, lifted_ends, cells)


def cover_homology(
    ends: Sequence[tuple[int, int]], loops: Iterable[Word], action: Sequence[Permutation]
) -> regina.AbelianGroup | None:
    """H1 of the `lifted_complex` of the same arguments, or None if that is not connected."""
    lifted = lifted_complex(ends, loops, action)
    edges = list(range(len(lifted.ends)))
    tree = lifted.spanning_tree(edges)
    if tree is None:
        return None
    generators = set(edges)
    generators -= set(tree)
    relations = []
    for cell in lifted.cells:
        relation: Relation = defaultdict(int)
        for letter in cell:
            edge = abs(letter) - 1
            if edge in generators:
                relation[edge] += 1 if letter > 0 else -1
        relations.append(relation)
    return abelian_group(generators, relations)
