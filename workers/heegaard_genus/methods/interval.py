"""Bounds with their certificates, and the best bounds so far on one manifold.

A Heegaard splitting of a cusped manifold shares the cusps between its two sides. The genus g is
the least over all splittings. The least over those that have the *cusps together*, all on one side,
is τ + 1, where τ is the tunnel number. Every number in this module is the genus of a splitting, so
a bound on τ is held as a bound on τ + 1.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar, Self, TypeVar

from heegaard_genus.certificates.base import Certificate
from heegaard_genus.certificates.claims import Direction

C = TypeVar("C", bound=Certificate)


@dataclass(frozen=True)
class Bound:
    """A bound on g, or with `cusps_together` on τ + 1, and the certificate that proves it.

    Every bound is a `Lower` or an `Upper`.
    """

    direction: ClassVar[Direction]

    genus: int
    certificate: Certificate
    cusps_together: bool = False

    def certificate_in(self, family: type[C]) -> C:
        """The certificate, for use within another that needs one of this family; or TypeError."""
        if not isinstance(self.certificate, family):
            raise TypeError(f"{type(self.certificate).__name__} is no {family.__name__}")
        return self.certificate

    def on_genus(self, cusps: int) -> Self:
        """The bound on g that follows from this one, given the number of cusps."""
        genus = self.genus
        if self.cusps_together and self.direction is Direction.LOWER:
            genus -= _handles_to_gather(cusps)
        return type(self)(genus, self.certificate, cusps_together=False)

    def on_tunnels(self, cusps: int) -> Self:
        """The bound on τ + 1 that follows from this one, given the number of cusps."""
        genus = self.genus
        if not self.cusps_together and self.direction is Direction.UPPER:
            genus += _handles_to_gather(cusps)
        return type(self)(genus, self.certificate, cusps_together=True)


class Lower(Bound):
    """The genus is at least this."""

    direction = Direction.LOWER


class Upper(Bound):
    """The genus is at most this."""

    direction = Direction.UPPER


def _handles_to_gather(cusps: int) -> int:
    """The most by which τ + 1 can exceed g. Always τ + 1 ≥ g.

    One more handle takes a cusp across a splitting, and some side has at most half of the cusps.
    """
    return cusps // 2


@dataclass
class Interval:
    """The best bounds so far on one manifold's genus, and what the searches have to report.

    With several cusps τ + 1 can differ from g, so it has an interval of its own inside this one. Of
    that inner interval only `lower` and `upper` are used, and `tighten` keeps them up to date.
    """

    lower: Lower
    upper: Upper | None = None  # None until a splitting is found
    cusps: int = 0
    together_if_distinct: Interval | None = None  # the inner interval; None with under two cusps
    message: str = ""  # tells the user why the bounds do not meet, in case they never do
    in_long_look: bool = False  # whether all that goes on is a look for a smaller splitting
    search_tetrahedra: int | None = None  # in the last triangulation searched for surfaces
    surfaces: int | None = None  # how many fundamental surfaces that search listed

    @property
    def together(self) -> Interval:
        """The bounds on the splittings that have the cusps together.

        With under two cusps that is every splitting, so this is then the interval itself.
        """
        return self if self.together_if_distinct is None else self.together_if_distinct

    def is_open_at(self, genus: int) -> bool:
        """Whether a splitting of this genus is not ruled out, and would beat the best one known."""
        return self.lower.genus <= genus and (self.upper is None or genus < self.upper.genus)

    @property
    def settled(self) -> bool:
        """Whether the bounds meet, both on g and on τ + 1."""
        return self._bounds_meet() and self.together._bounds_meet()

    def tighten(self, bound: Bound | None) -> bool:
        """Keep the bound wherever it is strictly better: for g, for τ + 1, or for both.

        Returns whether it was kept anywhere. Raises ArithmeticError if it contradicts a bound that
        is already here.
        """
        if bound is None:
            return False
        kept_for_genus = self._keep_if_better(bound.on_genus(self.cusps))
        if self.together_if_distinct is None:
            return kept_for_genus
        kept_for_tunnels = self.together_if_distinct._keep_if_better(bound.on_tunnels(self.cusps))
        return kept_for_genus or kept_for_tunnels

    def _bounds_meet(self) -> bool:
        return not self.is_open_at(self.lower.genus)

    def _keep_if_better(self, bound: Bound) -> bool:
        lower, upper = self.lower, self.upper
        if isinstance(bound, Lower) and bound.genus > lower.genus:
            lower = bound
        elif isinstance(bound, Upper) and (upper is None or bound.genus < upper.genus):
            upper = bound
        else:
            return False
        if upper is not None and upper.genus < lower.genus:
            raise ArithmeticError(
                f"contradictory bounds, so one is wrong: {lower.certificate.kind} gives at "
                f"least {lower.genus} and {upper.certificate.kind} at most {upper.genus}"
            )
        self.lower, self.upper = lower, upper
        return True
