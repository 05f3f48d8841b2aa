"""How many cusped rows that rest on the search at genus 2 get short certificates, and how fast.

It takes a random sample of the published knots, links and cusped manifolds, runs `heegaard census
--short-certificates`'s job on each, and then `heegaard verify --strict` on those that became short.
"""

import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path
from random import Random

import click
from measuring import HEEGAARD, PUBLISHED, measure

from heegaard_census.tables import rows, table
from heegaard_genus.certificates.searches import rests_on_a_search
from heegaard_genus.runtime.supervision.supervisor import Limits
from heegaard_genus.tasks.bounding import shorten

TARGET = 0.5  # of the sample


def searched_at_genus_2(published):
    """The rows in which the search excludes genus 2, or a single tunnel."""
    for folder in ("knots", "links", "cusped"):
        for chunk in table.TableFile(published / folder).chunks():
            for row in rows.results_of(chunk.filter(rows.rests_on_a_search(chunk))):
                genus = row.genus_lower_bound == 3 and rests_on_a_search(row.lower_certificate)
                tunnel = row.tunnel_lower_bound == 2 and rests_on_a_search(
                    row.tunnel_lower_certificate
                )
                if genus or tunnel:
                    yield row


def is_short(row):
    return not any(map(rests_on_a_search, (row.lower_certificate, row.tunnel_lower_certificate)))


@click.command(help=__doc__)
@click.option("--rows", "count", default=500, show_default=True)
@click.option("--seed", default=0, show_default=True, help="Of the sample.")
@click.option(
    "--tables",
    type=click.Path(path_type=Path),
    default=PUBLISHED,
    help="A folder like results/published, with tables that have not had this pass.",
)
@click.option("--keep", type=click.Path(path_type=Path), help="Save the short rows in this file.")
def main(count, seed, tables, keep):
    population = list(searched_at_genus_2(tables))
    sample = Random(seed).sample(population, min(count, len(population)))
    counts, seconds, short = Counter(), Counter(), []
    for row in sample:
        answer = shorten(row, 0, Limits())
        if trouble := answer.contradiction or answer.failure:
            raise click.ClickException(f"{row.name}: {trouble}")
        after = answer.row
        method = after.lower_method
        if not rests_on_a_search(row.lower_certificate):
            method = after.tunnel_lower_method
        outcome = method if is_short(after) else "still a search", min(row.cusps, 2)
        counts[outcome] += 1
        seconds[outcome] += after.seconds - row.seconds
        if is_short(after):
            short.append(replace(after, index=len(short)))  # the three tables share indices

    for outcome, number in counts.most_common():
        cusps = "one cusp" if outcome[1] == 1 else "several cusps"
        click.echo(
            f"{outcome[0]:<16}{cusps:<15}{number:>5}{seconds[outcome] / number:>8.2f} s a row"
        )
    each = seconds.total() / len(sample)
    click.echo(
        f"{len(short)} of {len(sample)} are short, at {each:.2f} s of CPU a row: "
        f"{each * len(population) / 60:.0f} minutes for all {len(population):,}"
    )
    with tempfile.TemporaryDirectory() as folder:
        path = keep or Path(folder) / table.TABLE_NAME
        with path.open("wb") as file:
            table.write(file, [rows.table_of(short)], {})
        cost = measure([HEEGAARD, "verify", path, "--strict", "--workers", 1], stdout=None)
    click.echo(f"verify --strict passes those, in {cost.cpu:.0f} s of CPU")
    if len(short) < TARGET * len(sample):
        raise click.ClickException(f"fewer than {TARGET:.0%} are short")


if __name__ == "__main__":
    main()
