"""From bounds to a row's columns. It needs no Regina, since a supervisor may have to do it."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..bound import CERTIFICATE_VERSION, Interval, Lower, Upper
from ..result import Result, with_note
from ..runtime import drafts

Fields = dict[str, Any]  # of a dataclass


def with_bounds(row: Result, interval: Interval) -> Result:
    """The row, with the interval's bounds and certificates in its columns."""

    def numbers(name: str, part: Interval, less: int) -> dict[str, int | None]:
        low, high = part.lower.genus - less, part.upper.genus - less if part.upper else None
        met = low if low == high else None
        return {f"{name}_lower_bound": low, f"{name}_upper_bound": high, f"{name}_certified": met}

    def certificates(prefix: str, part: Interval) -> Iterator[tuple[str, str]]:
        for side, bound in (("lower", part.lower), ("upper", part.upper)):
            if bound is not None:
                whole = {"version": CERTIFICATE_VERSION, "isosig": row.isosig, **bound.certificate}
                yield f"{prefix}{side}_method", whole["kind"]
                yield (
                    f"{prefix}{side}_certificate",
                    json.dumps(whole, separators=(",", ":"), sort_keys=True),
                )

    columns: dict[str, Any] = {**numbers("genus", interval, 0), **dict(certificates("", interval))}
    if interval.cusps:
        columns |= numbers("tunnel", interval.one_side, 1)
    if interval.tunnels:
        columns.update(certificates("tunnel_", interval.tunnels))
    return replace(
        row,
        **columns,
        status="ok",
        message=with_note("" if interval.settled else interval.message, row.message),
        search_tetrahedra=interval.search_tetrahedra,
        surfaces=interval.surfaces,
    )


def keep_draft(row: Result, interval: Interval) -> bool:
    """Have `with_bounds` make the row only if the job is stopped. Says whether that is arranged."""
    # Plain dictionaries take less than half as long to pickle as our classes do.
    return drafts.keep(f"{__name__}:_drafted_row", (vars(row), _fields_of(interval)))


def _drafted_row(draft: tuple[Fields, Fields]) -> Result:
    row, interval = draft
    return with_bounds(Result(**row), _interval_of(interval))


def _fields_of(interval: Interval) -> Fields:
    return vars(interval) | {
        "lower": vars(interval.lower),
        "upper": interval.upper and vars(interval.upper),
        "tunnels": interval.tunnels and _fields_of(interval.tunnels),
    }


def _interval_of(fields: Fields) -> Interval:
    parts: Fields = {
        "lower": Lower(**fields["lower"]),
        "upper": fields["upper"] and Upper(**fields["upper"]),
        "tunnels": fields["tunnels"] and _interval_of(fields["tunnels"]),
    }
    return Interval(**fields | parts)
