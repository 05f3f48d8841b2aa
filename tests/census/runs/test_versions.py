"""A table names each package that decides what it holds, and workers must have the same."""

from importlib.metadata import version

import pytest

from heegaard_census import CensusError, census
from heegaard_census.versions import versions
from heegaard_census.work import run_batch

PACKAGES = ["heegaard-census", "regina", "snappy", "snappy-manifolds", "python-flint", "low-index"]


def test_a_table_records_them(client, tmp_path):
    table = census(tmp_path, ["cMcabbgqw"], client=client)
    assert table.attrs["versions"] == {package: version(package) for package in PACKAGES}


@pytest.mark.parametrize("package", PACKAGES)
def test_a_worker_that_differs_in_one_is_refused(package):
    with pytest.raises(CensusError, match=f"refused: it has {package} "):
        run_batch(b"", versions() | {package: "0.0.1"}, b"", 1.0)
