"""Seifert fibred pieces, and the genus of a closed Seifert fibred space."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import prod

import regina

Slope = tuple[int, int]  # x fibres and y sections. Filling along it adds the fibre (y, x).
FIBRE = (1, 0)


@dataclass(frozen=True)
class Piece:
    """An orientable Seifert fibred space. `handles` counts crosscaps, or twice the base's genus."""

    orientable: bool  # its base
    handles: int
    orders: tuple[int, ...]  # of the exceptional fibres, rising
    euler: Fraction  # Σ β/α

    @classmethod
    def of(cls, space: regina.SFSpace) -> Piece:
        fibres = [space.fibre(i) for i in range(space.fibreCount())]
        return cls(
            space.baseOrientable(),
            space.baseGenus() * (1 + space.baseOrientable()),
            tuple(sorted(fibre.alpha for fibre in fibres)),
            Fraction(space.obstruction()) + sum(Fraction(f.beta, f.alpha) for f in fibres),
        )

    def is_over(self, crosscaps: int, *counts: int) -> bool:
        """Whether the base is planar, or has one crosscap, and one of these counts of fibres."""
        return self.handles == crosscaps and len(self.orders) in counts

    def fills_to_1(self, *meridians: Slope) -> bool:
        """Whether each slope meets the fibre once, and filling along them gives |Σ β/α|·Π α = 1."""
        once = all(abs(y) == 1 for _, y in meridians)
        return once and abs(self.euler + sum(x * y for x, y in meridians)) * prod(self.orders) == 1

    @property
    def other_fibre(self) -> Slope | None:
        """With one boundary torus.

        The twisted I-bundle over the Klein bottle fibres in two ways.
        """
        twisted = (self.is_over(0, 2) and self.orders == (2, 2)) or self.is_over(1, 0)
        return (-int(self.euler), 1) if twisted else None


def least_genus(space: Piece) -> int:
    """A lower bound for a closed space, by Boileau and Zieschang. It is mostly the genus."""
    count = len(space.orders)
    if not space.handles and count < 3:
        return 0  # S³, S²×S¹ or a lens space
    genus = space.handles + count - 1
    if space.handles and count <= 1:
        genus = space.handles + (not space.fills_to_1())
    elif not space.handles and count % 2 == 0 and space.orders[-2] == 2 and space.orders[-1] % 2:
        horizontal = abs(space.euler) * 2 * space.orders[-1] == 1
        genus -= horizontal or count > 4
    # Over a non-orientable base we recall their theorem less surely, and the controls reach only 3.
    return genus if space.orientable else min(genus, 3) * (genus > 2)
