"""Bounds with their certificates, and the best of them so far."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeVar

from heegaard_genus.certificates.base import Certificate

C = TypeVar("C", bound=Certificate)


@dataclass(frozen=True)
class Bound:
    """A genus, and the certificate that proves it from below or from above.

    With `cusps_together`, it is about the splittings that have every cusp on one side. Their least
    genus is the tunnel number plus 1.
    """

    genus: int
    certificate: Certificate
    cusps_together: bool = False

    def certificate_in(self, family: type[C]) -> C:
        """The certificate, for use within another that needs one of this family."""
        if not isinstance(self.certificate, family):
            raise TypeError(f"{type(self.certificate).__name__} is no {family.__name__}")
        return self.certificate

    def about(self, cusps_together: bool, cusps: int) -> Bound:
        """What this says of either kind of splitting, by g ≤ τ + 1 ≤ g + ⌊cusps / 2⌋.

        One more handle takes a cusp across a splitting, and some side has at most half of them.
        """
        genus = self.genus
        if isinstance(self, Lower) and self.cusps_together and not cusps_together:
            genus -= cusps // 2
        if isinstance(self, Upper) and not self.cusps_together and cusps_together:
            genus += cusps // 2
        return type(self)(genus, self.certificate, cusps_together)


class Lower(Bound):
    """The genus is at least this."""


class Upper(Bound):
    """The genus is at most this."""


@dataclass
class Interval:
    """The best bounds so far on one manifold, and what the searches reported."""

    lower: Lower
    upper: Upper | None = None
    cusps: int = 0
    together_if_distinct: Interval | None = None  # on τ + 1, where that can differ from the genus
    message: str = ""
    search_tetrahedra: int | None = None
    surfaces: int | None = None

    @property
    def together(self) -> Interval:
        """The bounds on τ + 1."""
        return self.together_if_distinct or self

    def is_open_at(self, genus: int) -> bool:
        """Whether a splitting of this genus would be news, and is not yet ruled out."""
        return self.lower.genus <= genus and (self.upper is None or genus < self.upper.genus)

    @property
    def settled(self) -> bool:
        return not any(part.is_open_at(part.lower.genus) for part in (self, self.together))

    def tighten(self, bound: Bound | None) -> bool:
        """Keep the bound wherever it is strictly better, and say whether it was."""
        if bound is None:
            return False
        kept = self._keep(bound.about(False, self.cusps))
        return (
            self.together_if_distinct is not None
            and self.together_if_distinct._keep(bound.about(True, self.cusps))
        ) or kept

    def _keep(self, bound: Bound) -> bool:
        if isinstance(bound, Lower) and bound.genus > self.lower.genus:
            lower, upper = bound, self.upper
        elif isinstance(bound, Upper) and (self.upper is None or bound.genus < self.upper.genus):
            lower, upper = self.lower, bound
        else:
            return False
        if upper is not None and upper.genus < lower.genus:
            raise ArithmeticError(
                f"contradictory bounds, so one is wrong: {lower.certificate.kind} gives at "
                f"least {lower.genus} and {upper.certificate.kind} at most {upper.genus}"
            )
        self.lower, self.upper = lower, upper
        return True
