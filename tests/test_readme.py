"""The README's examples, in a fresh clone: pinned and unpinned, on the oldest and newest Python.

Needs a package index. A Python is skipped unless it is on the PATH, as `python3.14` for example.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]
# What each of the README's commands must print. A new command there needs a line here.
PRINTS = {
    "heegaard genus 'm003(-3,1)'": "has Heegaard genus 2",
    "heegaard tunnel 11n_34": "has tunnel number 2",
    "heegaard lookup 8_18": "tunnel_certified 2",
    "heegaard verify results/published --names --rows ::10": "20 verified, 0 failed",
    "heegaard verify results/published --names --replay --strict": "200 verified, 0 failed",
}
SET_UP = ["make install", ". .venv/bin/activate", "make test"]


def commands_in(page):
    """The lines of the page's blocks for the shell, without their comments."""
    blocks = re.findall(r"```sh\n(.*?)```", page, re.DOTALL)
    lines = [line.partition(" #")[0].strip() for block in blocks for line in block.splitlines()]
    return [line for line in lines if line]


@pytest.mark.parametrize("versions", ["pinned", "newest"])
@pytest.mark.parametrize("python", ["python3.11", "python3.14"])
def test_the_examples_run_in_a_fresh_clone(python, versions, tmp_path):
    if not shutil.which(python) or subprocess.run([python, "--version"]).returncode != 0:
        pytest.skip(f"needs {python}")
    clone = tmp_path / "clone"
    subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
    variables = os.environ | {"PYTHON": python, "VERSIONS": versions}
    variables |= {"PYTHONPATH": "", "MAKEFLAGS": "", "ARGS": ""}

    def run(command):
        done = subprocess.run(
            command, shell=True, cwd=clone, env=variables, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    assert set(commands_in((clone / "README.md").read_text("utf-8"))) == {*PRINTS, *SET_UP}
    run("make install")
    assert run(".venv/bin/python --version").startswith(f"Python {python.removeprefix('python')}.")
    installed = run(".venv/bin/pip list --format=freeze").lower().replace("_", "-").split()
    assert not [line for line in installed if line.startswith(("pytest", "ruff", "database"))]
    if versions == "pinned":
        pins = (clone / "requirements" / "pins.txt").read_text().split()
        unpinned = {line.partition("==")[0] for line in installed if line not in pins}
        assert unpinned <= {"heegaard-census", "pip", "setuptools"}

    # To check the whole published table takes minutes, so its first rows stand in for it.
    assert "200 of 200 certified" in run("make census ARGS='--limit 200'")
    for command, expected in PRINTS.items():
        on_our_rows = command.replace("results/published", "results/census")
        printed = run(f". .venv/bin/activate && {on_our_rows}")
        assert expected in " ".join(printed.split())
    # Of `make test`, the part that runs the Python in the tutorial and the rest of the manual.
    run("make test ARGS='-n 0 tests/test_docs.py'")
