"""The checker. It runs none of the searches, unless asked to replay a complete search."""

from __future__ import annotations

import json
import re

import regina

from ..bound import CERTIFICATE_VERSION, Certificate
from ..covers import first_homology
from ..crushing import crush
from ..errors import CertificateError
from ..result import Result
from . import lower, upper
from .reading import naturals, require, surface, triangulation

__all__ = ["check"]

_CHECKS = {
    "lower": {
        "homology": lower.homology,
        "not-sphere": lower.not_sphere,
        "non-cyclic": lower.non_cyclic,
        "cover": lower.finite_cover,
    },
    "upper": {
        "sphere": upper.sphere,
        "edge-closure": upper.edge_closure,
        "normal-surface": upper.splitting_surface,
        "octagon": upper.splitting_surface,
        "tube": upper.splitting_surface,
        "gadget": upper.splitting_surface,
        "one-sided": upper.splitting_surface,
    },
}


class _Checker:
    def __init__(self, replay: bool) -> None:
        self.replay = replay
        self.whole = True

    def proved(self, side: str, isosig: str, certificate: Certificate) -> int:
        """The bound that the certificate proves for the manifold with this signature."""
        tri, kind = triangulation(isosig, certificate), certificate["kind"]
        if kind == "connected-sum":
            return self.connected_sum(side, tri, certificate)
        if kind == "exhaustive" and side == "lower":
            return self.exhaustive(isosig, tri, certificate)
        require(kind in _CHECKS[side], f"there is no {side} bound of kind {kind!r}")
        return _CHECKS[side][kind](tri, certificate)

    def connected_sum(self, side: str, tri: regina.Triangulation3, certificate: Certificate) -> int:
        """Genus adds under connected sum (Haken)."""
        pieces, lost = crush(surface(tri, certificate["sphere"]))
        parts = certificate["summands"]
        require([part["isosig"] for part in parts] == pieces, "crushing leaves other summands")
        return lost + sum(self.proved(side, part["isosig"], part) for part in parts)

    def exhaustive(self, isosig: str, tri: regina.Triangulation3, certificate: Certificate) -> int:
        """The genus is at least g by the premise, and the complete search rules out g."""
        genus = self.proved("lower", isosig, certificate["premise"])
        require(genus in (1, 2) and genus == certificate["excluded"], "the premise does not fit")
        require(tri.countVertices() == 1, "the triangulation has several vertices")
        require(certificate["triangulation"] == tri.isoSig(), "another triangulation was searched")
        weights = [naturals(torus["weights"], "tori's weights") for torus in certificate["tori"]]
        require(
            all(len(torus) == tri.countEdges() for torus in weights)
            and sum(naturals(list(certificate["candidates"].values()), "candidates' counts")) > 0
            and re.fullmatch("[0-9a-f]{64}", certificate["digest"]),
            "it is not the record of a search",
        )
        if self.replay:
            from ..search.exhaustive import replay

            replay(tri, certificate)
        else:
            self.whole = False
        return genus + 1


def check(result: Result, replay: bool = False) -> bool:
    """Check that a row's certificates prove exactly its bounds, or raise CertificateError.

    Returns False if a complete search was taken at its word because `replay` is off.
    """
    low, high = result.genus_lower_bound, result.genus_upper_bound
    met = low if low == high else None
    require(result.genus_certified == met, "genus_certified is not where the bounds meet")
    require(low is None or high is None or low <= high, "the bounds contradict each other")
    require(result.status != "ok" or low is not None, "a finished row has no bound")
    has_certificate = result.lower_certificate is not None or result.upper_certificate is not None
    isosig = _signature(result) if has_certificate else ""
    checker = _Checker(replay)
    for side, bound, method, text in (
        ("lower", low, result.lower_method, result.lower_certificate),
        ("upper", high, result.upper_method, result.upper_certificate),
    ):
        require((bound is None) == (text is None), f"a {side} bound needs a certificate")
        if text is None:
            continue
        try:
            certificate = json.loads(text)
            require(certificate["version"] == CERTIFICATE_VERSION, "its version is unknown")
            require(certificate["isosig"] == isosig, "it is for another triangulation")
            require(certificate["kind"] == method, f"it is not of kind {method!r}")
            proved = checker.proved(side, isosig, certificate)
        except CertificateError as error:
            raise CertificateError(f"{side} certificate: {error}") from None
        except (AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
            raise CertificateError(f"{side} certificate: malformed ({error!r})") from error
        require(proved == bound, f"the {side} certificate proves {proved}, not {bound}")
    return checker.whole


def _signature(result: Result) -> str:
    """The row's signature, which must be of a manifold that the theorems apply to."""
    isosig = result.isosig or ""
    try:
        tri = regina.Triangulation3.fromIsoSig(isosig)
    except regina.InvalidArgument:
        raise CertificateError("isosig is not a signature") from None
    require(
        tri.size()
        and tri.isValid()
        and tri.isClosed()
        and tri.isConnected()
        and tri.isOrientable(),
        "isosig is not a closed, connected, orientable 3-manifold",
    )
    require(tri.size() == result.tetrahedra, "tetrahedra is not the size of isosig")
    require(first_homology(tri).str() == result.homology, "homology is not that of isosig")
    return isosig
