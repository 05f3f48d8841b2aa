"""The involutions of an ideal triangulation, each with its fixed set and its quotient orbifold.

Here an *involution* is an automorphism of order 2 that keeps the orientation. Its fixed set
consists of *strands*: circles, and arcs that end at cusps. In the quotient, a small loop round a
strand is a *meridian*, and has order 2 in the orbifold's group. See docs/symmetry.md.

That group is the fundamental group of a finite 2-complex. Take the dual spine (see
`triangulations/ideal.py`), and add a *jump* from each tetrahedron to its image. Then add 2-cells
which say that two jumps in a row are trivial, and that jumping carries each edge of the spine to
its image. A loop with one jump is a path from a tetrahedron to its image, closed up by that jump.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import regina

from heegaard_genus.topology.triangulations.ideal import cusps_of, dual_letters, dual_spine
from heegaard_genus.topology.triangulations.memo import remembered
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word


@dataclass(frozen=True)
class Strand:
    """A component of the fixed set."""

    meridian: Word  # as a loop in the quotient's 2-complex
    ends: list[int]  # the cusps at the two ends of an arc; empty for a circle


@dataclass(frozen=True)
class Quotient:
    """The quotient orbifold of a manifold by an involution."""

    # The image of tetrahedron 0, and the images of its four vertices. These determine the rest.
    name: tuple[int, list[int]]
    complex: TwoComplex  # its edges are those of the dual spine, and then each tetrahedron's jump
    strands: list[Strand]
    cusps: int  # how many the manifold has

    @property
    def meridians(self) -> list[Word]:
        return [strand.meridian for strand in self.strands]


@remembered
def strong_inversions(tri: regina.Triangulation3) -> list[Quotient]:
    """The quotient by each involution that turns every cusp over, acting as −1 on its homology.

    An involution of a torus that keeps its orientation acts as −1 exactly if it has a fixed point.
    So these are the involutions for which some strand ends at each cusp.
    """
    return [
        quotient
        for quotient in involutions(tri)
        if len({cusp for strand in quotient.strands for cusp in strand.ends}) == quotient.cusps
    ]


def involutions(tri: regina.Triangulation3) -> Iterator[Quotient]:
    """The quotient by each involution of a connected, orientable, ideal triangulation."""
    for automorphism in tri.findAllIsomorphisms(tri):
        if (
            _keeps_orientation(tri, automorphism)
            and not automorphism.isIdentity()
            and (automorphism * automorphism).isIdentity()
        ):
            yield quotient_by(tri, automorphism)


def _keeps_orientation(tri: regina.Triangulation3, automorphism: regina.Isomorphism3) -> bool:
    """The manifold is connected, so one tetrahedron decides. An orientation is +1 or −1."""
    first, image = tri.tetrahedron(0), tri.tetrahedron(automorphism.simpImage(0))
    return automorphism.facetPerm(0).sign() * image.orientation() == first.orientation()


def quotient_by(tri: regina.Triangulation3, involution: regina.Isomorphism3) -> Quotient:
    """The orbifold's 2-complex, and the strands, with the cusps numbered as by `cusps_of`."""
    action = _Action(tri, involution)
    cusp_number = {vertex: number for number, vertex in enumerate(cusps_of(tri))}
    # A strand runs through triangles and tetrahedra, or along an edge.
    arcs = [*action.arcs_in_triangles(), *action.arcs_in_tetrahedra(), *action.fixed_edges()]
    strands = [
        Strand(arc.meridian, [cusp_number[v] for v in arc.vertices if v in cusp_number])
        for arc in _joined_at_midpoints(arcs)
    ]
    name = (action.image[0], [action.vertex_map[0][v] for v in range(4)])
    return Quotient(name, action.orbifold_complex(), strands, len(cusp_number))


class _FixedArc(NamedTuple):
    """A part of a strand. It ends at vertices, or at midpoints of edges that are turned round."""

    meridian: Word
    vertices: list[int]  # by Regina's index
    midpoints: set[int]  # by Regina's index of the edge


class _Action:
    """How one involution moves the cells of a triangulation, and of its dual spine."""

    def __init__(self, tri: regina.Triangulation3, involution: regina.Isomorphism3) -> None:
        self.tri = tri
        self.spine = dual_spine(tri)
        self.letter = dual_letters(tri)
        # For each tetrahedron: its image, where its vertices go in that, and its jump's letter.
        tetrahedra = range(tri.size())
        self.image = [involution.simpImage(t) for t in tetrahedra]
        self.vertex_map = [involution.facetPerm(t) for t in tetrahedra]
        self.jump = [len(self.spine.ends) + 1 + t for t in tetrahedra]

    def _image_of_letter(self, t: int, face: int) -> int:
        """The image of the spine's letter that leaves tetrahedron t through this face."""
        return self.letter[self.image[t], self.vertex_map[t][face]]

    def orbifold_complex(self) -> TwoComplex:
        """The 2-complex that the top of this file describes."""
        cells = list(self.spine.cells)
        for t, image in enumerate(self.image):
            if t <= image:  # once for each pair
                cells.append([self.jump[t], self.jump[image]])
        for (t, face), letter in self.letter.items():
            if letter > 0:  # once for each edge of the spine
                _, neighbour = self.spine.ends[letter - 1]
                image_of_letter = self._image_of_letter(t, face)
                cells.append([letter, self.jump[neighbour], -image_of_letter, -self.jump[t]])
        ends_of_jumps = list(enumerate(self.image))
        return TwoComplex(self.tri.size(), self.spine.ends + ends_of_jumps, cells)

    def arcs_in_triangles(self) -> Iterator[_FixedArc]:
        """The axis of each triangle that is turned over, from a vertex to the opposite midpoint.

        No other triangle is its own image. If one were, and kept its two sides, the tetrahedron
        on either side would be mapped to itself with one vertex fixed. To keep the orientation,
        that map would be the identity or a rotation of order 3, and an involution gives neither.
        """
        for (t, face), letter in self.letter.items():
            if letter < 0 or self._image_of_letter(t, face) != -letter:
                continue
            tet = self.tri.tetrahedron(t)
            gluing, corners = tet.adjacentGluing(face), {0, 1, 2, 3} - {face}
            (fixed,) = (v for v in corners if self.vertex_map[t][v] == gluing[v])
            opposite_edge = tet.edge(*corners - {fixed})
            meridian = [letter, self.jump[self.image[t]]]  # through the triangle, and jump back
            yield _FixedArc(meridian, [tet.vertex(fixed).index()], {opposite_edge.index()})

    def arcs_in_tetrahedra(self) -> Iterator[_FixedArc]:
        """The axis of each tetrahedron that is its own image.

        Its vertices are swapped in two pairs, and the axis joins the midpoints of those two edges.
        """
        for t, image in enumerate(self.image):
            if image == t:
                tet = self.tri.tetrahedron(t)
                turned_edges = {tet.edge(v, self.vertex_map[t][v]).index() for v in range(4)}
                yield _FixedArc([self.jump[t]], [], turned_edges)

    def fixed_edges(self) -> Iterator[_FixedArc]:
        """Each edge that is fixed point by point. The tetrahedra round it move half way round.

        An edge of odd degree cannot pass the test: turning twice by `half` places would not bring
        its tetrahedra back, unless `half` is 0 and the map is the identity.

        The meridian goes half way round from `edge.front()`, and jumps back. That is right only
        because `dual_spine` starts each 2-cell in the tetrahedron of `edge.front()`.
        """
        for edge, letters_round_edge in zip(self.tri.edges(), self.spine.cells, strict=True):
            half = len(letters_round_edge) // 2
            first, opposite = edge.front(), edge.embedding(half)
            t = first.simplex().index()
            if (
                self.image[t] == opposite.simplex().index()
                and self.vertex_map[t] * first.vertices() == opposite.vertices()
            ):
                meridian = [*letters_round_edge[:half], self.jump[self.image[t]]]
                yield _FixedArc(meridian, [edge.vertex(0).index(), edge.vertex(1).index()], set())


def _joined_at_midpoints(arcs: list[_FixedArc]) -> Iterator[_FixedArc]:
    """The whole strands that these arcs make up.

    The meridians of one strand are conjugate, so each strand keeps that of its first arc.
    """
    waiting = list(arcs)
    while waiting:
        strand = waiting.pop(0)
        while touching := [arc for arc in waiting if arc.midpoints & strand.midpoints]:
            arc = touching[0]
            waiting.remove(arc)
            strand = _FixedArc(
                strand.meridian, strand.vertices + arc.vertices, strand.midpoints | arc.midpoints
            )
        yield strand
