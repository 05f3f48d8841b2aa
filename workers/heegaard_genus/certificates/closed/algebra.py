"""Lower bounds from the fundamental group. A splitting of genus g presents it on g generators."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import ClosedLower, Context, require
from heegaard_genus.certificates.by_module import ByModule
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.certificates.data import describe_action, require_action, require_non_abelian
from heegaard_genus.topology.covers.permutations import Permutation, cover, genus_from_cover
from heegaard_genus.topology.triangulations.homology import homology_rank
from heegaard_genus.topology.triangulations.skeleton import Skeleton

_PERMUTATIONS = "A permutation of the points 0, 1, … for each edge of the triangulation."


@dataclass(frozen=True, kw_only=True)
class Homology(ClosedLower):
    """A splitting of genus g presents the fundamental group on g generators. The first homology is
    a quotient of that group, so g is at least the number of generators that it needs, its free part
    and its torsion together.
    """

    kind = "homology"
    because = "its first homology needs that many generators"
    trusts = (trust.EXACT_ALGEBRA,)
    on_rank = trust.HOMOLOGY_ON_RANK  # which `bound_on_rank` counts for every kind

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        return Genus(homology_rank(tri))


@dataclass(frozen=True, kw_only=True)
class NonCyclic(ClosedLower):
    """A splitting of genus 0 or 1 makes the fundamental group cyclic. Here it acts on a finite set
    by permutations that do not all commute. So it is not cyclic, and the genus is at least 2.
    """

    kind = "non-cyclic"
    because = "its fundamental group is not cyclic"
    trusts = ()
    on_rank = trust.NOT_ABELIAN_ON_RANK
    rank_at_least = 2

    permutations: Annotated[list[Permutation], _PERMUTATIONS]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        require_non_abelian(Skeleton.of(tri), self.permutations)
        return Genus(2)

    def evidence(self) -> str:
        return f"The edges act {describe_action(self.permutations)}."


@dataclass(frozen=True, kw_only=True)
class Cover(ClosedLower):
    """A transitive action of the fundamental group on d points gives a connected cover of degree d.
    A splitting of genus g lifts to one of genus 1 + d·(g − 1), which is at least the number r of
    generators that the cover's first homology needs. So g ≥ 1 + (r − 1)/d.
    """

    kind = "cover"
    because = "a finite cover has too much homology for less"
    trusts = (trust.EXACT_ALGEBRA, trust.REGINA_GROUPS)
    on_rank = (
        "The same bound holds for the rank, since a subgroup of index d in a group with g "
        "generators has 1 + d·(g − 1) of them (Schreier)."
    )

    permutations: Annotated[list[Permutation], _PERMUTATIONS]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        return Genus(self._least_generators(tri))

    def least_rank(self, isosig: str) -> int:
        return self._least_generators(self.triangulation_from(isosig))

    def _least_generators(self, tri: regina.Triangulation3) -> int:
        require_action(Skeleton.of(tri), self.permutations)
        lifted = cover(tri, self.permutations)
        require(lifted.isConnected(), "the cover is not connected")
        lifted.simplifyToLocalMinimum()  # only so that its homology is quicker to find
        degree = len(self.permutations[0])
        return genus_from_cover(homology_rank(lifted), degree)

    def evidence(self) -> str:
        return f"The edges act {describe_action(self.permutations)}."


@dataclass(frozen=True, kw_only=True)
class Twisted(ByModule, ClosedLower):
    """A splitting of genus g presents the fundamental group on g generators. A cocycle with values
    in a module V is fixed by its values on generators. So g ≥ dim Z¹(π, V) / dim V, where Z¹ is the
    space of cocycles. The 2-complex is the triangulation's own 2-skeleton.
    """

    kind = "twisted"
    because = "of the rank of its twisted homology"
    trusts = (trust.EXACT_ALGEBRA,)

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        return Genus(self.least_generators(Skeleton.of(tri)))
