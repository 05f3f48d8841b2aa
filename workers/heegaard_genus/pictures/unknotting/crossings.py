"""A tunnel system at crossings, as a user sees it. Each step runs in a supervised child."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from typing import Any

from heegaard_genus.runtime import loading
from heegaard_genus.runtime.files import picture_format, replacing
from heegaard_genus.runtime.supervision.messages import Job
from heegaard_genus.runtime.supervision.supervisor import DEFAULT_TIMEOUT, Limits, supervise


@dataclass(frozen=True, repr=False)
class TunnelCrossings:
    """Crossings of a link's diagram whose vertical arcs are a system of tunnels.

    The vertical arc at a crossing joins the upper strand to the lower one. Drilling those arcs out
    of the link's exterior leaves a handlebody. docs/knots.md has the proof.

    Attributes:
        pd_code: The diagram, as a PD code.
        crossings: The crossings that have a tunnel, as indices into `pd_code`, from 0.
        moved: Whether Reidemeister moves have changed the diagram that was given.
        bound: The row's upper bound on the tunnel number. There are more `crossings` than this if
            no system so small was found.
        name: If no diagram was given, the knot whose diagram this is. Its exterior is the manifold,
            up to orientation.

    >>> from heegaard_genus import tunnel_number
    >>> system = tunnel_number("4_1").tunnel_crossings()
    >>> len(system.pd_code), system.crossings, system.moved, system.bound
    (4, (0,), False, 1)
    """

    pd_code: tuple[tuple[int, ...], ...]
    crossings: tuple[int, ...]
    moved: bool
    bound: int
    name: str | None = None

    def __repr__(self) -> str:
        count = len(self.crossings)
        if count == 0:
            text = "No tunnel is needed"
        elif count == 1:
            text = f"A tunnel at crossing {list(self.crossings)}"
        else:
            text = f"{count} tunnels at crossings {list(self.crossings)}"

        size = "1 crossing" if len(self.pd_code) == 1 else f"{len(self.pd_code)} crossings"
        if self.name:
            text += f", in a diagram of {self.name} with {size}, up to mirror image"
        elif self.moved:
            text += f", in another diagram of {size}"
        else:
            text += f", in the given diagram of {size}"

        if count > self.bound:
            text += f". No system as small as the bound of {self.bound} was found in time"
        return text

    def save(self, path: str | PathLike[str], timeout: float = DEFAULT_TIMEOUT) -> None:
        """Write a picture of the link with its tunnels.

        Args:
            path: The file. Its name ends in .svg, .pdf or .png, which chooses the format.
            timeout: The limit in seconds on drawing it.

        Raises:
            ValueError: The name has another ending, or the picture was not drawn in time.
            OSError: The file cannot be written.

        >>> from heegaard_genus import tunnel_number
        >>> tunnel_number("4_1").tunnel_crossings().save("figure-eight.svg")
        """
        picture = self._image(picture_format(path), timeout)
        with replacing(path) as file:
            file.write(picture)

    def _repr_svg_(self) -> str:
        return self._image("svg").decode()

    def _image(self, file_format: str, timeout: float = DEFAULT_TIMEOUT) -> bytes:
        return _supervised(_draw, (self, file_format), timeout)


def tunnel_crossings(row: Any, given: str | None, timeout: float) -> TunnelCrossings:
    """The smallest system that is found in time for a `Result`; or raise ValueError.

    `given` is the text that the row was computed from, if that is known. It may hold a diagram.
    """
    if not row.cusps or None in (row.isosig, row.tunnel_lower_bound, row.tunnel_upper_bound):
        raise ValueError(f"no tunnels are known: {row}")
    return _supervised(_find, (row, given), timeout)


def _supervised(job: Job, request: object, timeout: float) -> Any:
    """The job's last answer, even if it was stopped while it looked for a better one."""
    outcome = supervise(job, request, Limits(timeout))
    if outcome.value is None or outcome.status == "error":
        raise ValueError(outcome.message.removeprefix("ValueError: "))
    return outcome.value


def _find(request: tuple[Any, str | None]) -> Iterator[TunnelCrossings]:
    """The job that yields ever smaller systems for a row."""
    row, given = request
    with loading.off_the_clock():
        from heegaard_genus.inputs.manifolds.identifying import diagram_of_row

        from .finding import systems
    code, name = diagram_of_row(row, given)
    for diagram, crossings in systems(code, row.tunnel_upper_bound):
        if len(crossings) < row.tunnel_lower_bound:
            raise ValueError(f"{len(crossings)} tunnels suffice, which contradicts the row")
        yield TunnelCrossings(
            pd_code=tuple(map(tuple, diagram)),
            crossings=crossings,
            moved=diagram is not code,
            bound=row.tunnel_upper_bound,
            name=name,
        )


def _draw(request: tuple[TunnelCrossings, str]) -> Iterator[bytes]:
    """The job that yields the contents of a picture's file."""
    system, file_format = request
    with loading.off_the_clock():
        from .drawing import image

        loading.snappy()  # which loads Spherogram
    yield image([*map(list, system.pd_code)], system.crossings, file_format)
