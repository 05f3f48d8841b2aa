"""Which graph manifolds and torus bundles can have genus 2."""

from __future__ import annotations

from fractions import Fraction
from math import gcd, isqrt

import regina

from heegaard_genus.topology.triangulations.homology import first_homology

from .seifert import FIBRE, Piece, Slope, least_genus

Matrix = tuple[Slope, Slope]  # one piece's fibre and section, as slopes of another
_KLEIN = Piece(True, 0, (2, 2), Fraction(0))
_CLASSIFIED = (
    regina.SFSpace,
    regina.TorusBundle,
    regina.GraphPair,
    regina.GraphTriple,
    regina.GraphLoop,
)


def genus_by_structure(tri: regina.Triangulation3) -> tuple[int, str] | None:
    """A lower bound and the manifold's name, if Regina recognises it and a theorem applies."""
    standard = regina.StandardTriangulation.recognise(tri)
    manifold = standard and standard.manifold()
    # The name is Regina's word. Homology, which it works out from the name alone, is a check on it.
    if isinstance(manifold, _CLASSIFIED) and manifold.homology() != first_homology(tri):
        return None
    if isinstance(manifold, regina.SFSpace):
        return least_genus(Piece.of(manifold)), manifold.name()
    if isinstance(manifold, regina.TorusBundle):
        allowed: bool | None = bundle_allows(_rows(manifold.monodromy()))
    elif isinstance(manifold, regina.GraphPair):
        first, second = (Piece.of(manifold.sfs(i)) for i in (0, 1))
        allowed = pair_allows(first, second, _rows(manifold.matchingReln()))
    elif isinstance(manifold, regina.GraphTriple):
        ends = [(Piece.of(manifold.end(i)), _rows(manifold.matchingReln(i))) for i in (0, 1)]
        allowed = triple_allows(Piece.of(manifold.centre()), ends)
    elif isinstance(manifold, regina.GraphLoop):
        allowed = loop_allows(Piece.of(manifold.sfs()), _rows(manifold.matchingReln()))
    else:
        return None
    return None if allowed is None else (2 if allowed else 3, manifold.name())


def _rows(m: regina.Matrix2) -> Matrix:
    return (m[0][0], m[0][1]), (m[1][0], m[1][1])


def _carried(slope: Slope, m: Matrix) -> Slope:
    return slope[0] * m[0][0] + slope[1] * m[1][0], slope[0] * m[0][1] + slope[1] * m[1][1]


def _inverse(m: Matrix) -> Matrix:
    """Up to sign, which a slope does not have."""
    return (m[1][1], -m[0][1]), (-m[1][0], m[0][0])


def _fibrations(piece: Piece, m: Matrix) -> list[tuple[Piece, Matrix]]:
    """Each fibration of a piece with one boundary torus, with its own matrix in place of m."""
    if (other := piece.other_fibre) is None:
        return [(piece, m)]
    band = Piece(False, 1, (), Fraction(0))
    return [(piece, m), (band if piece.orientable else _KLEIN, (_carried(other, m), m[0]))]


def _is_one_bridge(piece: Piece, meridian: Slope) -> bool:
    """Whether it is such a knot's exterior in a lens space, S³ or S²×S¹, with this meridian."""
    if piece.is_over(1, 1):
        return piece.fills_to_1(meridian)
    return piece.is_over(0, 2) and abs(meridian[1]) == 1


def _is_two_bridge(piece: Piece, meridian: Slope) -> bool:
    return piece.is_over(0, 2) and piece.orders[0] == 2 and piece.fills_to_1(meridian)


def pair_allows(first: Piece, second: Piece, m: Matrix) -> bool | None:
    """Kobayashi's cases 1 and 2, as the docs number them.

    None if the torus is not that of a JSJ decomposition.
    """
    if first.is_over(0, 0, 1) or second.is_over(0, 0, 1):  # a solid torus
        return None
    meetings = []  # one fibration, the other, and the first's fibre as a slope of the other
    for a, of_a in _fibrations(first, (FIBRE, (0, 1))):
        for b, of_b in _fibrations(second, m):
            meetings.append((a, b, _carried(of_a[0], _inverse(of_b))))
            meetings.append((b, a, _carried(of_b[0], _inverse(of_a))))
    if any(fibre[1] == 0 for _, _, fibre in meetings):
        return None
    return any(
        (piece.is_over(0, 2) and _is_one_bridge(exterior, fibre))
        or (piece.is_over(1, 0, 1, 2) and _is_two_bridge(exterior, fibre))
        or (piece.is_over(0, 3) and _is_two_bridge(exterior, fibre))
        for piece, exterior, fibre in meetings
    )


def triple_allows(centre: Piece, ends: list[tuple[Piece, Matrix]]) -> bool | None:
    """Case 3: a 2-bridge link's exterior between two pieces over the disc."""
    choices = [_fibrations(*end) for end in ends]
    if centre.is_over(0, 0) or any(
        p.is_over(0, 0, 1) or m[0][1] == 0 for each in choices for p, m in each
    ):
        return None
    meridians = [m[0] for each in choices for piece, m in each if piece.is_over(0, 2)]
    return len(meridians) == 2 and centre.is_over(0, 1) and centre.fills_to_1(*meridians)


def loop_allows(piece: Piece, m: Matrix) -> bool | None:
    """Case 4: a 2-bridge link's exterior and a piece over the annulus. One of them is T²×I."""
    (_, meetings), (_, section) = m
    if piece.is_over(0, 0) or meetings == 0:
        return None
    if piece.is_over(0, 1, 2) and abs(meetings) == 1:  # the link is Hopf's
        return True
    # Otherwise the piece is the exterior, glued meridian to meridian.
    meridians = [((sign - section) // meetings, 1) for sign in (1, -1)]
    return piece.is_over(0, 1) and any(piece.fills_to_1(s, _carried(s, m)) for s in meridians)


def bundle_allows(monodromy: Matrix) -> bool:
    """Whether det(v, Av) = ±1 for some v (Cooper and Scharlemann; Takahashi and Ochiai).

    An indefinite form takes that value exactly when it leads one of its reduced forms (Gauss).
    """
    (p, q), (r, s) = monodromy
    a, b, c, discriminant = r, s - p, -q, (p + s) ** 2 - 4
    if discriminant <= 0:  # the monodromy has finite order, or is ± a power of one twist
        return gcd(a, b, c) == 1
    root, seen = isqrt(discriminant), set()
    while (a, b, c) not in seen:
        seen.add((a, b, c))
        top = max(root, abs(c))
        b = top - (top + b) % (2 * abs(c))
        a, c = c, (b * b - discriminant) // (4 * c)
    return any(abs(a) == 1 for a, _, _ in seen)
