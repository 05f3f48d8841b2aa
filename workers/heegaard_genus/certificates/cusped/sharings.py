"""A lower bound on the genus from cocycles, for each way to share the cusps between the sides."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import ceil
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import Context, CuspedLower, require
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.certificates.data import Matrix, checked_module, require_naturals
from heegaard_genus.errors import CertificateError
from heegaard_genus.topology.covers.twisted import SideCounts, cocycle_dimensions
from heegaard_genus.topology.triangulations.ideal import cusp_loops, dual_spine

_MOST_CUSPS = 12  # each one more doubles the sharings

Side = tuple[int, ...]  # the cusps that one side of a splitting holds


def sharings(cusps: int) -> list[tuple[Side, Side]]:
    """Each way to part the cusps in two, once. The smaller side is first, and at first is empty."""
    every_cusp = range(cusps)
    found = []
    for size in range(cusps + 1):
        for side in combinations(every_cusp, size):
            other = tuple(cusp for cusp in every_cusp if cusp not in side)
            if (len(side), side) < (len(other), other):
                found.append((side, other))
    return found


@dataclass(frozen=True, kw_only=True)
class StoredModule:
    """A vector space over F_p on which the fundamental group acts."""

    prime: Annotated[int, "The number p of elements in the field."]
    matrices: Annotated[list[Matrix], "An invertible matrix for each edge of the dual spine."]

    @property
    def dimension(self) -> int:
        return len(self.matrices[0]) if self.matrices else 0


@dataclass(frozen=True, kw_only=True)
class Sharings(CuspedLower):
    """Let V be a module of dimension d, and A a set of k cusps. The *count* of V for A is the
    dimension of the space of these data: a cocycle c with values in V, and a vector v for each cusp
    of A, such that c(x) = (x − 1)v for every loop x of that cusp.

    Suppose that a side of a splitting of genus g holds just the cusps of A. Its group is the free
    product of their k groups and g − k copies of Z, and maps onto the manifold's group. So the data
    are fixed by the k vectors, which give c on the cusps, and the values of c on the other g − k
    generators. The count is therefore at most g·d.

    The check lists every way to share the cusps between two sides. For each, it finds a module
    whose count for one of the sides is more than n·d. So no splitting has genus n or less.
    """

    kind = "sharings"
    because = "it has too many twisted cocycles for less, however its cusps are shared"
    trusts = (trust.EXACT_ALGEBRA,)
    on_rank = (
        "A cocycle is fixed by its values on generators. So for each module, the rank is at least "
        "its count for no cusps, divided by d."
    )

    excluded: Annotated[int, "The genus n that is ruled out."]
    modules: Annotated[list[StoredModule], "Each sharing must be refuted by one of these."]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        require_naturals([self.excluded], "genera")
        require(tri.countVertices() <= _MOST_CUSPS, "there are too many cusps to check")
        spine, cusps = dual_spine(tri), cusp_loops(tri)
        unrefuted = sharings(len(cusps))
        for stored in self.modules:
            module = checked_module(spine, stored.prime, stored.matrices)
            counts = SideCounts(spine, cusps, module, stored.prime)
            allowed = self.excluded * stored.dimension
            unrefuted = [
                sides for sides in unrefuted if all(counts.of(side) <= allowed for side in sides)
            ]
        if unrefuted:
            side, other = map(list, unrefuted[0])
            raise CertificateError(f"no module refutes the sharing of the cusps as {side}, {other}")
        return Genus(self.excluded + 1)

    def least_rank(self, isosig: str) -> int:
        spine = dual_spine(self.triangulation_from(isosig))
        ranks = []
        for stored in self.modules:
            module = checked_module(spine, stored.prime, stored.matrices)
            (cocycles,) = cocycle_dimensions(spine, module, stored.prime)
            ranks.append(ceil(Fraction(cocycles, stored.dimension)))
        return max(ranks)

    def evidence(self) -> str:
        sorts = Counter((module.dimension, module.prime) for module in self.modules)
        modules = ", ".join(
            f"{number} of dimension {dimension} over F_{prime}"
            for (dimension, prime), number in sorts.items()
        )
        return f"Here n is {self.excluded}, and the modules are {modules}."
