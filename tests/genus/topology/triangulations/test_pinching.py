"""Our drilling of an edge, against Regina's."""

import pytest
import regina

from genus.tools import POINCARE, WEEKS, scrambled
from heegaard_genus.topology.triangulations.ideal import has_only_torus_cusps
from heegaard_genus.topology.triangulations.pinching import drilled
from heegaard_genus.topology.triangulations.skeleton import Skeleton

LENS = regina.Example3.lens(8, 3).isoSig()  # its edges have degree 1 or meet a tetrahedron often
ONE_TETRAHEDRON = regina.Example3.lens(4, 1).isoSig()


def pinchings(tri, edge):
    """What Regina's `pinchEdge` gives, in each labelling with this for edge 01 of tetrahedron 0."""
    for embedding in edge.embeddings():
        for swap in (
            regina.Perm4(),
            regina.Perm4(0, 1),
            regina.Perm4(2, 3),
            regina.Perm4(1, 0, 3, 2),
        ):
            relabel = regina.Isomorphism3.identity(tri.size())
            t = embedding.simplex().index()
            relabel.setSimpImage(0, t)
            relabel.setSimpImage(t, 0)
            relabel.setFacetPerm(t, swap * embedding.vertices().inverse())
            copy = relabel(tri)
            copy.pinchEdge(copy.tetrahedron(0).edge(0, 1))
            yield copy.isoSig()


@pytest.mark.parametrize("isosig", [WEEKS, POINCARE, LENS, ONE_TETRAHEDRON])
@pytest.mark.parametrize("moves", [0, 3])
def test_it_is_one_of_the_triangulations_that_regina_can_give(isosig, moves):
    tri = scrambled(isosig, seed=0, moves=moves)
    for edge, index in enumerate(Skeleton.of(tri).edges):
        parent = drilled(tri, edge)
        assert parent.isValid() and parent.isOrientable() and has_only_torus_cusps(parent)
        assert parent.isoSig() in pinchings(tri, tri.edge(index))
