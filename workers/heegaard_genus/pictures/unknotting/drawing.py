"""A knot or link with its tunnels, on Spherogram's orthogonal layout with rounded corners."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np

from heegaard_genus.inputs.links.planar import PD
from heegaard_genus.pictures.diagrams.drawing import saved
from heegaard_genus.pictures.diagrams.layout import Points
from heegaard_genus.runtime import scratch

with scratch.removed_with_the_process():  # Matplotlib may make a temporary folder
    from matplotlib.figure import Figure

# Lengths are in steps of the grid. Strands lie on its lines, so a corner may be cut by less than 1.
_STRAIGHT, _GAP, _RADIUS = 0.36, 0.17, 1.8
_INCHES, _WIDEST = 0.5, 12.0  # for a step, and for the picture
_STRANDS = ("#1C2026", "#0072B2", "#9AA0A8", "#009E73", "#56B4E9", "#CC79A7", "#E69F00")
_TUNNEL = "#D55E00"
_LAYOUTS = 6

Layout = tuple[list[list[complex]], dict[int, tuple[complex, complex]]]


def lay_out(code: PD) -> Layout:
    """Each component's corners; each crossing's place, with the direction of its lower strand."""
    from spherogram import Link
    from spherogram.links.orthogonal import OrthogonalLinkDiagram

    vertices, arrows, crossings = OrthogonalLinkDiagram(Link(code)).plink_data()
    at = [complex(x, -y) / 10 for x, y in vertices]  # its canvas counts downwards
    following, components = dict(arrows), []
    while following:
        components.append(ring := [next(iter(following))])
        while (vertex := following.pop(ring[-1])) != ring[0]:
            ring.append(vertex)
    places = {}
    for under, over, _, label in crossings:
        (a, b), c = (at[end] for end in arrows[under]), at[arrows[over][0]]
        way = (b - a) / abs(b - a)
        places[label] = a + way * ((c - a) / way).real, way
    return [[at[vertex] for vertex in ring] for ring in components], places


def _strands(corners: list[complex], places: Sequence[tuple[complex, complex]]) -> Iterator[Points]:
    """One component, in pieces from undercrossing to undercrossing."""
    stops: list[tuple[complex, complex, str]] = []  # each with the way onwards
    for a, b in zip(corners, corners[1:] + corners[:1], strict=True):
        way = (b - a) / abs(b - a)
        along = sorted(
            ((p - a) / way).real for p, _ in places if abs(p - a) + abs(b - p) == abs(b - a)
        )
        stops.append((a, way, "corner"))
        for point in (a + way * distance for distance in along):
            stops.append((point, way, "under" if (point, way) in places else "over"))
    first = next((i for i, stop in enumerate(stops) if stop[2] == "under"), 0)
    stops, path = stops[first:] + stops[:first], []
    quarter = np.exp(0.5j * np.pi * np.linspace(0, 1, 24))
    for before, (point, way, kind), after in zip(
        stops[-1:] + stops[:-1], stops, stops[1:] + stops[:1], strict=True
    ):
        if kind == "corner":
            back, on = (
                min(_RADIUS, abs(p - point) / 2 if k == "corner" else abs(p - point) - _STRAIGHT)
                for p, _, k in (before, after)
            )
            path += [*point + before[1] * back * (quarter.imag - 1) + way * on * (1 - quarter.real)]
        elif kind == "under":
            if path:
                yield np.array([*path, point - _GAP * way])
            path = [point + _GAP * way]
    point, way, kind = stops[0]
    yield np.array([*path, point - _GAP * way if kind == "under" else path[0]])


def _ink(layout: Layout) -> float:
    return sum(abs(np.diff([*ring, ring[0]])).sum() for ring in layout[0])


def image(code: PD, tunnels: Sequence[int], file_format: str) -> bytes:
    """Each tunnel is slid a little off its crossing, or it would be seen end on."""
    components, places = min((lay_out(code) for _ in range(_LAYOUTS)), key=_ink)
    corners = np.concatenate(components)
    low, high = (complex(f(corners.real), f(corners.imag)) for f in (np.min, np.max))
    low, high = low - 0.5 - 0.5j, high + 0.5 + 0.5j
    inches = min(_INCHES, _WIDEST / (high - low).real)
    figure = Figure(figsize=(inches * (high - low).real, inches * (high - low).imag))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(low.real, high.real), ylim=(low.imag, high.imag))
    axes.set_axis_off()
    width = 4.4 * inches
    for ring, colour in zip(components, cycle(_STRANDS)):
        for path in _strands(ring, list(places.values())):
            axes.plot(path.real, path.imag, color=colour, linewidth=width, solid_capstyle="round")
    feet = np.array([places[crossing][0] for crossing in tunnels])
    for foot in feet:
        # In the corner that faces away from the other tunnels, so that their ends stay apart.
        away = (1 / np.conj(foot - feet[feet != foot])).sum()
        turn = 0.5j * np.pi * (np.angle(away) // (np.pi / 2) + np.linspace(0, 1, 17))
        arc = foot + _STRAIGHT * np.exp(turn)
        style = {
            "marker": "o",
            "markevery": 16,
            "markersize": 2.9 * width,
            "linewidth": 1.5 * width,
        }
        axes.plot(arc.real, arc.imag, color=_TUNNEL, **style)  # type: ignore[arg-type]
    return saved(figure, file_format)
