"""The kinds `fixed-arcs` and `symmetry-sides`: true ones, forged ones, and what must get none."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
import regina

from genus.forging import claiming, edited, rejected, row
from genus.tools import alone
from heegaard_genus import Result
from heegaard_genus.certificates.cusped.link_symmetry import (
    FixedArcs,
    possible_tunnels,
    refutes_on_both_sides,
)
from heegaard_genus.certificates.cusped.symmetry import Witness
from heegaard_genus.certificates.row import check
from heegaard_genus.errors import CertificateError
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.lower.symmetry import stronger
from heegaard_genus.topology.groups.presentations import ShortPresentation
from heegaard_genus.topology.hyperbolic.canonical import canonical_signature
from heegaard_genus.topology.hyperbolic.cusp_sides import as_if_together
from heegaard_genus.topology.hyperbolic.fixed_arcs import Subdivision
from heegaard_genus.topology.hyperbolic.involutions import strong_inversions
from heegaard_genus.topology.hyperbolic.ways import ways_of

STORED = Path(__file__).parents[1] / "certificates-1-link-symmetry.jsonl"
ARCS, SIDES = (Result(**json.loads(line)) for line in STORED.read_text().splitlines())
ONE_TUNNEL = ["m202", "m295", "m328", "m357", "L7a6"]


@cache
def isosig(name):
    return load(name, with_cusps=True).isosig


def canonical(name):
    return regina.Triangulation3(canonical_signature(regina.Triangulation3(isosig(name)), 3))


def test_the_stages_find_the_stored_bounds():
    assert (ARCS.tunnel_lower_method, SIDES.lower_method) == ("fixed-arcs", "symmetry-sides")
    assert check(ARCS) and check(SIDES)
    found = alone(stronger.fixed_arcs, ARCS.isosig)
    assert (found.lower.genus, found.together.lower.genus) == (2, 3)
    assert alone(stronger.witnesses_on_both_sides, SIDES.isosig).lower.genus == 3
    assert alone(stronger.larger_witnesses, isosig("o9_10456")).lower.genus == 3


@pytest.mark.parametrize("name", [*ONE_TUNNEL, ARCS.name, SIDES.name, "v3227"])
def test_the_subdivision_has_the_arcs_that_the_quotient_has(name):
    tri = canonical(name)
    involutions = strong_inversions(tri)
    arcs = [len(list(Subdivision(tri).arcs_between_cusps(each))) for each in involutions]
    strands = [sum(len(set(strand.ends)) == 2 for strand in each.strands) for each in involutions]
    assert arcs == strands and any(arcs)


@pytest.mark.parametrize("name", ONE_TUNNEL)
def test_a_single_tunnel_is_among_the_arcs(name):
    assert row(name).tunnel_certified == 1
    groups = [ShortPresentation(arc.complement) for arc in possible_tunnels(canonical(name))]
    assert (2, []) in [(group.generators, group.relators) for group in groups]
    assert alone(stronger.fixed_arcs, isosig(name)).together.lower.genus == 2


def test_two_arcs_through_one_chamber_are_told_apart():
    edges = [arc.edge for arc in possible_tunnels(canonical("L14n33348"))]
    assert len({chamber for chamber, *_ in edges}) < len(set(edges)) == len(edges)


def first(field, change):
    return lambda items: [items[0] | {field: change(items[0][field])}, *items[1:]]


def trivial_on(degree):
    return lambda covers: [cover | {"degree": degree, "moving": []} for cover in covers]


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"canonical": "cPcbbbiht"}, "not the canonical"),
        ({"covers": lambda covers: covers[:-1]}, "has no cover"),
        ({"covers": first("edge", lambda edge: [edge[0] + 1, *edge[1:]])}, "has no cover"),
        ({"covers": trivial_on(1)}, "does not refute"),
        ({"covers": trivial_on(2)}, "does not refute"),  # it has the homology, but in two pieces
        ({"covers": trivial_on(0)}, "out of range"),
        ({"covers": trivial_on(10**9)}, "out of range"),
        ({"covers": first("degree", lambda degree: degree + 1)}, "another degree"),
        ({"covers": first("moving", lambda m: [[p, edges[1:]] for p, edges in m])}, "trivially"),
        ({"covers": first("moving", lambda m: [[p, [-1]] for p, _ in m])}, "in range"),
        ({"covers": first("moving", lambda m: [[[0] * len(p), e] for p, e in m])}, "permutation"),
    ],
)
def test_a_forged_cover(changes, fault):
    rejected(edited(ARCS, "tunnel_lower", **changes), fault)


def test_arcs_do_not_exclude_genus_2():
    assert (ARCS.lower_method, ARCS.genus_certified) == ("fixed-arcs", 2)
    rejected(replace(ARCS, **claiming("genus", 3)), "proves 2, not 3")


def test_arcs_say_nothing_of_a_knot():
    """It has no arc between two cusps, so the list of covers would be complete."""
    fields = {"kind": "fixed-arcs", "canonical": canonical("4_1").isoSig(), "covers": []}
    forged = replace(row("4_1"), **claiming("genus", 3), **claiming("tunnel", 2))
    rejected(edited(forged, "lower", **fields), "two cusps")


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"canonical": "cPcbbbiht"}, "not the canonical"),
        ({"witnesses": []}, "has no witness"),
        ({"witnesses": first("prime", lambda p: 101)}, "not trivial"),
        ({"witnesses": first("matrices", lambda m: [[[1]]] * len(m))}, "does not refute"),
        ({"kind": "symmetry"}, "does not refute"),
    ],
)
def test_a_forged_witness(changes, fault):
    rejected(edited(SIDES, "lower", **changes), fault)


def test_a_module_that_does_not_move_the_cusps_refutes_no_sharing():
    """This manifold has genus 2 and H1 = Z³, so the sign of the jumps has four cocycles."""
    assert row("v3227").genus_certified == 2
    tri = canonical("v3227")
    quotients = [each for each in strong_inversions(tri) if ways_of(each, False)]
    assert quotients
    for quotient in quotients:
        signs = [[[1]]] * (2 * tri.size()) + [[[2]]] * tri.size()
        witness = Witness(involution=quotient.name, prime=3, matrices=signs)
        ways = ways_of(quotient, False)
        assert witness.refutes(quotient, as_if_together(ways))
        assert not refutes_on_both_sides(witness, tri, quotient, ways)


@pytest.mark.parametrize("name", [ARCS.name, "v3223", "v3227"])
def test_no_witness_is_found_against_a_splitting_with_cusps_on_both_sides(name):
    assert alone(stronger.witnesses_on_both_sides, isosig(name)).lower.genus <= 2


def test_a_finite_vertex_is_not_counted_as_a_cusp():
    """The figure-eight knot has one tunnel, and no arc between two cusps that needs a cover."""
    tri = regina.Triangulation3(load("m004", with_cusps=True).isosig)
    certificate = FixedArcs(canonical=canonical_signature(tri, 3), covers=[])
    tri.pachner(tri.tetrahedron(0))
    with pytest.raises(CertificateError, match="not every vertex"):
        certificate.bound_on_tunnels(tri.isoSig(), replay=None)
