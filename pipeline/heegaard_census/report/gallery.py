"""A Heegaard diagram of the smallest manifold of each genus."""

from __future__ import annotations

import base64
from contextlib import suppress
from typing import Any

import pandas as pd

from heegaard_genus import diagram

from ..store.table import TableFile
from .groups import by_bounds


def smallest_diagrams(table: pd.DataFrame, file: TableFile) -> list[dict[str, Any]]:
    """The least in volume, or else in tetrahedra. A row that gives no such diagram is left out."""
    size = ["volume", "tetrahedra"]
    groups = [group for group in by_bounds(table, size) if group.certified and group.lower]
    places = [group.rows.sort_values(size).index[0] for group in groups]
    rows: dict[int, dict[str, Any]] = {}
    start = 0
    for chunk in file.chunks() if places else ():
        here = [place for place in places if start <= place < start + len(chunk)]
        rows |= {place: chunk.slice(place - start, 1).to_pylist()[0] for place in here}
        start += len(chunk)
    found = []
    for group, row in zip(groups, map(rows.__getitem__, places), strict=True):
        # The table may be anyone's, and its certificates anything.
        with suppress(ValueError, LookupError, TypeError, AttributeError):
            if (drawn := diagram(row)).genus == group.lower:
                svg = base64.b64encode(drawn._repr_svg_().encode()).decode()
                address = f"data:image/svg+xml;base64,{svg}"
                found.append({"label": group.label, "name": row["name"], "address": address})
    return found
