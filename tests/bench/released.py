"""This version beside earlier releases, on the tables and on large triangulations."""

import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import click
import numpy as np
import regina
from measuring import HEEGAARD, PUBLISHED, checked_out, measure

from heegaard_census import read_table
from heegaard_genus.inputs.manifolds import load

RELEASE, LAST = "afeef70", "5eaa536"  # the baselines for one search, and for all else
BEFORE_MODULES = "c150341"  # release 0.6.0. Knots and links should cost at most 1.1 times as much.
# Their (5,1) fillings have 19 to 40 tetrahedra, and no splitting of genus 2.
KNOTS = "K10n7 K10n12 K11n106 K12a1051 K11a292 K12a368 K12a10 K12a189 K12a647"
# A random knot of 30 crossings, whose genus 3 must be excluded.
HARD = "DT[44,60,40,42,14,32,30,34,28,56,52,50,36,18,16,12,10,38,26,46,6,2,58,54,22,48,24,20,8,4]"

SEARCH = """
import sys, time, regina
try:
    from heegaard_genus.methods.complete.search import search
    from heegaard_genus.topology.surfaces.coordinates import SurfaceSpace
    from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces
except ImportError:
    from heegaard_genus.search.coordinates import Complex as SurfaceSpace
    from heegaard_genus.search.exhaustive import search
    from heegaard_genus.search.fundamental import fundamental_surfaces
for isosig in sys.argv[1:]:
    started, space = time.process_time(), SurfaceSpace(regina.Triangulation3(isosig))
    record = search(space, fundamental_surfaces(space, -2), 2)
    digest = record["digest"] if isinstance(record, dict) else record.digest
print(f'[{time.process_time() - started}, "{digest}"]')
"""


def search(env, isosigs, timeout=None):
    """CPU seconds and digest of the last search. The first loads the compiled code."""
    command = [sys.executable, "-P", "-c", SEARCH, *isosigs]
    return json.loads(subprocess.check_output(command, env=env, timeout=timeout))


def compare_tables(versions, folder, table, every, baseline=LAST):
    """Side by side, a worker each.

    The faster repeats until the other ends, so both meet one load.
    """
    names, folder = read_table(PUBLISHED / table).name, Path(tempfile.mkdtemp(dir=folder))
    (folder / "names.txt").write_text("\n".join(names[::every]))
    (folder / "warm.txt").write_text("\n".join(names[:: len(names) // 300]))
    costs = {baseline: [], "now": []}

    def run(label, source, out):
        command = [HEEGAARD, "census", "--input", source, "--workers", 1, "--out", out]
        options = ["--cusped", "--timeout", 20] if table else []
        return measure([*command, *options], env=versions[label], cwd=folder)

    def repeat(label):
        while not all(costs.values()):
            cost = run(label, "names.txt", f"{label}-{len(costs[label])}")
            costs[label] += [] if all(costs.values()) else [cost]  # or it ended alone

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda label: run(label, "warm.txt", f"warm-{label}"), costs))
        list(pool.map(repeat, costs))
    old, new = (read_table(folder / f"{label}-0") for label in costs)
    if differ := new.name[
        old.genus_certified.notna() & (old.genus_certified != new.genus_certified.fillna(-1))
    ].tolist():
        raise click.ClickException(f"the two versions do not certify the same genus for {differ}")
    cpu = {label: np.mean([cost.cpu for cost in runs]) for label, runs in costs.items()}
    for label, runs in costs.items():
        print(f"{label:>8}: {cpu[label]:7.0f} s of CPU, {runs[0].largest_memory:4.0f} MB at most")
    ratio = cpu["now"] / cpu[baseline]
    print(f"{table or 'closed'}: {len(new):,} rows, {ratio:.2f} times the CPU of {baseline}")
    print(new.groupby(["genus_certified", "lower_method", "upper_method"]).size(), flush=True)
    if baseline == LAST and len(short := new.query("lower_method == 'symmetry'")):
        short.to_parquet(folder / "short.parquet")
        cost = measure([HEEGAARD, "verify", folder / "short.parquet", "--workers", 1])
        print(f"verify takes {1000 * cost.cpu / len(short):.0f} ms a row with `symmetry`\n")


def compare_first_runs(versions, folder):
    """With nothing compiled, by the clock."""
    for question in (["genus", "m207(-1,3)"], ["tunnel", "K11n34"]):
        walls = {}
        for label in (LAST, "now"):
            empty = {"NUMBA_CACHE_DIR": tempfile.mkdtemp(dir=folder)}
            walls[label] = measure([HEEGAARD, *question], env=versions[label] | empty).wall
        print(
            f"{question[1]}: {walls['now']:.1f} s, or {walls['now'] / walls[LAST]:.2f} of {LAST}'s"
        )


def compare_searches(versions, warm, patience):
    print(f"The search at genus 2, in CPU seconds\n  n      now  {RELEASE}   ratio")
    sizes, times = [], []
    for knot in KNOTS.split():
        isosig = load(f"{knot}(5,1)").isosig
        ours, digest = search(versions["now"], [warm, isosig])
        sizes.append(regina.Triangulation3(isosig).size())
        times.append(ours)
        try:
            theirs, same = search(versions[RELEASE], [warm, isosig], 10 + patience * ours)
            if same != digest:
                raise click.ClickException(f"the two versions list other candidates in {isosig}")
            cells = f"{theirs:8.1f} {theirs / ours:7.1f}"
        except subprocess.TimeoutExpired:
            cells = f"  stopped after {patience} times as long"
        print(f"{sizes[-1]:>3} {ours:8.2f} {cells}", flush=True)
    print(f"growth per tetrahedron: {np.exp(np.polyfit(sizes, np.log(times), 1)[0]):.2f}\n")


def compare_cores():
    """The whole command, by the clock, in an order that a steady drift cannot favour."""
    walls = {1: 0.0, 2: 0.0}
    for cores in (1, 2, 2, 1):
        started = time.monotonic()
        command = [HEEGAARD, "tunnel", HARD, "--json", "--cores", str(cores)]
        row = json.loads(subprocess.check_output(command))
        walls[cores] += (time.monotonic() - started) / 2
    print(f"{HARD}: genus {row['genus_certified']}, at {row['search_tetrahedra']} tetrahedra")
    print(f"{walls[1]:.1f} s on one core and {walls[2]:.1f} s on two: {walls[1] / walls[2]:.2f}")


PARTS = ["census", "knots", "cusped", "modules", "first", "search", "cores"]


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(PARTS))
@click.option("--every", default=1, help="Take every so many rows of each sample.")
@click.option("--patience", default=15, help="Stop the release at so many times our search.")
def main(parts, every, patience):
    parts = parts or PARTS
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        versions = {
            commit: checked_out(commit, folder) for commit in (RELEASE, LAST, BEFORE_MODULES)
        }
        versions["now"] = dict(os.environ)
        for part, table, step in (
            ("census", "", 1),
            ("knots", "knots", 25),
            ("cusped", "cusped", 17),
        ):
            if part in parts:
                compare_tables(versions, folder, table, step * every)
        if "modules" in parts:
            for table, step in (("knots", 25), ("links", 60)):
                compare_tables(versions, folder, table, step * every, BEFORE_MODULES)
        if "first" in parts:
            compare_first_runs(versions, folder)
        if "search" in parts:
            warm = read_table(PUBLISHED).query("lower_method == 'exhaustive'").isosig.iloc[0]
            search(versions[RELEASE], [warm])
            compare_searches(versions, warm, patience)
    if "cores" in parts:
        compare_cores()


if __name__ == "__main__":
    main()
