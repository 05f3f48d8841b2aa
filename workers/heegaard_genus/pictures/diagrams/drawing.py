"""A Heegaard diagram in the classical planar form.

Each curve of the first system is a pair of discs, a⁺ and a⁻, whose rims are glued so that equal
numbers meet. Each curve of the second system has a pen of its own, and its relator in the caption.
`layout` says where the holes and arcs go. Lengths are in radii of a hole, and font sizes in points.
"""

from __future__ import annotations

import textwrap
from collections.abc import Collection
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np

from heegaard_genus.pictures.plane import Points, distances_along
from heegaard_genus.pictures.saving import saved
from heegaard_genus.runtime import scratch

from .bands import Band
from .curves import BANKS, Curves, End, Holes
from .layout import lay_out

# Without a home that it can write in, Matplotlib makes a temporary folder as it is imported.
with scratch.removed_with_the_process():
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
_SHADE, _DISC_FILL, _RIM_INK, _TURN_INK = "#E2E3E6", "#F7F7F5", "#222222", "#666666"
_DISC_LAYER, _TOP_LAYER = 3, 4  # Matplotlib's lines are in layer 2

# The page.
_INCHES_PER_RADIUS = 0.62
_POINTS_PER_INCH = 72
_MARGIN = 0.4
_LEAST_WIDTH = 5  # so that the caption has room

# The discs.
_RING_RADIUS = 1.2  # of a curve that meets no disc, and so is drawn round one
_LETTER_SIZE, _LETTER_DROP = 16, 0.05
_TURN = 0.44 * np.exp(1j * np.linspace(0.6, 2.54, 20))  # an anticlockwise arc above the letter

# The arrows.
_ARROWHEAD = np.array([1.2, -1 + 0.75j, -0.55, -1 - 0.75j])  # tip, barb, notch and barb
_ARC_ARROW, _TURN_ARROW = 0.1, 0.06  # sizes
_CROWDED_GAP = 0.18  # between arcs that are too close for their arrows to stand in a row
_CROWDED_STAGGER, _SHADED_STAGGER = 0.2, 0.5  # how far arrows then stand from their arcs' middles

# The numbers.
_COUNT_SIZE = 10  # on a shaded band
_LARGEST_NUMBER, _LEGIBLE_NUMBER = 8.0, 6.0  # sizes on a rim
_SHRINKING = 0.95 ** np.arange(30)  # the factors on a size that are tried in turn
_DIGIT = (0.5 + 0.7j) / (_POINTS_PER_INCH * _INCHES_PER_RADIUS)  # width and height, at size 1
_NUMBER_REACH = 0.94  # how far from a disc's centre its numbers extend
_SPACE = 0.6  # in digits, between numbers side by side: without it 1 and 2 would read as 12
_ROW_SPACING = 2.4  # in half-heights of a digit, between numbers one above the other

# The caption.
_CAPTION_DROP, _LINE_HEIGHT = 0.5, 0.36
_KEY_WIDTH, _KEY_GAP = 1.4, 0.25  # the room for a sample of the pen, and the blank end of that
_RELATOR_SIZE, _REMARK_SIZE = 9, 11
_LETTERS_PER_RADIUS = 8
_MOST_LINES = 3  # for one relator


def image(curves: Curves, relators: list[str], file_format: str) -> bytes:
    """The contents of an image file. The same diagram always gives the same picture."""
    return saved(_figure(curves, relators), file_format)


def _figure(curves: Curves, relators: list[str]) -> Figure:
    """The picture and its caption, on a page that just holds them."""
    figure = Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    holes = Holes(curves)
    centres, bands = lay_out(holes)
    for band in bands:
        _draw_band(axes, curves, band)
    _draw_discs(axes, curves, centres)
    _number_rims(axes, curves, holes, centres, bands)

    corner = complex(_RING_RADIUS, _RING_RADIUS)
    corners = [centres - corner, centres + corner] if len(centres) else [np.zeros(1)]
    drawn = np.concatenate([*corners, *(path for band in bands for path in band.paths)])
    left = drawn.real.min() - _MARGIN
    right = max(drawn.real.max(), drawn.real.min() + _LEAST_WIDTH) + _MARGIN
    top = drawn.imag.max() + _MARGIN
    caption_top = drawn.imag.min() - _CAPTION_DROP
    bottom = _draw_caption(axes, relators, left + _MARGIN, right - _MARGIN, caption_top)
    axes.set(xlim=(left, right), ylim=(bottom, top))
    figure.set_size_inches(_INCHES_PER_RADIUS * (right - left), _INCHES_PER_RADIUS * (top - bottom))
    return figure


def _text(axes: Axes, at: complex, text: str, size: float, **style: object) -> None:
    font = {"size": size, "family": "STIXGeneral", "math_fontfamily": "stix"}  # Matplotlib has it
    centred = {"ha": "center", "va": "center"}
    axes.text(at.real, at.imag, text, {**font, **centred, **style}, zorder=_TOP_LAYER)


def _arrowhead(axes: Axes, at: complex, heading: complex, colour: str, size: float) -> None:
    head = at + size * heading / abs(heading) * _ARROWHEAD
    outline = np.c_[head.real, head.imag]
    axes.add_patch(Polygon(outline, color=colour, linewidth=0, zorder=_TOP_LAYER))


def _midpoint(path: Points) -> complex:
    return path[len(path) // 2]


def _draw_band(axes: Axes, curves: Curves, band: Band) -> None:
    """Draw its arcs, each with its curve's pen and an arrowhead in its curve's direction."""
    if band.is_shaded:
        right, left = band.paths
        outline = np.concatenate([right, left[::-1]])
        axes.fill(outline.real, outline.imag, color=_SHADE, linewidth=0)
        middle = (_midpoint(right) + _midpoint(left)) / 2
        _text(axes, middle, str(len(band.ends)), _COUNT_SIZE, weight="bold")
    stagger = _stagger(band)
    for i, ((crossing, bank), path) in enumerate(band.arcs()):
        pens = zip(_PENS, curves.second, strict=False)
        pen = next(pen for pen, curve in pens if crossing in curve)
        axes.plot(path.real, path.imag, **pen)
        distances = distances_along(path)
        wanted = distances[-1] / 2 + (stagger if i % 2 == 0 else -stagger)
        at = np.clip(np.searchsorted(distances, wanted), 1, len(path) - 2)
        direction = 1 if bank == curves.sign[crossing] else -1  # whether the curve leaves here
        heading = direction * (path[at + 1] - path[at - 1])
        _arrowhead(axes, path[at], heading, pen["color"], _ARC_ARROW)


def _stagger(band: Band) -> float:
    """How far the arrowheads stand from the middles of the arcs, by turns ahead and behind."""
    if band.is_shaded:
        return _SHADED_STAGGER  # they keep off its number
    if len(band.paths) == 1:
        return 0
    width = abs(_midpoint(band.paths[0]) - band.paths[-1]).min()
    gap = width / (len(band.paths) - 1)
    return _CROWDED_STAGGER if gap < _CROWDED_GAP else 0


def _draw_discs(axes: Axes, curves: Curves, centres: Points) -> None:
    """Draw and letter the holes. A curve that reads "a" goes into a⁻ and comes out of a⁺."""
    pens = zip(_PENS, curves.second, strict=False)
    pens_of_empty_curves = (pen for pen, curve in pens if not curve)
    for hole, centre in enumerate(centres):
        number, bank = hole // 2, BANKS[hole % 2]
        at = (centre.real, centre.imag)
        axes.add_patch(Circle(at, 1, facecolor=_DISC_FILL, edgecolor=_RIM_INK, zorder=_DISC_LAYER))
        letter, superscript = ascii_lowercase[number], "+" if bank == 1 else "-"
        _text(axes, centre - _LETTER_DROP * 1j, f"${letter}^{superscript}$", _LETTER_SIZE)
        # A curved arrow shows which way the numbers rise.
        turn = centre + (_TURN if bank == 1 else _TURN[::-1])
        axes.plot(turn.real[:-1], turn.imag[:-1], color=_TURN_INK, linewidth=0.7, zorder=_TOP_LAYER)
        _arrowhead(axes, turn[-2], turn[-1] - turn[-3], _TURN_INK, _TURN_ARROW)
        # A second curve that crosses nothing runs beside a first curve that crosses nothing.
        if bank == 1 and not curves.first[number]:
            pen = next(pens_of_empty_curves, None)
            if pen is not None:
                axes.add_patch(Circle(at, _RING_RADIUS, fill=False, **pen))


def _number_rims(
    axes: Axes, curves: Curves, holes: Holes, centres: Points, bands: list[Band]
) -> None:
    """Write beside each drawn end the place of its crossing along its first curve, from 1."""
    point_of: dict[End, complex] = {}
    outermost: set[End] = set()  # in their bands
    for band in bands:
        for end, path in band.arcs():
            point_of[end], point_of[holes.across[end]] = path[0], path[-1]
        for end in (band.ends[0], band.ends[-1]):
            outermost |= {end, holes.across[end]}

    def numbers_on(hole: int, among: Collection[End]) -> dict[str, complex]:
        ends = ((crossing, BANKS[hole % 2]) for crossing in curves.first[hole // 2])
        places = enumerate(ends, 1)
        return {str(place): point_of[end] - centres[hole] for place, end in places if end in among}

    rims = []
    for hole in range(len(centres)):
        numbers = numbers_on(hole, point_of)
        if _fitted(numbers, _LARGEST_NUMBER).size < _LEGIBLE_NUMBER:
            numbers = numbers_on(hole, outermost)  # those between go without saying
        rims.append(numbers)
    # All have one size, unless a rim is so full that it would make the others illegible.
    smallest = min((_fitted(numbers, _LARGEST_NUMBER).size for numbers in rims), default=0)
    common_size = max(_LEGIBLE_NUMBER, smallest)
    for centre, numbers in zip(centres, rims, strict=True):
        fitted = _fitted(numbers, common_size)
        for number, spot in zip(numbers, fitted.spots, strict=True):
            _text(axes, centre + spot, number, fitted.size, va="center_baseline")


class _Lettering(NamedTuple):
    """A font size for one rim's numbers, and their centres as seen from the disc's centre."""

    size: float
    spots: Points


def _fitted(numbers: dict[str, complex], largest: float) -> _Lettering:
    """The largest size at which these numbers keep apart, upright and just inside the rim.

    Each comes with the unit vector from the disc's centre to its point on the rim. If no size will
    do, the result is the smallest that was tried.
    """
    outwards = np.array(list(numbers.values()), complex)
    digits = np.array([len(number) for number in numbers])
    for size in largest * _SHRINKING:
        half_widths = size * _DIGIT.real * digits / 2
        half_height = size * _DIGIT.imag / 2
        radii = _NUMBER_REACH - half_widths * abs(outwards.real) - half_height * abs(outwards.imag)
        spots = outwards * radii
        apart = spots[:, None] - spots
        space = _SPACE * size * _DIGIT.real
        near_across = abs(apart.real) < half_widths[:, None] + half_widths + space
        near_up = abs(apart.imag) < _ROW_SPACING * half_height
        if np.count_nonzero(near_across & near_up) == len(numbers):  # each is near only itself
            break
    return _Lettering(size, spots)


def _draw_caption(axes: Axes, relators: list[str], left: float, right: float, top: float) -> float:
    """Write each relator after a sample of its pen, and return the height of the page's bottom."""
    if not relators:
        _text(axes, complex(left, top), "no curves", _REMARK_SIZE, ha="left")
        return top - _LINE_HEIGHT
    line_length = int(_LETTERS_PER_RADIUS * (right - left - _KEY_WIDTH))
    height = top
    for relator, pen in zip(relators, _PENS, strict=False):
        axes.plot([left, left + _KEY_WIDTH - _KEY_GAP], [height, height], **pen)
        lines = textwrap.wrap(relator or "1", line_length, max_lines=_MOST_LINES, placeholder="…")
        for line in lines:
            start = complex(left + _KEY_WIDTH, height)
            _text(axes, start, line, _RELATOR_SIZE, ha="left", family="monospace")
            height -= _LINE_HEIGHT
    return height
