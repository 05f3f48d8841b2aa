"""How often `auto` finds the splitting that a random closed manifold was built from.

Each manifold is worked on until its upper bound is that splitting's genus, or its CPU time is up.
The baseline is the edge closure in the triangulation as read. Each last row must pass `verify`.
"""

import multiprocessing
import signal
import statistics
import sys
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import click

from heegaard_genus import verify
from heegaard_genus.tasks.compute import run
from heegaard_genus.tasks.task import Task
from heegaard_genus.topology.groups.words import briefly_simplified, joined

sys.path.append(str(Path(__file__).parents[1]))
from genus.gluings import gluing

SAMPLE = 50
SECONDS = 60
LEAST_FOUND = {(2, 130): 47, (2, 180): 40, (3, 130): 0}  # by genus and twists; 0 sets no target


def work(task, genus, connection):
    signal.setitimer(signal.ITIMER_PROF, SECONDS)  # which ends this process
    for row in run(task):
        connection.send((row, time.process_time()))
        if row.genus_upper_bound is not None and row.genus_upper_bound <= genus:
            return


def last_row(manifold, genus):
    """And the CPU time at which it came."""
    ours, theirs = multiprocessing.Pipe(duplex=False)
    task = Task(manifold=manifold, name="gluing")
    child = multiprocessing.get_context("fork").Process(target=work, args=(task, genus, theirs))
    child.start()
    theirs.close()
    with suppress(EOFError):
        while True:
            last = ours.recv()
    child.join()
    if child.exitcode not in (0, -signal.SIGPROF):
        raise click.ClickException(f"a gluing ended with status {child.exitcode}")
    return last


def first_closure(manifold):
    """The first upper bound that any method gives."""
    rows = run(Task(manifold=manifold, name="gluing", method="quick"))
    return next(row.genus_upper_bound for row in rows if row.genus_upper_bound is not None)


def compile_the_kernels():
    """So that no manifold is charged for it, as in the product."""
    list(run(Task(manifold="m207(-1,3)", name="needs a search")))
    briefly_simplified(1, joined([[1]]), 1)


@click.command(help=__doc__)
@click.option(
    "--only", type=(int, int), metavar="GENUS TWISTS", help="Run one sample of the three."
)
def main(only):
    compile_the_kernels()
    missed = []
    for (genus, twists), least in LEAST_FOUND.items():
        if only and only != (genus, twists):
            continue
        by_closure, bounds, kinds, times, sizes = 0, Counter(), Counter(), [], []
        for seed in range(SAMPLE):
            manifold = gluing(genus, twists, seed)
            row, seconds = last_row(manifold, genus)
            verify(row)
            print(
                f"  seed {seed}, {row.tetrahedra} tetrahedra: {row!r}, {seconds:.1f} s", flush=True
            )
            bounds[row.genus_upper_bound] += 1
            sizes.append(row.tetrahedra)
            if first_closure(manifold) <= genus:
                by_closure += 1
            if row.genus_upper_bound <= genus:
                kinds[row.upper_method] += 1
                times.append(seconds)
        print(
            f"genus {genus}, {twists} twists, {min(sizes)} to {max(sizes)} tetrahedra: found for "
            f"{len(times)} of {SAMPLE}, against {by_closure} by the first edge closure; median "
            f"{statistics.median(times):.1f} s; upper bounds {dict(bounds)}; by {dict(kinds)}"
        )
        if len(times) < least:
            missed.append(f"{twists} twists: {len(times)} is under {least}")
    if missed:
        raise click.ClickException("; ".join(missed))


if __name__ == "__main__":
    main()
