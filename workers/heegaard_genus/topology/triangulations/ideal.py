"""Ideal triangulations: the two complexes that certificates about cusped manifolds speak of."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from itertools import product

import regina

from .memo import remembered
from .skeleton import Skeleton, TwoComplex, Word


def cusps_of(tri: regina.Triangulation3) -> list[int]:
    """Regina's index of each ideal vertex, in order of first appearance."""
    vertices = (tet.vertex(i) for tet in tri.tetrahedra() for i in range(4))
    return list(dict.fromkeys(vertex.index() for vertex in vertices if vertex.isIdeal()))


def near_side(
    tri: regina.Triangulation3, far: Collection[int] = ()
) -> tuple[regina.Triangulation3, Skeleton]:
    """A triangulation, and its cells that miss the far cusps, with the other cusps as one vertex.

    With far cusps it is the barycentric subdivision, where no tetrahedron meets two of them.
    """
    if not far:
        whole = Skeleton.of(tri)
        return tri, replace(whole, vertices=1, ends=[(0, 0)] * len(whole.ends))
    tri = regina.Triangulation3(tri)
    tri.subdivide()
    whole, cusps = Skeleton.of(tri), cusps_of(tri)
    finite = [v for v in range(whole.vertices) if v not in cusps]
    vertex = {v: 0 for number, v in enumerate(cusps) if number not in far}
    vertex |= {v: number for number, v in enumerate(finite, 1)}
    edges = [e for e, (a, b) in enumerate(whole.ends) if a in vertex and b in vertex]
    letter = {sign * (e + 1): sign * new for new, e in enumerate(edges, 1) for sign in (1, -1)}
    kept = [i for i, n in whole.numbers.items() if all(x in letter for x in whole.cells[n])]
    return tri, Skeleton(
        vertices=len(finite) + 1,
        ends=[(vertex[whole.ends[e][0]], vertex[whole.ends[e][1]]) for e in edges],
        letters=[],
        cells=[[letter[x] for x in whole.cells[whole.numbers[i]]] for i in kept],
        numbers={index: number for number, index in enumerate(kept)},
        edges=[whole.edges[e] for e in edges],
    )


def closure_of(skeleton: Skeleton, edges: Collection[int]) -> list[int] | None:
    """Triangles that each bring one new edge, until all are in; None if these edges fall short."""
    reached, used, before = set(edges), [], None
    while before != len(reached):
        before = len(reached)
        for number, word in enumerate(skeleton.cells):
            new = [abs(letter) - 1 for letter in word if abs(letter) - 1 not in reached]
            if len(new) == 1:
                reached.update(new)
                used.append(number)
    return used if len(reached) == len(skeleton.ends) else None


def dual_letters(tri: regina.Triangulation3) -> dict[tuple[int, int], int]:
    """The letter of the dual spine that leaves each tetrahedron through each face."""
    letter: dict[tuple[int, int], int] = {}
    for t, tet in enumerate(tri.tetrahedra()):
        for face in range(4):
            if (t, face) not in letter:
                u, new = tet.adjacentSimplex(face).index(), len(letter) // 2 + 1
                letter[t, face], letter[u, tet.adjacentFace(face)] = new, -new
    return letter


def dual_spine(tri: regina.Triangulation3) -> TwoComplex:
    """A vertex for each tetrahedron, an edge for each triangle, and a 2-cell for each edge.

    The manifold retracts onto it. Its edges are numbered as `Skeleton` numbers the triangles, and
    leave the face at which each first appears.
    """
    letter = dual_letters(tri)
    start = {x: t for (t, _), x in letter.items()}
    ends = [(start[x], start[-x]) for x in range(1, len(letter) // 2 + 1)]
    cells = [
        [letter[corner.simplex().index(), corner.vertices()[2]] for corner in edge.embeddings()]
        for edge in tri.edges()
    ]
    return TwoComplex(tri.size(), ends, cells)


@remembered
def edge_relators(tri: regina.Triangulation3) -> tuple[int, list[Word]]:
    """The dual spine's presentation: its generators' number, and the relator around each edge."""
    spine = dual_spine(tri)
    tree = spine.spanning_tree(every := list(range(len(spine.ends)))) or []
    others = sorted({*every} - {*tree})
    new = {sign * (e + 1): sign * g for g, e in enumerate(others, 1) for sign in (1, -1)}
    cells = (spine.cells[edge] for edge in Skeleton.of(tri).edges)
    return len(others), [[new[x] for x in cell if x in new] for cell in cells]


def cusp_loops(tri: regina.Triangulation3) -> list[list[Word]]:
    """For each cusp, loops in the dual spine that start together and generate its torus's group."""
    letter, cusps = dual_letters(tri), []
    way: dict[tuple[int, int], Word] = {}  # to each triangle of a cusp, within a tree
    for start in product(range(tri.size()), range(4)):
        if start in way:
            continue
        way[start], corners, loops = [], [start], []
        for t, v in corners:
            tet = tri.tetrahedron(t)
            for face in {0, 1, 2, 3} - {v}:
                there = tet.adjacentSimplex(face).index(), tet.adjacentGluing(face)[v]
                path = [*way[t, v], letter[t, face]]
                if there not in way:
                    way[there] = path
                    corners.append(there)
                elif path[-1] > 0:  # or else it is another loop, backwards
                    loops.append(path + [-x for x in reversed(way[there])])
        cusps.append(loops)
    return cusps
