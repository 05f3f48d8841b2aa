"""The rows of a table, grouped by what is known about their genus, tunnel number or rank."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from heegaard_genus.result import in_words

from ..catalogue.reading import published
from .digest import BOUNDS


@dataclass(frozen=True)
class Group:
    """The rows, or kinds of row, that have one pair of bounds."""

    lower: int | None
    upper: int | None
    rows: pd.DataFrame
    what: str = "genus"

    @property
    def certified(self) -> bool:
        """Whether the bounds meet."""
        return self.lower is not None and self.lower == self.upper

    @property
    def count(self) -> int:
        """The number of rows that these kinds stand for."""
        return int(self.rows["rows"].sum())

    @property
    def label(self) -> str:
        """Such as "genus 2" or "genus 2 to 3"."""
        return in_words(self.what, self.lower, self.upper)


def by_bounds(rows: pd.DataFrame, what: str = "genus") -> list[Group]:
    """The groups in order of "genus" or "tunnel number", with rows that have no bounds last."""
    among = rows if what == "genus" else rows[rows["cusps"] > 0]
    grouped = among.groupby(BOUNDS[what.split()[0]], dropna=False)
    return [Group(_number(lower), _number(upper), each, what) for (lower, upper), each in grouped]


def by_rank(rows: pd.DataFrame) -> list[Group]:
    """The groups in order of rank. Its upper bound is the genus, or with cusps τ + 1."""
    upper = rows["genus_upper_bound"].where(rows["cusps"] == 0, rows["tunnel_upper_bound"] + 1)
    grouped = rows.groupby([rows["rank_lower_bound"], upper], dropna=False)
    return [Group(_number(lower), _number(upper), each, "rank") for (lower, upper), each in grouped]


def subject(kinds: pd.DataFrame) -> tuple[str, str]:
    """The invariant that a table is about, and what its rows are."""
    read = kinds[kinds["genus_lower_bound"].notna()]
    if read.empty or (read["cusps"] == 0).any():
        return "genus", "manifold"
    if read["crossings"].isna().any():
        return "tunnel number", "cusped manifold"
    return "tunnel number", "knot" if (read["cusps"] == 1).all() else "link"


def title_of(name: object, volume: float) -> str:
    """The name to show. KnotInfo's is added if the name and volume are a tabulated knot's."""
    name = name if isinstance(name, str) else ""
    if re.fullmatch(r"K\d+[an]\d+", name) and name in (knots := _knots()).index:
        familiar, its_volume = knots.loc[name]
        if pd.notna(familiar) and np.isclose(volume, its_volume, equal_nan=True):
            return f"{familiar} ({name})"
    return name


@cache
def _knots() -> pd.DataFrame:
    return published("knots").set_index("name")[["knotinfo_name", "volume"]]


def _number(bound: float) -> int | None:
    return None if pd.isna(bound) else int(bound)
