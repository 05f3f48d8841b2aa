"""From a guess at the shapes of ideal tetrahedra to balls that provably hold the true ones.

This is step 2 of section 1 of docs/symmetry.md. `equations.py` defines the shapes, and the matrix
of their equations. A *ball* is an interval of python-flint: an `arb` is real, and an `acb` is a
complex rectangle. The result of arithmetic on balls holds every value that the exact result could
have, and a comparison is True only if it is true of all of them.
"""

from __future__ import annotations

import numpy as np
import regina
from flint import acb, acb_mat, arb, arb_mat, fmpz_mat

from heegaard_genus.topology.triangulations.cusps import Gluings

from .equations import gluing_equations

# Neither of these two can make a false proof pass.
_FLAT = 1e-9  # a guess with no greater imaginary part than this is not worth trying
# The box's radius, in steps of Newton's method. It must reach past the solution, but a wider box
# gives vaguer tilts.
_BOX_RADIUS = 4


def proved_shapes(tri: regina.Triangulation3, gluings: Gluings, guess: list[complex]) -> list[acb]:
    """A ball for each tetrahedron, in the upper half plane, which together hold a solution.

    The triangulation must be oriented, and every vertex a torus cusp. The solution is then its
    complete hyperbolic structure (Thurston). An ArithmeticError means only that no proof was found.
    """
    _require_positive(guess)
    return proved_solution(gluing_equations(tri, gluings, np.array(guess)), guess)


def proved_solution(equations: np.ndarray, guess: list[complex], refinements: int = 0) -> list[acb]:
    """Balls in the upper half plane that hold a solution of all the equations; or ArithmeticError.

    The balls are about as wide as the guess is wrong. Each refinement is a step of Newton's method,
    which gains about as many digits as the guess has, up to the working precision.
    """
    _require_positive(guess)
    independent = _independent_rows(equations)
    if len(independent) != len(guess):
        raise ArithmeticError("the equations have the wrong rank")
    return _krawczyk_box(independent, guess, refinements)


def _require_positive(guess: list[complex]) -> None:
    rough = np.array(guess)
    if not (np.isfinite(rough).all() and (rough.imag > _FLAT).all()):
        raise ArithmeticError("a tetrahedron is flat or inside out")


def _independent_rows(equations: np.ndarray) -> np.ndarray:
    """Rows of which every other is a combination, its constant term included, in exact arithmetic.

    So a solution of these solves them all. They are the pivot columns of the transposed matrix.
    """
    echelon, _, rank = fmpz_mat(equations.T.tolist()).rref()
    pivots, column = [], 0
    for row in range(rank):
        while not echelon[row, column]:
            column += 1
        pivots.append(column)
    return equations[pivots]


def _krawczyk_box(equations: np.ndarray, guess: list[complex], refinements: int) -> list[acb]:
    """A box round the guess that holds a zero of F, the left sides of n equations in n shapes.

    Let C be any matrix, and consider the map z → z − C·F(z). By the mean value theorem it takes the
    point centre + offset of the box into

        centre − C·F(centre) − (C·F′(box) − 1)·offset.

    If all of that is in the interior of the box, then the map has a fixed point there (Brouwer),
    and C is not singular (Rump). So that point is a zero of F. This is Krawczyk's test. Floating
    point chooses only the centre and C, and the test is a proof whatever they are.
    """
    n = len(guess)
    centre = [acb(z) for z in guess]
    rough_inverse = _rough_inverse_of_jacobian(equations, np.array(guess))  # this is C
    newton_step = -(rough_inverse * _left_sides(equations, centre))
    for _ in range(refinements):
        centre = [(z + step).mid() for z, step in zip(centre, newton_step.entries(), strict=True)]
        newton_step = -(rough_inverse * _left_sides(equations, centre))

    longest_step = max(entry.abs_upper() for entry in newton_step.entries())
    interval = arb(0, _BOX_RADIUS * longest_step)
    offset = acb(interval, interval)  # a square round 0
    box = [z + offset for z in centre]

    error_of_inverse = rough_inverse * _jacobian(equations, box)
    for i in range(n):
        error_of_inverse[i, i] -= 1
    new_offsets = newton_step - error_of_inverse * acb_mat(n, 1, [offset] * n)

    in_upper_half_plane = all(z.imag > 0 for z in box)
    maps_into_itself = all(offset.contains_interior(new) for new in new_offsets.entries())
    if not (in_upper_half_plane and maps_into_itself):
        raise ArithmeticError("Krawczyk's test fails")
    return box


def _left_sides(equations: np.ndarray, shapes: list[acb]) -> acb_mat:
    """The column F(z), whose entries are Σ a·log z + Σ b·log(1 − z) + c·πi."""
    pi_i = acb(0, arb.pi())
    terms = [*(z.log() for z in shapes), *((1 - z).log() for z in shapes), pi_i]
    return acb_mat(fmpz_mat(equations.tolist())) * acb_mat(len(terms), 1, terms)


def _jacobian(equations: np.ndarray, box: list[acb]) -> acb_mat:
    """A matrix of balls that holds F′(z) for every z in the box. An entry is a/z + b/(z − 1)."""
    n = len(box)
    a, b = equations[:, :n], equations[:, n : 2 * n]
    slope_of_log_z = [1 / z for z in box]
    slope_of_log_1_minus_z = [1 / (z - 1) for z in box]
    jacobian = acb_mat(n, n)
    for row, t in np.argwhere((a != 0) | (b != 0)).tolist():
        jacobian[row, t] = (
            int(a[row, t]) * slope_of_log_z[t] + int(b[row, t]) * slope_of_log_1_minus_z[t]
        )
    return jacobian


def _rough_inverse_of_jacobian(equations: np.ndarray, z: np.ndarray) -> acb_mat:
    """The inverse of F′(z) in floating point. Its entries are then taken as exact numbers."""
    n = len(z)
    a, b = equations[:, :n], equations[:, n : 2 * n]
    try:
        inverse = np.linalg.inv(a / z - b / (1 - z))
    except np.linalg.LinAlgError:
        raise ArithmeticError("the equations are singular") from None
    real, imaginary = arb_mat(inverse.real.tolist()), arb_mat(inverse.imag.tolist())
    return acb_mat(real) + acb_mat(imaginary) * acb(0, 1)
