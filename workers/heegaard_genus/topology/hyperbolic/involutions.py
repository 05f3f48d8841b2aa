"""The involutions that a splitting of genus 2 could give, and the witnesses that refute them.

docs/symmetry.md has the argument, under the names used here.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import regina

from heegaard_genus.topology.triangulations.ideal import cusps_of, dual_letters, dual_spine
from heegaard_genus.topology.triangulations.memo import remembered
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word


@dataclass(frozen=True)
class Strand:
    """A component of the fixed set: a loop once round it, and the cusps at its ends, if any."""

    meridian: Word
    ends: list[int]


class Quotient:
    """The orbifold by an automorphism of order 2 that keeps the orientation.

    `complex` has the orbifold's group. It is the dual spine with one more edge from each
    tetrahedron to its image, and cells that make those edges square to 1 and carry each other edge
    to its image.
    """

    def __init__(self, tri: regina.Triangulation3, involution: regina.Isomorphism3) -> None:
        n, spine, letter = tri.size(), dual_spine(tri), dual_letters(tri)
        to, perm = ([f(t) for t in range(n)] for f in (involution.simpImage, involution.facetPerm))
        self.name = (to[0], [perm[0][v] for v in range(4)])
        turn = [len(spine.ends) + 1 + t for t in range(n)]
        cells = spine.cells + [[turn[t], turn[to[t]]] for t in range(n) if t <= to[t]]
        cusp = {vertex: number for number, vertex in enumerate(cusps_of(tri))}
        self.cusps = len(cusp)

        # The pieces of the fixed set, each with the edges whose midpoints it runs to.
        pieces: list[tuple[Strand, set[int]]] = []
        for (t, face), x in letter.items():
            if x > 0:
                u, y = spine.ends[x - 1][1], letter[to[t], perm[t][face]]
                cells.append([x, turn[u], -y, -turn[t]])
                if y == -x:  # the axis runs from a vertex of the triangle across the opposite side
                    tet = tri.tetrahedron(t)
                    (v,) = (
                        v
                        for v in range(4)
                        if v != face and perm[t][v] == tet.adjacentGluing(face)[v]
                    )
                    side = tet.edge(*{0, 1, 2, 3} - {face, v}).index()
                    pieces.append((Strand([x, turn[u]], [tet.vertex(v).index()]), {side}))
        for t in (t for t in range(n) if to[t] == t):  # it joins two opposite edges
            sides = {tri.tetrahedron(t).edge(v, perm[t][v]).index() for v in range(4)}
            pieces.append((Strand([turn[t]], []), sides))
        for edge, cell in zip(tri.edges(), spine.cells, strict=True):  # or is an edge
            half, first = len(cell) // 2, edge.front()
            t, opposite = first.simplex().index(), edge.embedding(half)
            if (to[t], perm[t] * first.vertices()) == (
                opposite.simplex().index(),
                opposite.vertices(),
            ):
                ends = [edge.vertex(end).index() for end in (0, 1)]
                pieces.append((Strand([*cell[:half], turn[to[t]]], ends), set()))

        self.complex = TwoComplex(n, spine.ends + list(enumerate(to)), cells)
        self.strands = [
            Strand(strand.meridian, [cusp[v] for v in strand.ends if v in cusp])
            for strand in _joined(pieces)
        ]

    @property
    def meridians(self) -> list[Word]:
        return [strand.meridian for strand in self.strands]


def _joined(pieces: list[tuple[Strand, set[int]]]) -> Iterator[Strand]:
    while pieces:
        strand, sides = pieces.pop(0)
        while touching := [piece for piece in pieces if piece[1] & sides]:
            pieces.remove(touching[0])
            strand, sides = (
                Strand(strand.meridian, strand.ends + touching[0][0].ends),
                sides | touching[0][1],
            )
        yield strand


def involutions(tri: regina.Triangulation3) -> Iterator[Quotient]:
    """By each automorphism of order 2 that keeps the orientation."""
    for each in tri.findAllIsomorphisms(tri):
        kept = each.facetPerm(0).sign() * tri.tetrahedron(each.simpImage(0)).orientation()
        if (
            kept == tri.tetrahedron(0).orientation()
            and not each.isIdentity()
            and (each * each).isIdentity()
        ):
            yield Quotient(tri, each)


@remembered
def strong_inversions(tri: regina.Triangulation3) -> list[Quotient]:
    """Those that turn every cusp over, which is to say that strands end at each."""
    return [q for q in involutions(tri) if len({c for s in q.strands for c in s.ends}) == q.cusps]
