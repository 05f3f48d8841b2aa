"""A few corners of a closed triangulation, one of which is empty in every link-free surface."""

from __future__ import annotations

from collections import defaultdict

from heegaard_genus.topology.surfaces.coordinates import SurfaceSpace

Corner = tuple[int, int]  # a tetrahedron and its vertex


def telling_corners(space: SurfaceSpace) -> list[Corner]:
    """About a third of all. The others form trees, none with two corners of one tetrahedron.

    Call a corner empty if it holds no triangle. Quadrilaterals put arcs on just one of its three
    sides, and an octagon on two. Across a side with no arc, the next corner is empty too. So the
    empty corners hold a cycle, or a path between two corners of the octagon's tetrahedron, and
    those trees hold neither.
    """
    beside = defaultdict(list)
    for here, there in space.faces.tolist():
        for c in (1, 2, 3):
            beside[here[0], here[c]].append((there[0], there[c]))
            beside[there[0], there[c]].append((here[0], here[c]))
    tree_of: dict[Corner, list[Corner]] = {}
    telling = []
    for corner, neighbours in beside.items():
        # A corner that would close a cycle meets one tree twice, and so repeats a tetrahedron.
        tree = [corner, *(each for other in neighbours for each in tree_of.get(other, ()))]
        if corner in neighbours or len({t for t, _ in tree}) < len(tree):
            telling.append(corner)
        else:
            tree_of |= dict.fromkeys(tree, tree)
    return telling
