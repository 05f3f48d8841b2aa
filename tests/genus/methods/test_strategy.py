"""Each stage keeps to its own preconditions, wherever a list puts it."""

from itertools import chain
from random import Random

import pytest
import regina

from genus.methods.test_theorems import KNOWN
from genus.tools import WEEKS, answer, complex_of
from heegaard_genus.methods.attempt import Attempt, nothing_known
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.strategy import STAGES, Strategy
from heegaard_genus.methods.walk import Route
from heegaard_genus.surfaces.enumeration.fundamental import fundamental_surfaces
from heegaard_genus.tasks.task import METHODS


def test_the_methods_on_offer_are_those_with_stages():
    assert tuple(STAGES) == METHODS


@pytest.mark.parametrize("genus", [0, 4])
def test_the_complete_search_refuses_a_genus_that_its_proof_leaves_out(genus):
    cx = complex_of(WEEKS)
    with pytest.raises(ValueError, match=f"genus {genus}"):
        search(cx, fundamental_surfaces(cx, 0), genus)


@pytest.mark.parametrize("name", ["S3", "S2xS1", "L(8,3)", "prism", "two lens spaces"])
@pytest.mark.parametrize("subdivided", [False, True])
def test_any_stage_alone_gives_true_bounds(name, subdivided):
    isosig, genus = KNOWN[name]
    if subdivided:
        tri = regina.Triangulation3(isosig)
        tri.pachner(tri.tetrahedron(0))
        isosig = tri.isoSig()
    for stage in dict.fromkeys(chain(*STAGES.values())):
        interval = nothing_known(isosig)
        for bound in stage(
            Attempt(Route(isosig), interval, Random(0), Strategy("auto", 0).tighten)
        ):
            interval.tighten(bound)
            if interval.settled or (interval.upper and interval.upper.genus == genus):
                break
        assert interval.lower.genus <= genus <= (interval.upper.genus if interval.upper else genus)


def test_a_triangulation_that_is_unfit_and_far_from_a_small_one_is_left_behind():
    result = answer("ALALLvLvvAwMAMQMQQccbbfflqonutrpvsyxyvzuwuwxzzqqndplwosalbolpqmmmwvksksow")
    assert (result.genus_certified, result.tetrahedra > 22) == (3, True)
    assert result.search_tetrahedra < 22


def test_a_filling_escapes_a_parent_that_always_fills_badly():
    assert answer("s741(4,1)", "quick").tetrahedra < 20  # 29 from the table's own triangulation
