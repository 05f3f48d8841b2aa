"""What refutes an involution, of a cusped manifold or of a closed one. See docs/symmetry.md."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from heegaard_genus.errors import CertificateError
from heegaard_genus.topology.covers.permutations import Permutation
from heegaard_genus.topology.hyperbolic.refutations import cover_refutes, modules_refute
from heegaard_genus.topology.hyperbolic.ways import Way
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word

from .data import Matrix, checked_module, require_action


@dataclass(frozen=True, kw_only=True)
class ActionOrModule:
    """An action or a module for the group of an orbifold, which some 2-complex presents."""

    permutations: Annotated[
        list[Permutation] | None, "For an action, a permutation for each edge of the 2-complex."
    ] = None
    prime: Annotated[int | None, "For a module, the number of elements in its field."] = None
    matrices: Annotated[
        list[Matrix] | None, "For a module, a matrix for each edge of the 2-complex."
    ] = None

    def breaks_count(self, complex: TwoComplex, meridians: list[Word], ways: list[Way]) -> bool:
        """Whether it has more homology, or more cocycles, than any of these ways allows."""
        if self.permutations is not None:
            require_action(complex, self.permutations)
            return cover_refutes(ways, complex, meridians, self.permutations)
        if self.prime is None or self.matrices is None:
            raise CertificateError("malformed (a witness is neither an action nor a module)")
        module = checked_module(complex, self.prime, self.matrices)
        (refuted,) = modules_refute(ways, complex, meridians, module, self.prime)
        return refuted

    def how(self) -> str:
        """What it refutes by, in a few words for a reader."""
        if self.permutations is not None:
            degree = len(self.permutations[0])
            cover = f"a branched cover of degree {degree}" if degree > 1 else "the quotient space"
            return f"the homology of {cover}"
        dimension = len(self.matrices[0]) if self.matrices else 0
        return f"the cocycles of a module of dimension {dimension} over F_{self.prime}"
