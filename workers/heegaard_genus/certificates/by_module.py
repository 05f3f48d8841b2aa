"""What the kinds share that count twisted cocycles, on closed and on cusped manifolds."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Annotated

from heegaard_genus.topology.covers.twisted import Modules, cocycle_dimensions
from heegaard_genus.topology.triangulations.ideal import dual_spine
from heegaard_genus.topology.triangulations.skeleton import Skeleton, TwoComplex

from .base import LowerCertificate, require
from .data import Matrix, checked_module


@dataclass(frozen=True, kw_only=True)
class ByModule(LowerCertificate):
    """Holds a module for the fundamental group: a vector space over F_p on which it acts."""

    on_rank = (
        "A cocycle is fixed by its values on generators, so the rank is at least dim Z¹/dim V."
    )

    prime: Annotated[int, "The number p of elements in the field."]
    matrices: Annotated[
        list[Matrix] | None, "An invertible matrix for each edge of the manifold's 2-complex."
    ] = None
    values: Annotated[
        list[int] | None, "In place of `matrices`, for dimension 1: a unit for each edge."
    ] = None

    @property
    def dimension(self) -> int:
        return len(self.matrices[0]) if self.matrices else 1

    def module(self, complex: TwoComplex) -> Modules:
        """The module, once it is checked to be one for this 2-complex's group.

        `Modules` is a batch of modules, and here the batch holds just this one.
        """
        require(not (self.matrices and self.values), "it has both matrices and values")
        matrices = self.matrices or [[[value]] for value in self.values or []]
        return checked_module(complex, self.prime, matrices)

    def least_generators(self, complex: TwoComplex) -> int:
        """A lower bound on the rank of the group.

        A cocycle is fixed by its values on generators. So with n generators and a module of
        dimension d, the cocycles have at most n·d dimensions.
        """
        (cocycles,) = cocycle_dimensions(complex, self.module(complex), self.prime)
        return ceil(Fraction(cocycles, self.dimension))

    def least_rank(self, isosig: str) -> int:
        tri = self.triangulation_from(isosig)
        return self.least_generators(dual_spine(tri) if self.cusped else Skeleton.of(tri))

    def evidence(self) -> str:
        if self.values is not None and not self.matrices:
            return f"The module is F_{self.prime}, on which the edges act by {self.values}."
        return f"The module has dimension {self.dimension} over F_{self.prime}."
