"""From an interval to a row's columns, and back.

An interval holds a bound on the tunnel number τ as one on τ + 1, which is the genus of a splitting.
A row states τ itself.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from heegaard_genus.certificates.base import VERSION, LowerCertificate
from heegaard_genus.certificates.claims import Direction
from heegaard_genus.certificates.kinds import read
from heegaard_genus.certificates.rank import Rank, rank_from, rank_of
from heegaard_genus.certificates.row import stated_bounds
from heegaard_genus.certificates.storage import to_json
from heegaard_genus.methods.attempt import nothing_known
from heegaard_genus.methods.interval import Bound, Interval, Lower, Upper
from heegaard_genus.result import Result, from_columns, with_note
from heegaard_genus.runtime import supervised

from .task import LONG_LOOK


def interval_of(isosig: str, row: Result) -> Interval:
    """The bounds that the row states, on top of those that every manifold starts from.

    The row's certificates are read here, but not checked.
    """
    interval = nothing_known(isosig)
    interval.search_tetrahedra = row.search_tetrahedra
    interval.surfaces = row.surfaces
    # Of two equal bounds an interval keeps the first, so the genus keeps its own certificates.
    for bound in bounds_of(row):
        interval.tighten(bound)
    return interval


def bounds_of(row: Result) -> list[Bound]:
    """Each bound that has a certificate in the row, with those on the genus first."""
    bounds: list[Bound] = []
    genus_lower, tunnel_lower = stated_bounds(row, Direction.LOWER)
    genus_upper, tunnel_upper = stated_bounds(row, Direction.UPPER)
    for stated in (genus_lower, genus_upper, tunnel_lower, tunnel_upper):
        if stated.number is not None and stated.certificate:
            certificate = read(stated.certificate, stated.direction, has_cusps=bool(row.cusps))
            bound_class = Lower if stated.direction is Direction.LOWER else Upper
            genus = stated.number + 1 if stated.on_tunnels else stated.number
            bounds.append(bound_class(genus, certificate, cusps_together=stated.on_tunnels))
    return bounds


def with_bounds(row: Result, interval: Interval) -> Result:
    """The row, with the interval's bounds and certificates in its columns."""
    return replace(row, **_columns(row, interval))


def with_certificate(row: Result, bound: Bound) -> Result:
    """The row with this certificate for a bound that it states already, and the rank to match."""
    prefix = "tunnel_" if bound.cusps_together else ""
    return with_rank(replace(row, **_columns_for(prefix, bound, row.isosig)))


def with_rank(row: Result) -> Result:
    """The row, with the columns on the rank that follow from its other columns."""
    return replace(row, **rank_of(row)._asdict())


def keep_draft(row: Result, interval: Interval) -> bool:
    """Leave that same row for the supervising process, in case this one is killed.

    Returns False if it could not be kept.
    """
    return supervised.link().keep_draft(from_columns, vars(row) | _columns(row, interval))


def _columns(row: Result, interval: Interval) -> dict[str, Any]:
    """The value of each column that the interval decides."""
    columns = _number_columns("genus", interval, subtract=0)
    columns |= _certificate_columns("", interval, row.isosig)
    if interval.cusps:
        columns |= _number_columns("tunnel", interval.together, subtract=1)
    if interval.cusps > 1:  # with one cusp τ = g − 1, so the genus's certificates serve for both
        columns |= _certificate_columns("tunnel_", interval.together, row.isosig)
    columns |= _rank_columns(interval, row.isosig or "")._asdict()
    why_open = LONG_LOOK if interval.in_long_look else interval.message
    return columns | {
        "status": "ok",
        "message": with_note("" if interval.settled else why_open, row.message),
        "search_tetrahedra": interval.search_tetrahedra,
        "surfaces": interval.surfaces,
    }


def _rank_columns(interval: Interval, isosig: str) -> Rank:
    """What `with_rank` would give, without reading the certificates back from JSON."""
    on_genus, on_tunnels = (
        each.lower.certificate_in(LowerCertificate) for each in (interval, interval.together)
    )
    certificates = [on_genus] if on_tunnels is on_genus else [on_genus, on_tunnels]
    splitting = interval.together.upper
    return rank_from(certificates, isosig, None if splitting is None else splitting.genus)


def _number_columns(name: str, interval: Interval, subtract: int) -> dict[str, Any]:
    """The two bounds on the genus or the tunnel number, and the number itself if they meet."""
    lower = interval.lower.genus - subtract
    upper = None if interval.upper is None else interval.upper.genus - subtract
    return {
        f"{name}_lower_bound": lower,
        f"{name}_upper_bound": upper,
        f"{name}_certified": lower if lower == upper else None,
    }


def _certificate_columns(prefix: str, interval: Interval, isosig: str | None) -> dict[str, Any]:
    """The kind and the JSON of each bound's certificate."""
    columns: dict[str, Any] = {}
    for bound in (interval.lower, interval.upper):
        if bound is not None:
            columns |= _columns_for(prefix, bound, isosig)
    return columns


def _columns_for(prefix: str, bound: Bound, isosig: str | None) -> dict[str, Any]:
    certificate = replace(bound.certificate, version=VERSION, isosig=isosig)
    return {
        f"{prefix}{certificate.direction}_method": certificate.kind,
        f"{prefix}{certificate.direction}_certificate": to_json(certificate),
    }
