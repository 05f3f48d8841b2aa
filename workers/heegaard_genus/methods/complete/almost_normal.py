"""Almost normal surfaces, as candidates for a Heegaard surface.

An almost normal surface is normal but for at most one piece: an octagon, or two normal discs joined
by a tube. A tube runs along a *segment*, the part of an edge between two consecutive points of the
surface. The segment (edge, depth) has `depth` of those points before it. Surfaces are arrays of
coordinates, as in `topology.surfaces.coordinates`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.surfaces import cells
from heegaard_genus.topology.surfaces.coordinates import (
    DISCS,
    FIRST_OCTAGON,
    Segment,
    Surface,
    SurfaceSpace,
    octagons,
)

# The headings under which a search's certificate counts the candidates. A "twisted" one has no
# tube, and has normal tori among its summands. A "normal" or "octagon" one has neither.
Form = Literal["normal", "octagon", "twisted", "tube"]

NO_TUBE: Segment = (-1, -1)  # stands for None in compiled code, and in a search's digest


@dataclass(eq=False, slots=True)
class Candidate:
    """An almost normal surface that is connected and separates, so may be a Heegaard surface."""

    form: Form
    surface: Surface  # without the tube, so it may have two components
    tube: Segment | None = None


def genus_of(space: SurfaceSpace, candidate: Candidate) -> int:
    """The candidate's genus. A tube lowers χ by 2."""
    euler = space.euler(candidate.surface)
    if candidate.tube is not None:
        euler -= 2
    return 1 - euler // 2


def components(space: SurfaceSpace, surface: Surface) -> Array:
    """For each point of the surface on the edges, edge after edge, the number of its component.

    The components are numbered from 0.
    """
    return cells.components(space.faces, space.letter, space.on_edges, surface, False)


def is_connected(space: SurfaceSpace, surface: Surface) -> bool:
    """Whether the surface has just one component."""
    return np.count_nonzero(components(space, surface)) == 0


def isotopy_classes(space: SurfaceSpace, surface: Surface) -> dict[Segment, int]:
    """A number for each segment, such that tubes along segments with one number are isotopic.

    A tube slides from one segment to another across a rectangle between parallel arcs in a
    triangle. Tubes with different numbers may be isotopic too.
    """
    weights = space.weights(surface).tolist()
    segments = ((edge, depth) for edge, weight in enumerate(weights) for depth in range(1, weight))
    # With True, this joins the segments across those rectangles, and not the points along arcs.
    classes = cells.components(space.faces, space.letter, space.on_edges, surface, True).tolist()
    return dict(zip(segments, classes, strict=True))


def tube_segments(space: SurfaceSpace, surface: Surface) -> list[Segment]:
    """The segments along which a tube makes the surface connected and separating.

    The surface must separate already. If it is connected then any segment will do. If it has two
    components, the segment must join them.
    """
    component = components(space, surface).tolist()
    count = max(component) + 1
    if not space.separates(surface) or count > 2:
        return []
    segments = []
    first = 0  # where this edge's points start in `component`
    for edge, weight in enumerate(space.weights(surface).tolist()):
        for depth in range(1, weight):
            if count == 1 or component[first + depth - 1] != component[first + depth]:
                segments.append((edge, depth))
        first += weight
    return segments


def plain_forms(space: SurfaceSpace, surfaces: Sequence[Surface]) -> list[Form]:
    """For each surface, "octagon" or "normal", as it has an octagon or not."""
    stack = np.array(surfaces, np.int64).reshape(-1, space.size, DISCS)
    counts = stack[:, :, FIRST_OCTAGON:].sum(axis=(1, 2)).tolist()
    return ["octagon" if count > 0 else "normal" for count in counts]


def untubed(
    space: SurfaceSpace, surfaces: Iterable[Surface], form: Form | None = None
) -> Iterator[Candidate]:
    """The connected ones among these surfaces, as candidates. The surfaces must all separate.

    Unless `form` is given, it is "octagon" or "normal", as the surface has an octagon or not.
    """
    for surface in surfaces:
        if is_connected(space, surface):
            yield Candidate(form or ("octagon" if octagons(surface) else "normal"), surface)


def tubed(space: SurfaceSpace, surfaces: Iterable[Surface]) -> Iterator[Candidate]:
    """Each of these normal surfaces, with each tube that makes it connected and separating."""
    for surface in surfaces:
        for segment in tube_segments(space, surface):
            yield Candidate("tube", surface, segment)
