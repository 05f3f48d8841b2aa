"""Genus 0 and 1: whether a manifold is the 3-sphere, or a lens space (S²×S¹ included).

A check returns a bound in the direction of its class. So `Genus(1)` means "at most 1" from a
`ClosedUpper`, such as `Cyclic`, and "at least 1" from a `ClosedLower`, such as `NotSphere`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import ClosedLower, ClosedUpper, Context, require
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.certificates.data import COORDINATES, connected_surface, describe_surface
from heegaard_genus.certificates.splitting import Splitting
from heegaard_genus.topology.covers.cyclic import has_cyclic_group, may_lie_in_a_ball

from .splittings import ByClosure

_FOR_CYCLIC_GROUPS = (
    trust.POINCARE,
    trust.EXACT_ALGEBRA,
    trust.REGINA_GROUPS,
    trust.REGINA_SURFACES,
    trust.REGINA_SPHERE,
)


@dataclass(frozen=True, kw_only=True)
class Sphere(ClosedUpper):
    """The manifold is the 3-sphere, by Regina's exact algorithm. So it has genus 0."""

    kind = "sphere"
    because = "it is the 3-sphere"
    trusts = (trust.REGINA_SPHERE,)

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        require(tri.isSphere(), "the manifold is not the 3-sphere")
        return Genus(0)

    def splitting(self, tri: regina.Triangulation3) -> Splitting:
        return Splitting(tri, tri.vertex(0).linkingSurface())


@dataclass(frozen=True, kw_only=True)
class NotSphere(ClosedLower):
    """Only the 3-sphere has genus 0, and by Regina's exact algorithm this manifold is another. Only
    tables from before version 0.3 have this kind.
    """

    kind = "not-sphere"
    because = "it is not the 3-sphere"
    trusts = (trust.REGINA_SPHERE,)
    on_rank = "Only the 3-sphere has a trivial group (Perelman), so the rank is at least 1."
    rank_at_least = 1

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        require(not tri.isSphere(), "the manifold is the 3-sphere")
        return Genus(1)


@dataclass(frozen=True, kw_only=True)
class Cyclic(ByClosure):
    """The fundamental group is cyclic, by the exact test that `not-lens` describes. So the manifold
    is S³, S²×S¹ or a lens space (Perelman), and its genus is at most 1. No Heegaard torus was
    found. So that there is still a splitting to show, the fields hold the edges and triangles
    round which one is built, as in a certificate of kind `edge-closure`. Its genus may be higher.
    """

    kind = "cyclic"
    because = "its fundamental group is cyclic"
    trusts = _FOR_CYCLIC_GROUPS

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        self.genus_of_closure(tri)  # no part of the proof, but the splitting shown must be valid
        require(has_cyclic_group(tri), "the fundamental group is not cyclic")
        return Genus(1)

    def splitting(self, tri: regina.Triangulation3) -> Splitting:
        found = super().splitting(tri)
        # In these manifolds every splitting of genus 2 or more is stabilised (Waldhausen for S³ and
        # S²×S¹, and Bonahon and Otal for lens spaces; recalled, not read). No bound rests on that.
        return replace(found, kind="stabilised") if found.surface.eulerChar() < 0 else found


@dataclass(frozen=True, kw_only=True)
class NotLens(ClosedLower):
    """A splitting of genus 0 or 1 makes the fundamental group cyclic, and an exact test shows that
    it is not. A cyclic group of order n has a cyclic subgroup of order n/p for each prime p that
    divides n. So the test goes up through cyclic covers of prime degree. It ends at one whose first
    homology is not what it should be, or else at a homology sphere that is not S³. If the first
    homology is Z, the test is that the manifold is not S²×S¹.
    """

    kind = "not-lens"
    because = "it is no lens space"
    trusts = _FOR_CYCLIC_GROUPS
    on_rank = "The group is not cyclic, so its rank is at least 2."
    rank_at_least = 2

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        require(not has_cyclic_group(tri), "the fundamental group is cyclic")
        return Genus(2)


@dataclass(frozen=True, kw_only=True)
class Torus(ClosedLower):
    """In a manifold of genus 0 or 1, a torus that separates compresses to a sphere, which bounds a
    ball. So the torus bounds a solid torus, or lies in that ball. This one bounds no solid torus,
    and the homology of its sides shows that it lies in no ball. So the genus is at least 2.
    """

    kind = "torus"
    because = "it holds a torus that no lens space does"
    trusts = (
        trust.EXACT_ALGEBRA,
        trust.REGINA_GROUPS,
        trust.REGINA_SURFACES,
        trust.REGINA_SOLID_TORUS,
    )
    on_rank = trust.GENUS_2_ON_RANK
    rank_at_least = 2

    surface: Annotated[list[int], f"The torus. {COORDINATES}"]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        torus = connected_surface(tri, self.surface)
        sides = torus.cutAlong().triangulateComponents()
        # A surface that separates an orientable manifold is orientable, so no Klein bottle.
        require(torus.eulerChar() == 0 and len(sides) == 2, "it is not a torus that separates")
        for side in sides:
            side.simplify()
        require(not may_lie_in_a_ball(tri, sides), "the torus may lie in a ball")
        require(not any(side.isSolidTorus() for side in sides), "the torus bounds a solid torus")
        return Genus(2)

    def evidence(self) -> str:
        return f"The torus has {describe_surface(self.surface)}."
