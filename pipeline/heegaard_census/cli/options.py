"""What the commands share: ways to declare an option, a cluster's options, and how they fail."""

from __future__ import annotations

import re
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
from .statuses import SIGNALLED, UNUSABLE

LARGEST_SEED = 2**63 - 1  # what a signed integer of 64 bits holds
# START:STOP[:STEP]. A number of 18 digits still fits in 64 bits.
_SLICE = re.compile(r"([0-9]{0,18}):([0-9]{0,18})(?::([1-9][0-9]{0,17}))?")


def _positive(ctx: click.Context, param: click.Parameter, seconds: float) -> float:
    if not seconds > 0:  # click's own range lets NaN through
        raise click.BadParameter("must be a positive number of seconds")
    return seconds


def timeout_option(help: str) -> Callable[..., Any]:
    """The option --timeout."""
    return click.option(
        "--timeout",
        default=DEFAULT_TIMEOUT,
        show_default=True,
        callback=_positive,
        metavar="SECONDS",
        help=help,
    )


def path_option(*names: str, metavar: str, help: str, **checks: Any) -> Callable[..., Any]:
    """An option whose value is a Path. The `checks` are keywords of `click.Path`."""
    path = click.Path(path_type=Path, **checks)
    return click.option(*names, type=path, metavar=metavar, help=help)


def count_option(
    name: str, help: str, least: int = 1, most: int | None = None
) -> Callable[..., Any]:
    """An option whose value is a whole number from `least` to `most`, or None if not given."""
    return click.option(name, type=click.IntRange(least, most), metavar="N", help=help)


def _range(ctx: click.Context, param: click.Parameter, text: str | None) -> range | None:
    """The indices that the value of --rows stands for."""
    if text is None:
        return None
    parts = _SLICE.fullmatch(text)
    if parts is None:
        raise click.BadParameter("must be like 0:1000, 1000: or 3::8, counting from 0")
    start, stop, step = parts.groups()
    return range(int(start or 0), int(stop or sys.maxsize), int(step or 1))


rows_option = click.option(
    "--rows",
    callback=_range,
    metavar="START:STOP[:STEP]",
    help="Only the rows with these indices, as in a Python slice.",
)

short_certificates_option = click.option(
    "--short-certificates",
    is_flag=True,
    help="Then look for a short certificate of each bound that rests on the complete search.",
)

_CLUSTER_OPTIONS = (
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
    for option in reversed(_CLUSTER_OPTIONS):
        command = option(command)
    return command


@contextmanager
def exit_on_failure(interrupted: str) -> Iterator[None]:
    """Turn a refusal into a message and an exit status. After a signal, say `interrupted`."""
    try:
        yield
    except (CensusError, SourceError) as error:
        say(f"Error: {error}")
        sys.exit(UNUSABLE)
    except MemoryError:
        say("Error: there is not enough memory. Whatever was stored is unharmed.")
        sys.exit(UNUSABLE)
    except KeyboardInterrupt as interrupt:
        say(interrupted)
        # `console.interrupts` raises this for other signals too, with their number.
        sys.exit(SIGNALLED + getattr(interrupt, "number", signal.SIGINT))
