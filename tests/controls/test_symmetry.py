"""Symmetry alone, with no upper bound to stop it, on the published tables."""

from functools import cache

import pytest

from genus.tools import alone, by_symmetry
from heegaard_census import read_table
from heegaard_genus.methods.lower.symmetry import stronger
from published_tables import PUBLISHED

pytestmark = pytest.mark.slow


@cache
def table(folder):
    return read_table(PUBLISHED / folder)


@pytest.mark.parametrize(("folder", "least"), [("knots", 1994), ("links", 1967), ("cusped", 1913)])
def test_it_proves_most_of_what_the_search_does(folder, least):
    """It leaves out the rows whose genus 3 comes from homology, twisted homology or a filling."""
    rows = table(folder).query(
        "genus_certified == 3 and lower_method not in ('homology', 'twisted', 'filling')"
    )
    proved = [by_symmetry(isosig)[0] == 3 for isosig in rows.isosig.sample(2000, random_state=0)]
    print(f"{folder}: {sum(proved)} of 2000")
    assert sum(proved) >= least


@pytest.mark.parametrize("half", [0, 1])
@pytest.mark.parametrize(
    ("folder", "which", "count"),
    [
        ("knots", "cusps == 1", 3715),
        ("links", "cusps > 1", 7623),
        ("cusped", "cusps == 1", 20_000),
        ("cusped", "cusps > 1", 7553),
    ],
)
def test_it_excludes_no_splitting_that_exists(folder, which, count, half):
    rows = table(folder).query(f"genus_certified == 2 and {which}")
    if (folder, which) == ("cusped", "cusps == 1"):  # too many to take them all
        rows = rows.sample(count, random_state=0)
    assert len(rows) == count
    for row in rows[half::2].itertuples():
        genus, tunnels = by_symmetry(row.isosig)
        assert genus <= 2 and tunnels <= row.tunnel_certified, row.name


@pytest.mark.parametrize(
    ("folder", "which", "count"),
    [
        ("knots", "cusps == 1", 600),
        ("cusped", "cusps == 1", 600),
        ("links", "cusps > 1 and tunnel_certified == 1", 500),
        ("cusped", "cusps > 1 and tunnel_certified == 1", 500),
        # These have genus 2 only with cusps on both sides.
        ("links", "tunnel_lower_bound > 1", 400),
        ("cusped", "tunnel_lower_bound > 1", 400),
    ],
)
def test_the_stronger_stages_exclude_no_splitting_that_exists(folder, which, count):
    rows = table(folder).query(f"genus_certified == 2 and {which}").sample(count, random_state=0)
    for row in rows.itertuples():
        for stage in (stronger.larger_witnesses, stronger.witnesses_on_both_sides):
            assert alone(stage, row.isosig).lower.genus <= 2, row.name
        if row.tunnel_upper_bound == 1:
            assert alone(stronger.fixed_arcs, row.isosig).together.lower.genus <= 2, row.name
