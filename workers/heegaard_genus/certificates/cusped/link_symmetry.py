"""Two more arguments from involutions, for several cusps. docs/symmetry.md has them in full."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

import regina

from heegaard_genus.certificates.base import Context, CuspedLower, require
from heegaard_genus.certificates.claims import Genus, Tunnels
from heegaard_genus.certificates.data import checked_module, require_action, require_naturals
from heegaard_genus.topology.covers.permutations import (
    Permutation,
    cover_homology,
    genus_from_cover,
)
from heegaard_genus.topology.hyperbolic.canonical import canonical_signature
from heegaard_genus.topology.hyperbolic.cusp_sides import as_if_together, moves_every_cusp
from heegaard_genus.topology.hyperbolic.fixed_arcs import FixedArc, Subdivision
from heegaard_genus.topology.hyperbolic.involutions import Quotient, strong_inversions
from heegaard_genus.topology.hyperbolic.ways import Way, ways_of
from heegaard_genus.topology.triangulations.homology import least_generators

from .symmetry import Symmetry, Witness

_GUESSES = 300  # at the canonical triangulation; `symmetry.py` says why so many
_GREATEST_DEGREE = 100  # of a cover, so that a few bytes cannot ask for a huge one


@dataclass(frozen=True, kw_only=True)
class ByInvolutions(CuspedLower):
    """Names the canonical triangulation, whose automorphisms are the manifold's isometries."""

    canonical: Annotated[
        str, "The canonical triangulation's signature, which the check must reach for itself."
    ]

    def proved_canonical(self, tri: regina.Triangulation3) -> regina.Triangulation3:
        """That triangulation, once it is proved to be the canonical one of `tri`'s manifold."""
        signature = canonical_signature(tri, _GUESSES)
        require(signature is not None, "no triangulation was proved canonical")
        require(signature == self.canonical, "that is not the canonical triangulation")
        return regina.Triangulation3.fromIsoSig(self.canonical)


@dataclass(frozen=True, kw_only=True)
class ArcCover:
    """Shows that one fixed arc is no tunnel. It is an action of the group of the arc's complement,
    whose 2-complex docs/symmetry.md describes.
    """

    edge: Annotated[
        tuple[int, ...],
        "The arc's least edge in the subdivision of `canonical`, as `[chamber, corner, corner]`.",
    ]
    degree: Annotated[int, "The number of points that are permuted."]
    moving: Annotated[
        list[tuple[Permutation, list[int]]],
        "Some permutations, each with the edges of the 2-complex that act by it. Every other edge "
        "acts trivially.",
    ]

    def refutes(self, arc: FixedArc) -> bool:
        """Whether it shows that the group of the arc's complement needs three generators."""
        complex = arc.complement
        require(1 <= self.degree <= _GREATEST_DEGREE, "a cover's degree is out of range")
        action: list[Permutation] = [list(range(self.degree))] * len(complex.ends)
        for permutation, edges in self.moving:
            require_naturals(edges, "edges", len(action))
            require(len(permutation) == self.degree, "a permutation is of another degree")
            for edge in edges:
                action[edge] = permutation
        require_action(complex, action)
        homology = cover_homology(complex.ends, complex.cells, action)
        if homology is None:  # the cover is not connected
            return False
        return genus_from_cover(least_generators(homology), self.degree) > 2


@dataclass(frozen=True, kw_only=True)
class FixedArcs(ByInvolutions):
    """The manifold has two cusps. Ball arithmetic proves that it is hyperbolic, and that a certain
    triangulation is its canonical one. If it had a single tunnel, the hyperelliptic involution of
    that splitting would extend over both sides, turn both cusps over, and fix the tunnel point by
    point. It would be conjugate to an automorphism of the canonical triangulation. So some such
    automorphism would fix an arc from one cusp to the other, whose complement is a handlebody of
    genus 2. The check lists the involutions whose axes such a surface could meet in just six
    points, and all their arcs between the cusps. Each arc needs a cover of its complement, of some
    degree d, whose H1 needs more than d + 1 generators. A handlebody of genus 2 has no such cover.
    So the tunnel number is at least 2.
    """

    kind = "fixed-arcs"
    claims = (Tunnels,)
    because = "a single tunnel would be an axis of an involution, and no axis is a tunnel"
    trusts = Symmetry.trusts

    covers: Annotated[list[ArcCover], "One for each arc."]

    def check(self, tri: regina.Triangulation3, context: Context) -> Tunnels:
        require(tri.countVertices() == 2, "its kind is for manifolds with two cusps")
        for arc in possible_tunnels(self.proved_canonical(tri)):
            name = list(arc.edge)
            covers = [each for each in self.covers if each.edge == arc.edge]
            require(covers, f"the arc {name} has no cover")
            require(covers[0].refutes(arc), f"the cover does not refute the arc {name}")
        return Tunnels(2)

    def evidence(self) -> str:
        degrees = ", ".join(str(cover.degree) for cover in self.covers)
        arcs = f"The arcs' covers have the degrees {degrees}." if degrees else "There is no arc."
        return f"The canonical triangulation is {self.canonical}. {arcs}"


def possible_tunnels(canonical: regina.Triangulation3) -> list[FixedArc]:
    """The arcs of which one is the tunnel, if this manifold with two cusps has a single tunnel."""
    subdivision = Subdivision(canonical)
    return [
        arc
        for involution in strong_inversions(canonical)
        if ways_of(involution, cusps_together=True)
        for arc in subdivision.arcs_between_cusps(involution)
    ]


@dataclass(frozen=True, kw_only=True)
class SymmetrySides(ByInvolutions):
    """This is the argument of the kind `symmetry`, with one more use for a module. A splitting of
    genus 2 would give an involution of the canonical triangulation, whose axes the surface meets in
    six points. The check lists those involutions, and the ways in which it could. Each involution
    with a way needs a witness: a branched cover of the quotient orbifold with more homology, or a
    module with more cocycles, than any way allows. Here a module also refutes the ways that have
    cusps on both sides. With at most three cusps, one side then holds a single cusp, and the
    meridians of its five fixed arcs generate the orbifold's group. Four of them have the product 1.
    The check finds that each cusp's group moves so much of the module that this relation leaves no
    more cocycles than a handlebody would. So the genus is at least 3. docs/symmetry.md has the
    counts.
    """

    kind = "symmetry-sides"
    because = "it has no involution that a smaller splitting would give, however its cusps lie"
    trusts = Symmetry.trusts
    on_rank = (
        "The ways that keep the cusps together are refuted just as for `symmetry`. So, as for that "
        "kind, the rank is at least 3."
    )
    rank_at_least = 3

    witnesses: Annotated[list[Witness], "One for each involution that has a way."]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        canonical = self.proved_canonical(tri)
        for quotient in strong_inversions(canonical):
            if ways := ways_of(quotient, cusps_together=False):
                name = list(quotient.name)
                witnesses = [each for each in self.witnesses if each.involution == quotient.name]
                require(witnesses, f"the involution {name} has no witness")
                refuted = refutes_on_both_sides(witnesses[0], canonical, quotient, ways)
                require(refuted, f"the witness does not refute the involution {name}")
        return Genus(3)

    def evidence(self) -> str:
        sentences = [f"The canonical triangulation is {self.canonical}."]
        return " ".join([*sentences, *(witness.evidence() for witness in self.witnesses)])


def refutes_on_both_sides(
    witness: Witness, canonical: regina.Triangulation3, quotient: Quotient, ways: list[Way]
) -> bool:
    """Whether the witness rules out each of these ways, wherever they put the cusps."""
    if witness.permutations is None and witness.prime is not None and witness.matrices is not None:
        module = checked_module(quotient.complex, witness.prime, witness.matrices)
        if moves_every_cusp(canonical, quotient, module, witness.prime):
            ways = as_if_together(ways)
    return witness.refutes(quotient, ways)
