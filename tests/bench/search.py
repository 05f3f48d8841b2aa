"""The complete search beside Regina's enumerations, on the same open census triangulations."""

import json
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import click
import numpy as np
import regina

PUBLISHED = Path(__file__).parents[2] / "results" / "published" / "genus.parquet"


def whole_proof(isosig):
    """From the signature to a checked row: quick bounds, walk, hypotheses, search."""
    from heegaard_genus.tasks.compute import run
    from heegaard_genus.tasks.task import Task

    def prove():
        *_, row = run(Task(manifold=isosig))
        assert (row.genus_certified, row.lower_method) == (3, "exhaustive")

    list(run(Task(manifold="m207(-1,3)")))  # loads the compiled code
    return prove


def our_enumerator(isosig):
    from heegaard_genus.topology.surfaces.coordinates import SurfaceSpace
    from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces

    fundamental_surfaces(SurfaceSpace(regina.Example3.poincare()), 0)  # loads the compiled code
    return lambda: fundamental_surfaces(SurfaceSpace(regina.Triangulation3(isosig)), -2)


def quad_octagon_fundamental(isosig):
    coords, which = regina.NormalCoords.QuadOct, regina.NormalList.Fundamental
    return lambda: regina.NormalSurfaces(regina.Triangulation3(isosig), coords, which)


def standard_vertex(isosig):
    coords, which = regina.NormalCoords.AlmostNormal, regina.NormalList.Vertex
    return lambda: regina.NormalSurfaces(regina.Triangulation3(isosig), coords, which)


CONTENDERS = {
    "whole proof": whole_proof,
    "our enumerator": our_enumerator,
    "Regina quad-oct fundamental": quad_octagon_fundamental,
    "Regina standard vertex": standard_vertex,
}
BASELINE = "Regina quad-oct fundamental"


def measure(name, isosig):
    """CPU seconds, without imports; and the peak memory of the process in MB, with them."""
    work = CONTENDERS[name](isosig)
    started = time.process_time()
    work()
    seconds = time.process_time() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)


def sample(sizes, each):
    """For each size, triangulations that were searched, evenly spread through the census."""
    import pandas as pd

    from heegaard_genus.tasks.compute import run
    from heegaard_genus.tasks.task import Task

    def searched_in(isosig):
        """Most published rows have a short certificate in place of their search's record."""
        *_, row = run(Task(manifold=isosig))
        return json.loads(row.lower_certificate)["triangulation"]

    table = pd.read_parquet(PUBLISHED).query("genus_certified == 3")
    chosen = {}
    for size in sizes:
        isosigs = table[table.search_tetrahedra == size].isosig
        places = np.linspace(0, len(isosigs) - 1, each).astype(int)
        chosen[size] = list(map(searched_in, isosigs.iloc[places]))
    return chosen


@click.command(help=__doc__)
@click.option("--smallest", default=13, help="Tetrahedra.")
@click.option("--largest", default=17, help="Tetrahedra.")
@click.option("--each", default=4, help="Triangulations of each size.")
def main(smallest, largest, each):
    sizes = list(range(smallest, largest + 1))
    seconds = {name: [] for name in CONTENDERS}
    memory = dict.fromkeys(CONTENDERS, 0.0)
    print("Mean CPU seconds, and in brackets how many times as fast as", BASELINE)
    print(f"{'n':>7}" + "".join(f"{name:>29}" for name in CONTENDERS))
    # A process for each measurement, so that no peak or cache carries over. They fork from a
    # server that is still small: a new process starts with its parent's peak.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        for size, signatures in pool.submit(sample, sizes, each).result().items():
            for name in CONTENDERS:
                costs = [pool.submit(measure, name, isosig).result() for isosig in signatures]
                seconds[name].append(np.mean([cost[0] for cost in costs]))
                memory[name] = max(memory[name], *(cost[1] for cost in costs))
            base = seconds[BASELINE][-1]
            cells = (f"{times[-1]:.3f} ({base / times[-1]:.1f})" for times in seconds.values())
            print(f"{size:>7}" + "".join(f"{cell:>29}" for cell in cells), flush=True)
    if len(sizes) > 1:
        growth = (np.exp(np.polyfit(sizes, np.log(times), 1)[0]) for times in seconds.values())
        print(" growth" + "".join(f"{factor:>29.2f}" for factor in growth))
    print("peak MB" + "".join(f"{peak:>29.0f}" for peak in memory.values()) + "\n")


if __name__ == "__main__":
    main()
