"""Showing that two triangulations are of one manifold, up to orientation.

Each of the two is retriangulated again and again, until they meet in triangulations that are
combinatorially isomorphic. That is a proof, since each step keeps the manifold: Pachner moves,
simplification, and drilling out a curve which is then filled in again. Floating point and chance
only choose the steps, so they can cost us a match but cannot make a false one. We trust SnapPy's
and Regina's code for the steps and for the isomorphism.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import regina

from heegaard_genus.runtime import loading
from heegaard_genus.topology.triangulations.homology import first_homology

from . import volume

_ROUNDS = 400  # docs/census.md says how few the published tables need
_TRIES_FOR_A_VOLUME = 60  # triangulations; a closed one often needs dozens
_CURVES_DRILLED = 3  # the shortest that SnapPy finds, in each round
_MOST_MOVES = 12  # random 2-3 moves between one round and the next
# The types of SnapPy's solutions from which it can find short curves and canonical triangulations.
_SOLVED = ("all tetrahedra positively oriented", "contains negatively oriented tetrahedra")


def mismatch(
    one: regina.Triangulation3, other: regina.Triangulation3, rounds: int = _ROUNDS
) -> str | None:
    """None if the two are shown to be one manifold, and otherwise what stood in the way.

    Such a reason need not prove that they differ: volumes are numerical, and a search may fail.
    """
    if one.isIsomorphicTo(other):
        return None
    if _cusps(one) != _cusps(other):
        return f"they have {_cusps(one)} and {_cusps(other)} cusps"
    if first_homology(one) != first_homology(other):
        return f"they have homology {first_homology(one)} and {first_homology(other)}"

    reseed()
    left, right = Walk(one), Walk(other)
    for _ in range(rounds):
        for walk in (left, right):
            walk.step()
            if left.met & right.met:
                return None
        if left.volume and right.volume and abs(left.volume - right.volume) > volume.TOLERANCE:
            return f"they have volumes {left.volume:.6f} and {right.volume:.6f}"
    return f"no common triangulation was found in {rounds} rounds"


def reseed() -> None:
    """Reset the libraries' random generators, so that no search depends on the one before it."""
    loading.snappy().SnapPy.set_rand_seed(0)
    regina.RandomEngine.reseedWithDefault()


def likely_volumes(start: regina.Triangulation3) -> list[float]:
    """Numbers among which the manifold's volume is likely to be, if it is hyperbolic.

    Some hyperbolic manifolds have no geometric triangulation that is easy to find. A solution with
    negatively oriented tetrahedra most often has the right volume too, so we keep a few of those.
    """
    if start.size() > volume.MAX_TETRAHEDRA:
        return []
    snappy = loading.snappy()
    found = []
    for triangulation in islice(_retriangulations(start), _TRIES_FOR_A_VOLUME):
        with suppress(RuntimeError, ValueError, snappy.SnapPeaFatalError):
            manifold = snappy.Manifold(triangulation.snapPea())
            if geometric := volume.if_geometric(manifold):
                return [geometric]
            if manifold.solution_type() in _SOLVED:
                found.append(volume.if_hyperbolic(manifold.volume()))
    return [each for each in found if each is not None]


def _cusps(triangulation: regina.Triangulation3) -> int:
    return sum(vertex.isIdeal() for vertex in triangulation.vertices())


class Walk:
    """A random walk among the descriptions of one manifold.

    `met` holds a signature for each description so far: that of a triangulation of the manifold,
    or that of a cusped triangulation with the slope that fills it to the manifold. Either kind
    determines the manifold, so two walks that share a signature are of one manifold.
    """

    def __init__(self, start: regina.Triangulation3) -> None:
        self.met: set[str] = set()
        self.volume: float | None = None  # once a geometric solution has been found
        self.canonical: set[str] = set()  # those of `met` that are canonical, if it has cusps
        self._triangulations = _retriangulations(start)

    def step(self) -> None:
        """Go to the next triangulation, and add the signatures that it leads to."""
        triangulation = next(self._triangulations)
        self.met.add(triangulation.isoSig())  # our only hope, if it is not hyperbolic
        snappy = loading.snappy()
        # SnapPy gives up on many triangulations, and the next round has another.
        with suppress(RuntimeError, ValueError, snappy.SnapPeaFatalError):
            # If it is closed, SnapPy drills out a curve and fills it in again.
            manifold = snappy.Manifold(triangulation.snapPea())
            self.volume = self.volume or volume.if_geometric(manifold)
            if triangulation.isIdeal():
                self.canonical.update(_canonical_signatures(manifold))
                self.met.update(self.canonical)
            else:
                for surgery in _surgeries(manifold):
                    self.met.update(_canonical_signatures(surgery))


def _retriangulations(start: regina.Triangulation3) -> Iterator[regina.Triangulation3]:
    """The triangulation, and then a random walk among small ones of its manifold."""
    chance = random.Random(0)
    current = regina.Triangulation3(start)
    while True:
        yield current
        for _ in range(chance.randint(1, _MOST_MOVES)):
            triangle = current.triangle(chance.randrange(current.countTriangles()))
            current.pachner(triangle)  # Regina does nothing if the move is not legal
        current.simplify()
        current.randomiseLabelling(False)  # which decides the curve that SnapPy drills out


def _surgeries(closed: Any) -> Iterator[Any]:
    """Descriptions of a closed manifold as a Dehn filling of a manifold with one cusp.

    The first is the one that SnapPy has. In each other, the cusp is a short curve that we drill
    out. Two walks are likely to drill the same curve, since short geodesics depend only on the
    hyperbolic manifold.
    """
    if closed.num_cusps() == 1:
        yield closed
    if closed.solution_type() in _SOLVED:
        for curve in closed.dual_curves()[:_CURVES_DRILLED]:
            drilled = closed.drill(curve).filled_triangulation()  # only the new cusp is left
            drilled.dehn_fill((1, 0))  # along the curve's meridian, which undoes the drilling
            yield drilled


def _canonical_signatures(manifold: Any) -> Iterator[str]:
    """Yield the signature of the unfilled manifold's canonical triangulation, with the slopes.

    Nothing is yielded if SnapPy finds no hyperbolic structure. Whether the triangulation really is
    canonical does not matter to the proof: that only makes two walks likely to meet in it.
    """
    slopes = manifold.cusp_info("filling")
    cusped = manifold.copy()
    cusped.dehn_fill([(0, 0)] * len(slopes))
    if cusped.solution_type() not in _SOLVED:
        return
    canonical = cusped.canonical_retriangulation()  # which carries the peripheral curves along
    canonical.dehn_fill(slopes)
    # With these options SnapPy rewrites the slopes in a basis that the triangulation determines.
    yield canonical.triangulation_isosig(
        ignore_cusp_ordering=True, ignore_curves=True, ignore_filling_orientations=True
    )
