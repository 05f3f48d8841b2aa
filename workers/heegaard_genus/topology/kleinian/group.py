"""The group G of a closed hyperbolic manifold, from a Dehn filling of an ideal triangulation.

This is section 1 of docs/half-turns.md. `triangulations/cusps.py` defines corners and steps, and
`hyperbolic/equations.py` defines shapes and holonomy.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import gcd

import numpy as np
import regina
from flint import acb, acb_mat, ctx

from heegaard_genus.topology.groups.tietze import cyclically_reduced, inverse
from heegaard_genus.topology.hyperbolic.equations import edge_and_curve_equations, holonomy_of
from heegaard_genus.topology.hyperbolic.shapes import proved_solution
from heegaard_genus.topology.triangulations.cusps import Gluings, Step, gluings_of, reverse
from heegaard_genus.topology.triangulations.ideal import dual_letters, dual_spine
from heegaard_genus.topology.triangulations.skeleton import Word, new_letters

from .matrices import IDENTITY, IdealPoint, cross, inverted, with_columns

Curve = list[Step]

_BITS_PER_REFINEMENT = 24  # that a step of Newton's method gains, from a guess with twelve digits


@dataclass(frozen=True)
class Group:
    """A presentation of G, and the matrices by which it acts freely on hyperbolic space."""

    relators: list[Word]
    matrices: dict[int, acb_mat]  # for each generator, numbered from 1, and for its inverse
    shapes: list[acb]  # of ideal tetrahedra that fill the manifold, but for one geodesic

    @property
    def generators(self) -> range:
        """The generators' letters."""
        return range(1, len(self.matrices) // 2 + 1)

    def matrix(self, word: Word) -> acb_mat:
        """The product of the letters' matrices. Taking it by halves keeps the balls narrow."""
        if len(word) <= 1:
            return self.matrices[word[0]] if word else IDENTITY
        middle = len(word) // 2
        return self.matrix(word[:middle]) * self.matrix(word[middle:])


def filled_group(
    tri: regina.Triangulation3,
    curves: tuple[Curve, Curve],
    slope: tuple[int, int],
    guess: list[complex],
) -> Group:
    """The group of the Dehn filling along p·curves[0] + q·curves[1], where the slope is (p, q).

    Krawczyk's test proves that the edges' equations, with the equation that the slope has holonomy
    2πi, have a solution in the upper half plane. The curves are shown to be a basis of the cusp's
    homology, and the slope to be primitive. So the completion of these tetrahedra is the filling,
    and it is a closed hyperbolic manifold (Thurston). Its group is that of the dual spine with the
    slope killed, and the tetrahedra's face pairings make that group act freely and discretely.
    """
    has_one_cusp = tri.countVertices() == 1 and tri.vertex(0).linkEulerChar() == 0
    if not (has_one_cusp and tri.isValid() and tri.isOriented() and not tri.hasBoundaryFacets()):
        raise ArithmeticError("the triangulation is not oriented, with one vertex, a torus cusp")
    if len(guess) != tri.size():
        raise ArithmeticError("there is not one shape for each tetrahedron")
    gluings = gluings_of(tri)
    equations = _filled_equations(tri, gluings, curves, slope)
    shapes = proved_solution(equations, guess, ctx.prec // _BITS_PER_REFINEMENT)

    letter_at = generator_letters(tri)
    generators = {dual: letter_at[face] for face, dual in dual_letters(tri).items()}
    round_edges = [[generators[x] for x in cell] for cell in dual_spine(tri).cells]
    along_slope: Word = []
    for curve, times in zip(curves, slope, strict=True):
        word = [letter_at[step.corner[0], step.face] for step in curve]
        along_slope += (word if times > 0 else inverse(word)) * abs(times)
    relators = [cyclically_reduced(filter(None, word)) for word in [*round_edges, along_slope]]
    return Group(relators, _face_pairings(gluings, letter_at, shapes), shapes)


def generator_letters(tri: regina.Triangulation3) -> dict[tuple[int, int], int]:
    """By tetrahedron and face, the letter of G that leaves through that face, or 0 if none does.

    The generators are the dual spine's edges outside its first spanning tree, in their order.
    """
    spine = dual_spine(tri)
    edges = list(range(len(spine.ends)))
    tree = set(spine.spanning_tree(edges) or [])
    new_letter = new_letters([edge for edge in edges if edge not in tree])
    return {face: new_letter.get(dual, 0) for face, dual in dual_letters(tri).items()}


def intersection_number(first: np.ndarray, second: np.ndarray) -> int:
    """How often two closed curves on a cusp cross, with signs, from the rows of their holonomies.

    It is half of the rows' symplectic product (Neumann and Zagier).
    """
    a, b = np.split(first[:-1], 2)
    c, d = np.split(second[:-1], 2)
    crossings, remainder = divmod(int(a @ d - b @ c), 2)
    if remainder != 0:
        raise ArithmeticError("those are not the rows of two closed curves")
    return crossings


def _filled_equations(
    tri: regina.Triangulation3,
    gluings: Gluings,
    curves: tuple[Curve, Curve],
    slope: tuple[int, int],
) -> np.ndarray:
    """The edges' equations, and that of the slope, as `hyperbolic/equations.py` writes them."""
    for curve in curves:
        _require_simple(gluings, curve)
    if curves[0][0].corner != curves[1][0].corner:
        raise ArithmeticError("the curves do not start together")
    rows = edge_and_curve_equations(tri, [holonomy_of(gluings, curve) for curve in curves])
    *of_edges, first, second = rows
    if abs(intersection_number(first, second)) != 1:
        raise ArithmeticError("the curves are no basis of the cusp's homology")
    p, q = slope
    if gcd(p, q) != 1:
        raise ArithmeticError("the slope is not primitive")
    of_slope = p * first + q * second
    of_slope[-1] -= 2  # the last entry counts multiples of πi
    return np.array([*of_edges, of_slope])


def _require_simple(gluings: Gluings, curve: Curve) -> None:
    """The curve must close up, never turn back, and pass through no corner twice.

    On a curve that crossed itself, `holonomy_of` could be wrong by a multiple of 2πi.
    """
    is_closed = len(curve) > 0 and all(
        step.face != step.corner[1] and back.corner == step.corner and back != step
        for place, step in enumerate(curve)
        for back in [reverse(gluings, curve[place - 1])]
    )
    if not (is_closed and len({step.corner for step in curve}) == len(curve)):
        raise ArithmeticError("a curve is not simple and closed")


def _face_pairings(
    gluings: Gluings, letter_at: dict[tuple[int, int], int], shapes: list[acb]
) -> dict[int, acb_mat]:
    """Each letter's matrix.

    The tetrahedra are laid out side by side along the tree, with tetrahedron 0 at (∞, 0, 1, z). A
    letter takes the tetrahedron beyond its face from where that was laid, to lie against the face.
    """

    def beside(t: int, face: int) -> acb_mat:
        """Takes the neighbour from its own standard place to lie against t in t's."""
        neighbour, image = gluings[t][face]
        triangle = [vertex for vertex in range(4) if vertex != face]
        ours = _onto_triangle(shapes[t], triangle)
        theirs = _onto_triangle(shapes[neighbour], [image[vertex] for vertex in triangle])
        return ours * inverted(theirs)

    placed = {0: IDENTITY}
    queue = [0]
    for t in queue:
        for face, (neighbour, _) in enumerate(gluings[t]):
            if letter_at[t, face] == 0 and neighbour not in placed:
                placed[neighbour] = placed[t] * beside(t, face)
                queue.append(neighbour)
    matrices = {}
    for (t, face), letter in letter_at.items():
        if letter > 0:
            neighbour = gluings[t][face].neighbour
            matrices[letter] = placed[t] * beside(t, face) * inverted(placed[neighbour])
            matrices[-letter] = inverted(matrices[letter])
    return matrices


def _onto_triangle(shape: acb, triangle: list[int]) -> acb_mat:
    """The isometry that takes ∞, 0 and 1 to these vertices of the tetrahedron (∞, 0, 1, shape)."""
    zero, one = acb(0), acb(1)
    vertices: list[IdealPoint] = [(one, zero), (zero, one), (one, one), (shape, one)]
    p, q, r = (vertices[vertex] for vertex in triangle)
    of_p, of_q = cross(r, q), cross(p, r)  # so that of_p·p + of_q·q is a multiple of r
    return with_columns((of_p * p[0], of_p * p[1]), (of_q * q[0], of_q * q[1]))
