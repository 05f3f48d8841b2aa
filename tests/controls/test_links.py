"""The published table of links, against theorems and against the search alone."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations, pairwise

import numpy as np
import pytest
import snappy

from genus.knots import montesinos, tangles
from genus.tools import answer
from heegaard_census import published

pytestmark = pytest.mark.slow


@cache
def table():
    return published("links").set_index("name")


def two_bridge_links(crossings):
    """One fraction for each, up to mirror image (Schubert). The torus link is left out."""
    even = [(f.numerator, f.denominator) for f in tangles(crossings) if f.denominator % 2 == 0]
    classes = {(p, min(q, p - q, pow(q, -1, p), pow(-q, -1, p))) for q, p in even}
    return [Fraction(p, q) for p, q in sorted(classes) if q > 1]


def test_every_two_bridge_link_has_one_tunnel():
    """They are alternating, and those that are not hyperbolic are the torus links (Menasco)."""
    alternating = table()[table().index.str.contains("a")].query("cusps == 2")
    found = set(alternating.index[alternating.volume.isna()])
    assert sorted(alternating.crossings[list(found)]) == list(range(2, 15, 2))
    for crossings, rows in alternating.groupby("crossings"):
        for fraction in two_bridge_links(crossings):
            exterior = montesinos([fraction]).exterior()
            near = rows.index[abs(rows.volume - float(exterior.volume())) < 1e-6]
            same = {name for name in near if exterior.is_isometric_to(snappy.Manifold(name))}
            assert same, fraction
            found |= same
    assert len(found) == 736  # as Ernst and Sumners count them
    assert set(table().tunnel_certified[list(found)]) == {1}


def has_so_many_bridges(code, count):
    """Whether so many strands give all others by Wirtinger's relations. The bridge number is then
    no greater (Blair, Kjuchukova, Velazquez and Villanueva). `code` is a DT code in letters.
    """
    size, parts, *rest = (ord(letter) % 32 for letter in code)
    partner = {2 * i: 2 * x - 1 for i, x in enumerate(rest[parts:])}
    crossings = [
        pair[::-1] if letter.isupper() else pair
        for pair, letter in zip(partner.items(), code[-size:], strict=True)
    ]
    unders, before, after = {under for under, _ in crossings}, {}, {}
    for start, stop in pairwise(accumulate((2 * n for n in rest[:parts]), initial=0)):
        strand = max(unders.intersection(range(start, stop)))  # named for where it starts
        for place in range(start, stop):
            before[place], after[place] = strand, (strand := place if place in unders else strand)
    known = np.array([sum(1 << x for x in seeds) for seeds in combinations(unders, count)])
    earlier = None
    while not np.array_equal(known, earlier):
        earlier = known
        for under, over in crossings:
            ends = 1 << before[under] | 1 << after[under]
            known = known | ends * (known >> after[over] & 1) * (known & ends > 0)
    return sum(1 << x for x in unders) in known


def test_the_tunnels_lie_between_the_components_and_the_bridges():
    census, sharp = snappy.HTLinkExteriors, Counter()
    codes = dict(census._cursor.execute(f"select name, DT from {census._table}"))
    assert (table().tunnel_lower_bound >= table().cusps - 1).all()
    for place, (name, tunnels) in enumerate(table().tunnel_lower_bound.items()):
        code = codes[name].partition(".")[0]
        assert not has_so_many_bridges(code, tunnels), name
        if place % 50 == 0:
            sharp[has_so_many_bridges(code, tunnels + 1)] += 1
    assert (sharp[True], sharp.total()) == (1414, 2412)


def left_open_by_the_search(rows):
    """Its intervals must meet the table's, so where both are settled they are the same."""
    names = []
    for name, row in rows.iterrows():
        found = answer(name, "exhaustive")
        for what in ("genus", "tunnel"):
            low, high = f"{what}_lower_bound", f"{what}_upper_bound"
            assert getattr(found, low) <= row[high] and row[low] <= getattr(found, high), name
        if not found.settled:
            names.append(name)
    return rows.loc[names]


def test_the_method_exhaustive_gives_the_same_values():
    """Edge closure may give it genus 3: test_sharings.py has the search find that for itself."""
    left_open = left_open_by_the_search(table().sample(2000, random_state=0))
    hyperbolic = left_open.dropna(subset="volume")
    print("left open:", *left_open.index)
    assert len(left_open) <= 21
    assert len(left_open) - len(hyperbolic) == 14
    assert len(hyperbolic.query("tunnel_lower_bound >= 3")) >= 6  # these need genus 4
