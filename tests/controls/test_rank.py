"""The bounds on the rank, against presentations that other programs find, and against a theorem."""

from collections import Counter
from math import gcd

import pandas as pd
import pytest
import regina
import snappy

from genus.tools import answer, seifert
from heegaard_census import published
from heegaard_census.catalogue.reading import FOLDERS
from heegaard_genus.tasks import shortening
from heegaard_genus.tasks.task import RowToShorten
from published_tables import PUBLISHED

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", FOLDERS)
def test_no_presentation_has_fewer_generators_than_the_rank_or_the_splitting(name):
    """Fewer than the rank would be a wrong bound. In a hyperbolic manifold, fewer than the
    splitting gives would be a wrong row, or a discovery.
    """
    stored = pd.read_parquet(PUBLISHED / FOLDERS[name] / "genus.parquet", columns=["isosig"])
    rows = published(name).assign(isosig=stored.isosig)
    sharp = 0
    for row in rows.sample(5000, random_state=0).itertuples():
        splitting = row.tunnel_lower_bound + 1 if row.cusps else row.genus_lower_bound
        snappys = snappy.Triangulation(row.isosig) if row.cusps else snappy.Manifold(row.name)
        generators = min(
            snappys.fundamental_group().num_generators(),
            regina.Triangulation3(row.isosig).group().countGenerators(),
        )
        assert row.rank_lower_bound <= generators, row.name
        assert splitting <= generators or pd.isna(row.volume), row.name
        sharp += row.rank_lower_bound == generators
    assert sharp > 2500  # so a bound that was one too high would show


def test_the_seifert_spaces_of_rank_2_and_genus_3_get_no_more():
    """S²(2, 2, 2, q) has rank 2 for odd q (Boileau and Zieschang)."""
    found = Counter()
    for q in (3, 5, 7, 9):
        for beta in (b for b in range(-3 * q, q) if gcd(b, q) == 1):
            result = answer(seifert((2, 1), (2, 1), (2, 1), (q, beta)).isoSig())
            rows = [result, *(each.row for each in shortening.run(RowToShorten(result)))]
            assert all(row.rank_lower_bound == 2 and row.rank_certified != 3 for row in rows)
            found[result.genus_certified, result.rank_certified] += 1
    assert found == {(2, 2): 8, (3, None): 64}
