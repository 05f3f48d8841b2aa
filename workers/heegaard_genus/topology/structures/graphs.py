"""Lower bounds on the genus of the graph manifolds that Regina recognises.

Kobayashi lists the manifolds of genus 2 that have a non-trivial JSJ decomposition, and
docs/toroidal.md numbers his cases 1 to 4. In each, a Seifert piece is glued to the exterior of a
knot or link, fibre to meridian. D(n), Mö(n) and A(n) are the Seifert pieces with n exceptional
fibres over the disc, the Möbius band and the annulus. `seifert` defines slopes, and the number N.

Each function `…_allows` says whether the theorem allows genus 2. False proves that the genus is at
least 3. True proves no upper bound. None means that the theorem does not apply.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from math import gcd, isqrt
from typing import NamedTuple

import regina

from heegaard_genus.topology.triangulations.homology import first_homology

from .seifert import FIBRE, SECTION, SeifertPiece, Slope, intersections_with_fibre, least_genus

Matrix = tuple[tuple[int, int], tuple[int, int]]  # by rows

_CLASSIFIED = (
    regina.SFSpace,
    regina.TorusBundle,
    regina.GraphPair,
    regina.GraphTriple,
    regina.GraphLoop,
)

# The two fibrations of the twisted I-bundle over the Klein bottle. With Σ β/α = 0, the section of
# each is the fibre of the other.
_TWISTED_OVER_DISC = SeifertPiece(orientable_base=True, handles=0, orders=(2, 2), euler=Fraction(0))
_TWISTED_OVER_BAND = SeifertPiece(orientable_base=False, handles=1, orders=(), euler=Fraction(0))


class Recognised(NamedTuple):
    """A lower bound on a manifold's genus, and Regina's name for the manifold."""

    genus: int
    name: str


class Gluing(NamedTuple):
    """A piece's fibre and section, written as slopes of the piece on the other side of a torus."""

    fibre: Slope
    section: Slope

    def carry(self, slope: Slope) -> Slope:
        """A slope of this piece, written as a slope of the other."""
        x, y = slope
        return x * self.fibre[0] + y * self.section[0], x * self.fibre[1] + y * self.section[1]

    def inverse(self) -> Gluing:
        """The other piece's fibre and section, as slopes of this one.

        The determinant is ±1, so this is the inverse matrix up to sign. A slope has no sign.
        """
        (a, b), (c, d) = self
        return Gluing(fibre=(d, -b), section=(-c, a))


class GluedPiece(NamedTuple):
    """A piece with one boundary torus, in one of its fibrations, and how that torus is glued."""

    piece: SeifertPiece
    gluing: Gluing


def genus_by_structure(tri: regina.Triangulation3) -> Recognised | None:
    """A lower bound, if Regina recognises this closed orientable manifold and a theorem fits."""
    standard = regina.StandardTriangulation.recognise(tri)
    manifold = standard.manifold() if standard else None
    if not isinstance(manifold, _CLASSIFIED):
        return None
    # We trust Regina's recognition. Homology, which it works out from the name alone, is a check.
    if manifold.homology() != first_homology(tri):
        return None
    if isinstance(manifold, regina.SFSpace):
        return Recognised(least_genus(SeifertPiece.of(manifold)), manifold.name())
    allowed = _allows_genus_2(manifold)
    if allowed is None:
        return None
    # No lens space is a torus bundle or has an essential torus, so the genus is at least 2.
    return Recognised(2 if allowed else 3, manifold.name())


def _allows_genus_2(manifold: regina.Manifold) -> bool | None:
    """Put a torus bundle, or a graph manifold of one, two or three pieces, to its theorem."""
    if isinstance(manifold, regina.TorusBundle):
        return bundle_allows(_rows(manifold.monodromy()))
    if isinstance(manifold, regina.GraphPair):
        first, second = (SeifertPiece.of(manifold.sfs(i)) for i in (0, 1))
        return pair_allows(first, second, _gluing(manifold.matchingReln()))
    if isinstance(manifold, regina.GraphTriple):
        ends = [
            GluedPiece(SeifertPiece.of(manifold.end(i)), _gluing(manifold.matchingReln(i)))
            for i in (0, 1)
        ]
        return triple_allows(SeifertPiece.of(manifold.centre()), ends)
    return loop_allows(SeifertPiece.of(manifold.sfs()), _gluing(manifold.matchingReln()))


def _rows(matrix: regina.Matrix2) -> Matrix:
    return (matrix[0][0], matrix[0][1]), (matrix[1][0], matrix[1][1])


def _gluing(matching: regina.Matrix2) -> Gluing:
    """The rows of Regina's matching relation are the fibre and the section."""
    return Gluing(*_rows(matching))


def _fibrations(piece: SeifertPiece, gluing: Gluing) -> list[GluedPiece]:
    """The piece as it is given, and in its second fibration if it has one."""
    given = GluedPiece(piece, gluing)
    if piece.other_fibre is None:
        return [given]
    refibred = _TWISTED_OVER_BAND if piece.orientable_base else _TWISTED_OVER_DISC
    reglued = Gluing(fibre=gluing.carry(piece.other_fibre), section=gluing.fibre)
    return [given, GluedPiece(refibred, reglued)]


def _is_solid_torus(piece: SeifertPiece) -> bool:
    """For a piece with one boundary torus: whether it is D(0) or D(1)."""
    return piece.is_planar_with(0, 1)


def _is_torus_times_interval(piece: SeifertPiece) -> bool:
    """For a piece with two boundary tori: whether it is A(0)."""
    return piece.is_planar_with(0)


# The next three are the rows of the docs' table of the exteriors that are Seifert fibred.


def _is_one_bridge_knot(exterior: SeifertPiece, meridian: Slope) -> bool:
    """Whether it is the exterior of a 1-bridge knot in a lens space, S³ or S²×S¹."""
    if exterior.is_mobius_with(1):
        return exterior.has_n_1(meridian)
    return exterior.is_planar_with(2) and intersections_with_fibre(meridian) == 1


def _is_two_bridge_knot(exterior: SeifertPiece, meridian: Slope) -> bool:
    """Whether it is the exterior of a 2-bridge knot in S³, which is then a torus knot T(2, q)."""
    return exterior.is_planar_with(2) and 2 in exterior.orders and exterior.has_n_1(meridian)


def _is_two_bridge_link(exterior: SeifertPiece, meridians: list[Slope]) -> bool:
    """Whether it is the exterior of a 2-bridge link in S³, other than the Hopf link."""
    return exterior.is_planar_with(1) and exterior.has_n_1(*meridians)


def pair_allows(first: SeifertPiece, second: SeifertPiece, gluing: Gluing) -> bool | None:
    """Cases 1 and 2, for two pieces that each have one boundary torus.

    `gluing` gives the second's fibre and section as slopes of the first. The answer is None if the
    torus is not that of a JSJ decomposition: if a piece is a solid torus, or the fibres match.
    """
    if _is_solid_torus(first) or _is_solid_torus(second):
        return None
    allowed = False
    # Both gluings are written in the first piece's given basis. Either piece may be the exterior.
    for a, b in product(_fibrations(first, Gluing(FIBRE, SECTION)), _fibrations(second, gluing)):
        for fibred, exterior in ((a, b), (b, a)):
            meridian = exterior.gluing.inverse().carry(fibred.gluing.fibre)
            if intersections_with_fibre(meridian) == 0:
                return None
            if _is_case_1_or_2(fibred.piece, exterior.piece, meridian):
                allowed = True
    return allowed


def _is_case_1_or_2(fibred: SeifertPiece, exterior: SeifertPiece, meridian: Slope) -> bool:
    """`meridian` is the slope of the exterior to which the other piece's fibre is glued."""
    if fibred.is_planar_with(2):  # this covers D(2) in case 2, as a 2-bridge knot passes here too
        return _is_one_bridge_knot(exterior, meridian)
    if fibred.is_mobius_with(0, 1, 2) or fibred.is_planar_with(3):
        return _is_two_bridge_knot(exterior, meridian)
    return False


def triple_allows(centre: SeifertPiece, ends: list[GluedPiece]) -> bool | None:
    """Case 3: the exterior of a 2-bridge link, between two copies of D(2).

    The two ends' gluings are written as slopes of the centre. The answer is None if the tori are
    not those of a JSJ decomposition: if a piece is T²×I or a solid torus, or fibres match.
    """
    fibrations = [fibration for end in ends for fibration in _fibrations(*end)]
    if _is_torus_times_interval(centre):
        return None
    for piece, gluing in fibrations:
        if _is_solid_torus(piece) or intersections_with_fibre(gluing.fibre) == 0:
            return None
    # An end is D(2) in at most one of its fibrations, so two meridians means one from each end.
    meridians = [gluing.fibre for piece, gluing in fibrations if piece.is_planar_with(2)]
    return len(meridians) == 2 and _is_two_bridge_link(centre, meridians)


def loop_allows(piece: SeifertPiece, gluing: Gluing) -> bool | None:
    """Case 4, for one piece whose two boundary tori are glued together.

    That case has two parts, A(≤ 2) and the exterior of a 2-bridge link, so here one is T²×I. The
    answer is None if the piece itself is T²×I, or its fibres match across the torus.
    """
    if _is_torus_times_interval(piece) or intersections_with_fibre(gluing.fibre) == 0:
        return None
    # Either T²×I is the exterior, of the Hopf link, whose two meridians meet once.
    if piece.is_planar_with(1, 2) and intersections_with_fibre(gluing.fibre) == 1:
        return True
    # Or T²×I is A(0), and the piece is the exterior, glued meridian to meridian. A meridian (x, 1)
    # meets the fibre once on the other torus too, so x·fibre[1] + section[1] = ±1. If the division
    # is not exact, then the slope is one more candidate, which is tested like any other.
    for sign in (1, -1):
        meridian = ((sign - gluing.section[1]) // gluing.fibre[1], 1)
        if _is_two_bridge_link(piece, [meridian, gluing.carry(meridian)]):
            return True
    return False


def bundle_allows(monodromy: Matrix) -> bool:
    """Whether the torus bundle with monodromy A has genus 2.

    A must have determinant 1. The genus is 2 exactly when det(v, Av) = ±1 for some integer vector v
    (Cooper and Scharlemann; Takahashi and Ochiai). For v = (x, y), det(v, Av) is a quadratic form
    ax² + bxy + cy².
    """
    (p, q), (r, s) = monodromy
    a, b, c = r, s - p, -q
    if abs(p + s) <= 2:
        # The discriminant, trace² − 4, is −4, −3 or 0. Such a form is equivalent to a multiple of
        # x² + y², of x² + xy + y² or of x², and each of those takes the value 1.
        return gcd(a, b, c) == 1
    return _takes_a_unit_value(a, b, c)


def _takes_a_unit_value(a: int, b: int, c: int) -> bool:
    """Whether ax² + bxy + cy² takes the value ±1. Its discriminant must be positive and no square.

    Each step of Gauss's reduction gives an equivalent form, and the steps end by going round the
    cycle of all the reduced ones. The value ±1 is taken exactly when it is the `a` of one of them.
    """
    discriminant = b * b - 4 * a * c
    root = isqrt(discriminant)
    seen = set()
    while (a, b, c) not in seen:
        seen.add((a, b, c))
        # The next b is the greatest number up to `limit` that is −b modulo 2c.
        limit = max(root, abs(c))
        b = limit - (limit + b) % (2 * abs(c))
        a, c = c, (b * b - discriminant) // (4 * c)
    return any(abs(leading) == 1 for leading, _, _ in seen)
