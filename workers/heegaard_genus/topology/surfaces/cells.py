"""How a surface cuts up the cells of a triangulation: its components, and the groups of its sides.

The functions here are compiled. They take the arrays `faces`, `letter`, `on_edges` and `around`
of a `SurfaceSpace`, whose layouts are described in `coordinates`, with the terms. Besides:

- The *middle discs* of a tetrahedron are its quadrilaterals, or its octagon.
- The arcs cut a face into *regions*, and the discs cut a tetrahedron into *blocks*.
- The *depth* of an arc or a region, in a corner of a face, is the number of arcs between it and
  that corner. The *central* region of a face is the deepest in each of its three corners.
- The points of a surface are numbered edge after edge, and along each edge from its start.
"""

from __future__ import annotations

import numpy as np

from heegaard_genus.runtime.jit import Array, helper, inner, kernel

from .coordinates import DISCS, FIRST_OCTAGON, FIRST_QUAD, Surface

# Numba's names for arrays of 64-bit integers with two indices, and with three.
TABLE = "i8[:, ::1]"
CUBE = "i8[:, :, ::1]"

# The columns of a view in `faces`. Corner c of the face is in column CORNER + c.
TETRAHEDRON, CORNER, _OPPOSITE = 0, 1, 4
# The columns of `around`.
_EDGE, _FACE, _START_CORNER, _STOP_CORNER, _SIGN = range(5)
# The column of `on_edges` that names a tetrahedron.
_HOLDER = DISCS
# The columns of a layout; see `layout_of`. Column i, for i from 0 to 3, is the number of the first
# triangle at vertex i. The middle discs come before those at vertex 0, so column 0 counts them.
MIDDLE_COUNT, DISC_COUNT, MIDDLE_TYPE = 0, 4, 5


@inner
def _find(parent: Array, x: int) -> int:
    """The least member of the class of x. `parent` is a union-find forest, which this shortens."""
    while parent[x] != x:
        parent[x] = parent[parent[x]]
        x = parent[x]
    return x


@inner
def join(parent: Array, x: int, y: int) -> bool:
    """Merge the classes of x and y in a union-find forest. True if they were two classes."""
    x, y = _find(parent, x), _find(parent, y)
    parent[max(x, y)] = min(x, y)
    return x != y


@helper
def layout_of(surface: Surface) -> Array:
    """How the discs of each tetrahedron are numbered, as a row for each tetrahedron.

    The middle discs come first, and then the triangles at vertices 0 to 3. Those at vertex i have
    the numbers from `row[i]` up to, but not including, `row[i + 1]`. So `row[MIDDLE_COUNT]` counts
    the middle discs, and `row[DISC_COUNT]` all discs. `row[MIDDLE_TYPE]` is the type of the middle
    discs: 0, 1 or 2.

    For example, two quadrilaterals of type 1, one triangle at vertex 0 and three at vertex 2 give
    the row [2, 3, 3, 6, 6, 1]. Discs 0 and 1 are the quadrilaterals, disc 2 is the triangle at
    vertex 0, and discs 3 to 5 are those at vertex 2.
    """
    layout = np.zeros((len(surface), MIDDLE_TYPE + 1), np.int64)
    for t in range(len(surface)):
        for disc in range(FIRST_QUAD, DISCS):
            if surface[t, disc]:
                layout[t, MIDDLE_TYPE] = (disc - FIRST_QUAD) % 3
                layout[t, MIDDLE_COUNT] = surface[t, disc]
        for vertex in range(4):
            layout[t, vertex + 1] = layout[t, vertex] + surface[t, vertex]
    return layout


@helper
def weights_of(on_edges: Array, surface: Surface) -> Array:
    """The number of the surface's points on each edge."""
    weights = np.zeros(len(on_edges), np.int64)
    for edge in range(len(on_edges)):
        for disc in range(DISCS):
            weights[edge] += on_edges[edge, disc] * surface[on_edges[edge, _HOLDER], disc]
    return weights


@helper
def corner_counts(faces: Array, surface: Surface) -> Array:
    """The number of the surface's arcs around each corner of each face."""
    arcs = np.empty((len(faces), 3), np.int64)
    for face in range(len(faces)):
        for corner in range(3):
            t, vertex = faces[face, 0, TETRAHEDRON], faces[face, 0, CORNER + corner]
            # This is `quad_type(vertex, opposite)`, written out for the compiler: the type of
            # quadrilateral that parts these two vertices from the face's other two corners.
            opposite = faces[face, 0, _OPPOSITE]
            own_type = (vertex ^ opposite) - 1
            # An arc comes from each triangle at the vertex, from each quadrilateral of that type,
            # and from an octagon of either other type.
            all_octagons = (
                surface[t, FIRST_OCTAGON]
                + surface[t, FIRST_OCTAGON + 1]
                + surface[t, FIRST_OCTAGON + 2]
            )
            other_octagons = all_octagons - surface[t, FIRST_OCTAGON + own_type]
            quads = surface[t, FIRST_QUAD + own_type]
            arcs[face, corner] = surface[t, vertex] + quads + other_octagons
    return arcs


@helper
def starts_of(counts: Array) -> Array:
    """Where each group starts, if groups of these sizes are numbered in turn; then the total."""
    starts = np.zeros(len(counts) + 1, np.int64)
    for i in range(len(counts)):
        starts[i + 1] = starts[i] + counts[i]
    return starts


@inner
def edges_from(faces: Array, letter: Array, face: int, corner: int) -> tuple[int, int]:
    """The letters of the edges that run from this corner to the next, and to the previous one."""
    t, vertex = faces[face, 0, TETRAHEDRON], faces[face, 0, CORNER + corner]
    following = faces[face, 0, CORNER + (corner + 1) % 3]
    previous = faces[face, 0, CORNER + (corner + 2) % 3]
    return letter[t, vertex, following], letter[t, vertex, previous]


@inner
def point_of(signed_edge: int, starts: Array, depth: int) -> int:
    """The number of the point that comes after `depth` others, as one runs along an edge.

    `signed_edge` is an entry of the array `letter`: e + 1 to run along edge e, and its negative to
    run backwards. `starts[e]` is the number of the first point on edge e.
    """
    if signed_edge > 0:
        return starts[signed_edge - 1] + depth
    last = starts[-signed_edge] - 1
    return last - depth


@kernel(f"({CUBE}, {CUBE}, {TABLE}, {TABLE}, b1)", in_every_search=True)
def components(
    faces: Array, letter: Array, on_edges: Array, surface: Surface, between: bool
) -> Array:
    """For each point of the surface, the number of its component: 0, 1, ... as they first appear.

    Two points are in one component just if a chain of arcs joins them, since each disc is
    connected through its rim.

    With `between`, it is the segments between two points that are numbered and put into classes.
    Two segments are joined if they are opposite sides of a rectangle between parallel arcs.
    """
    weights, arcs = weights_of(on_edges, surface), corner_counts(faces, surface)
    # There is one segment fewer than points on an edge, and one rectangle fewer than arcs.
    fewer = 1 if between else 0
    for edge in range(len(weights)):
        if weights[edge] > 0:
            weights[edge] -= fewer
    starts = starts_of(weights)
    parent = np.arange(starts[-1])
    for face in range(len(faces)):
        for corner in range(3):
            one, other = edges_from(faces, letter, face, corner)
            for depth in range(arcs[face, corner] - fewer):
                join(parent, point_of(one, starts, depth), point_of(other, starts, depth))

    labels = np.empty_like(parent)
    count = 0
    for point in range(len(parent)):
        root = _find(parent, point)
        if root == point:
            labels[point] = count
            count += 1
        else:
            labels[point] = labels[root]  # the root is the least of its class, so has its label
    return labels


@inner
def _block(layout: Array, t: int, vertex: int, depth: int) -> int:
    """The number, within tetrahedron t, of the block at a region of one of its faces.

    The region is at this depth in the face's corner at `vertex`. With m middle discs, blocks 0 to
    m lie before, between and after them, counted from vertex 0. Each other block comes just before
    a triangle, as seen from that triangle's vertex, and its number is one more than the triangle's.
    """
    past_triangles = depth - (layout[t, vertex + 1] - layout[t, vertex])
    if past_triangles < 0:
        return layout[t, vertex] + depth + 1
    # Middle discs of type k have vertices 0 and k + 1 on one side, and the other two on the other.
    if vertex == 0 or vertex == layout[t, MIDDLE_TYPE] + 1:
        return past_triangles
    return layout[t, MIDDLE_COUNT] - past_triangles


@kernel(f"({CUBE}, {TABLE}, {TABLE}, {TABLE}, {TABLE}, b1, i8, i8)", in_every_search=True)
def presentation(
    faces: Array,
    around: Array,
    on_edges: Array,
    surface: Surface,
    outside: Array,
    ball: bool,
    tube_edge: int,
    tube_segment: int,
) -> tuple[int, Array]:
    """A presentation of the fundamental group of one side of a surface, which may have a tube.

    With its tube, the surface must be connected and must separate.

    The side has a handle decomposition, dual to the triangulation: its blocks are 0-handles, its
    regions 1-handles and its segments 2-handles. So each region outside a spanning forest of the
    blocks is a generator, and each segment gives a relator, which reads the regions around it.
    A tube takes the 2-handle of its segment from one side, and adds a 1-handle to the other.

    Args:
        outside: `outside[t, i]` is 0 if vertex i of tetrahedron t is on this side, and else 1.
        ball: Whether this side holds the vertex of a closed triangulation, which is a 3-handle.
            A cusp is no handle.
        tube_edge: The edge along which the tube runs, or −1 if there is no tube.
        tube_segment: The number of points on that edge before the tube. The tube must lie between
            two points, so this must be at least 1 and below the edge's weight. That is not tested.

    Returns:
        The number of generators, and the relators one after another, each ended by 0. Their
        letters are 1, 2, ... for the generators, and the negatives for the inverses.
    """
    arcs, layout = corner_counts(faces, surface), layout_of(surface)
    weights = weights_of(on_edges, surface)
    first_block = starts_of(layout[:, DISC_COUNT] + 1)  # of each tetrahedron
    # Of corner c of face f, at 3f + c. So the central region has a number in all three corners.
    first_region = starts_of(arcs.ravel() + 1)
    # The sides alternate. So at a corner this side has the depths 0, 2, 4, ... if it holds the
    # vertex, and 1, 3, 5, ... if it does not.
    least_depth = outside

    # Step 1: the generators, which are the regions outside a spanning forest of the blocks.
    parent = np.arange(first_block[-1])
    generator = np.zeros(first_region[-1], np.int64)  # of each region; 0 for those in the forest
    generators = 0
    for face in range(len(faces)):
        t, u = faces[face, 0, TETRAHEDRON], faces[face, 1, TETRAHEDRON]
        for corner in range(3):
            in_t, in_u = faces[face, 0, CORNER + corner], faces[face, 1, CORNER + corner]
            for depth in range(least_depth[t, in_t], arcs[face, corner] + 1, 2):
                region = first_region[3 * face + corner] + depth
                if corner > 0 and depth == arcs[face, corner]:  # central, so met in corner 0
                    central_in_corner_0 = first_region[3 * face] + arcs[face, 0]
                    generator[region] = generator[central_in_corner_0]
                    continue
                here = first_block[t] + _block(layout, t, in_t, depth)
                there = first_block[u] + _block(layout, u, in_u, depth)
                if not join(parent, here, there):
                    generators += 1
                    generator[region] = generators

    # Step 2: each edge's first segment on this side, which is 0 or 1, and room for the relators.
    # An edge of weight w and degree d has at most w/2 + 1 relators, of d letters and a 0 each.
    # That is at most w + 2 entries for each of its d rows of `around`. We allow twice as many.
    first_segment = np.empty(len(weights), np.int64)
    capacity = 0
    for row in range(len(around)):
        edge, face = around[row, _EDGE], around[row, _FACE]
        start = faces[face, 0, CORNER + around[row, _START_CORNER]]
        first_segment[edge] = least_depth[faces[face, 0, TETRAHEDRON], start]
        capacity += 2 * (weights[edge] + 2)

    # Step 3: the tube. This side has every second segment, so parity tells which side it runs in.
    # A tube through the other side is a 1-handle of this one. If this side is connected without
    # it, it is one more generator. If not, it joins the two parts, and the group is the free
    # product of theirs, which the forest presents as it is.
    if tube_edge >= 0 and tube_segment % 2 != first_segment[tube_edge]:
        first_root, connected = -1, True
        for face in range(len(faces)):
            t = faces[face, 0, TETRAHEDRON]
            for corner in range(3):
                in_t = faces[face, 0, CORNER + corner]
                for depth in range(least_depth[t, in_t], arcs[face, corner] + 1, 2):
                    root = _find(parent, first_block[t] + _block(layout, t, in_t, depth))
                    if first_root < 0:
                        first_root = root
                    connected = connected and root == first_root
        if connected:
            generators += 1

    # Step 4: the relators. The 3-handle cancels a 2-handle that it runs over just once: the first
    # segment of an edge that meets the surface, which has one end at the vertex.
    words = np.empty(capacity, np.int64)
    length = 0
    must_cancel = ball
    begin = 0  # the edge's rows of `around` are those from `begin` to `end`
    for edge in range(len(weights)):
        end = begin
        while end < len(around) and around[end, _EDGE] == edge:
            end += 1
        for segment in range(first_segment[edge], weights[edge] + 1, 2):
            if must_cancel and weights[edge] > 0:
                must_cancel = False
                continue
            if edge == tube_edge and segment == tube_segment:
                continue
            for row in range(begin, end):
                face, corner, depth = around[row, _FACE], around[row, _START_CORNER], segment
                if depth > arcs[face, corner]:  # past the central region
                    corner, depth = around[row, _STOP_CORNER], weights[edge] - segment
                crossed = generator[first_region[3 * face + corner] + depth]
                words[length] = around[row, _SIGN] * crossed
                length += 1 if crossed != 0 else 0  # else the next letter overwrites it
            words[length] = 0
            length += 1
        begin = end
    return generators, words[:length]
