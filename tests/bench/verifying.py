"""The CPU of `heegaard verify` on the published tables, and what --names adds to a row.

The baseline cannot read those tables, so the two versions are compared on the baseline's own.
"""

import os
import subprocess
import tempfile
import time
from pathlib import Path

import click
import pandas as pd
from measuring import HEEGAARD, PUBLISHED, ROOT, checked_out, measure

from heegaard_census import read_table
from heegaard_genus.inputs.manifolds.name_check import check_name

BASELINE = "c150341"
TARGET = 1.2  # times the baseline's CPU
# Each table's folder, and a step between rows that leaves 10 to 30 s of checking.
TABLES = {
    "closed": ("", 10),
    "knots": ("knots", 60),
    "links": ("links", 160),
    "cusped": ("cusped", 50),
}


def verify_seconds(path, env):
    """The CPU of all the command's processes."""
    return measure([HEEGAARD, "verify", path, "--workers", 1], env=env).cpu


def name_milliseconds(sample):
    """Timed alone, since it is smaller than the noise between two runs of the command."""
    rows = list(zip(sample.name, sample.isosig, strict=True))
    check_name(*rows[0])  # which loads the libraries
    started = time.process_time()
    for name, isosig in rows:
        check_name(name, isosig)
    return 1000 * (time.process_time() - started) / len(rows)


def row_milliseconds(sample, env, folder):
    """The CPU for a row, less the start-up, which a run on one row gives."""
    sample.to_parquet(whole := folder / "sample.parquet")
    sample[:1].to_parquet(one_row := folder / "one.parquet")
    return 1000 * (verify_seconds(whole, env) - verify_seconds(one_row, env)) / (len(sample) - 1)


def baselines_table(subfolder, folder):
    path = (PUBLISHED / subfolder / "genus.parquet").relative_to(ROOT)
    copy = folder / "baseline.parquet"
    copy.write_bytes(subprocess.check_output(["git", "show", f"{BASELINE}:{path}"], cwd=ROOT))
    return pd.read_parquet(copy, dtype_backend="pyarrow")  # with no column that it does not know


def times_the_baseline(sample, versions, folder):
    """In an order that a steady drift cannot favour."""
    cpu = dict.fromkeys(versions, 0.0)
    for label in (BASELINE, "now", "now", BASELINE):
        cpu[label] += row_milliseconds(sample, versions[label], folder)
    return cpu["now"] / cpu[BASELINE]


@click.command(help=__doc__)
@click.argument("tables", nargs=-1, type=click.Choice(list(TABLES)))
@click.option("--every", default=1, help="Take every so many rows of each sample.")
def main(tables, every):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["XDG_CACHE_HOME"] = name  # so that no run goes on from a stopped one
        versions = {BASELINE: checked_out(BASELINE, folder), "now": dict(os.environ)}
        baselines_table("", folder)[:1].to_parquet(warm := folder / "warm.parquet")
        for env in versions.values():
            verify_seconds(warm, env)  # Python compiles the source
        for table in tables or TABLES:
            subfolder, step = TABLES[table]
            sample = read_table(PUBLISHED / subfolder)[:: step * every]
            each = row_milliseconds(sample, versions["now"], folder)
            print(f"{table}: {len(sample):,} rows, {each:.1f} ms a row")
            print(f"  --names: {name_milliseconds(sample):.2f} ms more")
            theirs = baselines_table(subfolder, folder)[:: step * every]
            ratio = times_the_baseline(theirs, versions, folder)
            print(f"  {ratio:.2f} times the CPU of {BASELINE} (the target is {TARGET})", flush=True)


if __name__ == "__main__":
    main()
