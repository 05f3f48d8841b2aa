"""A splitting's Regina file, from a supervised child: its surface can be huge."""

from __future__ import annotations

import json
from collections.abc import Iterator

from ..runtime import loading
from ..supervision.supervisor import Limits, supervise


def regina_file(isosig: str, upper_certificate: str, label: str, timeout: float) -> bytes:
    """The contents of the file that `Splitting.save` writes, or raise ValueError."""
    request = isosig, upper_certificate, label
    outcome = supervise(f"{__name__}:_contents", request, Limits(timeout))
    if outcome.status == "timeout":
        raise ValueError(f"rebuilding it takes longer than the limit of {timeout:g} s")
    if outcome.status != "ok":
        raise ValueError(outcome.message)
    return outcome.value


def _contents(request: tuple[str, str, str]) -> Iterator[bytes]:
    isosig, upper_certificate, label = request
    with loading.off_the_clock():
        from .rebuild import rebuild
    yield rebuild(isosig, json.loads(upper_certificate))._contents(label)
