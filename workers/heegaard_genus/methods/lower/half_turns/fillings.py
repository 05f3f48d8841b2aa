"""From a closed triangulation to a Dehn filling with positive shapes.

We drill out an edge, and simplify the ideal triangulation that is left. SnapPy then solves the
equations of the filling along the edge's meridian. That works if the edge is isotopic to a short
geodesic, and the shorter the geodesic, the fewer tetrahedra its complement tends to need.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from random import Random
from typing import Any

import numpy as np
import regina

from heegaard_genus.certificates.closed.half_turns import SHAPE_UNIT, Structure
from heegaard_genus.runtime import loading
from heegaard_genus.topology.groups.tietze import freely_reduced
from heegaard_genus.topology.hyperbolic.equations import edge_and_curve_equations, holonomy_of
from heegaard_genus.topology.kleinian.group import Curve, intersection_number
from heegaard_genus.topology.triangulations.cusps import (
    cusp_trees,
    gluings_of,
    simple_closed_curves,
)
from heegaard_genus.topology.triangulations.skeleton import Skeleton, Word

from .drilling import Drilled, Oriented, vertex_tree
from .moves import Tracked

_THIN = 1e-3  # a shape with a smaller imaginary part counts as flat
_LEAST_VOLUME = 0.9  # no closed hyperbolic manifold has less
_SOLVED = (1, 2)  # SnapPy's codes for a solution with positive shapes, and with some negative

# These trade time against the chance of positive shapes.
_TETRAHEDRA_TO_MEASURE = 40_000  # over all the edges that we compare, which are taken at random
_EDGES_TO_TRY = 6
_RANDOMISATIONS = 4  # by SnapPy, before an edge is given up
_SHAKES_PER_TETRAHEDRON = 12  # that may pass in a row with no smaller triangulation
_ACROSSES = 12  # tries at a 4-4 move in each shake
_MOST_UPS = 2  # 2-3 moves in a shake
_REPAIRS = 60  # shakes at the tetrahedra that are flat or negative


@dataclass(frozen=True)
class Filled:
    """A hyperbolic Dehn filling that seems to be the closed manifold, as a certificate holds it."""

    structure: Structure
    edges: list[Word | None]


def hyperbolic_filling(closed: regina.Triangulation3, rng: Random) -> Filled | None:
    """The filling from the first of a few edges that gives one. None proves nothing."""
    edges = sorted(set(range(closed.countEdges())) - set(vertex_tree(closed)))
    edges = rng.sample(edges, min(len(edges), _TETRAHEDRA_TO_MEASURE // closed.size()))
    goals = {edge: _size_by_regina(Drilled(closed, edge)) for edge in edges}
    for edge in sorted(goals, key=goals.__getitem__)[:_EDGES_TO_TRY]:
        drilled = Drilled(closed, edge)
        if not _seems_hyperbolic(drilled):
            continue
        if filled := _with_positive_shapes(drilled, _shrunk(drilled.start, goals[edge], rng), rng):
            return filled
    return None


def _seems_hyperbolic(drilled: Drilled) -> bool:
    """Whether SnapPy can solve the filling after moves of its own. That spares ours where not."""
    loading.snappy().SnapPy.set_rand_seed(0)
    oriented = Oriented(drilled.start)
    filling = _in_snappy(oriented.tri, oriented.curve(drilled.meridian.path))
    for _ in range(_RANDOMISATIONS):
        filling.randomize()
        if _shapes(filling):
            return True
    return False


def _size_by_regina(drilled: Drilled) -> int:
    """How small Regina can make it, which is far quicker to learn than by our own moves."""
    tri = Oriented(drilled.start).tri
    tri.simplify()
    return tri.size()


def _shrunk(start: Tracked, goal: int, rng: Random) -> Tracked:
    """Walk until the triangulation has `goal` tetrahedra, or has not shrunk for a long time."""
    best = start.copy()
    best.shrink(rng, best.tetrahedra)
    failures = 0
    while best.size > goal and failures < _SHAKES_PER_TETRAHEDRON * best.size:
        trial = best.copy()
        # Each move has to be followed later, so 2-3 moves wait until 4-4 moves alone have failed.
        ups = rng.randint(0, _MOST_UPS) if failures > best.size else 0
        trial.shake(rng, [rng.choice(best.tetrahedra)] if ups else best.tetrahedra, ups, _ACROSSES)
        failures = 0 if trial.size < best.size else failures + 1
        if trial.size <= best.size:
            best = trial
    return best


def _with_positive_shapes(drilled: Drilled, tracked: Tracked, rng: Random) -> Filled | None:
    """Shake the triangulation where its shapes are bad, for as long as no more become so."""
    meridian = tracked.carried(drilled.meridian)
    bad = tracked.tetrahedra
    trial = tracked
    for _ in range(_REPAIRS):
        trial_meridian = trial.carried(meridian, since=len(tracked.history))
        oriented = Oriented(trial)
        curve = oriented.curve(trial_meridian.path)
        if shapes := _shapes(_in_snappy(oriented.tri, curve)):
            flat = [t for t, number in oriented.number.items() if shapes[number].imag < _THIN]
            if not flat:
                return Filled(_structure(oriented.tri, curve, shapes), _words(drilled, oriented))
            if len(flat) <= len(bad):
                tracked, meridian, bad = trial, trial_meridian, flat
        trial = tracked.copy()
        trial.shake(rng, [rng.choice(bad)], rng.randint(1, _MOST_UPS + 1), _ACROSSES)
    return None


def _words(drilled: Drilled, oriented: Oriented) -> list[Word | None]:
    """Words for a few edges of the closed triangulation, from which the triangles give the rest."""
    skeleton = Skeleton.of(drilled.closed)
    words: dict[int, Word] = {}
    known: set[int] = set()
    while len(known) < len(skeleton.ends):
        unknown_sides = ([x for x in map(abs, cell) if x not in known] for cell in skeleton.cells)
        letter, *others = min(filter(None, unknown_sides), key=len)
        if others:  # no triangle has just one unknown side
            words[letter] = oriented.word(oriented.tracked.carried(drilled.loop_of(letter)).path)
        known.add(letter)
    # The moves have taken the loops' base far away, and it may be any point.
    while True:
        beginnings = Counter(x for word in words.values() if word for x in (word[0], -word[-1]))
        ((first, _),) = beginnings.most_common(1)
        conjugates = {edge: freely_reduced([-first, *word, first]) for edge, word in words.items()}
        if sum(map(len, conjugates.values())) >= sum(map(len, words.values())):
            return [words.get(letter) for letter in sorted(known)]
        words = conjugates


def _structure(tri: regina.Triangulation3, meridian: Curve, shapes: list[complex]) -> Structure:
    curves, slope = _in_simple_basis(tri, meridian, shapes)
    first, second = ([(*step.corner, step.face) for step in curve] for curve in curves)
    return Structure(
        ideal=tri.tightEncoding(),
        curves=(first, second),
        slope=slope,
        shapes=[(round(SHAPE_UNIT * z.real), round(SHAPE_UNIT * z.imag)) for z in shapes],
    )


def _in_snappy(tri: regina.Triangulation3, meridian: Curve) -> Any:
    """SnapPy's `Triangulation`, with the same numbering, to be filled along the curve."""
    filling = loading.snappy().Triangulation(tri.snapPea())
    ours = edge_and_curve_equations(tri, [holonomy_of(gluings_of(tri), meridian)])[-1]
    first, second = (np.array([*a, *b, 0]) for a, b, _ in filling.gluing_equations("rect")[-2:])
    filling.dehn_fill(_coordinates(ours, first, second))
    return filling


def _shapes(filling: Any) -> list[complex] | None:
    """SnapPy's shapes for the filling, if they have the volume of a manifold."""
    manifold = filling.with_hyperbolic_structure()
    if manifold.solution_type(enum=True) not in _SOLVED or manifold.volume() < _LEAST_VOLUME:
        return None
    return [complex(z) for z in manifold.tetrahedra_shapes("rect")]


def _coordinates(curve: np.ndarray, first: np.ndarray, second: np.ndarray) -> tuple[int, int]:
    """A curve's class in a basis of the cusp's homology. Each is the row of its holonomy."""
    sign = intersection_number(first, second)
    return sign * intersection_number(curve, second), sign * intersection_number(first, curve)


def _in_simple_basis(
    tri: regina.Triangulation3, meridian: Curve, shapes: list[complex]
) -> tuple[tuple[Curve, Curve], tuple[int, int]]:
    """Two simple curves that start together and cross once, and the meridian in terms of them."""
    gluings = gluings_of(tri)
    (tree,) = cusp_trees(gluings)
    curves = sorted(simple_closed_curves(gluings, tree), key=len)
    holonomies = [holonomy_of(gluings, curve) for curve in [*curves, meridian]]
    *rows, of_meridian = edge_and_curve_equations(tri, holonomies)[tri.countEdges() :]
    # The shortest curve in each class, but for those that bound a disc.
    distinct: dict[tuple[int, int], tuple[Curve, np.ndarray]] = {}
    essential = next(row for row in rows if intersection_number(row, of_meridian))
    for curve, row in zip(curves, rows, strict=True):
        crossings = intersection_number(row, of_meridian), intersection_number(row, essential)
        if any(crossings):
            distinct.setdefault(crossings, (curve, row))
    (first, of_first), (second, of_second) = next(
        (one, other)
        for one, other in combinations(distinct.values(), 2)
        if abs(intersection_number(one[1], other[1])) == 1
    )
    p, q = _coordinates(of_meridian, of_first, of_second)
    z = np.array(shapes)
    logarithms = np.array([*np.log(z), *np.log(1 - z), np.pi * 1j])
    if ((p * of_first + q * of_second) @ logarithms).imag < 0:  # it is −2πi
        p, q = -p, -q
    start = min({step.corner for step in first} & {step.corner for step in second})

    def from_start(curve: Curve) -> Curve:
        place = [step.corner for step in curve].index(start)
        return curve[place:] + curve[:place]

    return (from_start(first), from_start(second)), (p, q)
