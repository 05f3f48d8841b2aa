"""Moves, as certificates record them."""

import json
from random import Random

import pytest
import regina
from hypothesis import given
from hypothesis import strategies as st

from controls import second_checker
from genus.tools import WEEKS, seeded
from heegaard_genus.certificates.closed.algebra import Homology
from heegaard_genus.certificates.cusped.algebra import CuspedHomology
from heegaard_genus.certificates.storage import to_json
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.walk import Route, Walk
from heegaard_genus.topology.triangulations.moves import perform
from heegaard_genus.topology.triangulations.pinching import drilled


@pytest.mark.parametrize("move", [(), ("2-3", 0), ("2-3", 0, [0, 1, 2], 0)])
def test_a_move_that_does_not_have_three_parts_is_refused(move):
    tri = regina.Example3.figureEight()
    assert perform(tri, move) is False
    assert tri.size() == 2
    assert perform(tri, ("2-3", 0, [0, 1, 2]))


def test_a_2_1_move_merges_with_the_tetrahedron_opposite_the_first_end():
    outcomes = 0
    for edge_to_drill in range(regina.Triangulation3(WEEKS).countEdges()):
        tri = drilled(regina.Triangulation3(WEEKS), edge_to_drill)
        edge = next(edge for edge in tri.edges() if edge.degree() == 1)
        tet, vertices = edge.front().simplex(), edge.front().vertices()
        for first, second in ((vertices[0], vertices[1]), (vertices[1], vertices[0])):
            moved = regina.Triangulation3(tri)
            for each in moved.tetrahedra():
                each.setDescription(str(each.index()))
            if perform(moved, ("2-1", tet.index(), [first, second])):
                left = {each.description() for each in moved.tetrahedra()}
                gone = {t for t in range(tri.size()) if str(t) not in left}
                assert gone == {tet.index(), tet.adjacentSimplex(first).index()}
                outcomes += 1
    assert outcomes >= 10


def test_the_first_quick_move_is_read_in_the_signature_as_written():
    written = "jvLPLQQefghghifiigaxxhdingk"
    assert regina.Triangulation3(written).isoSig() != written
    walk = Walk.begin(Route(written)).shaken(Random(0), 4, down=False)
    assert walk.attach(Homology()).triangulation_from(written).isIsomorphicTo(walk.tri)


@seeded(10)
@given(st.sampled_from(["m004", "m129", WEEKS]), st.integers(0, 999))
def test_quick_moves_lead_where_the_walk_went(name, seed):
    rng = Random(seed)
    isosig = load(name, with_cusps=True).isosig
    route = Walk.begin(Route(isosig)).shaken(rng, 3, down=False).route()
    walk = Walk.begin(route).settled(rng, 20).shaken(rng, 4, down=False)
    certificate = walk.attach(CuspedHomology() if name != WEEKS else Homology())
    assert certificate.quick_moves and certificate.moves == route.moves
    assert certificate.triangulation_from(isosig).isIsomorphicTo(walk.tri)
    stored = json.loads(to_json(certificate))
    assert second_checker.follow_moves(isosig, stored).triangulation.isIsomorphicTo(walk.tri)
