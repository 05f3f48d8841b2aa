"""A bound on the genus together with its certificate."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

CERTIFICATE_VERSION = 1
FIRST_PASS = "first"  # in place of a method: only the cheapest stage of `auto`

Certificate = dict[str, Any]


@dataclass(frozen=True)
class Bound:
    """A genus, and the certificate that proves it from below or from above.

    With `one_side`, it is about the splittings that have every cusp on one side. Their least
    genus is the tunnel number plus 1.
    """

    genus: int
    certificate: Certificate
    one_side: bool = False

    def about(self, one_side: bool, cusps: int) -> Bound:
        """What this says of either kind of splitting, by g ≤ τ + 1 ≤ g + ⌊cusps / 2⌋.

        One more handle takes a cusp across a splitting, and some side has at most half of them.
        """
        genus = self.genus
        if isinstance(self, Lower) and self.one_side and not one_side:
            genus -= cusps // 2
        if isinstance(self, Upper) and not self.one_side and one_side:
            genus += cusps // 2
        return type(self)(genus, self.certificate, one_side)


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
    tunnels: Interval | None = None  # on τ + 1, where that can differ from the genus
    message: str = ""
    search_tetrahedra: int | None = None
    surfaces: int | None = None

    @property
    def one_side(self) -> Interval:
        """The bounds on τ + 1."""
        return self.tunnels or self

    def allows_below(self, genus: int) -> bool:
        """Whether a splitting of this genus would be news, and is not yet ruled out."""
        return self.lower.genus <= genus and (self.upper is None or genus < self.upper.genus)

    @property
    def settled(self) -> bool:
        return not any(part.allows_below(part.lower.genus) for part in (self, self.one_side))

    def tighten(self, bound: Bound | None) -> bool:
        """Keep the bound wherever it is strictly better, and say whether it was."""
        if bound is None:
            return False
        kept = self._keep(bound.about(False, self.cusps))
        return (
            self.tunnels is not None and self.tunnels._keep(bound.about(True, self.cusps))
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
                f"contradictory bounds, so one is wrong: {lower.certificate['kind']} gives at "
                f"least {lower.genus} and {upper.certificate['kind']} at most {upper.genus}"
            )
        self.lower, self.upper = lower, upper
        return True
