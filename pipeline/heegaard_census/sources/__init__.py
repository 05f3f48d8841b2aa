"""Where the manifolds of a run come from: a file, one of SnapPy's censuses, or Python.

Each source yields an `Entry` for each manifold. No triangulation is built here: an entry holds the
text that `heegaard_genus.inputs.manifolds.load` will read.
"""

from typing import TYPE_CHECKING

from .exports import __dir__, __getattr__  # noqa: F401

if TYPE_CHECKING:
    from .census_names import is_cusped, read_census
    from .entry import Entry, SourceError
    from .files import read_file
    from .forms import is_manifold
    from .from_python import read_objects
    from .layout import Choices

__all__ = [
    "Choices",
    "Entry",
    "SourceError",
    "is_cusped",
    "is_manifold",
    "read_census",
    "read_file",
    "read_objects",
]
