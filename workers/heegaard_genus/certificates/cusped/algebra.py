"""Lower bounds on cusped manifolds from the fundamental group.

The 2-complex here is the *dual spine*, with a vertex in each tetrahedron, an edge through each
triangle and a 2-cell round each edge. The manifold retracts onto it.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import Context, CuspedLower
from heegaard_genus.certificates.by_module import ByModule
from heegaard_genus.certificates.claims import Genus, Tunnels
from heegaard_genus.certificates.data import describe_action, require_non_abelian
from heegaard_genus.topology.covers.permutations import Permutation
from heegaard_genus.topology.covers.twisted import cocycle_dimensions, cusp_allowances
from heegaard_genus.topology.triangulations.homology import homology_rank
from heegaard_genus.topology.triangulations.ideal import cusp_loops, dual_spine


@dataclass(frozen=True, kw_only=True)
class CuspedHomology(CuspedLower):
    """With all the cusps on one side of a splitting, the other side is a handlebody of genus τ + 1,
    whose generators generate the fundamental group. The first homology is a quotient of that group,
    so τ + 1 is at least the number of generators that it needs. With cusps on both sides this
    fails: `s776` has first homology Z³ and genus 2.
    """

    kind = "homology"
    claims = (Tunnels,)
    because = "of the rank of its first homology"
    trusts = (trust.EXACT_ALGEBRA,)
    on_rank = trust.HOMOLOGY_ON_RANK  # which `bound_on_rank` counts for every kind

    def check(self, tri: regina.Triangulation3, context: Context) -> Tunnels:
        return Tunnels(homology_rank(tri) - 1)


@dataclass(frozen=True, kw_only=True)
class Alexander(ByModule, CuspedLower):
    """A system of τ tunnels presents the fundamental group on τ + 1 generators. A cocycle with
    values in a module V is fixed by its values on generators. So τ + 1 ≥ dim Z¹(π, V) / dim V,
    where Z¹ is the space of cocycles. The 2-complex is the triangulation's dual spine.
    """

    kind = "alexander"
    claims = (Tunnels,)
    because = "of the rank of its Alexander module"
    trusts = (trust.EXACT_ALGEBRA,)

    def check(self, tri: regina.Triangulation3, context: Context) -> Tunnels:
        return Tunnels(self.least_generators(dual_spine(tri)) - 1)


@dataclass(frozen=True, kw_only=True)
class CuspedTwisted(ByModule, CuspedLower):
    """Let V be a module of dimension d. A side of a splitting of genus g that holds k cusps has the
    free product of k copies of Z² and g − k of Z for its group. That maps onto the manifold's
    group, so it has at least as many cocycles with values in V. A copy of Z has d dimensions of
    them. A cusp has d + h, where h is the codimension of the span of the (x − 1)V, for its loops x.
    Some side has at most half of the total of the h, which we call the allowance. So
    g·d ≥ dim Z¹(π, V) − allowance. The 2-complex is the triangulation's dual spine. Only tables of
    version 0.6 and before have this kind, since `sharings` proves as much from the same module.
    """

    kind = "twisted"
    because = "of the rank of its twisted homology"
    trusts = (trust.EXACT_ALGEBRA,)

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        spine = dual_spine(tri)
        module = self.module(spine)
        (cocycles,) = cocycle_dimensions(spine, module, self.prime)
        (allowance,) = cusp_allowances(cusp_loops(tri), module, self.prime).tolist()
        return Genus(ceil(Fraction(cocycles - allowance, self.dimension)))


@dataclass(frozen=True, kw_only=True)
class NonAbelian(CuspedLower):
    """The fundamental group is a quotient of that of any Heegaard surface, so a splitting of genus
    1 makes it abelian. Here it acts on a finite set by permutations that do not all commute. So the
    genus is at least 2.
    """

    kind = "non-abelian"
    because = "its fundamental group is not abelian"
    trusts = ()
    on_rank = trust.NOT_ABELIAN_ON_RANK
    rank_at_least = 2

    permutations: Annotated[
        list[Permutation], "A permutation of the points 0, 1, … for each edge of the dual spine."
    ]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        require_non_abelian(dual_spine(tri), self.permutations)
        return Genus(2)

    def evidence(self) -> str:
        return f"The edges of the dual spine act {describe_action(self.permutations)}."
