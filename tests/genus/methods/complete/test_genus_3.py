"""The closed search at genus 3, against brute force on Regina's standard surfaces."""

from collections import defaultdict
from functools import cache

import pytest

from genus.methods.complete.brute_force import (
    TRIANGULATIONS,
    component_labels,
    tube_connects,
    with_tori,
)
from genus.tools import GENUS_3, answer, has_link, invariants, space_of, standard_basis
from heegaard_genus.certificates.row import check
from heegaard_genus.methods.complete.almost_normal import Candidate
from heegaard_genus.methods.complete.candidates import Candidates
from heegaard_genus.methods.complete.replay import replay
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.complete.sides import regina_genera
from heegaard_genus.topology.surfaces.coordinates import admissible, octagons
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces

QUICK = ["fLLQcbeddeehhnkxx", "hLLAAkbedeefgghhntexqw", "iLLPPMcceefefghhhtateekxk"]
# Those with 6 to 8 tetrahedra.
SLOW = [isosig for isosig in TRIANGULATIONS if isosig[0] in "ghi" and isosig not in QUICK]


def sums_with(parts, euler, total):
    """Every link-free sum of these (χ, surface) that lowers the total's χ by so much."""
    if euler == 0:
        yield total
    for i, (chi, part) in enumerate(parts):
        if chi >= euler and admissible(total + part) and not has_link(total + part):
            yield from sums_with(parts[i:], euler - chi, total + part)


class BruteForce:
    """Every connected, separating almost normal surface of genus 3, up to a weight.

    Left out: a tube to the vertex link, which changes nothing.
    """

    def __init__(self, isosig):
        self.space = space = space_of(isosig)
        self.surfaces = fundamental_surfaces(space, -4)
        ours = Candidates(space, self.surfaces, 3)
        self.candidates, self.fault = list(ours), ours.fault
        basis = [(space.to_regina(s).eulerChar().pythonValue(), s) for s in standard_basis(space)]
        tori = [s for euler, s in basis if euler == 0 and not octagons(s)]
        others = [(euler, s) for euler, s in basis if euler < 0 or octagons(s)]
        self.bases = defaultdict(set)  # of each surface
        self.listed = []
        for euler in (-4, -2):
            for base in sums_with(others, euler, 0 * space.link):
                weights = space.to_regina(base).edgeWeight
                if any(weights(e).pythonValue() % 2 for e in range(space.size + 1)):
                    continue
                for surface in with_tori(base, tori, max(ours.multiplicity) + 2):
                    if surface.tobytes() not in self.bases:
                        self.listed += self.closed(surface) if euler == -4 else self.tubed(surface)
                    self.bases[surface.tobytes()].add(base.tobytes())
        self.invariants = cache(lambda candidate: invariants(space, candidate))

    def closed(self, surface):
        return [Candidate("", surface)] if self.space.to_regina(surface).isConnected() else []

    def tubed(self, surface):
        if octagons(surface):
            return []
        labels = component_labels(self.space, surface)
        parts = len(set(labels.values()))
        return [
            Candidate("", surface, (edge, depth))
            for edge, depth in labels
            if depth > 0 and tube_connects(labels, parts, edge, depth)
        ]

    def uncovered(self, candidates):
        """The listed surfaces that are neither candidates, nor like one with the same base."""
        keys, on_base = {(c.surface.tobytes(), c.tube) for c in candidates}, defaultdict(list)
        for candidate in candidates:
            for base in self.bases[candidate.surface.tobytes()]:
                on_base[base].append(candidate)
        for listed in self.listed:
            if (key := listed.surface.tobytes(), listed.tube) not in keys:
                smaller = (
                    c
                    for base in self.bases[key]
                    for c in on_base[base]
                    if ((c.surface > 0) == (listed.surface > 0)).all()
                    and (c.surface <= listed.surface).all()
                )
                if self.invariants(listed) not in map(self.invariants, smaller):
                    yield listed


brute_force = cache(BruteForce)


@pytest.mark.parametrize(
    "isosig",
    QUICK + [pytest.param(s, marks=pytest.mark.slow) for s in SLOW],
)
def test_every_genus_3_surface_is_a_candidate_or_reduces_to_one(isosig):
    listed = brute_force(isosig)
    assert listed.fault is None and listed.listed
    assert list(listed.uncovered(listed.candidates)) == []
    assert {(c.surface.tobytes(), c.tube) for c in listed.candidates} <= {
        (c.surface.tobytes(), c.tube) for c in listed.listed
    }


def test_there_are_as_many_triangulations_as_the_docs_say():
    assert len(QUICK + SLOW) == 24


def test_a_tube_needs_one_more_copy_of_a_torus(monkeypatch):
    lists = [brute_force(isosig) for isosig in QUICK]
    monkeypatch.setattr(Candidates, "BESIDE_A_TUBE", 0)
    assert any(any(b.uncovered(list(Candidates(b.space, b.surfaces, 3)))) for b in lists)


@pytest.mark.parametrize("form", Candidates.FORMS)
def test_no_form_of_candidate_can_go(form):
    lists = map(brute_force, QUICK)
    assert any(any(b.uncovered([c for c in b.candidates if c.form != form])) for b in lists)


def test_the_search_finds_a_splitting_of_genus_3_and_regina_agrees():
    space = space_of(answer(GENUS_3, "quick").isosig)
    found = search(space, fundamental_surfaces(space, -4), 3)
    assert regina_genera(space, found) in ([3, 3], [2])  # the second, around a one-sided surface


@pytest.mark.slow
def test_the_seifert_weber_space_has_genus_4():
    result = answer("ododecld01_00007")
    assert (result.genus_certified, result.lower_method) == (4, "exhaustive")
    assert check(result, replay)
