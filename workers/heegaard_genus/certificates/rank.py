"""What a row's certificates prove of the *rank*: the fewest generators of the fundamental group.

A splitting that has a handlebody for one side gives as many generators as its genus. So the rank is
at most the genus of a closed manifold, and at most τ + 1 for a cusped one. It can be less, and so a
lower bound on those numbers need not be one on the rank. Each kind says what it proves of the rank,
in `on_rank`.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from .base import LowerCertificate
from .kinds import read_lower


class Rank(NamedTuple):
    """A row's two columns on the rank."""

    rank_lower_bound: int | None
    rank_certified: int | None


def rank_from(
    certificates: Iterable[LowerCertificate], isosig: str, generators: int | None
) -> Rank:
    """The columns that follow from these lower certificates, if they pass their checks.

    `generators` is the genus of a splitting with a handlebody for one side, if one is known.
    """
    lower = max((certificate.bound_on_rank(isosig) for certificate in certificates), default=None)
    return Rank(lower, lower if lower == generators else None)


def rank_of(row: Any) -> Rank:
    """The columns that follow from the row's other columns. Its certificates are not checked."""
    texts = {row.lower_certificate, row.tunnel_lower_certificate} - {None}
    certificates = [read_lower(text, has_cusps=bool(row.cusps)) for text in texts]
    return rank_from(certificates, row.isosig, most_generators(row))


def most_generators(row: Any) -> int | None:
    """The number of generators that the row's best splitting gives, or None if it has none."""
    if not row.cusps:
        return row.genus_upper_bound
    return None if row.tunnel_upper_bound is None else row.tunnel_upper_bound + 1
