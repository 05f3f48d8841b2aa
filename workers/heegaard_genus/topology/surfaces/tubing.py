"""Tubes and octagons as normal surfaces in the gadget, derived from its fundamental surfaces."""

from __future__ import annotations

from functools import cache
from itertools import combinations

import numpy as np
import regina

from heegaard_genus.topology.triangulations.gadget import BOUNDARY, POSITIONS, SIGNATURE, Position
from heegaard_genus.topology.triangulations.skeleton import EDGE_ENDS

from .coordinates import Segment, Surface, SurfaceSpace, from_regina, on_edge, quad_type

# What the gadget makes normal, by coordinates in one tetrahedron: the two discs that a tube
# joins, in order, or one octagon.
Piece = tuple[int, ...]

TUBES: tuple[Piece, ...] = tuple(pair for pair in combinations(range(7), 2) if pair[0] < 4)
OCTAGONS: tuple[Piece, ...] = ((7,), (8,), (9,))


def _companions(piece: Piece) -> list[int]:
    """The normal discs that can lie beside the piece."""
    if piece in OCTAGONS:
        return [0, 1, 2, 3]
    i, j = piece
    return [0, 1, 2, 3, j if j >= 4 else 4 + quad_type(i, j)]


@cache
def _gadget_surfaces() -> list[regina.NormalSurface]:
    gadget = regina.Triangulation3(SIGNATURE)
    surfaces = regina.NormalSurfaces(
        gadget, regina.NormalCoords.Standard, regina.NormalList.Fundamental
    )
    return sorted(map(regina.NormalSurface, surfaces), key=lambda s: from_regina(s).tolist())


def _copies(piece: Piece, position: Position) -> list[regina.NormalSurface]:
    """The gadget's discs or annuli that have the same boundary as these one or two discs."""

    def fits(surface: regina.NormalSurface) -> bool:
        coordinates = from_regina(surface)
        for i, j in EDGE_ENDS:
            a, b = position[i], position[j]
            holder = BOUNDARY[next(v for v in range(4) if v not in (a, b))]
            if coordinates[holder] @ on_edge(a, b) != sum(on_edge(i, j)[k] for k in piece):
                return False
        return surface.eulerChar() == 2 - len(piece) and surface.countBoundaries() == len(piece)

    return list(filter(fits, _gadget_surfaces()))


@cache
def tubing(piece: Piece) -> tuple[Position, Surface, dict[int, Surface]]:
    """A position of the gadget, the piece in it, and a disjoint copy of each disc beside it."""
    for position in POSITIONS:
        for core in _copies(piece, position):
            beside = {
                disc: from_regina(copy)
                for disc in _companions(piece)
                for copy in _copies((disc,), position)
                if copy.disjoint(core)
            }
            if len(beside) == len(_companions(piece)):
                return position, from_regina(core), beside
    raise LookupError(f"the gadget does not hold {piece}")


def in_gadget(surface: Surface, t: int, piece: Piece) -> tuple[Position, Surface]:
    """The surface with this piece in tetrahedron t, as a normal one in `with_gadget`."""
    position, core, beside = tubing(piece)
    rest = surface[t].copy()
    rest[list(piece)] -= 1
    inside = core + sum(rest[disc] * beside[disc] for disc in np.flatnonzero(rest).tolist())
    return position, np.vstack([np.delete(surface, t, axis=0), inside])


def _discs_along(discs: list[int], i: int, j: int) -> list[int]:
    """The normal discs that cross edge ij, from i to j."""
    quads = [k for k in range(4, 7) if k != 4 + quad_type(i, j) for _ in range(discs[k])]
    return [i] * discs[i] + quads + [j] * discs[j]


def _segment(space: SurfaceSpace, t: int, i: int, j: int, depth: int, weight: int) -> Segment:
    letter = int(space.letter[t, i, j])
    return abs(letter) - 1, depth if letter > 0 else weight - depth


def tubes_in(space: SurfaceSpace, surface: Surface, t: int) -> dict[Piece, Segment]:
    """The tubings of a normal surface in one tetrahedron, each with a segment it runs along."""
    discs = surface[t].tolist()
    found: dict[Piece, Segment] = {}
    for i, j in EDGE_ENDS:
        along = _discs_along(discs, i, j)
        for depth in range(1, len(along)):
            a, b = sorted(along[depth - 1 : depth + 1])
            if a != b:
                found[a, b] = _segment(space, t, i, j, depth, len(along))
    return found


def non_parallel(space: SurfaceSpace, surface: Surface, tube: Segment) -> tuple[int, Piece] | None:
    """Slide a tube between parallel discs until they part: the tetrahedron and its tubing.

    None if they never do, as between two copies of one surface or around a one-sided one.
    """
    todo, seen = [tube], {tube}
    for edge, depth in todo:
        for t, i, j in space.corners(edge):
            discs = surface[t].tolist()
            along = _discs_along(discs, i, j)
            a, b = sorted(along[depth - 1 : depth + 1])
            if a != b:
                return t, (a, b)
            # The gap between the two discs, counted from the side of `near`, a set of vertices.
            near = {a} if a < 4 else {i, i ^ (a - 3)}
            gap = len(along) - depth if a == j else depth - along.index(a)
            for u in near:
                for v in {0, 1, 2, 3} - near:
                    other = _discs_along(discs, u, v)
                    segment = _segment(space, t, u, v, other.index(a) + gap, len(other))
                    if segment not in seen:
                        seen.add(segment)
                        todo.append(segment)
    return None
