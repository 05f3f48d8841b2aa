"""The report's plots. They hold numbers only: a name could be read as TeX."""

from __future__ import annotations

import io

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from .digest import Digest
from .groups import Group, by_bounds, subject
from .growth import Growth

# Okabe and Ito's colours, which stay apart for colour-blind readers. Grey is for open intervals.
_COLOURS = ("#CC79A7", "#009E73", "#0072B2", "#D55E00", "#E69F00", "#56B4E9")
_GREYS = ("#8A8F98", "#BFC3C9", "#5C6068")
_ROWS_PER_BIN = 25
_MOST_BINS = 44
_FEWEST_BINS = 4  # with fewer, the panel of shares would show no trend
_FEW_DOTS = 20  # so few need not be scattered within their bands
_MANY_DOTS = 500  # more are drawn small and faint


def against_volume(table: Digest) -> Figure | None:
    """One dot a manifold and, given enough of them, each value's share at each volume."""
    what, kinds = subject(table.kinds)[0], table.kinds
    kinds = kinds[kinds["has_volume"] & kinds["genus_lower_bound"].notna()]
    if not (groups := by_bounds(kinds, what)):
        return None
    sample = table.sample[np.isfinite(table.sample["volume"])]
    sampled = {group.label: group.rows["volume"] for group in by_bounds(sample, what)}
    volumes = [sampled.get(group.label, group.rows["volume"]) for group in groups]
    known, colours = pd.concat(volumes), [_colour(group, groups) for group in groups]
    bins = min(len(known) // _ROWS_PER_BIN, _MOST_BINS)
    heights = [min(0.9 + 0.7 * len(groups), 12)]  # of the panels, in inches
    if bins >= _FEWEST_BINS and len(groups) > 1:
        heights.append(1.9)
    figure = Figure(figsize=(9, sum(heights) + 0.4), layout="constrained")
    panels = figure.subplots(len(heights), sharex=True, height_ratios=heights, squeeze=False)[:, 0]

    jitter = np.random.default_rng(0)
    spread = 0.36 if len(known) > _FEW_DOTS else 0.0  # either way, where bands are 1 apart
    for level, (each, colour) in enumerate(zip(volumes, colours, strict=True)):
        levels = level + jitter.uniform(-spread, spread, len(each))
        _dots(panels[0], each, levels, colour)
    labels = [f"{group.label}\n({group.count:,})" for group in groups]
    panels[0].set_yticks(range(len(groups)), labels)
    panels[0].set_ylim(-0.55, len(groups) - 0.45)
    panels[0].tick_params(axis="y", length=0)
    if len(panels) > 1:
        _shares(panels[1], volumes, colours, np.histogram_bin_edges(known, bins))
    panels[-1].set_xlabel("hyperbolic volume")
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
    return figure


def against_tetrahedra(
    points: pd.DataFrame, ours: Growth | None, published: Growth | None, label: str
) -> Figure:
    """The searched rows on a logarithmic scale, with our fit and the paper's."""
    figure = Figure(figsize=(5.2, 4), layout="constrained")
    axes = figure.subplots()
    sizes = points["n"] + np.random.default_rng(0).uniform(-0.25, 0.25, len(points))
    _dots(axes, sizes, points["value"], _COLOURS[2])
    ends = np.array([points["n"].min() - 0.5, points["n"].max() + 0.5])
    if ours is not None:
        axes.plot(ends, ours.at(ends), color="black", label=f"this table: ${ours.base:.3f}^n$")
    if published is not None:
        paper = f"Burton and Thompson: ${published.base:.3f}^n$"
        axes.plot(ends, published.at(ends), "--", color=_COLOURS[3], label=paper)
    axes.set(yscale="log", xlabel="tetrahedra searched, $n$", ylabel=label)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.spines[["top", "right"]].set_visible(False)
    if ours or published:
        axes.legend(frameon=False, loc="upper left")
    return figure


def image(figure: Figure, file_format: str = "png") -> bytes:
    """The contents of an image file."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format=file_format, dpi=180)
    return buffer.getvalue()


def _colour(group: Group, groups: list[Group]) -> str:
    if group.certified:
        return _COLOURS[(group.lower or 0) % len(_COLOURS)]
    open_labels = [other.label for other in groups if not other.certified]
    return _GREYS[open_labels.index(group.label) % len(_GREYS)]


def _dots(axes: Axes, x: pd.Series, y: pd.Series | np.ndarray, colour: str) -> None:
    size, alpha = (4, 0.5) if len(x) > _MANY_DOTS else (16, 0.8)
    points = np.asarray(x, float), np.asarray(y, float)
    axes.scatter(*points, s=size, alpha=alpha, color=colour, linewidths=0)


def _shares(axes: Axes, volumes: list[pd.Series], colours: list[str], edges: np.ndarray) -> None:
    """Draw stacked bars of each group's share of each bin of volume."""
    counts = np.array([np.histogram(each, edges)[0] for each in volumes])
    shares = counts / np.maximum(counts.sum(axis=0), 1)
    for share, top, colour in zip(shares, shares.cumsum(axis=0), colours, strict=True):
        axes.bar(edges[:-1], share, 0.92 * np.diff(edges), top - share, align="edge", color=colour)
    axes.set(ylim=(0, 1), ylabel="share at this volume")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
