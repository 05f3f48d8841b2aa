"""`heegaard census`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from heegaard_genus.methods.names import METHODS

from ...cluster.config import Batch, load
from ...console.terminal import printable, say
from ...errors import CensusError
from ...runs import assembly
from .. import epilogs
from ..options import (
    LARGEST_SEED,
    cluster_options,
    count_option,
    exit_on_failure,
    path_option,
    rows_option,
    short_certificates_option,
)
from ..statuses import DONE, FAILED


@click.command("census", epilog=f"{epilogs.methods(METHODS)}\n{epilogs.CENSUSES}")
@path_option("--out", metavar="DIR", help="Folder for the results.")
@path_option("--input", "source", metavar="FILE", help="Your manifolds; - for standard input.")
@click.option("--column", metavar="NAME", help="The column of --input that holds the manifolds.")
@click.option("--encoding", metavar="NAME", help="The text encoding of --input.")
@click.option("--census", metavar="NAME", help="Another of SnapPy's orientable censuses.")
@click.option("--cusped", is_flag=True, help="Accept knots, links and cusped manifolds.")
@count_option("--cusps", "Only those of --census with N cusps.")
@count_option("--min-cusps", "Only those of --census with at least N cusps.")
@count_option("--limit", "Only the first N rows.")
@rows_option
@count_option("--crossings", "Only the knots and links named for N crossings.", 0)
@click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True)
@count_option(
    "--seed", "Seed of the random choices.  [default: the folder's, or 0]", 0, LARGEST_SEED
)
@short_certificates_option
@cluster_options
@click.option("--dry-run", is_flag=True, help="Print the job script, and submit nothing.")
def command(out: Path | None, source: Path | None, dry_run: bool, **choices: Any) -> None:
    """Bound the genus and tunnel number of many manifolds, into DIR/genus.parquet.

    Without --input or --census, runs the Hodgson–Weeks census, or with --cusped SnapPy's
    OrientableCuspedCensus. Run it again to resume.
    """
    if source is not None and choices["census"] is not None:
        raise click.UsageError("Give --input or --census, not both.")
    if source is None and (choices["column"] is not None or choices["encoding"] is not None):
        raise click.UsageError("--column and --encoding describe the file given by --input.")
    with exit_on_failure("Interrupted. Finished rows are stored; run it again to resume."):
        if dry_run:
            click.echo(_job_script(choices))
            return
        if out is None:
            raise click.UsageError("Missing option '--out'.")
        try:
            assembly.run(out, source, **choices)
        except ArithmeticError as contradiction:
            say(f"Error: {contradiction}")
            sys.exit(FAILED)
        # pandas is slow to import, and neither --help nor a refusal should wait for it.
        from ...tables.table import TABLE_NAME
        from ..summary import Summary

        summary = Summary(out)
    for line in summary.lines():
        click.echo(line)
    click.echo(printable(f"Table: {out / TABLE_NAME}"))
    sys.exit(FAILED if summary.statuses["invalid"] or summary.statuses["error"] else DONE)


def _job_script(choices: dict[str, Any]) -> str:
    """The script that a run with these options would submit to the batch system."""
    from ...cluster.script import preview

    limits = {key: choices[key] for key in ("workers", "memory_limit")}
    where = load(choices["config"], address=choices["scheduler"], **limits)
    if not isinstance(where, Batch):
        raise CensusError("--dry-run prints a job script: give a batch system's --config")
    return preview(where)
