"""What `heegaard genus` and `heegaard tunnel` share: their options, and how answers are shown."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.manifolds import describe
from heegaard_genus.result import Result
from heegaard_genus.runtime.parallel import usable_cores
from heegaard_genus.runtime.supervision.supervisor import StartUpError, start_ahead
from heegaard_genus.tasks import jobs

from ..console.terminal import printable, say, waiting
from ..errors import CensusError
from . import epilogs
from .options import (
    LARGEST_SEED,
    count_option,
    exit_on_failure,
    path_option,
    short_certificates_option,
    timeout_option,
)
from .outputs import OutputFiles
from .statuses import DONE, FAILED

Compute = Callable[..., Result]  # `genus` or `tunnel_number`

_LONGEST_NAME_SHOWN = 80  # characters. A manifold can be given as a code of many pages.


class DashedArguments(click.Command):
    """A command whose arguments may begin with "-", as the signatures of large manifolds do."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # No short option is declared, or click would find it among a signature's letters.
        return super().parse_args(ctx, ["--help" if arg == "-h" else arg for arg in args])


def refuse_mistyped_options(
    ctx: click.Context, param: click.Parameter, words: Sequence[str]
) -> Sequence[str]:
    """Click passes unknown options on as manifolds. Refuse those that cannot be signatures."""
    options = [name for option in ctx.command.params for name in option.opts]
    for word in words:
        is_long_option = word.startswith("--")
        is_short_option = len(word) == 2 and word.startswith("-")
        lacks_a_dash = f"-{word}" in options
        if is_long_option or is_short_option or lacks_a_dash:
            raise click.NoSuchOption(word, ctx=ctx)
    return words


_output = partial(path_option, dir_okay=False, writable=True)
_OPTIONS = (
    click.argument(
        "manifolds",
        nargs=-1,
        required=True,
        metavar="MANIFOLD...",
        callback=refuse_mistyped_options,
    ),
    timeout_option("For each manifold, and again for each picture or saved file."),
    count_option("--seed", "Seed of the random choices.", 0, LARGEST_SEED),
    count_option("--cores", "Processes that share a long search.  [default: one a core]"),
    short_certificates_option,
    click.option("--json", "as_json", is_flag=True, help="Print each row as one line of JSON."),
    click.option(
        "--explain",
        is_flag=True,
        help="Also print each proof in words; with --json, under the key `explanation`.",
    ),
    _output("--save", metavar="FILE.rga", help="Save one manifold's splitting as a Regina file."),
    _output("--diagram", metavar="FILE.svg", help="Draw its Heegaard diagram, as SVG, PDF or PNG."),
)
TUNNELS_OPTION = _output(
    "--tunnels", metavar="FILE.svg", help="Draw the knot or link with its tunnels, likewise."
)


def answering_command(
    name: str, compute: Compute, methods: Sequence[str], help: str, *more_options: Any
) -> click.Command:
    """A command that calls `compute` on each manifold on its line, and shows the answers."""
    method = click.option("--method", type=click.Choice(methods), default="auto", show_default=True)
    callback: Any = partial(_answer_each, compute)
    for option in reversed((method, *_OPTIONS, *more_options)):
        callback = option(callback)
    make_command = click.command(
        name,
        DashedArguments,
        context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]},
        help=help,
        epilog=epilogs.methods(methods),
    )
    return make_command(callback)


def _answer_each(
    compute: Compute,
    manifolds: tuple[str, ...],
    method: str,
    timeout: float,
    seed: int | None,
    cores: int | None,
    short_certificates: bool,
    as_json: bool,
    explain: bool,
    save: Path | None,
    diagram: Path | None,
    tunnels: Path | None = None,
) -> None:
    """Run the command. A manifold that fails changes the exit status, and stops no other."""
    files = OutputFiles(save, diagram, tunnels)
    files.require_usable(len(manifolds))
    if cores and cores > usable_cores():
        say(f"--cores is lowered to {usable_cores()}, since no more may be used here.")
    compute = partial(
        compute,
        method=method,
        timeout=timeout,
        seed=seed or 0,
        cores=cores or usable_cores(),
        short_certificates=short_certificates,
    )
    most_seconds = 2 * timeout if short_certificates else timeout

    status = DONE
    with exit_on_failure("Interrupted."):
        start_ahead(jobs.bound)
        if explain or not as_json:
            # The words for each kind need Regina, which can load while the child starts up.
            import_module("heegaard_genus.certificates.kinds")
        for index, manifold in enumerate(manifolds):
            shown = manifold[:_LONGEST_NAME_SHOWN]
            with waiting(f"Working on {shown}, for at most {most_seconds:g} s."):
                result = _result(compute, manifold)
            if as_json:
                _show_json(result, index, explain)
            else:
                _show_words(result, explain)
            all_written = files.write(result, timeout)
            if result.status in ("invalid", "error") or not all_written:
                status = FAILED
    sys.exit(status)


def _result(compute: Compute, manifold: str) -> Result:
    """The manifold's row. If it is refused or contradicted, the row has no bounds and says why."""
    try:
        return compute(manifold)
    except InvalidManifold as error:
        name, _text = describe(manifold)
        return Result(name=name, status="invalid", message=str(error))
    except ArithmeticError as contradiction:
        name, _text = describe(manifold)
        return Result(name=name, status="error", message=str(contradiction))
    except StartUpError as error:
        raise CensusError(str(error)) from error


def _show_json(result: Result, index: int, explain: bool) -> None:
    row = asdict(result) | {"index": index}
    if explain:
        row["explanation"] = result.explain() if result.has_bounds else None
    click.echo(json.dumps(row))


def _show_words(result: Result, explain: bool) -> None:
    """An answer goes to standard output, and a refusal to standard error."""
    if result.status == "invalid":
        name = result.name
        if len(name) > _LONGEST_NAME_SHOWN:
            name = name[: _LONGEST_NAME_SHOWN - len("...")] + "..."
        say(f"Error: {name}: {result.message}" if name else f"Error: {result.message}")
        return
    click.echo(printable(str(result)))
    if explain and result.has_bounds:
        for line in ["", *result.explain().split("\n"), ""]:
            click.echo(printable(line))
