"""The half-turns of docs/half-turns.md on the closed census, and on manifolds of genus 2.

A test that refuted everything would look just like a proof. So would a list that lost isometries.
"""

import json
from functools import cache
from itertools import chain
from random import Random

import pytest
import snappy
from database_knotinfo import link_list

from genus.closed_hyperbolic import (
    certificate_from,
    count_isometries,
    needs_three_generators,
    snappys_isometries,
)
from genus.tools import scrambled
from heegaard_census import read_table
from heegaard_genus.certificates.closed.half_turns import HalfTurns, ball_arithmetic
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.lower.half_turns.stages import hyperbolic_group
from heegaard_genus.topology.kleinian.matrices import frame_at
from heegaard_genus.topology.kleinian.normaliser import Normaliser
from published_tables import PUBLISHED

pytestmark = pytest.mark.slow

SOLVED = (1, 2)  # SnapPy's codes for positive shapes, and for some negative ones
PARTS = 4  # of each long control, so that they can run side by side


def count_by_certificate(row):
    """How many cosets the checker lists. A row that has no certificate gets a new atlas."""
    if row.lower_method != "half-turns":
        others = (scrambled(row.isosig, seed, 12).isoSig() for seed in range(20))
        found = (certificate_from(hyperbolic_group, each) for each in chain([row.isosig], others))
        return count_isometries(next(filter(None, found)))
    certificate = HalfTurns.read(json.loads(row.lower_certificate))
    with ball_arithmetic(certificate.bits):
        atlas = certificate.charts.atlas(certificate.structure.group())
        return len(Normaliser(atlas, certificate.pair, frame_at(certificate.viewpoint)).cosets())


@pytest.mark.parametrize("part", range(PARTS))
def test_it_lists_snappys_isometries_for_every_row_of_genus_3_that_was_searched(part):
    searched = read_table(PUBLISHED).query("genus_certified == 3 and search_tetrahedra.notna()")
    assert len(searched) == 2420
    for row in searched[part::PARTS].itertuples():
        assert count_by_certificate(row) == snappys_isometries(row.name), row.name


@pytest.fixture
def listed(monkeypatch):
    """The number of cosets in each list that is made, so that a control cannot pass idly."""
    counts, cosets = [], Normaliser.cosets

    def counting(*arguments):
        found = cosets(*arguments)
        counts.append(len(found))
        return found

    monkeypatch.setattr(Normaliser, "cosets", counting)
    return counts


@cache
def rows_of_genus_2():
    """The 200 with the most symmetries, and 1,800 others at random."""
    rows = read_table(PUBLISHED).query("genus_certified == 2")[["name", "isosig"]]
    rows = rows.assign(count=[snappys_isometries(name) or 0 for name in rows.name])
    ranked = list(rows.sort_values("count", ascending=False, kind="stable").values)
    return ranked[:200] + Random(0).sample(ranked[200:], 1800)


@pytest.mark.parametrize("part", range(PARTS))
def test_it_excludes_no_row_of_genus_2_and_lists_snappys_isometries(part, listed):
    not_listed, not_compared = [], []
    for name, isosig, count in rows_of_genus_2()[part::PARTS]:
        print(name, flush=True)
        listed.clear()
        assert not needs_three_generators(isosig), name
        if not listed:
            not_listed.append(name)
        elif count == 0:
            not_compared.append(name)
        else:
            assert listed[0] == count, name
    print(f"no list: {not_listed}; none from SnapPy: {not_compared}")
    assert len(not_listed) <= 5 and len(not_compared) <= 5


def hyperbolic_double_covers():
    """Of the 3-bridge knots, in order. A 3-bridge sphere lifts to a splitting of genus 2."""
    snappy.SnapPy.set_rand_seed(0)
    for knot in link_list()[2:]:
        if knot["bridge_index"] == "3":
            orbifold = snappy.Link(json.loads(knot["pd_notation"])).exterior()
            orbifold.dehn_fill((2, 0))
            (cover,) = orbifold.covers(2, cover_type="cyclic")
            if cover.solution_type(enum=True) in SOLVED and cover.volume() > 0.9:
                yield knot["name"], cover.filled_triangulation().triangulation_isosig(False)


def test_it_excludes_no_double_branched_cover_of_a_3_bridge_knot(listed):
    done = 0
    for name, isosig in hyperbolic_double_covers():
        listed.clear()
        assert not needs_three_generators(load(isosig).isosig), name
        done += 1 if listed else 0
        if done == 100:
            break
    print(f"up to {name}")
    assert done == 100
