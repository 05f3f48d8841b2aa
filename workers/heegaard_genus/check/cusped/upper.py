"""Upper bounds on manifolds with torus cusps. docs/cusped.md has the arguments in full."""

from __future__ import annotations

import regina

from ...bound import Certificate
from ...structures.compression_bodies import drills_to_a_compression_body
from ...triangulations.ideal import closure_of, near_side
from ...triangulations.skeleton import Skeleton
from ..closed.upper import certified_surface, checked_splitting
from ..kinds import Checker, Tunnels, proves
from ..reading import naturals, require


@proves("upper", "genus-1", "it is a solid torus or T²×I", cusped=True)
def genus_1(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> int:
    """A torus parallel to a cusp splits either, and Regina's recognition of each is exact."""
    require(tri.isSolidTorus() or tri.isTxI(), "it is neither a solid torus nor T²×I")
    return 1


@proves("upper", "edge-closure", "some edges of a triangulation are its tunnels", cusped=True)
def edge_closure(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> int | Tunnels:
    """Each triangle comes with a free edge, so the near side collapses to its cusps and `edges`.

    It holds every edge that misses the far cusps. What is left is a collar of each far cusp and
    some balls, joined by 1-handles through the unused triangles: a second compression body.
    """
    far = set(naturals(certificate.get("far", ()), "far cusps", tri.countVertices()))
    require(len(far) < tri.countVertices(), "every cusp is far")
    skeleton = near_side(tri, far)[1]
    edges = set(naturals(certificate["edges"], "edges", len(skeleton.ends)))
    require(closure_of(skeleton, edges) is not None, "the edges do not close up")
    tunnels = len(edges) - (skeleton.vertices - 1)
    return tunnels + 1 if far else Tunnels(tunnels)


@proves("upper", "drilling", "drilling out some edges leaves a compression body", cusped=True)
def drilling(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> int | Tunnels:
    """The edges and the cusps that they join thicken to a compression body. So is the rest one."""
    ends = Skeleton.of(tri).ends
    edges = set(naturals(certificate["edges"], "edges", len(ends)))
    require(edges, "there are no edges")
    near = set(ends[min(edges)])
    for _edge in edges:
        near.update(*(ends[edge] for edge in edges if near.intersection(ends[edge])))
    require(all(near.issuperset(ends[edge]) for edge in edges), "the edges are not connected")
    far = tri.countVertices() - len(near)
    require(
        drills_to_a_compression_body(tri, edges, far),
        "what is left is not shown to be a compression body",
    )
    return len(edges) + 1 if far else Tunnels(len(edges))


@proves("upper", "normal-surface", "a normal surface splits it", cusped=True)
@proves("upper", "octagon", "an almost normal surface with an octagon splits it", cusped=True)
@proves("upper", "tube", "an almost normal surface with a tube splits it", cusped=True)
@proves("upper", "one-sided", "a one-sided surface leaves a compression body", cusped=True)
def splitting_surface(
    tri: regina.Triangulation3, certificate: Certificate, _: Checker
) -> int | Tunnels:
    """As for a closed manifold, with compression bodies for handlebodies."""
    genus, sides = checked_splitting(certified_surface(tri, certificate))
    cusps_are_together = any(side.cusps == tri.countVertices() for side in sides)
    return Tunnels(genus - 1) if cusps_are_together else genus
