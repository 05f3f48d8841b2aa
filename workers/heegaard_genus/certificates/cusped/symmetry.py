"""Genus at least 3, for want of an involution. docs/symmetry.md has the argument in full."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import Context, CuspedLower, require
from heegaard_genus.certificates.claims import Claim, Genus, Tunnels
from heegaard_genus.certificates.storage import StoredAs
from heegaard_genus.certificates.witnesses import ActionOrModule
from heegaard_genus.topology.hyperbolic.canonical import canonical_signature
from heegaard_genus.topology.hyperbolic.involutions import Quotient, strong_inversions
from heegaard_genus.topology.hyperbolic.ways import Way, ways_of

# SnapPy's guesses at the canonical triangulation are random, so another machine makes other ones.
# The finder allows itself three. Even where only one guess in ten succeeds, this many all fail less
# than once in 10¹³ checks.
_GUESSES = 300


@dataclass(frozen=True, kw_only=True)
class Witness(ActionOrModule):
    """Shows that no splitting of genus 2 gives one involution. It is an action or a module for the
    group of the quotient orbifold, whose 2-complex docs/symmetry.md describes.
    """

    involution: Annotated[
        tuple[int, list[int]],
        "The image of tetrahedron 0 of `canonical`, and the images of its four vertices.",
    ]

    def refutes(self, quotient: Quotient, ways: list[Way]) -> bool:
        """Whether it rules out each of these ways for a splitting to meet the involution's axes."""
        return self.breaks_count(quotient.complex, quotient.meridians, ways)

    def evidence(self) -> str:
        tetrahedron, vertices = self.involution
        return (
            f"The involution that takes tetrahedron 0 to tetrahedron {tetrahedron}, with its "
            f"vertices going to {vertices}, is refuted by {self.how()}."
        )


@dataclass(frozen=True, kw_only=True)
class Symmetry(CuspedLower):
    """Ball arithmetic proves that the manifold is hyperbolic, so that its genus is at least 2, and
    that a certain triangulation is its canonical one. The hyperelliptic involution of a Heegaard
    surface of genus 2 would extend over both sides, and turn every cusp over. It would be conjugate
    to an isometry, and so be an automorphism of the canonical triangulation. The check lists all
    such involutions for itself. The surface would meet an involution's axes in just six points, and
    the check lists the ways in which it could. An involution with no way is refuted at once. Each
    other needs a witness: a branched cover of the quotient orbifold with more homology, or a module
    with more cocycles, than any of its ways allows. So the genus is at least 3. If only the ways
    that keep the cusps together are refuted, then the tunnel number is at least 2.
    docs/symmetry.md has the counts.
    """

    kind = "symmetry"
    claims = (Genus, Tunnels)
    because = "it has no involution that a lower genus would give"
    trusts = (
        "that the hyperelliptic involution extends over a compression body of genus 2 (Birman and "
        "Hilden; Viro)",
        "that an involution of a hyperbolic manifold is conjugate to an isometry (Mostow and "
        "Prasad, with Waldhausen and Tollefson; or Thurston)",
        "Thurston's gluing equations, and the canonical decomposition by tilts (Epstein and "
        "Penner; Weeks)",
        "the counts of docs/symmetry.md, which are elementary, and this project's own",
        "Krawczyk's test, in Arb's ball arithmetic",
        "that SnapPy's retriangulations keep the manifold, though none of its numbers",
        "Regina's list of a triangulation's automorphisms",
        trust.EXACT_ALGEBRA,
    )

    canonical: Annotated[
        str, "The canonical triangulation's signature, which the check must reach for itself."
    ]
    witnesses: Annotated[list[Witness], "One for each involution that has a way."]
    cusps_together: Annotated[
        bool,
        "Whether only the ways with all the cusps on one side are refuted.",
        StoredAs("one_side"),
    ] = False

    def check(self, tri: regina.Triangulation3, context: Context) -> Claim:
        signature = canonical_signature(tri, _GUESSES)
        require(signature is not None, "no triangulation was proved canonical")
        require(signature == self.canonical, "that is not the canonical triangulation")
        for quotient in strong_inversions(regina.Triangulation3.fromIsoSig(self.canonical)):
            if ways := ways_of(quotient, self.cusps_together):
                name = list(quotient.name)
                witnesses = [each for each in self.witnesses if each.involution == quotient.name]
                require(witnesses, f"the involution {name} has no witness")
                refuted = witnesses[0].refutes(quotient, ways)
                require(refuted, f"the witness does not refute the involution {name}")
        return Tunnels(2) if self.cusps_together else Genus(3)

    def evidence(self) -> str:
        sentences = [f"The canonical triangulation is {self.canonical}."]
        if self.cusps_together:
            sentences.append("Only splittings that keep the cusps together are ruled out.")
        if not self.witnesses:
            sentences.append(
                "It needs no witness: no involution has axes that such a surface could meet in "
                "just six points."
            )
        return " ".join([*sentences, *(witness.evidence() for witness in self.witnesses)])
