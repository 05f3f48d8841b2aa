"""The CPU of `heegaard verify` beside release 0.6.0, and what --names adds to a row."""

import os
import tempfile
import time
from pathlib import Path

import click
from measuring import HEEGAARD, PUBLISHED, checked_out, measure

from heegaard_census import read_table
from heegaard_genus.inputs.manifolds.name_check import check_name

BASELINE = "c150341"
TARGET = 1.2  # times the baseline's CPU
# Each table's folder, and a step between rows that leaves about 20 s of checking.
TABLES = {
    "closed": ("", 1),
    "knots": ("knots", 30),
    "links": ("links", 80),
    "cusped": ("cusped", 25),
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


def compare(table, sample, versions, folder):
    """In an order that a steady drift cannot favour. A run on one row gives the start-up."""
    sample.to_parquet(whole := folder / "sample.parquet")
    sample[:1].to_parquet(one_row := folder / "one.parquet")
    start_up = {label: verify_seconds(one_row, env) for label, env in versions.items()}
    cpu = dict.fromkeys(versions, 0.0)
    for label in (BASELINE, "now", "now", BASELINE):
        cpu[label] += verify_seconds(whole, versions[label]) / 2
    ratio = cpu["now"] / cpu[BASELINE]
    print(f"{table}: {len(sample):,} rows, {ratio:.2f} times the CPU (the target is {TARGET})")
    for label in versions:
        print(f"{label:>10}: {cpu[label]:.1f} s, of which {start_up[label]:.1f} s is start-up")
    print(f"   --names: {name_milliseconds(sample):.2f} ms more for a row", flush=True)


@click.command(help=__doc__)
@click.argument("tables", nargs=-1, type=click.Choice(list(TABLES)))
@click.option("--every", default=1, help="Take every so many rows of each sample.")
def main(tables, every):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["XDG_CACHE_HOME"] = name  # so that no run goes on from a stopped one
        versions = {BASELINE: checked_out(BASELINE, folder), "now": dict(os.environ)}
        read_table(PUBLISHED)[:1].to_parquet(warm := folder / "warm.parquet")
        for env in versions.values():
            verify_seconds(warm, env)  # Python compiles the source
        for table in tables or TABLES:
            subfolder, step = TABLES[table]
            compare(table, read_table(PUBLISHED / subfolder)[:: step * every], versions, folder)


if __name__ == "__main__":
    main()
