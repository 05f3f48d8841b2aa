"""Tunnels at crossings: against Regina, against the lower bounds, and in the picture."""

from dataclasses import asdict, replace
from itertools import combinations

import numpy as np
import pytest
import regina
import snappy
from hypothesis import given
from hypothesis import strategies as st

from genus.knots import drilled_genus
from genus.tools import answer, homomorphisms, seeded
from heegaard_genus import Result, tunnel_number
from heegaard_genus.inputs.links.planar import link_of
from heegaard_genus.inputs.manifolds.reading import diagram_of
from heegaard_genus.pictures.unknotting import drawing, finding
from heegaard_genus.pictures.unknotting.dehn import _left_over, dehn_relators, tunnel_system
from heegaard_genus.topology.groups.presentations import from_regina
from heegaard_genus.topology.groups.words import joined

NAMES = ["3_1", "4_1", "8_18", "8_19", "K11n34", "L6a4", "L5a1", "3_1#4_1"]


@pytest.mark.parametrize("name", NAMES)
def test_dehns_presentation_is_of_the_links_group(name):
    code = diagram_of(name)
    group = link_of(code).group()
    theirs = homomorphisms(group.countGenerators(), joined(map(from_regina, group.relations())))
    assert homomorphisms(len(code) + 2, joined([[1], *dehn_relators(code)])) == theirs


@pytest.mark.parametrize("name", NAMES)
def test_the_crossings_are_as_few_as_the_tunnel_number_and_leave_a_handlebody(name):
    result = tunnel_number(name)
    system = result.tunnel_crossings()
    assert len(system.crossings) == result.tunnel_certified and not system.moved
    assert drilled_genus(system.pd_code, system.crossings) == result.tunnel_certified + 1
    assert tunnel_system(diagram_of(name), result.tunnel_certified - 1) is None


@pytest.mark.parametrize(("name", "size"), [("8_14", 1), ("9_26", 1), ("L6a4", 2)])
def test_regina_agrees_on_every_set_of_crossings(name, size):
    code = diagram_of(name)
    sets = list(combinations(range(len(code)), size))
    ours = [_left_over(dehn_relators(code), crossings) == (0, 0) for crossings in sets]
    assert ours == [drilled_genus(code, crossings) == size + 1 for crossings in sets]
    assert set(ours) == {True, False}


def test_the_users_code_is_kept_with_its_labels_and_kinks():
    code = [[10, 50, 20, 40], [30, 80, 40, 60], [50, 30, 60, 20], [80, 70, 70, 10]]
    link = snappy.Link(code)
    link.name = "K12n642"  # a label, and not of this knot
    assert tunnel_number(code).tunnel_crossings().pd_code == tuple(map(tuple, code))
    assert len(tunnel_number(link).tunnel_crossings().pd_code) == 4


def test_a_row_of_a_table_is_trusted_for_its_name_only_if_that_fits():
    row = Result(**asdict(answer("K11n34")))
    assert len(replace(row, name="K11n34").tunnel_crossings().pd_code) == 11
    drawn = replace(row, name="K11n42").tunnel_crossings()  # labelled as its mutant
    assert drawn.name in ("K11n34", "11_51")  # SnapPy's two names for it


def test_a_census_knot_has_its_tables_diagram_and_other_manifolds_have_none():
    assert len(tunnel_number("m004").tunnel_crossings().pd_code) == 4
    with pytest.raises(ValueError, match="no diagram of it is known"):
        tunnel_number("m003").tunnel_crossings()
    with pytest.raises(ValueError, match="no tunnels are known"):
        answer("L(7,2)").tunnel_crossings()


def test_a_bound_that_is_out_of_reach_is_owned_up_to():
    row = replace(tunnel_number("8_18"), tunnel_lower_bound=1, tunnel_upper_bound=1)
    system = row.tunnel_crossings(timeout=1)
    assert len(system.crossings) == 2 and not system.moved
    assert "No system as small as the bound of 1" in str(system)


@pytest.mark.parametrize(
    ("text", "tunnels"), [("Braid[1,1,1,3,3]", 3), ("BR[4,{}]", 3), ("0_1", 0)]
)
def test_a_split_diagram_is_joined_up(text, tunnels):
    code = diagram_of(text)
    *_, (other, crossings) = finding.systems(code, tunnels)
    assert len(crossings) == tunnels and drilled_genus(other, crossings) == tunnels + 1
    assert link_of(other).jones() == link_of(code).jones()


@seeded(15)
@given(st.sampled_from(["8_18", "K11n34", "L6a4"]), st.randoms(use_true_random=True))
def test_no_moves_change_the_link_or_beat_its_tunnel_number(name, rng):
    link = link_of(diagram_of(name))
    moved = finding._moved(regina.Link(link), rng, 2, 20)
    assert moved.size() == link.size() + 4 and moved.jones() == link.jones()
    assert tunnel_system(moved.pdData(), 1) is None


@pytest.mark.parametrize("name", [*NAMES, "Braid[1,1,1,2,-3]", "K12n642", "Braid[1,-1]"])
def test_the_picture_is_of_the_diagram_and_not_its_mirror_image(name):
    code = diagram_of(name)
    components, places = drawing.lay_out(code)
    arms = {}  # the strand that leaves each crossing in each direction
    for number, ring in enumerate(components):
        passes = []
        for a, b in zip(ring, [*ring[1:], ring[0]], strict=True):
            on = [c for c, (p, _) in places.items() if abs(p - a) + abs(b - p) == abs(b - a)]
            passes += [
                (c, (b - a) / abs(b - a)) for c in sorted(on, key=lambda c: abs(places[c][0] - a))
            ]
        for i, (c, way) in enumerate(passes):
            arms[c, -way], arms[c, way] = 100 * number + i, 100 * number + (i + 1) % len(passes)
    read = [[arms[c, -places[c][1] * 1j**k] for k in range(4)] for c in range(len(code))]
    assert link_of(read).sig(False, True, False) == link_of(code).sig(False, True, False)
    pieces = [path for ring in components for path in drawing._strands(ring, [*places.values()])]
    for point, way in places.values():  # the lower strand is the one that is broken
        assert (
            sum(
                np.isclose(((path[[0, -1]] - point) / way) ** 2, drawing._GAP**2).sum()
                for path in pieces
            )
            == 2
        )


@pytest.mark.parametrize(
    ("ending", "start"), [("svg", b"<?xml"), ("PDF", b"%PDF"), ("png", b"\x89PNG")]
)
def test_a_picture_is_saved_and_shown(ending, start, tmp_path):
    system = tunnel_number("4_1").tunnel_crossings()
    system.save(tmp_path / f"knot.{ending}")
    assert (tmp_path / f"knot.{ending}").read_bytes().startswith(start)
    assert drawing._TUNNEL_COLOUR.lower() in system._repr_svg_()
    with pytest.raises(ValueError, match="must end in"):
        system.save(tmp_path / "knot.gif")


def test_a_diagram_that_was_not_given_says_whose_it_is():
    mirrored = tunnel_number(snappy.Link("5_2").mirror().exterior()).tunnel_crossings()
    assert mirrored.name in ("5_2", "K5a1") and "up to mirror image" in str(mirrored)
    assert tunnel_number("5_2").tunnel_crossings().name is None
    whitehead = replace(answer("L5a1"), name="L7n2")  # another link with that exterior
    with pytest.raises(ValueError, match="no diagram of it is known"):
        whitehead.tunnel_crossings()


@pytest.mark.parametrize("name", ["L6a4{0,1}", "L6a4(0,0)(0,0)(0,0)"])
def test_a_name_with_orientations_or_empty_slopes_has_its_diagram(name):
    assert diagram_of(name) == diagram_of("L6a4") and diagram_of("L6a4(1,1)") is None
