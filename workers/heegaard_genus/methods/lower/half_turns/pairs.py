"""Choosing the pair and the viewpoint by which `kleinian/normaliser.py` lists the isometries.

Any choice is sound. This one makes the lists short, since every check pays for them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from flint import arb

from heegaard_genus.topology.kleinian.atlas import Atlas, Chart
from heegaard_genus.topology.kleinian.listing import charts_near
from heegaard_genus.topology.kleinian.matrices import Coordinates
from heegaard_genus.topology.kleinian.normaliser import Pair

from .floats import NEARBY, coordinates_of, cosh_displacements, rough, seen_from

_LONGER_REACH = 0.4  # by which we look farther, if the loops so far all commute
_BASES_ON_AN_AXIS = 3  # about so many base charts meet a short geodesic
_MOST_LOOPS = 12  # among which a pair is chosen
_NOT_COMMUTING = 1e-3  # |2 − tr [a, b]| must exceed this


class Choice(NamedTuple):
    """A pair and a viewpoint, and a number that grows as the work of listing does."""

    cost: float
    pair: Pair
    viewpoint: Coordinates


def good_choice(atlas: Atlas) -> Choice:
    """The best choice near any base chart, among as few elements as give one.

    Some base charts have none but far away: near a very short geodesic, the short loops all
    commute.
    """
    reach = 2 * float(atlas.radius)
    lists = [[chart for chart, _ in neighbours] for neighbours in atlas.neighbours]
    while True:
        choices = [_best_among(atlas, base, charts) for base, charts in enumerate(lists)]
        if any(choices):
            return min(filter(None, choices))
        reach += _LONGER_REACH
        lists = [charts_near(atlas, frame, arb(reach).cosh()) for frame in atlas.frames]


def _best_among(atlas: Atlas, base: int, charts: list[Chart]) -> Choice | None:
    """The cheapest pair that takes the base chart to two of these; or None, if all commute."""
    loops = [chart for chart in charts if chart.base == base and chart.word]
    if not loops:
        return None
    matrices = np.array([rough(loop.frame) for loop in loops])
    reaches = _cosh_reaches(matrices, float(atlas.radius))
    # A very short geodesic has many powers, so we keep as many of the other elements.
    by_promise = np.argsort(reaches.min(axis=0))
    crosses_best = ~_commute(matrices[by_promise], matrices[by_promise[0]])
    promising = [*by_promise[:_MOST_LOOPS], *by_promise[crosses_best][:_MOST_LOOPS]]
    matrices, reaches = matrices[promising], reaches[:, promising]
    loops = [loops[place] for place in promising]
    commute = _commute(matrices[:, None], matrices[None, :])
    if commute.all():
        return None
    # A list's length is as the volume within its reach, and so as the square of that cosh. Each
    # base chart has a list for a. It has another for b, if a has a conjugate there and b goes
    # farther.
    for_a, for_b, bases = reaches[:, :, None] ** 2, reaches[:, None, :] ** 2, len(atlas.frames)
    costs = bases * for_a + np.where(for_b < for_a, 0, min(bases, _BASES_ON_AN_AXIS) * for_b)
    costs[:, commute] = np.inf
    view, a, b = np.unravel_index(costs.argmin(), costs.shape)
    viewpoint = coordinates_of(atlas.frames[base], *NEARBY[view])
    return Choice(costs[view, a, b], (loops[a].word, loops[b].word), viewpoint)


def _commute(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return abs(np.linalg.det(x @ y - y @ x)) < _NOT_COMMUTING


def _cosh_reaches(matrices: np.ndarray, radius: float) -> np.ndarray:
    """`cosh_displacement_near`, in floating point, by viewpoint and element."""
    displacements = cosh_displacements(seen_from(NEARBY, matrices))
    traces_squared = np.trace(matrices, axis1=1, axis2=2) ** 2
    slopes, constants = abs(traces_squared - 4), abs(traces_squared)
    two_rho = np.arccosh(np.maximum(1, (4 * displacements - constants) / slopes))
    return (slopes * np.cosh(two_rho + 2 * radius) + constants) / 4
