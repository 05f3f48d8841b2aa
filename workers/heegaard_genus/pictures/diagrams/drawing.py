"""A diagram in the classical planar form."""

from __future__ import annotations

import io
import textwrap
from string import ascii_lowercase
from typing import Any

import numpy as np

from heegaard_genus.runtime import scratch

from .curves import Curves, End, Holes
from .layout import MOST_DRAWN, Band, Points, lay_out

# Without a home that it can write in, Matplotlib makes a temporary folder as it is imported.
with scratch.removed_with_the_process():
    from matplotlib import rc_context
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.patches import Circle, Polygon

# Okabe and Ito's colours stay apart for colour-blind readers, and the dashes in black and white.
_PENS: tuple[dict[str, Any], ...] = tuple(
    {"color": colour, "linestyle": (0, dashes), "linewidth": 1.3}
    for colour, dashes in (
        ("#0072B2", ()),
        ("#D55E00", (4, 1.6)),
        ("#009E73", (1.3, 1)),
        ("#CC79A7", (6, 1.3, 1, 1.3)),
        ("#000000", (11, 2.2)),
        ("#E69F00", (5, 1.2, 1, 1.2, 1, 1.2)),
        ("#56B4E9", (1, 1, 1, 3.5)),
    )
)
_INCHES = 0.62  # for a hole's radius
_DIGIT = (0.5 + 0.7j) / (72 * _INCHES)  # its width and height, for each point of the font's size
_LARGEST, _LEGIBLE = 8.0, 6.0  # sizes of the numbers on a rim
_LINE = 0.36  # of the caption
_KEY = 1.4  # the room for a curve's pattern, before its relator


def image(curves: Curves, relators: list[str], file_format: str) -> bytes:
    """The contents of an image file. The same diagram always gives the same picture."""
    return saved(_figure(curves, relators), file_format)


def _figure(curves: Curves, relators: list[str]) -> Figure:
    figure = Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    holes = Holes(curves)
    centres, bands = lay_out(holes)
    for band in bands:
        _draw_band(axes, curves, band)
    _draw_holes(axes, curves, centres)
    _number_rims(axes, curves, holes, centres, bands)
    corners = [centres - 1.2 - 1.2j, centres + 1.2 + 1.2j] if len(centres) else [np.zeros(1)]
    drawn = np.concatenate([*corners, *(path for band in bands for path in band.paths)])
    left, right = drawn.real.min() - 0.4, max(drawn.real.max(), drawn.real.min() + 5) + 0.4
    bottom = _caption(axes, relators, left + 0.4, right - 0.4, drawn.imag.min() - 0.5)
    top = drawn.imag.max() + 0.4
    axes.set(xlim=(left, right), ylim=(bottom, top))
    figure.set_size_inches(_INCHES * (right - left), _INCHES * (top - bottom))
    return figure


def saved(figure: Figure, file_format: str) -> bytes:
    """The contents of a figure's file, with no date or random name that would vary between runs."""
    buffer = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_format)
    with rc_context({"svg.hashsalt": "heegaard"}):
        figure.savefig(buffer, format=file_format, dpi=150, metadata=undated)
    return buffer.getvalue()


def _text(axes: Axes, at: complex, text: str, size: float, **style: object) -> None:
    font = {"size": size, "family": "STIXGeneral", "math_fontfamily": "stix"}  # Matplotlib has it
    axes.text(at.real, at.imag, text, {**font, "ha": "center", "va": "center", **style}, zorder=4)


def _arrow(axes: Axes, at: complex, way: complex, colour: str, size: float) -> None:
    head = at + size * way / abs(way) * np.array([1.2, -1 + 0.75j, -0.55, -1 - 0.75j])
    axes.add_patch(Polygon(np.c_[head.real, head.imag], color=colour, linewidth=0, zorder=4))


def _draw_band(axes: Axes, curves: Curves, band: Band) -> None:
    if len(band.ends) > MOST_DRAWN:
        outline = np.concatenate([band.paths[0], band.paths[1][::-1]])
        axes.fill(outline.real, outline.imag, color="#E2E3E6", linewidth=0)
        at = sum(path[len(path) // 2] for path in band.paths) / 2
        _text(axes, at, str(len(band.ends)), 10, weight="bold")
    gap = abs(band.paths[0][len(band.paths[0]) // 2] - band.paths[-1]).min() / max(
        1, len(band.paths) - 1
    )
    for i, ((point, side), path) in enumerate(band.arcs()):
        pen = next(pen for pen, curve in zip(_PENS, curves.second, strict=False) if point in curve)
        axes.plot(path.real, path.imag, **pen)
        along = np.concatenate([[0], abs(np.diff(path)).cumsum()])
        # Arrows keep off a grey band's number, and alternate where arcs are too close for a row.
        aside = 0.5 if len(band.ends) > MOST_DRAWN else 0.2 if 0 < gap < 0.18 else 0
        at = np.clip(np.searchsorted(along, along[-1] / 2 + aside * (-1) ** i), 1, len(path) - 2)
        way = side * curves.sign[point]  # a curve comes out on the side of its crossing's sign
        _arrow(axes, path[at], way * (path[at + 1] - path[at - 1]), pen["color"], 0.1)


def _number_rims(
    axes: Axes, curves: Curves, holes: Holes, centres: Points, bands: list[Band]
) -> None:
    """Equal numbers on the two discs of a pair are glued together."""
    rim: dict[End, complex] = {}
    outermost: set[End] = set()
    for band in bands:
        for end, path in band.arcs():
            rim[end], rim[holes.across[end]] = path[0], path[-1]
        for end in (band.ends[0], band.ends[-1]):
            outermost |= {end, holes.across[end]}
    rims = []
    for hole, centre in enumerate(centres):
        places = {(p, 1 - 2 * (hole % 2)): str(i) for i, p in enumerate(curves.first[hole // 2], 1)}
        labels = {end: (places[end], rim[end] - centre) for end in places if end in rim}
        if _fitted(dict(labels.values()), _LARGEST)[0] < _LEGIBLE:
            # The numbers between go without saying.
            labels = {end: label for end, label in labels.items() if end in outermost}
        rims.append(dict(labels.values()))
    # All have one size, unless a rim is so full that it would make the others illegible.
    common = max(_LEGIBLE, min((_fitted(each, _LARGEST)[0] for each in rims), default=0))
    for centre, numbers in zip(centres, rims, strict=True):
        size, spots = _fitted(numbers, common)
        for number, spot in zip(numbers, spots, strict=True):
            _text(axes, centre + spot, number, size, va="center_baseline")


def _fitted(labels: dict[str, complex], largest: float) -> tuple[float, Points]:
    """The largest size at which upright numbers keep apart inside a rim, and their centres."""
    outwards, digits = np.array([*labels.values()], complex), np.array([*map(len, labels)])
    for size in largest * 0.95 ** np.arange(30):
        wide, high = size * _DIGIT.real * digits / 2, size * _DIGIT.imag / 2
        spots = outwards * (0.94 - wide * abs(outwards.real) - high * abs(outwards.imag))
        apart = spots[:, None] - spots
        # Numbers side by side need a space, or 1 and 2 would read as 12.
        beside = abs(apart.real) < wide[:, None] + wide + 0.6 * size * _DIGIT.real
        if (beside & (abs(apart.imag) < 2.4 * high)).sum() == len(labels):  # each meets itself
            break
    return size, spots


def _draw_holes(axes: Axes, curves: Curves, centres: Points) -> None:
    """A curve that reads "a" goes into the disc a⁻ and comes out of a⁺."""
    unmet = (pen for pen, curve in zip(_PENS, curves.second, strict=False) if not curve)
    for hole, centre in enumerate(centres):
        at, letter = (centre.real, centre.imag), ascii_lowercase[hole // 2]
        axes.add_patch(Circle(at, 1, facecolor="#F7F7F5", edgecolor="#222222", zorder=3))
        _text(axes, centre - 0.05j, f"${letter}^{'+-'[hole % 2]}$", 16)
        # The arrow shows which way the numbers rise.
        turn = centre + 0.44 * np.exp(1j * np.linspace(0.6, 2.54, 20))[:: 1 - 2 * (hole % 2)]
        axes.plot(turn.real[:-1], turn.imag[:-1], color="#666666", linewidth=0.7, zorder=4)
        _arrow(axes, turn[-2], turn[-1] - turn[-3], "#666666", 0.06)
        if hole % 2 == 0 and not curves.first[hole // 2] and (pen := next(unmet, None)):
            axes.add_patch(Circle(at, 1.2, fill=False, **pen))


def _caption(axes: Axes, relators: list[str], left: float, right: float, top: float) -> float:
    """Each relator after a piece of its curve. Returns how far down they go."""
    if not relators:
        _text(axes, complex(left, top), "no curves", 11, ha="left")
        return top - _LINE
    letters = int(8 * (right - left - _KEY))
    for relator, pen in zip(relators, _PENS, strict=False):
        axes.plot([left, left + _KEY - 0.25], [top, top], **pen)
        for line in textwrap.wrap(relator or "1", letters, max_lines=3, placeholder="…"):
            _text(axes, complex(left + _KEY, top), line, 9, ha="left", family="monospace")
            top -= _LINE
    return top
