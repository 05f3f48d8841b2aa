"""Where the holes and arcs of a diagram go in the plane. Holes have radius 1."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from math import comb

import numpy as np
from numpy.typing import NDArray

from .curves import End, Holes

Points = NDArray[np.complex128]
Reals = NDArray[np.float64]

MOST_DRAWN = 9  # parallel arcs; more become one labelled band
_GAP = 0.25  # between parallel arcs
_CLEAR = 0.16  # between bands, for each digit of the numbers on a rim
_BENDS = 6  # of a band, while it is being placed
_STEPS = 180
# Beside a band's bends, and its segments. Bands gather at a rim: a full margin would buckle them.
_MARGINS = ((0, 0.15, 0.4, 0.4, 0.15, 0), (0, 0, 0.25, 0.4, 0.25, 0, 0))
_TIGHTEST = 0.7  # the diameter of an arc's turn
_ALONG = np.linspace(0, 1, 64)  # where a smooth line is sampled
# From best to last resort: how far apart the holes, how free the curves, and how wide the bands.
_FITS = ((1, 0, 1), (1.05, 1, 1), (1.15, 1, 0.85), (1.2, 2, 0.7), (1.3, 4, 0.5), (1.3, 8, 0.2))


@dataclass
class Band:
    """Parallel arcs. Their ends at the first hole run anticlockwise, and so from right to left."""

    ends: list[End]
    holes: tuple[int, int]
    paths: list[Points]  # of each arc from rim to rim, or of the two outer ones if they are many

    @property
    def half_width(self) -> float:
        return min(_GAP * (len(self.ends) - 1) / 2, 0.8) if len(self.ends) <= MOST_DRAWN else 0.4

    def arcs(self) -> list[tuple[End, Points]]:
        """Each path, after the end at which it starts."""
        ends = self.ends if len(self.ends) <= MOST_DRAWN else [self.ends[0], self.ends[-1]]
        return list(zip(ends, self.paths, strict=True))


def lay_out(holes: Holes) -> tuple[Points, list[Band]]:
    """The holes' centres, and the bands. The parts of a connected sum stand side by side."""
    centres, right = np.zeros(len(holes.ends), complex), 0.0
    bands: list[Band] = []
    for component in holes.components():
        ours, faces = _bands(holes, component)
        centres[component] = _placed(holes, component, ours, faces)
        drawn = [centres[component] - 1, centres[component] + 1]
        spread = np.concatenate(drawn + [path for band in ours for path in band.paths]).real
        shift = right - spread.min()
        centres[component] += shift
        for band in ours:
            band.paths = [path + shift for path in band.paths]
        right = spread.max() + shift + 1.5
        bands += ours
    return centres, bands


def _placed(
    holes: Holes, component: list[int], bands: list[Band], faces: list[list[tuple[int, int]]]
) -> Points:
    """The centres of one part's holes. Its bands get their paths."""
    if not bands:
        return np.zeros(1, complex)
    clear = _CLEAR * max(2, *(len(str(len(holes.ends[hole]))) for hole in component))
    widths, needs = _shares(bands, clear)
    for outside in range(len(faces) or 1):
        places, lines = _relaxed(
            component, bands, _untangled(component, bands, faces, outside), widths, needs
        )
        for scale, freedom, narrow in _FITS:
            _widen(
                bands, [scale * line for line in lines], narrow * widths, narrow * needs, freedom
            )
            margin = 0.5 * narrow * min(needs.min(), _CLEAR)
            if _is_smooth(bands) and _is_embedded(scale * places, bands, margin):
                return scale * places
    raise ValueError("no picture without crossings was found; its curves are still right")


def _shares(bands: list[Band], clear: float) -> tuple[Reals, Reals]:
    """Half of each band's width, and of the angle it needs on a rim. A full rim narrows them."""
    at = np.array([band.holes for band in bands])
    halves = np.arcsin([band.half_width for band in bands])
    taken = np.bincount(at.ravel(), np.repeat(2 * halves + clear, 2))
    shrink = np.minimum(1, 6 / taken[at].max(axis=1))
    return np.sin(shrink * halves), shrink * (halves + clear / 2)


def _neighbours(bands: list[Band], outwards: Points) -> NDArray[np.intp]:
    """For each end of each band, the next one anticlockwise round its hole."""
    at = np.ravel([band.holes for band in bands])
    following = np.arange(len(at))
    for hole in np.unique(at):
        ends = np.flatnonzero(at == hole)[np.argsort(np.angle(outwards[at == hole]))]
        following[ends] = np.roll(ends, -1)
    return following


def _turns(outwards: Points, following: NDArray[np.intp], needs: Reals) -> Reals:
    """The angle by which each end of each band should give way to its neighbours on the rim."""
    gaps = 2 * np.pi - np.angle(outwards / outwards[following]) % (2 * np.pi)
    overlap = np.maximum(needs.repeat(2) + needs[following // 2] - gaps, 0)
    return (overlap[np.argsort(following)] - overlap) / 2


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


def _offsets(points: Points, starts: Points, ends: Points) -> tuple[Points, Reals]:
    """From each segment's nearest point to each point, and how far along the segment that is."""
    offset, run = points[:, None] - starts, ends - starts
    along = np.clip((offset / run).real, 0, 1)
    return offset - along * run, along


def _relaxed(
    component: list[int], bands: list[Band], nodes: Points, widths: Reals, needs: Reals
) -> tuple[Points, list[Points]]:
    """Pull the bands tight and push things apart, in steps too short for any to cross."""
    chains = np.array([_chain(component, bands, i) for i in range(len(bands))], int)
    size = len(component)
    if len(bands) > 1:
        starts, ends = chains[:, :-1].ravel(), chains[:, 1:].ravel()
        index, band = np.arange(len(nodes))[:, None], np.arange(len(starts)) // (_BENDS + 1)
        touching = (index == starts) | (index == ends)
        own = (index[:, :, None] == chains[band]).any(axis=2)
        bends, segments = (np.add.outer(widths, margins).ravel() for margins in _MARGINS)
        room = np.concatenate([np.full(size, 1.7), bends])[:, None] + segments
        inside = (starts < size) | (ends < size)  # a hole's own repulsion speaks for those
        room[size:, inside] = np.minimum(room[size:, inside], 0.5)
        room = np.where(own, np.where(index < size, 1.1, 0.06), room)
        stiffness = np.where((index < size) & ~own, 0.3, 0.08)
        hubs, spokes = chains[:, [0, -1]].ravel(), chains[:, [1, -2]].ravel()
        following = _neighbours(bands, nodes[spokes] - nodes[hubs])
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
            bend = 0.14 * np.diff(nodes[chains], 2)
            for shift, weight in enumerate((-0.5, 1, -0.5)):
                np.add.at(force, chains[:, shift : shift + _BENDS], weight * bend)
            outwards = nodes[spokes] - nodes[hubs]
            aside = 0.6j * outwards * _turns(outwards, following, needs)
            force[spokes] += aside
            np.add.at(force, hubs, -aside)
            apart = nodes[:size, None] - nodes[:size]
            force[:size] += (apart * np.maximum(5.5 / (abs(apart) + 1e-9) - 1, 0)).sum(axis=1) * 0.3
            force *= min(1, 4 * (1 - step / _STEPS))  # so that it comes to rest
            limit = distance.min(axis=1)
            for which in (starts, ends):
                np.minimum.at(limit, which, distance.min(axis=0))
            nodes = nodes + force * np.minimum(1, limit / 3 / (abs(force) + 1e-12))
        nodes = nodes - nodes[:size].mean()
        nodes = nodes * np.exp(-1j * np.angle(nodes[1] - nodes[0]))  # the first pair lies level
    return nodes[:size], [nodes[chain] for chain in chains]


def _widen(
    bands: list[Band], lines: list[Points], widths: Reals, needs: Reals, freedom: int
) -> None:
    """Give each band its arcs. They keep one distance from its middle line, so nothing pinches."""
    outwards = np.exp(1j * np.angle([line[[1, -2]] - line[[0, -1]] for line in lines])).ravel()
    following = _neighbours(bands, outwards)
    for _ in range(30):
        outwards *= np.exp(1j * _turns(outwards, following, needs))
    for band, line, ways, width in zip(bands, lines, outwards.reshape(-1, 2), widths, strict=True):
        middle = _fitted(line, ways, width, freedom)
        left = 1j * width * np.exp(1j * np.angle(np.gradient(middle)))
        count = len(band.ends) if len(band.ends) <= MOST_DRAWN else 2
        band.paths = [
            _between_rims(middle + share * left, line[0], line[-1])
            for share in np.linspace(-1, 1, count)
        ]


def _fitted(line: Points, outwards: Points, width: float, freedom: int) -> Points:
    """One Bézier curve from rim to rim, near the bends. A low degree leaves no room to kink."""
    start, end = line[[0, -1]] + outwards
    rough = np.array([start, *line[2:-2], end])
    lengths = np.concatenate([[0], abs(np.diff(rough)).cumsum()])
    degree = 3 + freedom + int(lengths[-1] / 8)
    k, t = np.arange(degree + 1), _ALONG[:, None]
    basis = np.array([comb(degree, i) for i in k]) * t**k * (1 - t) ** (degree - k)
    # Leaving square to the rim would make a band snake. It leans as far as its width allows.
    lean = 0.7 * np.angle((line[[3, -4]] - [start, end]) / outwards)
    ways = outwards * np.exp(1j * np.clip(lean, 0.8 * (width - 0.9), 0.8 * (0.9 - width)))
    step = ways * lengths[-1] / degree
    controls = np.array([start, start + step[0], *[0] * (degree - 3), end + step[1], end])
    missing = np.interp(_ALONG * lengths[-1], lengths, rough) - basis @ controls
    controls[2:-2] = np.linalg.pinv(basis[:, 2:-2]) @ missing
    back = np.linspace(0, 1, 9)[1:]  # the outer arcs meet the rim further back
    return np.concatenate([start - back[::-1] * ways[0], basis @ controls, end - back * ways[1]])


def _is_smooth(bands: list[Band]) -> bool:
    """Whether no arc turns tightly, as the inner one does where a band is too wide for a bend."""
    runs = (np.diff(path) for band in bands for path in band.paths)
    return all(
        (_TIGHTEST * abs(np.angle(run[1:] / run[:-1])) < abs(run[1:]) + abs(run[:-1])).all()
        for run in runs
    )


def _is_embedded(centres: Points, bands: list[Band], margin: float) -> bool:
    """Whether the holes and the bands' outer arcs keep clear of each other. False for NaN."""
    paths = [path for band in bands for path in band.paths[:: len(band.paths) - 1 or 1]]
    for i, path in enumerate(paths[1:], 1):
        earlier = np.concatenate([np.c_[p[:-1], p[1:]] for p in paths[:i]])
        # Each earlier segment, in coordinates that take one of this path's to [0, 1].
        a, b = (earlier.T[:, :, None] - path[:-1]) * (1 / np.diff(path))
        if (abs(a - a.real.clip(0, 1)) * abs(np.diff(path)) < margin).any():
            return False
        across = a.imag * b.imag < 0
        a, b = a[across], b[across]
        if (abs(a.real + (b - a).real * a.imag / (a - b).imag - 0.5) <= 0.5).any():
            return False
    clear = all(abs(path[:, None] - centres).min() > 0.99 for path in paths)
    return clear and all(abs(a - b) > 2 for a, b in combinations(centres, 2))


def _between_rims(path: Points, start: complex, end: complex) -> Points:
    for centre in (start, end):
        out = 1 + int(np.diff((abs(path - centre) > 1.001).astype(int)).argmax())  # first way out
        near, far = abs(path[out - 1 : out + 1] - centre)
        rim = path[out - 1] + (path[out] - path[out - 1]) * (1 - near) / (far - near)
        path = np.concatenate([[rim], path[out:]])[::-1]
    return path
