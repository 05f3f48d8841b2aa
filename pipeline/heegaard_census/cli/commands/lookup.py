"""`heegaard lookup`."""

from __future__ import annotations

import json
import sys
from typing import TYPE_CHECKING

import click

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.runtime.supervision.supervisor import StartUpError

from ...console.terminal import printable, say, waiting
from ...errors import CensusError
from ..answers import DashedArguments, refuse_mistyped_options
from ..options import exit_on_failure, timeout_option
from ..statuses import DONE, FAILED

if TYPE_CHECKING:
    import pandas as pd

_LONGEST_NAME_SHOWN = 80  # characters. A manifold can be given as a code of many pages.
_SAID_IN_WORDS = ("name", "table", "found_by", "also", "note")


@click.command(
    "lookup",
    DashedArguments,
    context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]},
)
@click.argument(
    "manifolds", nargs=-1, required=True, metavar="MANIFOLD...", callback=refuse_mistyped_options
)
@timeout_option("For building and comparing each manifold that is not found by its name.")
@click.option("--json", "as_json", is_flag=True, help="Print each row as one line of JSON.")
def command(manifolds: tuple[str, ...], timeout: float, as_json: bool) -> None:
    """Print each MANIFOLD's row in the published tables. Nothing is computed.

    A manifold is anything that `heegaard genus` or `heegaard tunnel` takes. It is found by its
    name if the tables have that, and otherwise by a proof that it is a row's manifold:

    \b
        heegaard lookup 4_1 11n34 'm003(-3,1)' 'P(-2,3,7)' 'DT[4,6,8,2]'
    """
    from ...catalogue.finding import NotPublished, lookup  # pandas is slow to import

    status = DONE
    with exit_on_failure("Interrupted."):
        for manifold in manifolds:
            shown = manifold[:_LONGEST_NAME_SHOWN]
            try:
                with waiting(f"Looking for {shown}, for at most {timeout:g} s."):
                    row = lookup(manifold, timeout)
            except (NotPublished, InvalidManifold) as error:
                status = FAILED
                if as_json:
                    click.echo(json.dumps({"given": manifold, "name": None, "message": str(error)}))
                else:
                    say(
                        f"{'Error: ' if isinstance(error, InvalidManifold) else ''}{shown}: {error}"
                    )
            except StartUpError as error:
                raise CensusError(str(error)) from error
            else:
                if as_json:
                    click.echo(json.dumps({"given": manifold, **row}))
                else:
                    _show_words(shown, row)
    sys.exit(status)


def _show_words(given: str, row: pd.Series) -> None:
    """Say which row it is and how that was found, and then list the columns that are not null."""
    if row["found_by"] == "name":
        how = "by its name"
    else:
        how = f"by {row['found_by']}, which is proved: moves lead from one to the other"
    lines = [f"{given}: {row['name']} in the published table {row['table']}, found {how}."]
    if row["found_by"] != "name" and row["table"] == "links":
        lines.append("The match is of exteriors, and different links can share one.")
    if row["also"]:
        lines.append(f"The same manifold is also published as {row['also']}.")
    if row["note"]:
        lines.append(f"Note: {row['note']}.")
    columns = row.drop(list(_SAID_IN_WORDS)).dropna()
    width = max(map(len, columns.index))
    lines += [f"  {column:<{width}}  {value}" for column, value in columns.items()]
    click.echo("\n".join(map(printable, lines)))
