"""The checker must reject every certificate that proves less than its row says."""

import json
import subprocess
import sys
from dataclasses import asdict, replace
from pathlib import Path

import pytest

from genus.forging import as_stored, edited, rejected, row
from genus.known import KNOWN_CLOSED
from genus.tools import GENUS_3, POINCARE, WEEKS, space_of
from heegaard_genus import Result
from heegaard_genus.certificates.row import check
from heegaard_genus.methods.complete.candidates import Candidates
from heegaard_genus.methods.complete.replay import replay
from heegaard_genus.methods.complete.sides import is_splitting, splitting_bound
from heegaard_genus.methods.walk import Route
from heegaard_genus.topology.surfaces.coordinates import from_regina
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces

SUM = KNOWN_CLOSED["three lens spaces"][0]


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"genus_lower_bound": 3, "genus_upper_bound": 3, "genus_certified": 3}, "proves 2, not 3"),
        ({"genus_lower_bound": 1, "genus_upper_bound": 1, "genus_certified": 1}, "proves 2, not 1"),
        ({"genus_certified": 3}, "genus_certified"),
        ({"upper_certificate": None}, "needs a certificate"),
        ({"upper_certificate": "[1"}, "malformed"),
        ({"lower_certificate": "7"}, "malformed"),
        ({"lower_method": "homology"}, "not of kind"),
        ({"isosig": "!"}, "not a signature"),
        ({"isosig": ""}, "not a closed"),
        ({"isosig": "cPcbbbiht"}, "not a closed"),
        ({"homology": "Z"}, "homology"),
        ({"tetrahedra": 1}, "tetrahedra"),
    ],
)
def test_a_changed_column(changes, fault):
    assert check(row(POINCARE))
    rejected(replace(row(POINCARE), **changes), fault)


@pytest.mark.parametrize(
    ("manifold", "method", "side", "changes", "fault"),
    [
        (POINCARE, "auto", "upper", {"version": 2}, "version"),
        (POINCARE, "auto", "upper", {"isosig": WEEKS}, "another triangulation"),
        (POINCARE, "auto", "upper", {"kind": "sphere"}, "not the 3-sphere"),
        (POINCARE, "auto", "upper", {"kind": "homology"}, "no upper bound"),
        (POINCARE, "auto", "upper", {"edges": lambda e: e[:1]}, "exactly one"),
        (POINCARE, "auto", "upper", {"edges": [-1, 0]}, "in range"),
        (POINCARE, "auto", "upper", {"triangles": lambda t: t[:-1]}, "every edge"),
        (POINCARE, "auto", "upper", {"moves": [["3-2", 0, [0, 1]]]}, "not legal"),
        (POINCARE, "auto", "upper", {"moves": [["2-3", 99, [0, 1, 2]]]}, "not legal"),
        (POINCARE, "auto", "upper", {"moves": [["2-3", 0, [0, 1, 1]]]}, "not legal"),
        (POINCARE, "auto", "upper", {"triangulation": WEEKS}, "somewhere else"),
        (POINCARE, "auto", "lower", {"permutations": [[0, 1]] * 6}, "commute"),
        (POINCARE, "auto", "lower", {"permutations": [[0, 0]] * 6}, "no permutation"),
        (POINCARE, "auto", "lower", {"permutations": lambda p: p[::-1]}, "trivially"),
        (POINCARE, "auto", "lower", {"permutations": [[0, 1]] * 6, "kind": "cover"}, "connected"),
        (KNOWN_CLOSED["S3"][0], "auto", "lower", {"kind": "not-sphere"}, "is the 3-sphere"),
        (WEEKS, "paper", "upper", {"surface": lambda s: [2 * x for x in s]}, "not connected"),
        (WEEKS, "paper", "upper", {"surface": lambda s: [s[0] + 1, *s[1:]]}, "match"),
        (WEEKS, "paper", "upper", {"surface": lambda s: [1] * len(s)}, "cross"),
        (WEEKS, "paper", "upper", {"surface": lambda s: s[1:]}, "do not fit"),
        (WEEKS, "paper", "upper", {"gadget": [0, [0, 0, 0, 0]]}, "position"),
        (SUM, "auto", "lower", {"summands": lambda s: s + s}, "other summands"),
        (WEEKS, "paper", "upper", {"surface": lambda s: [x << 62 for x in s]}, "too large"),
        (GENUS_3, "auto", "lower", {"candidates": {}}, "record of a search"),
        (GENUS_3, "auto", "lower", {"digest": ""}, "record of a search"),
        (GENUS_3, "auto", "lower", {"premise": {"kind": "not-sphere"}}, "premise"),
    ],
)
def test_a_changed_certificate(manifold, method, side, changes, fault):
    rejected(edited(row(manifold, method), side, **changes), fault)


@pytest.mark.parametrize(("sample", "kinds"), [("1", 13), ("1-lens-genus-4", 6)])
def test_every_kind_of_version_1_certificate_still_proves_its_bound(sample, kinds):
    lines = Path(__file__).parent.with_name(f"certificates-{sample}.jsonl").read_text().splitlines()
    rows = [Result(**json.loads(line)) for line in lines]
    assert all(check(stored, replay=replay) for stored in rows)
    assert len({kind for r in rows for kind in (r.lower_method, r.upper_method) if kind}) == kinds


def test_a_surface_that_is_no_splitting():
    space = space_of(WEEKS)
    wrong = next(
        c
        for c in Candidates(space, fundamental_surfaces(space, -2), 2)
        if not is_splitting(space, c)
    )
    fields = as_stored(splitting_bound(Route(WEEKS), space, wrong).certificate)
    rejected(edited(row(WEEKS), "upper", **fields), "not a handlebody")


def test_a_torus_cannot_split_a_sum():
    result = row(SUM)
    space = space_of(json.loads(result.lower_certificate).get("triangulation", SUM))
    torus = next(
        s
        for s in (from_regina(e.linkingSurface()[0]) for e in space.tri.edges())
        if space.euler(s) == 0
    )
    rejected(edited(result, "lower", sphere=torus.ravel().tolist()), "no normal sphere")


@pytest.mark.parametrize(
    "changes",
    [{"digest": "0" * 64}, {"tori": lambda t: t[1:]}, {"candidates": lambda c: c | {"tube": 0}}],
)
def test_a_replay_compares_the_whole_record(changes):
    rejected(edited(row(GENUS_3), "lower", **changes), "replay differs", replay=replay)


def test_only_a_replay_exposes_a_search_that_never_ran():
    weeks = row(WEEKS, "exhaustive")
    forged = edited(
        replace(weeks, genus_lower_bound=3, genus_certified=None),
        "lower",
        kind="exhaustive",
        premise={"kind": "homology"},
        excluded=2,
        triangulation=WEEKS,
        tori=[],
        candidates={"tube": 1},
        digest="0" * 64,
    )
    forged = replace(forged, genus_upper_bound=None, upper_certificate=None, upper_method=None)
    forged = replace(forged, rank_certified=None)
    assert check(forged) is False
    rejected(forged, "finds a splitting", replay=replay)


def test_the_checker_loads_no_search_code():
    script = """
import json, sys
from heegaard_genus import Result
from heegaard_genus.certificates.row import check
print([check(Result(**row)) for row in json.load(sys.stdin)])
print([name for name in sorted(sys.modules) if name.startswith("heegaard_genus.")
       and {"methods", "surfaces", "jit"} & set(name.split("."))])
"""
    rows = [asdict(r) for r in (row(GENUS_3), row(WEEKS, "paper"), row(SUM), row("8_16"))]
    done = subprocess.run(
        [sys.executable, "-c", script], input=json.dumps(rows), capture_output=True, text=True
    )
    # The package's face needs the methods' names, which are strings in a module of their own.
    only_names = str(["heegaard_genus.methods", "heegaard_genus.methods.names"])
    assert done.stdout.split("\n")[:2] == ["[False, True, True, True]", only_names], done.stderr
