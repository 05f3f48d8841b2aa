"""The limit on size, and the triangulations that are refused."""

from __future__ import annotations

from typing import TYPE_CHECKING

from heegaard_genus.errors import InvalidManifold

if TYPE_CHECKING:
    from regina import Triangulation3

MAX_TETRAHEDRA = 5000


def require_size(tetrahedra: int, what: str = "the triangulation has") -> None:
    """Refuse a triangulation past the size limit, before any work is spent on it.

    `what` stands before the number of tetrahedra in the message.
    """
    if tetrahedra > MAX_TETRAHEDRA:
        raise InvalidManifold(
            f"too large: {what} {tetrahedra:,} tetrahedra, and the limit is {MAX_TETRAHEDRA:,}"
        )


def require_manifold(triangulation: Triangulation3) -> None:
    """Refuse all but connected orientable 3-manifolds that are closed or cusped."""
    if triangulation.isEmpty():
        raise InvalidManifold("the triangulation is empty")
    if not triangulation.isValid():
        if all(edge.isValid() for edge in triangulation.edges()):
            cause = "a vertex link has boundary and is not a disc"
        else:
            cause = "an edge is identified with itself in reverse"
        raise InvalidManifold(f"the triangulation is invalid: {cause}")
    if not triangulation.isConnected():
        raise InvalidManifold(
            f"the triangulation is disconnected: give each of its "
            f"{triangulation.countComponents()} components separately"
        )
    if not triangulation.isOrientable():
        raise InvalidManifold("the manifold is non-orientable; only orientable ones are supported")
    if triangulation.hasBoundaryTriangles():
        raise InvalidManifold(
            f"the manifold has boundary ({triangulation.countBoundaryTriangles()} unglued "
            "triangles); `heegaard tunnel` takes it if that boundary is made of tori"
        )
    if not triangulation.isStandard():
        raise InvalidManifold(
            "the manifold has boundary (an ideal vertex whose link has genus 2 or more); "
            "only torus cusps are supported"
        )


def require_closed(triangulation: Triangulation3) -> None:
    """Refuse all but closed, connected, orientable 3-manifolds."""
    require_manifold(triangulation)
    if triangulation.isIdeal():
        raise not_closed(
            "the manifold is cusped",
            "fill each cusp by writing a slope after its SnapPy name or decorated signature, as "
            "in m004(5,1) or cPcbbbiht_BaCB(5,1); or, ",
        )


def not_closed(what: str, advice: str = "") -> InvalidManifold:
    """The error for a cusped manifold where a closed one was asked for.

    We do not answer for the cusped manifold instead, since a slope may have been forgotten.
    """
    return InvalidManifold(
        f"{what}: {advice}for its tunnel number and genus, use `heegaard tunnel`, "
        "`heegaard census --cusped` or tunnel_number()"
    )
