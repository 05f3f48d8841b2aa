"""Seifert fibred pieces, and the genus of a closed Seifert fibred space.

The notation is that of docs/toroidal.md. An exceptional fibre has invariants (α, β), and α is its
*order*. The number N is |Σ β/α|·Π α.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import prod

import regina

# A curve on a torus, by its two coordinates in a basis. On the boundary of a Seifert piece, (x, y)
# is x fibres plus y sections, where a section is the boundary curve of the base. Filling along it
# adds a fibre with α = y and β = x.
Slope = tuple[int, int]
FIBRE = (1, 0)
SECTION = (0, 1)


def intersections_with_fibre(slope: Slope) -> int:
    """How many times a slope on the boundary of a Seifert piece meets the fibre."""
    _fibres, sections = slope
    return abs(sections)


@dataclass(frozen=True)
class SeifertPiece:
    """An orientable Seifert fibred space. The caller knows how many boundary tori it has."""

    orientable_base: bool
    handles: int  # the docs' h: twice the genus of the base, or its number of crosscaps
    orders: tuple[int, ...]  # of the exceptional fibres, in rising order
    euler: Fraction  # Σ β/α, where the obstruction b counts as a fibre (1, b)

    @classmethod
    def of(cls, space: regina.SFSpace) -> SeifertPiece:
        """The invariants of one of Regina's Seifert fibred spaces."""
        fibres = [space.fibre(i) for i in range(space.fibreCount())]
        return cls(
            orientable_base=space.baseOrientable(),
            handles=2 * space.baseGenus() if space.baseOrientable() else space.baseGenus(),
            orders=tuple(sorted(fibre.alpha for fibre in fibres)),
            euler=Fraction(space.obstruction()) + sum(Fraction(f.beta, f.alpha) for f in fibres),
        )

    def is_planar_with(self, *counts: int) -> bool:
        """Whether the base is planar, and the number of exceptional fibres is one of these.

        For n fibres, that is the docs' D(n) with one boundary torus, and A(n) with two.
        """
        return self.handles == 0 and len(self.orders) in counts

    def is_mobius_with(self, *counts: int) -> bool:
        """For a piece with one boundary torus: whether it is Mö(n), for one of these n.

        Mö(n) has n exceptional fibres over the Möbius band, which is the only base with h = 1.
        """
        return self.handles == 1 and len(self.orders) in counts

    def has_n_1(self, *meridians: Slope) -> bool:
        """Whether each of these slopes meets the fibre once, and N = 1 after filling along them.

        Such a filling adds no exceptional fibre. It only adds an integer to Σ β/α.
        """
        if any(intersections_with_fibre(meridian) != 1 for meridian in meridians):
            return False
        euler = self.euler + sum(Fraction(beta, alpha) for beta, alpha in meridians)
        return abs(euler) * prod(self.orders) == 1

    @property
    def other_fibre(self) -> Slope | None:
        """For a piece with one boundary torus: the fibre of its second fibration, if it has one.

        Solid tori apart, only the twisted I-bundle over the Klein bottle has two fibrations. It is
        both Mö(0), and D(2) with two fibres of order 2. In either fibration, the other's fibre is
        the slope whose filling makes Σ β/α zero.
        """
        if (self.is_planar_with(2) and self.orders == (2, 2)) or self.is_mobius_with(0):
            return -int(self.euler), 1
        return None


def least_genus(space: SeifertPiece) -> int:
    """A lower bound on the Heegaard genus of a closed Seifert fibred space. 0 claims nothing.

    Over an orientable base it is mostly the genus itself.
    """
    genus = _by_boileau_and_zieschang(space)
    if space.orientable_base:
        return genus
    # Over a non-orientable base we recall their theorem less surely, and the controls reach only 3.
    return 3 if genus >= 3 else 0


def _by_boileau_and_zieschang(space: SeifertPiece) -> int:
    """h + m − 1, for m exceptional fibres, but for the exceptions in the docs' table."""
    h, m = space.handles, len(space.orders)
    if h == 0 and m <= 2:
        return 0  # S³, S²×S¹ or a lens space
    if h > 0 and m <= 1:
        return h if space.has_n_1() else h + 1
    *smaller, q = space.orders
    if h == 0 and m % 2 == 0 and set(smaller) == {2} and q % 2 == 1:  # S²(2, …, 2, q)
        if m == 4:
            return 2 if abs(space.euler) == Fraction(1, 2 * q) else 3
        return m - 2  # the genus is this or m − 1, and we claim only the lesser
    return h + m - 1
