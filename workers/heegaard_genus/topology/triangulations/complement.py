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

# The surface meets a face in arcs, each of which cuts off one vertex. A panel is named by its
# tetrahedron, its face, a vertex of that face, and its *depth*: how many arcs part it from that
# vertex. These are plain tuples for speed, since a large surface has very many.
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
    """Each component of the complement of an embedded surface.

    The triangulation must have no boundary triangles. A piece's generators are its dual edges
    outside a spanning tree, and it has a relator for each of its segments.
    """
    cut = _Cut(surface)
    chamber_of = _components(cut.panels(), cut.panels_that_meet())

    # The dual edges. A panel has two names, one in each of its tetrahedra. Each name gets the
    # letter (see `skeleton.py`) that leaves that tetrahedron through the panel.
    letter_of: dict[Panel, int] = {}
    ends: list[tuple[int, int]] = []  # the two chambers that each dual edge joins
    for panel in chamber_of:
        if panel not in letter_of:
            behind = cut.seen_from_behind(panel)
            ends.append((chamber_of[panel], chamber_of[behind]))
            letter_of[panel] = len(ends)
            letter_of[behind] = -len(ends)
    piece_of = _components(sorted(set(chamber_of.values())), ends)  # for each chamber

    # Each piece numbers its own generators from 1.
    forest = set(_spanning_forest(ends))
    generators_in = dict.fromkeys(piece_of.values(), 0)
    new_letter: dict[int, int] = {}
    for edge, (chamber, _) in enumerate(ends):
        if edge not in forest:
            piece = piece_of[chamber]
            generators_in[piece] += 1
            new_letter[edge + 1] = generators_in[piece]
            new_letter[-(edge + 1)] = -generators_in[piece]

    relators_in: dict[int, list[Word]] = {piece: [] for piece in generators_in}
    for panels in cut.panels_round_segments():
        word = [new_letter[letter_of[panel]] for panel in panels if letter_of[panel] in new_letter]
        relators_in[piece_of[chamber_of[panels[0]]]].append(word)

    pieces_at_cusps = [piece_of[chamber_of[panel]] for panel in cut.a_panel_at_each_cusp()]
    return [
        Piece(generators, relators_in[piece], cusps=pieces_at_cusps.count(piece))
        for piece, generators in generators_in.items()
    ]


class _Cut:
    """A triangulation's panels, which depend only on how many arcs cut off each face's vertices."""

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
        """Every panel, under both of its names."""
        for t in range(self._tri.size()):
            for face, vertex in permutations(range(4), 2):
                for depth in range(self._arcs[t, face, vertex]):
                    yield t, face, vertex, depth
            for face in range(4):
                yield t, face, _MIDDLE, _MIDDLE

    def seen_from_behind(self, panel: Panel) -> Panel:
        """The same panel, as the tetrahedron beyond its face names it."""
        t, face, vertex, depth = panel
        tet = self._tri.tetrahedron(t)
        gluing = tet.adjacentGluing(face)
        vertex_behind = _MIDDLE if vertex == _MIDDLE else gluing[vertex]
        return tet.adjacentSimplex(face).index(), gluing[face], vertex_behind, depth

    def _along(self, t: int, face: int, start: int, end: int) -> list[Panel]:
        """A face's panels along its edge from `start` to `end`: one at each segment, in order."""
        return [
            *((t, face, start, depth) for depth in range(self._arcs[t, face, start])),
            (t, face, _MIDDLE, _MIDDLE),
            *((t, face, end, depth) for depth in reversed(range(self._arcs[t, face, end]))),
        ]

    def panels_that_meet(self) -> Iterator[tuple[Panel, Panel]]:
        """The pairs of panels in one tetrahedron that share a segment.

        Disjoint discs cut a ball into balls, each of which meets the boundary in one connected
        region. So these pairs join up the panels of each chamber.
        """
        for t in range(self._tri.size()):
            for start, end in combinations(range(4), 2):
                faces_at_edge = {0, 1, 2, 3} - {start, end}
                left, right = (self._along(t, face, start, end) for face in faces_at_edge)
                yield from zip(left, right, strict=True)

    def panels_round_segments(self) -> Iterator[tuple[Panel, ...]]:
        """For each segment, the panels through which a small loop round it leaves its chambers."""
        for edge in self._tri.edges():
            panels_by_face = []
            for embedding in edge.embeddings():  # Regina lists them in order round the edge
                t, vertices = embedding.simplex().index(), embedding.vertices()
                start, end, face_to_next = vertices[0], vertices[1], vertices[2]
                panels_by_face.append(self._along(t, face_to_next, start, end))
            yield from zip(*panels_by_face, strict=True)

    def a_panel_at_each_cusp(self) -> Iterator[Panel]:
        """For each ideal vertex, one of the panels that touch it."""
        for cusp in (vertex for vertex in self._tri.vertices() if vertex.isIdeal()):
            t, vertex = cusp.front().simplex().index(), cusp.front().face()
            face, end, _ = {0, 1, 2, 3} - {vertex}  # any face and edge at the vertex will do
            yield self._along(t, face, vertex, end)[0]


def _components(nodes: Iterable[Node], pairs: Iterable[tuple[Node, Node]]) -> dict[Node, int]:
    """The number of each node's component in a graph, by order of first appearance."""
    parent = {node: node for node in nodes}
    for first, second in pairs:
        parent[_root(parent, first)] = _root(parent, second)
    number: dict[Node, int] = {}
    return {node: number.setdefault(_root(parent, node), len(number)) for node in parent}


def _spanning_forest(ends: list[tuple[int, int]]) -> Iterator[int]:
    """The numbers of the edges that close no loop with earlier ones, given each edge's ends."""
    parent = {vertex: vertex for pair in ends for vertex in pair}
    for edge, (start, end) in enumerate(ends):
        first, second = _root(parent, start), _root(parent, end)
        if first != second:
            parent[first] = second
            yield edge


def _root(parent: dict[Node, Node], node: Node) -> Node:
    """The node that stands for this one's component, in a union-find structure."""
    while parent[node] != node:
        parent[node] = parent[parent[node]]  # which keeps the paths short
        node = parent[node]
    return node
