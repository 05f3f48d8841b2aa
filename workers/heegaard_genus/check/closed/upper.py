"""Upper bounds. Each function returns the genus of the splitting that it has checked."""

from __future__ import annotations

import regina

from ...bound import Certificate
from ...covers.cyclic import has_cyclic_group
from ...structures.compression_bodies import leaves_compression_bodies
from ...triangulations.complement import Piece, pieces_of_complement
from ...triangulations.gadget import POSITIONS, with_gadget
from ...triangulations.skeleton import Skeleton
from ..kinds import Checker, proves
from ..reading import naturals, require, surface


@proves("upper", "sphere", "it is the 3-sphere")
def sphere(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> int:
    """Regina's 3-sphere recognition is exact."""
    require(tri.isSphere(), "the manifold is not the 3-sphere")
    return 0


@proves("upper", "edge-closure", "a splitting of that genus was built around some edges")
def edge_closure(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> int:
    """Each triangle comes with a free edge, so the subcomplex collapses to the first edges.

    Those form a connected graph, so its neighbourhood is a handlebody. It holds every edge, so
    the rest of the manifold is a neighbourhood of part of the dual graph, with the same
    connected boundary: a second handlebody.
    """
    skeleton = Skeleton.of(tri)
    reached = set(naturals(certificate["edges"], "edges", len(skeleton.ends)))
    require(skeleton.spanning_tree(list(reached)) is not None, "the edges miss a vertex")
    genus = len(reached) - skeleton.vertices + 1
    for number in naturals(certificate["triangles"], "triangles", len(skeleton.triangles)):
        sides = [abs(letter) - 1 for letter in skeleton.triangles[number]]
        new = [edge for edge in sides if edge not in reached]
        require(len(new) == 1, f"triangle {number} does not have exactly one new side")
        reached.update(new)
    require(len(reached) == len(skeleton.ends), "the triangles do not reach every edge")
    return genus


@proves("upper", "cyclic", "its fundamental group is cyclic")
def cyclic(tri: regina.Triangulation3, certificate: Certificate, checker: Checker) -> int:
    """It is then S³, S²×S¹ or a lens space (Perelman). The closure is for `splitting` to show."""
    edge_closure(tri, certificate, checker)
    require(has_cyclic_group(tri), "the fundamental group is not cyclic")
    return 1


def certified_surface(tri: regina.Triangulation3, certificate: Certificate) -> regina.NormalSurface:
    """The certificate's surface, in the triangulation with the gadget if it names one."""
    if "gadget" in certificate:
        index, position = certificate["gadget"]
        naturals([index], "gadget's tetrahedra", tri.size())
        require(tuple(position) in POSITIONS, "the gadget has no such position")
        tri = with_gadget(tri, index, position)
    return surface(tri, certificate["surface"])


def checked_splitting(cut: regina.NormalSurface) -> tuple[int, list[Piece]]:
    """The genus of the splitting that a connected surface gives, and the surface's sides."""
    sides, euler = pieces_of_complement(cut), cut.eulerChar().pythonValue()
    require(len(sides) == 2 or not cut.isTwoSided(), "the surface does not separate")
    has_cusps = cut.triangulation().isIdeal()
    wanted = "shown to be a compression body" if has_cusps else "a handlebody"
    require(leaves_compression_bodies(cut), f"a side of the surface is not {wanted}")
    return 1 - euler // 2 if cut.isTwoSided() else 2 - euler, sides


@proves("upper", "normal-surface", "a normal surface splits it")
@proves("upper", "octagon", "an almost normal surface with an octagon splits it")
@proves("upper", "tube", "an almost normal surface with a tube splits it")
@proves("upper", "gadget", "a normal surface through the gadget splits it")
@proves("upper", "one-sided", "a one-sided surface leaves a handlebody")
def splitting_surface(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> int:
    """A connected surface that cuts the manifold into two handlebodies is a splitting.

    So is the boundary of a one-sided surface's neighbourhood, tubed through that neighbourhood,
    if the complement is a handlebody: the tube adds a handle to it, and leaves an I-bundle over
    a punctured surface on the other side.
    """
    genus, _sides = checked_splitting(certified_surface(tri, certificate))
    return genus
