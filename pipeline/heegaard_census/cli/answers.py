"""What `genus` and `tunnel` share: their options, and how each answer is shown."""

from __future__ import annotations

import json
import os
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
from heegaard_genus.pictures.diagrams.request import drawn
from heegaard_genus.result import Result
from heegaard_genus.runtime.files import picture_format, replacing
from heegaard_genus.runtime.parallel import usable_cores
from heegaard_genus.runtime.supervision.supervisor import StartUpError, start_ahead
from heegaard_genus.tasks import jobs
from heegaard_genus.tasks.saving import regina_file

from ..console.terminal import printable, say, waiting
from ..errors import CensusError
from . import explanations
from .options import count_option, exit_on_failure, path_option, timeout_option

Ask = Callable[[str, str, float, int, int], Result]


class _DashedArguments(click.Command):
    """A command whose arguments may begin with "-", as large signatures do."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # No short option is declared, or click would find it among a signature's letters.
        return super().parse_args(ctx, ["--help" if arg == "-h" else arg for arg in args])


def _not_options(ctx: click.Context, param: click.Parameter, words: Sequence[str]) -> Sequence[str]:
    options = [name for option in ctx.command.params for name in option.opts]
    for word in words:
        if word.startswith("--") or f"-{word}" in options or (len(word) == 2 and word[0] == "-"):
            raise click.NoSuchOption(word, ctx=ctx)
    return words


_output = partial(path_option, dir_okay=False, writable=True)
_OPTIONS = (
    click.argument(
        "manifolds", nargs=-1, required=True, metavar="MANIFOLD...", callback=_not_options
    ),
    timeout_option("For each manifold, and again for each picture or saved file."),
    count_option("--seed", "Seed of the random choices.", 0, 2**63 - 1),
    count_option("--cores", "Processes that share a long search.  [default: one a core]"),
    click.option("--json", "as_json", is_flag=True, help="Print each row as one line of JSON."),
    _output("--save", metavar="FILE.rga", help="Save one manifold's splitting as a Regina file."),
    _output("--diagram", metavar="FILE.svg", help="Draw its Heegaard diagram, as SVG, PDF or PNG."),
)


TUNNELS = _output(
    "--tunnels", metavar="FILE.svg", help="Draw the knot or link with its tunnels, likewise."
)


def answering(name: str, ask: Ask, methods: Sequence[str], help: str, *more: Any) -> click.Command:
    """A command that puts this question to each manifold on its line."""
    command: Any = partial(_answer, ask)
    method = click.option("--method", type=click.Choice(methods), default="auto", show_default=True)
    for option in reversed((method, *_OPTIONS, *more)):
        command = option(command)
    settings = {"ignore_unknown_options": True, "help_option_names": ["--help"]}
    texts: dict[str, Any] = {"help": help, "epilog": explanations.methods(methods)}
    return click.command(name, _DashedArguments, context_settings=settings, **texts)(command)


def _answer(
    ask: Ask,
    manifolds: tuple[str, ...],
    method: str,
    timeout: float,
    seed: int | None,
    cores: int | None,
    as_json: bool,
    save: Path | None,
    diagram: Path | None,
    tunnels: Path | None = None,
) -> None:
    _require_files({"--save": save, "--diagram": diagram, "--tunnels": tunnels}, len(manifolds))
    if cores and cores > usable_cores():
        say(f"--cores is lowered to {usable_cores()}, since no more may be used here.")
    failed = False
    with exit_on_failure("Interrupted."):
        start_ahead(jobs.bound)
        if not as_json:
            import_module(
                "heegaard_genus.certificates.kinds"
            )  # for the sentences, while the child starts up
        for index, manifold in enumerate(manifolds):
            with waiting(f"Working on {manifold[:80]}, for at most {timeout:g} s."):
                result = _result(ask, manifold, method, timeout, seed or 0, cores or usable_cores())
            _show(result, index, as_json)
            failed |= result.status in ("invalid", "error")
            if save is not None:
                failed |= not _save(result, save, timeout)
            for path, picture in ((diagram, _diagram), (tunnels, _tunnels)):
                if path is not None and result.status != "invalid":
                    failed |= not _draw(path, partial(picture, result, path, timeout))
    sys.exit(int(failed))


def _require_files(paths: dict[str, Path | None], manifolds: int) -> None:
    users: dict[str, str] = {}
    for option, path in ((option, path) for option, path in paths.items() if path):
        if manifolds > 1:
            raise click.UsageError(f"{option} takes one manifold at a time.")
        if not os.path.isdir(path.parent):
            raise click.BadParameter(f"there is no folder {str(path.parent)!r}", param_hint=option)
        try:
            if option != "--save":
                picture_format(path)
        except ValueError as error:
            raise click.BadParameter(str(error), param_hint=option) from None
        if (first := users.setdefault(os.path.abspath(path), option)) != option:
            raise click.UsageError(f"{first} and {option} need a file each.")


def _result(ask: Ask, manifold: str, method: str, timeout: float, seed: int, cores: int) -> Result:
    try:
        return ask(manifold, method, timeout, seed, cores)
    except InvalidManifold as error:
        return Result(name=describe(manifold)[0], status="invalid", message=str(error))
    except StartUpError as error:
        raise CensusError(str(error)) from error


def _show(result: Result, index: int, as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps(asdict(result) | {"index": index}))
    elif result.status == "invalid":
        name = result.name if len(result.name) <= 80 else result.name[:77] + "..."
        say(f"Error: {name}: {result.message}" if name else f"Error: {result.message}")
    else:
        click.echo(printable(str(result)))


def _save(result: Result, path: Path, timeout: float) -> bool:
    if result.isosig is None or result.upper_certificate is None:
        say(f"Error: there is no splitting to save in {path}")
        return False
    try:
        with waiting("Rebuilding the splitting."):
            contents = regina_file(result.isosig, result.upper_certificate, result.name, timeout)
        with replacing(path) as file:
            file.write(contents)
    except (ValueError, StartUpError) as error:
        say(f"Error: there is no splitting to save in {path}: {error}")
        return False
    except OSError as error:
        say(f"Error: cannot write {path}: {error.strerror or error}")
        sys.exit(2)
    which = (
        "a stabilised"
        if result.upper_method == "cyclic"
        else f"the genus {result.genus_upper_bound}"
    )
    say(f"Saved {which} splitting in {path}")
    return True


def _diagram(result: Result, path: Path, timeout: float) -> tuple[bytes, str]:
    diagram, picture = drawn(result, timeout, picture_format(path))
    return picture, f"Drew a diagram of genus {diagram.genus} in {path}"


def _tunnels(result: Result, path: Path, timeout: float) -> tuple[bytes, str]:
    system = result.tunnel_crossings(timeout)
    code = [*map(list, system.pd_code)]
    return system._image(picture_format(path), timeout), f"{system}. Drew it in {path}\nPD: {code}"


def _draw(path: Path, make: Callable[[], tuple[bytes, str]]) -> bool:
    try:
        with waiting("Drawing the diagram."):
            picture, news = make()
        with replacing(path) as file:
            file.write(picture)
    except (ValueError, StartUpError) as error:
        say(f"Error: there is no diagram to draw in {path}: {error}")
        return False
    except OSError as error:
        say(f"Error: cannot write {path}: {error.strerror or error}")
        sys.exit(2)
    for line in news.split("\n"):
        say(line)
    return True
