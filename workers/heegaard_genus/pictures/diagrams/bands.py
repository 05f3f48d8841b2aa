"""A diagram's arcs gathered into bands, and how the bands share the rims of the holes.

`curves` defines holes, arcs and ends. A *band* is a family of parallel arcs, which is laid out as
one thick line. In the plane, each hole is a disc of radius 1, and its boundary is its *rim*.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heegaard_genus.pictures.plane import Points, Reals

from .curves import End, Holes

_MOST_DRAWN = 9  # parallel arcs; more are drawn as one shaded strip, labelled with their number
_ARC_SPACING = 0.25
_GREATEST_HALF_WIDTH = 0.8  # a band must be narrower than a hole
_SHADED_HALF_WIDTH = 0.4
_USABLE_RIM = 6  # radians, a little less than the whole


@dataclass
class Band:
    """Parallel arcs between two holes."""

    ends: list[End]  # at the first hole, anticlockwise: from right to left as the band leaves it
    holes: tuple[int, int]
    paths: list[Points] = field(default_factory=list)  # from rim to rim, one for each drawn arc

    @property
    def is_shaded(self) -> bool:
        """Whether it has too many arcs to draw, so that only the two outer ones are."""
        return len(self.ends) > _MOST_DRAWN

    @property
    def drawn_ends(self) -> list[End]:
        """The ends at the first hole of the arcs that are drawn."""
        return [self.ends[0], self.ends[-1]] if self.is_shaded else self.ends

    @property
    def half_width(self) -> float:
        """Half of the width that it has if its rims are not crowded."""
        if self.is_shaded:
            return _SHADED_HALF_WIDTH
        return min(_ARC_SPACING * (len(self.ends) - 1) / 2, _GREATEST_HALF_WIDTH)

    def arcs(self) -> list[tuple[End, Points]]:
        """For each drawn arc, the end at which it starts, and its path."""
        return list(zip(self.drawn_ends, self.paths, strict=True))


class Border(NamedTuple):
    """One of the two long edges of a band, as part of a region's boundary."""

    band: int
    forwards: bool  # whether that boundary runs from the band's first hole to its second


Region = list[Border]  # a piece of the plane between holes and bands, by its borders in order


def bands_and_regions(holes: Holes, component: list[int]) -> tuple[list[Band], list[Region]]:
    """The bands among these holes, as yet without paths, and the regions between them.

    With at most one band, no region is listed.
    """
    ends = [end for hole in component for end in holes.ends[hole]]
    starts = [end for end in ends if not holes.continues_a_band(end)]
    if ends and not starts:  # a lens space's arcs are parallel all the way round
        return [Band(holes.ends[component[0]], (component[0], component[1]))], []
    bands: list[Band] = []
    border_from: dict[End, Border] = {}
    last_end_of: dict[Border, End] = {}
    for start in starts:
        if start in border_from:  # the band has been met at its other hole
            continue
        run = [start]
        while holes.continues_a_band(holes.next[run[-1]]):
            run.append(holes.next[run[-1]])
        there, back = Border(len(bands), forwards=True), Border(len(bands), forwards=False)
        border_from[start], last_end_of[there] = there, holes.across[start]
        border_from[holes.across[run[-1]]], last_end_of[back] = back, run[-1]
        bands.append(Band(run, (holes.hole[start], holes.hole[holes.across[start]])))
    regions = []
    while last_end_of:
        region, border = [], next(iter(last_end_of))
        while border in last_end_of:
            region.append(border)
            border = border_from[holes.next[last_end_of.pop(border)]]
        regions.append(region)
    return bands, regions


class Shares(NamedTuple):
    """The room that each band is given."""

    half_widths: Reals
    half_angles: Reals  # half of the angle that it takes up on a rim, with its clearance

    def scaled(self, factor: float) -> Shares:
        return Shares(factor * self.half_widths, factor * self.half_angles)


def shares_of_rims(bands: list[Band], clearance: float) -> Shares:
    """Room for the bands, with this angle between neighbours. A crowded rim narrows all on it."""
    holes = np.array([band.holes for band in bands])
    half_angles = np.arcsin([band.half_width for band in bands])
    wanted_of_rim = np.bincount(holes.ravel(), np.repeat(2 * half_angles + clearance, 2))
    shrink = np.minimum(1, _USABLE_RIM / wanted_of_rim[holes].max(axis=1))
    return Shares(np.sin(shrink * half_angles), shrink * (half_angles + clearance / 2))


class Rims:
    """The order in which the bands meet each rim.

    Band i has *feet* 2i and 2i + 1, at its first and second hole. An array `outwards` holds a
    vector for each foot, which points to it from the centre of its hole.
    """

    def __init__(self, bands: list[Band], outwards: Points, shares: Shares) -> None:
        hole_of = np.ravel([band.holes for band in bands])
        self._next: NDArray[np.intp] = np.arange(len(hole_of))  # foot, going anticlockwise
        for hole in np.unique(hole_of):
            feet = np.flatnonzero(hole_of == hole)
            feet = feet[np.argsort(np.angle(outwards[feet]))]
            self._next[feet] = np.roll(feet, -1)
        self._previous = np.argsort(self._next)
        half_angles = shares.half_angles.repeat(2)
        self._wanted_gaps = half_angles + half_angles[self._next]

    def turns(self, outwards: Points) -> Reals:
        """The angle through which each foot should turn, to give way to its two neighbours."""
        gaps = 2 * np.pi - np.angle(outwards / outwards[self._next]) % (2 * np.pi)
        overlaps = np.maximum(self._wanted_gaps - gaps, 0)
        return (overlaps[self._previous] - overlaps) / 2
