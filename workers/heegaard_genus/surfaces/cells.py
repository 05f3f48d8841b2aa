"""How a surface cuts up the cells: its components, its sides' groups, where it meets another.

`faces`, `letter` and `around` are the arrays of `Complex`. Points and segments of an edge are
counted from its start, and arcs and regions in a corner of a triangle from that corner.
"""

from __future__ import annotations

import numpy as np

from ..jit import Array, helper, inner, kernel
from .coordinates import Surface

_TABLE, _CUBE = "i8[:, ::1]", "i8[:, :, ::1]"


@inner
def _find(parent: Array, x: int) -> int:
    while parent[x] != x:
        parent[x] = parent[parent[x]]
        x = parent[x]
    return x


@inner
def _join(parent: Array, x: int, y: int) -> bool:
    x, y = _find(parent, x), _find(parent, y)
    parent[max(x, y)] = min(x, y)
    return x != y


@inner
def _middle(discs: Array) -> tuple[int, int]:
    """The type of a tetrahedron's quadrilaterals or octagon, and their number."""
    for k in range(4, 10):
        if discs[k]:
            return (k - 4) % 3, discs[k]
    return 0, 0


@helper
def _corner_counts(faces: Array, surface: Surface) -> Array:
    counts = np.empty((len(faces), 3), np.int64)
    for f in range(len(faces)):
        discs = surface[faces[f, 0, 0]]
        for c in range(3):
            v = faces[f, 0, 1 + c]
            own = (v ^ faces[f, 0, 4]) - 1
            octagon = discs[7] + discs[8] + discs[9] - discs[7 + own]
            counts[f, c] = discs[v] + discs[4 + own] + octagon
    return counts


@helper
def _starts(counts: Array) -> Array:
    starts = np.zeros(len(counts) + 1, np.int64)
    for i in range(len(counts)):
        starts[i + 1] = starts[i] + counts[i]
    return starts


@inner
def _point(letter: int, starts: Array, depth: int) -> int:
    """The number of a point, from its depth along an edge run forwards or backwards."""
    return starts[letter - 1] + depth if letter > 0 else starts[-letter] - 1 - depth


@kernel(f"({_CUBE}, {_CUBE}, {_TABLE}, i8[::1])")
def components(faces: Array, letter: Array, surface: Surface, weights: Array) -> Array:
    """For each point on the edges, edge after edge, its component: 0, 1, ... as they appear."""
    starts, counts = _starts(weights), _corner_counts(faces, surface)
    parent = np.arange(starts[-1])
    for f in range(len(faces)):
        letters, corner = letter[faces[f, 0, 0]], faces[f, 0, 1:]
        for c in range(3):
            one = letters[corner[c], corner[(c + 1) % 3]]
            other = letters[corner[c], corner[(c + 2) % 3]]
            for depth in range(counts[f, c]):
                _join(parent, _point(one, starts, depth), _point(other, starts, depth))
    labels, count = np.empty_like(parent), 0
    for point in range(len(parent)):
        root = _find(parent, point)
        labels[point] = count if root == point else labels[root]
        count += root == point
    return labels


@inner
def _block(discs: Array, i: int, depth: int) -> int:
    """The number, within its tetrahedron, of the region at this depth in corner i of a face.

    The regions among the middle discs come first, from vertex 0's side; then the corners'.
    """
    kind, middle = _middle(discs)
    if depth < discs[i]:
        return middle + 1 + discs[:i].sum() + depth
    beyond = depth - discs[i]
    return beyond if i == 0 or i == kind + 1 else middle - beyond


@kernel(f"({_CUBE}, {_TABLE}, {_TABLE}, i8[::1], {_TABLE}, b1, i8, i8)")
def presentation(
    faces: Array,
    around: Array,
    surface: Surface,
    weights: Array,
    outside: Array,
    ball: bool,
    edge: int,
    tube: int,
) -> tuple[int, Array]:
    """The group of one side of a connected surface that separates.

    `outside[t, i]` is 0 if vertex i of tetrahedron t is on that side, and else 1. The side is a
    union of balls: regions of tetrahedra are 0-handles, regions of triangles 1-handles, and
    segments of edges 2-handles. With `ball` it holds a finite vertex, a 3-handle; a cusp is none.
    The surface is tubed along segment `tube` of `edge`, unless that is -1: this removes a 2-handle
    from one side and adds a 1-handle to the other.

    Returns the number of generators and the relators, each ended by 0.
    """
    counts = _corner_counts(faces, surface)
    sizes = np.empty(len(surface), np.int64)
    for t in range(len(surface)):
        sizes[t] = surface[t].sum() + 1
    blocks = _starts(sizes)
    parent = np.arange(blocks[-1])
    # Each corner lists the central region last, under the generator that corner 0 gave it.
    regions = _starts(counts.ravel() + 1)
    generator = np.zeros(regions[-1], np.int64)
    generators = 0
    for f in range(len(faces)):
        t, u = faces[f, 0, 0], faces[f, 1, 0]
        for c in range(3):
            for depth in range(outside[t, faces[f, 0, 1 + c]], counts[f, c] + 1, 2):
                if c > 0 and depth == counts[f, c]:
                    generator[regions[3 * f + c] + depth] = generator[regions[3 * f + 1] - 1]
                    continue
                here = blocks[t] + _block(surface[t], faces[f, 0, 1 + c], depth)
                there = blocks[u] + _block(surface[u], faces[f, 1, 1 + c], depth)
                if not _join(parent, here, there):  # else it lies in the spanning forest
                    generators += 1
                    generator[regions[3 * f + c] + depth] = generators
    first_segment = np.empty(len(weights), np.int64)
    for row in around:
        first_segment[row[0]] = outside[faces[row[1], 0, 0], faces[row[1], 0, 1 + row[2]]]
    if edge >= 0 and tube % 2 != first_segment[edge]:
        # The new 1-handle joins two parts of this side, if it has two, or else is a new loop.
        first, connected = -1, True
        for f in range(len(faces)):
            t = faces[f, 0, 0]
            for c in range(3):
                for depth in range(outside[t, faces[f, 0, 1 + c]], counts[f, c] + 1, 2):
                    block = _block(surface[t], faces[f, 0, 1 + c], depth)
                    root = _find(parent, blocks[t] + block)
                    first = root if first < 0 else first
                    connected = connected and root == first
        generators += connected

    room = 0
    for row in around:
        room += weights[row[0]] + 2
    words, length = np.empty(2 * room, np.int64), 0
    spare = ball  # the 3-handle cancels a 2-handle that it runs over once
    begin = 0
    for e in range(len(weights)):
        end = begin
        while end < len(around) and around[end, 0] == e:
            end += 1
        for segment in range(first_segment[e], weights[e] + 1, 2):
            if spare and weights[e] > 0:
                spare = False
                continue
            if e == edge and segment == tube:
                continue
            for k in range(begin, end):
                f, c, depth = around[k, 1], around[k, 2], segment
                if depth > counts[f, c]:
                    c, depth = around[k, 3], weights[e] - segment
                words[length] = around[k, 4] * generator[regions[3 * f + c] + depth]
                length += words[length] != 0
            words[length] = 0
            length += 1
        begin = end
    return generators, words[:length]


@inner
def _disc(discs: Array, i: int, depth: int) -> int:
    """The number, within its tetrahedron, of the disc with the arc at this depth in corner i."""
    kind, middle = _middle(discs)
    if depth < discs[i]:
        return middle + discs[:i].sum() + depth
    beyond = depth - discs[i]
    return beyond if i == 0 or i == kind + 1 else middle - 1 - beyond


@helper
def _chords(
    faces: Array, letter: Array, f: int, counts: Array, starts: Array, place: Array, span: int
) -> Array:
    """A surface's arcs in a triangle: corner, depth, a point, and both ends along the rim."""
    letters, corner = letter[faces[f, 0, 0]], faces[f, 0, 1:]
    chords, k = np.empty((counts[f].sum(), 5), np.int64), 0
    for c in range(3):
        out = letters[corner[c], corner[(c + 1) % 3]]
        back = letters[corner[c], corner[(c + 2) % 3]]
        for depth in range(counts[f, c]):
            p, q = _point(out, starts, depth), _point(back, starts, depth)
            x = span * c + (place[p] if out > 0 else span - 1 - place[p])
            y = span * ((c + 2) % 3) + (span - 1 - place[q] if back > 0 else place[q])
            chords[k, 0], chords[k, 1], chords[k, 2] = c, depth, p
            chords[k, 3], chords[k, 4] = min(x, y), max(x, y)
            k += 1
    return chords


@kernel(f"({_CUBE}, {_CUBE}, {_TABLE}, i8[::1], {_TABLE}, i8[::1], i8[::1])")
def crossing_curves(
    faces: Array,
    letter: Array,
    base: Surface,
    base_weights: Array,
    tori: Surface,
    tori_weights: Array,
    before: Array,
) -> Array:
    """A point of `tori` on the same component as each curve in which it meets `base`.

    `before` says how many points of `base` precede each point of `tori` on its edge. Arcs are
    straight, and no curve lies inside a tetrahedron. Where two discs' rims cross twice, one arc
    joins the crossings. Where they cross more often we join none, so a curve may be listed
    several times, but is never missed.
    """
    starts, base_starts = _starts(tori_weights), _starts(base_weights)
    place, base_place = np.empty(starts[-1], np.int64), np.empty(base_starts[-1], np.int64)
    for e in range(len(tori_weights)):
        p, q = starts[e], base_starts[e]
        for position in range(tori_weights[e] + base_weights[e]):
            if p < starts[e + 1] and before[p] <= q - base_starts[e]:
                place[p], p = position, p + 1
            else:
                base_place[q], q = position, q + 1
    span = starts[-1] + base_starts[-1]
    counts, base_counts = _corner_counts(faces, tori), _corner_counts(faces, base)
    sizes = np.empty(len(base), np.int64)
    for t in range(len(base)):
        sizes[t] = base[t].sum() * tori[t].sum()
    pairs = _starts(sizes)
    met = np.zeros((pairs[-1], 3), np.int64)  # how often two discs cross, and the first two times
    points = [0 for _ in range(0)]
    for f in range(len(faces)):
        others = _chords(faces, letter, f, base_counts, base_starts, base_place, span)
        for a in _chords(faces, letter, f, counts, starts, place, span):
            for b in others:
                if (a[3] < b[3] < a[4]) != (a[3] < b[4] < a[4]):
                    for view in faces[f]:
                        t = view[0]
                        pair = pairs[t] + _disc(tori[t], view[1 + a[0]], a[1]) * base[t].sum()
                        pair += _disc(base[t], view[1 + b[0]], b[1])
                        met[pair, 0] += 1
                        met[pair, min(met[pair, 0], 2)] = len(points)
                    points.append(a[2])
    parent = np.arange(len(points))
    for row in met:
        if row[0] == 2:
            _join(parent, row[1], row[2])
    return np.array([points[i] for i in range(len(points)) if parent[i] == i], np.int64)
