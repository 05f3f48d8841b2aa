"""The triangulated tori at the cusps of an ideal triangulation, and closed curves on them.

Cutting off vertex v of tetrahedron t leaves a small triangle, the *corner* (t, v). It has one side
in each face of t but face v, and a vertex on each edge of t that ends at v. (A face has the number
of the vertex opposite it.) The corners at one cusp fit together into that cusp's torus.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import regina

Corner = tuple[int, int]  # a tetrahedron, and one of its vertices


class Gluing(NamedTuple):
    """What one face of a tetrahedron is glued to."""

    neighbour: int  # the tetrahedron beyond the face
    image: list[int]  # the neighbour's vertex for each of ours, and so its face for the glued one


class Step(NamedTuple):
    """A step from one corner to the next, through the side that lies in this face."""

    corner: Corner
    face: int


Gluings = list[list[Gluing]]  # by tetrahedron and face

# A spanning tree of one cusp's corners. It holds the step that reaches each corner from its parent,
# or None for the root. Parents come before their children.
Tree = dict[Corner, Step | None]

_PERMUTATIONS = [[regina.Perm4.S4[index][v] for v in range(4)] for index in range(24)]


def gluings_of(tri: regina.Triangulation3) -> Gluings:
    """The gluings as plain lists, which are quicker to read than Regina's objects."""
    return [
        [
            Gluing(tet.adjacentSimplex(f).index(), _PERMUTATIONS[tet.adjacentGluing(f).S4Index()])
            for f in range(4)
        ]
        for tet in tri.tetrahedra()
    ]


def reverse(gluings: Gluings, step: Step) -> Step:
    """The step back through the same side, from the corner at which this one arrives."""
    (t, vertex), face = step
    neighbour, image = gluings[t][face]
    return Step((neighbour, image[vertex]), image[face])


def cusp_trees(gluings: Gluings) -> Iterator[Tree]:
    """A spanning tree of each cusp's corners, by breadth-first search."""
    unseen = {(t, vertex) for t in range(len(gluings)) for vertex in range(4)}
    while unseen:
        root = min(unseen)
        tree: Tree = {root: None}
        queue = [root]
        for corner in queue:
            t, vertex = corner
            for face, (neighbour, image) in enumerate(gluings[t]):
                next_corner = (neighbour, image[vertex])
                if face != vertex and next_corner not in tree:
                    tree[next_corner] = Step(corner, face)
                    queue.append(next_corner)
        unseen -= tree.keys()
        yield tree


def simple_closed_curves(gluings: Gluings, tree: Tree) -> Iterator[list[Step]]:
    """For each step outside the tree, the closed curve that takes it and returns within the tree.

    Such a curve passes through no corner twice, so it is simple. It may bound a disc, but together
    these curves generate the homology of the torus.
    """
    for corner in reversed(tree):  # far from the root, a curve is likelier to go round the torus
        _, vertex = corner
        for face in range(4):
            if face == vertex:
                continue
            step = Step(corner, face)
            back = reverse(gluings, step)
            if step == tree[back.corner] or back == tree[corner]:
                continue  # the step is in the tree
            to_start = _path_from_root(tree, corner)
            to_end = _path_from_root(tree, back.corner)
            while to_start and to_end and to_start[0] == to_end[0]:
                del to_start[0], to_end[0]
            yield [*to_start, step, *(reverse(gluings, each) for each in reversed(to_end))]


def _path_from_root(tree: Tree, corner: Corner) -> list[Step]:
    """The steps within the tree that lead from its root to this corner."""
    steps = []
    while (step := tree[corner]) is not None:
        steps.append(step)
        corner = step.corner
    return steps[::-1]
