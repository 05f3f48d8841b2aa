"""Points and isometries of hyperbolic space in floating point, to guide the finders.

`kleinian/matrices.py` defines the origin, frames and coordinates.
"""

from __future__ import annotations

from math import ceil, cosh, log10, sinh

import numpy as np
from flint import acb, acb_mat

from heegaard_genus.topology.kleinian.matrices import Coordinates

_DIGITS = 3  # in a point's height


def directions(count: int) -> np.ndarray:
    """Unit vectors that are spread evenly over the sphere, along a spiral with the golden angle."""
    places = np.arange(count) + 0.5
    heights, angles = 1 - 2 * places / count, np.pi * (3 - np.sqrt(5)) * places
    radii = np.sqrt(1 - heights**2)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])


# Some points near a chart's centre, each as a direction and a distance.
NEARBY = [(each, distance) for distance in (0.25, 0.5, 0.75, 1.0) for each in directions(20)]


def rough(matrix: acb_mat) -> np.ndarray:
    """The matrix in floating point."""
    return np.array(list(map(complex, matrix.entries()))).reshape(2, 2)


def seen_from(points: list[tuple[np.ndarray, float]], matrices: np.ndarray) -> np.ndarray:
    """By point and matrix, the matrix in a frame at that point."""
    towards, distances = map(np.array, zip(*points, strict=True))
    t, (x, y, z) = np.cosh(distances / 2), np.sinh(distances / 2) * towards.T
    frames = np.array([[t + z, x + 1j * y], [x - 1j * y, t - z]]).transpose(2, 0, 1)
    return np.einsum("pij,mjk,pkl->pmil", np.linalg.inv(frames), matrices, frames, optimize=True)


def cosh_displacements(matrices: np.ndarray) -> np.ndarray:
    """For each matrix, the cosh of how far it moves the origin."""
    return (abs(matrices) ** 2).sum(axis=(-2, -1)) / 2


def coordinates_of(frame: acb_mat, direction: np.ndarray, distance: float) -> Coordinates:
    """Roughly, the point at this distance from a frame's own, in the direction of a unit vector."""
    t, (x, y, z) = cosh(distance), (sinh(distance) * direction).tolist()
    local = acb_mat([[t + z, acb(x, y)], [acb(x, -y), t - z]])
    _, x_plus_iy, _, one_over_height = (frame * local * frame.conjugate().transpose()).entries()
    height = 1 / float(one_over_height.real)
    foot = complex(x_plus_iy) * height
    denominator = 10 ** max(0, _DIGITS - ceil(log10(height)))
    real, imaginary, up = (round(denominator * each) for each in (foot.real, foot.imag, height))
    return real, imaginary, up, denominator
