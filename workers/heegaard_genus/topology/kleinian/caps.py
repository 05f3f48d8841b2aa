"""Whether some other charts cover the sphere that bounds a chart, in exact integer arithmetic.

The charts all have one radius r. Put the chart's centre at the origin, and name a point of its
sphere by a vector u in that direction. Another chart, with its centre at (t, x), holds the *cap*

    x·u > (t − 1)·coth r·|u|.

The right side is not negative, so those u form a convex cone. A spherical triangle therefore lies
in the cap if its three corners do. We subdivide an octahedron until each triangle is in one cap.
"""

from __future__ import annotations

from itertools import product

import numpy as np
from flint import arb
from numpy.typing import NDArray

from .matrices import Point

Integers = NDArray[np.int64]

# These keep every square below 2⁶³: a cap's numbers are below 2²¹ + 4, and a corner's length is at
# most 2¹⁰.
_SCALE = 2**12
_LARGEST_ENTRY = 2**19
_MOST_SUBDIVISIONS = 10
_MOST_TRIANGLES = 20_000  # left at any one time, which limits the memory

_OCTAHEDRON = np.array([np.diag(signs) for signs in product((1, -1), repeat=3)], np.int64)
# The corners of a triangle's four quarters, each as the sum of two of its own corners.
_ONE_END = [[0, 0, 0], [1, 1, 1], [2, 2, 2], [0, 1, 2]]
_OTHER_END = [[0, 1, 2], [0, 1, 2], [0, 1, 2], [1, 2, 0]]


def covering_caps(centres: list[Point], radius: arb) -> list[int] | None:
    """The places in the list of some charts that provably cover the sphere; or None.

    Each triangle is given to the first cap that holds it, so few are used if the nearest are first.
    """
    caps = np.array([_smaller_cap(centre, radius) for centre in centres], np.int64).reshape(-1, 4)
    axes, thresholds = caps[:, :3], caps[:, 3]
    used: set[int] = set()
    triangles = _OCTAHEDRON  # by triangle, corner and coordinate
    for _ in range(_MOST_SUBDIVISIONS + 1):
        heights = triangles @ axes.T  # by triangle, corner and cap
        lengths_squared = (triangles**2).sum(axis=2, keepdims=True)
        holds_corner = (heights > 0) & (heights**2 > thresholds**2 * lengths_squared)
        if not holds_corner.any(axis=2).all():
            return None
        holds_triangle = holds_corner.all(axis=1)
        is_covered = holds_triangle.any(axis=1)
        used.update(holds_triangle[is_covered].argmax(axis=1).tolist())
        left = triangles[~is_covered]
        if len(left) == 0:
            return sorted(used)
        if len(left) > _MOST_TRIANGLES:
            return None
        triangles = (left[:, _ONE_END] + left[:, _OTHER_END]).reshape(-1, 3, 3)
    return None


def _smaller_cap(centre: Point, radius: arb) -> list[int]:
    """Integers (X₁, X₂, X₃, T), with T ≥ 0, such that any u with X·u > T·|u| is in the chart's cap.

    Rounding the axis moves X·u by at most the sum of the errors times |u|, so T takes that up.
    """
    t, *axis = centre
    scaled = [_SCALE * coordinate for coordinate in axis]
    threshold = _SCALE * (t - 1) / radius.tanh()
    if not all(abs(entry) < _LARGEST_ENTRY for entry in [*scaled, threshold]):
        raise ArithmeticError("a chart is too far away to test")
    rounded = [round(float(entry)) for entry in scaled]
    errors = sum(abs(entry - integer) for entry, integer in zip(scaled, rounded, strict=True))
    safe_threshold = int(float(abs(threshold) + errors)) + 1
    if not safe_threshold >= abs(threshold) + errors:
        raise ArithmeticError("there are too few bits to place a cap")
    return [*rounded, safe_threshold]
