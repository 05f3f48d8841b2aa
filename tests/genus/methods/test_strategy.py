"""Each stage keeps to its own preconditions, wherever a list puts it."""

from copy import deepcopy
from functools import partial
from itertools import chain, product
from random import Random

import pytest
import regina

from genus.tools import WEEKS, answer, seifert, small, space_of
from heegaard_genus import Result
from heegaard_genus.certificates.closed.low_genus import NotLens, Sphere
from heegaard_genus.certificates.cusped.low_genus import Genus1, NotGenus1
from heegaard_genus.certificates.row import check
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.attempt import Attempt, nothing_known
from heegaard_genus.methods.complete.replay import replay
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.exact.genus_1 import not_lens_by_torus
from heegaard_genus.methods.exact.spheres import sphere_or_not
from heegaard_genus.methods.interval import Lower, Upper
from heegaard_genus.methods.names import FIRST_PASS, METHODS
from heegaard_genus.methods.strategy import CUSPED_STAGES, STAGES, Conditional, Strategy
from heegaard_genus.methods.walk import Route
from heegaard_genus.tasks.compute import _checked_row
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces


def test_the_methods_on_offer_are_those_with_stages():
    assert tuple(STAGES) == METHODS


@pytest.mark.parametrize("genus", [0, 4])
def test_the_complete_search_refuses_a_genus_that_its_proof_leaves_out(genus):
    space = space_of(WEEKS)
    with pytest.raises(ValueError, match=f"genus {genus}"):
        search(space, fundamental_surfaces(space, 0), genus)


def unconditional(stage):
    """Without the strategy's condition, which would keep it from most small manifolds."""
    return stage.stage if isinstance(stage, Conditional) else stage


def function_of(stage):
    return stage.func if isinstance(stage, partial) else stage


CLOSED, CUSPED = (
    list(dict.fromkeys(map(unconditional, chain(*methods.values()))))
    for methods in (STAGES, CUSPED_STAGES)
)


def subdivided(isosig):
    tri = regina.Triangulation3(isosig)
    tri.pachner(tri.tetrahedron(0))
    return tri.isoSig()


@pytest.mark.parametrize(
    ("manifold", "own", "others"),
    [(WEEKS, CLOSED, CUSPED), ("m004", CUSPED, CLOSED), ("m129", CUSPED, CLOSED)],
    ids=["closed", "one cusp", "two cusps"],
)
def test_a_stage_for_closed_or_cusped_manifolds_only_otherwise_does_nothing(manifold, own, others):
    """The attempt has no interval and no randomness, so a stage that starts work fails."""
    route = Route(load(manifold, with_cusps=True).isosig)
    own_functions = {*map(function_of, own)}
    foreign = [stage for stage in others if function_of(stage) not in own_functions]
    assert len(foreign) > 10
    for stage in foreign:
        attempt = Attempt(route, None, None, None)
        assert list(stage(attempt)) == [], stage
        assert attempt == Attempt(route, None, None, None), stage


@pytest.mark.parametrize(
    ("manifold", "bound", "complaint"),
    [
        (WEEKS, Lower(3, NotGenus1()), "no certificate for a closed manifold"),
        (WEEKS, Upper(3, Genus1()), "no certificate for a closed manifold"),
        (WEEKS, Lower(3, Sphere()), "proves no lower bound"),
        (WEEKS, Upper(3, NotLens()), "proves no upper bound"),
        ("m129", Lower(3, NotLens()), "no certificate for a cusped manifold"),
        ("m129", Upper(3, Sphere()), "no certificate for a cusped manifold"),
        ("m129", Lower(3, Genus1()), "proves no lower bound"),
        ("m129", Upper(3, NotGenus1()), "proves no upper bound"),
    ],
)
def test_a_bound_with_a_certificate_of_the_wrong_family_is_refused_and_not_kept(
    monkeypatch, manifold, bound, complaint
):
    def faulty_stage(attempt):
        yield bound

    for methods in (STAGES, CUSPED_STAGES):
        monkeypatch.setitem(methods, "auto", [faulty_stage])
    isosig = load(manifold, with_cusps=True).isosig
    interval = nothing_known(isosig)
    with pytest.raises(TypeError, match=complaint):
        list(Strategy("auto", 0).tighten(isosig, interval))
    assert interval == nothing_known(isosig)


def test_a_cyclic_group_does_not_make_a_lens_space_the_sphere():
    with pytest.raises(ValueError, match="homology sphere"):
        sphere_or_not(Route(regina.Example3.lens(7, 2).isoSig()))


def test_no_torus_is_sought_in_a_triangulation_with_several_vertices():
    isosig = subdivided(regina.Example3.lens(7, 2).isoSig())
    attempt = Attempt(Route(isosig), nothing_known(isosig), Random(0), None, toroidal=True)
    assert list(not_lens_by_torus(attempt)) == []


def assert_every_stage_alone_is_right(isosig, genus, genus_with_cusps_together):
    """Each bound is true, and its certificate proves it. So it is after the quick bounds too,
    which some stages wait for.
    """
    tri, fresh = regina.Triangulation3(isosig), nothing_known(isosig)
    blank = Result(
        isosig=isosig, tetrahedra=tri.size(), homology=tri.homology().str(), cusps=fresh.cusps
    )
    opened = deepcopy(fresh)
    list(Strategy(FIRST_PASS, 0).tighten(isosig, opened))
    for stage, start in product(CLOSED + CUSPED, [fresh] if opened.settled else [fresh, opened]):
        interval = deepcopy(start)
        attempt = Attempt(Route(isosig), interval, Random(0), Strategy("auto", 0).tighten)
        for bound in filter(None, stage(attempt)):
            truth = genus_with_cusps_together if bound.cusps_together else genus
            assert bound.genus <= truth if isinstance(bound, Lower) else bound.genus >= truth, stage
            just_this = deepcopy(fresh)
            just_this.tighten(bound)
            assert check(_checked_row(blank, just_this), replay), stage
            interval.tighten(bound)
            if interval.settled or (interval.upper and interval.upper.genus == genus):
                break


def two_lens_spaces():
    tri = regina.Example3.lens(2, 1)
    tri.connectedSumWith(regina.Example3.lens(3, 1))
    return small(tri)


@pytest.mark.parametrize(
    ("tri", "genus"),
    [
        pytest.param(regina.Example3.threeSphere(), 0, id="S3"),
        pytest.param(regina.Example3.s2xs1(), 1, id="S2xS1"),
        pytest.param(regina.Example3.lens(7, 2), 1, id="L(7,2)"),
        pytest.param(regina.Example3.lens(8, 3), 1, id="L(8,3)"),
        pytest.param(seifert((2, 1), (2, 1), (3, -2)), 2, id="prism"),
        pytest.param(two_lens_spaces(), 2, id="two lens spaces"),
    ],
)
@pytest.mark.parametrize("changed", [str, subdivided], ids=["as given", "subdivided"])
def test_any_stage_alone_is_right_on_a_closed_manifold(tri, genus, changed):
    assert_every_stage_alone_is_right(changed(tri.isoSig()), genus, genus)


@pytest.mark.parametrize(
    ("name", "genus", "tunnels"),
    [
        ("Braid[1,2]", 1, 0),  # the unknot
        ("L2a1", 1, 1),  # Hopf's link
        ("3_1", 2, 1),
        ("4_1", 2, 1),
        pytest.param("L5a1", 2, 1, marks=pytest.mark.slow),  # Whitehead's link
        pytest.param("s776", 2, 2, marks=pytest.mark.slow),  # the chain of three links
    ],
)
def test_any_stage_alone_is_right_on_a_cusped_manifold(name, genus, tunnels):
    assert_every_stage_alone_is_right(load(name, with_cusps=True).isosig, genus, tunnels + 1)


def test_a_triangulation_that_fails_a_hypothesis_far_from_a_small_one_is_left():
    result = answer("ALALLvLvvAwMAMQMQQccbbfflqonutrpvsyxyvzuwuwxzzqqndplwosalbolpqmmmwvksksow")
    assert (result.genus_certified, result.tetrahedra > 22) == (3, True)
    assert result.search_tetrahedra < 22


def test_a_filling_escapes_a_parent_that_always_fills_badly():
    assert answer("s741(4,1)", "quick").tetrahedra < 20  # 29 from the table's own triangulation
