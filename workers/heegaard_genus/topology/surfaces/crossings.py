"""A bound on the number of curves in which a surface, the *base*, meets each of some disjoint tori.

The functions here are compiled, and the terms are those of `cells`. We place the points of the
base and of the tori along the edges, and draw every arc straight. A *crossing* is a point at which
an arc of a torus crosses an arc of the base. The curves pass through the faces at the crossings.
"""

from __future__ import annotations

import numpy as np

from heegaard_genus.runtime.jit import Array, helper, inner, kernel

from .cells import (
    CORNER,
    CUBE,
    DISC_COUNT,
    MIDDLE_COUNT,
    MIDDLE_TYPE,
    TABLE,
    TETRAHEDRON,
    corner_counts,
    edges_from,
    join,
    layout_of,
    point_of,
    starts_of,
    weights_of,
)
from .coordinates import Surface

# The columns of a table of arcs; see `_arcs_of`.
_ARC_CORNER, _ARC_DEPTH, _ARC_POINT, _LOW_END, _HIGH_END = range(5)
# What is recorded of a pair of discs: how often their rims cross, the first crossing, and the last.
_TIMES, _FIRST_CROSSING, _LAST_CROSSING = range(3)


@inner
def _disc(layout: Array, t: int, vertex: int, depth: int) -> int:
    """The number, within tetrahedron t, of the disc at an arc of one of its faces.

    The arc is at this depth in the face's corner at `vertex`. The discs are numbered as in
    `layout_of`: the triangles away from their vertex, and the middle discs away from vertex 0.
    """
    past_triangles = depth - (layout[t, vertex + 1] - layout[t, vertex])
    if past_triangles < 0:
        return layout[t, vertex] + depth
    if vertex == 0 or vertex == layout[t, MIDDLE_TYPE] + 1:  # the middle discs keep these together
        return past_triangles
    return layout[t, MIDDLE_COUNT] - 1 - past_triangles


@helper
def _arcs_of(
    faces: Array, letter: Array, counts: Array, starts: Array, place: Array, span: int
) -> Array:
    """A surface's arcs, face after face, as a row for each.

    A row holds the arc's corner, its depth there, the number of one of its two points, and the
    positions of its two ends on the rim of the face, the lower first. The rim's side from corner c
    to the next corner has the positions from `span * c` up to `span * (c + 1)`.

    `counts` has the number of arcs in each corner, `starts` the first point of each edge, and
    `place` the place of each point along its edge, which is less than `span`.
    """
    arcs = np.empty((counts.sum(), _HIGH_END + 1), np.int64)
    row = 0
    for face in range(len(faces)):
        for corner in range(3):
            # The first of these edges runs the way that the rim does, and the second against it.
            onward, back = edges_from(faces, letter, face, corner)
            for depth in range(counts[face, corner]):
                p, q = point_of(onward, starts, depth), point_of(back, starts, depth)
                p_on_side = place[p] if onward > 0 else span - 1 - place[p]
                q_on_side = span - 1 - place[q] if back > 0 else place[q]
                p_on_rim = span * corner + p_on_side
                q_on_rim = span * ((corner + 2) % 3) + q_on_side
                arcs[row, _ARC_CORNER] = corner
                arcs[row, _ARC_DEPTH] = depth
                arcs[row, _ARC_POINT] = p
                arcs[row, _LOW_END] = min(p_on_rim, q_on_rim)
                arcs[row, _HIGH_END] = max(p_on_rim, q_on_rim)
                row += 1
    return arcs


@helper
def _places(tori_starts: Array, base_starts: Array, evenly: bool) -> tuple[Array, Array]:
    """Shuffle the points of the tori and of the base together along each edge.

    The tori's points go half to each end of the edge, or else are spread `evenly` among the
    base's. Returns the place along its edge of each point of the tori, and of each of the base.
    """
    tori_place = np.empty(tori_starts[-1], np.int64)
    base_place = np.empty(base_starts[-1], np.int64)
    for edge in range(len(tori_starts) - 1):
        tori_weight = tori_starts[edge + 1] - tori_starts[edge]
        base_weight = base_starts[edge + 1] - base_starts[edge]
        tori_done = base_done = 0
        for place in range(tori_weight + base_weight):
            # So many of the base's points are to come before the tori's next one.
            base_first = 0 if 2 * tori_done < tori_weight else base_weight
            if evenly and tori_done < tori_weight:
                base_first = (2 * tori_done + 1) * (base_weight + 1) // (2 * tori_weight)
            if tori_done < tori_weight and base_first <= base_done:
                tori_place[tori_starts[edge] + tori_done] = place
                tori_done += 1
            else:
                base_place[base_starts[edge] + base_done] = place
                base_done += 1
    return tori_place, base_place


@kernel(f"({CUBE}, {CUBE}, {TABLE}, {TABLE}, {TABLE}, i8[::1], b1)", in_every_search=True)
def crossing_curves(
    faces: Array,
    letter: Array,
    on_edges: Array,
    base: Surface,
    tori: Surface,
    owner: Array,
    evenly: bool,
) -> Array:
    """For each torus, a number no less than that of the curves in which it meets the base.

    `tori` is the union of the tori, and `owner` gives the torus, 0, 1, ..., of each of its points.
    `evenly` chooses between two ways to place them (see `_places`). Either gives true bounds.

    Why it is a bound: the discs can be placed so that no curve lies inside a tetrahedron, and then
    every curve holds a crossing. If the rims of two discs cross just twice, the discs meet in one
    arc, so we join those two crossings. If they cross more often, we join none. So each class of
    crossings lies on one curve: a curve may be counted several times, but is never missed.
    """
    tori_starts = starts_of(weights_of(on_edges, tori))
    base_starts = starts_of(weights_of(on_edges, base))
    tori_place, base_place = _places(tori_starts, base_starts, evenly)
    span = tori_starts[-1] + base_starts[-1]  # no edge has more points than this
    tori_counts, base_counts = corner_counts(faces, tori), corner_counts(faces, base)
    tori_arcs = _arcs_of(faces, letter, tori_counts, tori_starts, tori_place, span)
    base_arcs = _arcs_of(faces, letter, base_counts, base_starts, base_place, span)

    # A crossing is a face, an arc of the tori and an arc of the base. Two straight arcs cross
    # just if their ends alternate around the rim.
    crossings = [(0, 0, 0) for _ in range(0)]  # an empty list whose type Numba can tell
    tori_end = base_end = 0
    for face in range(len(faces)):
        tori_begin, base_begin = tori_end, base_end
        tori_end += tori_counts[face, 0] + tori_counts[face, 1] + tori_counts[face, 2]
        base_end += base_counts[face, 0] + base_counts[face, 1] + base_counts[face, 2]
        for arc in range(tori_begin, tori_end):
            low, high = tori_arcs[arc, _LOW_END], tori_arcs[arc, _HIGH_END]
            for base_arc in range(base_begin, base_end):
                holds_one_end = low < base_arcs[base_arc, _LOW_END] < high
                holds_other_end = low < base_arcs[base_arc, _HIGH_END] < high
                if holds_one_end != holds_other_end:
                    crossings.append((face, arc, base_arc))
    curves = np.zeros(owner.max() + 1, np.int64)
    if not crossings:  # as in three cases out of four
        return curves

    # `met` has a row for each pair of a disc of the tori and one of the base in one tetrahedron.
    # A crossing belongs to two such pairs: one in each view of its face.
    tori_layout, base_layout = layout_of(tori), layout_of(base)
    first_pair = starts_of(tori_layout[:, DISC_COUNT] * base_layout[:, DISC_COUNT])
    met = np.zeros((first_pair[-1], _LAST_CROSSING + 1), np.int64)
    for crossing, (face, arc, base_arc) in enumerate(crossings):
        for view in range(2):
            t = faces[face, view, TETRAHEDRON]
            vertex = faces[face, view, CORNER + tori_arcs[arc, _ARC_CORNER]]
            disc = _disc(tori_layout, t, vertex, tori_arcs[arc, _ARC_DEPTH])
            base_vertex = faces[face, view, CORNER + base_arcs[base_arc, _ARC_CORNER]]
            base_disc = _disc(base_layout, t, base_vertex, base_arcs[base_arc, _ARC_DEPTH])
            pair = first_pair[t] + disc * base_layout[t, DISC_COUNT] + base_disc
            column = _FIRST_CROSSING if met[pair, _TIMES] == 0 else _LAST_CROSSING
            met[pair, column] = crossing
            met[pair, _TIMES] += 1

    parent = np.arange(len(crossings))
    for pair in range(len(met)):
        if met[pair, _TIMES] == 2:
            join(parent, met[pair, _FIRST_CROSSING], met[pair, _LAST_CROSSING])
    for crossing, (_, arc, _) in enumerate(crossings):
        if parent[crossing] == crossing:  # one for each class
            curves[owner[tori_arcs[arc, _ARC_POINT]]] += 1
    return curves
