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
    """Drilling out the vertical arcs at these crossings of the diagram leaves a handlebody.

    `crossings` are indices into `pd_code`, from 0. `moved` says that Reidemeister moves have
    changed the given diagram. There may be more crossings than `bound`, the row's upper bound.
    If no diagram was given, this is the one for `name`, whose exterior is the manifold up to
    orientation.
    """

    pd_code: tuple[tuple[int, ...], ...]
    crossings: tuple[int, ...]
    moved: bool
    bound: int
    name: str | None = None

    def __repr__(self) -> str:
        count, which = len(self.crossings), "another" if self.moved else "the given"
        text = {0: "No tunnel is needed", 1: f"A tunnel at crossing {list(self.crossings)}"}.get(
            count, f"{count} tunnels at crossings {list(self.crossings)}"
        )
        size = f"{len(self.pd_code)} crossing{'s' * (len(self.pd_code) != 1)}"
        if self.name:
            text += f", in a diagram of {self.name} with {size}, up to mirror image"
        else:
            text += f", in {which} diagram of {size}"
        if count > self.bound:
            text += f". No system as small as the bound of {self.bound} was found in time"
        return text

    def save(self, path: str | PathLike[str], timeout: float = DEFAULT_TIMEOUT) -> None:
        """Write the picture as SVG, PDF or PNG, by the name's ending."""
        picture = self._image(picture_format(path), timeout)
        with replacing(path) as file:
            file.write(picture)

    def _repr_svg_(self) -> str:
        return self._image("svg").decode()

    def _image(self, file_format: str, timeout: float = DEFAULT_TIMEOUT) -> bytes:
        return _supervised(_draw, (self, file_format), timeout)


def tunnel_crossings(row: Any, given: str | None, timeout: float) -> TunnelCrossings:
    """For a result, and the text that it was computed from if that is known; or ValueError."""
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
    row, given = request
    with loading.off_the_clock():
        from heegaard_genus.inputs.manifolds.identifying import diagram_of_row

        from .finding import systems
    code, name = diagram_of_row(row, given)
    for diagram, crossings in systems(code, row.tunnel_upper_bound):
        if len(crossings) < row.tunnel_lower_bound:
            raise ValueError(f"{len(crossings)} tunnels suffice, which contradicts the row")
        pd_code = tuple(map(tuple, diagram))
        yield TunnelCrossings(pd_code, crossings, diagram is not code, row.tunnel_upper_bound, name)


def _draw(request: tuple[TunnelCrossings, str]) -> Iterator[bytes]:
    system, file_format = request
    with loading.off_the_clock():
        from .drawing import image

        loading.snappy()  # which loads Spherogram
    yield image([*map(list, system.pd_code)], system.crossings, file_format)
