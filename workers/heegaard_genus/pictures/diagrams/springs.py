"""Placing the holes and the bands' middle lines in the plane, for one connected diagram.

Each band is a *chain* of straight *segments* between *nodes*: the centre of its first hole, a few
*bends*, and the centre of its second hole. The holes are the first nodes, and each band's bends
follow. `untangled` finds a drawing with no crossings, and `relaxed` makes it pleasant by treating
the segments as springs. Lengths are in radii of a hole. The constants only affect the look.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from heegaard_genus.pictures.plane import Points, Reals, offsets_from_segments

from .bands import Band, Region, Rims, Shares

_BENDS = 6  # in each chain
_STEPS = 180  # of the relaxation; more would be slower, and hardly smoother

# The first drawing.
_RADIUS_PER_HOLE = 1.4  # of the circle on which the outer region's nodes lie
_CENTRE_WEIGHT = 0.3  # of an edge to a region's centre, where a segment has weight 1
_LONE_BAND = (0, 5, *np.linspace(1.3, 3.7, _BENDS))  # its two holes and its bends, in a row

# A node and a segment repel each other while they are nearer than the sum of their ranges. Those of
# a bend or a segment are its band's half-width and a margin. Bands gather at a rim, so the margins
# are small there: full ones would buckle the bands.
_HOLE_RANGE = 1.7
_BEND_MARGINS = (0, 0.15, 0.4, 0.4, 0.15, 0)
_SEGMENT_MARGINS = (0, 0, 0.25, 0.4, 0.25, 0, 0)
_MOST_RANGE_TO_SPOKE = 0.5  # from a bend; the hole itself keeps bends away from its spokes
_OWN_HOLE_RANGE, _OWN_BEND_RANGE = 1.1, 0.06  # in place of the sum, within one chain
_HOLE_REPULSION, _BEND_REPULSION = 0.3, 0.08

# The other forces. A *spoke* is a chain's first or last segment, which starts inside a hole.
_SPOKE_LENGTH, _SPOKE_TENSION = 1.3, 0.5
_TENSION = 0.12  # of the other segments, which would shrink to nothing
_STRAIGHTENING = 0.14
_RIM_SPREADING = 0.6
_HOLE_SPACING, _HOLE_SPREADING = 5.5, 0.3
_SLOWING = 4  # the forces fade away over the last 1 / _SLOWING of the steps


def _chain(component: list[int], bands: list[Band], number: int) -> list[int]:
    """The nodes of one band, from its first hole to its second."""
    start, stop = map(component.index, bands[number].holes)
    first_bend = len(component) + _BENDS * number
    return [start, *range(first_bend, first_bend + _BENDS), stop]


def untangled(
    component: list[int], bands: list[Band], regions: list[Region], outside: int
) -> Points:
    """The nodes' places in Tutte's drawing, where each is at the weighted mean of its neighbours.

    The nodes round one region are pinned to a circle: it is number `outside`, counting from the
    largest. Each other region gets a centre, joined to all its nodes. A shortest diagram has no cut
    vertex, so the result has no crossings.
    """
    nodes = len(component) + _BENDS * len(bands)
    if not regions:
        return np.array(_LONE_BAND, complex)[:nodes]
    rings = []  # of the nodes round each region
    for region in regions:
        ring: list[int] = []
        for border in region:
            chain = _chain(component, bands, border.band)
            ring += chain[:-1] if border.forwards else reversed(chain[1:])
        rings.append(ring)
    inner = sorted(rings, key=len, reverse=True)
    outer = inner.pop(outside)

    size = nodes + len(inner)
    weights = np.zeros((size, size))
    for ring in rings:
        weights[ring, np.roll(ring, 1)] = 1
    for centre, ring in enumerate(inner, nodes):
        weights[centre, ring] = weights[ring, centre] = _CENTRE_WEIGHT
    equations = np.diag(weights.sum(axis=1)) - weights
    equations[outer] = np.eye(size)[outer]
    pinned = np.zeros(size, complex)
    unit_circle = np.exp(2j * np.pi * np.arange(len(outer)) / len(outer))
    pinned[outer] = _RADIUS_PER_HOLE * len(component) * unit_circle
    return np.linalg.solve(equations, pinned)[:nodes]


def relaxed(
    component: list[int], bands: list[Band], nodes: Points, shares: Shares
) -> tuple[Points, list[Points]]:
    """The holes' centres and each band's chain, once the bands are tight and well apart."""
    chains = np.array([_chain(component, bands, number) for number in range(len(bands))], int)
    holes = len(component)
    if len(bands) > 1:
        springs = _Springs(bands, chains, holes, nodes, shares)
        for step in range(_STEPS):
            nodes = springs.moved(nodes, strength=min(1, _SLOWING * (1 - step / _STEPS)))
        nodes = nodes - nodes[:holes].mean()
        nodes = nodes * np.exp(-1j * np.angle(nodes[1] - nodes[0]))  # the first pair lies level
    return nodes[:holes], [nodes[chain] for chain in chains]


class _Springs:
    """The forces on the nodes. Tables have a row for each node, and a column for each segment."""

    def __init__(
        self, bands: list[Band], chains: NDArray[np.intp], holes: int, nodes: Points, shares: Shares
    ) -> None:
        self.chains, self.holes = chains, holes
        self.starts, self.stops = chains[:, :-1].ravel(), chains[:, 1:].ravel()  # of the segments
        self.is_spoke = (self.starts < holes) | (self.stops < holes)
        self.hubs, self.tips = chains[:, [0, -1]].ravel(), chains[:, [1, -2]].ravel()  # of spokes
        self.rims = Rims(bands, nodes[self.tips] - nodes[self.hubs], shares)

        node = np.arange(len(nodes))[:, None]
        is_hole = node < holes
        band_of_segment = np.arange(len(self.starts)) // (_BENDS + 1)
        in_same_chain = (node[:, :, None] == chains[band_of_segment]).any(axis=2)
        self.touching = (node == self.starts) | (node == self.stops)

        bend_ranges = np.add.outer(shares.half_widths, _BEND_MARGINS).ravel()
        segment_ranges = np.add.outer(shares.half_widths, _SEGMENT_MARGINS).ravel()
        node_ranges = np.concatenate([np.full(holes, _HOLE_RANGE), bend_ranges])
        ranges = node_ranges[:, None] + segment_ranges
        ranges = np.where(
            ~is_hole & self.is_spoke, np.minimum(ranges, _MOST_RANGE_TO_SPOKE), ranges
        )
        own_ranges = np.where(is_hole, _OWN_HOLE_RANGE, _OWN_BEND_RANGE)
        self.ranges = np.where(in_same_chain, own_ranges, ranges)
        self.repulsion = np.where(is_hole & ~in_same_chain, _HOLE_REPULSION, _BEND_REPULSION)

    def moved(self, nodes: Points, strength: float) -> Points:
        """The nodes after one step along the forces, too short for any to cross a segment."""
        offset, along = offsets_from_segments(nodes, nodes[self.starts], nodes[self.stops])
        distance = np.where(self.touching, np.inf, abs(offset))
        force = self._repulsion_and_tension(nodes, offset, along, distance)
        self._add_straightening(force, nodes)
        self._add_spreading_on_rims(force, nodes)
        self._add_spreading_of_holes(force, nodes)
        force *= strength
        # A node and a segment that each move a third of the way to the other cannot meet.
        clearance = distance.min(axis=1)
        for segment_ends in (self.starts, self.stops):
            np.minimum.at(clearance, segment_ends, distance.min(axis=0))
        size = abs(force) + 1e-12  # never 0
        return nodes + force * np.minimum(1, clearance / 3 / size)

    def _repulsion_and_tension(
        self, nodes: Points, offset: Points, along: Reals, distance: Reals
    ) -> Points:
        """Each segment pushes nearby nodes away, is pushed back, and pulls its own two together."""
        # The push grows without limit, or a taut band would press on something until both stuck.
        intrusion = np.maximum(self.ranges - distance, 0)
        push = self.repulsion * offset * intrusion * self.ranges / distance**2
        run = nodes[self.stops] - nodes[self.starts]
        spoke_pull = _SPOKE_TENSION * run * (1 - _SPOKE_LENGTH / abs(run))
        pull = np.where(self.is_spoke, spoke_pull, _TENSION * run)
        force = push.sum(axis=1)
        np.add.at(force, self.starts, pull - (push * (1 - along)).sum(axis=0))
        np.add.at(force, self.stops, -pull - (push * along).sum(axis=0))
        return force

    def _add_straightening(self, force: Points, nodes: Points) -> None:
        """Draw each bend towards the midpoint of its neighbours, and them the opposite way."""
        inwards = _STRAIGHTENING * np.diff(nodes[self.chains], 2)
        np.add.at(force, self.chains[:, :-2], -0.5 * inwards)
        np.add.at(force, self.chains[:, 1:-1], inwards)
        np.add.at(force, self.chains[:, 2:], -0.5 * inwards)

    def _add_spreading_on_rims(self, force: Points, nodes: Points) -> None:
        """Turn each spoke about its hole, away from a neighbour that is too near."""
        outwards = nodes[self.tips] - nodes[self.hubs]
        aside = _RIM_SPREADING * 1j * outwards * self.rims.turns(outwards)
        force[self.tips] += aside
        np.add.at(force, self.hubs, -aside)

    def _add_spreading_of_holes(self, force: Points, nodes: Points) -> None:
        """Push apart each two holes that are nearer than `_HOLE_SPACING`."""
        centres = nodes[: self.holes]
        apart = centres[:, None] - centres
        distance = abs(apart) + 1e-9  # never 0
        shortfall = np.maximum(_HOLE_SPACING / distance - 1, 0)
        force[: self.holes] += (apart * shortfall).sum(axis=1) * _HOLE_SPREADING
