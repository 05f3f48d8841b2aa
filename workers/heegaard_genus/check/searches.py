"""Lower bounds from a complete search, which has no short proof: only a replay shows it."""

from __future__ import annotations

import re

import regina

from ..bound import Certificate
from .cusped.lower import angle_structure
from .kinds import Checker, Tunnels, proves
from .reading import naturals, require

_BECAUSE = "a complete search finds no splitting of lower genus"
_NO_RECORD = "it is not the record of a search"


@proves("lower", "exhaustive", _BECAUSE)
def exhaustive(tri: regina.Triangulation3, certificate: Certificate, checker: Checker) -> int:
    """The genus is at least g by the premise, and the complete search rules out g."""
    genus = checker.proved(certificate["isosig"], certificate["premise"])
    require(genus in (1, 2, 3) and genus == certificate["excluded"], "the premise does not fit")
    require(tri.countVertices() == 1, "the triangulation has several vertices")
    require("triangulation" in certificate, _NO_RECORD)  # `tri` has been compared with it
    weights = [naturals(torus["weights"], "tori's weights") for torus in certificate["tori"]]
    require(all(len(torus) == tri.countEdges() for torus in weights), _NO_RECORD)
    _require_record(certificate)
    checker.replay(tri, certificate)
    return genus + 1


@proves("lower", "exhaustive", _BECAUSE, cusped=True)
def ideal_search(
    tri: regina.Triangulation3, certificate: Certificate, checker: Checker
) -> int | Tunnels:
    """The genus is at least g by the premise, so a splitting of genus g would be almost normal.

    The search rules them all out, or with `one_side` those that keep the cusps together.
    """
    genus = checker.proved(certificate["isosig"], certificate["premise"])
    require(genus in (2, 3) and genus == certificate["excluded"], "the premise does not fit")
    require(sorted(certificate["candidates"]) == ["normal", "octagon", "tube"], _NO_RECORD)
    if "angles" in certificate:
        angle_structure(tri, certificate, checker)
    _require_record(certificate)
    checker.replay(tri, certificate)
    return Tunnels(genus) if certificate.get("one_side") else genus + 1


def _require_record(certificate: Certificate) -> None:
    counts = naturals(list(certificate["candidates"].values()), "candidates' counts")
    require(sum(counts) > 0 and re.fullmatch("[0-9a-f]{64}", certificate["digest"]), _NO_RECORD)
