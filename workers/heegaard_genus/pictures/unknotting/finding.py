"""A diagram with as few tunnel crossings as a row's bound: the given one, if it serves."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import Any

import regina

from heegaard_genus.inputs.links.planar import PD, link_of

from .dehn import tunnel_system

_DIAGRAMS = 400  # tried, before the given one's larger system is the answer


def systems(code: PD, bound: int) -> Iterator[tuple[PD, tuple[int, ...]]]:
    """Ever smaller tunnel systems, each with its diagram, until one has at most `bound` arcs."""
    regina.RandomEngine.reseedWithDefault()
    link = link_of(code)
    if not link.isConnected():
        code = _connected(link).pdData()
    found = tunnel_system(code, len(code))
    assert found is not None  # with every crossing drilled, there is no relator
    yield code, found
    link.simplify()
    rng = Random(0)
    for tries in range(_DIAGRAMS):
        if len(found) <= bound:
            return
        other = _moved(_connected(link), rng, min(bound, (tries + 19) // 20), tries).pdData()
        if (smaller := tunnel_system(other, len(found) - 1)) is not None:
            yield other, (found := smaller)


def _connected(link: Any) -> Any:
    """A copy whose diagram is in one piece, and has a crossing."""
    link = regina.Link(link)
    if link.size() == 0 and link.countComponents() == 1:
        link.r1(regina.StrandRef(), 0, 1)
    while not link.isConnected():
        first, *others = link.components()
        piece = link.diagramComponentIndices()[0]
        apart = (
            other
            for other in others
            if not (first and other)
            or piece[first.crossing().index()] != piece[other.crossing().index()]
        )
        if not link.r2(first, 0, next(apart), 0):
            raise ValueError("the parts of the diagram cannot be joined")
    return link


def _moved(link: Any, rng: Random, pushes: int, slides: int) -> Any:
    """After Reidemeister moves: each push across a region makes a new arc vertical."""
    for _ in range(min(slides, 3 * link.size())):
        link.r3(link.crossing(rng.randrange(link.size())), rng.randrange(2))
    target = link.size() + 2 * pushes
    while link.size() < target:
        upper, lower = (link.strand(rng.randrange(2 * link.size())) for _ in range(2))
        link.r2(upper, rng.randrange(2), lower, rng.randrange(2))
    return link
