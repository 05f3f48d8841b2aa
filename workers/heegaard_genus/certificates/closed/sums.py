"""Bounds on a connected sum, from bounds on its summands."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import (
    Certificate,
    ClosedLower,
    ClosedUpper,
    Context,
    require,
)
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.certificates.data import COORDINATES, connected_surface, describe_surface
from heegaard_genus.certificates.splitting import Splitting
from heegaard_genus.topology.triangulations.crushing import crush

_SUMMANDS = (
    "A certificate in the same direction for each piece that crushing leaves, with that piece's "
    "signature for its `isosig`, in order of signature."
)


@dataclass(frozen=True, kw_only=True)
class BySum(Certificate):
    """Holds a normal sphere, and a certificate for each piece that is left when it is crushed."""

    because = "genus adds over its connected summands"
    trusts = (trust.HAKEN, trust.CRUSHING, trust.EXACT_ALGEBRA, trust.REGINA_SURFACES)

    sphere: Annotated[list[int], f"A normal sphere. {COORDINATES}"]
    summands: Annotated[Sequence[Certificate], _SUMMANDS]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        pieces, genus_lost = crush(connected_surface(tri, self.sphere))
        require([each.isosig for each in self.summands] == pieces, "crushing leaves other summands")
        bounds = (
            summand.bound_on_genus(piece, context.replay)
            for piece, summand in zip(pieces, self.summands, strict=True)
        )
        return Genus(genus_lost + sum(bounds))

    def evidence(self) -> str:
        pieces = ", ".join(str(summand.isosig) for summand in self.summands) or "no piece"
        return f"The sphere has {describe_surface(self.sphere)}. Crushing it leaves {pieces}."


@dataclass(frozen=True, kw_only=True)
class SumFromBelow(BySum, ClosedLower):
    """Crush a normal sphere. The manifold is the connected sum of the pieces that are left and some
    copies of S²×S¹, RP³ and L(3,1) (Jaco and Rubinstein). Homology counts those copies, and each
    has genus 1. Genus adds under connected sum (Haken), so lower bounds on the pieces add up too.
    """

    kind = "connected-sum"
    on_rank = (
        "Rank adds under free product (Grushko). So what the pieces' certificates and homology "
        "prove of their ranks adds up, with 1 for each of the other summands."
    )

    summands: Annotated[Sequence[ClosedLower], _SUMMANDS]

    def least_rank(self, isosig: str) -> int:
        pieces, summands_lost = crush(
            connected_surface(self.triangulation_from(isosig), self.sphere)
        )
        pairs = zip(pieces, self.summands, strict=True)
        return summands_lost + sum(summand.bound_on_rank(piece) for piece, summand in pairs)


@dataclass(frozen=True, kw_only=True)
class SumFromAbove(BySum, ClosedUpper):
    """Crush a normal sphere. The manifold is the connected sum of the pieces that are left and some
    copies of S²×S¹, RP³ and L(3,1) (Jaco and Rubinstein). Homology counts those copies, and each
    has genus 1. The connected sum of splittings of the summands is a splitting of the manifold.
    """

    kind = "connected-sum"

    summands: Annotated[Sequence[ClosedUpper], _SUMMANDS]

    def splitting(self, tri: regina.Triangulation3) -> Splitting:
        parts = tuple(
            summand.splitting(summand.triangulation_from(summand.isosig or ""))
            for summand in self.summands
        )
        return Splitting(tri, connected_surface(tri, self.sphere), "connected-sum", parts)
