"""Certificates about toroidal manifolds, satellites and sums of knots, and forgeries of them."""

import json
from dataclasses import replace

import pytest

from genus.forging import claiming, edited, rejected, row
from genus.topology.structures.clauses import CLAUSES
from heegaard_genus.certificates.kinds import read_lower
from heegaard_genus.certificates.row import check
from heegaard_genus.topology.structures.filling import filled

NAMED = {name: isosig for isosig, name in CLAUSES}
GENUS_3 = NAMED["SFS [D: (2,1) (2,1)] U/m SFS [D: (2,1) (3,1)], m = [ 1,2 | 0,1 ]"]
GENUS_2 = NAMED["SFS [D: (2,1) (3,1)] U/m SFS [D: (2,1) (3,2)], m = [ 0,1 | 1,0 ]"]
HYPERBOLIC_PIECE, TWISTED = "o10_146954(0,1)", "o10_076887(2,1)"
SATELLITE, SUM = "K13n4639", "3_1#7_1"  # no small module settles either
KINDS = {
    GENUS_3: "structure",
    HYPERBOLIC_PIECE: "one-torus",
    TWISTED: "twisted",
    SATELLITE: "filling",
    SUM: "knot-sum",
}


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_proves_genus_3_with_no_search_to_replay(name):
    assert (row(name).lower_method, row(name).genus_certified) == (KINDS[name], 3) and check(
        row(name)
    )


def test_a_sum_of_three_different_knots_has_three_tunnels():
    result = row("3_1#4_1#5_2")
    assert (result.lower_method, result.tunnel_certified) == ("knot-sum", 3)


@pytest.mark.parametrize(
    ("name", "changes", "fault"),
    [
        (HYPERBOLIC_PIECE, {"kind": "structure"}, "not recognised"),
        (HYPERBOLIC_PIECE, {"slopes": [None, None]}, "allow genus 2"),
        (HYPERBOLIC_PIECE, {"slopes": [[5, 7], [5, 7]]}, "allow genus 2"),
        (
            HYPERBOLIC_PIECE,
            {"slopes": lambda s: [x and [2 * x[0], 2 * x[1]] for x in s]},
            "allow genus 2",
        ),
        (HYPERBOLIC_PIECE, {"slopes": lambda s: s[:1]}, "malformed"),
        (HYPERBOLIC_PIECE, {"degree": 1}, "allow genus 2"),
        (
            HYPERBOLIC_PIECE,
            {"surface": lambda s: [int(i % 10 < 4) for i in range(len(s))]},
            "not a normal torus",
        ),
        (TWISTED, {"values": lambda v: [1] * len(v)}, "proves [012], not 3"),
        (TWISTED, {"values": lambda v: [2] * len(v)}, "not trivial"),
        (TWISTED, {"prime": 91}, "not prime"),
        (SATELLITE, {"slopes": []}, "one simple curve"),
        (SATELLITE, {"slopes": lambda s: [s[0] * 2]}, "one simple curve"),
        (SATELLITE, {"slopes": lambda s: [s[0][1:]]}, "breaks off|do not fill"),
        (SATELLITE, {"slopes": [[[0, 1, 1]]]}, "no such side"),
        (SATELLITE, {"closed": {"kind": "homology"}}, "proves [012], not 3"),
        (SATELLITE, {"closed": {"kind": "angle-structure"}}, "no lower bound"),
        (SUM, {"slopes": [[]]}, "do not fill"),
        (SUM, {"surface": lambda s: [2 * x for x in s]}, "inside another"),
        (SUM, {"surface": lambda s: [int(i % 10 < 4) for i in range(len(s))]}, "composing space"),
    ],
)
def test_a_forgery(name, changes, fault):
    rejected(edited(row(name), "lower", **changes), fault)


def test_a_recognised_manifold_of_genus_2_gets_no_more():
    forged = edited(
        replace(row(GENUS_2), **claiming("genus", 3)),
        "lower",
        kind="structure",
        moves=[],
        triangulation=row(GENUS_2).isosig,
    )
    rejected(forged, "proves 2, not 3|not recognised")


@pytest.mark.parametrize(
    ("name", "other"), [(SATELLITE, "4_1"), (SUM, SATELLITE), (HYPERBOLIC_PIECE, GENUS_2)]
)
def test_a_certificate_moved_to_another_row(name, other):
    moved = json.dumps(json.loads(row(name).lower_certificate) | {"isosig": row(other).isosig})
    rejected(
        replace(row(other), lower_method=KINDS[name], lower_certificate=moved), "lower certificate"
    )


def test_a_knot_sum_needs_a_slope_that_gives_the_sphere():
    result = row(SATELLITE)
    given = read_lower(result.lower_certificate, has_cusps=True)
    tri = given.triangulation_from(result.isosig)
    assert not filled(tri, given.slopes).isSphere()
    cusp_torus = [1, 1, 1, 1, 0, 0, 0, 0, 0, 0] * tri.size()
    rejected(edited(result, "lower", kind="knot-sum", surface=cusp_torus), "in S³")
