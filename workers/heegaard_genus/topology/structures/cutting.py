"""The groups of the two sides of a normal torus, with one basis of slopes in both."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import product

import regina

from heegaard_genus.errors import IllegalConstruction
from heegaard_genus.topology.groups.presentations import ShortPresentation
from heegaard_genus.topology.groups.tietze import inverse
from heegaard_genus.topology.triangulations.ideal import dual_letters
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word


@dataclass(frozen=True)
class Side:
    """A presentation, and two loops that generate the torus's group.

    Regina has shortened these, so they may differ between its versions. The 2-complex that they
    came from does not, nor do the same two `loops` in it.
    """

    generators: int
    relators: list[Word]
    basis: list[Word]
    complex: TwoComplex
    loops: list[Word]


class _Complex:
    """A 2-complex that is built by naming its vertices and edges."""

    def __init__(self) -> None:
        self.vertex: dict[object, int] = defaultdict(lambda: len(self.vertex))
        self.letter: dict[object, int] = {}
        self.ends: list[tuple[int, int]] = []
        self.cells: list[Word] = []

    def join(self, name: object, back: object, start: object, end: object) -> None:
        self.ends.append((self.vertex[start], self.vertex[end]))
        self.letter[name], self.letter[back] = len(self.ends), -len(self.ends)

    def skeleton(self) -> TwoComplex:
        return TwoComplex(len(self.vertex), self.ends, self.cells)


def sides_of(torus: regina.NormalSurface) -> list[Side]:
    """For a connected, separating normal torus in a closed triangulation with one vertex.

    A side retracts, but for a ball, onto a complex with a vertex for each piece of a tetrahedron,
    an edge for each piece of a triangle, and a cell for each piece of an edge. Pieces are named by
    their depth from a corner. The torus has a like complex, which maps to both.
    """
    tri, surface, sides = torus.triangulation(), _Complex(), [_Complex(), _Complex()]
    if tri.countVertices() > 1 or any(
        torus.edgeWeight(e).pythonValue() % 2 for e in range(tri.countEdges())
    ):
        raise IllegalConstruction("the torus does not separate, or there are several vertices")
    triangles = [[torus.triangles(t, v).pythonValue() for v in range(4)] for t in range(tri.size())]
    quads = [
        max((torus.quads(t, q).pythonValue(), q + 1) for q in range(3)) for t in range(tri.size())
    ]

    def arcs(t: int, face: int, v: int) -> int:
        return triangles[t][v] + quads[t][0] * (quads[t][1] == v ^ face)

    def layer(t: int, v: int, depth: int, disc: bool) -> tuple[int, ...]:
        """The piece of the tetrahedron at this depth from the vertex, or the disc beyond it."""
        if depth < triangles[t][v]:
            return t, v, depth
        depth, (count, partner) = depth - triangles[t][v], quads[t]
        return t, -1, depth if v in (0, partner) else count - disc - depth

    def piece(t: int, face: int, v: int, depth: int) -> tuple[int, ...]:
        return (t, face, v, depth) if depth < arcs(t, face, v) else (t, face)

    beside: list[list[int]] = []  # for each edge of the torus's complex, its letter in each side
    for t, face in (key for key, letter in dual_letters(tri).items() if letter > 0):
        u, glue = (
            tri.tetrahedron(t).adjacentSimplex(face).index(),
            tri.tetrahedron(t).adjacentGluing(face),
        )
        for v in sorted({0, 1, 2, 3} - {face}):
            here, there = (t, face, v), (u, glue[face], glue[v])
            for depth in range(arcs(*here) + 1):
                if (name := piece(*here, depth)) not in (side := sides[depth % 2]).letter:
                    side.join(
                        name,
                        piece(*there, depth),
                        layer(t, v, depth, False),
                        layer(u, glue[v], depth, False),
                    )
            for depth in range(arcs(*here)):
                surface.join(
                    (*here, depth),
                    (*there, depth),
                    layer(t, v, depth, True),
                    layer(u, glue[v], depth, True),
                )
                pair = [sides[d % 2].letter[piece(*here, d)] for d in (depth, depth + 1)]
                beside.append(pair[:: 1 - 2 * (depth % 2)])
    for edge in tri.edges():
        round_it = [(corner.simplex().index(), corner.vertices()) for corner in edge.embeddings()]
        weight = torus.edgeWeight(edge.index()).pythonValue()
        for depth, disc in product(range(weight + 1), (False, True)):
            names = []
            for t, p in round_it:
                near = depth < arcs(t, p[2], p[0])
                place = (t, p[2], p[0], depth) if near else (t, p[2], p[1], weight - disc - depth)
                names.append(place if disc else piece(*place))
            if not disc:
                sides[depth % 2].cells.append([sides[depth % 2].letter[name] for name in names])
            elif depth < weight:
                surface.cells.append([surface.letter[name] for name in names])
    loops, found = _basis(surface.skeleton()), []
    for number, side in enumerate(sides):
        short = ShortPresentation(complex := side.skeleton())
        images = [
            [beside[abs(x) - 1][number] * (1 if x > 0 else -1) for x in loop] for loop in loops
        ]
        basis = list(map(short.word, images))
        found.append(Side(short.generators, short.relators, basis, complex, images))
    return found


def _basis(torus: TwoComplex) -> list[Word]:
    """The loops through the two edges that a spanning tree and a dual one leave over."""
    edges = list(range(len(torus.ends)))
    tree = torus.spanning_tree(edges) or []
    bounded = defaultdict(list)
    for number, word in enumerate(torus.cells):
        for letter in word:
            bounded[abs(letter) - 1].append(number)
    dual = TwoComplex(len(torus.cells), [(bounded[e][0], bounded[e][1]) for e in edges], [])
    others = [edge for edge in edges if edge not in tree]
    left = sorted({*others} - {*(dual.spanning_tree(others) or [])})
    if len(left) != 2:
        raise IllegalConstruction("the surface is no torus")
    path: dict[int, Word] = {0: []}
    while len(path) < torus.vertices:
        for edge in tree:
            for (a, b), letter in (
                (torus.ends[edge], edge + 1),
                (torus.ends[edge][::-1], -edge - 1),
            ):
                if a in path and b not in path:
                    path[b] = [*path[a], letter]
    return [[*path[torus.ends[e][0]], e + 1, *inverse(path[torus.ends[e][1]])] for e in left]
