"""Upper bounds on closed manifolds: a splitting built round some edges, or given by a surface."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import ClosedUpper, Context, require
from heegaard_genus.certificates.by_surface import BySurface
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.certificates.data import require_naturals
from heegaard_genus.certificates.splitting import Splitting
from heegaard_genus.topology.structures.compression_bodies import drills_to_a_handlebody
from heegaard_genus.topology.triangulations.neighbourhoods import boundary_of_neighbourhood
from heegaard_genus.topology.triangulations.skeleton import Skeleton


@dataclass(frozen=True, kw_only=True)
class ByClosure(ClosedUpper):
    """Holds some edges, and the triangles that add all the other edges to them, one at a time."""

    edges: Annotated[
        list[int], "The edges to start from. With several vertices they include a spanning tree."
    ]
    triangles: Annotated[list[int], "The triangles, in the order in which they are added."]

    def genus_of_closure(self, tri: regina.Triangulation3) -> int:
        """Check that the triangles do so. Returns the number of loops in the starting graph."""
        skeleton = Skeleton.of(tri)
        require_naturals(self.edges, "edges", len(skeleton.ends))
        require_naturals(self.triangles, "triangles", len(skeleton.cells))
        reached = set(self.edges)
        require(skeleton.spanning_tree(list(reached)) is not None, "the edges miss a vertex")
        loops = len(reached) - skeleton.vertices + 1
        for number in self.triangles:
            edges = [abs(letter) - 1 for letter in skeleton.cells[number]]
            new = [edge for edge in edges if edge not in reached]
            require(len(new) == 1, f"triangle {number} does not have exactly one new side")
            reached.update(new)
        require(len(reached) == len(skeleton.ends), "the triangles do not reach every edge")
        return loops

    def evidence(self) -> str:
        return f"It starts from the edges {self.edges}, and adds the triangles {self.triangles}."

    def splitting(self, tri: regina.Triangulation3) -> Splitting:
        skeleton = Skeleton.of(tri)
        every_edge = range(len(skeleton.ends))
        return Splitting.along(boundary_of_neighbourhood(tri, skeleton, every_edge, self.triangles))


@dataclass(frozen=True, kw_only=True)
class EdgeClosure(ByClosure):
    """Start from a connected graph of edges that holds every vertex and has g independent loops.
    Add triangles that each bring just one new edge, until all the edges are in. Each triangle comes
    with a free edge, so this subcomplex collapses to the graph, and its neighbourhood is a
    handlebody of genus g. It holds every edge, so the rest of the manifold is a neighbourhood of
    part of the dual graph. That has the same connected boundary, so it is a second handlebody.
    """

    kind = "edge-closure"
    because = "a splitting of that genus was built around some edges"
    trusts = ()

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        return Genus(self.genus_of_closure(tri))


@dataclass(frozen=True, kw_only=True)
class ClosedDrilling(ClosedUpper):
    """In a triangulation with one vertex, any g edges thicken to a handlebody of genus g. The rest
    of the manifold retracts onto the dual spine less the 2-cells of those edges, which presents its
    group. That presentation simplifies to the free group of rank g. So the rest is a second
    handlebody.
    """

    kind = "drilling"
    because = "drilling out some edges leaves a handlebody"
    trusts = (trust.COMPRESSION_BODY_BY_GROUP,)

    edges: Annotated[list[int], "The edges to drill out."]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        return Genus(self.genus_of_drilling(tri))

    def genus_of_drilling(self, tri: regina.Triangulation3) -> int:
        """Check that the edges leave a handlebody, and return its genus."""
        require(tri.countVertices() == 1, "the triangulation has more than one vertex")
        require_naturals(self.edges, "edges", tri.countEdges())
        edges = set(self.edges)
        require(edges, "there are no edges")
        require(drills_to_a_handlebody(tri, edges), "what is left is not shown to be a handlebody")
        return len(edges)

    def evidence(self) -> str:
        return f"The drilled edges are {self.edges}."

    def splitting(self, tri: regina.Triangulation3) -> Splitting:
        return Splitting.along(boundary_of_neighbourhood(tri, Skeleton.of(tri), self.edges, []))


class NormalSplitting(BySurface, ClosedUpper):
    """A connected normal surface cuts the manifold in two. The fundamental group of each side
    simplifies to the free group whose rank is the surface's genus, so each is a handlebody. Where
    it does not simplify, Regina's exact algorithm must recognise the handlebody.
    """

    kind = "normal-surface"
    because = "a normal surface splits it"


class OctagonSplitting(BySurface, ClosedUpper):
    """A connected surface, normal but for one octagon, cuts the manifold in two. Each side is shown
    to be a handlebody, by its group or by Regina's exact algorithm.
    """

    kind = "octagon"
    because = "an almost normal surface with an octagon splits it"


class TubeSplitting(BySurface, ClosedUpper):
    """A connected surface, normal but for one tube, cuts the manifold in two. It is normal once
    Burton and Thompson's gadget, a ball of five tetrahedra, replaces the tetrahedron with the tube.
    Each side is shown to be a handlebody, by its group or by Regina's exact algorithm.
    """

    kind = "tube"
    because = "an almost normal surface with a tube splits it"


class GadgetSplitting(BySurface, ClosedUpper):
    """Burton and Thompson's gadget, a ball of five tetrahedra, replaces one tetrahedron. There a
    connected normal surface cuts the manifold in two. Each side is shown to be a handlebody, by its
    group or by Regina's exact algorithm.
    """

    kind = "gadget"
    because = "a normal surface through the gadget splits it"


class OneSidedSplitting(BySurface, ClosedUpper):
    """The complement of a connected one-sided surface is shown to be a handlebody, of genus g − 1.
    Tube the boundary of the surface's neighbourhood through that neighbourhood. The tube adds a
    handle to the handlebody. On the other side it leaves an I-bundle over a punctured surface,
    which is a second handlebody. So there is a splitting of genus g.
    """

    kind = "one-sided"
    because = "a one-sided surface leaves a handlebody"
