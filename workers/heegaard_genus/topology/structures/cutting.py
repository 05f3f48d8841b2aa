"""The groups of the two sides of a normal torus, with one basis of slopes in both.

The torus cuts each edge of the triangulation into *segments*, each triangle into *panels*, and each
tetrahedron into *chambers*. A side, less the triangulation's vertex, retracts onto its dual
2-complex: a vertex in each chamber, an edge through each panel, and a 2-cell round each segment.

The torus has a dual 2-complex too: a vertex in each normal disc, an edge across each normal arc,
and a 2-cell round each point where it meets an edge. Pushing the torus off itself into a side
carries the edge across an arc to the edge through the panel beside that arc. So two loops that
generate the torus's group can be written in both sides.

Stored certificates give their slopes in this basis, which depends on the order in which the edges
of the torus's complex are made. That order must not change.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import regina

from heegaard_genus.errors import IllegalConstruction
from heegaard_genus.topology.groups.presentations import ShortPresentation
from heegaard_genus.topology.groups.tietze import inverse
from heegaard_genus.topology.triangulations.ideal import dual_letters
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word


@dataclass(frozen=True)
class Side:
    """One side of the torus: its group, and the basis of the torus's group within it, in two forms.

    The first three fields are a presentation that Regina has shortened, so they may differ between
    its versions. The last two depend only on the triangulation and the torus.
    """

    generators: int
    relators: list[Word]
    basis: list[Word]  # the slopes (1, 0) and (0, 1), as words in the generators
    complex: TwoComplex  # the dual 2-complex
    loops: list[Word]  # the same two slopes, as paths in that complex


def sides_of(torus: regina.NormalSurface) -> list[Side]:
    """The side that holds the triangulation's vertex, and then the other side.

    The torus must be a connected normal surface in a closed triangulation. IllegalConstruction is
    raised unless it is a torus, it separates, and the triangulation has one vertex.
    """
    tri = torus.triangulation()
    # With one vertex every edge is a loop, and the torus separates if each meets it evenly often.
    weights = (torus.edgeWeight(edge).pythonValue() for edge in range(tri.countEdges()))
    if tri.countVertices() > 1 or any(weight % 2 == 1 for weight in weights):
        raise IllegalConstruction("the torus does not separate, or there are several vertices")
    duals = _DualComplexes(torus)
    basis = _basis(duals.torus.finished())
    sides = []
    for number in (0, 1):
        complex = duals.sides[number].finished()
        loops = [duals.pushed_into(number, loop) for loop in basis]
        short = ShortPresentation(complex)
        words = [short.word(loop) for loop in loops]
        sides.append(Side(short.generators, short.relators, words, complex, loops))
    return sides


class _Corner(NamedTuple):
    """A corner of a face of a tetrahedron. Faces are numbered by the opposite vertex."""

    tetrahedron: int
    face: int
    vertex: int


class _Quadrilaterals(NamedTuple):
    """The parallel quadrilaterals in one tetrahedron."""

    copies: int
    partner: int  # they part vertex 0 and this vertex from the other two


class _Names:
    """A name for each arc, panel, disc and chamber, from a corner and a depth.

    The *depth* counts the arcs, or the discs, that lie between the thing and the corner's vertex.
    Within one tetrahedron a thing has one name, from whichever corner it is reached.
    """

    _MIDDLE = -1  # in place of a vertex, for what lies beyond the triangles at every vertex

    def __init__(self, torus: regina.NormalSurface) -> None:
        tetrahedra = range(torus.triangulation().size())
        self._triangles = [
            [torus.triangles(t, vertex).pythonValue() for vertex in range(4)] for t in tetrahedra
        ]
        # Regina's type q pairs vertex 0 with q + 1. An embedded surface has at most one type.
        self._quadrilaterals = [
            max(_Quadrilaterals(torus.quads(t, q).pythonValue(), q + 1) for q in range(3))
            for t in tetrahedra
        ]

    def count_arcs(self, corner: _Corner) -> int:
        """How many normal arcs cut off this corner."""
        t, face, vertex = corner
        arcs = self._triangles[t][vertex]
        # Quadrilaterals pair each vertex v with v XOR partner. In the face opposite one vertex of a
        # pair, their arcs cut off the other.
        if vertex ^ self._quadrilaterals[t].partner == face:
            arcs += self._quadrilaterals[t].copies
        return arcs

    def arc(self, corner: _Corner, depth: int) -> Hashable:
        return corner, depth

    def panel(self, corner: _Corner, depth: int) -> Hashable:
        if depth < self.count_arcs(corner):
            return corner, depth
        return corner.tetrahedron, corner.face, self._MIDDLE

    def disc(self, corner: _Corner, depth: int) -> Hashable:
        """The normal disc that holds this arc."""
        return self._layer(corner, depth, last=self._quadrilaterals[corner.tetrahedron].copies - 1)

    def chamber(self, corner: _Corner, depth: int) -> Hashable:
        """The chamber that has this panel on its boundary."""
        return self._layer(corner, depth, last=self._quadrilaterals[corner.tetrahedron].copies)

    def _layer(self, corner: _Corner, depth: int, last: int) -> Hashable:
        """Past the triangles, layers are numbered from 0, by vertex 0, to `last` at the far end."""
        t, _, vertex = corner
        if depth < self._triangles[t][vertex]:
            return t, vertex, depth
        past_triangles = depth - self._triangles[t][vertex]
        if vertex in (0, self._quadrilaterals[t].partner):
            return t, self._MIDDLE, past_triangles
        return t, self._MIDDLE, last - past_triangles


class _NamedComplex:
    """A 2-complex under construction. Vertices and edges are numbered as they are first named."""

    def __init__(self) -> None:
        self.letter: dict[Hashable, int] = {}  # ±(e + 1), for each of the two names of edge e
        self._vertices: dict[Hashable, int] = {}
        self._ends: list[tuple[int, int]] = []
        self._cells: list[Word] = []

    def add_edge(self, forwards: Hashable, back: Hashable, start: Hashable, end: Hashable) -> None:
        """An edge has a name for each direction: what it crosses, as seen from where it leaves."""
        self._ends.append((self._vertex(start), self._vertex(end)))
        self.letter[forwards] = len(self._ends)
        self.letter[back] = -len(self._ends)

    def add_cell(self, boundary: list[Hashable]) -> None:
        self._cells.append([self.letter[name] for name in boundary])

    def finished(self) -> TwoComplex:
        return TwoComplex(len(self._vertices), self._ends, self._cells)

    def _vertex(self, name: Hashable) -> int:
        return self._vertices.setdefault(name, len(self._vertices))


class _DualComplexes:
    """The dual 2-complexes of the torus and of its two sides.

    Every corner is at the triangulation's one vertex, and crossing the torus changes the side. So
    whatever lies at depth d is in side d mod 2.
    """

    def __init__(self, torus: regina.NormalSurface) -> None:
        self.torus = _NamedComplex()
        self.sides = [_NamedComplex(), _NamedComplex()]
        self._names = _Names(torus)
        # For each side: its letter that runs beside each letter of the torus's complex.
        self._beside: list[dict[int, int]] = [{}, {}]
        tri = torus.triangulation()
        for here, there in _glued_corners(tri):
            self._cross_panels(here, there)
            self._cross_arcs(here, there)
        for edge in tri.edges():
            self._go_round(edge, weight=torus.edgeWeight(edge.index()).pythonValue())

    def pushed_into(self, side: int, path: Word) -> Word:
        """A path in the torus's complex, as a path in that of side 0 or 1."""
        return [self._beside[side][letter] for letter in path]

    def _cross_panels(self, here: _Corner, there: _Corner) -> None:
        """Give the sides an edge through each panel, from this corner to the triangle's middle."""
        names = self._names
        for depth in range(names.count_arcs(here) + 1):
            side = self.sides[depth % 2]
            panel = names.panel(here, depth)
            if panel not in side.letter:  # the middle panel is reached from all three corners
                start, end = names.chamber(here, depth), names.chamber(there, depth)
                side.add_edge(panel, names.panel(there, depth), start, end)

    def _cross_arcs(self, here: _Corner, there: _Corner) -> None:
        """Give the torus an edge across each arc at this corner, and note the panels beside it."""
        names = self._names
        for depth in range(names.count_arcs(here)):
            arc = names.arc(here, depth)
            start, end = names.disc(here, depth), names.disc(there, depth)
            self.torus.add_edge(arc, names.arc(there, depth), start, end)
            across_arc = self.torus.letter[arc]
            for panel_depth in (depth, depth + 1):
                side = panel_depth % 2
                through_panel = self.sides[side].letter[names.panel(here, panel_depth)]
                self._beside[side][across_arc] = through_panel
                self._beside[side][-across_arc] = -through_panel

    def _go_round(self, edge: regina.Edge3, weight: int) -> None:
        """Add a 2-cell round each segment of an edge, and round each of its `weight` points."""
        names = self._names
        panels_round: list[list[Hashable]] = [[] for _ in range(weight + 1)]
        arcs_round: list[list[Hashable]] = [[] for _ in range(weight)]
        # Regina lists the tetrahedra in order round the edge. In each, the edge runs from vertex
        # p[0] to p[1], and p[2] is the face that leads to the next.
        for embedding in edge.embeddings():
            t, p = embedding.simplex().index(), embedding.vertices()
            start, end = _Corner(t, p[2], p[0]), _Corner(t, p[2], p[1])
            at_start = names.count_arcs(start)
            at_end = weight - at_start
            # What touches the edge in that face, in order from the edge's start to its end.
            panels = [names.panel(start, depth) for depth in range(at_start + 1)]
            panels += [names.panel(end, depth) for depth in reversed(range(at_end))]
            arcs = [names.arc(start, depth) for depth in range(at_start)]
            arcs += [names.arc(end, depth) for depth in reversed(range(at_end))]
            for boundary, panel in zip(panels_round, panels, strict=True):
                boundary.append(panel)
            for boundary, arc in zip(arcs_round, arcs, strict=True):
                boundary.append(arc)
        for depth, boundary in enumerate(panels_round):
            self.sides[depth % 2].add_cell(boundary)
        for boundary in arcs_round:
            self.torus.add_cell(boundary)


def _glued_corners(tri: regina.Triangulation3) -> Iterator[tuple[_Corner, _Corner]]:
    """Each corner of each triangle once, as the two tetrahedra that share the triangle name it."""
    for (t, face), letter in dual_letters(tri).items():
        if letter > 0:  # the triangle's other face has the negative letter
            neighbour = tri.tetrahedron(t).adjacentSimplex(face).index()
            gluing = tri.tetrahedron(t).adjacentGluing(face)
            for vertex in range(4):
                if vertex != face:
                    yield _Corner(t, face, vertex), _Corner(neighbour, gluing[face], gluing[vertex])


def _basis(torus: TwoComplex) -> list[Word]:
    """Two loops at vertex 0 that generate the group of a torus.

    Take a spanning tree, and a spanning tree of the dual graph that avoids it. Collapsing the first
    and merging the 2-cells along the second leaves one vertex, one 2-cell and 2 − χ edges. The
    loops through those edges generate the group.
    """
    edges = list(range(len(torus.ends)))
    tree = torus.spanning_tree(edges) or []
    cells_at = defaultdict(list)
    for number, cell in enumerate(torus.cells):
        for letter in cell:
            cells_at[abs(letter) - 1].append(number)
    dual_graph = TwoComplex(len(torus.cells), [(cells_at[e][0], cells_at[e][1]) for e in edges], [])
    outside_tree = sorted(set(edges) - set(tree))
    dual_tree = dual_graph.spanning_tree(outside_tree) or []
    left_over = sorted(set(outside_tree) - set(dual_tree))
    if len(left_over) != 2:
        raise IllegalConstruction("the surface is no torus")
    path_to = _paths_from_vertex_0(torus, tree)
    loops = []
    for edge in left_over:
        start, end = torus.ends[edge]
        loops.append([*path_to[start], edge + 1, *inverse(path_to[end])])
    return loops


def _paths_from_vertex_0(complex: TwoComplex, tree: list[int]) -> dict[int, Word]:
    """The path to each vertex, within a spanning tree."""
    path_to: dict[int, Word] = {0: []}
    while len(path_to) < complex.vertices:
        for edge in tree:
            start, end = complex.ends[edge]
            if start in path_to and end not in path_to:
                path_to[end] = [*path_to[start], edge + 1]
            elif end in path_to and start not in path_to:
                path_to[start] = [*path_to[end], -(edge + 1)]
    return path_to
