"""A name with a prefix is KnotInfo's own knot, and not its mirror image."""

import json
import lzma
from functools import cache
from random import Random

import pytest
import regina
import snappy
from database_knotinfo import link_list

from genus.tools import answer
from heegaard_census.catalogue import diagrams
from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import knotinfo
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.inputs.manifolds.reading import diagram_of


@cache
def knots():
    return {knot["name"]: knot for knot in link_list()[2:]}


def homfly(text):
    return regina.Link.fromPD([[label + 1 for label in row] for row in renumbered(text)]).homfly()


def renumbered(text):
    return snappy.Link(diagram_of(text)).PD_code()


@pytest.mark.parametrize(
    ("name", "slope"),
    [("3_1", 5), ("5_1", 9), ("8_19", 11), ("10_124", 14), ("11a_367", 21), ("12n_242", 18)],
)
def test_a_positive_knot_has_its_lens_space_at_a_positive_slope(name, slope):
    """Moser's pq − 1 on T(p,q), and Fintushel and Stern's 18 on P(−2,3,7)."""
    assert regina.Link.fromPD(json.loads(knots()[name]["pd_notation"])).writhe() > 0
    assert answer(f"KnotInfo:{name}({slope},1)", "quick").genus_upper_bound == 1
    assert answer(f"KnotInfo:{name}(-{slope},1)", "quick").genus_lower_bound == 2


@pytest.mark.parametrize("name", ["5_2", "4_1", "9_42", "10_162", "11n_34", "13n_100"])
def test_a_surgery_is_the_one_on_knotinfos_braid(name):
    """The braid is another column than the one that we copy."""
    theirs = snappy.Link(braid_closure=json.loads(knots()[name]["braid_notation"])).exterior()
    theirs.dehn_fill((7, 2))
    assert load(f"KnotInfo:{name}(7,2)").volume == pytest.approx(float(theirs.volume()))


def test_a_sum_has_knotinfos_handedness():
    assert homfly("KnotInfo:3_1#T(2,3)") == homfly("Braid[1,1,1,2,2,2]")
    assert homfly("KnotInfo:3_1#3_1") == homfly("Braid[1,1,1,-2,-2,-2]")
    assert homfly("Braid[1,1,1,2,2,2]") != homfly("Braid[1,1,1,-2,-2,-2]")


def test_a_picture_has_knotinfos_diagram():
    for name in Random(0).sample(sorted(knots()), 50):
        code = json.loads(knots()[name]["pd_notation"])
        assert diagram_of(f"KnotInfo:{name}") == code
        assert diagram_of(f"knotinfo: {knots()[name]['dt_name']}") == code


def test_a_links_cusps_are_in_linkinfos_order():
    """Of LinkInfo's L7n1, the first component is unknotted and the second is a trefoil."""
    assert answer("LinkInfo:L7n1{0}(1,0)").tunnel_certified == 1
    assert answer("LinkInfo:L7n1(0,0)(1,0)").tunnel_certified == 0
    assert diagram_of("LinkInfo:L2a1{1}") == [[4, 2, 3, 1], [2, 4, 1, 3]]


def test_an_exterior_keeps_the_tables_triangulation():
    assert load("KnotInfo:10_162", with_cusps=True) == load("K10n40", with_cusps=True)


@pytest.mark.parametrize(
    "text", ["KnotInfo:K14n1(1,1)", "KnotInfo:m004(5,1)", "3_1#KnotInfo:10_166"]
)
def test_an_unknown_handedness_is_refused(text):
    with pytest.raises(InvalidManifold, match="handedness is not known"):
        load(text, with_cusps=True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("11n_34(1,1)", "handedness of SnapPy's table"),
        ("Knot[3,1]#3_1", "handedness of SnapPy's table"),
        ("3_1#DT[4,6,2]", "whether its summand is mirrored"),
        ("KnotInfo:10_166", "SnapPy's was read"),
    ],
)
def test_a_reading_that_may_not_be_meant_gets_a_note(text, words):
    assert words in load(text, with_cusps=True).note


@pytest.mark.parametrize("text", ["11n_34", "m004(5,1)", "3_1#4_1", "KnotInfo:11n_34#3_1"])
def test_a_plain_reading_gets_none(text):
    assert not load(text, with_cusps=True).note


@pytest.mark.slow
def test_the_packaged_diagrams_are_what_the_script_makes():
    packaged = lzma.decompress(knotinfo.FILE.read_bytes()).decode().splitlines()
    assert packaged[2:] == list(diagrams.lines())[2:]  # the credit names a version
