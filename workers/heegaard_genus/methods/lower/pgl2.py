"""Arithmetic in PGL(2, p), the invertible 2×2 matrices over F_p up to scalars, on many at once.

Throughout, p must be a prime of at most 89, or the 16-bit entries may overflow unnoticed.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

from heegaard_genus.topology.covers.twisted import Array
from heegaard_genus.topology.triangulations.skeleton import Word

# Many matrices: m[i, j, k] is entry (i, j) of matrix k. Each entry is less than p in size, so a
# product of two matrices, and the square of a trace, fit in 16 bits while p ≤ 89.
Matrices = NDArray[np.int16]

_COFACTOR_SIGNS = np.array([[[1], [-1]], [[-1], [1]]], np.int16)


def word_image(word: Word, images: dict[int, Matrices], p: int) -> Matrices:
    """The value of a word that is not empty, under each choice of the generators' `images`."""

    def image(letter: int) -> Matrices:
        m = images[abs(letter)]
        if letter > 0:
            return m
        return m[::-1, ::-1].swapaxes(0, 1) * _COFACTOR_SIGNS  # the inverse, up to a scalar

    total = image(word[0])
    for m in map(image, word[1:]):
        total = total[:, :1] * m[:1] + total[:, 1:] * m[1:]  # the product of matrices
        total -= total // p * p  # ten times as fast as NumPy's remainder
    return total


def is_scalar(m: Matrices) -> NDArray[np.bool_]:
    """Whether each matrix is the identity of PGL(2, p)."""
    return (m[0, 1] == 0) & (m[1, 0] == 0) & (m[0, 0] == m[1, 1])


def determinant(m: np.ndarray, p: int) -> np.ndarray:
    """Each matrix's determinant, from 0 to p − 1."""
    return (m[0, 0] * m[1, 1] - m[0, 1] * m[1, 0]) % p


@cache
def powers(p: int, exponent: int) -> Array:
    """A table of x to this power, for each x in F_p."""
    return np.array([pow(x, exponent, p) for x in range(p)])


def trace_invariant(m: Matrices, p: int) -> Array:
    """Each matrix's trace squared over its determinant, which scaling and conjugation both keep."""
    trace = m[0, 0] + m[1, 1]
    return _over_determinant(trace**2, m, p)


def adjoint(m: Matrices, p: int) -> Array:
    """The 3×3 matrices by which these act on binary quadratic forms, over their determinants.

    This is a homomorphism from PGL(2, p). It takes an element of order 2 to a half-turn, which has
    eigenvalues 1, −1 and −1. The *first* axis of the result runs through the matrices.
    """
    wide = m.astype(np.int64)
    (a, b), (c, d) = wide
    rows = [
        [a * a, 2 * a * b, b * b],
        [a * c, a * d + b * c, b * d],
        [c * c, 2 * c * d, d * d],
    ]
    return np.moveaxis(_over_determinant(np.array(rows), wide, p), -1, 0)


def on_projective_line(matrix: list[list[int]], p: int) -> list[int]:
    """How one matrix permutes the p + 1 lines of row vectors.

    Point z < p is the line through (z, 1), and point p is the line through (1, 0).
    """
    (a, b), (c, d) = matrix
    images = [(z * a + c, z * b + d) for z in range(p)] + [(a, b)]
    return [p if y % p == 0 else x * pow(y, -1, p) % p for x, y in images]


def _over_determinant(values: np.ndarray, m: np.ndarray, p: int) -> Array:
    reciprocals = powers(p, p - 2)  # by Fermat's little theorem
    return values * reciprocals[determinant(m, p)] % p
