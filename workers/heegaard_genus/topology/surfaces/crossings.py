"""In how many curves a surface meets each of some disjoint tori. The names are those of `cells`."""

from __future__ import annotations

import numpy as np

from heegaard_genus.runtime.jit import Array, helper, inner, kernel

from .cells import (
    CUBE,
    TABLE,
    corner_counts,
    edges_from,
    join,
    layout_of,
    point_of,
    starts_of,
    weights_of,
)
from .coordinates import Surface


@inner
def _disc(layout: Array, t: int, i: int, depth: int) -> int:
    """The number, within tetrahedron t, of the disc with the arc at this depth in corner i."""
    kind, middle, beyond = layout[t, 5], layout[t, 0], depth - layout[t, i + 1] + layout[t, i]
    if beyond < 0:
        return layout[t, i] + depth
    return beyond if i == 0 or i == kind + 1 else middle - 1 - beyond


@helper
def _chords(
    faces: Array, letter: Array, counts: Array, starts: Array, place: Array, span: int
) -> Array:
    """A surface's arcs, triangle by triangle: corner, depth, a point, both ends along the rim."""
    chords, k = np.empty((counts.sum(), 5), np.int64), 0
    for f in range(len(faces)):
        for c in range(3):
            out, back = edges_from(faces, letter, f, c)
            for depth in range(counts[f, c]):
                p, q = point_of(out, starts, depth), point_of(back, starts, depth)
                x = span * c + (place[p] if out > 0 else span - 1 - place[p])
                y = span * ((c + 2) % 3) + (span - 1 - place[q] if back > 0 else place[q])
                chords[k, 0], chords[k, 1], chords[k, 2] = c, depth, p
                chords[k, 3], chords[k, 4] = min(x, y), max(x, y)
                k += 1
    return chords


@helper
def _places(starts: Array, base_starts: Array, evenly: bool) -> tuple[Array, Array]:
    """Where the points of both lie along each edge: the tori's at its ends, or evenly spread."""
    place, base_place = np.empty(starts[-1], np.int64), np.empty(base_starts[-1], np.int64)
    for e in range(len(starts) - 1):
        count, room = starts[e + 1] - starts[e], base_starts[e + 1] - base_starts[e]
        p = q = 0
        for position in range(count + room):
            before = 0 if 2 * p < count else room
            if evenly and p < count:
                before = (2 * p + 1) * (room + 1) // (2 * count)
            if p < count and before <= q:
                place[starts[e] + p], p = position, p + 1
            else:
                base_place[base_starts[e] + q], q = position, q + 1
    return place, base_place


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
    """For each torus, at least the number of curves. `owner` names the torus of each point.

    Arcs are straight, and no curve lies inside a tetrahedron. Where two discs' rims cross twice,
    one arc joins the crossings. Where they cross more often we join none, so a curve may be
    counted several times, but is never missed.
    """
    starts = starts_of(weights_of(on_edges, tori))
    base_starts = starts_of(weights_of(on_edges, base))
    place, base_place = _places(starts, base_starts, evenly)
    span = starts[-1] + base_starts[-1]
    counts, base_counts = corner_counts(faces, tori), corner_counts(faces, base)
    ours = _chords(faces, letter, counts, starts, place, span)
    others = _chords(faces, letter, base_counts, base_starts, base_place, span)
    crossings = [(0, 0, 0) for _ in range(0)]  # a triangle, and an arc of each
    end = base_end = 0
    for f in range(len(faces)):
        begin, end = end, end + counts[f, 0] + counts[f, 1] + counts[f, 2]
        base_begin = base_end
        base_end += base_counts[f, 0] + base_counts[f, 1] + base_counts[f, 2]
        for a in range(begin, end):
            low, high = ours[a, 3], ours[a, 4]
            for b in range(base_begin, base_end):
                if (low < others[b, 3] < high) != (low < others[b, 4] < high):
                    crossings.append((f, a, b))
    curves = np.zeros(owner.max() + 1, np.int64)
    if not crossings:  # as in three cases out of four
        return curves
    layout, base_layout = layout_of(tori), layout_of(base)
    pairs = starts_of(layout[:, 4] * base_layout[:, 4])
    met = np.zeros((pairs[-1], 3), np.int64)  # how often two discs cross, and the first two times
    for i, (f, a, b) in enumerate(crossings):
        for side in range(2):
            t = faces[f, side, 0]
            disc = _disc(layout, t, faces[f, side, 1 + ours[a, 0]], ours[a, 1])
            pair = pairs[t] + disc * base_layout[t, 4]
            pair += _disc(base_layout, t, faces[f, side, 1 + others[b, 0]], others[b, 1])
            met[pair, 0] += 1
            met[pair, min(met[pair, 0], 2)] = i
    parent = np.arange(len(crossings))
    for pair in range(len(met)):
        if met[pair, 0] == 2:
            join(parent, met[pair, 1], met[pair, 2])
    for i, (_, a, _) in enumerate(crossings):
        curves[owner[ours[a, 2]]] += parent[i] == i
    return curves
