"""What a certificate can prove: a bound on the genus g, or on the tunnel number τ.

Whether it is a lower or an upper bound is the certificate's `direction`. With c cusps,

    g ≤ τ + 1 ≤ g + ⌊c/2⌋,

since one more handle takes a cusp across a splitting, and some side has at most half of the cusps.
So a bound on either number is also one on the other.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum


class Direction(StrEnum):
    """Whether a bound says "at least" or "at most"."""

    LOWER = "lower"
    UPPER = "upper"


@dataclass(frozen=True)
class Genus:
    """A bound on the Heegaard genus."""

    number: int


@dataclass(frozen=True)
class Tunnels:
    """A bound on the tunnel number."""

    number: int


Claim = Genus | Tunnels


def implied_genus(claim: Claim, direction: Direction, cusps: int) -> int:
    """The bound on the genus that follows from the claim, in the same direction."""
    if isinstance(claim, Genus):
        return claim.number
    if direction is Direction.UPPER:
        return claim.number + 1
    return claim.number + 1 - cusps // 2


def implied_tunnels(claim: Claim, direction: Direction, cusps: int) -> int:
    """The bound on the tunnel number that follows from the claim, in the same direction."""
    if isinstance(claim, Tunnels):
        return claim.number
    if direction is Direction.LOWER:
        return claim.number - 1
    return claim.number - 1 + cusps // 2
