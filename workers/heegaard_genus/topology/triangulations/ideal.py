"""The two complexes of an ideal triangulation that certificates about cusped manifolds speak of.

One is made of the triangulation's own edges and triangles. Tunnels are found there: see `near_side`
and `closure_of`. The other is the *dual spine*, which has a vertex in each tetrahedron, an edge
through each triangle, and a 2-cell round each edge. The manifold retracts onto it, so it gives the
fundamental group. `skeleton.py` defines words, letters and our numbering.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import regina

from .cusps import Corner, Step, cusp_trees, gluings_of, reverse
from .memo import remembered
from .skeleton import Skeleton, TwoComplex, Word, new_letters


def has_only_torus_cusps(tri: regina.Triangulation3) -> bool:
    """Whether every vertex is ideal, with a link of Euler characteristic 0."""
    return all(v.isIdeal() and v.linkEulerChar() == 0 for v in tri.vertices())


def cusps_of(tri: regina.Triangulation3) -> list[int]:
    """Regina's index of each ideal vertex, in order of first appearance in the tetrahedra.

    A cusp's number is its place in this list.
    """
    vertices = (tet.vertex(i) for tet in tri.tetrahedra() for i in range(4))
    return list(dict.fromkeys(vertex.index() for vertex in vertices if vertex.isIdeal()))


def near_side(
    tri: regina.Triangulation3, far: Collection[int] = ()
) -> tuple[regina.Triangulation3, Skeleton]:
    """The complex from which one side of a splitting is built, and the triangulation it lies in.

    Every vertex of `tri` must be a cusp. The side is to hold the *near* cusps: all but those whose
    numbers are in `far`. The complex consists of the edges and triangles that miss the far cusps,
    with all the near cusps counted as vertex 0.

    With no far cusps, the triangulation is the given one. Otherwise it is the barycentric
    subdivision, where no tetrahedron meets two cusps, and the complex has no `letters`.
    """
    if not far:
        whole = Skeleton.of(tri)
        return tri, replace(whole, vertices=1, ends=[(0, 0)] * len(whole.ends))
    subdivision = regina.Triangulation3(tri)
    subdivision.subdivide()
    whole, cusps = Skeleton.of(subdivision), cusps_of(subdivision)

    finite_vertices = [v for v in range(whole.vertices) if v not in cusps]
    new_vertex = {v: 0 for number, v in enumerate(cusps) if number not in far}
    new_vertex |= {v: number for number, v in enumerate(finite_vertices, 1)}

    kept_edges, ends = [], []
    for edge, (start, stop) in enumerate(whole.ends):
        if start in new_vertex and stop in new_vertex:
            kept_edges.append(edge)
            ends.append((new_vertex[start], new_vertex[stop]))
    new_letter = new_letters(kept_edges)

    cells: list[Word] = []
    triangle_numbers = {}
    for index, number in whole.numbers.items():
        if all(letter in new_letter for letter in whole.cells[number]):
            triangle_numbers[index] = len(cells)
            cells.append([new_letter[letter] for letter in whole.cells[number]])

    return subdivision, Skeleton(
        vertices=1 + len(finite_vertices),
        ends=ends,
        cells=cells,
        letters=[],
        numbers=triangle_numbers,
        edges=[whole.edges[edge] for edge in kept_edges],
    )


def closure_of(skeleton: Skeleton, edges: Collection[int]) -> list[int] | None:
    """Triangles that, added in order to these edges, each bring one new edge until all are in.

    We call such a list a *closure* of the edges. Each triangle has its new edge on just one of its
    three sides. So the complex that the triangles build, which holds every edge of the skeleton,
    collapses back to the given edges. None means that some edge cannot be reached in this way.
    """
    reached, triangles = set(edges), []
    growing = True
    while growing:
        growing = False
        for triangle, boundary in enumerate(skeleton.cells):
            new_edges = [abs(letter) - 1 for letter in boundary if abs(letter) - 1 not in reached]
            if len(new_edges) == 1:
                reached.update(new_edges)
                triangles.append(triangle)
                growing = True
    return triangles if len(reached) == len(skeleton.ends) else None


def dual_letters(tri: regina.Triangulation3) -> dict[tuple[int, int], int]:
    """By tetrahedron and face, the letter of the dual spine that leaves through that face.

    The spine's edges are numbered as `Skeleton` numbers the triangles. Each points out of the face
    at which its triangle first appears.
    """
    letter: dict[tuple[int, int], int] = {}
    triangles_seen = 0
    for t, tet in enumerate(tri.tetrahedra()):
        for face in range(4):
            if (t, face) not in letter:
                triangles_seen += 1
                letter[t, face] = triangles_seen
                letter[tet.adjacentSimplex(face).index(), tet.adjacentFace(face)] = -triangles_seen
    return letter


def dual_spine(tri: regina.Triangulation3) -> TwoComplex:
    """The dual spine of a triangulation with no boundary triangles.

    Its edges are as in `dual_letters`. Its 2-cells are in Regina's order of the edges that they go
    round, and each starts in the tetrahedron of that edge's first embedding, `edge.front()`.
    The meridians of fixed edges in `hyperbolic.involutions` are right only with that start.
    """
    letter = dual_letters(tri)
    start_of = {x: t for (t, _), x in letter.items()}
    ends = [(start_of[x], start_of[-x]) for x in range(1, tri.countTriangles() + 1)]
    # Regina lists an edge's embeddings in order round it, and face vertices()[2] leads to the next.
    cells = [
        [letter[each.simplex().index(), each.vertices()[2]] for each in edge.embeddings()]
        for edge in tri.edges()
    ]
    return TwoComplex(tri.size(), ends, cells)


@remembered
def edge_relators(tri: regina.Triangulation3) -> tuple[int, list[Word]]:
    """A presentation of the fundamental group: the number of generators, and the relators.

    The triangulation must be connected, and have no boundary triangles.

    The generators are the dual spine's edges outside a spanning tree. Relator number e goes round
    edge number e of `Skeleton`, so leaving it out gives the group with that edge drilled out.
    """
    spine = dual_spine(tri)
    dual_edges = list(range(len(spine.ends)))
    tree = set(spine.spanning_tree(dual_edges) or [])
    generators = [edge for edge in dual_edges if edge not in tree]
    new_letter = new_letters(generators)
    cells = (spine.cells[index] for index in Skeleton.of(tri).edges)
    return len(generators), [[new_letter[x] for x in cell if x in new_letter] for cell in cells]


def cusp_loops(tri: regina.Triangulation3) -> list[list[Word]]:
    """For each cusp, loops in the dual spine that start together and generate its torus's group.

    Every vertex must be a cusp. The cusps then come in the order of `cusps_of`.
    """
    return [list(loop_through.values()) for loop_through in cusp_loops_by_step(tri)]


def cusp_loops_by_step(tri: regina.Triangulation3) -> list[dict[Step, Word]]:
    """The same loops, each under the step that closes it. `cusps.py` defines corners and steps.

    A loop goes out along a spanning tree of the cusp's corners, takes that one step, and returns
    along the tree. Where the step only goes back along the tree, the loop cancels to nothing.
    """
    letter, gluings = dual_letters(tri), gluings_of(tri)

    def letter_of(step: Step) -> int:
        tetrahedron, _ = step.corner
        return letter[tetrahedron, step.face]

    loops_by_cusp = []
    for tree in cusp_trees(gluings):
        path_to: dict[Corner, Word] = {}  # from the tree's root
        for corner, arrival in tree.items():
            path_to[corner] = [*path_to[arrival.corner], letter_of(arrival)] if arrival else []
        loop_through = {}
        for corner in tree:
            _, vertex = corner
            for step in (Step(corner, face) for face in range(4) if face != vertex):
                if letter_of(step) < 0:  # the step back gives the same loop, reversed
                    continue
                next_corner = reverse(gluings, step).corner
                if tree[next_corner] != step:
                    way_back = [-x for x in reversed(path_to[next_corner])]
                    loop_through[step] = [*path_to[corner], letter_of(step), *way_back]
        loops_by_cusp.append(loop_through)
    return loops_by_cusp
