"""The verdict on a row of a table: do its certificates prove exactly the bounds that it states?"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import regina

from heegaard_genus.errors import CertificateError, IllegalConstruction
from heegaard_genus.topology.triangulations.homology import first_homology
from heegaard_genus.topology.triangulations.ideal import has_only_torus_cusps

from .base import VERSION, Certificate, Replay, require
from .claims import Direction
from .kinds import read
from .rank import most_generators, rank_of

Row = Any  # a Result, or whatever else has the columns of docs/table.md for attributes


@dataclass(frozen=True)
class StatedBound:
    """One of a row's four bounds, with the columns that should prove it."""

    direction: Direction
    on_tunnels: bool  # whether it bounds the tunnel number, and not the genus
    number: int | None
    method: str | None
    certificate: str | None

    @property
    def label(self) -> str:
        """How the names of its columns `*_method` and `*_certificate` begin."""
        return f"tunnel_{self.direction}" if self.on_tunnels else self.direction.value


def stated_bounds(row: Row, direction: Direction) -> tuple[StatedBound, StatedBound]:
    """The row's bound on the genus in this direction, and that on the tunnel number."""
    on_genus = StatedBound(
        direction,
        on_tunnels=False,
        number=getattr(row, f"genus_{direction}_bound"),
        method=getattr(row, f"{direction}_method"),
        certificate=getattr(row, f"{direction}_certificate"),
    )
    on_tunnels = StatedBound(
        direction,
        on_tunnels=True,
        number=getattr(row, f"tunnel_{direction}_bound"),
        method=getattr(row, f"tunnel_{direction}_method"),
        certificate=getattr(row, f"tunnel_{direction}_certificate"),
    )
    return on_genus, on_tunnels


def check(row: Row, replay: Replay | None = None) -> bool:
    """Check that a row's certificates prove exactly its bounds, or raise CertificateError.

    Returns True if the row was checked whole. Returns False if it rests on a complete search, and
    no `replay` was given to run that search again.
    """
    require(row.status != "ok" or row.genus_lower_bound is not None, "a finished row has no bound")
    pairs = [stated_bounds(row, direction) for direction in Direction]
    if any(bound.certificate is not None for pair in pairs for bound in pair):
        _check_manifold(row)
    _check_certified("genus", row.genus_lower_bound, row.genus_upper_bound, row.genus_certified)
    _check_certified("tunnel", row.tunnel_lower_bound, row.tunnel_upper_bound, row.tunnel_certified)

    searches_taken_on_trust: list[Certificate] = []
    replay = replay or (lambda _, search: searches_taken_on_trust.append(search))
    for on_genus, on_tunnels in pairs:
        _check_bound(row, on_genus, replay)
        if row.cusps == 1:
            _check_one_less(on_genus, on_tunnels)
        else:
            require(
                row.cusps or on_tunnels.number is None, "a closed manifold has no tunnel number"
            )
            _check_bound(row, on_tunnels, replay)
    _check_rank(row)
    return not searches_taken_on_trust


def _check_rank(row: Row) -> None:
    """The columns on the rank must be exactly what follows, or be empty, as in an older table.

    The row's certificates must have passed their checks.
    """
    if row.rank_lower_bound is None and row.rank_certified is None:
        return
    proved, generators = rank_of(row), most_generators(row)
    if proved.rank_lower_bound is None:
        raise CertificateError("a bound on the rank needs a lower certificate")
    require(
        generators is None or proved.rank_lower_bound <= generators,
        "the bound on the rank contradicts the splitting",
    )
    require(
        proved.rank_lower_bound == row.rank_lower_bound,
        f"the certificates prove rank at least {proved.rank_lower_bound}, not "
        f"{row.rank_lower_bound}",
    )
    require(
        proved.rank_certified == row.rank_certified,
        "rank_certified is not where the bound meets the splitting's number of generators",
    )


def _check_manifold(row: Row) -> None:
    """The signature must be of a manifold that the theorems apply to, and fit the row."""
    try:
        tri = regina.Triangulation3.fromIsoSig(row.isosig or "")
    except regina.InvalidArgument:
        raise CertificateError("isosig is not a signature") from None
    is_manifold = not tri.isEmpty() and tri.isValid() and tri.isConnected() and tri.isOrientable()
    if row.cusps:
        require(
            is_manifold and has_only_torus_cusps(tri) and tri.countVertices() == row.cusps,
            f"isosig is not an ideal triangulation of an orientable manifold with {row.cusps} "
            "torus cusps",
        )
    else:
        require(
            is_manifold and tri.isClosed(),
            "isosig is not a closed, connected, orientable 3-manifold",
        )
    require(tri.size() == row.tetrahedra, "tetrahedra is not the size of isosig")
    require(first_homology(tri).str() == row.homology, "homology is not that of isosig")


def _check_certified(
    name: str, lower: int | None, upper: int | None, certified: int | None
) -> None:
    where_they_meet = lower if lower == upper else None
    require(certified == where_they_meet, f"{name}_certified is not where the bounds meet")
    require(lower is None or upper is None or lower <= upper, "the bounds contradict each other")


def _check_one_less(on_genus: StatedBound, on_tunnels: StatedBound) -> None:
    """With one cusp τ = g − 1, so the genus's certificate serves for both."""
    expected = None if on_genus.number is None else on_genus.number - 1
    require(on_tunnels.number == expected, f"the {on_genus.direction} bounds do not differ by 1")
    require(
        on_tunnels.method is None and on_tunnels.certificate is None,
        f"with one cusp, no {on_tunnels.label} bound needs a certificate of its own",
    )


def _check_bound(row: Row, bound: StatedBound, replay: Replay) -> None:
    columns = bound.number, bound.method, bound.certificate
    if all(column is None for column in columns):
        return
    if bound.number is None or bound.method is None or bound.certificate is None:
        raise CertificateError(f"a {bound.label} bound needs a certificate")
    try:
        certificate = read(bound.certificate, bound.direction, has_cusps=bool(row.cusps))
        require(certificate.version == VERSION, "its version is unknown")
        require(certificate.isosig == row.isosig, "it is for another triangulation")
        require(certificate.kind == bound.method, f"it is not of kind {bound.method!r}")
        if bound.on_tunnels:
            proved = certificate.bound_on_tunnels(row.isosig, replay)
        else:
            proved = certificate.bound_on_genus(row.isosig, replay)
    except (CertificateError, IllegalConstruction) as error:
        raise CertificateError(f"{bound.label} certificate: {error}") from None
    except (LookupError, RecursionError, TypeError, ValueError, regina.LockViolation) as error:
        # A check has tripped over values that no true certificate holds.
        raise CertificateError(f"{bound.label} certificate: malformed ({error!r})") from error
    fault = f"the {bound.label} certificate proves {proved}, not {bound.number}"
    require(proved == bound.number, fault)
