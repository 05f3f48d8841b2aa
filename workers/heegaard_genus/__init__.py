"""Heegaard genus of one closed orientable 3-manifold, with certificates."""

from .api import genus
from .errors import InvalidManifold
from .result import Result, splitting

__all__ = ["InvalidManifold", "Result", "genus", "splitting"]
