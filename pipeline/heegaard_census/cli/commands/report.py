"""`heegaard report`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING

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
        # pandas and Matplotlib are slow to import, and --help should not wait for them.
        from ...report import spreadsheet
        from ...tables.table import TableFile

        with closing(TableFile(table)) as rows:
            rows.require_proportion()
            if suffix == ".csv":
                with _writing(out) as file:
                    spreadsheet.write(rows, file)
            else:
                content = _page_or_plot(rows, suffix)
                with _writing(out) as file:
                    file.write(content)
    click.echo(printable(f"Report: {out}"))


@contextmanager
def _writing(path: Path) -> Iterator[IO[bytes]]:
    """A file that replaces `path` once it is whole. Its folder is made if need be."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            yield file
    except OSError as error:
        raise CensusError(f"cannot write {path}: {error.strerror}") from None


def _page_or_plot(rows: TableFile, suffix: str) -> bytes:
    """The contents of the HTML page or, for a picture's suffix, of the plot against volume."""
    from ...report import digest, gallery, page, plots

    table = digest.digest(rows)
    if table.repeats:
        say(f"Warning: rows that repeat an index and name are counted again: {table.repeats:,}.")
    if suffix not in _PLOT_FORMATS:
        pictures = gallery.smallest_pictures(table.kinds, rows)
        return page.render(table, pictures).encode(errors="backslashreplace")
    if (figure := plots.against_volume(table)) is None:
        raise CensusError(f"no row of {rows.path} has both a volume and bounds to plot")
    return plots.image(figure, suffix.removeprefix("."))
