"""Which crossings of a diagram carry a tunnel system, by Dehn's presentation of its group."""

from __future__ import annotations

from collections.abc import Collection

from heegaard_genus.inputs.links.planar import PD, regions
from heegaard_genus.topology.groups.words import joined, simplify
from heegaard_genus.topology.triangulations.skeleton import Word

_BEAM = 100  # sets of crossings kept of each size: through 14 crossings, every pair


def dehn_relators(code: PD) -> list[Word]:
    """One for each crossing, in the regions 1 to n + 2, each run through from above to below."""
    region = regions(code)
    if max(region.values(), default=2) != len(code) + 2:
        raise ValueError("the diagram must be connected, and lie in the plane")
    return [[(-1) ** i * region[c, i] for i in range(4)] for c in range(len(code))]


def _left_over(relators: list[Word], drilled: Collection[int]) -> tuple[int, int]:
    """How far the drilled exterior is from a handlebody: in generators, and in letters.

    The exterior is two balls, a 1-handle through each region and a 2-handle in each crossing, whose
    cocore is the vertical arc. So drilling that drops its relator. What is left is the exterior of
    a graph in the 3-sphere. If its group is free, of rank one more than the number of arcs, the
    graph is connected, and that exterior is a handlebody. So (0, 0) is a proof.
    """
    kept = [word for crossing, word in enumerate(relators) if crossing not in drilled]
    generators, _, words, _ = simplify(len(relators) + 2, joined([[1], *kept]))
    return generators - len(drilled) - 1, len(words)


def tunnel_system(code: PD, most: int) -> tuple[int, ...] | None:
    """As few crossings as a beam search finds, and at most so many, whose arcs are tunnels."""
    relators = dehn_relators(code)
    level: list[tuple[int, ...]] = [()]
    for _ in range(min(most, len(code)) + 1):
        scores = {}
        for drilled in level:
            scores[drilled] = _left_over(relators, drilled)
            if scores[drilled] == (0, 0):
                return drilled
        best = sorted(level, key=scores.__getitem__)[: max(1, _BEAM * 14**2 // len(code) ** 2)]
        level = sorted(
            {tuple(sorted((*old, new))) for old in best for new in {*range(len(code))} - {*old}}
        )
    return None
