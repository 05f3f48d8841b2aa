"""The edges and triangles of a triangulation as plain lists, numbered by first appearance."""

from __future__ import annotations

from dataclasses import dataclass

import regina

from .memo import remembered

EDGE_ENDS = ((0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3))

# For the face opposite each vertex: its three edges in the order i→j, j→k, i→k.
FACE_EDGES = ((3, 5, 4), (1, 5, 2), (0, 4, 2), (0, 3, 1))

# A word is a list of letters; letter ±(e + 1) runs along or against edge e.
Word = list[int]


@dataclass(frozen=True)
class TwoComplex:
    """A graph with 2-cells attached. Its vertices and its edges are numbered from 0."""

    vertices: int
    ends: list[tuple[int, int]]  # the vertices at which each edge starts and stops
    cells: list[Word]  # the boundary of each 2-cell

    def spanning_tree(self, edges: list[int]) -> list[int] | None:
        """Some of these edges that join all the vertices, if they do."""
        parent, tree = list(range(self.vertices)), []

        def root(v: int) -> int:
            while parent[v] != v:
                parent[v] = v = parent[parent[v]]
            return v

        for edge in edges:
            a, b = map(root, self.ends[edge])
            if a != b:
                parent[b] = a
                tree.append(edge)
        return tree if len(tree) == self.vertices - 1 else None


@dataclass(frozen=True)
class Skeleton(TwoComplex):
    """The 2-skeleton of a triangulation, whose 2-cells are its triangles.

    Certificates use this numbering, which owes nothing to Regina's own. Going through the
    tetrahedra in order, edges are numbered as they first appear among 01, 02, 03, 12, 13, 23, and
    point as they do there; triangles likewise, by opposite vertex.
    """

    letters: list[Word]  # of each tetrahedron's six edges
    numbers: dict[int, int]  # of the triangles, by Regina's index
    edges: list[int]  # Regina's index of each

    @staticmethod
    @remembered
    def of(tri: regina.Triangulation3) -> Skeleton:
        first: dict[int, tuple[int, bool]] = {}
        numbers: dict[int, int] = {}
        ends, letters, triangles, several = [], [], [], tri.countVertices() > 1
        for tet in tri.tetrahedra():
            row, corners = [], [tet.vertex(i).index() if several else 0 for i in range(4)]
            for local, (i, j) in enumerate(EDGE_ENDS):
                edge, along = tet.edge(local).index(), tet.edgeMapping(local)[0] == i
                if edge not in first:
                    first[edge] = (len(first) + 1, along)
                    ends.append((corners[i], corners[j]))
                letter, direction = first[edge]
                row.append(letter if along == direction else -letter)
            letters.append(row)
            for face, (a, b, c) in enumerate(FACE_EDGES):
                if (triangle := tet.triangle(face).index()) not in numbers:
                    numbers[triangle] = len(numbers)
                    triangles.append([row[a], row[b], -row[c]])
        return Skeleton(tri.countVertices(), ends, triangles, letters, numbers, list(first))


def rose(generators: int, relators: list[Word]) -> TwoComplex:
    """The 2-complex of a presentation."""
    return TwoComplex(1, [(0, 0)] * generators, relators)
