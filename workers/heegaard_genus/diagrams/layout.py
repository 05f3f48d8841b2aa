"""Where the holes and arcs of a diagram go in the plane. Holes have radius 1."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from .curves import End, Holes

Points = NDArray[np.complex128]

MOST_DRAWN = 9  # parallel arcs; more become one labelled band
_GAP = 0.21  # between parallel arcs
_BENDS = 6  # of a band, while it is being placed
_STEPS = 220


@dataclass
class Band:
    """Parallel arcs. Their ends at the first hole run anticlockwise, and so from right to left."""

    ends: list[End]
    holes: tuple[int, int]
    paths: list[Points]  # of each arc from rim to rim, or of the two outer ones if they are many

    @property
    def half_width(self) -> float:
        return _GAP * (len(self.ends) - 1) / 2 if len(self.ends) <= MOST_DRAWN else 0.3


def lay_out(holes: Holes) -> tuple[Points, list[Band]]:
    """The holes' centres, and the bands. The parts of a connected sum stand side by side."""
    centres, right = np.zeros(len(holes.ends), complex), 0.0
    bands: list[Band] = []
    for component in holes.components():
        ours, faces = _bands(holes, component)
        for outside in range(len(faces) or 1):
            places, lines = _relaxed(component, ours, _untangled(component, ours, faces, outside))
            spread = np.concatenate([places - 1, places + 1, *lines]).real
            shift = right - spread.min()
            centres[component] = places + shift
            with suppress(ValueError):  # a band has no part outside its holes
                _widen(ours, [line + shift for line in lines], centres, component)
                if _is_embedded(centres[component], ours):
                    break
        else:
            raise ValueError("no picture without crossings was found; its curves are still right")
        right = spread.max() + shift + 1.5
        bands += ours
    return centres, bands


def _bands(holes: Holes, component: list[int]) -> tuple[list[Band], list[list[tuple[int, int]]]]:
    """The bands; and the regions between, each as the bands round it, with 1 or -1 for the way."""
    ends = [end for hole in component for end in holes.ends[hole]]
    starts = [end for end in ends if not holes.continues_a_band(end)]
    if ends and not starts:  # a lens space's arcs are parallel all the way round
        return [Band(holes.ends[component[0]], (component[0], component[1]), [])], []
    bands: list[Band] = []
    leaving, arriving = {}, {}
    for start in starts:
        if start not in leaving:
            run = [start]
            while holes.continues_a_band(holes.next[run[-1]]):
                run.append(holes.next[run[-1]])
            leaving[start], leaving[holes.across[run[-1]]] = (len(bands), 1), (len(bands), -1)
            arriving[len(bands), 1], arriving[len(bands), -1] = holes.across[start], run[-1]
            bands.append(Band(run, (holes.hole[start], holes.hole[holes.across[start]]), []))
    faces = []
    while arriving:
        faces.append(face := [next(iter(arriving))])
        while (step := leaving[holes.next[arriving.pop(face[-1])]]) != face[0]:
            face.append(step)
    return bands, faces


def _chain(component: list[int], bands: list[Band], number: int) -> list[int]:
    """A band's nodes from hole to hole. The holes are the first nodes, and the bends follow."""
    first, (start, end) = (
        len(component) + _BENDS * number,
        map(component.index, bands[number].holes),
    )
    return [start, *range(first, first + _BENDS), end]


def _untangled(
    component: list[int], bands: list[Band], faces: list[list[tuple[int, int]]], outside: int
) -> Points:
    """Tutte's drawing, with a node in each region but the outside, counted from the largest.

    A shortest diagram has no cut vertex, so that is free of crossings.
    """
    count = len(component) + _BENDS * len(bands)
    if not faces:
        return np.array([0, 5, *np.linspace(1.3, 3.7, _BENDS)], complex)[:count]
    rings = [
        [x for band, way in face for x in _chain(component, bands, band)[::way][:-1]]
        for face in faces
    ]
    inner = sorted(rings, key=len, reverse=True)
    outer = inner.pop(outside)
    joined = np.zeros((count + len(inner),) * 2)
    for ring in rings:
        joined[ring, np.roll(ring, 1)] = 1
    for centre, ring in enumerate(inner, count):
        joined[centre, ring] = joined[ring, centre] = 0.3
    equations, fixed = np.diag(joined.sum(axis=1)) - joined, np.zeros(len(joined), complex)
    equations[outer] = np.eye(len(joined))[outer]
    fixed[outer] = 1.4 * len(component) * np.exp(2j * np.pi * np.arange(len(outer)) / len(outer))
    return np.linalg.solve(equations, fixed)[:count]


def _offsets(points: Points, starts: Points, ends: Points) -> tuple[Points, NDArray[np.float64]]:
    """From each segment's nearest point to each point, and how far along the segment that is."""
    offset, run = points[:, None] - starts, ends - starts
    along = np.clip((offset / run).real, 0, 1)
    return offset - along * run, along


def _relaxed(component: list[int], bands: list[Band], nodes: Points) -> tuple[Points, list[Points]]:
    """Pull the bands tight and push things apart, in steps too short for any to cross."""
    chains = np.array([_chain(component, bands, i) for i in range(len(bands))], int)
    size = len(component)
    if len(bands) > 1:
        starts, ends = chains[:, :-1].ravel(), chains[:, 1:].ravel()
        index, band = np.arange(len(nodes))[:, None], np.arange(len(starts)) // (_BENDS + 1)
        touching = (index == starts) | (index == ends)
        own = (index[:, :, None] == chains[band]).any(axis=2)
        widths = np.array([each.half_width + 0.35 for each in bands])
        room = (
            np.concatenate([np.full(size, 1.5), np.repeat(widths, _BENDS)])[:, None] + widths[band]
        )
        inside = (starts < size) | (ends < size)  # a hole's own repulsion speaks for those
        room[size:, inside] = np.minimum(room[size:, inside], 1.0)
        room = np.where(own, np.where(index < size, 1.1, 0.06), room)
        stiffness = np.where((index < size) & ~own, 0.3, 0.08)
        for step in range(_STEPS):
            offset, along = _offsets(nodes, nodes[starts], nodes[ends])
            distance = np.where(touching, np.inf, abs(offset))
            # It grows without limit, or a taut band would press on something until both stuck.
            push = stiffness * offset * np.maximum(room - distance, 0) * room / distance**2
            run = nodes[ends] - nodes[starts]
            pull = np.where(inside, 0.5 * run * (1 - 1.3 / abs(run)), 0.12 * run)
            force = push.sum(axis=1)
            np.add.at(force, starts, pull - (push * (1 - along)).sum(axis=0))
            np.add.at(force, ends, -pull - (push * along).sum(axis=0))
            bend = 0.1 * np.diff(nodes[chains], 2)
            for shift, weight in enumerate((-0.5, 1, -0.5)):
                np.add.at(force, chains[:, shift : shift + _BENDS], weight * bend)
            apart = nodes[:size, None] - nodes[:size]
            force[:size] += (apart * np.maximum(5 / (abs(apart) + 1e-9) - 1, 0)).sum(axis=1) * 0.3
            force *= min(1, 4 * (1 - step / _STEPS))  # so that it comes to rest
            limit = distance.min(axis=1)
            for which in (starts, ends):
                np.minimum.at(limit, which, distance.min(axis=0))
            nodes = nodes + force * np.minimum(1, limit / 3 / (abs(force) + 1e-12))
        nodes = nodes - nodes[:size].mean()
        nodes = nodes * np.exp(-1j * np.angle(nodes[1] - nodes[0]))  # the first pair lies level
    return nodes[:size], [nodes[chain] for chain in chains]


def _widen(bands: list[Band], lines: list[Points], centres: Points, component: list[int]) -> None:
    """Give each band its arcs, which keep within half the distance to anything else."""
    lines = list(map(_smoothed, lines))
    outside = [
        line[(abs(line[:, None] - centres[list(band.holes)]) > 0.9).all(axis=1)]
        for band, line in zip(bands, lines, strict=True)
    ]
    for band, line, own in zip(bands, lines, outside, strict=True):
        room = np.full(len(line), np.inf)
        for other in (other for other in outside if other is not own):
            room = np.minimum(room, abs(_offsets(line, other[:-1], other[1:])[0]).min(axis=1))
        for hole in {*component} - {*band.holes}:
            room = np.minimum(room, abs(line - centres[hole]) - 1)
        run = np.diff(line)
        radius = abs(run[1:]) / (abs(np.angle(run[1:] / run[:-1])) + 1e-9)  # of curvature
        room[1:-1] = np.minimum(room[1:-1], 1.5 * radius)
        width = np.minimum(0.42 * room, band.half_width)
        width = (width + 0.25 * abs(line[:, None] - line)).min(axis=1)  # so it changes gently
        left = 1j * np.exp(1j * np.angle(np.gradient(line)))
        count = len(band.ends) if len(band.ends) <= MOST_DRAWN else 2
        band.paths = [
            _between_rims(line + share * width * left, *centres[list(band.holes)])
            for share in np.linspace(-1, 1, count)
        ]


def _is_embedded(centres: Points, bands: list[Band]) -> bool:
    """Whether the holes and the bands' outer arcs keep clear of each other. False for NaN."""
    paths = [path for band in bands for path in band.paths[:: len(band.paths) - 1 or 1]]
    for i, path in enumerate(paths[1:], 1):
        # Each earlier segment, in coordinates that take one of this path's to [0, 1].
        a, b = (
            (np.concatenate([p[part] for p in paths[:i]])[:, None] - path[:-1]) / np.diff(path)
            for part in (slice(-1), slice(1, None))
        )
        across = a.imag * b.imag < 0
        a, b = a[across], b[across]
        if (abs(a.real + (b - a).real * a.imag / (a - b).imag - 0.5) <= 0.5).any():
            return False
    clear = all(abs(path[:, None] - centres).min() > 0.99 for path in paths)
    return clear and all(abs(a - b) > 2 for a, b in combinations(centres, 2))


def _smoothed(line: Points) -> Points:
    for _ in range(3):  # Chaikin's corner cutting
        cut = np.column_stack([3 * line[:-1] + line[1:], line[:-1] + 3 * line[1:]]).ravel() / 4
        line = np.concatenate([line[:1], cut[1:-1], line[-1:]])
    return line


def _between_rims(path: Points, start: complex, end: complex) -> Points:
    for centre in (start, end):
        out = int((abs(path - centre) > 1).argmax())
        near, far = abs(path[out - 1 : out + 1] - centre)
        rim = path[out - 1] + (path[out] - path[out - 1]) * (1 - near) / (far - near)
        path = np.concatenate([[rim], path[out:]])[::-1]
    return path
