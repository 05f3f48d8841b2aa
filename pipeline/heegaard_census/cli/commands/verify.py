"""`heegaard verify`."""

from __future__ import annotations

import sys
from contextlib import ExitStack, closing
from pathlib import Path

import click

from ...console.terminal import printable, waiting
from ..options import cluster_options, count_option, exit_on_failure, path_option, rows_option
from ..statuses import FAILED
from ..verifying import announce, checking_options, run_and_report, searches


@click.command("verify")
@click.argument("table", type=click.Path(path_type=Path), metavar="TABLE_OR_DIR")
@click.option(
    "--names", is_flag=True, help="Also check that each of SnapPy's names is its row's manifold."
)
@click.option("--strict", is_flag=True, help="Fail unless every row was checked whole.")
@checking_options
@rows_option
@count_option("--sample", "Check only N rows, evenly spread among those that rest on a search.")
@path_option("--against", metavar="TABLE", help="Also fail if it falls short of this earlier one.")
@cluster_options
def command(
    table: Path,
    names: bool,
    strict: bool,
    replay: bool,
    reference: bool,
    restart: bool,
    rows: range | None,
    sample: int | None,
    against: Path | None,
    timeout: float,
    memory_limit: str | None,
    workers: int | None,
    config: Path | None,
    scheduler: str | None,
) -> None:
    """Check every bound in a table against its certificate.

    If it is stopped, the same command goes on from where it was.
    """
    with (
        exit_on_failure("Interrupted. The table is not verified."),
        waiting(f"Verifying {table}."),
        ExitStack() as stack,
    ):
        # Dask and pandas are slow to import, and --help should not wait for them.
        from ...cluster.config import load
        from ...runs.verification import Scope, Verification
        from ...tables.table import TABLE_NAME, TableFile

        where = load(config, workers=workers, address=scheduler, memory_limit=memory_limit)
        file = stack.enter_context(closing(TableFile(table)))
        earlier = None if against is None else stack.enter_context(closing(TableFile(against)))
        scope = Scope(searches(replay, reference), names, sample, rows)
        verification = Verification(file, earlier, scope, announce)
        run_and_report(verification, restart, timeout, where)
    if others := sorted(path.parent.name for path in table.glob(f"*/{TABLE_NAME}")):
        click.echo(printable(f"Not checked: the tables in its folders {', '.join(others)}"))
    verdict = verification.verdict
    gaps = list(verdict.gaps()) if strict else []
    for gap in gaps:
        click.echo(printable(f"FAILED --strict: {gap}"))
    if verdict.failed or verdict.setbacks or gaps:
        sys.exit(FAILED)
