"""Where the manifolds of a run come from: a file, or one of SnapPy's censuses."""

from .censuses import read_census
from .entry import Entry, SourceError
from .files import read_file

__all__ = ["Entry", "SourceError", "read_census", "read_file"]
