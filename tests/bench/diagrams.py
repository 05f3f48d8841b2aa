"""The CPU that it takes to find and to draw a Heegaard diagram, on random closed rows."""

import time

import click
import numpy as np
from measuring import PUBLISHED

from heegaard_census import read_table
from heegaard_genus.pictures.diagrams.diagram import of_certificate


def seconds_for(row):
    """To find the diagram, and to draw it. Both run here, and not in a child process."""
    started = time.process_time()
    diagram = of_certificate(row.isosig, row.upper_certificate, row.genus_upper_bound)
    found = time.process_time()
    diagram._image("svg")
    return found - started, time.process_time() - found


@click.command(help=__doc__)
@click.option("--rows", "count", default=30, show_default=True)
@click.option("--seed", default=0, show_default=True, help="Of the sample.")
def main(count, seed):
    rows = list(read_table(PUBLISHED).sample(count, random_state=seed).itertuples())
    seconds_for(rows[0])  # which loads Matplotlib
    seconds = np.array([seconds_for(row) for row in rows])
    finding, drawing = seconds.mean(axis=0)
    print(f"on average, {finding:.2f} s to find a diagram and {drawing:.2f} s to draw it")
    print(f"at most, {seconds.sum(axis=1).max():.2f} s for both")


if __name__ == "__main__":
    main()
