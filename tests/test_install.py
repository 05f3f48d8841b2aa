"""A wheel, and a git URL, each install and run away from the checkout, as do the lowest declared
versions. Needs a package index."""

import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]
CELL = """
import heegaard_census, heegaard_genus, snappy, sys
assert heegaard_genus.__file__.startswith(sys.prefix), heegaard_genus.__file__
print(heegaard_genus.genus(snappy.Manifold("m003(-3,1)")).genus_certified)
print(heegaard_census.census("cell", ["4_1(5,1)", "cMcabbgqw"]).genus_certified.tolist())
print(heegaard_census.published("knots").query("knotinfo_name == '10_162'").tunnel_certified.item())
print("<svg" in heegaard_genus.tunnel_number("8_18").tunnel_crossings()._repr_svg_())
"""
IN_KERNEL = """
import sys
from jupyter_client.manager import KernelManager

manager = KernelManager(transport="ipc", ip="kernel")
manager.start_kernel()
try:
    client = manager.client()
    client.start_channels()
    client.wait_for_ready(timeout=120)
    reply = client.execute_interactive(sys.argv[1], timeout=600)
finally:
    manager.shutdown_kernel()
sys.exit(reply["content"]["status"] != "ok")
"""


def run(*command, cwd):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(folder):
    # From a clone, so that only committed files count and the checkout gets no build folder.
    run("git", "clone", ROOT, "clone", cwd=folder)
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", "dist", "./clone", cwd=folder)
    (built,) = (folder / "dist").glob("*.whl")
    return built


def git_url(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_a_fresh_install_runs_from_the_shell_and_from_jupyter(source, tmp_path):
    requirement = source(tmp_path)
    assert source is git_url or requirement.stat().st_size < 10**7
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    python, heegaard = (tmp_path / "venv" / "bin" / name for name in ("python", "heegaard"))
    run(python, "-m", "pip", "install", "--no-compile", requirement, "ipykernel", cwd=tmp_path)
    work = tmp_path / "work"
    work.mkdir()

    row = json.loads(run(heegaard, "genus", "m003(-3,1)", "--json", cwd=work))
    assert row["genus_certified"] == 2
    run(heegaard, "census", "--out", "run", "--limit", "5", "--workers", "1", cwd=work)
    assert pd.read_parquet(work / "run" / "genus.parquet").genus_certified.tolist() == [2] * 5
    run(heegaard, "report", "run", "--out", "run.html", cwd=work)
    assert "5 of 5 certified" in (work / "run.html").read_text("utf-8")

    found = run(heegaard, "lookup", "8_18", "DT[4,6,8,2]", "m207(-1,3)", cwd=work).split()
    assert {"K8a12", "K4a1", "half-turns"} <= set(found)

    printed = run(python, "-c", IN_KERNEL, CELL, cwd=work)
    assert printed.splitlines() == ["2", "[2, 1]", "2", "True"]


def test_the_lowest_declared_versions_run_a_census_a_search_a_replay_and_a_report(tmp_path):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    floors = [requirement.partition(",")[0].replace(">=", "==") for requirement in declared]
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    python, heegaard = (tmp_path / "venv" / "bin" / name for name in ("python", "heegaard"))
    run(python, "-m", "pip", "install", "--no-compile", wheel(tmp_path), *floors, cwd=tmp_path)

    pd.DataFrame({"name": ["m003(-3,1)", "m207(-1,3)"]}).to_parquet(tmp_path / "two.parquet")
    run(heegaard, "census", "--input", "two.parquet", "--out", "run", cwd=tmp_path)
    table = pd.read_parquet(tmp_path / "run" / "genus.parquet")
    assert (table.genus_certified.tolist(), table.lower_method[1]) == ([2, 3], "exhaustive")
    assert "2 verified, 0 failed" in run(heegaard, "verify", "run", "--replay", cwd=tmp_path)
    run(heegaard, "report", "run", "--out", "run.html", cwd=tmp_path)
    assert "2 of 2 certified" in (tmp_path / "run.html").read_text("utf-8")
    run(heegaard, "tunnel", "K11n34", "--tunnels", "conway.pdf", cwd=tmp_path)
    run(python, "-c", "import heegaard_census; heegaard_census.published('cusped')", cwd=tmp_path)
    script = run(
        heegaard, "census", "--dry-run", "--config", ROOT / "configs/slurm.toml", cwd=tmp_path
    )
    assert "#SBATCH --mem=16G" in script
