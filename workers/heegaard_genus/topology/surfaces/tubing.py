"""Turning a surface with a tube or an octagon into a normal surface in a larger triangulation.

The *gadget* is a ball of five tetrahedra that can stand in for any one tetrahedron (see
`triangulations.gadget`). In a suitable position it holds a normal copy of an octagon, or of two
discs joined by an unknotted tube, and beside that a copy of each disc that could lie beside them.
We find these copies among the gadget's own fundamental surfaces, so no table is taken on trust.

The other terms are those of `coordinates`. A disc is named by its column in a surface, 0 to 9.
"""

from __future__ import annotations

from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
import regina

from heegaard_genus.topology.triangulations.gadget import BOUNDARY, POSITIONS, SIGNATURE, Position
from heegaard_genus.topology.triangulations.skeleton import EDGE_ENDS

from .coordinates import (
    DISCS,
    FIRST_OCTAGON,
    FIRST_QUAD,
    NORMAL_DISCS,
    Segment,
    Surface,
    SurfaceSpace,
    from_regina,
    on_edge,
    quad_type,
)

# What the gadget makes normal: two discs of different types that a tube joins, the lower first,
# or one octagon.
Piece = tuple[int, ...]

# Quadrilaterals of two types would cross, so the first disc of a tube is a triangle.
TUBES: tuple[Piece, ...] = tuple(
    (first, second) for first, second in combinations(range(NORMAL_DISCS), 2) if first < FIRST_QUAD
)
OCTAGONS: tuple[Piece, ...] = tuple((disc,) for disc in range(FIRST_OCTAGON, DISCS))


class Tubing(NamedTuple):
    """How the gadget holds a piece. The surfaces are normal surfaces in the gadget."""

    position: Position
    core: Surface  # the copy of the piece
    beside: dict[int, Surface]  # for each disc that can lie beside it, a copy that misses the core


def _companions(piece: Piece) -> list[int]:
    """The normal discs that can lie beside the piece: all triangles, and perhaps a quadrilateral.

    A tube between two triangles runs along an edge, which only one type of quadrilateral misses.
    """
    triangles = [0, 1, 2, 3]
    if piece in OCTAGONS:
        return triangles
    first, second = piece
    if second >= FIRST_QUAD:
        return [*triangles, second]
    return [*triangles, FIRST_QUAD + quad_type(first, second)]


@cache
def _gadget_surfaces() -> list[regina.NormalSurface]:
    """The gadget's fundamental surfaces, sorted so that nothing depends on Regina's order."""
    gadget = regina.Triangulation3(SIGNATURE)
    surfaces = regina.NormalSurfaces(
        gadget, regina.NormalCoords.Standard, regina.NormalList.Fundamental
    )
    return sorted(map(regina.NormalSurface, surfaces), key=lambda s: from_regina(s).tolist())


def _copies(piece: Piece, position: Position) -> list[regina.NormalSurface]:
    """The gadget's discs with the boundary of this one disc, or its annuli with that of these two.

    The boundary of the gadget is that of a tetrahedron, on which the weights of the six edges
    determine a system of normal curves.
    """
    curves = len(piece)

    def is_copy(surface: regina.NormalSurface) -> bool:
        coordinates = from_regina(surface)
        for i, j in EDGE_ENDS:
            a, b = position[i], position[j]
            face_on_edge = next(v for v in range(4) if v not in (a, b))
            weight = coordinates[BOUNDARY[face_on_edge]] @ on_edge(a, b)
            if weight != sum(on_edge(i, j)[disc] for disc in piece):
                return False
        return surface.eulerChar() == 2 - curves and surface.countBoundaries() == curves

    return list(filter(is_copy, _gadget_surfaces()))


@cache
def tubing(piece: Piece) -> Tubing:
    """The first way in which the gadget holds the piece, with all that can lie beside it."""
    companions = _companions(piece)
    for position in POSITIONS:
        for core in _copies(piece, position):
            beside = {
                disc: from_regina(copy)
                for disc in companions
                for copy in _copies((disc,), position)
                if copy.disjoint(core)
            }
            if len(beside) == len(companions):
                return Tubing(position, from_regina(core), beside)
    raise LookupError(f"the gadget does not hold {piece}")


def in_gadget(surface: Surface, t: int, piece: Piece) -> tuple[Position, Surface]:
    """The surface, with this piece in tetrahedron t, as a normal one once the gadget replaces t.

    Returns the gadget's position, and the surface in `with_gadget(tri, t, position)`.
    """
    position, core, beside = tubing(piece)
    rest = surface[t].copy()
    rest[list(piece)] -= 1
    inside = core + sum(rest[disc] * beside[disc] for disc in np.flatnonzero(rest).tolist())
    return position, np.vstack([np.delete(surface, t, axis=0), inside])


def _discs_along(counts: list[int], i: int, j: int) -> list[int]:
    """The normal discs that cross edge ij, in order from i to j, given the number of each type."""
    misses_edge = FIRST_QUAD + quad_type(i, j)
    quads = []
    for quad in range(FIRST_QUAD, FIRST_OCTAGON):
        if quad != misses_edge:
            quads += [quad] * counts[quad]
    return [i] * counts[i] + quads + [j] * counts[j]


def _segment(space: SurfaceSpace, t: int, i: int, j: int, depth: int, weight: int) -> Segment:
    """The segment of edge ij of tetrahedron t that has `depth` of the edge's points towards i."""
    letter = int(space.letter[t, i, j])
    edge = abs(letter) - 1
    return edge, (depth if letter > 0 else weight - depth)


def tubes_in(space: SurfaceSpace, surface: Surface, t: int) -> dict[Piece, Segment]:
    """The tubes between discs of different types that a normal surface allows in tetrahedron t.

    Each is given with one segment along which it can run.
    """
    counts = surface[t].tolist()
    found: dict[Piece, Segment] = {}
    for i, j in EDGE_ENDS:
        along = _discs_along(counts, i, j)
        for depth in range(1, len(along)):
            first, second = sorted(along[depth - 1 : depth + 1])
            if first != second:
                found[first, second] = _segment(space, t, i, j, depth, len(along))
    return found


def non_parallel(space: SurfaceSpace, surface: Surface, tube: Segment) -> tuple[int, Piece] | None:
    """Slide a tube until it joins discs of different types. Returns a tetrahedron and the discs.

    The surface must be normal, and the tube's segment must lie between two of its points.

    Between two parallel discs, a tube slides by an isotopy to any other edge that they cross. None
    means that it stays between parallel discs wherever it slides, as it does between two copies of
    one surface, or in the double of a one-sided surface.
    """
    todo, seen = [tube], {tube}
    for edge, depth in todo:  # the list grows meanwhile
        for t, i, j in space.corners(edge):
            counts = surface[t].tolist()
            along = _discs_along(counts, i, j)
            disc, second = sorted(along[depth - 1 : depth + 1])
            if disc != second:
                return t, (disc, second)
            # Discs of this type part the `near` vertices from the rest. `before_tube` of these
            # discs lie between the near vertices and the tube.
            near = _near_vertices(disc, i)
            before_tube = len(along) - depth if disc == j else depth - along.index(disc)
            for u in near:
                for v in {0, 1, 2, 3} - near:
                    others = _discs_along(counts, u, v)
                    segment = _segment(
                        space, t, u, v, others.index(disc) + before_tube, len(others)
                    )
                    if segment not in seen:
                        seen.add(segment)
                        todo.append(segment)
    return None


def _near_vertices(disc: int, vertex: int) -> set[int]:
    """The vertex that a triangle cuts off; or, for a quadrilateral, `vertex` and its partner."""
    if disc < FIRST_QUAD:
        return {disc}
    partner = vertex ^ (disc - FIRST_QUAD + 1)  # this solves `quad_type(vertex, partner)`
    return {vertex, partner}
