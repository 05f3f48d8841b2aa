"""Tunnels at crossings, on random knots and links through 14 crossings."""

import time
from collections import Counter

import pytest

from genus.knots import drilled_genus
from heegaard_census import published
from heegaard_genus.inputs.manifolds.reading import diagram_of
from heegaard_genus.pictures.unknotting.dehn import tunnel_system
from heegaard_genus.pictures.unknotting.finding import systems

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("table", "in_its_diagram", "in_another"), [("knots", 1999, 1), ("links", 967, 33)]
)
def test_the_tunnel_number_is_reached_and_never_beaten(table, in_its_diagram, in_another):
    count = in_its_diagram + in_another
    rows = published(table).dropna(subset="tunnel_certified").sample(count, random_state=0)
    outcomes, seconds = Counter(), 0
    for place, (name, tunnels) in enumerate(rows[["name", "tunnel_certified"]].values):
        seconds -= time.process_time()
        *_, (other, crossings) = systems(code := diagram_of(name), tunnels)
        seconds += time.process_time()
        assert len(crossings) == tunnels and tunnel_system(other, tunnels - 1) is None, name
        outcomes["its diagram" if other is code else "another"] += 1
        if place < 25:
            assert drilled_genus(other, crossings) == len(crossings) + 1, name
    print(f"{seconds / count:.3f} s each")
    assert outcomes == {"its diagram": in_its_diagram, "another": in_another}
