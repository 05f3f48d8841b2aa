"""The `heegaard` command."""

from __future__ import annotations

from importlib import import_module

import click

_COMMANDS = ("genus", "tunnel", "lookup", "census", "verify", "publish", "report")


class _LazyGroup(click.Group):
    """Imports only the command that is run, so that `genus` does not wait for Dask."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        return import_module(f"{__package__}.commands.{cmd_name}").command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="heegaard-census")
def main() -> None:
    """Certified Heegaard genus and tunnel number of orientable 3-manifolds."""
