"""The test of a side by its group, against cutting and Regina's handlebody recognition."""

from collections import Counter, defaultdict
from itertools import chain
from random import Random

import numpy as np
import pytest
import regina
from hypothesis import given
from hypothesis import strategies as st

from genus.tools import (
    POINCARE,
    WEEKS,
    Unknown,
    homomorphisms,
    invariants,
    seeded,
    seifert,
    space_of,
)
from heegaard_genus.methods.complete import sides
from heegaard_genus.methods.complete.almost_normal import (
    Candidate,
    components,
    genus_of,
    isotopy_classes,
    tube_segments,
    tubed,
)
from heegaard_genus.methods.complete.candidates import Candidates
from heegaard_genus.methods.complete.sides import (
    is_compression_body,
    is_splitting,
    regina_genera,
    splitting_bound,
)
from heegaard_genus.methods.walk import Route
from heegaard_genus.topology.groups.presentations import from_regina
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces

TWISTED = "jLLLPMQcddghgghiipkrgbockuj"


def sample(space, each):
    """Some candidates of each form, and some tubed surfaces of genus 3."""
    rng, by_form = Random(0), {}
    for candidate in Candidates(space, fundamental_surfaces(space, -2), 2):
        by_form.setdefault(candidate.form, []).append(candidate)
    by_form["genus 3"] = [
        Candidate("tube", c.surface, segment)
        for c in by_form.get("normal", [])
        for segment in tube_segments(space, c.surface)
    ]
    return [c for group in by_form.values() for c in rng.sample(group, min(each, len(group)))]


@pytest.mark.parametrize("isosig", [WEEKS, TWISTED, "hLALAkbcceffgglpkktucs"])
def test_verdicts_and_groups_agree_with_cutting(isosig):
    space, outcomes = space_of(isosig), Counter()
    for candidate in sample(space, 6):
        certificate = splitting_bound(Route(isosig), space, candidate).certificate
        cut = certificate.surface_in(space.tri)
        assert cut.eulerChar() == 2 - 2 * genus_of(space, candidate)
        verdicts, groups = [], []
        for piece in cut.cutAlong().triangulateComponents():
            piece.simplify()
            verdicts.append(piece.recogniseHandlebody() >= 0)
            words = [x for r in piece.group().relations() for x in (*from_regina(r), 0)]
            groups.append(homomorphisms(piece.group().countGenerators(), words))
        assert Counter(is_compression_body(space, candidate, side) for side in (0, 1)) == Counter(
            verdicts
        )
        assert invariants(space, candidate) == tuple(sorted(groups))
        assert is_splitting(space, candidate) == all(verdicts)
        outcomes.update(verdicts)
    assert outcomes[True] and outcomes[False]


def test_an_undecided_side_goes_to_regina(monkeypatch):
    space = space_of(WEEKS)
    candidates = sample(space, 3)
    by_groups = [is_splitting(space, c) for c in candidates]
    monkeypatch.setattr(sides, "recognition", lambda *_: Unknown())
    assert [is_splitting(space, c) for c in candidates] == by_groups
    assert set(by_groups) == {True, False}


def test_a_free_group_of_too_high_a_rank_is_no_handlebody():
    space = space_of(regina.Example3.s2xs1().isoSig())
    assert space.tri.countVertices() == 1
    link = Candidate("normal", space.link)  # its outside is S²×S¹ less a ball, with group Z
    assert [is_compression_body(space, link, side) for side in (0, 1)] == [True, False]


def test_a_tube_across_a_one_sided_surface_has_a_certificate():
    space = space_of(seifert((2, 1), (2, 1), (3, -2)).isoSig())
    (klein,) = (
        s for s in fundamental_surfaces(space, 0, False) if not space.to_regina(s).isTwoSided()
    )
    across = Candidate("tube", 2 * klein, (int(space.weights(klein).argmax()), 1))
    assert is_splitting(space, across) and regina_genera(space, across) == [1]
    assert splitting_bound(Route(space.tri.isoSig()), space, across).certificate.kind == "one-sided"


@seeded(60)
@given(st.sampled_from([WEEKS, POINCARE]), st.randoms(use_true_random=False))
def test_components_agree_with_regina(isosig, rng):
    space = space_of(isosig)
    surfaces, total = fundamental_surfaces(space, -1, False), space.link * rng.randrange(2)
    for surface in rng.choices(surfaces, k=8):
        if ((total + surface)[:, 4:] > 0).sum(axis=1).max() <= 1:
            total = total + surface
    theirs = [
        sum(part.edgeWeight(e).pythonValue() for e in range(space.size + 1))
        for part in space.to_regina(total).components()
    ]
    assert sorted(np.bincount(components(space, total))) == sorted(theirs)


@pytest.mark.parametrize("isosig", [WEEKS, TWISTED])
def test_tubes_of_one_isotopy_class_have_the_same_sides(isosig):
    space, classes = space_of(isosig), defaultdict(list)
    surfaces = fundamental_surfaces(space, -2)
    tubes = [c for c in Candidates(space, surfaces, 2) if c.tube]
    for surface in [s for s in space.separating(surfaces) if not s[:, 7:].any()][-6:]:
        tubes += tubed(space, [surface])
    for c in tubes:
        label = isotopy_classes(space, c.surface)[c.tube]
        classes[c.surface.tobytes(), label].append(invariants(space, c))
    assert all(len(set(members)) == 1 for members in classes.values())
    assert len(tubes) > 1.3 * len(classes) and len({*chain(*classes.values())}) >= 5
