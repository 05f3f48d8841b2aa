"""Hyperbolic volume, for information only: no bound on the genus depends on it."""

from __future__ import annotations

from typing import Any

from .censuses import CENSUSES, volumes
from .names import Slopes

_GEOMETRIC = "all tetrahedra positively oriented"
_BELOW_ANY_VOLUME = 0.94  # the Weeks manifold, 0.9427..., is the smallest
_MAX_TETRAHEDRA = 150  # each step of Newton's method is cubic in the size
_TRIES = 8


def recorded(name: str, slopes: Slopes) -> float | None:
    """Return the volume that a closed census records for this filling of a tabulated manifold."""
    if len(slopes) != 1:
        return None
    p, q = map(int, slopes[0])
    for census in CENSUSES:
        for filled in (f"{name}({p},{q})", f"{name}({-p},{-q})"):
            if filled in volumes(census):
                return volumes(census)[filled]
    return None


def computed(filled: Any) -> float | None:
    """Return the volume if SnapPy finds a structure with every tetrahedron positively oriented."""
    if filled.num_tetrahedra() > _MAX_TETRAHEDRA:
        return None
    manifold = filled.with_hyperbolic_structure()
    for _ in range(_TRIES):
        # Other solutions have a "volume" too, even on manifolds that are not hyperbolic.
        if manifold.solution_type() == _GEOMETRIC and manifold.volume() > _BELOW_ANY_VOLUME:
            return float(manifold.volume())
        manifold.randomize()
    return None
