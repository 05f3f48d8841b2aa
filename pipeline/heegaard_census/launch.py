"""`dask scheduler` and `dask worker`, in a form that starts although SnapPy is installed."""

from importlib import import_module

import click

# At the top, because a nanny's worker imports this module again before anything else.
from . import dask_import  # noqa: F401

if __name__ == "__main__":
    commands = {
        name: import_module(f"distributed.cli.dask_{name}").main for name in ("scheduler", "worker")
    }
    click.Group(commands=commands, help=__doc__)()
