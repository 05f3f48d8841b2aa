"""What `--short-certificates` costs with cusps, beside finding the same rows' bounds without it."""

import click
import pandas as pd
from measuring import PUBLISHED

from heegaard_census import read_table
from heegaard_genus.certificates.searches import rests_on_a_search
from heegaard_genus.runtime.supervision.supervisor import Limits
from heegaard_genus.tasks.bounding import bound, shorten
from heegaard_genus.tasks.task import Task

WARM_UP = "K8a12"  # which loads the compiled code of the search, and of the short stages


def is_short(row):
    return not any(map(rests_on_a_search, (row.lower_certificate, row.tunnel_lower_certificate)))


def before_and_after(name):
    """The row without the option and with it."""
    before = bound(Task(manifold=name, cusped=True), Limits())
    answer = shorten(before, 0, Limits())
    if trouble := answer.contradiction or answer.failure:
        raise click.ClickException(f"{name}: {trouble}")
    return before, answer.row


@click.command(help=__doc__)
@click.option("--rows", default=200, help="How many random rows to take, of those with a search.")
def main(rows):
    tables = (read_table(PUBLISHED / folder) for folder in ("knots", "links", "cusped"))
    certified = "genus_certified.notna() and tunnel_certified.notna()"
    names = pd.concat(t.query(f"search_tetrahedra.notna() and {certified}").name for t in tables)
    before_and_after(WARM_UP)
    pairs = map(before_and_after, names.sample(rows, random_state=0))
    searched = [(before, after) for before, after in pairs if not is_short(before)]
    baseline = sum(before.seconds for before, _ in searched)
    added = sum(after.seconds for _, after in searched) - baseline
    shortened = sum(is_short(after) for _, after in searched)
    print(f"{len(searched)} of {rows} rows rest on the search, and {shortened} of those get short")
    print(f"the pass: {added / len(searched):.2f} s a row, {added / baseline:.1f} times the bounds")


if __name__ == "__main__":
    main()
