"""An upper bound on a closed manifold, from one on a cusped manifold of which it is a filling."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Annotated

import regina

from heegaard_genus.certificates.base import ClosedUpper, Context, CuspedUpper, require
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.certificates.data import require_naturals
from heegaard_genus.certificates.splitting import Splitting
from heegaard_genus.topology.triangulations.pinching import drilled


@dataclass(frozen=True, kw_only=True)
class ByParent(ClosedUpper):
    """In a triangulation with one vertex, an edge is a closed curve. Drill it out. That leaves a
    *parent*: a manifold with one cusp, of which the closed manifold is a Dehn filling. A
    compression body with one cusp becomes a handlebody when that cusp is filled, along any slope.
    So each splitting of the parent is one of the closed manifold, and the slope need not be known.
    """

    kind = "parent"
    because = "it is a Dehn filling of a cusped manifold with such a splitting"
    trusts = ()

    edge: Annotated[int, "The edge to drill out, by the construction in docs/format.md."]
    parent: Annotated[CuspedUpper, "An upper bound that starts from the parent's signature."]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        return Genus(self.parent.bound_on_genus(self._parent_signature(tri), context.replay))

    def _parent_signature(self, tri: regina.Triangulation3) -> str:
        require(tri.countVertices() == 1, "the triangulation has more than one vertex")
        require_naturals([self.edge], "edges", tri.countEdges())
        return str(drilled(tri, self.edge).isoSig())

    def evidence(self) -> str:
        return f"It drills out edge {self.edge}."

    def splitting(self, tri: regina.Triangulation3) -> Splitting:
        found = self.parent.splitting(self.parent.triangulation_from(self._parent_signature(tri)))
        if found.kind != "heegaard":
            raise ValueError(
                f"the parent's splitting is of kind {found.kind}, which is not rebuilt"
            )
        return replace(found, kind="parent")
