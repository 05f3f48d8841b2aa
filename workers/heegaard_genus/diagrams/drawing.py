"""A diagram in the classical planar form."""

from __future__ import annotations

import io
import textwrap
from string import ascii_lowercase

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from .curves import Curves, Holes
from .layout import MOST_DRAWN, Band, Points, lay_out

# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_INCHES = 0.62  # for a hole's radius
_NUMBER = 0.17  # the room that one takes on a rim
_LINE = 0.36  # of the caption


def image(curves: Curves, relators: list[str], file_format: str) -> bytes:
    """The contents of an image file. The same diagram always gives the same picture."""
    figure = Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    holes = Holes(curves)
    centres, bands = lay_out(holes)
    for band in bands:
        _draw_band(axes, curves, holes, centres, band)
    _draw_holes(axes, curves, centres)
    corners = [centres - 1.2 - 1.2j, centres + 1.2 + 1.2j] if len(centres) else [np.zeros(1)]
    drawn = np.concatenate([*corners, *(path for band in bands for path in band.paths)])
    left, right = drawn.real.min() - 0.4, max(drawn.real.max(), drawn.real.min() + 5) + 0.4
    bottom = _caption(axes, relators, left + 0.4, right - 0.4, drawn.imag.min() - 0.5)
    top = drawn.imag.max() + 0.4
    axes.set(xlim=(left, right), ylim=(bottom, top))
    figure.set_size_inches(_INCHES * (right - left), _INCHES * (top - bottom))
    return saved(figure, file_format)


def saved(figure: Figure, file_format: str) -> bytes:
    """The contents of a figure's file, with no date or random name that would vary between runs."""
    buffer = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_format)
    with rc_context({"svg.hashsalt": "heegaard"}):
        figure.savefig(buffer, format=file_format, dpi=150, metadata=undated)
    return buffer.getvalue()


def _text(axes: Axes, at: complex, text: str, size: float, **style: object) -> None:
    axes.text(at.real, at.imag, text, {"size": size, "ha": "center", "va": "center", **style})


def _draw_band(axes: Axes, curves: Curves, holes: Holes, centres: Points, band: Band) -> None:
    """Equal numbers on the two discs of a pair are glued together."""
    many = len(band.ends) > MOST_DRAWN
    ends = [band.ends[0], band.ends[-1]] if many else band.ends
    if many:
        outline = np.concatenate([band.paths[0], band.paths[1][::-1]])
        axes.fill(outline.real, outline.imag, color="#D9DBDF", linewidth=0)
        middle = sum(path[len(path) // 2] for path in band.paths) / 2
        _text(axes, middle, str(len(band.ends)), 10, weight="bold")
    gaps = [abs(band.paths[0][at] - band.paths[-1][at]) / max(1, len(ends) - 1) for at in (0, -1)]
    for end, path in zip(ends, band.paths, strict=True):
        curve = next(i for i, crossings in enumerate(curves.second) if end[0] in crossings)
        axes.plot(path.real, path.imag, color=_COLOURS[curve], linewidth=1.5)
        for (point, side), rim, gap in zip(
            (end, holes.across[end]), path[[0, -1]], gaps, strict=True
        ):
            if gap < _NUMBER and end not in (ends[0], ends[-1]):
                continue  # the numbers between go without saying
            hole = holes.hole[point, side]
            label = str(curves.first[hole // 2].index(point) + 1)
            outwards = rim - centres[hole]
            turn = (np.angle(outwards, deg=True) + 90) % 180 - 90 if len(label) > 1 else 0
            _text(axes, centres[hole] + 0.83 * outwards, label, 6.5, rotation=turn, zorder=4)


def _draw_holes(axes: Axes, curves: Curves, centres: Points) -> None:
    """A curve that reads "a" goes into the disc a⁻ and comes out of a⁺."""
    unmet = (i for i, curve in enumerate(curves.second) if not curve)
    for hole, centre in enumerate(centres):
        at, letter = (centre.real, centre.imag), ascii_lowercase[hole // 2]
        axes.add_patch(Circle(at, 1, facecolor="#F4F4F2", edgecolor="#333333", zorder=3))
        _text(axes, centre, f"${letter}^{'+-'[hole % 2]}$", 14, zorder=4)
        # The arrow shows which way the numbers rise.
        arrow = centre + 0.5 * np.exp(1j * np.linspace(0.5, 2.64, 20))[:: 1 - 2 * (hole % 2)]
        axes.plot(arrow.real, arrow.imag, color="#777777", linewidth=0.8, zorder=4)
        turn = np.angle(arrow[-1] - arrow[-2], deg=True) - 90
        axes.plot(
            arrow[-1].real,
            arrow[-1].imag,
            marker=(3, 0, turn),
            color="#777777",
            markersize=5,
            zorder=4,
        )
        if (
            hole % 2 == 0
            and not curves.first[hole // 2]
            and (curve := next(unmet, None)) is not None
        ):
            axes.add_patch(Circle(at, 1.2, fill=False, edgecolor=_COLOURS[curve], linewidth=1.5))


def _caption(axes: Axes, relators: list[str], left: float, right: float, top: float) -> float:
    """Each relator in its curve's colour. Returns how far down they go."""
    lines = [
        (line, colour)
        for relator, colour in zip(relators, _COLOURS, strict=False)
        for line in textwrap.wrap(
            relator or "1", int(8 * (right - left)), max_lines=3, placeholder="…"
        )
    ]
    for i, (line, colour) in enumerate(lines or [("no curves", "black")]):
        _text(
            axes,
            complex(left, top - _LINE * i),
            line,
            9,
            color=colour,
            ha="left",
            family="monospace",
        )
    return top - _LINE * max(1, len(lines))
