"""`heegaard report`."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

import click

from heegaard_genus.runtime.files import replacing

from ...console.terminal import printable, say, waiting
from ...errors import CensusError
from ..options import exit_on_failure

if TYPE_CHECKING:
    from ...tables.table import TableFile

_PLOT_FORMATS = (".png", ".pdf", ".svg")


@click.command("report")
@click.argument("table", type=click.Path(path_type=Path), metavar="TABLE_OR_DIR")
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    required=True,
    metavar="FILE.html",
    help="The page. A name that ends in .png, .pdf or .svg gets just the plot against volume, and "
    "one in .csv the table without its certificates.",
)
def command(table: Path, out: Path) -> None:
    """Write one self-contained HTML page about a table of results."""
    suffix = out.suffix.lower()
    if suffix not in (".html", ".htm", ".csv", *_PLOT_FORMATS):  # so no slip overwrites the table
        raise click.BadParameter("must end in .html, .csv, .png, .pdf or .svg", param_hint="--out")
    with exit_on_failure("Interrupted."), waiting("Making the report."):
        from ...tables.table import TableFile

        with closing(TableFile(table)) as rows:
            rows.require_proportion()
            content = None if suffix == ".csv" else _page_or_plot(rows, suffix)
            try:
                out.parent.mkdir(parents=True, exist_ok=True)
                with replacing(out) as file:
                    if content is None:
                        from ...report import spreadsheet

                        spreadsheet.write(rows, file)
                    else:
                        file.write(content)
            except OSError as error:
                raise CensusError(f"cannot write {out}: {error.strerror}") from None
    click.echo(printable(f"Report: {out}"))


def _page_or_plot(rows: TableFile, suffix: str) -> bytes:
    from ...report import digest, gallery, page, plots

    table = digest.digest(rows)
    if table.repeats:
        say(f"Warning: rows that repeat an index and name are counted again: {table.repeats:,}.")
    if suffix not in _PLOT_FORMATS:
        pictures = gallery.smallest_pictures(table.kinds, rows)
        return page.render(table, pictures).encode(errors="backslashreplace")
    if (figure := plots.against_volume(table)) is None:
        raise CensusError(f"no row of {rows.path} has both a volume and bounds to plot")
    return plots.image(figure, suffix[1:])
