"""The candidates of the complete search, against brute force on Regina's standard surfaces."""

from functools import cache
from itertools import combinations_with_replacement, product

import pytest

from genus.methods.complete.brute_force import (
    TRIANGULATIONS,
    component_labels,
    tube_connects,
    with_tori,
)
from genus.tools import as_set, has_link, invariants, space_of, standard_basis
from heegaard_genus.methods.complete.almost_normal import Candidate
from heegaard_genus.methods.complete.candidates import Candidates
from heegaard_genus.methods.complete.sides import handlebody_genera, is_splitting
from heegaard_genus.methods.complete.tori import discs_barred, discs_used, twist_bounds
from heegaard_genus.topology.surfaces.coordinates import admissible, octagons
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces
from heegaard_genus.topology.surfaces.enumeration.reference import hilbert_basis
from heegaard_genus.topology.surfaces.sums import footprints

SEARCHED = "rLLLLzwLMMQQccdghjiklppomqonqpqhshjqgalgrjotjjqbq"  # a census manifold of genus 3
TWISTING = ["jLLLPMQcddghgghiipkrgbockuj", "jLLzzQQaceegghiiinkxnatlbsn"]


class BruteForce:
    """Every connected, separating almost normal surface of genus 2, up to a weight."""

    def __init__(self, isosig):
        self.space = space = space_of(isosig)
        self.ours = Candidates(space, fundamental_surfaces(space, -2), 2)
        self.candidates = list(self.ours)
        basis = [(space.to_regina(s).eulerChar(), s) for s in standard_basis(space)]
        self.tori = [s for euler, s in basis if euler == 0 and not octagons(s)]
        others = [
            (euler, s) for euler, s in basis if euler in (-1, -2) or (euler == 0 and octagons(s))
        ]
        self.copies = 2 * max(self.ours.multiplicity) + 4
        sums = {}
        for size in (1, 2, 3):
            for parts in combinations_with_replacement(others, size):
                if sum(euler for euler, _ in parts) == -2:
                    total = sum(s for _, s in parts)
                    if admissible(total):
                        sums |= {s.tobytes(): s for s in with_tori(total, self.tori, self.copies)}
        self.closed = [Candidate("", s) for s in sums.values() if self.separating_parts(s) == 1]
        # A tube joins at most two components, of which one may be the link.
        compressed = [*self.tori, *map(sum, combinations_with_replacement(self.tori, 2))]
        self.tubed = [
            Candidate("", s, segment)
            for s in filter(admissible, compressed)
            for segment in self.joining_segments(s)
        ]
        # Tubed, such a double has the torus's two sides on one side, and one is not solid.
        self.doubles = as_set(
            2 * t for t in self.tori if -1 in handlebody_genera(space.to_regina(t))
        )
        self.invariants = cache(lambda candidate: invariants(space, candidate))

    def separating_parts(self, surface):
        """The number of components, by Regina; 0 if the surface does not separate."""
        normal = self.space.to_regina(surface)
        if any(normal.edgeWeight(e).pythonValue() % 2 for e in range(self.space.size + 1)):
            return 0
        return len(normal.components())

    def joining_segments(self, surface):
        """The segments along which a tube leaves one component."""
        parts, labels = self.separating_parts(surface), component_labels(self.space, surface)
        return [
            (edge, depth)
            for edge, depth in labels
            if depth > 0 and tube_connects(labels, parts, edge, depth)
        ]

    def uncovered(self, candidates):
        """The listed surfaces that are neither candidates nor reduce to one."""
        closed = [c for c in candidates if c.tube is None]
        tubes = {(c.surface.tobytes(), c.tube) for c in candidates}
        empty = 0 * self.space.link
        twists = as_set(with_tori(empty, self.tori, 2 * self.copies))
        missing = []
        for listed in self.closed:
            reductions = [c for c in closed if tuple((listed.surface - c.surface).flat) in twists]
            if self.invariants(listed) not in map(self.invariants, reductions):
                missing.append(listed)
        for listed in self.tubed:
            if (listed.surface.tobytes(), listed.tube) in tubes:
                continue
            if has_link(listed.surface):
                same = [c for c in closed if (c.surface + self.space.link == listed.surface).all()]
                covered = self.invariants(listed) in map(self.invariants, same)
            else:
                covered = as_set([listed.surface]) <= self.doubles
            if not covered:
                missing.append(listed)
        return missing


brute_force = cache(BruteForce)


@pytest.mark.parametrize("isosig", TRIANGULATIONS)
def test_every_genus_2_surface_is_a_candidate_or_reduces_to_one(isosig):
    listed = brute_force(isosig)
    assert listed.ours.fault is None
    assert listed.closed and listed.tubed
    assert listed.uncovered(listed.candidates) == []
    # And nothing is a candidate that is no such surface.
    assert {(c.surface.tobytes(), c.tube) for c in listed.candidates} <= {
        (c.surface.tobytes(), c.tube) for c in listed.closed + listed.tubed
    }
    assert any(is_splitting(listed.space, c) for c in listed.candidates)


@pytest.mark.parametrize("isosig", TWISTING)
def test_past_its_bound_a_multiple_is_disconnected_or_repeats(isosig):
    """The twist lemma itself, with the period that it promises."""
    listed = brute_force(isosig)
    space, ours, periodic = listed.space, listed.ours, 0
    for base, family in product(ours.bases(), ours.families):
        if not admissible(base + family.union):
            continue
        for member, k in zip(family.members, twist_bounds(space, base, family), strict=True):
            torus = ours.tori[member]
            sums = {m: base + family.union + (m - 1) * torus for m in range(1, 2 * k + 3)}
            seen = {
                m: invariants(space, Candidate("", s)) if space.to_regina(s).isConnected() else None
                for m, s in sums.items()
            }
            past = [m for m in seen if m > k and seen[m]]
            assert not past or any(
                all(seen[m] == seen[m - w] for m in past) for w in range(1, k + 1)
            )
            periodic += len({seen[m] for m in past}) > 1
    assert periodic


def test_the_triangulations_have_thick_tori_and_octagonal_tori():
    thick = octagonal = 0
    for space in map(space_of, TRIANGULATIONS):
        ours = Candidates(space, fundamental_surfaces(space, 0), 1)
        thick += any(space.to_regina(torus).isThinEdgeLink()[0] is None for torus in ours.tori)
        octagonal += bool(ours.octagon_tori)
    assert len(set(TRIANGULATIONS)) >= 30 and thick >= 10 and octagonal >= 10


def without_shedding(listed):
    unshed = [s for s in hilbert_basis(listed.space, True) if listed.space.euler(s) >= -2]
    return list(Candidates(listed.space, unshed, 2))


def without_octagonal_tori(listed):
    kept = [s for s in listed.ours.surfaces if listed.space.euler(s) < 0 or not octagons(s)]
    return list(Candidates(listed.space, kept, 2))


@pytest.mark.parametrize(
    "fewer",
    [
        pytest.param(lambda b: [c for c in b.candidates if not octagons(c.surface)], id="octagons"),
        pytest.param(lambda b: [c for c in b.candidates if c.tube is None], id="tubes"),
        pytest.param(lambda b: [c for c in b.candidates if c.form != "twisted"], id="tori"),
        without_shedding,
        without_octagonal_tori,
    ],
)
def test_no_class_of_candidates_can_go(fewer):
    assert any(listed.uncovered(fewer(listed)) for listed in map(brute_force, TWISTING))


@pytest.mark.parametrize("isosig", [*TWISTING, SEARCHED])
def test_a_base_uses_a_barred_disc_just_if_its_arcs_cross_the_familys(isosig):
    """The shortcut, against the count of crossings that it spares."""
    space = space_of(isosig)
    ours = Candidates(space, fundamental_surfaces(space, -2), 2)
    bases, outcomes = ours.bases(), set()
    family_prints = [family.footprint for family in ours.families]
    barred = discs_barred(space, ours.families)
    described = zip(bases, footprints(space, bases), discs_used(bases), strict=True)
    for base, footprint, used in described:
        places = footprint.places_that_fit(family_prints)
        assert places == [i for i, other in enumerate(family_prints) if footprint.fits(other)]
        for place in places:
            may_cross = used & barred[place] != 0
            assert may_cross == any(twist_bounds(space, base, ours.families[place]))
            outcomes.add(may_cross)
    assert outcomes == {True, False}
