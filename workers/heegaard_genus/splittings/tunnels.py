"""A system of tunnels, as edges of an ideal triangulation."""

from __future__ import annotations

from dataclasses import dataclass

import regina

from ..bound import Certificate
from ..check.reading import triangulation
from ..triangulations.skeleton import Skeleton


@dataclass(frozen=True)
class TunnelSystem:
    """Drilling out these edges of the triangulation leaves a handlebody."""

    triangulation: regina.Triangulation3
    edges: tuple[regina.Face3_1, ...]


def tunnel_system(isosig: str, certificate: Certificate) -> TunnelSystem:
    """The tunnels that an upper certificate names, or raise ValueError."""
    tri = triangulation(isosig, certificate)
    if certificate["kind"] == "genus-1" and tri.countVertices() == 1:
        return TunnelSystem(tri, ())
    if not has_tunnels(tri, certificate):
        raise ValueError(
            "this bound comes from a surface, not from edges that join all the cusps: see "
            "splitting() or tunnel_crossings(), or try method='auto' with another seed"
        )
    indices = Skeleton.of(tri).edges
    return TunnelSystem(tri, tuple(tri.edge(indices[edge]) for edge in certificate["edges"]))


def has_tunnels(tri: regina.Triangulation3, certificate: Certificate) -> bool:
    """Whether an upper certificate's edges join all the cusps."""
    if certificate["kind"] == "drilling":
        ends = Skeleton.of(tri).ends
        return len({cusp for e in certificate["edges"] for cusp in ends[e]}) == tri.countVertices()
    return certificate["kind"] == "edge-closure" and "far" not in certificate
