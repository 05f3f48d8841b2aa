"""Upper bounds on a closed manifold, from the tunnels of its parents.

A *parent* is the manifold with one edge drilled out. With n tunnels it gives genus n + 1.

In a large closed triangulation, moves stall far from the least size, and edge closure overshoots.
But where the drilled edge is homotopic to a short geodesic, the parent comes down much further. A
core of one of the handlebodies is often such a curve. So is the core of a Dehn filling, whose
parent is then the manifold that was filled. So we drill every edge, and spend most of the time on
the parents that come out smallest.

The glossary in `methods/__init__.py` defines *stage*, *attempt* and *route*.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from random import Random

import regina

from heegaard_genus.certificates.base import CuspedUpper
from heegaard_genus.certificates.closed.parents import ByParent
from heegaard_genus.inputs.manifolds.building import seed_snappy
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only
from heegaard_genus.methods.interval import Upper
from heegaard_genus.methods.walk import Route, Walk
from heegaard_genus.runtime import loading
from heegaard_genus.topology.triangulations.pinching import drilled

from .exploring import bounds_at, open_genera
from .spines import spines_in

# Each pass settles the smallest parents once more, and takes in more of them than the last did.
_PARENTS_IN_FIRST_PASS = 4
_MORE_PARENTS_PER_PASS = 2
_SETTLING_HEIGHTS = range(10, 60)


@dataclass
class _Parent:
    """One parent, and how small it has become."""

    edge: int
    start: regina.Triangulation3
    fewest_tetrahedra: int  # in any of its triangulations that we or SnapPy have met

    @cached_property
    def smallest(self) -> Walk:
        """The walk to the smallest of those that we have met ourselves."""
        return Walk.begin(Route(self.start.isoSig()))

    def settled(self, rng: Random) -> Walk:
        """A walk to another of its small triangulations."""
        walk = self.smallest.settled(rng, rng.choice(_SETTLING_HEIGHTS))
        if walk.tri.size() <= self.smallest.tri.size():
            self.smallest = walk
        self.fewest_tetrahedra = min(self.fewest_tetrahedra, walk.tri.size())
        return walk


@closed_only
def parents(attempt: Attempt, passes: int, shake_height: int = 0) -> Bounds:
    """Look for tunnels in the parents that one triangulation's edges give.

    That is the triangulation at hand, or with `shake_height` another, which has some other edges.
    """
    interval, rng = attempt.interval, attempt.rng
    closed = Walk.begin(attempt.route)
    if shake_height > 0:
        closed = closed.shaken(rng, shake_height)
    if closed.tri.countVertices() != 1:
        return

    def look(tri: regina.Triangulation3) -> Iterator[Upper]:
        return spines_in(tri, open_genera(interval))

    def could_improve() -> bool:
        return max(open_genera(interval), default=0) >= 2  # a parent needs at least one tunnel

    if not could_improve():
        return
    pool = _parents_of(regina.Triangulation3(closed.tri.isoSig()), rng)
    for passes_done in range(passes):
        pool.sort(key=lambda parent: parent.fewest_tetrahedra)
        for parent in pool[: _PARENTS_IN_FIRST_PASS + passes_done * _MORE_PARENTS_PER_PASS]:
            for bound in bounds_at(parent.settled(rng), look):
                certificate = ByParent(edge=parent.edge, parent=bound.certificate_in(CuspedUpper))
                yield Upper(bound.genus, closed.attach(certificate))
            if not could_improve():
                return
            yield None


def _parents_of(closed: regina.Triangulation3, rng: Random) -> list[_Parent]:
    """One for each edge, with the size to which SnapPy brings it.

    SnapPy's moves are far quicker than ours. But it does not record them, so they only guide us.
    """
    seed_snappy(rng.getrandbits(32))
    found = []
    for edge in range(closed.countEdges()):
        start = drilled(closed, edge)
        in_snappy = loading.snappy().Triangulation(start.snapPea())
        in_snappy.randomize()
        found.append(_Parent(edge, start, in_snappy.num_tetrahedra()))
    return found
