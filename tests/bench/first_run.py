"""A newcomer's first `make census`, by the clock, beside that of release 0.6.0.

Each version gets a fresh clone and empty caches. It needs a package index, and a quiet machine.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import click
from measuring import ROOT, measure

from heegaard_census import read_table

BASELINE = "c150341"
FIRST_ROWS = 200
# These would make a run differ from a newcomer's, or let it find what an earlier one has cached.
UNSET = ["PYTHONDONTWRITEBYTECODE", "PYTHONPATH", "NUMBA_CACHE_DIR", "MAKEFLAGS", "VERSIONS"]
UNSET += ["PIP_CACHE_DIR", "UV_CACHE_DIR", "PYTHONPYCACHEPREFIX"]


class Clone:
    """A fresh clone of one commit, with caches of its own."""

    def __init__(self, commit, folder):
        self.folder = folder / "clone"
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, self.folder], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=self.folder, check=True)
        self._variables = {name: value for name, value in os.environ.items() if name not in UNSET}
        self._variables |= {"XDG_CACHE_HOME": str(folder / "cache"), "PYTHON": sys.executable}
        self._variables |= {f"{tool}_CACHE_DIR": str(folder / tool) for tool in ("PIP", "UV")}

    def make(self, *arguments):
        return measure(["make", *arguments], cwd=self.folder, env=self._variables)

    def install(self):
        return self.make(".venv/.installed")

    def keep_as_installed(self):
        """Copy the clone aside, so that a second run can be as cold as the first."""
        shutil.copytree(self.folder, self._kept(), symlinks=True)

    def restore(self):
        shutil.rmtree(self.folder)
        self._kept().rename(self.folder)

    def _kept(self):
        return self.folder.with_name("as-installed")

    def genera(self):
        table = read_table(self.folder / "results" / "census")
        return dict(zip(table.name, table.genus_certified.fillna(-1), strict=True))


@click.command(help=__doc__)
@click.option("--whole/--no-whole", default=True, help="Whether to run the whole census too.")
def main(whole):
    head = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT, text=True).strip()
    with tempfile.TemporaryDirectory() as name:
        clones = {
            label: Clone(commit, Path(name, label))
            for label, commit in ((BASELINE, BASELINE), ("now", head))
        }
        walls = {}
        for label, clone in clones.items():
            install = clone.install()
            clone.keep_as_installed()
            run = clone.make("census", f"ARGS=--limit {FIRST_ROWS}")
            walls[label] = install.wall + run.wall
            print(f"{label:>8}: {install.wall:.0f} s to install, and {run.wall:.0f} s to run")
        compare(f"{FIRST_ROWS} rows, with the install", clones, walls)
        if not whole:
            return
        for label, clone in clones.items():
            clone.restore()
            run = clone.make("census")
            walls[label] = run.wall
            rows_cpu = read_table(clone.folder / "results" / "census").seconds.sum()
            print(
                f"{label:>8}: {run.wall:.0f} s, with {run.cpu:.0f} s of CPU, of which the rows had "
                f"{rows_cpu:.0f}; {run.largest_memory:.0f} MB in the largest process"
            )
        compare("the whole census, once installed", clones, walls)


def compare(what, clones, walls):
    old, new = (clone.genera() for clone in clones.values())
    if old != new:
        raise click.ClickException("the two versions do not certify the same genera")
    ratio = walls["now"] / walls[BASELINE]
    print(f"{what}: {ratio:.2f} of {BASELINE}'s time, with the same {len(new):,} genera\n")


if __name__ == "__main__":
    main()
