"""From an interval to a row's columns, and back."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from heegaard_genus.certificates.base import VERSION
from heegaard_genus.certificates.claims import Direction
from heegaard_genus.certificates.kinds import read
from heegaard_genus.certificates.row import stated_bounds
from heegaard_genus.certificates.storage import to_json
from heegaard_genus.methods.attempt import nothing_known
from heegaard_genus.methods.interval import Interval, Lower, Upper
from heegaard_genus.result import Result, from_columns, with_note
from heegaard_genus.runtime import supervised


def interval_of(isosig: str, row: Result) -> Interval:
    """What the row has proved so far, and what every manifold starts from."""
    interval = nothing_known(isosig)
    interval.search_tetrahedra, interval.surfaces = row.search_tetrahedra, row.surfaces
    on_genus, on_tunnels = zip(*(stated_bounds(row, each) for each in Direction), strict=True)
    for stated in (*on_genus, *on_tunnels):
        if stated.number is not None and stated.certificate:
            certificate = read(stated.certificate, stated.direction, interval.cusps > 0)
            bound = Lower if stated.direction is Direction.LOWER else Upper
            genus = stated.number + 1 if stated.on_tunnels else stated.number
            interval.tighten(bound(genus, certificate, cusps_together=stated.on_tunnels))
    return interval


def with_bounds(row: Result, interval: Interval) -> Result:
    """The row, with the interval's bounds and certificates in its columns."""
    return replace(row, **_columns(row, interval))


def keep_draft(row: Result, interval: Interval) -> bool:
    """Leave the row for the supervisor, in case the job is stopped. Says if that worked."""
    return supervised.link().keep_draft(from_columns, vars(row) | _columns(row, interval))


def _columns(row: Result, interval: Interval) -> dict[str, Any]:
    columns = _numbers("genus", interval, less=0) | _certificates("", interval, row.isosig)
    if interval.cusps:
        columns |= _numbers("tunnel", interval.together, less=1)
    if interval.together_if_distinct:
        columns |= _certificates("tunnel_", interval.together_if_distinct, row.isosig)
    return columns | {
        "status": "ok",
        "message": with_note("" if interval.settled else interval.message, row.message),
        "search_tetrahedra": interval.search_tetrahedra,
        "surfaces": interval.surfaces,
    }


def _numbers(name: str, interval: Interval, less: int) -> dict[str, Any]:
    lower = interval.lower.genus - less
    upper = interval.upper.genus - less if interval.upper else None
    return {
        f"{name}_lower_bound": lower,
        f"{name}_upper_bound": upper,
        f"{name}_certified": lower if lower == upper else None,
    }


def _certificates(prefix: str, interval: Interval, isosig: str | None) -> dict[str, Any]:
    columns = {}
    for bound in filter(None, [interval.lower, interval.upper]):
        certificate = replace(bound.certificate, version=VERSION, isosig=isosig)
        columns[f"{prefix}{certificate.direction}_method"] = certificate.kind
        columns[f"{prefix}{certificate.direction}_certificate"] = to_json(certificate)
    return columns
