"""How a surface cuts up the cells: its components, and its sides' groups.

`faces`, `letter`, `on_edges` and `around` are the arrays of `SurfaceSpace`. Points and segments
of an edge count from its start, and arcs and regions in a corner of a triangle from that corner.
"""

from __future__ import annotations

import numpy as np

from heegaard_genus.runtime.jit import Array, helper, inner, kernel

from .coordinates import Surface

TABLE, CUBE = "i8[:, ::1]", "i8[:, :, ::1]"


@inner
def _find(parent: Array, x: int) -> int:
    while parent[x] != x:
        parent[x] = parent[parent[x]]
        x = parent[x]
    return x


@inner
def join(parent: Array, x: int, y: int) -> bool:
    x, y = _find(parent, x), _find(parent, y)
    parent[max(x, y)] = min(x, y)
    return x != y


@helper
def layout_of(surface: Surface) -> Array:
    """How each tetrahedron's discs are numbered: the middle ones first, then corner by corner.

    A row holds where each corner's start, then how many there are, then the middle ones' type.
    """
    layout = np.zeros((len(surface), 6), np.int64)
    for t in range(len(surface)):
        for k in range(4, 10):
            if surface[t, k]:
                layout[t, 5], layout[t, 0] = (k - 4) % 3, surface[t, k]
        for i in range(4):
            layout[t, i + 1] = layout[t, i] + surface[t, i]
    return layout


@helper
def weights_of(on_edges: Array, surface: Surface) -> Array:
    weights = np.zeros(len(on_edges), np.int64)
    for e in range(len(on_edges)):
        for k in range(10):
            weights[e] += on_edges[e, k] * surface[on_edges[e, 10], k]
    return weights


@helper
def corner_counts(faces: Array, surface: Surface) -> Array:
    counts = np.empty((len(faces), 3), np.int64)
    for f in range(len(faces)):
        for c in range(3):
            t, v = faces[f, 0, 0], faces[f, 0, 1 + c]
            own = (v ^ faces[f, 0, 4]) - 1
            octagon = surface[t, 7] + surface[t, 8] + surface[t, 9] - surface[t, 7 + own]
            counts[f, c] = surface[t, v] + surface[t, 4 + own] + octagon
    return counts


@helper
def starts_of(counts: Array) -> Array:
    starts = np.zeros(len(counts) + 1, np.int64)
    for i in range(len(counts)):
        starts[i + 1] = starts[i] + counts[i]
    return starts


@inner
def edges_from(faces: Array, letter: Array, f: int, c: int) -> tuple[int, int]:
    """The letters of the two edges that leave corner c of triangle f."""
    t, v = faces[f, 0, 0], faces[f, 0, 1 + c]
    return letter[t, v, faces[f, 0, 1 + (c + 1) % 3]], letter[t, v, faces[f, 0, 1 + (c + 2) % 3]]


@inner
def point_of(letter: int, starts: Array, depth: int) -> int:
    """The number of a point, from its depth along an edge run forwards or backwards."""
    return starts[letter - 1] + depth if letter > 0 else starts[-letter] - 1 - depth


@kernel(f"({CUBE}, {CUBE}, {TABLE}, {TABLE}, b1)", in_every_search=True)
def components(
    faces: Array, letter: Array, on_edges: Array, surface: Surface, between: bool
) -> Array:
    """For each point on the edges, edge after edge, its component: 0, 1, ... as they appear.

    With `between`, the same for the segments between points, joined across the rectangles between
    parallel arcs.
    """
    weights, counts = weights_of(on_edges, surface), corner_counts(faces, surface)
    for e in range(len(weights)):
        weights[e] -= between and weights[e] > 0
    starts = starts_of(weights)
    parent = np.arange(starts[-1])
    for f in range(len(faces)):
        for c in range(3):
            one, other = edges_from(faces, letter, f, c)
            for depth in range(counts[f, c] - between):
                join(parent, point_of(one, starts, depth), point_of(other, starts, depth))
    labels, count = np.empty_like(parent), 0
    for point in range(len(parent)):
        root = _find(parent, point)
        labels[point] = count if root == point else labels[root]
        count += root == point
    return labels


@inner
def _block(layout: Array, t: int, i: int, depth: int) -> int:
    """The number, within tetrahedron t, of the region at this depth in corner i of a face.

    The regions among the middle discs come first, from vertex 0's side; then the corners'.
    """
    kind, middle, beyond = layout[t, 5], layout[t, 0], depth - layout[t, i + 1] + layout[t, i]
    if beyond < 0:
        return layout[t, i] + 1 + depth
    return beyond if i == 0 or i == kind + 1 else middle - beyond


@kernel(f"({CUBE}, {TABLE}, {TABLE}, {TABLE}, {TABLE}, b1, i8, i8)", in_every_search=True)
def presentation(
    faces: Array,
    around: Array,
    on_edges: Array,
    surface: Surface,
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
    counts, layout = corner_counts(faces, surface), layout_of(surface)
    weights, blocks = weights_of(on_edges, surface), starts_of(layout[:, 4] + 1)
    parent = np.arange(blocks[-1])
    # Each corner lists the central region last, under the generator that corner 0 gave it.
    regions = starts_of(counts.ravel() + 1)
    generator = np.zeros(regions[-1], np.int64)
    generators = 0
    for f in range(len(faces)):
        t, u = faces[f, 0, 0], faces[f, 1, 0]
        for c in range(3):
            for depth in range(outside[t, faces[f, 0, 1 + c]], counts[f, c] + 1, 2):
                if c > 0 and depth == counts[f, c]:
                    generator[regions[3 * f + c] + depth] = generator[regions[3 * f + 1] - 1]
                    continue
                here = blocks[t] + _block(layout, t, faces[f, 0, 1 + c], depth)
                there = blocks[u] + _block(layout, u, faces[f, 1, 1 + c], depth)
                if not join(parent, here, there):  # else it lies in the spanning forest
                    generators += 1
                    generator[regions[3 * f + c] + depth] = generators
    first_segment = np.empty(len(weights), np.int64)
    room = 0
    for k in range(len(around)):
        e, f = around[k, 0], around[k, 1]
        first_segment[e] = outside[faces[f, 0, 0], faces[f, 0, 1 + around[k, 2]]]
        room += weights[e] + 2
    if edge >= 0 and tube % 2 != first_segment[edge]:
        # The new 1-handle joins two parts of this side, if it has two, or else is a new loop.
        first, connected = -1, True
        for f in range(len(faces)):
            t = faces[f, 0, 0]
            for c in range(3):
                for depth in range(outside[t, faces[f, 0, 1 + c]], counts[f, c] + 1, 2):
                    block = _block(layout, t, faces[f, 0, 1 + c], depth)
                    root = _find(parent, blocks[t] + block)
                    first = root if first < 0 else first
                    connected = connected and root == first
        generators += connected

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
