"""Finding round charts whose images cover hyperbolic space. `kleinian/atlas.py` has the terms.

First we lay charts along the way from one centre to its image under each generator, so that they
are connected. Then we put one more in the deepest gap beside each chart, until none is left.
"""

from __future__ import annotations

from math import acosh, asinh, atanh, ceil, cosh, log10, pi, sinh, tanh

import numpy as np
from flint import acb, acb_mat, arb

from heegaard_genus.certificates.closed.half_turns import RADIUS_UNIT, Charts
from heegaard_genus.topology.groups.tietze import freely_reduced, inverse
from heegaard_genus.topology.kleinian.atlas import Atlas, Join, Overlaps, Steps, walk_towards
from heegaard_genus.topology.kleinian.degree import volume
from heegaard_genus.topology.kleinian.group import Group
from heegaard_genus.topology.kleinian.matrices import Coordinates, frame_at, inverted, position

# Larger charts have more neighbours, and smaller ones are more numerous. A check costs least if
# there is one base chart, as small as it can be, or else with about this radius.
_USUAL_RADIUS = 1.25
_MOST_VOLUME_FOR_ONE_CHART = 8.0
_VOLUMES_IN_ONE_CHART = 5.0  # a chart with so many times the volume nearly always covers
_STRIDE = 1.45  # in radii: the farthest that a new centre is put from the one that it is joined to
_SURELY_MEET = 0.98  # of the cosh of the charts' diameter
_MARGIN = 0.04  # by which a radius is to exceed the deepest gap that we see
_FIRST_CENTRE: Coordinates = (473, 319, 911, 1000)  # in or near tetrahedron 0, at no special place
_DIGITS = 3  # in a centre's height
_MOST_CHARTS = 2000


def directions(count: int) -> np.ndarray:
    """Unit vectors that are spread evenly over the sphere, along a spiral with the golden angle."""
    places = np.arange(count) + 0.5
    heights, angles = 1 - 2 * places / count, np.pi * (3 - np.sqrt(5)) * places
    radii = np.sqrt(1 - heights**2)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])


_DIRECTIONS = directions(600)  # in which we look for gaps
_FINE_DIRECTIONS = directions(6000)  # for the depth of the deepest
_ROUGH_DIRECTIONS = directions(200)  # for comparing centres
# Some points near a chart's centre, each as a direction and a distance.
NEARBY = [(each, distance) for distance in (0.25, 0.5, 0.75, 1.0) for each in directions(20)]


def rough(matrix: acb_mat) -> np.ndarray:
    """The matrix in floating point."""
    return np.array(list(map(complex, matrix.entries()))).reshape(2, 2)


def seen_from(points: list[tuple[np.ndarray, float]], matrices: np.ndarray) -> np.ndarray:
    """By point and matrix, the matrix in a frame at that point."""
    towards, distances = map(np.array, zip(*points, strict=True))
    t, (x, y, z) = np.cosh(distances / 2), np.sinh(distances / 2) * towards.T
    frames = np.array([[t + z, x + 1j * y], [x - 1j * y, t - z]]).transpose(2, 0, 1)
    return np.einsum("pij,mjk,pkl->pmil", np.linalg.inv(frames), matrices, frames, optimize=True)


def _coth_depths(frames: np.ndarray, rays: np.ndarray) -> np.ndarray:
    """For each ray from the origin, the coth of how far it runs until another centre is nearer.

    The other centres are given by their frames. For the one at (t, x), that is x·ray / (t − 1).
    """
    (a, b), (c, d) = np.moveaxis(frames, (-2, -1), (0, 1))
    t_plus_z, t_minus_z = abs(a) ** 2 + abs(b) ** 2, abs(c) ** 2 + abs(d) ** 2
    x_plus_iy = a * c.conj() + b * d.conj()
    axes = np.stack([x_plus_iy.real, x_plus_iy.imag, (t_plus_z - t_minus_z) / 2], axis=-1)
    return (axes / ((t_plus_z + t_minus_z) / 2 - 1)[..., None] @ rays.T).max(axis=-2)


def coordinates_of(frame: acb_mat, direction: np.ndarray, distance: float) -> Coordinates:
    """Roughly, the point at this distance from a frame's own, in the direction of a unit vector."""
    t, (x, y, z) = cosh(distance), (sinh(distance) * direction).tolist()
    local = acb_mat([[t + z, acb(x, y)], [acb(x, -y), t - z]])
    _, x_plus_iy, _, one_over_height = (frame * local * frame.conjugate().transpose()).entries()
    height = 1 / float(one_over_height.real)
    foot = complex(x_plus_iy) * height
    denominator = 10 ** max(0, _DIGITS - ceil(log10(height)))
    real, imaginary, up = (round(denominator * each) for each in (foot.real, foot.imag, height))
    return real, imaginary, up, denominator


def covering_charts(group: Group) -> tuple[Charts, Atlas]:
    """Charts for a certificate, and the atlas that they are proved to give; or ArithmeticError."""
    size = float(volume(group))
    if size > _MOST_VOLUME_FOR_ONE_CHART:
        return _Builder(group, _USUAL_RADIUS, _FIRST_CENTRE).finish()
    # A ball of radius r has a volume of a little under π·sinh 2r.
    ample = _Builder(group, asinh(_VOLUMES_IN_ONE_CHART * size / pi) / 2, _FIRST_CENTRE)
    ample.connect_generators()
    return _smallest_chart(ample.overlaps).finish()


def _smallest_chart(overlaps: Overlaps) -> _Builder:
    """Start afresh with one chart, at the point nearby where it can be smallest."""
    loops = [chart for chart, _ in overlaps.neighbours[0][1:] if chart.base == 0]
    if not loops:
        return _Builder(overlaps.group, _USUAL_RADIUS, _FIRST_CENTRE)
    views = seen_from(NEARBY, np.array([rough(loop.frame) for loop in loops]))
    best = _coth_depths(views, _ROUGH_DIRECTIONS).min(axis=1).argmax()
    coth_depth = _coth_depths(views[best], _FINE_DIRECTIONS).min()
    if coth_depth < 1 / tanh(overlaps.radius):  # the manifold is long and thin
        return _Builder(overlaps.group, _USUAL_RADIUS, _FIRST_CENTRE)
    radius = atanh(1 / coth_depth) + _MARGIN
    builder = _Builder(overlaps.group, radius, coordinates_of(overlaps.frames[0], *NEARBY[best]))
    for place in np.argsort((abs(views[best]) ** 2).sum(axis=(1, 2))):
        if (abs(views[best, place]) ** 2).sum() / 2 < _SURELY_MEET * cosh(2 * radius):
            builder.join(Join(0, loops[place].word, 0))
    return builder


class _Builder:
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
        for generator in sorted(
            goals, key=lambda g: np.linalg.norm(rough(inverted(start) * goals[g]))
        ):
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
