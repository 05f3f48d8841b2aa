"""Heegaard genus and tunnel number of one orientable 3-manifold, with certificates."""

from .api import genus, tunnel_number
from .errors import InvalidManifold
from .result import Result, diagram, splitting

__all__ = ["InvalidManifold", "Result", "diagram", "genus", "splitting", "tunnel_number"]
