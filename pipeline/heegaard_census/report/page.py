"""Fill the page's template from a table."""

from __future__ import annotations

import base64
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

import jinja2
import pandas as pd
from matplotlib.figure import Figure

from heegaard_genus.result import in_words

from . import growth, plots
from .digest import BOUNDS, Digest
from .groups import Group, by_bounds, by_rank, subject, title_of

_MEASURES = {"seconds": "CPU seconds for the whole proof", "surfaces": "fundamental surfaces kept"}


def render(table: Digest, pictures: list[dict[str, Any]]) -> str:
    """Return the page. Every value from the table is escaped."""
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["count"] = "{:,}".format
    template = environment.from_string((files(__package__) / "page.html").read_text("utf-8"))
    kinds, expected = table.kinds, table.metadata.get("input_rows")
    what, noun = subject(kinds)
    rows = int(kinds["rows"].sum())
    settled = kinds[kinds["settled"]]
    certified = int(settled["rows"].sum())
    sections = {each: by_bounds(kinds, each) for each in ("tunnel number", "genus")}
    one_cusp = what != "genus" and not (kinds["cusps"] > 1).any()
    if one_cusp:  # the genus is one more, so its table would only repeat the other
        del sections["genus"]
    cusps = "Components" if noun == "link" else "Cusps"
    return template.render(
        what=what,
        noun=noun,
        one_cusp=one_cusp,
        rows=rows,
        expected=expected if isinstance(expected, int) and expected > rows else None,
        certified=certified,
        searched=int(settled.loc[settled["searched"], "rows"].sum()),
        seconds=_duration(kinds["seconds"].sum()),
        statuses=kinds[~kinds["ok"]].groupby("status")["rows"].sum().to_dict(),
        sections={each: [*map(_summary, groups)] for each, groups in sections.items() if groups},
        ranks=_ranks(kinds),
        tallies={
            title: tally
            for title, column in (("Crossings", "crossings"), (cusps, "cusps"))
            if (tally := _tally(kinds, column))
        },
        pictures=pictures,
        methods=[method for groups in sections.values() for method in _methods(groups)],
        volume_plot=_address(plots.against_volume(table)),
        every=table.every,
        without_volume=int(kinds.loc[~kinds["has_volume"], "rows"].sum()),
        growth={column: _growth(table.sample, column, what == "genus") for column in _MEASURES},
        unsettled=[*map(_unsettled, _records(table.unsettled))],
        not_listed=rows - certified - len(table.unsettled),
        metadata={key: _plainly(value) for key, value in table.metadata.items()},
    )


def _plainly(value: object) -> str:
    """Metadata, such as the passes, without Python's brackets and quotes."""
    if isinstance(value, dict):
        return ", ".join(f"{key} {_plainly(each)}" for key, each in value.items())
    if isinstance(value, list):
        return "; then ".join(map(_plainly, value)) or "none"
    if value is None or isinstance(value, bool):
        return {None: "none", True: "yes", False: "no"}[value]
    return str(value)


def _records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows as dicts for the template, with None for null, and names as `title_of` gives."""
    named = frame.assign(name=[*map(title_of, frame["name"], frame["volume"])])
    return named.astype(object).where(named.notna(), None).to_dict("records")


def _unsettled(row: dict[str, Any]) -> dict[str, Any]:
    """The row, with its open interval in words."""
    low, high = (row[column] for column in BOUNDS["tunnel"])
    if row["cusps"] and (low is None or low != high):
        return row | {"bounds": in_words("tunnel number", low, high)}
    return row | {"bounds": in_words("genus", *(row[column] for column in BOUNDS["genus"]))}


def _summary(group: Group) -> dict[str, Any]:
    """A group's line in the page: its size, and its row of least volume."""
    smallest = _records(group.rows[group.rows["has_volume"]].nsmallest(1, "volume"))
    return {"label": group.label, "rows": group.count, "smallest": next(iter(smallest), None)}


def _ranks(kinds: pd.DataFrame) -> dict[str, Any] | None:
    """The rows by their bounds on the rank, unless no row has one."""
    stated = kinds[kinds["rank_lower_bound"].notna()]
    if stated.empty:
        return None
    groups = by_rank(stated)
    return {
        "groups": [*map(_summary, groups)],
        "certified": sum(group.count for group in groups if group.certified),
        "not_stated": int(kinds["rows"].sum() - stated["rows"].sum()),
    }


def _tally(kinds: pd.DataFrame, column: str) -> dict[str, Any] | None:
    """Tunnel numbers against this column, unless it has but one value."""
    kinds = kinds[(kinds["cusps"] > 0) & kinds[column].notna()]
    if kinds[column].nunique() < 2:
        return None
    low, high = (kinds[bound] for bound in BOUNDS["tunnel"])
    values = low.where((low == high).fillna(False), -1)  # -1 stands for an open interval
    counts = kinds.groupby([column, values])["rows"].sum().unstack(fill_value=0)
    counts = counts[sorted(counts, key=lambda value: value < 0)]
    heads = ["open" if value < 0 else f"τ = {value}" for value in counts]
    return {"heads": heads, "lines": dict(zip(counts.index, counts.values.tolist(), strict=True))}


def _methods(groups: list[Group]) -> Iterator[dict[str, Any]]:
    """For each group, the count of each pair of methods. With one cusp they are the genus's."""
    for group in groups:
        kinds = group.rows
        prefix = "" if group.what == "genus" else "tunnel_"
        if group.lower is not None or group.upper is not None:
            methods = [
                kinds[f"{prefix}{direction}_method"]
                .fillna(kinds[f"{direction}_method"])
                .fillna("none")
                for direction in ("lower", "upper")
            ]
            counts = kinds.groupby(methods)["rows"].sum().sort_values(ascending=False)
            for (lower, upper), rows in counts.items():
                yield {"label": group.label, "lower": lower, "upper": upper, "rows": rows}


def _growth(sample: pd.DataFrame, column: str, closed: bool) -> dict[str, Any] | None:
    """This column's growth with the tetrahedra. The paper's fit is for closed manifolds only."""
    points = growth.searched(sample[sample["cusps"] == 0] if closed else sample, column)
    if points.empty:
        return None
    ours, published = growth.fit(points), growth.PUBLISHED[column] if closed else None
    return {
        "label": _MEASURES[column],
        "rows": len(points),
        "sizes": (int(points["n"].min()), int(points["n"].max())),
        "ours": ours,
        "published": published,
        "plot": _address(plots.against_tetrahedra(points, ours, published, _MEASURES[column])),
    }


def _address(figure: Figure | None) -> str | None:
    """The figure as a data URL, so that the page needs no other file."""
    if figure is None:
        return None
    return "data:image/png;base64," + base64.b64encode(plots.image(figure)).decode()


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.1f} s"
    return f"{seconds / 60:.1f} min" if seconds < 7200 else f"{seconds / 3600:,.1f} h"
