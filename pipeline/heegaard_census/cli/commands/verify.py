"""`heegaard verify`."""

from __future__ import annotations

import sys
from contextlib import closing
from pathlib import Path

import click

from heegaard_genus.supervision.supervisor import Limits

from ...console.terminal import name_row, printable, waiting
from ..options import cluster_options, count_option, exit_on_failure, path_option


@click.command("verify")
@click.argument("table", type=click.Path(path_type=Path), metavar="TABLE_OR_DIR")
@click.option("--replay", is_flag=True, help="Also rerun each complete search.")
@click.option(
    "--reference",
    is_flag=True,
    help="Rerun the searches on Regina's enumerator and side tests, as far as is feasible. This "
    "takes minutes a row.",
)
@count_option("--sample", "Check only N rows, evenly spread among those that rest on a search.")
@path_option("--against", metavar="TABLE", help="Also fail if it falls short of this earlier one.")
@cluster_options
def command(
    table: Path,
    replay: bool,
    reference: bool,
    sample: int | None,
    against: Path | None,
    timeout: float,
    memory_limit: str | None,
    workers: int | None,
    config: Path | None,
    scheduler: str | None,
) -> None:
    """Check every bound in a table against its certificate."""
    with exit_on_failure("Interrupted. The table is not verified."), waiting(f"Verifying {table}."):
        from ...cluster.config import load
        from ...runs.verification import setbacks, verify
        from ...tables.table import TABLE_NAME, TableFile

        where = load(config, workers=workers, address=scheduler, memory_limit=memory_limit)
        searches = "reference" if reference else "replay" if replay else "trusted"
        with closing(TableFile(table)) as file:
            verdict = verify(
                file, sample, searches, Limits(timeout, where.memory_per_manifold), where
            )
            worse = []
            if against is not None:
                with closing(TableFile(against)) as earlier:
                    worse = setbacks(file, earlier)
    for setback in worse:
        click.echo(printable(f"FAILED against {against}: {setback}"))
    for fault in verdict.faults:
        click.echo(f"FAILED {name_row(*fault)}")
    held = len(file)
    tally = verdict.tally
    counted = f"{verdict.rows:,} of {held:,}" if sample else f"{held:,}"
    click.echo(f"{counted} rows: {tally['verified']:,} verified, {len(verdict.faults):,} failed")
    if tally["not replayed"]:
        click.echo(
            f"{tally['not replayed']:,} not replayed: they pass every other check, but their lower "
            "bounds rest on a complete search, which --replay reruns"
        )
    if tally["without bounds"]:
        click.echo(f"{tally['without bounds']:,} with no bounds to check")
    if tally["enumerations"]:
        click.echo(
            "Still trusted: Regina; the proof that the candidates are complete; the plain Python "
            "that lists them from Regina's surfaces, and hands it each tube in Burton and "
            f"Thompson's gadget; our compiled enumerator in {tally['our enumerations']:,} of "
            f"{tally['enumerations']:,} searches; and our compiled side tests on "
            f"{tally['our candidates']:,} of {tally['candidates']:,} candidates"
        )
    expected = file.metadata.get("input_rows")
    if isinstance(expected, int) and expected > held:
        click.echo(f"The table is partial: its input had {expected:,} rows")
    if others := sorted(path.parent.name for path in table.glob(f"*/{TABLE_NAME}")):
        click.echo(printable(f"Not checked: the tables in its folders {', '.join(others)}"))
    sys.exit(int(bool(verdict.faults or worse)))
