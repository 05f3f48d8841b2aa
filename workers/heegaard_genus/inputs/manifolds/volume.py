"""Hyperbolic volume, for information only: no bound on the genus depends on it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .censuses import CENSUSES, volumes

if TYPE_CHECKING:
    from heegaard_genus.inputs.notations.names import Slopes

_GEOMETRIC = "all tetrahedra positively oriented"
_BELOW_ANY_VOLUME = 0.94  # the Weeks manifold, 0.9427..., is the smallest
MAX_TETRAHEDRA = 150  # each step of Newton's method is cubic in the size
TOLERANCE = 1e-6  # far above the error of a geometric solution
_TRIES = 8  # triangulations; more would find a volume more often, and slow down every failure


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
    """The volume of a SnapPy triangulation with its fillings, if a geometric solution is found.

    None does not show that the manifold is not hyperbolic.
    """
    if filled.num_tetrahedra() > MAX_TETRAHEDRA:
        return None
    manifold = filled.with_hyperbolic_structure()
    for _ in range(_TRIES):
        if found := if_geometric(manifold):
            return found
        manifold.randomize()
    return None


def if_geometric(manifold: Any) -> float | None:
    """The volume of a SnapPy manifold if every tetrahedron is positively oriented, or else None.

    Other solutions have a "volume" too, even on manifolds that are not hyperbolic.
    """
    return if_hyperbolic(manifold.volume()) if manifold.solution_type() == _GEOMETRIC else None


def if_hyperbolic(value: Any) -> float | None:
    """The value as a float if it can be a hyperbolic volume, or else None.

    Where SnapPy finds no structure, its tables record about 0, or a figure with one decimal.
    """
    value = float(value or 0)
    return value if value > _BELOW_ANY_VOLUME and value != round(value, 1) else None
