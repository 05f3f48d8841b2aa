"""Drilled edges, against theorems and Regina's own drilling."""

from dataclasses import replace
from itertools import combinations
from random import Random

import pytest
import regina
from hypothesis import given
from hypothesis import strategies as st

from genus.known import KNOWN_CUSPED
from genus.pictures.rebuilding import is_isometric, rebuilt
from genus.tools import answer, ideal_space, scrambled, seeded
from heegaard_genus.certificates.claims import Genus, Tunnels
from heegaard_genus.certificates.cusped.splittings import Drilling
from heegaard_genus.errors import CertificateError
from heegaard_genus.methods.attempt import Attempt, nothing_known
from heegaard_genus.methods.interval import Upper
from heegaard_genus.methods.upper.drilling import drillings, more_drillings
from heegaard_genus.methods.walk import Route
from heegaard_genus.topology.structures.compression_bodies import sides_in_doubt
from heegaard_genus.topology.triangulations.complement import pieces_of_complement
from heegaard_genus.topology.triangulations.skeleton import Skeleton


def drilled(isosig):
    """The interval from drilling alone. A bound below that of homology would raise."""
    interval = nothing_known(isosig)
    interval.tighten(Upper(5, Drilling(edges=[]), cusps_together=True))  # only to be beaten
    attempt = Attempt(Route(isosig), interval, Random(0), None)
    for stage in (drillings, more_drillings):
        for bound in stage(attempt):
            interval.tighten(bound)
    return interval


def proved(tri, edges):
    try:
        return Drilling(edges=list(edges)).check(tri, None)
    except CertificateError:
        return None


@pytest.mark.parametrize("name", ["4_1", "8_16", "L5a1", "L6a4", "s776", "Braid[1,1,1,2,2,2]"])
def test_it_reaches_the_truth_and_no_lower(name):
    interval = drilled(ideal_space(name).tri.isoSig())
    assert (interval.together.upper.genus - 1, interval.upper.genus) == KNOWN_CUSPED[name]


@seeded(15)
@given(st.sampled_from(sorted(KNOWN_CUSPED)), st.integers(0, 999), st.integers(0, 4))
def test_relabelling_and_pachner_moves_never_take_it_below_the_truth(name, seed, moves):
    interval = drilled(scrambled(ideal_space(name).tri.isoSig(), seed, moves).isoSig())
    assert (
        interval.together.upper.genus > KNOWN_CUSPED[name][0]
        and interval.upper.genus >= KNOWN_CUSPED[name][1]
    )


@pytest.mark.parametrize("name", ["5_2", "8_20", "L5a1", "L7n1"])
def test_one_edge_passes_exactly_where_regina_drills_out_a_handlebody(name):
    tri = ideal_space(name).tri
    for edge, index in enumerate(Skeleton.of(tri).edges):
        left = regina.Triangulation3(tri)
        left.pinchEdge(left.edge(index))
        left.simplify()
        is_tunnel = left.countBoundaryComponents() == 1 and left.recogniseHandlebody() == 2
        assert (proved(tri, [edge]) == Tunnels(1)) == is_tunnel


@pytest.mark.parametrize("name", ["s776", "L6a4"])
def test_the_surface_around_the_edges_has_two_compression_bodies_for_sides(name):
    tri = ideal_space(name).tri
    sets = (edges for n in (1, 2) for edges in combinations(range(tri.countEdges()), n))
    kinds = {found: edges for edges in sets if (found := proved(tri, edges))}
    assert Tunnels(2) in kinds and Genus(KNOWN_CUSPED[name][1]) in kinds
    for edges in kinds.values():
        surface = Drilling(edges=list(edges)).splitting(tri).surface
        assert surface.eulerChar() == -2 * len(edges)
        sides = pieces_of_complement(surface)
        assert len(sides) == 2 and not sides_in_doubt(surface, sides)


def test_edges_that_are_not_connected_are_refused():
    tri = ideal_space("L10a174").tri
    ends = Skeleton.of(tri).ends
    apart = next(p for p in combinations(range(len(ends)), 2) if not {*ends[p[0]]} & {*ends[p[1]]})
    with pytest.raises(CertificateError, match="not connected"):
        Drilling(edges=list(apart)).check(tri, None)


def test_edges_that_miss_a_cusp_are_not_given_as_tunnels():
    result = answer("L11n329")
    assert (result.upper_method, result.genus_certified) == ("drilling", 2)
    with pytest.raises(ValueError, match="join all the cusps"):
        replace(result, tunnel_upper_certificate=result.upper_certificate).tunnels()


@pytest.mark.parametrize("name", ["L14n13533", "L14n11551", "L14a23129"])
def test_tunnels_that_do_not_close_up_give_a_diagram_of_the_link(name):
    result = answer(name)
    assert result.tunnel_upper_method == "drilling"
    assert len(result.tunnels().edges) == result.tunnel_certified == result.diagram().genus - 1
    assert is_isometric(rebuilt(result.diagram().curves), name)


@pytest.mark.slow
def test_a_longer_walk_finds_the_tunnels_that_the_search_cannot_reach():
    assert answer("L14a30062").tunnel_certified == 3
