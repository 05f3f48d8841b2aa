"""Upper bounds from the edges of ever more triangulations, further and further from the start.

A short walk keeps coming back to the same few triangulations, and none of them may show the best
splitting. In the exterior of a sum of knots, the first that does can be thousands of moves away. So
we keep every triangulation that we meet, and go on from those that are small and little used.

The glossary in `methods/__init__.py` defines *attempt*, *shake* and *together*.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, islice
from random import Random

import regina

from heegaard_genus.methods.attempt import Attempt, Bounds
from heegaard_genus.methods.interval import Interval, Upper
from heegaard_genus.methods.walk import Walk

from .drilling import MOST_DRILLED, drillings_in
from .spines import spines_in

_SHAKE_HEIGHTS = range(5, 30)
_MOST_KEPT = 300  # triangulations, which bounds the memory. The least promising are forgotten.
_QUICK_TO_DRILL = 32  # tetrahedra, up to which `drilling` costs little more than `spines`

# Gives bounds from one triangulation's edges, with certificates that hold no way to it.
Look = Callable[[regina.Triangulation3], Iterator[Upper]]


def explore(attempt: Attempt, shakes: int) -> Bounds:
    """Look for a smaller splitting in the triangulations that this many shakes meet."""
    start = Walk.begin(attempt.route)
    if not attempt.is_cusped and start.tri.countVertices() != 1:
        return
    # Only `drilling` finds splittings with cusps on both sides, so there it is worth its cost.
    most_to_drill = MOST_DRILLED if attempt.interval.cusps > 1 else _QUICK_TO_DRILL
    drills = attempt.is_cusped and start.tri.size() <= most_to_drill
    wanted = attempt.interval if drills else attempt.interval.together

    def look(tri: regina.Triangulation3) -> Iterator[Upper]:
        if drills:
            return drillings_in(tri, attempt.interval)
        return spines_in(tri, open_genera(attempt.interval))

    for walk in islice(_new_triangulations(start, attempt.rng), shakes):
        if wanted.upper is None or wanted.settled:
            return
        if walk is not None:
            yield from bounds_at(walk, look)
        yield None


def open_genera(interval: Interval) -> range:
    """Those at which a splitting with the cusps together could exist, and would be an advance."""
    together = interval.together
    if together.upper is None:  # an edge closure is the cheap way to a first splitting
        return range(0)
    return range(together.lower.genus, together.upper.genus)


def bounds_at(walk: Walk, look: Look) -> Iterator[Upper]:
    """What `look` finds at the end of the walk, with the way there."""
    if next(look(walk.tri), None) is None:
        return
    # A certificate's triangulation is numbered otherwise, so the edges must be found again.
    for bound in look(regina.Triangulation3(walk.tri.isoSig())):
        yield replace(bound, certificate=walk.attach(bound.certificate))


def _new_triangulations(start: Walk, rng: Random) -> Iterator[Walk | None]:
    """The start, and then for each shake its walk; or None if that ends where another has."""
    yield start
    seen = {start.tri.isoSig_EdgeDegrees()}
    # The least key goes first. A key begins as the size, and grows by one with each use. Of equal
    # keys the newest goes first, which carries us away from the start.
    age = count(0, -1)
    kept = [(start.tri.size(), next(age), start)]
    while True:
        key, _, origin = kept[0]
        heapq.heapreplace(kept, (key + 1, next(age), origin))
        walk = origin.shaken(rng, rng.choice(_SHAKE_HEIGHTS))
        signature = walk.tri.isoSig_EdgeDegrees()
        if signature in seen:
            yield None
            continue
        seen.add(signature)
        heapq.heappush(kept, (walk.tri.size(), next(age), walk))
        if len(kept) > 2 * _MOST_KEPT:
            kept = heapq.nsmallest(_MOST_KEPT, kept)  # a sorted list is a heap
        yield walk
