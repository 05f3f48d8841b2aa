"""The public names. Each is imported on first use, since Dask and pandas take a second to load."""

from heegaard_genus.runtime.lazy_names import hooks_for

_MODULE_OF = {
    "CensusError": "errors",
    "Client": "dask_import",
    "NotPublished": "catalogue.finding",
    "census": "api",
    "lookup": "catalogue.finding",
    "published": "catalogue.reading",
    "read_table": "tables.table",
}

__getattr__, __dir__ = hooks_for(__package__, _MODULE_OF)
