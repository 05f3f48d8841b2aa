"""The package's names. Each is imported on first use, since most commands read no file."""

from heegaard_genus.runtime.lazy_names import hooks_for

_MODULE_OF = {
    "Choices": "layout",
    "Entry": "entry",
    "SourceError": "entry",
    "is_cusped": "census_names",
    "is_manifold": "forms",
    "read_census": "census_names",
    "read_file": "files",
    "read_objects": "from_python",
}

__getattr__, __dir__ = hooks_for(__package__, _MODULE_OF)
