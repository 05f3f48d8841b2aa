"""Words and 2-complexes, and the edges and triangles of a triangulation as such a complex."""

from __future__ import annotations

from dataclasses import dataclass

import regina

from .memo import remembered

# The vertices at the ends of a tetrahedron's six edges, in Regina's order.
EDGE_ENDS = ((0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3))

# For the face opposite each vertex, whose own vertices are i < j < k: its edges ij, jk and ik.
FACE_EDGES = ((3, 5, 4), (1, 5, 2), (0, 4, 2), (0, 3, 1))

# A word is a path of edges, as a list of *letters*. The letter e + 1 runs along edge e, and the
# letter −(e + 1) runs against it. In a presentation, the edges are the generators.
Word = list[int]


@dataclass(frozen=True)
class TwoComplex:
    """A graph with 2-cells attached. Its vertices and its edges are numbered from 0."""

    vertices: int  # how many there are
    ends: list[tuple[int, int]]  # the vertices at which each edge starts and stops
    cells: list[Word]  # the boundary of each 2-cell

    def spanning_tree(self, edges: list[int]) -> list[int] | None:
        """A tree of these edges that joins all the vertices, or None if they do not join them.

        It takes each edge in turn unless that would close a loop (Kruskal).
        """
        parent = list(range(self.vertices))  # following these leads to one root in each component

        def root(v: int) -> int:
            while parent[v] != v:
                parent[v] = parent[parent[v]]  # which keeps the paths short
                v = parent[v]
            return v

        tree = []
        for edge in edges:
            start, stop = map(root, self.ends[edge])
            if start != stop:
                parent[stop] = start
                tree.append(edge)
        return tree if len(tree) == self.vertices - 1 else None


@dataclass(frozen=True)
class Skeleton(TwoComplex):
    """The 2-skeleton of a triangulation, whose 2-cells are its triangles.

    Certificates *number* edges and triangles as here, which owes nothing to the *index* that Regina
    gives them. Going through the tetrahedra in order, edges are numbered as they first appear among
    01, 02, 03, 12, 13, 23, and point as they do there. Triangles are numbered as they first appear
    opposite the vertices 0, 1, 2, 3. Vertices keep Regina's indices.
    """

    letters: list[Word]  # for each tetrahedron, the letters that run along 01, 02, 03, 12, 13, 23
    numbers: dict[int, int]  # from Regina's index of a triangle to our number
    edges: list[int]  # from our number of an edge to Regina's index

    @staticmethod
    @remembered
    def of(tri: regina.Triangulation3) -> Skeleton:
        """The triangulation's skeleton. It is shared between callers, so must not be changed."""
        reginas_letter: dict[int, int] = {}  # by an edge's index, the letter in Regina's direction
        triangle_numbers: dict[int, int] = {}
        ends: list[tuple[int, int]] = []
        letters: list[Word] = []
        boundaries: list[Word] = []
        has_one_vertex = tri.countVertices() == 1  # as is usual; it saves asking Regina
        for tet in tri.tetrahedra():
            vertices = [0] * 4 if has_one_vertex else [tet.vertex(i).index() for i in range(4)]
            own_letters = []
            for place, (i, j) in enumerate(EDGE_ENDS):
                edge = tet.edge(place).index()
                sign = 1 if tet.edgeMapping(place)[0] == i else -1  # of i→j, in Regina's direction
                if edge not in reginas_letter:
                    ends.append((vertices[i], vertices[j]))
                    reginas_letter[edge] = sign * len(ends)
                own_letters.append(sign * reginas_letter[edge])
            letters.append(own_letters)
            for face, (ij, jk, ik) in enumerate(FACE_EDGES):
                triangle = tet.triangle(face).index()
                if triangle not in triangle_numbers:
                    triangle_numbers[triangle] = len(boundaries)
                    boundaries.append([own_letters[ij], own_letters[jk], -own_letters[ik]])
        return Skeleton(
            vertices=tri.countVertices(),
            ends=ends,
            cells=boundaries,
            letters=letters,
            numbers=triangle_numbers,
            edges=list(reginas_letter),
        )


def rose(generators: int, relators: list[Word]) -> TwoComplex:
    """The 2-complex of a presentation: one vertex, a loop for each generator, and the relators."""
    return TwoComplex(1, [(0, 0)] * generators, relators)


def new_letters(kept_edges: list[int]) -> dict[int, int]:
    """What each letter of these edges becomes, when they alone are renumbered in this order."""
    letters = {}
    for new_letter, edge in enumerate(kept_edges, 1):
        letters[edge + 1] = new_letter
        letters[-(edge + 1)] = -new_letter
    return letters
