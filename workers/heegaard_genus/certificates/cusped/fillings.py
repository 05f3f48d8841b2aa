"""Lower bounds that go through a Dehn filling. docs/toroidal.md has the arguments in full."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import ClosedLower, Context, CuspedLower, require
from heegaard_genus.certificates.claims import Genus, Tunnels
from heegaard_genus.certificates.data import COORDINATES, embedded_surface, require_naturals
from heegaard_genus.topology.structures.filling import Step, filled
from heegaard_genus.topology.structures.knot_sums import is_knotted, leaves_a_composing_space


@dataclass(frozen=True, kw_only=True)
class ByFilling(CuspedLower):
    """Holds a slope in each cusp, along which the manifold is filled."""

    slopes: Annotated[
        list[list[Step]],
        "A simple closed path in each cusp. A step `[tetrahedron, vertex, face]` runs along that "
        "side of that triangle of the cusp, as docs/toroidal.md describes.",
    ]

    def filling(self, tri: regina.Triangulation3) -> regina.Triangulation3:
        """The closed manifold."""
        for tetrahedron, vertex, face in (step for path in self.slopes for step in path):
            require_naturals([tetrahedron], "slopes' tetrahedra", tri.size())
            require_naturals([vertex, face], "slopes' vertices", 4)
            require(vertex != face, "a slope has no such side")
        return filled(tri, self.slopes)

    def evidence(self) -> str:
        lengths = " and ".join(str(len(path)) for path in self.slopes)
        return f"The filling is along a path in each cusp's triangulation, of {lengths} steps."


@dataclass(frozen=True, kw_only=True)
class Filling(ByFilling):
    """A compression body stays one when a cusp is filled, so a splitting of the manifold is also a
    splitting of each Dehn filling. A lower bound on the genus of a filling is therefore one on the
    genus of the manifold.
    """

    kind = "filling"
    because = "one of its Dehn fillings has that much genus"
    trusts = ()
    on_rank = (
        "The group maps onto the filling's. So whatever `closed` and the filling's homology prove "
        "of the filling's rank holds for the manifold's."
    )

    closed: Annotated[ClosedLower, "A lower bound that starts from the filling's signature."]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        return Genus(self.closed.bound_on_genus(self.filling(tri).isoSig(), context.replay))

    def least_rank(self, isosig: str) -> int:
        return self.closed.bound_on_rank(self.filling(self.triangulation_from(isosig)).isoSig())


@dataclass(frozen=True, kw_only=True)
class KnotSum(ByFilling):
    """The filling is the 3-sphere, so the manifold is the exterior of a knot. Each of n ≥ 2 normal
    tori cuts off a piece that is no solid torus, and so is the exterior of a non-trivial knot. The
    piece with the cusp is a planar surface times a circle, by its group. Filling the cusp along any
    slope but that circle would leave the tori incompressible, so the circle is the meridian, and
    the knot is the sum of those n. Its tunnel number is at least n (Scharlemann and Schultens).
    """

    kind = "knot-sum"
    claims = (Tunnels,)
    because = "a sum of knots needs a tunnel for each"
    trusts = (
        "that a sum of n non-trivial knots needs n tunnels (Scharlemann and Schultens)",
        "that a manifold whose group has a centre is Seifert fibred (Waldhausen)",
        trust.POINCARE,
        trust.REGINA_GROUPS,
        trust.REGINA_SURFACES,
        trust.REGINA_SPHERE,
        trust.REGINA_SOLID_TORUS,
    )
    on_rank = f"We do not use the number of summands for the rank. {trust.NO_SOLID_TORUS_ON_RANK}"
    rank_at_least = 2

    surface: Annotated[list[int], f"The tori, as one surface. {COORDINATES}"]

    def check(self, tri: regina.Triangulation3, context: Context) -> Tunnels:
        is_knot = tri.countVertices() == 1 and self.filling(tri).isSphere()
        require(is_knot, "it is not shown to be a knot in S³")
        # In the 3-sphere, each closed surface with χ = 0 is a torus that separates.
        tori = embedded_surface(tri, self.surface)
        are_tori = tori.normal() and all(torus.eulerChar() == 0 for torus in tori.components())
        require(are_tori, "they are not normal tori")
        pieces = tori.cutAlong().triangulateComponents()
        summands = [piece for piece in pieces if not piece.isIdeal()]
        require(
            all(summand.countBoundaryComponents() == 1 for summand in summands),
            "one torus is inside another",
        )
        require(
            leaves_a_composing_space(tori),
            "the piece with the cusp is not shown to be a composing space",
        )
        require(all(map(is_knotted, summands)), "a summand is the unknot")
        return Tunnels(len(summands))
