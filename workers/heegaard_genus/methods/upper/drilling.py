"""Upper bounds for a cusped manifold: a few edges whose drilling leaves a compression body.

In a triangulation with a cusp at every vertex, take m edges that are connected, through the cusps
at their ends. With those cusps they thicken to a compression body of genus m + 1. If the rest of
the manifold is a compression body too, that is a Heegaard splitting. The cusps that the edges miss
lie in the rest. If they miss none, the edges are a system of tunnels.

The loops of an edge closure are such edges, but so are many others. The rest is tested by its
group, which is presented by the manifold's relators, one around each edge, less those of the
drilled edges.

The glossary in `methods/__init__.py` defines *attempt*, *route*, *shake* and *together*.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import regina

from heegaard_genus.certificates.cusped.splittings import Drilling
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.interval import Interval, Upper
from heegaard_genus.methods.walk import Route, Walk
from heegaard_genus.topology.groups.free_groups import plain_verdict
from heegaard_genus.topology.groups.words import joined, relator_of_each_entry
from heegaard_genus.topology.structures.compression_bodies import drills_to_a_compression_body
from heegaard_genus.topology.triangulations.ideal import edge_relators
from heegaard_genus.topology.triangulations.skeleton import Skeleton

from .closure import look_for_closure

MOST_DRILLED = 60  # tetrahedra. In a larger triangulation this search takes too long.
_ANY_GENUS = MOST_DRILLED  # such a triangulation has no more edges than that to drill
_SETS_PER_GENUS = 600  # about this many sets of edges are tried. More would miss fewer splittings.

# The other triangulations to drill in. Each is one shake away from the one at hand.
_NEARBY = 12
_SHAKE_HEIGHT = 5


class _Drilled(NamedTuple):
    """Connected edges whose drilling leaves a compression body."""

    edges: list[int]
    cusps_missed: int


@dataclass(frozen=True)
class _Wanted:
    """Which splittings are worth finding. The answers change as the interval tightens."""

    interval: Interval
    last: int  # the greatest genus
    tunnels_only: bool = False  # whether the edges must reach every cusp

    def would_tighten(self, genus: int, cusps_missed: int) -> bool:
        """Whether a splitting of this genus could give a better bound, if its edges miss
        `cusps_missed` cusps.
        """
        if cusps_missed == 0:
            return self.interval.together.is_open_at(genus)
        if self.tunnels_only or cusps_missed > genus:  # a side holds at most `genus` cusps
            return False
        return self.interval.is_open_at(genus)

    def any_from(self, genus: int) -> bool:
        """Whether a splitting of this genus or more is still wanted."""
        if self._is_open_from(self.interval.together, genus):
            return True
        return not self.tunnels_only and self._is_open_from(self.interval, genus)

    def _is_open_from(self, interval: Interval, genus: int) -> bool:
        least = max(genus, interval.lower.genus)
        return least <= self.last and interval.is_open_at(least)


@cusped_only
def drillings(attempt: Attempt, last: int = _ANY_GENUS) -> Bounds:
    """Splittings up to genus `last`, from the edges of the triangulation at hand."""
    return _bounds_after(attempt.route, _Wanted(attempt.interval, last))


@cusped_only
def more_drillings(attempt: Attempt, last: int = _ANY_GENUS) -> Bounds:
    """Splittings up to genus `last`, from the edges of other triangulations."""
    start = Walk.begin(attempt.route)
    if start.tri.size() > MOST_DRILLED:
        return
    wanted = _Wanted(attempt.interval, last)
    for _ in range(_NEARBY):
        walk = start.shaken(attempt.rng, _SHAKE_HEIGHT)
        # A route is dear, so we first see whether there is anything to find at its end.
        if next(_drilled_sets(walk.tri, wanted), None) is not None:
            yield from _bounds_after(walk.route(), wanted)


@cusped_only
def look_for_tunnels(attempt: Attempt, genus: int) -> Bounds:
    """Look for edges that are tunnels of this genus: by drilling, and then by edge closure."""
    if attempt.interval.together.is_open_at(genus):
        yield from more_drillings(attempt, genus)
    yield from look_for_closure(attempt, genus)


def drillings_in(tri: regina.Triangulation3, interval: Interval) -> Iterator[Upper]:
    """The better bounds that drilling gives. Their certificates hold no way to `tri`."""
    return _bounds(tri, _Wanted(interval, _ANY_GENUS))


def _bounds_after(route: Route, wanted: _Wanted) -> Bounds:
    """The wanted bounds that drilling gives at the end of the route."""
    for bound in _bounds(route.triangulation(), wanted):
        yield replace(bound, certificate=route.attach(bound.certificate))


def _bounds(tri: regina.Triangulation3, wanted: _Wanted) -> Iterator[Upper]:
    interval = wanted.interval
    for edges, cusps_missed in _drilled_sets(tri, wanted):
        bound = Upper(len(edges) + 1, Drilling(edges=edges), cusps_together=cusps_missed == 0)
        if not bound.cusps_together:
            # This bounds the tunnel number too, but tunnels are the more useful certificate of
            # that. An interval keeps the first of two equal bounds, so they must be yielded first.
            implied = bound.on_tunnels(interval.cusps).genus
            if interval.together.is_open_at(implied):
                yield from _bounds(tri, _Wanted(interval, last=implied, tunnels_only=True))
        yield bound


def _drilled_sets(tri: regina.Triangulation3, wanted: _Wanted) -> Iterator[_Drilled]:
    """Connected sets of edges that give a wanted splitting, the smallest first.

    This is a beam search. The sets for each genus add one edge to those sets for the genus before
    whose drilling left the shortest presentations.
    """
    genus = 2  # that of a single edge
    if tri.size() > MOST_DRILLED or not wanted.any_from(genus):
        return
    cusps = tri.countVertices()
    generators, relators = edge_relators(tri)
    ends = Skeleton.of(tri).ends
    words = joined(relators)
    edge_of_entry = relator_of_each_entry(relators)  # each edge has one relator
    beam_width = _SETS_PER_GENUS // len(ends)

    # For each set tried at the latest genus, the length of the rest's presentation, simplified.
    lengths: dict[frozenset[int], int] = {frozenset(): 0}
    while lengths and wanted.any_from(genus):
        most_promising = sorted(lengths, key=lengths.__getitem__)[:beam_width]
        lengths = {}
        needs_next_genus = wanted.any_from(genus + 1)
        for smaller in most_promising:
            cusps_reached = {cusp for edge in smaller for cusp in ends[edge]}
            is_undrilled = ~np.isin(edge_of_entry, list(smaller))
            for edge, its_cusps in enumerate(ends):
                edges = smaller | {edge}
                if edge in smaller or edges in lengths:
                    continue
                if smaller and cusps_reached.isdisjoint(its_cusps):
                    continue  # the edges would not be connected
                cusps_missed = cusps - len(cusps_reached.union(its_cusps))
                would_tighten = wanted.would_tighten(genus, cusps_missed)
                if not (would_tighten or needs_next_genus):
                    continue
                # A compression body's group has a Z² for each cusp, and Z's to make up its genus.
                rest = words[is_undrilled & (edge_of_entry != edge)]
                free_rank = genus - cusps_missed
                passes, lengths[edges] = plain_verdict(generators, rest, free_rank, cusps_missed)
                # That test is compiled and quick. The checker's own test must then agree.
                if (
                    would_tighten
                    and passes
                    and drills_to_a_compression_body(tri, edges, cusps_missed)
                ):
                    yield _Drilled(sorted(edges), cusps_missed)
                    needs_next_genus = wanted.any_from(genus + 1)
        genus += 1
