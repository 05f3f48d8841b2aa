"""The closed `drilling` and `parent` certificates, and `quick_moves`: true ones and forgeries."""

import json
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest
import regina

from genus.forging import claiming, edited, rejected
from genus.pictures.rebuilding import is_isometric, rebuilt
from genus.tools import GENUS_3, WEEKS
from heegaard_genus import Result
from heegaard_genus.certificates.base import Context
from heegaard_genus.certificates.closed.parents import ByParent
from heegaard_genus.certificates.closed.splittings import ClosedDrilling
from heegaard_genus.certificates.cusped.low_genus import Genus1
from heegaard_genus.certificates.cusped.splittings import Drilling
from heegaard_genus.errors import CertificateError
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.topology.structures.compression_bodies import drills_to_a_handlebody
from heegaard_genus.topology.triangulations.pinching import drilled
from heegaard_genus.topology.triangulations.skeleton import Skeleton

STORED = Path(__file__).parents[1] / "certificates-1-parents.jsonl"
BY_PARENT, BY_DRILLING = (Result(**json.loads(line)) for line in STORED.read_text().splitlines())


def passes(certificate, tri):
    try:
        certificate.check(tri, Context(tri.isoSig(), None))
    except CertificateError:
        return False
    return True


def is_handlebody_without(tri, edges):
    """By Regina's own drilling and recognition."""
    left = regina.Triangulation3(tri)
    fronts = [tri.edge(Skeleton.of(tri).edges[edge]).front() for edge in edges]
    for tet, place in [(front.simplex().index(), front.face()) for front in fronts]:
        left.pinchEdge(left.tetrahedron(tet).edge(place))
    left.simplify()
    return left.recogniseHandlebody() == len(edges)


def test_two_edges_pass_exactly_where_regina_drills_out_a_handlebody():
    tri = regina.Example3.poincare()
    pairs = list(combinations(range(tri.countEdges()), 2))
    weeks = regina.Triangulation3(WEEKS)
    cases = [(tri, pair) for pair in pairs[:3]] + [(weeks, (0, edge)) for edge in range(1, 6)]
    verdicts = [passes(ClosedDrilling(edges=list(pair)), each) for each, pair in cases]
    assert verdicts == [is_handlebody_without(each, pair) for each, pair in cases]
    assert set(verdicts) == {True, False}


def test_no_two_edges_of_a_manifold_of_genus_3_pass_in_either_kind():
    tri = regina.Triangulation3(load(GENUS_3).isosig)
    for first, second in list(combinations(range(tri.countEdges()), 2))[::5]:
        assert not drills_to_a_handlebody(tri, {first, second})
        assert not passes(ByParent(edge=first, parent=Drilling(edges=[second])), tri)


def test_the_core_of_a_lens_space_leaves_a_solid_torus():
    tri = regina.Triangulation3(regina.Example3.lens(7, 2).isoSig())
    edges = range(tri.countEdges())
    cores = [edge for edge in edges if drilled(tri, edge).isSolidTorus()]
    assert cores
    assert [edge for edge in edges if passes(ClosedDrilling(edges=[edge]), tri)] == cores
    assert [edge for edge in edges if passes(ByParent(edge=edge, parent=Genus1()), tri)] == cores


@pytest.mark.parametrize(
    "certificate", [ClosedDrilling(edges=[0, 1]), ByParent(edge=0, parent=Genus1())]
)
def test_a_second_vertex_is_refused(certificate):
    """An edge between two vertices is no loop, so the count of handles would be wrong."""
    tri = regina.Triangulation3(WEEKS)
    tri.pachner(tri.tetrahedron(0))
    with pytest.raises(CertificateError, match="more than one vertex"):
        certificate.check(tri, Context(tri.isoSig(), None))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"edges": []}, "there are no edges"),
        ({"edges": [0, 99]}, "edges"),
        ({"edges": [-1, 0]}, "edges"),
        ({"edges": lambda edges: edges[:1]}, "not shown to be a handlebody"),
        ({"edges": lambda edges: edges[:1] * 2}, "not shown to be a handlebody"),
        ({"quick_moves": lambda moves: moves[:-1]}, "lead somewhere else"),
        ({"quick_moves": lambda moves: [["2-1", 0, [0, 1]], *moves]}, "not legal"),
        ({"quick_moves": lambda moves: [["1-4", 0, []], *moves]}, "not legal"),
    ],
)
def test_a_forged_drilling_is_refused(changes, fault):
    rejected(edited(BY_DRILLING, "upper", **changes), fault)


def within(**changes):
    return {"parent": lambda parent: parent | changes}


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"edge": 99}, "edges"),
        ({"edge": -1}, "edges"),
        ({"edge": lambda edge: edge ^ 1}, "not legal|lead somewhere else"),
        (within(edges=[]), "do not close up|there are no edges"),
        (within(quick_moves=[]), "lead somewhere else"),
        (within(kind="angle-structure"), "no upper bound of kind"),
        (within(kind="parent"), "no upper bound of kind"),
    ],
)
def test_a_forged_parent_is_refused(changes, fault):
    rejected(edited(BY_PARENT, "upper", **changes), fault)


@pytest.mark.parametrize("row", [BY_PARENT, BY_DRILLING], ids=["parent", "drilling"])
def test_neither_may_claim_less_than_it_proves(row):
    rejected(replace(row, **claiming("genus", 1)), "certificate")


def test_a_drilling_gives_a_splitting_and_a_diagram_of_the_manifold():
    splitting = BY_DRILLING.splitting()
    assert (splitting.kind, splitting.surface.eulerChar()) == ("heegaard", -2)
    assert is_isometric(rebuilt(BY_DRILLING.diagram().curves), BY_DRILLING.name)


def test_a_parent_gives_a_splitting_of_the_cusped_manifold():
    splitting = BY_PARENT.splitting()
    assert (splitting.kind, splitting.surface.eulerChar()) == ("parent", -2)
    assert splitting.triangulation.isIdeal() and "drilled out" in repr(splitting)
