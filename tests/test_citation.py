"""CITATION.cff and the docs agree on their sources."""

import re
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[1]


def test_lackenbys_paper_has_one_title():
    references = yaml.safe_load((ROOT / "CITATION.cff").read_text())["references"]
    (cited,) = (
        each["title"] for each in references if each["authors"][0].get("family-names") == "Lackenby"
    )
    page = " ".join((ROOT / "docs/cusped.md").read_text().split())
    assert set(re.findall(r"\*(An algorithm to determine [^*]*)\*", page)) == {cited}
