"""From a guess at the shapes of ideal tetrahedra to balls that provably hold the true ones.

A tetrahedron has z at its edges 01 and 23, 1/(1 − z) at 02 and 13, and 1 − 1/z at 03 and 12. So
edge ij has the shape numbered (i ^ j) − 1. In the upper half plane their logarithms add up to πi.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np
import regina
from flint import acb, acb_mat, arb, arb_mat, fmpz_mat

Corner = tuple[int, int]  # a tetrahedron and one of its vertices: a triangle of a cusp
Gluings = list[list[tuple[int, list[int]]]]  # across each face: the tetrahedron, and the vertices
# Each corner's parent, and the parent's face between them.
Tree = dict[Corner, tuple[Corner, int] | None]
Sum = Counter[tuple[int, int]]  # of logarithms, by tetrahedron and shape


def gluings_of(tri: regina.Triangulation3) -> Gluings:
    return [
        [
            (tet.adjacentSimplex(f).index(), _IMAGES[tet.adjacentGluing(f).S4Index()])
            for f in range(4)
        ]
        for tet in tri.tetrahedra()
    ]


_IMAGES = [[regina.Perm4.S4[index][v] for v in range(4)] for index in range(24)]


def cusp_trees(gluings: Gluings) -> Iterator[Tree]:
    """For each cusp, a tree that joins its corners, parents first."""
    unseen = {(t, v) for t in range(len(gluings)) for v in range(4)}
    while unseen:
        tree: Tree = {min(unseen): None}
        for t, v in (corners := list(tree)):
            for face, (u, image) in enumerate(gluings[t]):
                if face != v and (u, image[v]) not in tree:
                    tree[u, image[v]] = (t, v), face
                    corners.append((u, image[v]))
        unseen -= tree.keys()
        yield tree


def _holonomies(gluings: Gluings, tree: Tree) -> Iterator[Sum]:
    """The shapes to the left less those to the right, on each curve that leaves the tree once."""

    def way_to(corner: Corner) -> list[tuple[Corner, int]]:
        steps = []
        while step := tree[corner]:
            steps.append(step)
            corner = step[0]
        return steps[::-1]

    def back(step: tuple[Corner, int]) -> tuple[Corner, int]:
        (t, v), face = step
        u, image = gluings[t][face]
        return (u, image[v]), image[face]

    for step in (
        (corner, face) for corner in reversed(tree) for face in range(4) if face != corner[1]
    ):
        out, home = [*way_to(step[0]), step], way_to(back(step)[0])
        if tree[step[0]] == back(step) or home[-1:] == [step]:
            continue
        while home and out[0] == home[0]:
            del out[0], home[0]
        curve, total = [*out, *map(back, reversed(home))], Sum()
        for before, ((t, v), leaves) in zip(curve[-1:] + curve, curve, strict=False):
            enters = back(before)[1]
            passed = 6 - v - enters - leaves
            total[t, (v ^ passed) - 1] += regina.Perm4(v, enters, leaves, passed).sign()
        yield total


def _equations(tri: regina.Triangulation3, gluings: Gluings, guess: np.ndarray) -> np.ndarray:
    """Thurston's, as the coefficients of each log z, of each log (1 − z), and of πi.

    The sum is 2πi around each edge, and 0 along one simple closed curve in each cusp. By the edges'
    equations a curve that bounds a disc has ±2πi, so this one is essential, and the cusp complete.
    """
    n, logs = len(gluings), np.log([guess, 1 / (1 - guess), 1 - 1 / guess]).T.tolist()
    counts = [[0] * 3 * n for _ in tri.edges()]
    for t, tet in enumerate(tri.tetrahedra()):
        for local, shape in enumerate((0, 1, 2, 2, 1, 0)):  # at the edges 01, 02, 03, 12, 13, 23
            counts[tet.edge(local).index()][3 * t + shape] += 1
    turns = [2] * len(counts)
    for tree in cusp_trees(gluings):
        curves = _holonomies(gluings, tree)
        nought = (c for c in curves if abs(sum(k * logs[t][i] for (t, i), k in c.items())) < 1)
        if not (total := next(nought, None)):
            raise ArithmeticError("the guess is far from complete")
        counts.append([total.get((t, i), 0) for t in range(n) for i in range(3)])
        turns.append(0)
    a, b, c = np.reshape(counts, (-1, n, 3)).transpose(2, 0, 1)
    return np.column_stack([a - c, c - b, c.sum(axis=1) - turns])


def proved_shapes(tri: regina.Triangulation3, gluings: Gluings, guess: list[complex]) -> list[acb]:
    """Balls in the upper half plane that hold a solution of the equations; or ArithmeticError.

    The triangulation must be oriented, and every vertex a torus cusp. The solution is then its
    complete hyperbolic structure. Floating point only chooses the box, and the matrix `inverse`.
    """
    n, z = len(guess), np.array(guess)
    if not (np.isfinite(z).all() and (z.imag > 1e-9).all()):
        raise ArithmeticError("a tetrahedron is flat or inside out")
    equations = _equations(tri, gluings, z)
    # The pivots are rows of which every other is a combination, its constant included.
    echelon, _, rank = fmpz_mat(equations.T.tolist()).rref()
    if rank != n:
        raise ArithmeticError("the equations have the wrong rank")
    pivots = [0]
    for row in range(n):
        pivots.append(next(c for c in range(pivots[-1], len(equations)) if echelon[row, c]))
    equations = equations[pivots[1:]]
    a, b = equations[:, :n], equations[:, n:-1]
    try:
        rough = np.linalg.inv(a / z - b / (1 - z))
    except np.linalg.LinAlgError:
        raise ArithmeticError("the equations are singular") from None
    real, imaginary = (acb_mat(arb_mat(part.tolist())) for part in (rough.real, rough.imag))
    inverse = real + imaginary * acb(0, 1)

    # Krawczyk's test. If z − inverse·F(z) maps the box into its interior, then the map has a fixed
    # point (Brouwer), and `inverse` is not singular (Rump). So that point is a zero of F.
    centre = list(map(acb, guess))
    logs = [*(c.log() for c in centre), *((1 - c).log() for c in centre), acb(0, arb.pi())]
    newton = inverse * (acb_mat(fmpz_mat(equations.tolist())) * acb_mat(len(logs), 1, logs))
    radius = arb(0, 4 * max(step.abs_upper() for step in newton.entries()))
    offset = acb(radius, radius)
    box = [c + offset for c in centre]
    slopes, jacobian = [(1 / w, 1 / (w - 1)) for w in box], acb_mat(n, n)
    for i, j in np.argwhere(a | b).tolist():
        jacobian[i, j] = int(a[i, j]) * slopes[j][0] + int(b[i, j]) * slopes[j][1]
    excess = inverse * jacobian
    for i in range(n):
        excess[i, i] -= 1
    moved = -newton - excess * acb_mat(n, 1, [offset] * n)
    if not (all(w.imag > 0 for w in box) and all(map(offset.contains_interior, moved.entries()))):
        raise ArithmeticError("Krawczyk's test fails")
    return box
