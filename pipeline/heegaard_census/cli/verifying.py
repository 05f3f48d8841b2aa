"""What `heegaard verify` and `heegaard publish` share: options, and the report of a verdict."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import click
from tqdm import tqdm

from heegaard_genus.inputs.manifolds.name_match import Match
from heegaard_genus.runtime.supervision.supervisor import Limits

from ..console.terminal import say
from ..errors import CensusError

if TYPE_CHECKING:
    from ..cluster.config import Config
    from ..runs.verdict import Verdict
    from ..runs.verification import Verification

_OPTIONS = (
    click.option("--replay", is_flag=True, help="Also rerun each complete search."),
    click.option(
        "--reference",
        is_flag=True,
        help="Rerun the searches on Regina's enumerator and side tests, as far as is feasible. "
        "This can take minutes a row.",
    ),
    click.option("--restart", is_flag=True, help="Do not go on from a run that was stopped."),
)


def checking_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options that can only make a check more thorough."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def searches(replay: bool, reference: bool) -> str:
    """How the two flags say that each complete search is to be treated."""
    if reference:
        return "reference"
    return "replay" if replay else "trusted"


def announce(line: str) -> None:
    """Print to standard output at once, above any progress bar."""
    with tqdm.external_write_mode(file=sys.stdout):
        click.echo(line)


def run_and_report(
    verification: Verification, restart: bool, timeout: float, where: Config
) -> None:
    """Print the counts at the end, or as they stand if the run is cut short."""
    verdict = verification.verdict
    if restart:
        verification.journal.discard()
    try:
        verification.run(Limits(timeout, where.memory_per_manifold), where)
    except (KeyboardInterrupt, CensusError):
        if verdict.checked or verdict.setbacks:
            with suppress(OSError):  # the terminal may have gone
                click.echo(
                    f"Stopped after {verdict.checked:,} of {_counts(verdict, verdict.chosen)}"
                )
            if verification.journal.is_kept:
                say("Run the same command again to go on from there.")
        raise
    of_sample = f"{verdict.chosen:,} of " if verdict.chosen < verdict.held else ""
    click.echo(of_sample + _counts(verdict, verdict.held))
    for line in _remarks(verdict):
        click.echo(line)


def _counts(verdict: Verdict, rows: int) -> str:
    counts = f"{rows:,} rows: {verdict.tally['verified']:,} verified, {verdict.failed:,} failed"
    if verdict.setbacks:
        counts += f", and {verdict.setbacks:,} failures against the earlier table"
    return counts


def _remarks(verdict: Verdict) -> Iterator[str]:
    """The lines after the counts, which say what was not checked, or is still trusted."""
    tally = verdict.tally
    if tally["not replayed"]:
        yield (
            f"{tally['not replayed']:,} not replayed: they pass every other check, but their lower "
            "bounds rest on a complete search, which --replay reruns"
        )
    if tally["without bounds"]:
        yield f"{tally['without bounds']:,} with no bounds to check"
    if any(tally[match] for match in Match):
        yield (
            f"Names: {tally[Match.EXACT]:,} exact, {tally[Match.ISOMETRY]:,} by isometry, "
            f"{tally[Match.LABEL]:,} labels that are not from SnapPy's tables and were not checked"
        )
    if tally["retriangulated"]:
        yield (
            f"{tally['retriangulated']:,} have another triangulation than in the earlier table, "
            "of the same manifold"
        )
    if tally["enumerations"]:
        yield (
            "Still trusted: Regina; the proof that the candidates are complete; the plain Python "
            "that lists them from Regina's surfaces, and hands it each tube in Burton and "
            f"Thompson's gadget; our compiled enumerator in {tally['our enumerations']:,} of "
            f"{tally['enumerations']:,} searches; and our compiled side tests on "
            f"{tally['our candidates']:,} of {tally['candidates']:,} candidates"
        )
    if verdict.expected > verdict.held:
        yield f"The table is partial: its input had {verdict.expected:,} rows"
