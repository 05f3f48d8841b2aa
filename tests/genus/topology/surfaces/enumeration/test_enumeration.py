"""The tree traversal, against Regina's Hilbert bases."""

import json
import os
import subprocess
import sys
from random import Random

import numpy as np
import pytest
import regina
import snappy
from hypothesis import given
from hypothesis import strategies as st

from genus.tools import (
    POINCARE,
    WEEKS,
    as_set,
    is_0_efficient,
    scrambled,
    seeded,
    seifert,
    space_of,
    standard_basis,
)
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.complete.candidates import Candidates
from heegaard_genus.methods.walk import Route, shrunk
from heegaard_genus.topology.surfaces.coordinates import SurfaceSpace, octagons
from heegaard_genus.topology.surfaces.enumeration import fundamental, tableau
from heegaard_genus.topology.surfaces.enumeration.fundamental import (
    fundamental_surfaces,
    minimal,
    tree_surfaces,
)
from heegaard_genus.topology.surfaces.enumeration.reference import reference_surfaces

SMALL = [
    POINCARE,
    regina.Example3.lens(11, 3).isoSig(),
    regina.Example3.lens(34, 13).isoSig(),
    regina.Example3.threeTorus().isoSig(),
    seifert((2, 1), (2, 1), (3, -2)).isoSig(),
    seifert((2, 1), (3, 1), (7, -5)).isoSig(),
    seifert((2, 1), (2, 1), (2, 1), (3, -5)).isoSig(),
]


def candidate_set(space, surfaces):
    """The candidates of genus 2 that the complete search builds from these fundamental surfaces."""
    return {(c.form, c.surface.tobytes(), c.tube) for c in Candidates(space, surfaces, 2)}


@seeded(40)
@given(st.sampled_from(SMALL), st.integers(0, 999), st.integers(0, 1), st.integers(-4, 0))
def test_the_list_is_reginas_standard_basis_cut_off_at_the_limit(isosig, seed, moves, least):
    space = SurfaceSpace(scrambled(isosig, seed, moves))
    basis = [(space.to_regina(s).eulerChar(), s) for s in standard_basis(space)]
    ours = tree_surfaces(space, least, True)
    assert all(space.euler(s) == euler for euler, s in basis)
    if any(euler > 0 for euler, _ in basis):  # then the search stops at the first such surface
        assert space.euler(ours[-1]) > 0
        assert as_set(ours) <= as_set(s for _, s in basis)
        return
    assert as_set(ours) == as_set(s for euler, s in basis if euler >= least)
    assert as_set(tree_surfaces(space, least, False)) == as_set(s for s in ours if not octagons(s))


@seeded(30)
@given(st.sampled_from([*SMALL, WEEKS]), st.integers(0, 999), st.integers(0, 2))
def test_both_enumerators_give_the_same_candidates(isosig, seed, moves):
    space = SurfaceSpace(scrambled(isosig, seed, moves))
    ours = fundamental_surfaces(space, -2)
    theirs = minimal(reference_surfaces(space, -2, True))
    if is_0_efficient(space.tri):
        assert as_set(ours) == as_set(theirs)
        assert candidate_set(space, ours) == candidate_set(space, theirs)
    else:
        assert all(max(map(space.euler, surfaces)) > 0 for surfaces in (ours, theirs))


def test_the_reference_agrees_at_genus_3():
    space = space_of(WEEKS)
    theirs = minimal(reference_surfaces(space, -4, True))
    assert as_set(fundamental_surfaces(space, -4)) == as_set(theirs)


def test_an_overflow_falls_back_on_the_reference(monkeypatch):
    space = space_of(WEEKS)
    whole = as_set(fundamental_surfaces(space, -2))
    monkeypatch.setattr(tableau, "ENTRY_LIMITS", (8,))
    with pytest.raises(OverflowError):
        fundamental.tree_surfaces(space, -2, True, limit=8)
    assert as_set(fundamental_surfaces(space, -2)) == whole


def test_a_system_with_too_many_columns_overflows_and_is_not_called_unsolvable():
    equations = np.zeros((70_000, 2), np.int64)
    equations[-1] = 1, -2
    limit = tableau.ENTRY_LIMITS[-1]
    assert tableau.positive_solution(equations[-60_000:], limit).tolist() == [2, 1]
    with pytest.raises(OverflowError):
        tableau.positive_solution(equations, limit)


@pytest.mark.parametrize("first", [8, 1 << 14])
def test_32_and_64_bits_and_a_retry_between_them_give_the_same(first, monkeypatch):
    space = space_of(WEEKS)
    wide = as_set(tree_surfaces(space, -4, True, limit=1 << 30))
    monkeypatch.setattr(tableau, "ENTRY_LIMITS", (first, 1 << 30))
    monkeypatch.setattr(fundamental, "reference_surfaces", None)  # so that it cannot take over
    assert as_set(fundamental_surfaces(space, -4)) == wide


@pytest.mark.slow
def test_blands_rule_alone_gives_the_same(tmp_path):
    """A constant is compiled in, so changing it takes a new process with a cache of its own."""
    code = f"""
import regina
from heegaard_genus.topology.surfaces import coordinates
from heegaard_genus.topology.surfaces.enumeration import fundamental, tableau
tableau._GREEDY_PIVOTS = 0
space = coordinates.SurfaceSpace(regina.Triangulation3({WEEKS!r}))
print([s.tolist() for s in fundamental.fundamental_surfaces(space, -4)])
"""
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    theirs = subprocess.check_output([sys.executable, "-c", code], env=env)
    assert json.loads(theirs) == [s.tolist() for s in fundamental_surfaces(space_of(WEEKS), -4)]


def test_large_coordinates_stay_exact():
    space = SurfaceSpace(regina.Example3.lens(2584, 987))
    theirs = minimal(reference_surfaces(space, -2, False))
    assert as_set(fundamental_surfaces(space, -2, False)) == as_set(theirs)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "count"),
    [(10, 15), (11, 45), (12, 50), (13, 45), (14, 25), (15, 10), (16, 5), (17, 5)],
)
def test_both_enumerators_agree_on_200_census_triangulations(size, count):
    seen = set()
    for manifold in snappy.OrientableClosedCensus:
        isosig = load(str(manifold)).isosig
        if regina.Triangulation3(isosig).size() != size:
            continue
        every_other = len(seen) % 2 == 1
        space = space_of(shrunk(Route(isosig), Random(0), elsewhere=every_other).isosig)
        if space.size == size and is_0_efficient(space.tri):
            ours = tree_surfaces(space, -2, True)
            theirs = minimal(reference_surfaces(space, -2, True))
            assert as_set(ours) == as_set(theirs)
            assert candidate_set(space, ours) == candidate_set(space, theirs)
            seen.add(space.tri.isoSig())
            if len(seen) == count:
                return
    pytest.fail(f"the census has only {len(seen)} triangulations of this size")


@pytest.mark.parametrize("name", ["m003(-3,1)", "m207(-1,3)", "s957(2,3)", "v3226(3,2)"])
@pytest.mark.parametrize("seed", range(4))
def test_the_telling_corners_find_what_all_corners_do(name, seed, monkeypatch):
    space = SurfaceSpace(scrambled(load(name).isosig, seed, 0))
    ours = tree_surfaces(space, -2, True)
    assert len(fundamental.telling_corners(space)) < 2 * space.size
    every = [(t, v) for t in range(space.size) for v in range(4)]
    monkeypatch.setattr(fundamental, "telling_corners", lambda _: every)
    assert as_set(ours) == as_set(tree_surfaces(space, -2, True))
