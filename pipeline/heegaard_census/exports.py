"""The public names, on first use: Dask and pandas take a second to import."""

from pkgutil import resolve_name
from typing import Any

_HOMES = {
    "CensusError": "errors",
    "Client": "dask_import",
    "census": "api",
    "published": "catalogue.reading",
    "read_table": "tables.table",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__package__!r} has no attribute {name!r}")
    return resolve_name(f"{__package__}.{_HOMES[name]}:{name}")
