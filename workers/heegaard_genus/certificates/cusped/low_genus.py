"""Genus 1, or more. The only cusped manifolds of genus 1 are the solid torus and T²×I."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import Context, CuspedLower, CuspedUpper, require
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.certificates.data import require_naturals
from heegaard_genus.certificates.splitting import Splitting
from heegaard_genus.topology.triangulations.skeleton import Skeleton

ANGLES = (
    "Three positive integers for each tetrahedron: its dihedral angles at the edges 01, 02 and 03, "
    "and so at the opposite edges too. The sum of the first three stands for π."
)
_REGINA_GENUS_1 = "Regina's recognition of the solid torus and of T²×I"


@dataclass(frozen=True, kw_only=True)
class Genus1(CuspedUpper):
    """By Regina's exact algorithms, the manifold is a solid torus or T²×I. A torus parallel to a
    cusp is a Heegaard surface of either.
    """

    kind = "genus-1"
    because = "it is a solid torus or T²×I"
    trusts = (_REGINA_GENUS_1,)

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        require(tri.isSolidTorus() or tri.isTxI(), "it is neither a solid torus nor T²×I")
        return Genus(1)

    def splitting(self, tri: regina.Triangulation3) -> Splitting:
        return Splitting(tri, tri.vertex(0).linkingSurface())

    def tunnels(self, tri: regina.Triangulation3) -> list[int] | None:
        is_solid_torus = tri.countVertices() == 1
        return [] if is_solid_torus else None


@dataclass(frozen=True, kw_only=True)
class NotGenus1(CuspedLower):
    """Only the solid torus and T²×I have genus 1. By Regina's exact algorithms the manifold is
    neither, so its genus is at least 2.
    """

    kind = "not-genus-1"
    because = "it is neither a solid torus nor T²×I"
    trusts = (_REGINA_GENUS_1,)
    on_rank = trust.NO_SOLID_TORUS_ON_RANK
    rank_at_least = 2

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        require(not (tri.isSolidTorus() or tri.isTxI()), "it is a solid torus or T²×I")
        return Genus(2)


@dataclass(frozen=True, kw_only=True)
class AngleStructure(CuspedLower):
    """A strict angle structure gives each ideal tetrahedron positive dihedral angles, equal at
    opposite edges, that add up to π at each vertex and to 2π round each edge of the triangulation.
    The manifold then has no essential disc or annulus (Casson, Lackenby). Only the solid torus and
    T²×I have genus 1, and they have such a disc or annulus. So the genus is at least 2.
    """

    kind = "angle-structure"
    because = "it has a strict angle structure"
    trusts = (trust.ANGLE_STRUCTURES,)
    on_rank = (
        "With no essential disc, a cusp's group Z² is a subgroup (Papakyriakopoulos). So the group "
        "is not cyclic, and its rank is at least 2."
    )
    rank_at_least = 2

    angles: Annotated[
        list[int] | None, f"{ANGLES} Without them, Regina decides exactly whether there are any."
    ] = None

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        if self.angles is None:
            require(tri.hasStrictAngleStructure(), "there is no strict angle structure")
        else:
            require_strict_angles(tri, self.angles)
        return Genus(2)

    def evidence(self) -> str:
        if self.angles is None:
            return (
                "The angles are not stored, so the check trusts Regina to find that there are some."
            )
        pi = sum(self.angles[:3])
        return f"In units of π/{pi}, three to a tetrahedron, the angles are {self.angles}."


def require_strict_angles(tri: regina.Triangulation3, angles: list[int]) -> None:
    """The integers must be a strict angle structure, in the unit that makes the first three π."""
    require_naturals(angles, "angles")
    require(len(angles) == 3 * tri.size() and 0 not in angles, "the angles are not all positive")
    pi = sum(angles[:3])
    round_edge = [0] * tri.countEdges()
    for t, letters in enumerate(Skeleton.of(tri).letters):
        a, b, c = angles[3 * t : 3 * t + 3]
        require(a + b + c == pi, f"the angles of tetrahedron {t} do not add up to π")
        # The letters are those of the tetrahedron's edges 01, 02, 03, 12, 13 and 23.
        for letter, angle in zip(letters, (a, b, c, c, b, a), strict=True):
            round_edge[abs(letter) - 1] += angle
    require(set(round_edge) == {2 * pi}, "the angles around an edge do not add up to 2π")
