"""Where the holes and arcs of a diagram go in the plane. Holes are discs of radius 1.

`bands` gathers parallel arcs, `springs` places the holes and the bands, and `arcs` draws the arcs
along them. None of that is sure to succeed, so each result is tested, and others are tried in turn.
"""

from __future__ import annotations

from itertools import combinations
from typing import NamedTuple

import numpy as np

from heegaard_genus.pictures.plane import Points, paths_keep_apart

from .arcs import set_paths
from .bands import Band, Region, bands_and_regions, shares_of_rims
from .curves import Holes
from .springs import relaxed, untangled

_CLEARANCE_PER_DIGIT = 0.16  # between bands on a rim, for each digit of the numbers written there
_FEWEST_DIGITS = 2  # that are allowed for
_BETWEEN_COMPONENTS = 1.5
_TIGHTEST_TURN = 0.7  # the least diameter of a turn in an arc
_JUST_INSIDE = 0.99  # a distance from a hole's centre that rounding cannot put on the rim


class _Fit(NamedTuple):
    """One way to draw arcs along the placed bands."""

    spread: float  # a factor on all the distances between holes and bends
    freedom: int  # extra control points for each band's curve
    width: float  # a factor on the bands' widths


# From the best looking to the last resort.
_FITS = (
    _Fit(spread=1, freedom=0, width=1),
    _Fit(spread=1.05, freedom=1, width=1),
    _Fit(spread=1.15, freedom=1, width=0.85),
    _Fit(spread=1.2, freedom=2, width=0.7),
    _Fit(spread=1.3, freedom=4, width=0.5),
    _Fit(spread=1.3, freedom=8, width=0.2),
)


def lay_out(holes: Holes) -> tuple[Points, list[Band]]:
    """The holes' centres, and the bands with their paths; or ValueError if all tries are tangled.

    The components, which are the summands of a connected sum, stand in a row from left to right.
    """
    centres = np.zeros(len(holes.ends), complex)
    all_bands: list[Band] = []
    left_edge = 0.0  # of the next component
    for component in holes.components():
        bands, regions = bands_and_regions(holes, component)
        placed = _place(holes, component, bands, regions)
        paths = [path for band in bands for path in band.paths]
        extent = np.concatenate([placed - 1, placed + 1, *paths]).real
        shift = left_edge - extent.min()
        centres[component] = placed + shift
        for band in bands:
            band.paths = [path + shift for path in band.paths]
        all_bands += bands
        left_edge = extent.max() + shift + _BETWEEN_COMPONENTS
    return centres, all_bands


def _place(holes: Holes, component: list[int], bands: list[Band], regions: list[Region]) -> Points:
    """Give one component's bands their paths, and return the centres of its holes."""
    if not bands:  # it is one bare hole
        return np.zeros(1, complex)
    digits = max(len(str(len(holes.ends[hole]))) for hole in component)
    shares = shares_of_rims(bands, _CLEARANCE_PER_DIGIT * max(_FEWEST_DIGITS, digits))
    clearance = min(shares.half_angles.min(), _CLEARANCE_PER_DIGIT)
    for outside in range(max(1, len(regions))):  # any region can be the unbounded one
        nodes = untangled(component, bands, regions, outside)
        centres, chains = relaxed(component, bands, nodes, shares)
        for fit in _FITS:
            spread_chains = [fit.spread * chain for chain in chains]
            set_paths(bands, spread_chains, shares.scaled(fit.width), fit.freedom)
            margin = fit.width * clearance / 2
            if _is_smooth(bands) and _is_embedded(fit.spread * centres, bands, margin):
                return fit.spread * centres
    raise ValueError("no picture without crossings was found; its curves are still right")


def _is_smooth(bands: list[Band]) -> bool:
    """Whether no arc turns tightly, as the inner one does where a band is too wide for a bend."""
    for band in bands:
        for segments in map(np.diff, band.paths):
            before, after = segments[:-1], segments[1:]
            turn = abs(np.angle(after / before))
            # The diameter of a turn is about the length of its two segments over its angle.
            if not (_TIGHTEST_TURN * turn < abs(after) + abs(before)).all():
                return False
    return True


def _is_embedded(centres: Points, bands: list[Band], margin: float) -> bool:
    """Whether the holes and the bands' outer arcs keep clear of each other. False for NaN."""
    outer_arcs = []
    for band in bands:
        outer_arcs.append(band.paths[0])
        if len(band.paths) > 1:
            outer_arcs.append(band.paths[-1])
    return (
        paths_keep_apart(outer_arcs, margin)
        and all(abs(arc[:, None] - centres).min() > _JUST_INSIDE for arc in outer_arcs)
        and all(abs(a - b) > 2 for a, b in combinations(centres, 2))
    )
