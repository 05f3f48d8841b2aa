"""A row's Heegaard diagram, made in a supervised child.

The cost grows with the length of the diagram's curves, which can be huge even for few tetrahedra.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from heegaard_genus.runtime import loading
from heegaard_genus.runtime.supervision.supervisor import Limits, supervise

if TYPE_CHECKING:
    from .diagram import Diagram


class Drawn(NamedTuple):
    """A diagram, and the contents of a file with its picture, which is empty if none was wanted."""

    diagram: Diagram
    picture: bytes


class _Request(NamedTuple):
    """The splitting to draw."""

    isosig: str
    certificate: str  # of the upper bound, as JSON
    genus: int  # that the row claims for the splitting
    file_format: str | None


def drawn(row: Any, timeout: float, file_format: str | None = None) -> Drawn:
    """Return the diagram of a result or a table's row, with a picture if a format is given.

    If there is no diagram, or none is found in time, ValueError says why.
    """
    outcome = supervise(_draw, _request(row, file_format), Limits(timeout))
    if outcome.status == "timeout":
        raise ValueError(f"the diagram takes longer than the limit of {timeout:g} s")
    if outcome.status != "ok" or not isinstance(outcome.value, Drawn):
        raise ValueError(outcome.message or outcome.value)
    return outcome.value


def _request(row: Any, file_format: str | None) -> _Request:
    """Ask for the splitting of the row's tunnels if it has its own, or else that of its genus."""

    def column(name: str) -> Any:
        return row.get(name) if isinstance(row, Mapping) else getattr(row, name, None)

    def has_text(name: str) -> bool:
        return isinstance(column(name), str)  # pandas has several values for an empty cell

    def number(name: str) -> int:
        try:
            return int(column(name))
        except TypeError as error:
            raise ValueError(f"the row lacks a column, or is damaged: {error!r}") from error

    if has_text("tunnel_upper_certificate"):
        certificate = column("tunnel_upper_certificate")
        genus = number("tunnel_upper_bound") + 1
    elif has_text("upper_certificate"):
        certificate = column("upper_certificate")
        genus = number("genus_upper_bound")
    elif has_text("upper_method"):
        raise ValueError(
            "this row has no certificates, as in published(): take it from a run's table, or "
            "give its name to genus() or tunnel_number()"
        )
    elif has_text("status"):
        raise ValueError("no splitting is known, so there is no diagram")
    else:
        raise ValueError("give one whole row, such as table.iloc[0] or a result of genus()")
    return _Request(str(column("isosig")), str(certificate), genus, file_format)


def _draw(request: _Request) -> Iterator[Drawn | str]:
    """The child's job: yield the diagram, or else the reason in words why there is none."""
    with loading.off_the_clock():
        from .diagram import of_certificate

        if request.file_format:
            from . import drawing  # noqa: F401  (it loads Matplotlib, which is slow)
    try:
        diagram = of_certificate(request.isosig, request.certificate, request.genus)
        picture = diagram._image(request.file_format) if request.file_format else b""
        yield Drawn(diagram, picture)
    except ValueError as error:
        yield str(error)
