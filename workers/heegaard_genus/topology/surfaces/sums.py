"""Sums of surfaces whose discs do not cross."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .coordinates import Surface, SurfaceSpace


class Footprint(NamedTuple):
    """What decides whether surfaces can be added, as bits."""

    uses: int  # the kinds of quadrilateral and octagon in it
    bars: int  # those that cannot lie beside it
    empty: int  # the corners that hold no triangle; it has the link just if there are none

    def fits(self, other: Footprint) -> bool:
        """Whether the sum is a surface with no vertex link, as part of a connected one must be."""
        return not self.uses & other.bars and self.empty & other.empty != 0

    def plus(self, other: Footprint) -> Footprint:
        return Footprint(self.uses | other.uses, self.bars | other.bars, self.empty & other.empty)


NOTHING = Footprint(0, 0, -1)


def footprints(space: SurfaceSpace, surfaces: Sequence[Surface]) -> list[Footprint]:
    """In an ideal triangulation the links are no obstacle, so every corner counts as empty."""
    if not surfaces:
        return []
    stack = np.array(surfaces)
    uses = stack[:, :, 4:] > 0
    bars = uses.any(axis=2, keepdims=True) & ~uses
    bars[:, :, 3:] |= uses[:, :, 3:].any(axis=(1, 2), keepdims=True)  # one octagon in all
    empty = (stack[:, :, :4] == 0) | bool(space.cusps)
    rows = (np.packbits(part.reshape(len(stack), -1), axis=1) for part in (uses, bars, empty))
    strings = (part.view(f"V{part.shape[1]}").ravel().tolist() for part in rows)
    return list(map(Footprint._make, zip(*(map(int.from_bytes, s) for s in strings), strict=True)))


def pair_sums(
    space: SurfaceSpace, first: Sequence[Surface], second: Sequence[Surface]
) -> list[Surface]:
    """Each link-free sum of one of the first and one of the second."""
    if not second:
        return []
    others = list(zip(second, footprints(space, second), strict=True))
    return [
        surface + other
        for surface, ours in zip(first, footprints(space, first), strict=True)
        for other, theirs in others
        if ours.fits(theirs)
    ]


def sums(space: SurfaceSpace, surfaces: Sequence[Surface], euler: int) -> Iterator[Surface]:
    """The admissible sums with this χ < 0 of those of the surfaces that have χ < 0.

    In a closed triangulation, those that hold the link are left out.
    """
    parts = zip(space.eulers(surfaces).tolist(), surfaces, footprints(space, surfaces), strict=True)
    usable = sorted((part for part in parts if euler <= part[0] < 0), key=lambda part: -part[0])

    def extend(total: Surface, so_far: Footprint, first: int, missing: int) -> Iterator[Surface]:
        for i in range(first, len(usable)):
            chi, part, footprint = usable[i]
            if chi < missing:
                return
            if chi == missing and footprint.fits(so_far):
                yield total + part
            elif 2 * chi >= missing and footprint.fits(so_far):
                yield from extend(total + part, so_far.plus(footprint), i, missing - chi)

    return extend(0 * space.link, NOTHING, 0, euler)
