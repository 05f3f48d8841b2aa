"""A splitting's Regina file, from a supervised child: its surface can be huge."""

from __future__ import annotations

from collections.abc import Iterator

from heegaard_genus.runtime import loading
from heegaard_genus.runtime.supervision.supervisor import Limits, supervise


def regina_file(isosig: str, upper_certificate: str, label: str, timeout: float) -> bytes:
    """The contents of the file that `Splitting.save` writes, or raise ValueError."""
    request = isosig, upper_certificate, label
    outcome = supervise(_contents, request, Limits(timeout))
    if outcome.status == "timeout":
        raise ValueError(f"rebuilding it takes longer than the limit of {timeout:g} s")
    if outcome.status != "ok":
        raise ValueError(outcome.message)
    return outcome.value


def _contents(request: tuple[str, str, str]) -> Iterator[bytes]:
    isosig, upper_certificate, label = request
    with loading.off_the_clock():
        from heegaard_genus.certificates.kinds import read_splitting
    certificate, tri = read_splitting(isosig, upper_certificate)
    yield certificate.splitting(tri).as_regina_file(label)
