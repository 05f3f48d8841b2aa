"""Lower bounds that go through a Dehn filling. docs/toroidal.md has the arguments in full."""

from __future__ import annotations

import regina

from ...bound import Certificate
from ...structures.filling import filled
from ...structures.knot_sums import is_knotted, leaves_a_composing_space
from ..kinds import Checker, Tunnels, proves
from ..reading import naturals, require, surface


def _filled(tri: regina.Triangulation3, certificate: Certificate) -> regina.Triangulation3:
    for t, v, face in (side for slope in certificate["slopes"] for side in slope):
        naturals([t], "slopes' tetrahedra", tri.size())
        require(len({*naturals([v, face], "slopes' vertices", 4)}) == 2, "a slope has no such side")
    return filled(tri, certificate["slopes"])


@proves("lower", "filling", "one of its Dehn fillings has that much genus", cusped=True)
def filling(tri: regina.Triangulation3, certificate: Certificate, checker: Checker) -> int:
    """A compression body stays one when a cusp is filled, so a splitting stays one too."""
    return checker.proved(_filled(tri, certificate).isoSig(), certificate["closed"])


@proves("lower", "knot-sum", "a sum of knots needs a tunnel for each", cusped=True)
def knot_sum(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> Tunnels:
    """A knot in S³ whose exterior is a composing space and n knotted exteriors is a sum of n knots.

    The bound is then Scharlemann and Schultens's.
    """
    require(
        tri.countVertices() == 1 and _filled(tri, certificate).isSphere(),
        "it is not shown to be a knot in S³",
    )
    tori = surface(tri, certificate["surface"], connected=False)
    require(
        tori.normal() and all(t.eulerChar() == 0 for t in tori.components()),
        "they are not normal tori",
    )
    inner = [piece for piece in tori.cutAlong().triangulateComponents() if not piece.isIdeal()]
    require(
        all(piece.countBoundaryComponents() == 1 for piece in inner), "one torus is inside another"
    )
    require(
        leaves_a_composing_space(tori),
        "the piece with the cusp is not shown to be a composing space",
    )
    require(all(map(is_knotted, inner)), "a summand is the unknot")
    return Tunnels(len(inner))
