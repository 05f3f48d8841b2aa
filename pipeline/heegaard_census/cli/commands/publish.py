"""`heegaard publish`."""

from __future__ import annotations

import sys
from contextlib import ExitStack, closing
from pathlib import Path

import click

from ...console.terminal import printable, waiting
from ..options import cluster_options, exit_on_failure
from ..statuses import FAILED
from ..verifying import announce, checking_options, run_and_report, searches


@click.command("publish")
@click.argument("table", type=click.Path(path_type=Path), metavar="TABLE_OR_DIR")
@click.argument("folder", type=click.Path(path_type=Path, file_okay=False))
@checking_options
@cluster_options
def command(
    table: Path,
    folder: Path,
    replay: bool,
    reference: bool,
    restart: bool,
    timeout: float,
    memory_limit: str | None,
    workers: int | None,
    config: Path | None,
    scheduler: str | None,
) -> None:
    """Verify a table, and copy it to FOLDER/genus.parquet.

    Every row must have bounds that pass, and a name from SnapPy's tables that is its manifold. No
    row may be worse than in the table that it replaces. No option makes it check less.
    """
    with (
        exit_on_failure("Interrupted. The table is not published."),
        waiting(f"Verifying {table}."),
        ExitStack() as stack,
    ):
        # Dask and pandas are slow to import, and --help should not wait for them.
        from ...cluster.config import load
        from ...runs.publishing import copy_verified, require_writable
        from ...runs.verdict import NOT_REPLAYED
        from ...runs.verification import Scope, Verification
        from ...tables.table import TABLE_NAME, TableFile

        where = load(config, workers=workers, address=scheduler, memory_limit=memory_limit)
        file = stack.enter_context(closing(TableFile(table)))
        target = folder / TABLE_NAME
        require_writable(target)
        earlier = stack.enter_context(closing(TableFile(target))) if target.exists() else None
        scope = Scope(searches(replay, reference), names=True)
        verification = Verification(file, earlier, scope, announce)
        run_and_report(verification, restart, timeout, where)

        verdict = verification.verdict
        # A replay takes as long as the census did, so it is the publisher's choice.
        gaps = list(verdict.gaps(allowed=(NOT_REPLAYED,)))
        for gap in gaps:
            click.echo(printable(f"FAILED: {gap}"))
        if verdict.failed or verdict.setbacks or gaps:
            click.echo("The table is not published.")
            sys.exit(FAILED)
        copy_verified(file, verification.checksum, target)
    click.echo(printable(f"Published {target}, with SHA-256 {verification.checksum}"))
