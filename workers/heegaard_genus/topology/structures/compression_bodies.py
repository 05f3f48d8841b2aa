"""Whether a piece of a manifold is a compression body, as the checker decides it.

Take a piece with k cusps, and one boundary surface, of genus g. It is a compression body exactly
when its group is a free product of k copies of Z² and g − k of Z. docs/cusped.md proves that. A
compression body with no cusp is a handlebody.
"""

from __future__ import annotations

import math
from collections.abc import Set

import regina

from heegaard_genus.topology.groups.standard_forms import is_compression_body_group
from heegaard_genus.topology.groups.tietze import Presentation
from heegaard_genus.topology.triangulations.complement import Piece
from heegaard_genus.topology.triangulations.ideal import edge_relators


def drills_to_a_compression_body(tri: regina.Triangulation3, edges: Set[int], far: int) -> bool:
    """Whether drilling out these edges of an ideal triangulation leaves a compression body.

    The edges, numbered as in `Skeleton`, must form a connected graph, and `far` must be the number
    of cusps that it misses. With the cusps that they meet, the edges thicken to a compression body
    of genus len(edges) + 1. The rest of the manifold retracts onto the dual spine less the 2-cells
    round these edges, so its presentation lacks just their relators. True is a proof, and False
    proves nothing.
    """
    return is_compression_body_group(_group_without(tri, edges), len(edges) + 1, far)


def drills_to_a_handlebody(tri: regina.Triangulation3, edges: Set[int]) -> bool:
    """The same for a closed triangulation with one vertex, and at least one edge to drill.

    There the edges thicken to a handlebody of genus len(edges), which holds the vertex.
    """
    return is_compression_body_group(_group_without(tri, edges), len(edges), cusps=0)


def _group_without(tri: regina.Triangulation3, edges: Set[int]) -> Presentation:
    generators, relators = edge_relators(tri)
    kept = (word for edge, word in enumerate(relators) if edge not in edges)
    return Presentation.of(generators, kept)


def sides_in_doubt(surface: regina.NormalSurface, sides: list[Piece]) -> list[Piece]:
    """Those of the surface's `pieces_of_complement` that are not shown to be compression bodies.

    The surface must be connected, and either separate or be one-sided. Each side then has one
    boundary surface: a copy of it, or its double cover.
    """
    euler = surface.eulerChar().pythonValue()
    genus = 1 - euler // 2 if surface.isTwoSided() else 1 - euler
    return [
        side
        for side in sides
        if not is_compression_body_group(
            Presentation.of(side.generators, side.relators), genus, side.cusps
        )
    ]


def leaves_compression_bodies(
    surface: regina.NormalSurface, sides: list[Piece], most_recognised: float = math.inf
) -> bool | None:
    """Whether each side of the surface is a compression body. True and False are proofs.

    None means undecided. The surface must be connected, and either separate or be one-sided.
    `sides` must be its `pieces_of_complement`.

    Where the group of a side without cusps does not tell, Regina decides, if the side simplifies to
    at most `most_recognised` tetrahedra. That is exact, so luck affects only how long it takes.
    """
    doubtful = sides_in_doubt(surface, sides)
    verdicts: list[bool | None] = [None for side in doubtful if side.cusps]
    if any(side.cusps == 0 for side in doubtful):
        regina.RandomEngine.reseedWithDefault()  # so that what was quick once is quick again
        for piece in surface.cutAlong().triangulateComponents():
            if not piece.isIdeal():
                verdicts.append(_is_handlebody(piece, most_recognised))
    if False in verdicts:
        return False
    return None if None in verdicts else True


def _is_handlebody(piece: regina.Triangulation3, most_recognised: float) -> bool | None:
    """For a piece with one boundary surface and no cusp. None if it is too large to be decided.

    If its group is free, it is a handlebody summed with a copy of S²×S¹ for each generator beyond
    the genus of its boundary (Kneser, Perelman).
    """
    piece.simplify()
    group, genus = piece.group(), 1 - piece.eulerCharManifold()
    if group.countRelations() == 0:  # Regina's recognition can take hours, even then
        return group.countGenerators() == genus
    return piece.recogniseHandlebody() >= 0 if piece.size() <= most_recognised else None
