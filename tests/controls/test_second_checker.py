"""The second checker agrees with ours. `genus.forging.rejected` puts every forgery to it too."""

import ast
import json
from collections import Counter
from pathlib import Path

import pytest

from controls import second_checker
from heegaard_census import read_table
from published_tables import PUBLISHED

TESTS = Path(__file__).parents[1]
METHOD_COLUMNS = ["lower_method", "upper_method", "tunnel_lower_method", "tunnel_upper_method"]
COVERED = {
    "alexander",
    "angle-structure",
    "drilling",
    "edge-closure",
    "homology",
    "non-abelian",
    "non-cyclic",
    "parent",
    "sharings",
    "symmetry",
}


def test_it_imports_nothing_of_ours():
    nodes = list(ast.walk(ast.parse(Path(second_checker.__file__).read_text())))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {each.name for node in nodes if isinstance(node, ast.Import) for each in node.names}
    ours = ("heegaard", "genus", "census", "controls", "importlib")
    assert "regina" in imported and not [name for name in imported if name.startswith(ours)]


def test_it_passes_the_stored_certificates_of_its_kinds():
    files = TESTS.glob("genus/certificates-*.jsonl")
    rows = [json.loads(line) for file in files for line in file.read_text().splitlines()]
    rows = [row for row in rows if row.get("cusps") is not None]  # it knows no older columns
    checked = sum(second_checker.check_row(row)[0] for row in rows)
    kinds = Counter(row.get(column) for row in rows for column in METHOD_COLUMNS)
    with_far_cusps = sum('"far"' in str(value) for row in rows for value in row.values())
    assert checked == sum(kinds[kind] for kind in COVERED) - with_far_cusps


@pytest.mark.slow
def test_its_kinds_are_nearly_all_of_the_short_certificates():
    kinds = Counter()
    for folder in ("", "knots", "links", "cusped"):
        table = read_table(PUBLISHED / folder)
        for column in METHOD_COLUMNS:
            kinds.update(table[column].dropna())
    del kinds["exhaustive"]
    assert round(100 * sum(kinds[kind] for kind in COVERED) / kinds.total(), 1) == 99.3


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["", "knots", "links", "cusped"])
def test_it_passes_random_rows(folder):
    rows = read_table(PUBLISHED / folder).sample(2000, random_state=0)
    checked = sum(second_checker.check_row(row)[0] for row in rows.to_dict("records"))
    assert checked == rows[METHOD_COLUMNS].isin(COVERED).sum().sum()
