"""From what a topologist has to a triangulation, and back to its names.

`describe` turns an object into text, and `load` turns text into a triangulation.
"""

from .objects import describe
from .reading import load

__all__ = ["describe", "load"]
