"""What the kinds share that record a complete search, in a closed or in a cusped manifold."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Annotated

from .base import Context, LowerCertificate, require
from .data import require_naturals

NO_RECORD = "it is not the record of a search"


@dataclass(frozen=True, kw_only=True)
class BySearch(LowerCertificate):
    """Says that a finite list of *candidate* surfaces holds no Heegaard surface.

    This is a record, and no short proof. Only a replay shows that the search was ever run.
    """

    because = "a complete search finds no splitting of lower genus"
    on_rank = "The search proves nothing of the rank, but what its premise proves still holds."

    excluded: Annotated[int, "The genus at which the search found no splitting."]
    candidates: Annotated[dict[str, int], "How many candidates of each sort were refuted."]
    digest: Annotated[str, "The SHA-256 of all the candidates, which a replay must reproduce."]

    def require_premise(
        self, premise: LowerCertificate, genera: tuple[int, ...], context: Context
    ) -> None:
        """The premise must prove that the genus is at least `excluded`, which must be in `genera`.

        Only then is the list of candidates proved to hold a splitting, if that genus has one.
        """
        least = premise.bound_on_genus(context.isosig, context.replay)
        require(least == self.excluded and least in genera, "the premise does not fit")

    def require_record(self) -> None:
        """The fields must have the form that a search gives them."""
        require_naturals(self.candidates.values(), "candidates' counts")
        is_sha_256 = re.fullmatch("[0-9a-f]{64}", self.digest)
        require(any(self.candidates.values()) and is_sha_256, NO_RECORD)

    def evidence(self) -> str:
        sorts = ", ".join(f"{count:,} {sort}" for sort, count in sorted(self.candidates.items()))
        return (
            f"At genus {self.excluded} the search refuted {sum(self.candidates.values()):,} "
            f"candidates ({sorts}). Their digest begins {self.digest[:12]}."
        )
