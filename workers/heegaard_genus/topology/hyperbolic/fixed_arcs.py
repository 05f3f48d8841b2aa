"""The arcs that an involution fixes between two cusps, and the group of each arc's complement.

This is section 4 of docs/symmetry.md. An automorphism of a triangulation that keeps a simplex of
the barycentric subdivision fixes it point by point. So its fixed set is made of edges of that
subdivision, whose tetrahedra we call *chambers*.

A chamber is a tetrahedron with an order a, b, c, d of its vertices. The chamber's *corners* 0 to 3
are the centres of a, ab, abc and abcd, and its *wall* i is the face opposite corner i. The chambers
at one simplex of the subdivision are those that can be reached through the walls which contain it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, cycle, permutations

import regina

from heegaard_genus.topology.triangulations.cusps import gluings_of
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word

from .involutions import Quotient

_ORDERS = list(permutations(range(4)))  # chamber 24t + k is tetrahedron t with the kth of these
_PLACE_OF_ORDER = {order: place for place, order in enumerate(_ORDERS)}
_WALLS = range(4)


@dataclass(frozen=True)
class FixedArc:
    """An arc of the fixed set, from one cusp to another."""

    edge: tuple[int, ...]  # the least of its edges, as a chamber and two of that chamber's corners
    complement: TwoComplex  # its group is that of the manifold without the arc


@dataclass(frozen=True)
class _Edge:
    """An edge of the subdivision."""

    corners: tuple[int, ...]  # its two ends, as corners of any chamber round it
    chambers: list[int]  # round it, the least first
    loop: Word  # through those chambers: the boundary of its dual 2-cell


class Subdivision:
    """The chambers of a connected ideal triangulation, and the 2-complex that is dual to them.

    The complex has a vertex for each chamber, an edge through each wall, and a 2-cell round each
    edge of the subdivision. Its edges are numbered as they first appear, by chamber and then wall.
    """

    def __init__(self, tri: regina.Triangulation3) -> None:
        self._tri = tri
        self._across = list(_neighbours(tri))  # for each chamber, the one beyond each wall
        self._ends: list[tuple[int, int]] = []
        self._letter: dict[tuple[int, int], int] = {}  # that leaves a chamber through a wall
        for chamber, neighbours in enumerate(self._across):
            for wall, neighbour in enumerate(neighbours):
                if chamber < neighbour:
                    self._ends.append((chamber, neighbour))
                    self._letter[chamber, wall] = len(self._ends)
                    self._letter[neighbour, wall] = -len(self._ends)
        self._edges = [edge for walls in combinations(_WALLS, 2) for edge in self._edges_in(walls)]

    def arcs_between_cusps(self, involution: Quotient) -> Iterator[FixedArc]:
        """Each arc that this involution fixes, and whose ends are at different cusps."""
        image = self._images_of_chambers(involution)
        fixed = [edge for edge in self._edges if image[edge.chambers[0]] in edge.chambers]
        for strand in self._joined(fixed):
            cusps = {self._cusp(edge.chambers[0]) for edge in strand if 0 in edge.corners}
            if len(cusps) == 2:
                # Each 2-cell meets the subdivision's edges only in its own, so the complex without
                # the arc's 2-cells carries the group of the arc's complement.
                cells = [edge.loop for edge in self._edges if edge not in strand]
                complement = TwoComplex(len(self._across), self._ends, cells)
                # A chamber alone would not name the arc: its opposite edges can lie on two.
                least_edge = min((edge.chambers[0], *edge.corners) for edge in strand)
                yield FixedArc(least_edge, complement)

    def _edges_in(self, walls: tuple[int, ...]) -> Iterator[_Edge]:
        """The edges in which these two walls of a chamber meet."""
        corners = tuple(corner for corner in range(4) if corner not in walls)
        seen: set[int] = set()
        for first in range(len(self._across)):
            if first in seen:
                continue
            chamber, chambers, loop = first, [], []
            for wall in cycle(walls):
                chambers.append(chamber)
                loop.append(self._letter[chamber, wall])
                chamber = self._across[chamber][wall]
                if chamber == first and wall == walls[-1]:
                    break
            seen.update(chambers)
            yield _Edge(corners, chambers, loop)

    def _images_of_chambers(self, involution: Quotient) -> dict[int, int]:
        """An automorphism takes wall i to wall i, so the image of chamber 0 decides the others."""
        tetrahedron, vertices = involution.name
        image = {0: _chamber(tetrahedron, vertices)}
        reached = [0]
        for chamber in reached:  # the list grows as we go
            for wall, neighbour in enumerate(self._across[chamber]):
                if neighbour not in image:
                    image[neighbour] = self._across[image[chamber]][wall]
                    reached.append(neighbour)
        return image

    def _joined(self, edges: list[_Edge]) -> list[list[_Edge]]:
        """These edges, grouped by the components that they form. They do not join at a cusp."""
        components: list[tuple[set[tuple[int, int]], list[_Edge]]] = []  # points and edges
        for edge in edges:
            points = {
                self._point(edge.chambers[0], corner) for corner in edge.corners if corner > 0
            }
            members = [edge]
            for touching in [each for each in components if each[0] & points]:
                components.remove(touching)
                points, members = points | touching[0], members + touching[1]
            components.append((points, members))
        return [members for _, members in components]

    def _point(self, chamber: int, corner: int) -> tuple[int, int]:
        """Corner 1, 2 or 3, as the dimension and Regina's index of the simplex that it centres."""
        t, order = _tetrahedron_and_order(chamber)
        tet = self._tri.tetrahedron(t)
        simplex = {1: tet.edge(*order[:2]), 2: tet.triangle(order[3]), 3: tet}[corner]
        return corner, simplex.index()

    def _cusp(self, chamber: int) -> int:
        """Regina's index of the chamber's corner 0."""
        t, order = _tetrahedron_and_order(chamber)
        return int(self._tri.tetrahedron(t).vertex(order[0]).index())


def _chamber(tetrahedron: int, order: Iterable[int]) -> int:
    return len(_ORDERS) * tetrahedron + _PLACE_OF_ORDER[tuple(order)]


def _tetrahedron_and_order(chamber: int) -> tuple[int, tuple[int, ...]]:
    tetrahedron, place = divmod(chamber, len(_ORDERS))
    return tetrahedron, _ORDERS[place]


def _neighbours(tri: regina.Triangulation3) -> Iterator[list[int]]:
    """For each chamber in turn, the chambers beyond its four walls."""
    for t, gluings in enumerate(gluings_of(tri)):
        for a, b, c, d in _ORDERS:
            neighbour, image = gluings[d]
            yield [
                _chamber(t, (b, a, c, d)),
                _chamber(t, (a, c, b, d)),
                _chamber(t, (a, b, d, c)),
                _chamber(neighbour, (image[a], image[b], image[c], image[d])),
            ]
