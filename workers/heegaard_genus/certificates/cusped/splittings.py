"""Upper bounds on cusped manifolds: a splitting built round some edges, or given by a surface.

Where edges are thickened, the cusps at their ends are *near*, and the other cusps are *far*.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import Context, CuspedUpper, require
from heegaard_genus.certificates.by_surface import BySurface
from heegaard_genus.certificates.claims import Claim, Genus, Tunnels
from heegaard_genus.certificates.data import require_naturals
from heegaard_genus.certificates.splitting import Splitting
from heegaard_genus.topology.structures.compression_bodies import drills_to_a_compression_body
from heegaard_genus.topology.triangulations.ideal import closure_of, near_side
from heegaard_genus.topology.triangulations.neighbourhoods import boundary_of_neighbourhood
from heegaard_genus.topology.triangulations.skeleton import Skeleton


@dataclass(frozen=True, kw_only=True)
class CuspedEdgeClosure(CuspedUpper):
    """Start from the cusps and n edges. Add triangles that each bring just one new edge, until all
    the edges are in; the check finds those triangles for itself. Each comes with a free edge, so
    this subcomplex collapses to what it started from, and thickens to a compression body of genus
    n + 1. The rest of the manifold is a neighbourhood of part of the dual graph, and so is a
    handlebody. So the n edges are a system of tunnels.
    """

    kind = "edge-closure"
    claims = (Genus, Tunnels)
    because = "some edges of a triangulation are its tunnels"
    trusts = ()

    edges: Annotated[
        list[int],
        "The edges to start from. With `far`, they are numbered among the subdivision's edges that "
        "miss the far cusps, and include a tree that joins its finite vertices to the near cusps.",
    ]
    far: Annotated[
        tuple[int, ...],
        "The cusps on the other side, numbered by first appearance in Regina's barycentric "
        "subdivision. The same is then done in that subdivision, on the cells that miss these "
        "cusps. The rest is a collar of each of them and some balls, joined by 1-handles, and so "
        "is a second compression body. That bounds only the genus. Only tables from before version "
        "0.6 have this field.",
    ] = ()

    def check(self, tri: regina.Triangulation3, context: Context) -> Claim:
        return self.bound_from_closure(tri)

    def bound_from_closure(self, tri: regina.Triangulation3) -> Claim:
        require_naturals(self.far, "far cusps", tri.countVertices())
        require(len(set(self.far)) < tri.countVertices(), "every cusp is far")
        # Here the near cusps count as one vertex. Every other vertex uses up an edge of the tree.
        _, skeleton = near_side(tri, set(self.far))
        require_naturals(self.edges, "edges", len(skeleton.ends))
        require(closure_of(skeleton, self.edges) is not None, "the edges do not close up")
        loops = len(set(self.edges)) - (skeleton.vertices - 1)
        return Genus(loops + 1) if self.far else Tunnels(loops)

    def evidence(self) -> str:
        if not self.far:
            return f"It starts from the edges {self.edges}."
        return (
            f"It leaves the cusps {list(self.far)} on the other side, and so bounds only the "
            "genus. It works in the barycentric subdivision, on the cells that miss those cusps, "
            f"from the edges {self.edges}. The rest is a collar of each of those cusps and some "
            "balls, joined by 1-handles, and so is a second compression body."
        )

    def splitting(self, tri: regina.Triangulation3) -> Splitting:
        tri, skeleton = near_side(tri, self.far)
        every_edge, triangles = range(len(skeleton.ends)), closure_of(skeleton, self.edges) or []
        return Splitting.along(boundary_of_neighbourhood(tri, skeleton, every_edge, triangles))

    def tunnels(self, tri: regina.Triangulation3) -> list[int] | None:
        return None if self.far else self.edges


@dataclass(frozen=True, kw_only=True)
class Drilling(CuspedUpper):
    """Take n edges that, with the cusps at their ends, form a connected graph. They thicken to a
    compression body of genus n + 1. The rest of the manifold retracts onto the dual spine less the
    2-cells of those edges, which presents its group. That presentation simplifies to a free product
    of a Z² for each of the k remaining cusps and n + 1 − k copies of Z. So the rest is a second
    compression body, and the genus is at most n + 1. If k = 0, the edges are a system of tunnels.
    """

    kind = "drilling"
    claims = (Genus, Tunnels)
    because = "drilling out some edges leaves a compression body"
    trusts = (trust.COMPRESSION_BODY_BY_GROUP,)

    edges: Annotated[list[int], "The edges to drill out. They may miss some cusps."]

    def check(self, tri: regina.Triangulation3, context: Context) -> Claim:
        return self.bound_from_drilling(tri)

    def bound_from_drilling(self, tri: regina.Triangulation3) -> Claim:
        ends = Skeleton.of(tri).ends
        require_naturals(self.edges, "edges", len(ends))
        edges = set(self.edges)
        require(edges, "there are no edges")
        require(_are_connected([ends[edge] for edge in edges]), "the edges are not connected")
        far_cusps = self._count_far_cusps(tri)
        require(
            drills_to_a_compression_body(tri, edges, far_cusps),
            "what is left is not shown to be a compression body",
        )
        return Tunnels(len(edges)) if far_cusps == 0 else Genus(len(edges) + 1)

    def _count_far_cusps(self, tri: regina.Triangulation3) -> int:
        ends = Skeleton.of(tri).ends
        return tri.countVertices() - len({cusp for edge in self.edges for cusp in ends[edge]})

    def evidence(self) -> str:
        return f"The drilled edges are {self.edges}."

    def splitting(self, tri: regina.Triangulation3) -> Splitting:
        return Splitting.along(boundary_of_neighbourhood(tri, Skeleton.of(tri), self.edges, []))

    def tunnels(self, tri: regina.Triangulation3) -> list[int] | None:
        return self.edges if self._count_far_cusps(tri) == 0 else None


def _are_connected(edges: list[tuple[int, int]]) -> bool:
    """Whether these edges, each given by the cusps at its ends, form one connected graph."""
    reached, waiting = set(edges[0]), edges[1:]
    while touching := [edge for edge in waiting if not reached.isdisjoint(edge)]:
        reached.update(*touching)
        waiting = [edge for edge in waiting if edge not in touching]
    return not waiting


class CuspedNormalSplitting(BySurface, CuspedUpper):
    """A connected normal surface of genus g cuts the manifold in two. The group of a side with k
    cusps simplifies to a free product of k copies of Z² and g − k of Z, so each side is a
    compression body. If the cusps are all on one side, the tunnel number is at most g − 1.
    """

    kind = "normal-surface"
    claims = (Genus, Tunnels)
    because = "a normal surface splits it"


class CuspedOctagonSplitting(BySurface, CuspedUpper):
    """A connected surface of genus g, normal but for one octagon, cuts the manifold in two. Each
    side has the group of a compression body, and so is one. If the cusps are all on one side, the
    tunnel number is at most g − 1.
    """

    kind = "octagon"
    claims = (Genus, Tunnels)
    because = "an almost normal surface with an octagon splits it"


class CuspedTubeSplitting(BySurface, CuspedUpper):
    """A connected surface of genus g, normal but for one tube, cuts the manifold in two. It is
    normal once Burton and Thompson's gadget, a ball of five tetrahedra, replaces the tetrahedron
    with the tube. Each side has the group of a compression body, and so is one. If the cusps are
    all on one side, the tunnel number is at most g − 1.
    """

    kind = "tube"
    claims = (Genus, Tunnels)
    because = "an almost normal surface with a tube splits it"


class CuspedOneSidedSplitting(BySurface, CuspedUpper):
    """The complement of a connected one-sided surface has the group of a compression body of genus
    g − 1, and so is one. Tube the boundary of the surface's neighbourhood through that
    neighbourhood. The tube adds a handle to the compression body. On the other side it leaves an
    I-bundle over a punctured surface, which is a handlebody. So the tunnel number is at most g − 1.
    """

    kind = "one-sided"
    claims = (Genus, Tunnels)
    because = "a one-sided surface leaves a compression body"
