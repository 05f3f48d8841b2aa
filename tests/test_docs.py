"""The manual's Python runs and gives what it shows, and its counts are those of the tables."""

import ast
import doctest
import json
import re
import runpy
from pathlib import Path

import pandas as pd
import pytest

import heegaard_census
import heegaard_genus

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
# Some Python, and perhaps a block of text straight after it.
EXAMPLE = re.compile(r"```python\n(.*?)```(?:\s*```text\n(.*?)```)?", re.DOTALL)


def run_examples(page, capsys):
    """A line that ends in `# → value` must print as that value, and a block must print its text."""
    examples = EXAMPLE.findall(page)
    assert examples
    names = {}
    for code, text in examples:
        for statement in ast.parse(code).body:
            source = ast.unparse(statement)
            _, arrow, value = code.splitlines()[statement.end_lineno - 1].partition("  # → ")
            if arrow:
                assert str(eval(source, names)) == value, source
            else:
                exec(source, names)
        printed = capsys.readouterr().out
        if text:
            assert doctest.OutputChecker().check_output(
                text, printed, doctest.NORMALIZE_WHITESPACE
            ), printed
    return names


@pytest.fixture
def in_a_clone(tmp_path, monkeypatch):
    (tmp_path / "results").mkdir()
    (tmp_path / "results" / "published").symlink_to(ROOT / "results" / "published")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "page", ["methods.md", "knots.md", "diagrams.md", "results.md", "verifying.md"]
)
def test_the_python_in_a_page_gives_what_it_shows(page, in_a_clone, capsys):
    run_examples((DOCS / page).read_text("utf-8"), capsys)


def test_the_tutorial_gives_what_it_shows(in_a_clone, capsys):
    names = run_examples((DOCS / "tutorial.md").read_text("utf-8"), capsys)
    # The page shows one premise, and says that all are of that kind.
    certificates = pd.read_parquet(
        "results/published/knots/genus.parquet",
        columns=["lower_certificate"],
        filters=[("name", "in", list(names["decided"].name))],
    )
    premises = [json.loads(text)["premise"] for text in certificates.lower_certificate]
    assert [premise["kind"] for premise in premises] == ["symmetry"] * 59


@pytest.mark.parametrize(
    "page", ["```python\n1 + 1  # → 3\n```", "```python\nprint(2)\n```\n\n```text\n3\n```"]
)
def test_a_wrong_value_or_output_is_noticed(page, capsys):
    with pytest.raises(AssertionError):
        run_examples(page, capsys)


def test_the_counts_are_those_of_the_published_tables():
    """If this fails, run `python docs/make_counts.py`, and read the sentences round the tables."""
    counts = runpy.run_path(str(DOCS / "make_counts.py"))
    for page in counts["PAGES"]:
        text = page.read_text("utf-8")
        assert "<!-- counted: " in text and text == counts["recounted"](page)
    by_genus = heegaard_census.published("closed").genus_certified.value_counts()
    readme = " ".join((ROOT / "README.md").read_text("utf-8").split())
    assert f"{by_genus[2]:,} have genus 2 and {by_genus[3]:,} have genus 3" in readme


def test_the_page_on_the_interface_lists_every_public_name():
    page = (DOCS / "api.md").read_text("utf-8")
    public = {*heegaard_genus.__all__, *heegaard_census.__all__}
    first_cells = re.findall(r"^\| (`.*?) \|", page, re.MULTILINE)
    assert set(re.findall(r"`(\w+)`", " ".join(first_cells))) == public
    with_docstrings = re.findall(r"auto(?:function|class|exception):: (\w+)", page)
    assert set(with_docstrings) == public - {"Client"}  # which is Dask's
