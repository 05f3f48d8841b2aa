"""Upper bounds with cusps: a few edges whose drilling leaves a compression body.

Edges that close up are such edges, but so are many others. Nor need they reach every cusp.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import regina

from heegaard_genus.certificates.cusped.splittings import Drilling
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.interval import Interval, Upper
from heegaard_genus.methods.walk import Walk
from heegaard_genus.topology.groups.free_groups import plain_verdict
from heegaard_genus.topology.groups.words import joined
from heegaard_genus.topology.structures.compression_bodies import drills_to_a_compression_body
from heegaard_genus.topology.triangulations.ideal import edge_relators
from heegaard_genus.topology.triangulations.skeleton import Skeleton

from .closure import look_for_closure

_LARGEST = 60  # tetrahedra
_SETS = 600  # of edges, about, that are tried at each genus


@cusped_only
def drillings(attempt: Attempt, last: int = _LARGEST) -> Bounds:
    """Splittings up to genus `last`, from the edges of the triangulation at hand."""
    route, interval = attempt.route, attempt.interval
    for edges, far in _edges(route.triangulation(), interval, last):
        bound = Upper(len(edges) + 1, route.attach(Drilling(edges=edges)), cusps_together=not far)
        if far:  # it bounds the tunnel number too, but tunnels are the better certificate of that
            implied = bound.about(True, interval.cusps).genus
            if interval.together.is_open_at(implied):
                yield from drillings(replace(attempt, interval=interval.together), implied)
        yield bound


@cusped_only
def more_drillings(attempt: Attempt, last: int = _LARGEST, far_afield: bool = False) -> Bounds:
    """The same in some triangulations nearby, or in many more that lie further off."""
    walk = start = Walk.begin(attempt.route)
    shakes, height, steps = (120, 10, 6) if far_afield else (12, 5, 1)
    for shake in range(shakes if start.tri.size() <= _LARGEST else 0):
        walk = (walk if shake % steps else start).shaken(attempt.rng, height)
        if next(_edges(walk.tri, attempt.interval, last), None):  # only then is its route worth it
            yield from drillings(replace(attempt, route=walk.route()), last)


@cusped_only
def drillings_as_last_resort(attempt: Attempt) -> Bounds:
    """A last resort. Where the search does not apply, it is the lower bound that tends to lag."""
    if not attempt.hypothesis_failed:
        yield from more_drillings(attempt, far_afield=True)


def look_for_tunnels(attempt: Attempt, genus: int) -> Bounds:
    """Look for edges that give this genus with the cusps on one side, as a surface has."""
    if attempt.interval.together.is_open_at(genus):
        yield from more_drillings(attempt, genus)
    yield from look_for_closure(attempt, genus)


def _edges(
    tri: regina.Triangulation3, interval: Interval, last: int
) -> Iterator[tuple[list[int], int]]:
    """Connected edges that would tighten the interval, and how many cusps they miss.

    Each genus adds one edge to the sets that left the shortest presentations.
    """
    parts = interval, interval.together

    def has_news(least: int) -> bool:
        genera = (max(least, part.lower.genus) for part in parts)
        return any(g <= last and part.is_open_at(g) for part, g in zip(parts, genera, strict=True))

    if tri.size() > _LARGEST or not has_news(genus := 2):
        return
    cusps, (generators, relators) = tri.countVertices(), edge_relators(tri)
    ends, words = Skeleton.of(tri).ends, joined(relators)
    owner = np.repeat(range(len(relators)), [len(word) + 1 for word in relators])
    letters: dict[frozenset[int], int] = {frozenset(): 0}
    while letters and has_news(genus):
        best, letters = sorted(letters, key=letters.__getitem__)[: _SETS // len(ends)], {}
        onward = has_news(genus + 1)
        for before in best:
            near = {cusp for edge in before for cusp in ends[edge]}
            kept = ~np.isin(owner, list(before))
            for edge, (a, b) in enumerate(ends):
                edges, far = before | {edge}, cusps - len(near | {a, b})
                if edge in before or edges in letters or (near and near.isdisjoint((a, b))):
                    continue
                news = far <= genus * bool(interval.together_if_distinct) and parts[
                    not far
                ].is_open_at(genus)
                if news or onward:
                    rest = words[kept & (owner != edge)]
                    verdict, letters[edges] = plain_verdict(generators, rest, genus - far, far)
                    if news and verdict and drills_to_a_compression_body(tri, edges, far):
                        yield sorted(edges), far
                        onward = has_news(genus + 1)
        genus += 1
