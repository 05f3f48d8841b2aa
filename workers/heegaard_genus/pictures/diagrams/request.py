"""A row's diagram, from a supervised child: its cost follows its curves, not its tetrahedra."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from heegaard_genus.runtime import loading
from heegaard_genus.runtime.supervision.supervisor import Limits, supervise

if TYPE_CHECKING:
    from .diagram import Diagram


def drawn(row: Any, timeout: float, file_format: str | None = None) -> tuple[Diagram, bytes]:
    """The diagram of a result or a table's row, and any picture of it; or ValueError."""

    def column(name: str) -> Any:
        return row.get(name) if isinstance(row, Mapping) else getattr(row, name, None)

    texts = [column("tunnel_upper_certificate"), column("upper_certificate")]
    if (text := next((each for each in texts if isinstance(each, str)), None)) is None:
        if isinstance(column("upper_method"), str):
            raise ValueError(
                "this row has no certificates, as in published(): take it from a run's table, or "
                "give its name to genus() or tunnel_number()"
            )
        if not isinstance(column("status"), str):
            raise ValueError("give one whole row, such as table.iloc[0] or a result of genus()")
        raise ValueError("no splitting is known, so there is no diagram")
    tunnels = text is texts[0]
    try:
        genus = int(column("tunnel_upper_bound" if tunnels else "genus_upper_bound")) + tunnels
    except TypeError as error:
        raise ValueError(f"the row lacks a column, or is damaged: {error!r}") from error
    request = str(column("isosig")), str(text), genus, file_format
    outcome = supervise(_draw, request, Limits(timeout))
    if outcome.status == "timeout":
        raise ValueError(f"the diagram takes longer than the limit of {timeout:g} s")
    if outcome.status != "ok" or isinstance(outcome.value, str):
        raise ValueError(outcome.message or outcome.value)
    return outcome.value


def _draw(request: tuple[str, str, int, str | None]) -> Iterator[tuple[Diagram, bytes] | str]:
    isosig, certificate, genus, file_format = request
    with loading.off_the_clock():
        from .diagram import of_certificate

        if file_format:
            from . import drawing  # noqa: F401
    try:
        diagram = of_certificate(isosig, certificate, genus)
        yield diagram, diagram._image(file_format) if file_format else b""
    except ValueError as error:
        yield str(error)
