"""Pictures of the smallest rows: a link's tunnels, or else a Heegaard diagram."""

from __future__ import annotations

import base64
from typing import Any

import pandas as pd

from heegaard_genus.pictures.diagrams.request import drawn
from heegaard_genus.result import Result
from heegaard_genus.runtime.supervision.supervisor import StartUpError, limits_by_cpu

from ..console.terminal import say
from ..tables.table import TableFile
from .groups import by_bounds, subject, title_of

# Limits on CPU time, which keep a report quick whatever the table holds.
_SECONDS_EACH = 5
_SECONDS_IN_ALL = 30
_LONGEST_NOTE = 300  # characters
_MOST = 7  # no diagram has a greater genus


def smallest_pictures(kinds: pd.DataFrame, file: TableFile) -> list[dict[str, Any]]:
    """For each certified value, a picture of its least row by crossings, volume and tetrahedra.

    `kinds` is a `Digest`'s. An item has a `label`, a `name`, the picture's `address` as a data URL,
    and any `note`. If the picture takes too long there is no address, and the note says why.
    """
    are_links = subject(kinds)[1] in ("knot", "link")
    size = ["crossings", "volume", "tetrahedra"] if are_links else ["volume", "tetrahedra"]
    groups = by_bounds(kinds, "tunnel number" if are_links else "genus")
    groups = [group for group in groups if group.certified and group.lower][:_MOST]
    places = [group.rows.sort_values(size).index[0] for group in groups]
    rows = _rows_at(places, file) if places else {}
    found, seconds_used = [], 0.0
    for group, place in zip(groups, places, strict=True):
        row, name = rows[place], title_of(*kinds.loc[place, ["name", "volume"]])
        item = {"label": group.label, "name": name, "address": None, "note": None}
        found.append(item)
        with limits_by_cpu() as meter:
            try:
                if seconds_used > _SECONDS_IN_ALL:
                    raise ValueError(f"the diagrams above took the limit of {_SECONDS_IN_ALL} s")
                if are_links:
                    system = Result(**row).tunnel_crossings(_SECONDS_EACH)
                    svg = system._image("svg", _SECONDS_EACH)
                    if system.moved or len(system.crossings) != group.lower:
                        item["note"] = str(system)
                else:
                    diagram, svg = drawn(row, _SECONDS_EACH, "svg")
                    if diagram.genus != group.lower:  # a diagram has all the cusps on one side
                        found.pop()
                item["address"] = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
            except (ValueError, StartUpError) as error:  # the table may be anyone's
                item["note"] = str(error)[:_LONGEST_NOTE]
                say(f"The diagram of {group.label} is left out: {item['note']}.")
        seconds_used += meter.seconds
    return found


def _rows_at(places: list[int], file: TableFile) -> dict[int, dict[str, Any]]:
    """The whole row, with its certificates, at each of these places in the table."""
    rows = {}
    start = 0
    for chunk in file.chunks():
        for place in places:
            if start <= place < start + len(chunk):
                (rows[place],) = chunk.slice(place - start, 1).to_pylist()
        start += len(chunk)
    return rows
