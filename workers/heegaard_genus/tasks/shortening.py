"""One row in, and the same row out with short certificates in place of its searches."""

from __future__ import annotations

from collections.abc import Iterator

from heegaard_genus.certificates.row import check
from heegaard_genus.methods.shortening import Contradiction, short_bounds

from .columns import bounds_of, with_certificate
from .task import RowToShorten, Shortened


def run(request: RowToShorten) -> Iterator[Shortened]:
    """Yield the row each time that a certificate is replaced, so that a time-out loses none."""
    row = request.row
    assert row.isosig is not None
    try:
        for bound in short_bounds(row.isosig, bounds_of(row), request.seed):
            row = with_certificate(row, bound)
            check(row)  # so nothing is stored that `heegaard verify` would refuse
            yield Shortened(row)
    except Contradiction as error:
        yield Shortened(request.row, contradiction=str(error))
