"""Tunnels at crossings, on random knots and links through 14 crossings."""

import time
from collections import Counter
from random import Random

import pytest

from genus.knots import drilled_genus
from genus.tools import answer
from heegaard_census import published
from heegaard_genus.manifolds.censuses import cusped_names
from heegaard_genus.manifolds.reading import diagram_of
from heegaard_genus.unknotting.dehn import tunnel_system
from heegaard_genus.unknotting.finding import systems

pytestmark = pytest.mark.slow


def knots():
    return (
        published("knots")
        .dropna(subset="tunnel_certified")
        .sample(2000, random_state=0)[["name", "tunnel_certified"]]
        .values
    )


def links():
    names = [name for name in cusped_names("HTLinkExteriors", None, None) if name[0] == "L"]
    return [(name, answer(name).tunnel_certified) for name in Random(0).sample(names, 1000)]


@pytest.mark.parametrize(("sample", "share"), [(knots, 0.99), (links, 0.95)])
def test_the_tunnel_number_is_reached_and_never_beaten(sample, share):
    outcomes, seconds, rows = Counter(), 0, sample()
    for place, (name, tunnels) in enumerate(row for row in rows if row[1] is not None):
        seconds -= time.process_time()
        *_, (other, crossings) = systems(code := diagram_of(name), tunnels)
        seconds += time.process_time()
        assert len(crossings) >= tunnels and tunnel_system(other, tunnels - 1) is None, name
        outcomes[len(crossings) == tunnels, other is code] += 1
        if place < 25:
            assert drilled_genus(other, crossings) == len(crossings) + 1, name
    print(f"(reached, in the table's diagram): {outcomes}; {seconds / len(rows):.3f} s each")
    assert outcomes[True, True] + outcomes[True, False] >= share * len(rows)
