"""The rows of a table, grouped by what is known about their genus."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Group:
    """The rows that have one pair of bounds."""

    lower: int | None
    upper: int | None
    rows: pd.DataFrame

    @property
    def certified(self) -> bool:
        """Whether the bounds meet."""
        return self.lower is not None and self.lower == self.upper

    @property
    def label(self) -> str:
        """Such as "genus 2" or "genus 2 to 3"."""
        if self.upper is None:
            return "no bounds" if self.lower is None else f"genus at least {self.lower}"
        return (
            f"genus {self.upper}" if self.certified else f"genus {self.lower or 0} to {self.upper}"
        )


def by_bounds(table: pd.DataFrame) -> list[Group]:
    """The groups in order of genus, with the rows that have no bounds last."""
    grouped = table.groupby(["genus_lower_bound", "genus_upper_bound"], dropna=False)
    return [Group(_number(lower), _number(upper), rows) for (lower, upper), rows in grouped]


def _number(bound: float) -> int | None:
    return None if pd.isna(bound) else int(bound)
