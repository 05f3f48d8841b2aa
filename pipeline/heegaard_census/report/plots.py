"""The report's plots. They hold numbers only: a name could be read as TeX."""

from __future__ import annotations

import io

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from .groups import Group, by_bounds
from .growth import Growth

# Okabe and Ito's colours, which stay apart for colour-blind readers. Grey is for open intervals.
_COLOURS = ("#CC79A7", "#009E73", "#0072B2", "#D55E00", "#E69F00", "#56B4E9")
_GREYS = ("#8A8F98", "#BFC3C9", "#5C6068")
_ROWS_PER_BIN = 25
_MOST_BINS = 44
_MOST_DOTS = 200_000  # of one colour; more only cover each other


def genus_against_volume(table: pd.DataFrame) -> Figure | None:
    """One dot a manifold and, given enough of them, each genus's share at each volume."""
    drawn = np.isfinite(table["volume"]) & table["genus_lower_bound"].notna()
    if (known := table["volume"][drawn]).empty:
        return None
    groups = by_bounds(table, ["volume"], among=drawn)
    colours = [_colour(group, groups) for group in groups]
    bins = min(len(known) // _ROWS_PER_BIN, _MOST_BINS)
    heights = [min(0.9 + 0.7 * len(groups), 12)] + [1.9] * (bins >= 4 and len(groups) > 1)
    figure = Figure(figsize=(9, sum(heights) + 0.4), layout="constrained")
    panels = figure.subplots(len(heights), sharex=True, height_ratios=heights, squeeze=False)[:, 0]

    jitter = np.random.default_rng(0)
    for level, (group, colour) in enumerate(zip(groups, colours, strict=True)):
        levels = level + jitter.uniform(-0.36, 0.36, len(group.rows)) * (len(known) > 20)
        _dots(panels[0], group.rows["volume"], levels, colour)
    labels = [f"{group.label}\n({len(group.rows):,})" for group in groups]
    panels[0].set_yticks(range(len(groups)), labels)
    panels[0].set_ylim(-0.55, len(groups) - 0.45)
    panels[0].tick_params(axis="y", length=0)
    if len(panels) > 1:
        _shares(panels[1], groups, colours, np.histogram_bin_edges(known, bins))
    panels[-1].set_xlabel("hyperbolic volume")
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
    return figure


def against_tetrahedra(
    points: pd.DataFrame, ours: Growth | None, published: Growth, label: str
) -> Figure:
    """The searched rows on a logarithmic scale, with our fit and the paper's."""
    figure = Figure(figsize=(5.2, 4), layout="constrained")
    axes = figure.subplots()
    sizes = points["n"] + np.random.default_rng(0).uniform(-0.25, 0.25, len(points))
    _dots(axes, sizes, points["value"], _COLOURS[2])
    ends = np.array([points["n"].min() - 0.5, points["n"].max() + 0.5])
    if ours is not None:
        axes.plot(ends, ours.at(ends), color="black", label=f"this table: ${ours.base:.3f}^n$")
    paper = f"Burton and Thompson: ${published.base:.3f}^n$"
    axes.plot(ends, published.at(ends), "--", color=_COLOURS[3], label=paper)
    axes.set(yscale="log", xlabel="tetrahedra searched, $n$", ylabel=label)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.spines[["top", "right"]].set_visible(False)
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
    size, alpha = (4, 0.5) if len(x) > 500 else (16, 0.8)
    every = 1 + len(x) // _MOST_DOTS
    axes.scatter(
        np.asarray(x, float)[::every],
        np.asarray(y, float)[::every],
        s=size,
        alpha=alpha,
        color=colour,
        linewidths=0,
    )


def _shares(axes: Axes, groups: list[Group], colours: list[str], edges: np.ndarray) -> None:
    counts = np.array([np.histogram(group.rows["volume"], edges)[0] for group in groups])
    shares = counts / np.maximum(counts.sum(axis=0), 1)
    for share, top, colour in zip(shares, shares.cumsum(axis=0), colours, strict=True):
        axes.bar(edges[:-1], share, 0.92 * np.diff(edges), top - share, align="edge", color=colour)
    axes.set(ylim=(0, 1), ylabel="share at this volume")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
