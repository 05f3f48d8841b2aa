"""Showing that two triangulations are of one manifold, up to orientation.

Each side is retriangulated again and again, until the two sides meet in triangulations that are
combinatorially isomorphic. That is a proof, since each step keeps the manifold: Pachner moves,
simplification, and drilling out a curve which is then filled in again. Floating point and chance
only choose the steps, so they can cost us a match but cannot make a false one. We trust SnapPy's
and Regina's code for the steps and for the isomorphism.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import regina

from heegaard_genus.runtime import loading
from heegaard_genus.topology.triangulations.homology import first_homology

from . import volume

_ROUNDS = 400  # docs/census.md says how few the published tables need
_VOLUME_TOLERANCE = 1e-6  # far above the error of a geometric solution
_CURVES_DRILLED = 3  # the shortest that SnapPy finds, in each round
_MOST_MOVES = 12  # random 2-3 moves between one round and the next
_SOLVED = ("all tetrahedra positively oriented", "contains negatively oriented tetrahedra")


def mismatch(
    one: regina.Triangulation3, other: regina.Triangulation3, rounds: int = _ROUNDS
) -> str | None:
    """None if the two are shown to be one manifold; otherwise what stood in the way."""
    if one.isIsomorphicTo(other):
        return None
    if _cusps(one) != _cusps(other):
        return f"they have {_cusps(one)} and {_cusps(other)} cusps"
    if first_homology(one) != first_homology(other):
        return f"they have homology {first_homology(one)} and {first_homology(other)}"

    loading.snappy().SnapPy.set_rand_seed(0)  # so that no row depends on the one before it
    regina.RandomEngine.reseedWithDefault()
    left, right = _Walk(one), _Walk(other)
    for _ in range(rounds):
        for walk in (left, right):
            walk.step()
            if left.met & right.met:
                return None
        if left.volume and right.volume and abs(left.volume - right.volume) > _VOLUME_TOLERANCE:
            return f"they have volumes {left.volume:.6f} and {right.volume:.6f}"
    return f"no common triangulation was found in {rounds} rounds"


def _cusps(triangulation: regina.Triangulation3) -> int:
    return sum(vertex.isIdeal() for vertex in triangulation.vertices())


class _Walk:
    """The signatures of one manifold that have been `met` so far, and its volume once known."""

    def __init__(self, start: regina.Triangulation3) -> None:
        self.met: set[str] = set()
        self.volume: float | None = None
        self._triangulations = _retriangulations(start)

    def step(self) -> None:
        triangulation = next(self._triangulations)
        self.met.add(triangulation.isoSig())  # all that a manifold which is not hyperbolic has
        snappy = loading.snappy()
        # SnapPy gives up on many triangulations, and the next round has another.
        with suppress(RuntimeError, ValueError, snappy.SnapPeaFatalError):
            # If it is closed, SnapPy drills out a curve and fills it in again.
            manifold = snappy.Manifold(triangulation.snapPea())
            self.volume = self.volume or volume.if_geometric(manifold)
            if triangulation.isIdeal():
                self.met.update(_canonical_signatures(manifold))
            else:
                for surgery in _surgeries(manifold):
                    self.met.update(_canonical_signatures(surgery))


def _retriangulations(start: regina.Triangulation3) -> Iterator[regina.Triangulation3]:
    """The triangulation, and then a random walk among small ones of its manifold."""
    chance, current = random.Random(0), regina.Triangulation3(start)
    while True:
        yield current
        for _ in range(chance.randint(1, _MOST_MOVES)):
            current.pachner(current.triangle(chance.randrange(current.countTriangles())))
        current.simplify()
        current.randomiseLabelling(False)  # which decides the curve that SnapPy drills out


def _surgeries(closed: Any) -> Iterator[Any]:
    """The manifold as a filling of one cusp: as it is, and with a short curve for the core.

    Two descriptions of a hyperbolic manifold share their short geodesics.
    """
    if closed.num_cusps() == 1:
        yield closed
    if closed.solution_type() in _SOLVED:
        for curve in closed.dual_curves()[:_CURVES_DRILLED]:
            drilled = closed.drill(curve).filled_triangulation()
            drilled.dehn_fill((1, 0))  # the meridian of the curve
            yield drilled


def _canonical_signatures(manifold: Any) -> Iterator[str]:
    """The signature of the cusped manifold's canonical triangulation, with any filling slope.

    There is none if SnapPy finds no hyperbolic structure.
    """
    slopes, cusped = manifold.cusp_info("filling"), manifold.copy()
    cusped.dehn_fill([(0, 0)] * len(slopes))
    if cusped.solution_type() not in _SOLVED:
        return
    canonical = cusped.canonical_retriangulation()  # which carries the peripheral curves along
    canonical.dehn_fill(slopes)
    yield canonical.triangulation_isosig(
        ignore_cusp_ordering=True, ignore_curves=True, ignore_filling_orientations=True
    )
