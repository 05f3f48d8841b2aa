"""The record of a complete search in a cusped manifold. docs/cusped.md has the argument."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import Context, CuspedLower, require
from heegaard_genus.certificates.by_search import NO_RECORD, BySearch
from heegaard_genus.certificates.claims import Claim, Genus, Tunnels
from heegaard_genus.certificates.storage import StoredAs

from .low_genus import ANGLES, require_strict_angles

_GENERA = (2, 3)  # at which the list of candidates is proved to be complete


@dataclass(frozen=True, kw_only=True)
class CuspedSearch(BySearch, CuspedLower):
    """The premise shows that the genus is at least n. The search checks that the triangulation has
    no normal sphere, and no normal torus but the cusps. A splitting of genus n would then be
    strongly irreducible, and so isotopic to an almost normal surface (Lackenby). docs/cusped.md
    shows that it would be one of a finite list of candidates. The search showed of each candidate
    that one of its sides is no compression body. So the genus is at least n + 1. If it took only
    the candidates that keep the cusps together, then the tunnel number is at least n. The
    certificate is only a record of this: without a replay, the check covers its moves, its premise,
    its angles and its form.
    """

    kind = "exhaustive"
    claims = (Genus, Tunnels)
    trusts = (
        trust.NOT_REPLAYED,
        "Lackenby's theorem on almost normal surfaces in ideal triangulations, in a form that we "
        "could not check against his paper",
        "that the candidates are complete, by the argument of docs/cusped.md, which is this "
        "project's own and unpublished, and the theorems that it lists",
        "the search's own code, some of it compiled",
    )

    premise: Annotated[
        CuspedLower, "A lower bound of `excluded` on the genus, which also starts from `isosig`."
    ]
    cusps_together: Annotated[
        bool,
        "Whether the search was only for splittings with all the cusps on one side.",
        StoredAs("one_side"),
    ] = False
    angles: Annotated[
        list[int] | None, f"A strict angle structure, if the triangulation has one. {ANGLES}"
    ] = None

    def least_rank(self, isosig: str) -> int:
        return self.premise.least_rank(isosig)

    def check(self, tri: regina.Triangulation3, context: Context) -> Claim:
        self.require_premise(self.premise, _GENERA, context)
        require(self.candidates.keys() == {"normal", "octagon", "tube"}, NO_RECORD)
        if self.angles is not None:
            require_strict_angles(tri, self.angles)
        self.require_record()
        context.replay(tri, self)
        # A splitting of genus n with the cusps together would give n − 1 tunnels.
        return Tunnels(self.excluded) if self.cusps_together else Genus(self.excluded + 1)

    def evidence(self) -> str:
        which = " It took only those that keep the cusps together." if self.cusps_together else ""
        angles = " The triangulation has a strict angle structure." if self.angles else ""
        return super().evidence() + which + angles
