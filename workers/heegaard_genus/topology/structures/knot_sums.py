"""Recognising the exterior of a sum of knots by the tori round its summands."""

from __future__ import annotations

import regina

from heegaard_genus.topology.groups.standard_forms import is_free_group_times_z
from heegaard_genus.topology.groups.tietze import Presentation
from heegaard_genus.topology.triangulations.complement import pieces_of_complement

# The degrees of the covers that `is_knotted` tries before Regina's exact test. They affect only the
# time: listing covers is quick with few generators, and soon slow with more.
_FEW_GENERATORS = 3
_DEGREES_WITH_FEW_GENERATORS = range(2, 7)
_DEGREES_WITH_MORE_GENERATORS = range(2, 4)


def leaves_a_composing_space(tori: regina.NormalSurface) -> bool:
    """Whether the piece with the cusp is shown to be a planar surface times a circle.

    The manifold must have one cusp. The surface must consist of n disjoint tori, each of which cuts
    off its own piece with no cusp. The answer is False unless n ≥ 2.

    True is a proof, because the group is shown to be a free group of rank n times Z. So the piece
    is Seifert fibred (Waldhausen, Perelman), with no exceptional fibre, over an orientable base
    with that free group. As the base has n + 1 boundary curves, it is planar. False proves nothing.
    """
    pieces = pieces_of_complement(tori)
    (with_cusp,) = (piece for piece in pieces if piece.cusps)
    summands = len(pieces) - 1
    group = Presentation.of(with_cusp.generators, with_cusp.relators)
    return summands >= 2 and is_free_group_times_z(group, rank=summands)


def is_knotted(exterior: regina.Triangulation3) -> bool:
    """Whether a knot's exterior is no solid torus. Both answers are proofs.

    The triangulation is simplified in place.

    Every cover of a solid torus has H1 = Z, so a small cover with other homology is a quick proof.
    """
    exterior.simplify()
    group = exterior.group()
    is_small = group.countGenerators() <= _FEW_GENERATORS
    for degree in _DEGREES_WITH_FEW_GENERATORS if is_small else _DEGREES_WITH_MORE_GENERATORS:
        if any(not cover.abelianisation().isZ() for cover in group.enumerateCovers(degree)):
            return True
    return not exterior.isSolidTorus()
