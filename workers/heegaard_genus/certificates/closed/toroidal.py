"""Lower bounds on manifolds with essential tori. docs/toroidal.md has the theorems."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import ClosedLower, Context, require
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.certificates.data import (
    COORDINATES,
    connected_surface,
    describe_surface,
    require_naturals,
)
from heegaard_genus.errors import CertificateError
from heegaard_genus.topology.groups.presentations import ShortPresentation
from heegaard_genus.topology.structures.cutting import sides_of
from heegaard_genus.topology.structures.graphs import genus_by_structure
from heegaard_genus.topology.structures.one_torus import has_more_factors, refutes_genus_2
from heegaard_genus.topology.structures.seifert import Slope
from heegaard_genus.topology.triangulations.skeleton import Skeleton

# Past these a check could not be expected to end.
_GREATEST_DEGREE = 10
_GREATEST_COEFFICIENT = 999


@dataclass(frozen=True, kw_only=True)
class Structure(ClosedLower):
    """Regina recognises the triangulation as that of a Seifert fibred space, a torus bundle or a
    graph manifold, and the homology of what it names agrees with the triangulation's. A classical
    theorem then bounds the genus from the Seifert invariants and the gluing matrices.
    docs/toroidal.md states those theorems, and says which we have read.
    """

    kind = "structure"
    because = "a classical theorem says so of its Seifert fibred pieces"
    trusts = (
        "the genus of Seifert fibred spaces (Boileau and Zieschang)",
        "which graph manifolds have genus 2 (Kobayashi)",
        "which torus bundles have genus 2 (Cooper and Scharlemann; Takahashi and Ochiai)",
        "Regina's recognition of standard triangulations",
    )
    on_rank = (
        "The bound does not hold for the rank: the Seifert fibred spaces S²(2, 2, 2, q) with q odd "
        "have rank 2, and most have genus 3. But a manifold with a cyclic group has genus at most "
        "1 (Perelman), so a bound of 2 or more shows that the rank is at least 2."
    )

    manifold: Annotated[
        str | None, "Regina's name for the manifold. It is for the reader, and is not checked."
    ] = None

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        found = genus_by_structure(tri)
        if found is None:
            raise CertificateError("the triangulation is not recognised, or no theorem applies")
        genus, _name = found
        return Genus(genus)

    def least_rank(self, isosig: str) -> int:
        found = genus_by_structure(self.triangulation_from(isosig))
        return 2 if found is not None and found[0] >= 2 else 0

    def evidence(self) -> str:
        return f"When the bound was found, Regina named the manifold {self.manifold}."


@dataclass(frozen=True, kw_only=True)
class OneTorus(ClosedLower):
    """Suppose that the genus is at most 2. The homology of small covers shows that the fundamental
    group is no free product of two cyclic groups, so the manifold is irreducible and of genus 2.
    What is shown of the torus's sides makes the torus incompressible. By the lemma of
    docs/toroidal.md, one side is then Seifert fibred, and filling both sides along its fibre gives
    free products of cyclic groups, with at most three factors between them. The check lists every
    slope that could be a fibre of either side, and each breaks this. So the genus is at least 3.
    """

    kind = "one-torus"
    because = "it holds a torus that no manifold of genus 2 does"
    trusts = (
        "the lemma on one torus in docs/toroidal.md, which is this project's own and unpublished",
        "that a torus can be made to meet a strongly irreducible splitting in essential curves "
        "(Schultens)",
        "Regina's list of a group's subgroups of small index",
        trust.POINCARE,
        trust.EXACT_ALGEBRA,
        trust.REGINA_GROUPS,
        trust.REGINA_SURFACES,
    )
    on_rank = f"The bound does not hold for the rank. {trust.GENUS_2_ON_RANK}"
    rank_at_least = 2

    surface: Annotated[list[int], f"A normal torus that separates. {COORDINATES}"]
    slopes: Annotated[
        list[Slope | None],
        "For each side of the torus, a slope along which it fills to a free product of several "
        "cyclic groups; or null, if no slope at all can be its fibre.",
    ]
    degree: Annotated[int, "The most points in the actions and covers that the check needs."]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        torus = connected_surface(tri, self.surface)
        require_naturals([self.degree], "degrees", _GREATEST_DEGREE + 1)
        require(torus.normal() and torus.eulerChar() == 0, "it is not a normal torus")
        sizes = (abs(coefficient) for slope in self.slopes if slope for coefficient in slope)
        require_naturals(sizes, "slopes", _GREATEST_COEFFICIENT + 1)
        require(
            refutes_genus_2(sides_of(torus), self.slopes, self.degree), "its sides allow genus 2"
        )
        group = ShortPresentation(Skeleton.of(tri)).group
        require(has_more_factors(group, 2, self.degree), "it may be a lens space, or a sum of two")
        return Genus(3)

    def evidence(self) -> str:
        fibres = " and ".join("none" if slope is None else str(slope) for slope in self.slopes)
        return (
            f"The torus has {describe_surface(self.surface)}. The possible fibres of its two sides "
            f"are {fibres}, by actions on at most {self.degree} points."
        )
