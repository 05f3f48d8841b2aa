"""Upper bounds on manifolds with torus cusps. docs/cusped.md has the arguments in full."""

from __future__ import annotations

import math
from collections.abc import Set

import regina

from ...bound import Certificate
from ...groups.presentations import from_regina, shortened, to_regina
from ...triangulations.ideal import closure_of, edge_relators, near_side
from ...triangulations.memo import remembered
from ...triangulations.skeleton import Skeleton, Word
from ..closed.upper import certified_surface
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


def drills_to_a_compression_body(tri: regina.Triangulation3, edges: Set[int], far: int) -> bool:
    """For connected edges that miss `far` cusps. Drilling an edge takes its cell from the spine."""
    generators, relators = edge_relators(tri)
    group = to_regina(generators, (word for e, word in enumerate(relators) if e not in edges))
    group.simplify()
    return _shows_one(group, len(edges) + 1, far)


def is_compression_body(piece: regina.Triangulation3, largest: float = math.inf) -> bool | None:
    """Whether a side of a surface is one.

    None if its group does not show it, and it has cusps or too many tetrahedra.
    """
    if is_plainly_one(piece):
        return True
    if piece.isIdeal():
        return None
    # Recognition is exact, but can take hours on a handlebody that will not simplify.
    regina.RandomEngine.reseedWithDefault()
    piece.simplify()
    return piece.recogniseHandlebody() >= 0 if piece.size() <= largest else None


@remembered
def is_plainly_one(piece: regina.Triangulation3) -> bool:
    """Whether Regina's presentation shows the group of a compression body."""
    regina.RandomEngine.reseedWithDefault()  # so that what passed once passes again
    piece.simplify()
    cusps = sum(vertex.isIdeal() for vertex in piece.vertices())
    (surface,) = (part for part in piece.boundaryComponents() if part.isReal())
    return _shows_one(piece.group(), 1 - surface.eulerChar() // 2, cusps)


def _shows_one(group: regina.GroupPresentation, genus: int, cusps: int) -> bool:
    """With k cusps and genus g, that group is a free product of k copies of Z² and g − k of Z."""

    def are_commutators(relators: list[Word]) -> bool:
        return (
            all(len(word) == 4 and word[2:] == [-word[0], -word[1]] for word in relators)
            and len({abs(letter) for word in relators for letter in word}) == 2 * cusps
        )

    relators = [from_regina(relator) for relator in group.relations()]
    return (
        group.countGenerators() == genus + cusps
        and len(relators) == cusps
        and (are_commutators(relators) or are_commutators(shortened(relators)))
    )


@proves("upper", "normal-surface", "a normal surface splits it", cusped=True)
@proves("upper", "octagon", "an almost normal surface with an octagon splits it", cusped=True)
@proves("upper", "tube", "an almost normal surface with a tube splits it", cusped=True)
@proves("upper", "one-sided", "a one-sided surface leaves a compression body", cusped=True)
def splitting_surface(
    tri: regina.Triangulation3, certificate: Certificate, _: Checker
) -> int | Tunnels:
    """As for a closed manifold, with compression bodies for handlebodies."""
    cut = certified_surface(tri, certificate)
    pieces = cut.cutAlong().triangulateComponents()
    require(len(pieces) == 1 + cut.isTwoSided(), "the surface does not separate")
    require(all(map(is_compression_body, pieces)), "a side is not shown to be a compression body")
    euler = cut.eulerChar().pythonValue()
    genus = 1 - euler // 2 if cut.isTwoSided() else 2 - euler
    return genus if sum(piece.isIdeal() for piece in pieces) == 2 else Tunnels(genus - 1)
