"""A knot or link with its tunnels, on Spherogram's orthogonal layout with rounded corners.

In that layout, each component is a polygon on the lines of a square grid. Points are complex
numbers, and lengths are in steps of the grid.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import cycle
from typing import NamedTuple

import numpy as np

from heegaard_genus.inputs.links.planar import PD
from heegaard_genus.pictures.plane import Points
from heegaard_genus.pictures.saving import saved
from heegaard_genus.runtime import scratch

with scratch.removed_with_the_process():  # Matplotlib may make a temporary folder
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LAYOUTS = 6  # Spherogram's layout varies, so we take the shortest of so many
_SPHEROGRAM_STEP = 10  # the grid's step, in Spherogram's coordinates

_STRAIGHT = 0.36  # a strand runs straight for this far from a crossing, and a tunnel ends there
_GAP = 0.17  # from a crossing to each end of its broken lower strand
_GREATEST_RADIUS = 1.8  # this cuts a corner by less than 1, and so meets no other line of the grid
_QUARTER_CIRCLE = np.exp(0.5j * np.pi * np.linspace(0, 1, 24))
_TUNNEL_POINTS = 17  # on the quarter circle that shows a tunnel

_MARGIN = 0.5 + 0.5j
_INCHES_PER_STEP, _WIDEST_INCHES = 0.5, 12.0
_STRAND_WIDTH = 4.4  # in points, for each inch in a step
_TUNNEL_WIDTH, _DOT_WIDTH = 1.5, 2.9  # in widths of a strand
_STRAND_COLOURS = ("#1C2026", "#0072B2", "#9AA0A8", "#009E73", "#56B4E9", "#CC79A7", "#E69F00")
_TUNNEL_COLOUR = "#D55E00"


class Crossing(NamedTuple):
    """Where a crossing is, and the unit vector along its lower strand."""

    point: complex
    lower_heading: complex


class Layout(NamedTuple):
    """A link on the grid."""

    components: list[list[complex]]  # each as its corners, in order
    crossings: dict[int, Crossing]  # by their places in the PD code

    def length(self) -> float:
        return sum(abs(np.diff([*corners, corners[0]])).sum() for corners in self.components)


class _Event(Enum):
    CORNER = auto()
    OVER = auto()
    UNDER = auto()


class _Stop(NamedTuple):
    """A point at which a component turns or crosses, and the unit vector along which it goes on."""

    point: complex
    heading: complex
    event: _Event


def image(code: PD, tunnels: Sequence[int], file_format: str) -> bytes:
    """The contents of an image file that shows the link, with a tunnel at these crossings."""
    layout = min((lay_out(code) for _ in range(_LAYOUTS)), key=Layout.length)
    all_corners = np.concatenate(layout.components)
    low = complex(all_corners.real.min(), all_corners.imag.min()) - _MARGIN
    high = complex(all_corners.real.max(), all_corners.imag.max()) + _MARGIN
    size = high - low
    inches_per_step = min(_INCHES_PER_STEP, _WIDEST_INCHES / size.real)
    figure = Figure(figsize=(inches_per_step * size.real, inches_per_step * size.imag))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(low.real, high.real), ylim=(low.imag, high.imag))
    axes.set_axis_off()
    width = _STRAND_WIDTH * inches_per_step
    for corners, colour in zip(layout.components, cycle(_STRAND_COLOURS)):
        for path in _strands(corners, list(layout.crossings.values())):
            axes.plot(path.real, path.imag, color=colour, linewidth=width, solid_capstyle="round")
    _draw_tunnels(axes, np.array([layout.crossings[number].point for number in tunnels]), width)
    return saved(figure, file_format)


def lay_out(code: PD) -> Layout:
    """One of Spherogram's layouts of the diagram."""
    from spherogram import Link
    from spherogram.links.orthogonal import OrthogonalLinkDiagram

    # An arrow is a straight piece of the link, as the numbers of its two corners.
    vertices, arrows, crossing_arrows = OrthogonalLinkDiagram(Link(code)).plink_data()
    points = [complex(x, -y) / _SPHEROGRAM_STEP for x, y in vertices]  # its y counts downwards
    following = dict(arrows)
    components = []
    while following:
        corners, vertex = [], next(iter(following))
        while vertex in following:
            corners.append(points[vertex])
            vertex = following.pop(vertex)
        components.append(corners)
    crossings = {}
    for lower, upper, _, label in crossing_arrows:
        start, stop = (points[vertex] for vertex in arrows[lower])
        heading = (stop - start) / abs(stop - start)
        # The arrows are perpendicular, so any point of the upper one projects to the crossing.
        on_upper = points[arrows[upper][0]]
        crossings[label] = Crossing(start + heading * ((on_upper - start) / heading).real, heading)
    return Layout(components, crossings)


def _stops(corners: list[complex], crossings: Sequence[Crossing]) -> list[_Stop]:
    """One component's corners and crossings in order, from an undercrossing if it has one."""
    stops = []
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        heading = (end - start) / abs(end - start)
        stops.append(_Stop(start, heading, _Event.CORNER))
        distances = [
            ((point - start) / heading).real
            for point, _ in crossings
            if abs(point - start) + abs(end - point) == abs(end - start)  # exact, on the grid
        ]
        for distance in sorted(distances):
            point = start + heading * distance
            is_under = Crossing(point, heading) in crossings
            stops.append(_Stop(point, heading, _Event.UNDER if is_under else _Event.OVER))
    first = next((i for i, stop in enumerate(stops) if stop.event is _Event.UNDER), 0)
    return stops[first:] + stops[:first]


def _strands(corners: list[complex], crossings: Sequence[Crossing]) -> Iterator[Points]:
    """One component, as paths from undercrossing to undercrossing, or as one closed path."""
    stops = _stops(corners, crossings)
    path: list[complex] = []
    for i, stop in enumerate(stops):
        if stop.event is _Event.CORNER:
            path.extend(_rounded(stops[i - 1], stop, stops[(i + 1) % len(stops)]))
        elif stop.event is _Event.UNDER:
            if path:
                yield np.array([*path, stop.point - _GAP * stop.heading])
            path = [stop.point + _GAP * stop.heading]
    first = stops[0]
    last_point = first.point - _GAP * first.heading if first.event is _Event.UNDER else path[0]
    yield np.array([*path, last_point])


def _rounded(before: _Stop, corner: _Stop, after: _Stop) -> Points:
    """A quarter of an ellipse that cuts this corner, as widely as its neighbours leave room for."""

    def radius_towards(neighbour: _Stop) -> float:
        distance = abs(neighbour.point - corner.point)
        room = distance / 2 if neighbour.event is _Event.CORNER else distance - _STRAIGHT
        return min(_GREATEST_RADIUS, room)

    cosine, sine = _QUARTER_CIRCLE.real, _QUARTER_CIRCLE.imag
    arriving = before.heading * radius_towards(before) * (sine - 1)
    leaving = corner.heading * radius_towards(after) * (1 - cosine)
    return corner.point + arriving + leaving


def _draw_tunnels(axes: Axes, points: Points, strand_width: float) -> None:
    """Draw the tunnel at each of these crossings, with a dot at either end.

    A vertical arc would be seen end on. So each is slid off its crossing, to become a quarter
    circle. It goes in the quadrant that faces away from the other tunnels, to keep the dots apart.
    """
    for point in points:
        from_others = point - points[points != point]
        away = (1 / np.conj(from_others)).sum()  # the nearer ones count for more
        quadrant = np.angle(away) // (np.pi / 2)
        right_angles = quadrant + np.linspace(0, 1, _TUNNEL_POINTS)
        arc = point + _STRAIGHT * np.exp(0.5j * np.pi * right_angles)
        axes.plot(
            arc.real,
            arc.imag,
            color=_TUNNEL_COLOUR,
            marker="o",
            markevery=_TUNNEL_POINTS - 1,
            markersize=_DOT_WIDTH * strand_width,
            linewidth=_TUNNEL_WIDTH * strand_width,
        )
