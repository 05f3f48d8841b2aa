"""The public names. Each is imported on first use, since Dask and pandas take a second to load."""

import sys
from importlib import import_module
from typing import Any

_MODULE_OF = {
    "CensusError": "errors",
    "Client": "dask_import",
    "census": "api",
    "published": "catalogue.reading",
    "read_table": "tables.table",
}


def __getattr__(name: str) -> Any:
    """Python calls this for a name that the package does not hold."""
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__package__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__package__}.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    """The package's names, for `help` and for completion in a notebook."""
    return sorted({*vars(sys.modules[__package__]), *_MODULE_OF})
