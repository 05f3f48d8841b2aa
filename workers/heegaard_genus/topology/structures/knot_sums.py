"""Recognising the exterior of a sum of knots by the tori round its summands."""

from __future__ import annotations

import regina

from heegaard_genus.topology.groups.standard_forms import is_free_group_times_z
from heegaard_genus.topology.groups.tietze import Presentation
from heegaard_genus.topology.triangulations.complement import pieces_of_complement


def leaves_a_composing_space(tori: regina.NormalSurface) -> bool:
    """For n tori that each cut off a piece with no cusp, in a manifold with one cusp.

    True proves that n ≥ 2, and that what is left is a planar surface times a circle. Its group is a
    free group of rank n times Z. So it is Seifert fibred (Waldhausen, Perelman), with no
    exceptional fibre, over an orientable base with that group and n + 1 boundary curves.
    """
    pieces = pieces_of_complement(tori)
    (outer,), summands = (piece for piece in pieces if piece.cusps), len(pieces) - 1
    group = Presentation.of(outer.generators, outer.relators)
    return summands >= 2 and is_free_group_times_z(group, summands)


def is_knotted(piece: regina.Triangulation3) -> bool:
    """Exact, for a knot's exterior. A small cover with more homology than Z is the quick way."""
    piece.simplify()
    group = piece.group()
    degrees = range(2, 7 if group.countGenerators() <= 3 else 4)
    covers = (cover for degree in degrees for cover in group.enumerateCovers(degree))
    return any(not cover.abelianisation().isZ() for cover in covers) or not piece.isSolidTorus()
