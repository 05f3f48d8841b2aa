"""The tables that come with every install."""

from __future__ import annotations

from importlib.resources import files

import pandas as pd
import pyarrow.parquet as pq

from ..tables.table import frame_of

# Each table, and its folder under results/published.
FOLDERS = {"closed": "", "knots": "knots", "links": "links", "cusped": "cusped"}


def published(table: str = "closed") -> pd.DataFrame:
    """One of the project's tables: "closed", "knots", "links" or "cusped".

    A row has the bounds and their methods, and `crossings` and `knotinfo_name` where those exist.
    The certificates are in the repository, under results/published.
    """
    if not isinstance(table, str) or table not in FOLDERS:
        raise ValueError(f"table must be one of {', '.join(FOLDERS)}, not {table!r}")
    with (files(__package__) / f"{table}.parquet").open("rb") as file:
        return frame_of(pq.read_table(file, use_threads=False))
