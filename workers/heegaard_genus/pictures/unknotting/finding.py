"""Looking for a diagram of a link with a small tunnel system at its crossings (see `dehn`).

The given diagram comes first. If its system is too large, Reidemeister moves give others to try.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil
from random import Random
from typing import Any, NamedTuple

import regina

from heegaard_genus.inputs.links.planar import PD, link_of

from .dehn import tunnel_system

_DIAGRAMS = 400  # tried, before the smallest system so far is the answer
_TRIES_PER_PUSH = 20  # diagrams with each number of added type II moves, since fewer look better
_MOST_SLIDES_PER_CROSSING = 3  # type III moves tried on one diagram


class System(NamedTuple):
    """A diagram, and the crossings of it whose vertical arcs are a tunnel system."""

    diagram: PD
    crossings: tuple[int, ...]


def systems(code: PD, bound: int) -> Iterator[System]:
    """Ever smaller tunnel systems, until one has at most `bound` arcs or the tries run out.

    The first is in `code` itself, the same object, if that diagram is connected.
    """
    regina.RandomEngine.reseedWithDefault()
    link = link_of(code)
    if not link.isConnected():
        code = _connected(link).pdData()
    best = tunnel_system(code, len(code))
    assert best is not None  # with every crossing drilled, there is no relator
    yield System(code, best)
    link.simplify()
    rng = Random(0)
    for tries in range(_DIAGRAMS):
        if len(best) <= bound:
            return
        pushes = min(bound, ceil(tries / _TRIES_PER_PUSH))
        other = _moved(_connected(link), rng, pushes, slides=tries).pdData()
        smaller = tunnel_system(other, len(best) - 1)
        if smaller is not None:
            best = smaller
            yield System(other, best)


def _connected(link: Any) -> Any:
    """A copy of a Regina link, after moves that leave its diagram in one piece, with a crossing."""
    link = regina.Link(link)
    if link.size() == 0 and link.countComponents() == 1:
        link.r1(regina.StrandRef(), 0, 1)  # put a kink in the unknot
    while not link.isConnected():
        first, *others = link.components()
        apart = next(other for other in others if _are_apart(link, first, other))
        if not link.r2(first, 0, apart, 0):  # push one over the other
            raise ValueError("the parts of the diagram cannot be joined")
    return link


def _are_apart(link: Any, strand: Any, other: Any) -> bool:
    """Whether two components, each given by a strand, are in different pieces of the diagram."""
    if not strand or not other:  # Regina gives a null strand for a component with no crossing
        return True
    piece_of = link.diagramComponentIndices()[0]
    return bool(piece_of[strand.crossing().index()] != piece_of[other.crossing().index()])


def _moved(link: Any, rng: Random, pushes: int, slides: int) -> Any:
    """Change a Regina link's diagram in place by random Reidemeister moves, and return it.

    It tries up to `slides` moves of type III, and then makes `pushes` moves of type II. Each push
    across a region makes a new arc vertical. Regina ignores a move that cannot be made.
    """
    for _ in range(min(slides, _MOST_SLIDES_PER_CROSSING * link.size())):
        link.r3(link.crossing(rng.randrange(link.size())), rng.randrange(2))
    crossings_wanted = link.size() + 2 * pushes
    while link.size() < crossings_wanted:
        upper, lower = (link.strand(rng.randrange(2 * link.size())) for _ in range(2))
        link.r2(upper, rng.randrange(2), lower, rng.randrange(2))
    return link
