"""SnapPy's closed orientable censuses as input."""

from __future__ import annotations

from heegaard_genus.manifolds.censuses import CENSUSES, HODGSON_WEEKS, volumes

from .entry import Entry, SourceError


def read_census(name: str = HODGSON_WEEKS, limit: int | None = None) -> list[Entry]:
    """List the first `limit` manifolds of a census, in SnapPy's order and by SnapPy's names."""
    census = {known.lower(): known for known in CENSUSES}.get(name.lower())
    if census is None:
        raise SourceError(
            f"{name!r} is not one of SnapPy's closed orientable censuses: {', '.join(CENSUSES)}"
        )
    if limit is not None and limit < 0:
        raise SourceError(f"the limit cannot be negative, but is {limit}")
    return [Entry(manifold, manifold) for manifold in list(volumes(census))[:limit]]
