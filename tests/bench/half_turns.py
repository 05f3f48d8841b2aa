"""Finding and checking `half-turns`, beside the complete search on the same census rows."""

import resource
import time
from collections import Counter

import click
from measuring import PUBLISHED

from heegaard_census import read_table
from heegaard_genus.certificates.closed.half_turns import HalfTurns
from heegaard_genus.methods.attempt import nothing_known
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.shortening import short_bounds
from heegaard_genus.methods.strategy import Strategy

TARGETS = {"checking": 3, "finding, with its own check": 10}  # times the search's CPU
WARM_UP = "m305(-4,1)"  # which loads the compiled code of the search, and of the witnesses


def seconds_for(isosig):
    """The CPU of each part for one row. Nothing is checked where nothing was found."""
    marks = [time.process_time()]
    interval = nothing_known(isosig)
    for _ in Strategy("auto", 0).tighten(isosig, interval):
        pass
    assert interval.lower.certificate.kind == "exhaustive"
    marks.append(time.process_time())
    found = list(short_bounds(isosig, [Lower(3, interval.lower.certificate), interval.upper], 0))
    marks.append(time.process_time())
    seconds = Counter({"search": marks[1] - marks[0]})
    seconds["finding, with its own check"] = marks[2] - marks[1]
    if found and isinstance(certificate := found[0].certificate, HalfTurns):
        certificate.bound_on_genus(isosig, replay=None)
        seconds["checking"] = time.process_time() - marks[2]
        seconds["search, where checked"] = seconds["search"]
    return seconds


@click.command(help=__doc__)
@click.option("--rows", default=200, help="How many random rows of genus 3 to take.")
def main(rows):
    table = read_table(PUBLISHED)
    searched = table[(table.genus_certified == 3) & table.search_tetrahedra.notna()]
    seconds_for(searched.set_index("name").isosig[WARM_UP])
    total = sum(map(seconds_for, searched.isosig.sample(rows, random_state=0)), Counter())
    print(f"the search: {1000 * total['search'] / rows:.0f} ms a row, on {rows} rows")
    for part, target in TARGETS.items():
        baseline = total["search, where checked" if part == "checking" else "search"]
        print(f"{part}: {total[part] / baseline:.1f} times the search (the target is {target})")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(f"peak memory, with the table: {peak:.0f} MB (the target is 500)")


if __name__ == "__main__":
    main()
