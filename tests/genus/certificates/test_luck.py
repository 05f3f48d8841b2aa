"""A true certificate passes whatever the random stream, and however Regina breaks its ties."""

import json
from pathlib import Path

import pandas as pd
import pytest
import regina

from genus.luck import scramble_presentations, use_another_stream
from genus.tools import POINCARE
from heegaard_genus import Result
from heegaard_genus.certificates.row import check
from heegaard_genus.errors import CertificateError
from heegaard_genus.topology.structures import graphs

TESTS = Path(__file__).parents[2]
STORED = [
    Result(**json.loads(line))
    for file in sorted(TESTS.glob("genus/certificates-*.jsonl"))
    for line in file.read_text().splitlines()
]
# Regina's simplifier shows the sides of these only on some streams, or in some orders of relators.
UNLUCKY = ["L13a6682", "L14n52780", "L14a24895"]


@pytest.fixture(scope="module")
def unlucky():
    path = TESTS.parent / "results/published/links/genus.parquet"
    table = pd.read_parquet(path, filters=[("name", "in", UNLUCKY)], dtype_backend="pyarrow")
    return [Result(**row) for row in table.to_dict("records")]


@pytest.mark.parametrize("stream", [1, 2, 3])
def test_every_kind_passes_on_another_stream_with_its_relators_scrambled(
    unlucky, stream, monkeypatch
):
    use_another_stream(monkeypatch, stream)
    scramble_presentations(monkeypatch, stream)
    for row in (*STORED, *unlucky):
        certificates = f"{row.lower_certificate} {row.tunnel_lower_certificate}"
        assert check(row) == ('"exhaustive"' not in certificates)


def test_no_splitting_needs_reginas_simplifiers(unlucky, monkeypatch):
    monkeypatch.delattr(regina.GroupPresentation, "simplify")
    for method in ("simplify", "group"):
        monkeypatch.delattr(regina.Triangulation3, method)
    assert {row.upper_method for row in unlucky} == {"tube", "drilling"}
    for row in unlucky:
        check(row)


def test_a_name_whose_homology_is_not_the_triangulations_proves_nothing(monkeypatch):
    stored = next(row for row in STORED if row.lower_method == "structure")
    assert check(stored)
    other = regina.StandardTriangulation.recognise(regina.Example3.poincare())
    monkeypatch.setattr(regina.StandardTriangulation, "recognise", lambda tri: other)
    assert graphs.genus_by_structure(regina.Triangulation3(POINCARE))
    with pytest.raises(CertificateError, match="not recognised"):
        check(stored)
