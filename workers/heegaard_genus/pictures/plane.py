"""Geometry in the plane, whose points and vectors are complex numbers."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]  # or vectors; a *path* is the broken line through some points
Reals = NDArray[np.float64]


def directions(vectors: Points) -> Points:
    """The unit vector along each, or 1 for a vector of length 0."""
    return np.exp(1j * np.angle(vectors))


def distances_along(path: Points) -> Reals:
    """The length of the path from its start to each of its points."""
    return np.concatenate([[0], abs(np.diff(path)).cumsum()])


def offsets_from_segments(points: Points, starts: Points, stops: Points) -> tuple[Points, Reals]:
    """Two tables, with a row for each point and a column for each segment.

    The first holds the shortest vector from the segment to the point. The second says where on the
    segment that vector begins, from 0 at its start to 1 at its stop.
    """
    from_start, run = points[:, None] - starts, stops - starts
    along = np.clip((from_start / run).real, 0, 1)
    return from_start - along * run, along


def paths_keep_apart(paths: list[Points], margin: float) -> bool:
    """Whether no two of the paths cross, and no point of one is within `margin` of a later one."""
    for number, path in enumerate(paths[1:], 1):
        earlier = np.concatenate([np.c_[each[:-1], each[1:]] for each in paths[:number]])
        run = np.diff(path)
        # The ends of each earlier segment, in coordinates that take a segment of this path to the
        # interval from 0 to 1. There is a column for each segment of this path.
        start, stop = (earlier.T[:, :, None] - path[:-1]) * (1 / run)
        distance = abs(start - start.real.clip(0, 1)) * abs(run)
        if (distance < margin).any():
            return False
        crosses_axis = start.imag * stop.imag < 0
        start, stop = start[crosses_axis], stop[crosses_axis]
        on_axis = start.real + (stop - start).real * start.imag / (start - stop).imag
        if ((on_axis >= 0) & (on_axis <= 1)).any():
            return False
    return True
