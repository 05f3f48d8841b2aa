"""What is known about one manifold: one row of the table."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Result:
    """Proved bounds on the Heegaard genus. A bound is None until something proves it."""

    index: int = 0
    name: str = ""
    isosig: str | None = None
    tetrahedra: int | None = None
    volume: float | None = None
    homology: str | None = None
    genus_lower_bound: int | None = None
    genus_upper_bound: int | None = None
    genus_certified: int | None = None
    lower_method: str | None = None
    upper_method: str | None = None
    lower_certificate: str | None = None
    upper_certificate: str | None = None
    status: str = "ok"
    message: str = ""
    seconds: float = 0.0
    search_tetrahedra: int | None = None
    surfaces: int | None = None
