"""Closed manifolds that SnapPy describes by Dehn filling."""

from __future__ import annotations

import re

import regina
import snappy

from ..errors import InvalidManifold
from .closed import require_closed


def read(text: str, seed: int) -> tuple[regina.Triangulation3, float | None]:
    """Return the filled triangulation, and its volume if known."""
    snappy.SnapPy.set_rand_seed(seed % 2**31)
    text = re.sub(r"\((-?\d+) +(-?\d+)\)", r"(\1,\2)", text)
    try:
        manifold = snappy.Manifold(text)
        triangulation = regina.Triangulation3(manifold.filled_triangulation()._to_string())
    except (OSError, ValueError, KeyError, IndexError) as error:
        raise InvalidManifold(f"{text!r} is not a manifold that we can read") from error
    require_closed(triangulation)
    geometric = manifold.solution_type(enum=True) == 1
    return triangulation, float(manifold.volume()) if geometric else None
