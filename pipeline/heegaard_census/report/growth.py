"""Exponential growth against tetrahedra: ours, and the published fits."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

_FEWEST_SIZES = 3  # a line through two sizes fits whatever they are


@dataclass(frozen=True)
class Growth:
    """The curve scale × baseⁿ, and the share of the variance of the logarithm it explains."""

    scale: float
    base: float
    r_squared: float

    def at(self, tetrahedra: np.ndarray) -> np.ndarray:
        """The curve's values."""
        return self.scale * self.base**tetrahedra


# Burton and Thompson, arXiv:2403.11659, appendix: enumerating all fundamental normal surfaces.
PUBLISHED = {"seconds": Growth(5.9e-5, 1.934, 0.8363), "surfaces": Growth(0.41, 1.503, 0.8384)}


def searched(rows: pd.DataFrame, column: str) -> pd.DataFrame:
    """Size `n` and `value` for each finished search."""
    points = pd.DataFrame({"n": rows["search_tetrahedra"], "value": rows[column]}).astype(float)
    return points[np.isfinite(points).all(axis=1) & (points["value"] > 0)]


def fit(points: pd.DataFrame) -> Growth | None:
    """Fit a line to the logarithm by least squares, as the paper does. None with too few sizes."""
    if points["n"].nunique() < _FEWEST_SIZES:
        return None
    logarithms = np.log(points["value"])
    slope, intercept = np.polyfit(points["n"], logarithms, 1)
    constant = points["value"].nunique() == 1
    r_squared = 1.0 if constant else np.corrcoef(points["n"], logarithms)[0, 1] ** 2
    return Growth(float(np.exp(intercept)), float(np.exp(slope)), float(r_squared))
