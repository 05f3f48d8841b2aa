"""Haken sums of surfaces whose discs do not cross. The terms are those of `coordinates`.

The searches want connected surfaces. In a closed triangulation, a sum that has a triangle in every
corner has the link as a component, and so has every larger sum. So such sums are left out here.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .coordinates import FIRST_OCTAGON, FIRST_QUAD, Surface, SurfaceSpace


class Footprint(NamedTuple):
    """What decides whether a surface can be added to others. Each field is a set, held as bits."""

    uses: int  # the types of quadrilateral and octagon that it has, in each tetrahedron
    bars: int  # the types that another surface must not have, if the sum is to be admissible
    empty: int  # the corners in which it has no triangle

    def fits(self, other: Footprint) -> bool:
        """Whether the sum of the two surfaces is admissible, and leaves some corner empty."""
        return not (self.uses & other.bars) and (self.empty & other.empty) != 0

    def places_that_fit(self, others: Sequence[Footprint]) -> list[int]:
        """The places of those of the others that this one `fits`. It spares a call for each."""
        uses, _, empty = self
        return [
            place
            for place, (_, bars, its_empty) in enumerate(others)
            if not uses & bars and empty & its_empty
        ]

    def plus(self, other: Footprint) -> Footprint:
        """The footprint of the sum."""
        return Footprint(self.uses | other.uses, self.bars | other.bars, self.empty & other.empty)


NOTHING = Footprint(uses=0, bars=0, empty=-1)  # of the empty surface; −1 has every bit set


def footprints(space: SurfaceSpace, surfaces: Sequence[Surface]) -> list[Footprint]:
    """The footprint of each surface.

    In an ideal triangulation a sum is wanted even if it holds links, since they are taken off
    afterwards. So there every corner counts as empty.
    """
    if not surfaces:
        return []
    stack = np.array(surfaces)  # by surface, tetrahedron and type of disc
    uses = stack[:, :, FIRST_QUAD:] > 0
    # A type bars the others in its tetrahedron, and an octagon bars all octagons everywhere.
    bars = uses.any(axis=2, keepdims=True) & ~uses
    octagon_types = slice(FIRST_OCTAGON - FIRST_QUAD, None)
    bars[:, :, octagon_types] |= uses[:, :, octagon_types].any(axis=(1, 2), keepdims=True)
    empty = stack[:, :, :FIRST_QUAD] == 0
    if space.cusps:
        empty[:] = True
    fields = zip(as_bits(uses), as_bits(bars), as_bits(empty), strict=True)
    return list(map(Footprint._make, fields))


def as_bits(flags: NDArray[np.bool]) -> Iterator[int]:
    """For each surface, all of its flags as the bits of one integer."""
    packed = np.packbits(flags.reshape(len(flags), -1), axis=1)
    rows_as_bytes = packed.view(f"V{packed.shape[1]}").ravel().tolist()
    return map(int.from_bytes, rows_as_bytes)


def pair_sums(
    space: SurfaceSpace, first: Sequence[Surface], second: Sequence[Surface]
) -> list[Surface]:
    """Each sum of a surface of the first list and one of the second, if their footprints fit."""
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
    """Every sum with χ = `euler` < 0 of those surfaces that have χ < 0, if their footprints fit.

    A sum may have one summand, or repeat one. Each choice of summands is made once, but two
    choices may give the same surface.
    """
    eulers = space.eulers(surfaces).tolist()
    summands = [
        (chi, surface, footprint)
        for chi, surface, footprint in zip(
            eulers, surfaces, footprints(space, surfaces), strict=True
        )
        if euler <= chi < 0
    ]
    summands.sort(key=lambda summand: -summand[0])  # by falling χ

    def extend(total: Surface, so_far: Footprint, first: int, missing: int) -> Iterator[Surface]:
        """Add summands from number `first` onwards, whose χ must add up to `missing`."""
        for i in range(first, len(summands)):
            chi, surface, footprint = summands[i]
            if chi < missing:
                return
            if chi == missing and footprint.fits(so_far):
                yield total + surface
            elif 2 * chi >= missing and footprint.fits(so_far):  # the next has at most this χ
                yield from extend(total + surface, so_far.plus(footprint), i, missing - chi)

    return extend(np.zeros_like(space.link), NOTHING, 0, euler)
