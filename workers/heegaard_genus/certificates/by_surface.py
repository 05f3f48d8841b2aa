"""What the kinds share that give a Heegaard surface, in a closed or in a cusped manifold."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.topology.structures.compression_bodies import leaves_compression_bodies
from heegaard_genus.topology.triangulations.complement import pieces_of_complement
from heegaard_genus.topology.triangulations.gadget import POSITIONS, with_gadget

from . import trust
from .base import Context, UpperCertificate, require
from .claims import Claim, Genus, Tunnels
from .data import COORDINATES, connected_surface, describe_surface, require_naturals
from .splitting import Splitting


@dataclass(frozen=True, kw_only=True)
class BySurface(UpperCertificate):
    """Holds a connected surface whose complement is made of compression bodies.

    The kinds differ in how a search met the surface. They are all checked alike.
    """

    trusts = (trust.COMPRESSION_BODY_BY_GROUP, trust.REGINA_SURFACES, trust.REGINA_HANDLEBODY)

    surface: Annotated[list[int], COORDINATES]
    gadget: Annotated[
        tuple[int, tuple[int, ...]] | None,
        "`[tetrahedron, position]`, if the surface lies in the triangulation with Burton and "
        "Thompson's gadget in that tetrahedron's place.",
    ] = None

    def surface_in(self, tri: regina.Triangulation3) -> regina.NormalSurface:
        """The surface, in the triangulation with the gadget if the certificate names one."""
        if self.gadget is not None:
            tetrahedron, position = self.gadget
            require_naturals([tetrahedron], "gadget's tetrahedra", tri.size())
            require(position in POSITIONS, "the gadget has no such position")
            tri = with_gadget(tri, tetrahedron, position)
        return connected_surface(tri, self.surface)

    def check(self, tri: regina.Triangulation3, context: Context) -> Claim:
        surface = self.surface_in(tri)
        sides, euler = pieces_of_complement(surface), surface.eulerChar().pythonValue()
        if surface.isTwoSided():
            require(len(sides) == 2, "the surface does not separate")
            genus = 1 - euler // 2
        else:
            genus = 2 - euler  # its double cover has genus 1 − χ, and the tube adds 1
        wanted = "shown to be a compression body" if self.cusped else "a handlebody"
        are_compression_bodies = leaves_compression_bodies(surface, sides)
        require(are_compression_bodies, f"a side of the surface is not {wanted}")
        if self.cusped and any(side.cusps == tri.countVertices() for side in sides):
            return Tunnels(genus - 1)
        return Genus(genus)

    def evidence(self) -> str:
        where = f", with the gadget in tetrahedron {self.gadget[0]}" if self.gadget else ""
        return f"The surface has {describe_surface(self.surface)}{where}."

    def splitting(self, tri: regina.Triangulation3) -> Splitting:
        return Splitting.along(self.surface_in(tri))
