"""Smooth parallel arcs for each band, along the broken line that `springs` has found for it.

That line is the band's *chain*. It runs from the centre of one hole to the centre of the other.
Holes have radius 1. The constants only affect the look.
"""

from __future__ import annotations

from math import comb

import numpy as np

from heegaard_genus.pictures.plane import Points, directions, distances_along

from .bands import Band, Rims, Shares

_SPREADING_ROUNDS = 30  # in which the bands give way to each other on the rims
_SAMPLES = np.linspace(0, 1, 64)  # the parameters at which a Bézier curve is drawn
_LENGTH_PER_DEGREE = 8  # a curve gains a control point for each stretch of this length
_INTO_HOLE = np.linspace(0, 1, 9)[1:]  # the depths at which a line is continued past the rim
_JUST_OUTSIDE = 1.001  # a distance from a hole's centre that rounding cannot put on the rim

# A band that left a rim at right angles would snake, so it leans towards where it is going.
_LEAN = 0.7  # the part of that angle by which it leans
_UPRIGHT_HALF_WIDTH = 0.9  # a band this wide could not lean at all
_LEAN_PER_SPARE_WIDTH = 0.8  # a narrower one may lean by so many radians for each unit it is short


def set_paths(bands: list[Band], chains: list[Points], shares: Shares, freedom: int) -> None:
    """Give each band its `paths`. Each keeps one distance from a middle line, so nothing pinches.

    With more `freedom`, that line follows the chain more closely, and is less smooth.
    """
    spokes = np.array([chain[[1, -2]] - chain[[0, -1]] for chain in chains])
    outwards = directions(spokes).ravel()
    rims = Rims(bands, outwards, shares)
    for _ in range(_SPREADING_ROUNDS):
        outwards *= np.exp(1j * rims.turns(outwards))
    for band, chain, at_its_holes, half_width in zip(
        bands, chains, outwards.reshape(-1, 2), shares.half_widths, strict=True
    ):
        middle = _middle_line(chain, at_its_holes, half_width, freedom)
        to_the_left = 1j * half_width * directions(np.gradient(middle))
        band.paths = [
            _between_rims(middle + across * to_the_left, chain[0], chain[-1])
            for across in np.linspace(-1, 1, len(band.drawn_ends))
        ]


def _middle_line(chain: Points, outwards: Points, half_width: float, freedom: int) -> Points:
    """Points on one Bézier curve near the chain. Its low degree leaves it no room to kink.

    It meets the two rims in the directions `outwards` from their centres. It goes straight on into
    each hole, because the band's outer arcs meet the rim further back than its middle does.
    """
    start, stop = chain[[0, -1]] + outwards
    rough = np.array([start, *chain[2:-2], stop])
    distances = distances_along(rough)
    length = distances[-1]
    degree = 3 + freedom + int(length / _LENGTH_PER_DEGREE)
    k, t = np.arange(degree + 1), _SAMPLES[:, None]
    bernstein = np.array([comb(degree, i) for i in k]) * t**k * (1 - t) ** (degree - k)

    towards_middle = chain[[3, -4]] - [start, stop]
    lean = _LEAN * np.angle(towards_middle / outwards)
    most_lean = _LEAN_PER_SPARE_WIDTH * (_UPRIGHT_HALF_WIDTH - half_width)
    tangents = outwards * np.exp(1j * np.clip(lean, -most_lean, most_lean))

    # The ends and the tangents fix two control points each. Least squares gives the others.
    handles = tangents * length / degree
    controls = np.zeros(degree + 1, complex)
    controls[:2] = start, start + handles[0]
    controls[-2:] = stop + handles[1], stop
    missing = np.interp(_SAMPLES * length, distances, rough) - bernstein @ controls
    controls[2:-2] = np.linalg.pinv(bernstein[:, 2:-2]) @ missing

    in_first_hole = start - _INTO_HOLE[::-1] * tangents[0]
    in_second_hole = stop - _INTO_HOLE * tangents[1]
    return np.concatenate([in_first_hole, bernstein @ controls, in_second_hole])


def _between_rims(path: Points, first_centre: complex, second_centre: complex) -> Points:
    """The part of a path from where it leaves the first hole to where it enters the second."""
    return _from_rim(_from_rim(path, first_centre)[::-1], second_centre)[::-1]


def _from_rim(path: Points, centre: complex) -> Points:
    """The path from the place where it first passes out through this hole's rim."""
    is_outside = abs(path - centre) > _JUST_OUTSIDE
    steps_out = ~is_outside[:-1] & is_outside[1:]
    inside = int(steps_out.argmax())
    outside = inside + 1
    near, far = abs(path[[inside, outside]] - centre)
    on_rim = path[inside] + (path[outside] - path[inside]) * (1 - near) / (far - near)
    return np.concatenate([[on_rim], path[outside:]])
