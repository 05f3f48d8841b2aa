"""The record of a complete search in a closed manifold. docs/proof.md has the argument."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import ClosedLower, Context, require
from heegaard_genus.certificates.by_search import NO_RECORD, BySearch
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.certificates.data import require_naturals

_GENERA = (1, 2, 3)  # at which the list of candidates is proved to be complete


@dataclass(frozen=True, kw_only=True)
class TwistedTorus:
    """A fundamental normal torus, copies of which the search added to other surfaces."""

    weights: Annotated[list[int], "How often the torus meets each edge."]
    multiplicity: Annotated[int, "The most copies of it that any candidate needed."]


@dataclass(frozen=True, kw_only=True)
class Search(BySearch, ClosedLower):
    """The premise shows that the genus is at least n. The search checks hypotheses under which a
    splitting of genus n would be strongly irreducible, and so isotopic to an almost normal surface
    (Rubinstein, Stocking). docs/proof.md shows that it would then be one of a finite list of
    candidates. The search showed of each candidate that one of its sides is no handlebody. So the
    genus is at least n + 1. The certificate is only a record of this: without a replay, the check
    covers its moves, its premise and its form.
    """

    kind = "exhaustive"
    trusts = (
        trust.NOT_REPLAYED,
        "that the candidates are complete, by the argument of docs/proof.md, which is this "
        "project's own and unpublished, and the theorems that it lists",
        "the search's own code, some of it compiled",
    )

    premise: Annotated[ClosedLower, "A lower bound of `excluded`, which also starts from `isosig`."]
    tori: Annotated[list[TwistedTorus], "The fundamental normal tori."]

    def least_rank(self, isosig: str) -> int:
        return self.premise.least_rank(isosig)

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        self.require_premise(self.premise, _GENERA, context)
        require(tri.countVertices() == 1, "the triangulation has several vertices")
        require(self.triangulation is not None, NO_RECORD)  # a search always names its own
        for torus in self.tori:
            require_naturals(torus.weights, "tori's weights")
            require(len(torus.weights) == tri.countEdges(), NO_RECORD)
        self.require_record()
        context.replay(tri, self)
        return Genus(self.excluded + 1)
