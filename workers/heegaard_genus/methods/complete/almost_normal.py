"""Almost normal surfaces, as candidates for a Heegaard surface."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.surfaces import cells
from heegaard_genus.topology.surfaces.coordinates import Segment, Surface, SurfaceSpace, octagons


@dataclass(eq=False, slots=True)
class Candidate:
    """A normal or octagonal surface, perhaps with a tube, that is connected and separates."""

    form: str
    surface: Surface
    tube: Segment | None = None


def components(space: SurfaceSpace, surface: Surface) -> Array:
    """The component of each point on the edges, edge after edge."""
    return cells.components(space.faces, space.letter, space.on_edges, surface, False)


def isotopy_classes(space: SurfaceSpace, surface: Surface) -> dict[Segment, int]:
    """A class for each tube. Across a rectangle between parallel arcs, one slides to another."""
    weights = space.weights(surface).tolist()
    segments = ((edge, depth) for edge, weight in enumerate(weights) for depth in range(1, weight))
    labels = cells.components(space.faces, space.letter, space.on_edges, surface, True).tolist()
    return dict(zip(segments, labels, strict=True))


def is_connected(space: SurfaceSpace, surface: Surface) -> bool:
    return not np.count_nonzero(components(space, surface))


def tube_segments(space: SurfaceSpace, surface: Surface) -> list[Segment]:
    """The segments along which a tube makes the surface connected and separating."""
    labels = components(space, surface).tolist()
    if not space.separates(surface) or max(labels) > 1:
        return []
    connected, segments, start = max(labels) == 0, [], 0
    for edge, weight in enumerate(space.weights(surface).tolist()):
        for depth in range(1, weight):
            if connected or labels[start + depth - 1] != labels[start + depth]:
                segments.append((edge, depth))
        start += weight
    return segments


def closed(space: SurfaceSpace, surfaces: Iterable[Surface], kind: str = "") -> Iterator[Candidate]:
    """The connected ones among these surfaces, which separate."""
    for surface in surfaces:
        if is_connected(space, surface):
            yield Candidate(kind or ("octagon" if octagons(surface) else "normal"), surface)


def tubed(space: SurfaceSpace, surfaces: Iterable[Surface]) -> Iterator[Candidate]:
    """Each of these normal surfaces with each tube that makes it connected and separating."""
    for surface in surfaces:
        for segment in tube_segments(space, surface):
            yield Candidate("tube", surface, segment)


def genus_of(space: SurfaceSpace, candidate: Candidate) -> int:
    return 1 - space.euler(candidate.surface) // 2 + (candidate.tube is not None)
