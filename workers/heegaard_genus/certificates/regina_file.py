"""A splitting's Regina file, made in a supervised child because its surface can be huge."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from heegaard_genus.runtime import loading
from heegaard_genus.runtime.supervision.supervisor import Limits, supervise


class _SplittingToSave(NamedTuple):
    """The two columns of a row that give its splitting, and the label to give it in the file."""

    isosig: str
    upper_certificate: str
    label: str


def regina_file(isosig: str, upper_certificate: str, label: str, timeout: float) -> bytes:
    """Return the contents of the file that `Splitting.save` writes, or raise ValueError."""
    request = _SplittingToSave(isosig, upper_certificate, label)
    outcome = supervise(_contents, request, Limits(timeout))
    if outcome.status == "timeout":
        raise ValueError(f"rebuilding it takes longer than the limit of {timeout:g} s")
    if outcome.status != "ok":
        raise ValueError(outcome.message)
    return outcome.value


def _contents(request: _SplittingToSave) -> Iterator[bytes]:
    """The child's job: rebuild the splitting from its certificate, and yield the file."""
    with loading.off_the_clock():
        from heegaard_genus.certificates.kinds import read_splitting
    certificate, tri = read_splitting(request.isosig, request.upper_certificate)
    yield certificate.splitting(tri).as_regina_file(request.label)
