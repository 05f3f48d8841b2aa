"""Which crossings of a link's diagram carry a tunnel system, by Dehn's presentation of its group.

The *vertical arc* at a crossing joins its upper strand to its lower one. Some such arcs are a
*tunnel system* if drilling them out of the link's exterior leaves a handlebody.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from heegaard_genus.inputs.links.planar import PD, regions
from heegaard_genus.topology.groups.words import joined, simplify
from heegaard_genus.topology.triangulations.skeleton import Word

# The search keeps this many sets of each size in a diagram of `_BEAM_CROSSINGS` crossings, which is
# enough for every pair. It keeps fewer in a larger diagram, where each set costs more.
_BEAM, _BEAM_CROSSINGS = 100, 14


class _Excess(NamedTuple):
    """What a presentation has beyond that of the free group that we hope for."""

    generators: int
    letters: int  # a measure of the relators' total length, which is 0 only if there are none


_HANDLEBODY = _Excess(generators=0, letters=0)


def dehn_relators(code: PD) -> list[Word]:
    """The relator of each crossing: its four regions in turn, with alternating signs.

    A diagram of n crossings has n + 2 regions, numbered from 1. Each is a generator, which passes
    down through that region. Making any one of them trivial as well presents the link's group.
    """
    region = regions(code)
    if max(region.values(), default=2) != len(code) + 2:
        raise ValueError("the diagram must be connected, and lie in the plane")
    return [[region[c, 0], -region[c, 1], region[c, 2], -region[c, 3]] for c in range(len(code))]


def _left_over(relators: list[Word], drilled: Collection[int]) -> _Excess:
    """How far the exterior, drilled at these crossings, seems to be from a handlebody.

    The exterior is two balls, a 1-handle through each region and a 2-handle in each crossing, whose
    cocore is the vertical arc. So drilling that arc drops its relator. What is left is the exterior
    of a graph in the 3-sphere. If its group is free, of rank one more than the number of arcs, the
    graph is connected, and that exterior is a handlebody. So `_HANDLEBODY` is a proof. Any other
    result proves nothing, since the simplification may have got stuck.
    """
    kept = [word for crossing, word in enumerate(relators) if crossing not in drilled]
    first_region_is_trivial = [1]
    generators, _, words, _ = simplify(len(relators) + 2, joined([first_region_is_trivial, *kept]))
    return _Excess(generators=generators - (len(drilled) + 1), letters=len(words))


def tunnel_system(code: PD, most: int) -> tuple[int, ...] | None:
    """At most so many crossings whose vertical arcs are a tunnel system; None if none is found.

    This is a beam search, which tries the smaller sets first, and adds a crossing to the best.
    """
    relators = dehn_relators(code)
    candidates: list[tuple[int, ...]] = [()]
    for _size in range(min(most, len(code)) + 1):
        excess = {}
        for drilled in candidates:
            excess[drilled] = _left_over(relators, drilled)
            if excess[drilled] == _HANDLEBODY:
                return drilled
        beam = max(1, _BEAM * _BEAM_CROSSINGS**2 // len(code) ** 2)
        larger = {
            tuple(sorted((*drilled, crossing)))
            for drilled in sorted(candidates, key=excess.__getitem__)[:beam]
            for crossing in range(len(code))
            if crossing not in drilled
        }
        candidates = sorted(larger)
    return None
