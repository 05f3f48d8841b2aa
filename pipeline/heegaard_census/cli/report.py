"""`heegaard report`."""

from __future__ import annotations

from pathlib import Path

import click

from ..errors import CensusError
from ..terminal import printable
from .cluster_options import exit_on_failure

_PLOT_FORMATS = (".png", ".pdf", ".svg")


@click.command("report")
@click.argument("table", type=click.Path(path_type=Path), metavar="TABLE_OR_DIR")
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    required=True,
    metavar="FILE.html",
    help="The page. A name ending in .png, .pdf or .svg gets just the plot against volume.",
)
def command(table: Path, out: Path) -> None:
    """Write one self-contained HTML page about a table of results."""
    suffix = out.suffix.lower()
    if suffix not in (".html", ".htm", *_PLOT_FORMATS):  # so a slip cannot overwrite the table
        raise click.BadParameter("must end in .html, .png, .pdf or .svg", param_hint="--out")
    with exit_on_failure("Interrupted."):
        from ..report import page, plots
        from ..store.table import read_columns

        frame = read_columns(table, page.COLUMNS)
        if suffix in _PLOT_FORMATS:
            figure = plots.genus_against_volume(frame)
            if figure is None:
                raise CensusError(f"no row of {table} has both a volume and bounds to plot")
            content = plots.image(figure, suffix[1:])
        else:
            content = page.render(frame).encode(errors="backslashreplace")
        try:
            out.parent.mkdir(parents=True, exist_ok=True)
            out.write_bytes(content)
        except OSError as error:
            raise CensusError(f"cannot write {out}: {error.strerror}") from None
    click.echo(printable(f"Report: {out}"))
