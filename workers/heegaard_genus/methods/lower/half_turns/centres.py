"""Finding round charts whose images cover hyperbolic space. `kleinian/atlas.py` has the terms.

First we lay charts along the way from one centre to its image under each generator, so that they
are connected. Then we put one more in the deepest gap beside each chart, until none is left.
"""

from __future__ import annotations

from math import acosh, asinh, atanh, cosh, pi, tanh

import numpy as np
from flint import arb

from heegaard_genus.certificates.closed.half_turns import RADIUS_UNIT, Charts
from heegaard_genus.topology.groups.tietze import freely_reduced, inverse
from heegaard_genus.topology.kleinian.atlas import Atlas, Join, Overlaps, Steps, walk_towards
from heegaard_genus.topology.kleinian.degree import volume
from heegaard_genus.topology.kleinian.group import Group
from heegaard_genus.topology.kleinian.matrices import Coordinates, frame_at, inverted, position

from .floats import NEARBY, coordinates_of, cosh_displacements, directions, rough, seen_from

# Larger charts have more neighbours, and smaller ones are more numerous. A check costs least if
# there is one base chart, as small as it can be, or else with about this radius.
_USUAL_RADIUS = 1.25
_MOST_VOLUME_FOR_ONE_CHART = 8.0
_VOLUMES_IN_ONE_CHART = 5.0  # a chart with so many times the volume nearly always covers
_LONGER_THAN_AMPLE = 0.15  # a single chart's radius may exceed that one's by so much
_STRIDE = 1.45  # in radii: the farthest that a new centre is put from the one that it is joined to
_SURELY_MEET = 0.98  # of the cosh of the charts' diameter
_MARGIN = 0.04  # by which a radius is to exceed the deepest gap that we see
FIRST_CENTRE: Coordinates = (473, 319, 911, 1000)  # near tetrahedron 0, at no special place
_MOST_CHARTS = 2000

_DIRECTIONS = directions(600)  # in which we look for gaps
_FINE_DIRECTIONS = directions(6000)  # for the depth of the deepest
_ROUGH_DIRECTIONS = directions(200)  # for comparing centres


def _coth_depths(frames: np.ndarray, rays: np.ndarray) -> np.ndarray:
    """For each ray from the origin, the coth of how far it runs until another centre is nearer.

    The other centres are given by their frames. For the one at (t, x), that is x·ray / (t − 1).
    """
    (a, b), (c, d) = np.moveaxis(frames, (-2, -1), (0, 1))
    t_plus_z, t_minus_z = abs(a) ** 2 + abs(b) ** 2, abs(c) ** 2 + abs(d) ** 2
    x_plus_iy = a * c.conj() + b * d.conj()
    axes = np.stack([x_plus_iy.real, x_plus_iy.imag, (t_plus_z - t_minus_z) / 2], axis=-1)
    return (axes / ((t_plus_z + t_minus_z) / 2 - 1)[..., None] @ rays.T).max(axis=-2)


def covering_charts(group: Group) -> tuple[Charts, Atlas]:
    """Charts for a certificate, and the atlas that they are proved to give; or ArithmeticError."""
    size = float(volume(group))
    if size > _MOST_VOLUME_FOR_ONE_CHART:
        return Builder(group, _USUAL_RADIUS, FIRST_CENTRE).finish()
    # A ball of radius r has a volume of a little under π·sinh 2r.
    ample = Builder(group, asinh(_VOLUMES_IN_ONE_CHART * size / pi) / 2, FIRST_CENTRE)
    ample.connect_generators()
    return _smallest_chart(ample.overlaps).finish()


def _smallest_chart(overlaps: Overlaps) -> Builder:
    """Start afresh with one chart, at the point nearby where it can be smallest."""
    loops = [chart for chart, _ in overlaps.neighbours[0][1:] if chart.base == 0]
    if not loops:
        return Builder(overlaps.group, _USUAL_RADIUS, FIRST_CENTRE)
    views = seen_from(NEARBY, np.array([rough(loop.frame) for loop in loops]))
    best = _coth_depths(views, _ROUGH_DIRECTIONS).min(axis=1).argmax()
    coth_depth = _coth_depths(views[best], _FINE_DIRECTIONS).min()
    if coth_depth < 1 / tanh(
        float(overlaps.radius) + _LONGER_THAN_AMPLE
    ):  # the manifold is long and thin
        return Builder(overlaps.group, _USUAL_RADIUS, FIRST_CENTRE)
    radius = atanh(1 / coth_depth) + _MARGIN
    builder = Builder(overlaps.group, radius, coordinates_of(overlaps.frames[0], *NEARBY[best]))
    distances = cosh_displacements(views[best])
    for place in np.argsort(distances):
        if distances[place] < _SURELY_MEET * cosh(2 * radius):
            builder.join(Join(0, loops[place].word, 0))
    return builder


class Builder:
    """The charts so far, and those joins that did not follow from earlier ones."""

    def __init__(self, group: Group, radius: float, first_centre: Coordinates) -> None:
        self.radius = radius
        self.overlaps = Overlaps(group, arb(round(radius * RADIUS_UNIT)) / RADIUS_UNIT)
        self.centres = [first_centre]
        self.joins: list[Join] = []
        self.overlaps.add_base(frame_at(first_centre))

    def finish(self) -> tuple[Charts, Atlas]:
        """Add what charts and joins are missing."""
        self.connect_generators()
        for base, _ in enumerate(self.centres):  # which grow meanwhile
            self._fill_gaps(base)
        charts = Charts(
            radius=round(self.radius * RADIUS_UNIT),
            centres=self.centres,
            joins=[(first, word, second) for first, word, second in self.joins],
        )
        return charts, Atlas(self.overlaps)

    def join(self, join: Join) -> None:
        """Join two charts that meet."""
        if self.overlaps.join(join):
            self.joins.append(join)

    def connect_generators(self) -> None:
        """Lay charts until neighbours lead from base chart 0 to its image under each generator."""
        overlaps = self.overlaps
        start, group = overlaps.frames[0], overlaps.group
        goals = {generator: group.matrices[generator] * start for generator in group.generators}
        distance_to = {g: cosh_displacements(rough(inverted(start) * goals[g])) for g in goals}
        for generator in sorted(goals, key=lambda g: float(distance_to[g])):
            while True:
                steps = list(map(Steps, overlaps.neighbours))
                near = walk_towards(goals[generator], start, steps)
                t, *towards = map(float, position(near.inverse))
                if t < _SURELY_MEET * float(overlaps.cosh_diameter):
                    break
                distance = min(_STRIDE * self.radius, acosh(t) / 2)
                self._add_chart(near.base, np.array(towards) / np.linalg.norm(towards), distance)
            self.join(Join(near.base, freely_reduced([*inverse(near.word), generator]), 0))

    def _fill_gaps(self, base: int) -> None:
        """Add charts until this one's neighbours cover its sphere."""
        while self.overlaps.covering_neighbours(base) is None:
            frames = [rough(chart.frame) for chart, _ in self.overlaps.neighbours[base][1:]]
            coth_depths = _coth_depths(np.array(frames), _DIRECTIONS)
            depth = atanh(1 / max(coth_depths.min(), 1 / tanh(_STRIDE * self.radius)))
            self._add_chart(base, _DIRECTIONS[coth_depths.argmin()], depth)

    def _add_chart(self, beside: int, direction: np.ndarray, distance: float) -> None:
        if len(self.centres) >= _MOST_CHARTS:
            raise ArithmeticError("there are too many charts")
        self.centres.append(coordinates_of(self.overlaps.frames[beside], direction, distance))
        self.overlaps.add_base(frame_at(self.centres[-1]))
        self.join(Join(beside, [], len(self.centres) - 1))
