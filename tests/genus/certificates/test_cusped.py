"""The checker must reject every row about a cusped manifold that claims more than it proves."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from genus.forging import as_stored, claiming, edited, rejected, row
from genus.tools import POINCARE, ideal_space
from heegaard_genus import Result
from heegaard_genus.certificates.kinds import all_kinds
from heegaard_genus.certificates.row import check
from heegaard_genus.methods.complete import sides
from heegaard_genus.methods.complete.ideal import IdealCandidates
from heegaard_genus.methods.complete.replay import replay
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces

GRANNY = "Braid[1,1,1,2,2,2]"


@pytest.mark.parametrize(
    ("name", "changes", "fault"),
    [
        ("4_1", claiming("tunnel", 2), "do not differ by 1"),
        ("4_1", claiming("tunnel", None), "do not differ by 1"),
        ("4_1", claiming("tunnel", 2) | claiming("genus", 3), "proves 2, not 3"),
        ("4_1", {"tunnel_certified": 2}, "tunnel_certified"),
        ("4_1", {"tunnel_lower_method": "homology"}, "needs a certificate"),
        ("4_1", {"cusps": 2}, "2 torus cusps"),
        ("4_1", {"cusps": 0}, "not a closed"),
        ("s776", {"cusps": 1}, "1 torus cusps"),
        ("s776", claiming("tunnel", 1), "proves 2, not 1"),
        ("s776", claiming("genus", 3), "proves 2, not 3"),
        ("s776", {"tunnel_upper_certificate": None}, "needs a certificate"),
        (POINCARE, claiming("tunnel", 1), "no tunnel number"),
        (POINCARE, {"cusps": 1}, "torus cusps"),
    ],
)
def test_a_changed_column(name, changes, fault):
    assert check(row(name))
    rejected(replace(row(name), **changes), fault)


def test_a_rank_bounds_the_tunnels_and_not_the_genus():
    chain = row("s776")
    assert (chain.homology, chain.tunnel_lower_method) == ("3 Z", "homology")
    forged = replace(
        chain, **claiming("genus", 3), lower_certificate=chain.tunnel_lower_certificate
    )
    rejected(replace(forged, lower_method="homology"), "proves 2, not 3")


def test_a_splitting_with_cusps_on_both_sides_gives_no_tunnels():
    chain = row("s776")
    moved = {
        "tunnel_upper_certificate": chain.upper_certificate,
        "tunnel_upper_method": chain.upper_method,
    }
    assert check(replace(chain, **moved))  # with a cusp taken across
    lower = dict.fromkeys(f"tunnel_lower_{end}" for end in ("bound", "method", "certificate"))
    rejected(
        replace(chain, **moved, **lower, tunnel_upper_bound=1, tunnel_certified=None),
        "proves 2, not 1",
    )


@pytest.mark.parametrize(
    ("name", "side", "changes", "fault"),
    [
        ("8_16", "upper", {"edges": lambda e: e[:1]}, "do not close up"),
        ("8_16", "upper", {"far": [0]}, "every cusp is far"),
        ("8_16", "upper", {"kind": "sphere"}, "no upper bound"),
        ("3_1", "upper", {"kind": "genus-1"}, "neither a solid torus"),
        ("3_1", "lower", {"kind": "angle-structure"}, "no strict angle"),
        ("K12a1", "lower", {"premise": lambda p: p | {"angles": [1] * len(p["angles"])}}, "2π"),
        (
            "K12a1",
            "lower",
            {"premise": lambda p: p | {"angles": [0] * len(p["angles"])}},
            "positive",
        ),
        (
            "K12a1",
            "lower",
            {"premise": lambda p: p | {"angles": [*p["angles"][:-1], 10**9]}},
            "to π",
        ),
        ("3_1", "lower", {"kind": "non-cyclic"}, "no lower bound"),
        ("3_1", "lower", {"permutations": lambda p: [[0, 1]] * len(p)}, "commute"),
        ("3_1", "lower", {"permutations": lambda p: [sorted(p[0]), *p[1:]][::-1]}, "trivially"),
        ("Braid[1]", "lower", {"kind": "not-genus-1"}, "it is a solid torus"),
        (GRANNY, "lower", {"prime": 9}, "not prime"),
        (GRANNY, "lower", {"values": lambda v: [2] * len(v)}, "not trivial|proves"),
        (GRANNY, "lower", {"values": lambda v: [1] * len(v)}, "proves 1, not 3"),
        (GRANNY, "lower", {"values": lambda v: [0] * len(v)}, "no inverse"),
        ("8_16", "upper", {"kind": "drilling", "edges": [0]}, "not shown to be a compression"),
        ("8_16", "upper", {"kind": "drilling", "edges": []}, "no edges"),
        ("8_16", "upper", {"kind": "drilling", "edges": [0, -1]}, "in range"),
        ("8_16", "lower", {"premise": {"kind": "homology"}}, "premise"),
        ("8_16", "lower", {"excluded": 3}, "premise"),
        ("8_16", "lower", {"digest": ""}, "record of a search"),
        ("L6a4", "lower", {"one_side": True}, "proves 2, not 3"),
    ],
)
def test_a_changed_certificate(name, side, changes, fault):
    method = "exhaustive" if name in ("K12a1", "8_16", "L6a4") and side == "lower" else "auto"
    rejected(edited(row(name, method), side, **changes), fault)


@pytest.mark.parametrize(
    "changes", [{"matrices": lambda m: [[[1]]] * len(m)}, {"kind": "alexander"}]
)
def test_a_changed_certificate_with_the_allowance_for_cusps(changes):
    lines = (Path(__file__).parents[1] / "certificates-1-links.jsonl").read_text().splitlines()
    (stored,) = (Result(**json.loads(line)) for line in lines if '"L9n27"' in line)
    assert stored.lower_method == "twisted"
    rejected(edited(stored, "lower", **changes), "proves 2, not 3")


def test_a_surface_with_a_handlebody_on_one_side_only():
    result, space = row("K13a2244"), ideal_space("K13a2244")
    wrong = next(
        c
        for c in IdealCandidates(space, fundamental_surfaces(space, -2), 2, False)
        if sides.is_compression_body(space, c, 1)
    )
    rejected(
        edited(result, "upper", **as_stored(sides.certificate_of(space, wrong))),
        "not shown to be a compression",
    )


def test_a_compression_body_is_known_behind_a_change_of_basis():
    space = ideal_space("m129")
    good = [
        c
        for genus in (2, 3)
        for c in IdealCandidates(space, fundamental_surfaces(space, 2 - 2 * genus), genus, False)
        if all(sides.is_compression_body(space, c, side) for side in (0, 1))
    ]
    assert len(good) >= 4 and all(sides.is_splitting(space, c) for c in good)


def test_only_a_replay_exposes_a_search_that_left_out_the_far_cusps():
    record = {
        "excluded": 2,
        "candidates": {"normal": 0, "octagon": 0, "tube": 1},
        "digest": "0" * 64,
    }
    forged = edited(
        row("s776", "quick"), "lower", kind="exhaustive", premise={"kind": "homology"}, **record
    )
    forged = replace(forged, **claiming("genus", 3))
    assert check(forged) is False
    rejected(forged, "finds a splitting", replay=replay)


def test_every_kind_of_stored_certificate_still_proves_its_bound():
    files = Path(__file__).parents[1].glob("certificates-*.jsonl")
    rows = [Result(**json.loads(line)) for file in files for line in file.read_text().splitlines()]
    rows = [stored for stored in rows if stored.cusps]
    assert all(check(stored, replay) for stored in rows)
    kinds = {(side, getattr(r, f"{side}_method")) for r in rows for side in ("lower", "upper")}
    assert kinds >= {(each.direction, each.kind) for each in all_kinds() if each.cusped}


def test_a_stored_closure_with_far_cusps_still_gives_its_surface():
    lines = (Path(__file__).parents[1] / "certificates-1-cusped.jsonl").read_text().splitlines()
    rows = (Result(**json.loads(line)) for line in lines)
    (stored,) = (each for each in rows if '"far"' in (each.upper_certificate or ""))
    assert stored.splitting().surface.eulerChar() == 2 - 2 * stored.genus_upper_bound
