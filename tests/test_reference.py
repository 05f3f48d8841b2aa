"""The pages that are made from the code say what the code says. `make reference` remakes them."""

import re
import runpy
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

DOCS = Path(__file__).parents[1] / "docs"
reference = SimpleNamespace(**runpy.run_path(str(DOCS / "make_reference.py")))


def listed(title):
    section = (DOCS / "trust.md").read_text().split(f"## {title}\n")[1].split("\n## ")[0]
    rows = re.findall(r"\| `(\S+)` \| (\d+) \| (yes|no) \|", section)
    return [(file, int(lines), shared == "yes") for file, lines, shared in rows]


def test_the_page_of_kinds_is_that_of_the_classes():
    remade = reference.remade("certificates.md", reference.kinds_page())
    assert (DOCS / "certificates.md").read_text() == remade


def test_the_list_of_trusted_code_is_what_the_checker_imports():
    for title, rows in reference.trusted_modules().items():
        assert listed(title) == [
            (file, pytest.approx(lines, rel=0.2), shared) for file, lines, shared in rows
        ]


def test_checking_every_stored_kind_loads_no_file_beyond_that_list():
    script = """
import json, pathlib, sys
import heegaard_genus
from heegaard_genus import Result
rows = [Result(**json.loads(line)) for name in sys.argv[1:] for line in open(name)]
for name in [name for name in sys.modules if name.startswith("heegaard_genus.")]:
    del sys.modules[name]  # the package's face imports more than the checker does
from heegaard_genus.certificates.row import check
list(map(check, rows))
root = pathlib.Path(heegaard_genus.__file__).parent
for name, module in sys.modules.items():
    if name.startswith("heegaard_genus.") and not module.__file__.endswith("__init__.py"):
        print(pathlib.Path(module.__file__).relative_to(root))
"""
    stored = sorted(DOCS.parent.glob("tests/genus/certificates-*.jsonl"))
    done = subprocess.run([sys.executable, "-c", script, *stored], capture_output=True, text=True)
    assert set(done.stdout.split()) == {file for file, _, _ in listed("Every verdict")}, done.stderr
