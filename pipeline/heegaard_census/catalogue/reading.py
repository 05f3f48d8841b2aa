"""The tables that come with every install."""

from __future__ import annotations

from importlib.resources import files

import pandas as pd
import pyarrow.parquet as pq

from ..tables.table import frame_of

# Each table, and its folder under results/published.
FOLDERS = {"closed": "", "knots": "knots", "links": "links", "cusped": "cusped"}


def published(table: str = "closed") -> pd.DataFrame:
    """One of the project's finished tables, which come with every install.

    They have no certificates. Those are in the repository, under results/published.

    Args:
        table: "closed" for the Hodgson–Weeks census, "knots" or "links" for the prime ones through
            14 crossings, or "cusped" for SnapPy's census of cusped manifolds.

    Returns:
        A row for each manifold, with its name, volume, homology, bounds and their methods. The
        bounds are on the genus, the tunnel number and the rank of the fundamental group. There are
        also `crossings` and `knotinfo_name`, where those exist.

    Raises:
        ValueError: There is no such table.

    >>> from heegaard_census import published
    >>> published("knots").query("knotinfo_name == '8_18'").tunnel_certified.tolist()
    [2]
    >>> published("knots").query("knotinfo_name == '11n_34'").rank_certified.tolist()
    [3]
    >>> published("surfaces")
    Traceback (most recent call last):
    ValueError: table must be one of closed, knots, links, cusped, not 'surfaces'
    """
    if not isinstance(table, str) or table not in FOLDERS:
        raise ValueError(f"table must be one of {', '.join(FOLDERS)}, not {table!r}")
    with (files(__package__) / f"{table}.parquet").open("rb") as file:
        return frame_of(pq.read_table(file, use_threads=False))
