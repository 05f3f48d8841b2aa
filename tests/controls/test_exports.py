"""KnotInfo's and LinkInfo's whole exports, by each of their columns."""

from pathlib import Path
from random import Random

import database_knotinfo
import pytest

from genus.tools import answer
from heegaard_census.sources import read_file

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("export", "rows", "sample", "columns"),
    [
        (
            "knotinfo",
            12_966,
            300,
            ["pd_notation", "dt_notation", "gauss_notation", "braid_notation"],
        ),
        (
            "linkinfo",
            4188,
            100,
            ["pd_notation_vector", "dt_code", "gauss_notation", "braid_notation"],
        ),
    ],
)
def test_every_column_gives_the_bounds_that_the_name_does(export, rows, sample, columns):
    path = Path(database_knotinfo.__file__).with_name("csv_data") / f"{export}_data_complete.csv"
    names, *codes = (
        list(read_file(path, column=column, cusped=True)) for column in ("name", *columns)
    )
    assert len(names) >= rows and not any(entry.problem for entry in names)
    for index in Random(0).sample(range(1, rows), sample):
        named, *others = (answer(entries[index].manifold) for entries in (names, *codes))
        bounds = {
            (row.tunnel_lower_bound, row.tunnel_upper_bound, row.genus_certified)
            for row in (named, *others)
        }
        assert len(bounds) == 1 or "Note: " in named.message, named.name
