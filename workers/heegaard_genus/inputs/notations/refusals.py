"""The limit on size, the triangulations that are refused, and the words for refusing them."""

from __future__ import annotations

import reprlib
from typing import TYPE_CHECKING

from heegaard_genus.errors import InvalidManifold

if TYPE_CHECKING:
    from regina import Triangulation3

MAX_TETRAHEDRA = 5000
_LONGEST_QUOTATION = 80  # characters of the user's text in a message


def quoted(text: str) -> str:
    """The user's text in quotation marks, for a message. A long one loses its middle."""
    shortener = reprlib.Repr()
    shortener.maxstring = _LONGEST_QUOTATION
    return shortener.repr(text)


def layers(p: int, q: int) -> int:
    """About how many tetrahedra the layered solid torus for the slope (p,q) has.

    It has one for each subtraction that Euclid's algorithm makes on p and q. That is also the
    number of crossings in the rational tangle p/q.
    """
    p, q = abs(p), abs(q)
    subtractions = 0
    while q:
        subtractions += p // q
        p, q = q, p % q
    return subtractions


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
        raise non_orientable()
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


def non_orientable() -> InvalidManifold:
    """The error for a manifold that is not orientable."""
    return InvalidManifold("the manifold is non-orientable; only orientable ones are supported")


def not_closed(what: str, advice: str = "") -> InvalidManifold:
    """The error for a cusped manifold where a closed one was asked for.

    We do not answer for the cusped manifold instead, since a slope may have been forgotten.
    """
    return InvalidManifold(
        f"{what}: {advice}for its tunnel number and genus, use `heegaard tunnel`, "
        "`heegaard census --cusped` or tunnel_number()"
    )
