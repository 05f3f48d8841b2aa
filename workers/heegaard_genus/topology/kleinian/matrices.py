"""Isometries of hyperbolic 3-space, as 2×2 matrices of balls with determinant 1.

A matrix and its negative are the same isometry. The *origin* is the point at height 1 over 0 in the
upper half space. A matrix also serves as a *frame*: a view from the point to which it takes the
origin. In the frame F, the isometry g has the matrix F⁻¹·g·F.
"""

from __future__ import annotations

from flint import acb, acb_mat, arb

# A point (t, x, y, z) of the hyperboloid t² − x² − y² − z² = 1. The origin is (1, 0, 0, 0).
Point = tuple[arb, arb, arb, arb]
# A point u/v of the sphere at infinity, as the column (u, v).
IdealPoint = tuple[acb, acb]
# (x, y, h, d) is the point of the upper half space at height h/d over (x + iy)/d.
Coordinates = tuple[int, int, int, int]

IDENTITY = acb_mat([[1, 0], [0, 1]])


def inverted(matrix: acb_mat) -> acb_mat:
    """The inverse of a matrix with determinant 1."""
    a, b, c, d = matrix.entries()
    return acb_mat(2, 2, [d, -b, -c, a])


def conjugated(matrix: acb_mat, by: acb_mat) -> acb_mat:
    """by·matrix·by⁻¹."""
    return by * matrix * inverted(by)


def square_root(z: acb) -> acb:
    """One of the two square roots. It keeps away from Arb's cut, where a ball would grow wide."""
    return acb(0, 1) * (-z).sqrt() if z.real < 0 else z.sqrt()


def with_columns(first: IdealPoint, second: IdealPoint) -> acb_mat:
    """The matrix with these columns, scaled to determinant 1."""
    matrix = acb_mat(2, 2, [first[0], second[0], first[1], second[1]])
    return matrix * (1 / square_root(matrix.det()))


def cross(p: IdealPoint, q: IdealPoint) -> acb:
    """The determinant of two columns. It stands for the difference p − q, and allows ∞."""
    return p[0] * q[1] - p[1] * q[0]


def moved(matrix: acb_mat, point: IdealPoint) -> IdealPoint:
    """The image of a point at infinity."""
    a, b, c, d = matrix.entries()
    u, v = point
    return a * u + b * v, c * u + d * v


def frame_at(coordinates: Coordinates) -> acb_mat:
    """A frame at this point of the upper half space."""
    *numerators, denominator = coordinates
    if not (numerators[2] > 0 and denominator > 0):
        raise ArithmeticError("a point is not in the upper half space")
    x, y, height = (arb(numerator) / denominator for numerator in numerators)
    root = height.sqrt()
    return acb_mat([[root, acb(x, y) / root], [0, 1 / root]])


def position(frame: acb_mat) -> Point:
    """Where the matrix F takes the origin. F·F* is [[t + z, x + iy], [x − iy, t − z]]."""
    t_plus_z, x_plus_iy, _, t_minus_z = (frame * frame.conjugate().transpose()).entries()
    t = (t_plus_z.real + t_minus_z.real) / 2
    return t, x_plus_iy.real, x_plus_iy.imag, t_plus_z.real - t


def cosh_distance(p: Point, q: Point) -> arb:
    """The hyperbolic cosine of the distance. From the origin to p, that is just p[0]."""
    return p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]


def cosh_displacement_near(matrix: acb_mat, radius: arb) -> arb:
    """A bound on the cosh of how far a loxodromic moves any point within `radius` of the origin.

    With trace t, it moves a point at distance ρ from its axis by d, where

        4·cosh d = |t² − 4|·cosh 2ρ + |t|².

    That gives ρ at the origin. The other points are at most `radius` farther from the axis.
    """
    trace_squared = matrix.trace() ** 2
    slope, constant = abs(trace_squared - 4), abs(trace_squared)
    cosh_2_rho = (4 * position(matrix)[0] - constant) / slope
    rho = cosh_2_rho.upper().acosh() / 2
    return (slope * (2 * (rho + radius)).cosh() + constant) / 4
