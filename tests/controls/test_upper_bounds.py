"""`auto` finds splittings that are known to exist."""

import pandas as pd
import pytest

from genus.tools import answer
from heegaard_genus import verify
from heegaard_genus.tasks.compute import run
from heegaard_genus.tasks.task import Task
from published_tables import PUBLISHED

pytestmark = pytest.mark.slow
KNOTS = PUBLISHED / "knots/genus.parquet"


@pytest.mark.parametrize("summand", ["3_1", "4_1", "5_2"])
@pytest.mark.parametrize("handedness", ["{}", "mirror({})"])
def test_a_two_bridge_summand_adds_no_tunnel_to_8_16(summand, handedness):
    """That is Morimoto's theorem, as we recall it."""
    result = answer(f"8_16#{handedness.format(summand)}")
    assert result.tunnel_certified == 2 and verify(result, replay=True)


@pytest.mark.parametrize("tunnels", [1, 2, 3])
def test_a_filling_gets_the_bound_of_its_knot(tunnels):
    columns = ["name", "crossings", "tunnel_certified"]
    knots = pd.read_parquet(KNOTS, columns=columns).query("crossings == 14")
    for name in knots[knots.tunnel_certified == tunnels].name.sample(50, random_state=0):
        rows = run(Task(manifold=f"{name}(5,1)", name=name))
        bounds = (row.genus_upper_bound for row in rows if row.genus_upper_bound is not None)
        assert any(bound <= tunnels + 1 for bound in bounds), name
