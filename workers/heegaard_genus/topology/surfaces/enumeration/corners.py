"""A few corners of a closed triangulation, one of which is empty in each surface without a link.

A corner of a tetrahedron is *empty* if the surface has no triangle there. The search for
fundamental surfaces branches on the first empty corner, so the fewer it must try, the better.
"""

from __future__ import annotations

from collections import defaultdict

from heegaard_genus.topology.surfaces.coordinates import SurfaceSpace

Corner = tuple[int, int]  # a tetrahedron, and one of its vertices


def telling_corners(space: SurfaceSpace) -> list[Corner]:
    """About a third of the corners. A surface that has any empty corner has one among these.

    Three faces meet at a corner, and across each lies a neighbouring corner. In an empty corner,
    quadrilaterals put arcs on just one of the three faces, and an octagon on two. Across a face
    with no arc, the neighbour is empty too. So an empty corner has two empty neighbours, or at
    least one if it is in the octagon's tetrahedron. Hence the empty corners hold a cycle, or a
    path between two corners of that tetrahedron.

    We gather corners, greedily, into trees that have no two corners of one tetrahedron, and no
    neighbours in another tree. They hold no such cycle or path. The telling corners are the rest.
    """
    neighbours_of = defaultdict(list)
    for (t, *in_t), (u, *in_u) in space.faces.tolist():
        for c in range(3):
            neighbours_of[t, in_t[c]].append((u, in_u[c]))
            neighbours_of[u, in_u[c]].append((t, in_t[c]))

    tree_of: dict[Corner, list[Corner]] = {}
    telling = []
    for corner, neighbours in neighbours_of.items():
        # The corner would join its neighbours' trees into one. If that closed a cycle, then one
        # tree would be listed twice here, and so would repeat a tetrahedron.
        joined = [corner]
        for neighbour in neighbours:
            joined += tree_of.get(neighbour, ())
        repeats_a_tetrahedron = len({t for t, _ in joined}) < len(joined)
        if corner in neighbours or repeats_a_tetrahedron:
            telling.append(corner)
        else:
            tree_of |= dict.fromkeys(joined, joined)
    return telling
