"""What is left of a manifold cut along a normal or octagonal surface, as a 2-complex.

The surface cuts each edge into *segments*, each triangle into discs that we call *panels*, and each
tetrahedron into balls that we call *chambers*. The complement, less its vertices, retracts onto the
dual complex: a vertex in each chamber, an edge through each panel, and a 2-cell round each segment.
Taking out a vertex that is no cusp does not change a fundamental group.

Regina's `cutAlong` gives the same pieces as triangulations. Ours are far smaller, and are numbered
from the coordinates alone, so their presentations are the same with every version of Regina.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, permutations
from typing import TypeVar

import regina

from .skeleton import Word

# A tetrahedron, a face, a vertex of that face, and how many arcs lie between panel and vertex.
Panel = tuple[int, int, int, int]
_MIDDLE = -1  # in place of the vertex and the depth, for the panel that lies beyond all the arcs

Node = TypeVar("Node", int, Panel)


@dataclass(frozen=True)
class Piece:
    """A component of the complement: a presentation of its group, and how many cusps it holds."""

    generators: int
    relators: list[Word]
    cusps: int


def pieces_of_complement(surface: regina.NormalSurface) -> list[Piece]:
    """For an embedded surface in a triangulation with no boundary triangles."""
    cut = _Cut(surface)
    chamber = _components(cut.panels(), cut.panels_that_meet())

    # The dual edges. A panel has two names, one in each tetrahedron; a letter leaves through each.
    letter: dict[Panel, int] = {}
    ends: list[tuple[int, int]] = []
    for panel in chamber:
        if panel not in letter:
            behind = cut.seen_from_behind(panel)
            ends.append((chamber[panel], chamber[behind]))
            letter[panel], letter[behind] = len(ends), -len(ends)

    piece = _components(sorted(set(chamber.values())), ends)
    tree = set(_spanning_forest(ends))
    counts = dict.fromkeys(piece.values(), 0)
    generator: dict[int, int] = {}  # for each letter outside the forest, within its own piece
    for edge, (start, _) in enumerate(ends):
        if edge not in tree:
            counts[piece[start]] += 1
            generator[edge + 1], generator[-edge - 1] = counts[piece[start]], -counts[piece[start]]

    relators: dict[int, list[Word]] = {number: [] for number in counts}
    for panels in cut.panels_round_segments():
        word = [generator[letter[panel]] for panel in panels if letter[panel] in generator]
        relators[piece[chamber[panels[0]]]].append(word)
    cusps = [piece[chamber[panel]] for panel in cut.a_panel_at_each_cusp()]
    return [Piece(counts[number], relators[number], cusps.count(number)) for number in counts]


class _Cut:
    """The panels of a triangulation, which the numbers of arcs at its triangles' corners fix."""

    def __init__(self, surface: regina.NormalSurface) -> None:
        self._tri = surface.triangulation()
        self._arcs: dict[tuple[int, int, int], int] = {}  # by tetrahedron, face and vertex
        for t, tet in enumerate(self._tri.tetrahedra()):
            for face in range(4):
                triangle, vertices = tet.triangle(face).index(), tet.triangleMapping(face)
                for corner in range(3):
                    count = surface.arcs(triangle, corner).pythonValue()
                    self._arcs[t, face, vertices[corner]] = count

    def panels(self) -> Iterator[Panel]:
        for t in range(self._tri.size()):
            for face, vertex in permutations(range(4), 2):
                yield from (
                    (t, face, vertex, depth) for depth in range(self._arcs[t, face, vertex])
                )
            yield from ((t, face, _MIDDLE, _MIDDLE) for face in range(4))

    def seen_from_behind(self, panel: Panel) -> Panel:
        """The same panel, as the tetrahedron on its other side names it."""
        t, face, vertex, depth = panel
        tet = self._tri.tetrahedron(t)
        gluing = tet.adjacentGluing(face)
        there = _MIDDLE if vertex == _MIDDLE else gluing[vertex]
        return tet.adjacentSimplex(face).index(), gluing[face], there, depth

    def _along(self, t: int, face: int, start: int, end: int) -> list[Panel]:
        """The panels of a face that touch one of its edges, one for each segment, in order."""
        return [
            *((t, face, start, depth) for depth in range(self._arcs[t, face, start])),
            (t, face, _MIDDLE, _MIDDLE),
            *((t, face, end, depth) for depth in reversed(range(self._arcs[t, face, end]))),
        ]

    def panels_that_meet(self) -> Iterator[tuple[Panel, Panel]]:
        """Pairs in one tetrahedron that share a segment.

        Disjoint discs cut a ball into balls, each of which meets the boundary in one connected
        region. So these pairs join up the panels of each chamber.
        """
        for t in range(self._tri.size()):
            for start, end in combinations(range(4), 2):
                left, right = (self._along(t, f, start, end) for f in {0, 1, 2, 3} - {start, end})
                yield from zip(left, right, strict=True)

    def panels_round_segments(self) -> Iterator[tuple[Panel, ...]]:
        """For each segment, the panels through which a small loop round it leaves its chambers."""
        for edge in self._tri.edges():
            # Regina lists the tetrahedra in order round the edge, and p[2] is the face to the next.
            corners = [(each.simplex().index(), each.vertices()) for each in edge.embeddings()]
            yield from zip(*(self._along(t, p[2], p[0], p[1]) for t, p in corners), strict=True)

    def a_panel_at_each_cusp(self) -> Iterator[Panel]:
        for cusp in (vertex for vertex in self._tri.vertices() if vertex.isIdeal()):
            t, vertex = cusp.front().simplex().index(), cusp.front().face()
            face, end, _ = {0, 1, 2, 3} - {vertex}
            yield self._along(t, face, vertex, end)[0]


def _components(nodes: Iterable[Node], pairs: Iterable[tuple[Node, Node]]) -> dict[Node, int]:
    """The number of each node's component in a graph, by order of first appearance."""
    parent = {node: node for node in nodes}
    for first, second in pairs:
        parent[_root(parent, first)] = _root(parent, second)
    number: dict[Node, int] = {}
    return {node: number.setdefault(_root(parent, node), len(number)) for node in parent}


def _spanning_forest(ends: list[tuple[int, int]]) -> Iterator[int]:
    parent = {vertex: vertex for pair in ends for vertex in pair}
    for edge, (start, end) in enumerate(ends):
        if (first := _root(parent, start)) != (second := _root(parent, end)):
            parent[first] = second
            yield edge


def _root(parent: dict[Node, Node], node: Node) -> Node:
    while parent[node] != node:
        parent[node] = parent[parent[node]]  # which keeps the paths short
        node = parent[node]
    return node
