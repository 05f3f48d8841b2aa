"""What the commands share: kinds of option, those for a cluster, and how a run is cut short."""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from heegaard_genus.runtime.supervision.supervisor import DEFAULT_TIMEOUT

from ..console.terminal import say
from ..errors import CensusError
from ..sources import SourceError


def _positive(ctx: click.Context, param: click.Parameter, seconds: float) -> float:
    if not seconds > 0:  # click's own range lets NaN through
        raise click.BadParameter("must be a positive number of seconds")
    return seconds


def timeout_option(help: str) -> Callable[..., Any]:
    settings: dict[str, Any] = {"callback": _positive, "show_default": True, "metavar": "SECONDS"}
    return click.option("--timeout", default=DEFAULT_TIMEOUT, help=help, **settings)


def path_option(*names: str, metavar: str, help: str, **kind: Any) -> Callable[..., Any]:
    return click.option(*names, type=click.Path(path_type=Path, **kind), metavar=metavar, help=help)


def count_option(
    name: str, help: str, least: int = 1, most: int | None = None
) -> Callable[..., Any]:
    return click.option(name, type=click.IntRange(least, most), metavar="N", help=help)


_OPTIONS = (
    timeout_option("Time limit for each manifold."),
    click.option(
        "--memory-limit",
        metavar="SIZE",
        help="Memory limit for each manifold.  [default: 4GB, or a core's share of a job]",
    ),
    count_option(
        "--workers", "Worker processes, or jobs on a batch system.  [default: one a core]"
    ),
    path_option("--config", metavar="FILE", help="TOML file that describes the cluster."),
    click.option("--scheduler", metavar="ADDRESS", help="Use this running Dask scheduler."),
)


def cluster_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options that say where to compute, and within what limits."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


@contextmanager
def exit_on_failure(interrupted: str) -> Iterator[None]:
    """Exit with 2 if the run cannot be made, and as a shell would on a signal."""
    try:
        yield
    except (CensusError, SourceError) as error:
        say(f"Error: {error}")
        sys.exit(2)
    except MemoryError:
        say("Error: there is not enough memory. Whatever was stored is unharmed.")
        sys.exit(2)
    except KeyboardInterrupt as interrupt:
        say(interrupted)
        sys.exit(128 + getattr(interrupt, "number", signal.SIGINT))
