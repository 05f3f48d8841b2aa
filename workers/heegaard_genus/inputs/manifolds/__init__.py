"""From what a topologist has to a triangulation."""

from .objects import describe
from .reading import load

__all__ = ["describe", "load"]
