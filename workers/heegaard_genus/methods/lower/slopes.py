"""Short curves in the cusps of an ideal triangulation, along which it can be Dehn filled.

The tetrahedra cut each cusp's torus into triangles, and a curve is a closed path along their sides.
`topology.structures.filling` defines a `Step` of such a path, and which paths are *simple* enough
to fill along. Floating point here only chooses among curves: `filled` tests each exactly.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice, product
from typing import NamedTuple

import networkx as nx
import numpy as np
import regina

from heegaard_genus.topology.structures.filling import End, Step, ends, is_simple

Curve = list[Step]

_SLOPES_PER_CUSP = 8
_MOST_PATHS = 20_000  # extended in each cusp; more would find longer slopes, slowly
_MOST_CHOICES = 20_000  # of a curve in every cusp, which are exponentially many in the cusps
_DECIMALS = 6  # to which two displacements must agree to count as equal


class _Path(NamedTuple):
    """A simple path in a cusp, which has not yet closed up."""

    start: End
    end: End
    displacement: complex  # from start to end, in the torus's universal cover
    used: int  # the union of its steps' `_footprint`s
    steps: list[Step]


def short_slopes(tri: regina.Triangulation3) -> Iterator[list[Curve]]:
    """Choices of one curve in each cusp that can be filled along, the shortest in total first."""
    graph = nx.MultiDiGraph()  # the 1-skeleton of all the cusps, with each side in both directions
    for tetrahedron, vertex, face in product(range(tri.size()), range(4), range(4)):
        if vertex != face:
            step = (tetrahedron, vertex, face)
            graph.add_edge(*ends(tri, step), key=step)
    in_each_cusp = [
        list(islice(_curves(tri, graph.subgraph(cusp)), _SLOPES_PER_CUSP))
        for cusp in nx.weakly_connected_components(graph)
    ]
    choices = islice(product(*in_each_cusp), _MOST_CHOICES)
    shortest_first = sorted(choices, key=lambda curves: sum(map(len, curves)))
    return (list(curves) for curves in shortest_first if is_simple(tri, list(chain(*curves))))


def _curves(tri: regina.Triangulation3, cusp: nx.MultiDiGraph) -> Iterator[Curve]:
    """Essential simple curves in one cusp, each of another slope, the shortest first.

    This is a breadth-first search in the torus's universal cover, from every vertex at once.
    """
    displacement_of = _displacements(tri, cusp)
    onward = {
        vertex: [
            (end, step, _footprint(tri, vertex, step))
            for _, end, step in cusp.out_edges(vertex, keys=True)
        ]
        for vertex in cusp
    }
    queue = [_Path(vertex, vertex, 0j, 0, []) for vertex in cusp]
    reached = set()
    known_slopes = {_rounded(0j)}  # a closed path with no displacement bounds a disc
    for path in islice(queue, _MOST_PATHS):
        for end, step, footprint in onward[path.end]:
            if path.used & footprint:
                continue
            displacement = path.displacement + displacement_of[step]
            lift = (path.start, end, _rounded(displacement))
            if lift in reached:
                continue
            reached.add(lift)
            steps = [*path.steps, step]
            if end != path.start:
                queue.append(_Path(path.start, end, displacement, path.used | footprint, steps))
            elif _rounded(displacement) not in known_slopes:
                known_slopes |= {_rounded(displacement), _rounded(-displacement)}
                yield steps


def _footprint(tri: regina.Triangulation3, start: End, step: Step) -> int:
    """A bit mask of what a simple path may use only once: the triangulation's triangle in which
    the step lies (an even bit), and the triangulation's edge from which it starts (an odd bit).
    """
    tetrahedron, _, face = step
    triangle = tri.tetrahedron(tetrahedron).triangle(face).index()
    edge, _ = start
    return 1 << (2 * triangle) | 1 << (2 * edge + 1)


def _displacements(tri: regina.Triangulation3, cusp: nx.MultiDiGraph) -> dict[Step, complex]:
    """A number for each step, whose sum along a closed path determines the path's homology class.

    The real and imaginary parts are a basis of the torus's harmonic 1-forms. Such a form changes
    sign with a step's direction, and adds up to zero round each triangle and out of each vertex.
    """
    steps = [step for _, _, step in cusp.edges(keys=True)]
    triangles = dict.fromkeys((tetrahedron, vertex) for tetrahedron, vertex, _ in steps)
    # There is an unknown for each step, and an equation for each step, triangle and vertex.
    number = {step: i for i, step in enumerate(steps)}
    triangle_row = {triangle: i for i, triangle in enumerate(triangles, len(steps))}
    vertex_row = {vertex: i for i, vertex in enumerate(cusp, len(steps) + len(triangles))}
    equations = np.zeros((len(steps) + len(triangles) + len(cusp), len(steps)))
    for start, _, step in cusp.edges(keys=True):
        t, v, face = step
        tet = tri.tetrahedron(t)
        gluing = tet.adjacentGluing(face)
        backwards = (tet.adjacentSimplex(face).index(), gluing[v], gluing[face])
        rows = [number[step], number[backwards], triangle_row[t, v], vertex_row[start]]
        equations[rows, number[step]] = 1
    _, _, singular_vectors = np.linalg.svd(equations)
    real, imaginary = singular_vectors[-2:]  # these span the kernel
    return dict(zip(steps, (real + 1j * imaginary).tolist(), strict=True))


def _rounded(z: complex) -> tuple[float, float]:
    return round(z.real, _DECIMALS), round(z.imag, _DECIMALS)
