"""Our complex of a surface's complement, against the triangulations that Regina cuts out."""

import pytest
import regina

from genus.tools import S3, WEEKS, homomorphisms, scrambled
from heegaard_genus.topology.groups.presentations import from_regina, to_regina
from heegaard_genus.topology.groups.words import joined
from heegaard_genus.topology.triangulations.complement import pieces_of_complement

LINK_WITH_THREE_CUSPS, WHITEHEAD, TREFOIL = "gLLPQccdefffhggaacv", "eLPkbdcddhgggb", "cPcbbbadu"


def invariants(generators, relators, cusps):
    """What we compare of a piece: H1, the number of maps of its group to S3, and its cusps."""
    homology = to_regina(generators, relators).abelianisation().str()
    return homology, homomorphisms(generators, joined(filter(None, relators)), [S3]), cusps


def by_regina(surface):
    for piece in surface.cutAlong().triangulateComponents():
        piece.simplify()
        group, cusps = piece.group(), sum(vertex.isIdeal() for vertex in piece.vertices())
        yield invariants(group.countGenerators(), list(map(from_regina, group.relations())), cusps)


@pytest.mark.parametrize("isosig", [WEEKS, LINK_WITH_THREE_CUSPS, WHITEHEAD, TREFOIL, "cMcabbgqw"])
def test_the_pieces_have_reginas_groups_and_cusps(isosig):
    tri = scrambled(isosig, seed=1, moves=1)
    listed = regina.NormalSurfaces(tri, regina.NormalCoords.AlmostNormal)
    embedded = [surface for surface in listed if not surface.hasMultipleOctDiscs()]
    octagonal = [surface for surface in embedded if not surface.normal()][:4]
    normal = [surface for surface in embedded if surface.normal()][:5]
    assert normal
    for surface in (*octagonal, *normal, normal[-1] * 2):
        ours = (
            invariants(p.generators, p.relators, p.cusps) for p in pieces_of_complement(surface)
        )
        assert sorted(ours) == sorted(by_regina(surface))
