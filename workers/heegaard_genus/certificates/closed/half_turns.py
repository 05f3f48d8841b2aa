"""Lower bounds from a closed manifold's hyperbolic structure. docs/half-turns.md has the proof."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Annotated

import regina
from flint import arb, ctx

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import ClosedLower, Context, require
from heegaard_genus.certificates.claims import Genus
from heegaard_genus.certificates.data import (
    require_naturals,
)
from heegaard_genus.certificates.witnesses import ActionOrModule
from heegaard_genus.errors import CertificateError
from heegaard_genus.topology.kleinian.atlas import Atlas, Join, Overlaps
from heegaard_genus.topology.kleinian.degree import require_onto
from heegaard_genus.topology.kleinian.group import Curve, Group, filled_group
from heegaard_genus.topology.kleinian.matrices import Coordinates, frame_at
from heegaard_genus.topology.kleinian.normaliser import Normaliser, Pair
from heegaard_genus.topology.kleinian.orbifolds import Orbifold, suspect
from heegaard_genus.topology.triangulations.cusps import Step
from heegaard_genus.topology.triangulations.skeleton import Word

SHAPE_UNIT = 10**12  # a stored shape is in units of one over this
RADIUS_UNIT = 1000  # and so is the charts' radius

# These keep a false certificate from taking the whole time limit, or overflowing 64 bits.
MOST_BITS = 4096
_LARGEST_RADIUS = 2 * RADIUS_UNIT
_LARGEST_COEFFICIENT = 10**5  # of a slope

_A_POINT = "`[x, y, h, d]` is the point of the upper half space at height h/d over (x + iy)/d."


@contextmanager
def ball_arithmetic(bits: int) -> Iterator[None]:
    """Work at this precision, and refuse the certificate if a step of the proof fails."""
    require(2 <= bits <= MOST_BITS, f"the precision is not between 2 and {MOST_BITS} bits")
    try:
        with ctx.workprec(bits):
            yield
    except ArithmeticError as error:
        raise CertificateError(str(error)) from None


@dataclass(frozen=True, kw_only=True)
class Structure:
    """A closed hyperbolic manifold, as a Dehn filling of an ideal triangulation with one cusp. Its
    group is called G. A *word* is a list of G's generators, which are numbered from 1 as
    docs/half-turns.md says; a negative number stands for an inverse.
    """

    ideal: Annotated[str, "The oriented ideal triangulation, in Regina's tight encoding."]
    curves: Annotated[
        tuple[list[tuple[int, int, int]], list[tuple[int, int, int]]],
        "Two simple closed curves on the cusp, which start together and cross once. A step "
        "`[tetrahedron, vertex, face]` leaves the cusp's triangle at that vertex by that face.",
    ]
    slope: Annotated[tuple[int, int], "The filling kills these multiples of the two curves."]
    shapes: Annotated[
        list[tuple[int, int]],
        "A guess at the shape of each tetrahedron: its real and imaginary parts, times 10¹².",
    ]

    def group(self) -> Group:
        """G, at the working precision."""
        # An encoding begins with its number of tetrahedra, which Regina allocates at once. These
        # two marks begin the numbers of many thousands or more.
        require(not self.ideal.startswith(("{", "}")), "`ideal` is too large to check")
        try:
            tri = regina.Triangulation3.tightDecoding(self.ideal)
        except regina.InvalidArgument:
            raise CertificateError("`ideal` is no triangulation") from None
        is_short = all(abs(times) <= _LARGEST_COEFFICIENT for times in self.slope)
        require(is_short, "the slope is too long to check")
        first, second = (_curve(tri, steps) for steps in self.curves)
        guess = [complex(*parts) / SHAPE_UNIT for parts in self.shapes]
        return filled_group(tri, (first, second), self.slope, guess)


def _curve(tri: regina.Triangulation3, steps: list[tuple[int, int, int]]) -> Curve:
    for tetrahedron, vertex, face in steps:
        require_naturals([tetrahedron], "curves' tetrahedra", tri.size())
        require_naturals([vertex, face], "curves' vertices", 4)
    return [Step((tetrahedron, vertex), face) for tetrahedron, vertex, face in steps]


@dataclass(frozen=True, kw_only=True)
class ByHyperbolicGroup(ClosedLower):
    """Holds the group G of a closed hyperbolic manifold, and a map of this manifold's onto it."""

    bits: Annotated[int, "The precision of the ball arithmetic."]
    structure: Annotated[Structure, "The hyperbolic manifold whose group is G."]
    edges: Annotated[
        list[Word | None],
        "For each edge of the triangulation, a word; or null, if it follows from the triangles.",
    ]

    def quotient(self, tri: regina.Triangulation3) -> Group:
        """G, which is proved to be a quotient of the manifold's fundamental group."""
        group = self.structure.group()
        require_onto(tri, group, self.edges)
        return group

    def evidence(self) -> str:
        return (
            f"G is the group of a Dehn filling of {len(self.structure.shapes)} ideal tetrahedra, "
            f"and the balls have {self.bits} bits."
        )


_TRUSTS = (
    "that a solution of the filled gluing equations with positive shapes is a hyperbolic structure "
    "on the filling (Thurston), and the symplectic form of those equations (Neumann and Zagier)",
    "Jørgensen's inequality, and that a closed hyperbolic group has a discrete normaliser",
    "that the volume of a representation is a sum of dilogarithms over any triangulation (Dupont; "
    "Neumann and Yang)",
    "Krawczyk's test, and Arb's ball arithmetic",
    trust.EXACT_ALGEBRA,
)


@dataclass(frozen=True, kw_only=True)
class Hyperbolic(ByHyperbolicGroup):
    """Ball arithmetic proves that a certain Dehn filling is a closed hyperbolic manifold, and gives
    the matrices of its group G. The edges' words are proved to be trivial round each triangle, and
    to give a map of degree ±1. So the fundamental group maps onto G, which is not cyclic, and the
    genus is at least 2. Sections 1 to 3 of docs/half-turns.md have the details.
    """

    kind = "hyperbolic"
    because = "its fundamental group maps onto that of a closed hyperbolic manifold"
    trusts = _TRUSTS
    on_rank = "The group maps onto G, which is not cyclic. So its rank is at least 2."
    rank_at_least = 2

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        self.require_rank_2(tri)
        return Genus(2)

    def require_rank_2(self, tri: regina.Triangulation3) -> None:
        """Prove that the manifold's group needs two generators; or raise CertificateError."""
        with ball_arithmetic(self.bits):
            self.quotient(tri)


@dataclass(frozen=True, kw_only=True)
class Charts:
    """Round balls of one radius, whose images under G cover hyperbolic space."""

    radius: Annotated[int, "The radius, times 1000."]
    centres: Annotated[list[Coordinates], f"Their centres. {_A_POINT}"]
    joins: Annotated[
        list[tuple[int, Word, int]],
        "`[i, word, k]` says that ball i meets the word's image of ball k. The check works out all "
        "the other overlaps from these.",
    ]

    def atlas(self, group: Group) -> Atlas:
        """The cover, proved, at the working precision."""
        require(0 < self.radius <= _LARGEST_RADIUS, "the radius is out of range")
        require(self.centres, "there is no chart")
        overlaps = Overlaps(group, arb(self.radius) / RADIUS_UNIT)
        for centre in self.centres:
            overlaps.add_base(frame_at(centre))
        for first, word, second in self.joins:
            require_naturals([first, second], "joins' charts", len(self.centres))
            overlaps.join(Join(first, word, second))
        return Atlas(overlaps)


@dataclass(frozen=True, kw_only=True)
class CosetWitness(ActionOrModule):
    """Shows that three half-turns do not generate the group Γ of G and one isometry n. It is an
    action or a module for Γ, whose 2-complex has an edge for each generator of G, and then one for
    n.
    """

    image: Annotated[Pair, "The words for n·a·n⁻¹ and n·b·n⁻¹, which determine n."]

    def refutes(self, orbifold: Orbifold) -> bool:
        """Whether it has more homology, or more cocycles, than three half-turns allow."""
        return self.breaks_count(orbifold.complex, orbifold.meridians, orbifold.ways)

    def evidence(self) -> str:
        return f"The isometry that takes the pair to {list(self.image)} is refuted by {self.how()}."


@dataclass(frozen=True, kw_only=True)
class HalfTurns(ByHyperbolicGroup):
    """As for `hyperbolic`, the fundamental group is proved to map onto the group G of a closed
    hyperbolic manifold. If two elements generated G, then the half-turn about their axes' common
    perpendicular would normalise G, and the group Γ of that half-turn and G would be generated by
    three half-turns (Jørgensen). The check proves that some round balls cover hyperbolic space, and
    finds all their overlaps. With those it lists every coset of G in its normaliser, and the
    half-turns in each coset of order 2. A coset is refuted at once if its half-turns are in no
    class, or in more than three classes, of H1(Γ; Z/2). Each other needs a witness: a branched
    cover with more homology, or a module with more cocycles, than three half-turns allow. So G
    needs three generators, and the genus is at least 3. docs/half-turns.md has the details.
    """

    kind = "half-turns"
    because = "its hyperbolic group has no half-turn that two generators would give"
    trusts = (
        *_TRUSTS,
        "that the group of an orbifold's space is the orbifold's, with the rotations killed "
        "(Armstrong), and Alexander duality",
        "the cover by balls of docs/half-turns.md and the counts of docs/symmetry.md, which are "
        "elementary, and this project's own",
    )
    on_rank = "The group maps onto G, which needs three generators. So its rank is at least 3."
    rank_at_least = 3

    charts: Annotated[Charts, "The cover of hyperbolic space."]
    pair: Annotated[Pair, "Words for two elements a and b of G with no common fixed point."]
    viewpoint: Annotated[Coordinates, f"A point near the axes of a and b. {_A_POINT}"]
    witnesses: Annotated[list[CosetWitness], "One for each coset that is not refuted at once."]

    def check(self, tri: regina.Triangulation3, context: Context) -> Genus:
        self.require_rank_3(tri)
        return Genus(3)

    def require_rank_3(self, tri: regina.Triangulation3) -> None:
        """Prove that the manifold's group needs three generators; or raise CertificateError."""
        unused = {str(witness.image): witness for witness in self.witnesses}
        require(len(unused) == len(self.witnesses), "two witnesses are for one isometry")
        with ball_arithmetic(self.bits):
            atlas = self.charts.atlas(self.quotient(tri))
            normaliser = Normaliser(atlas, self.pair, frame_at(self.viewpoint))
            for isometry in normaliser.cosets(witness.image for witness in self.witnesses):
                if orbifold := suspect(atlas, isometry):
                    name = f"the isometry that takes the pair to {isometry.image}"
                    witness = unused.pop(str(isometry.image), None)
                    if witness is None:
                        raise CertificateError(f"{name} has no witness")
                    require(witness.refutes(orbifold), f"the witness does not refute {name}")
        require(not unused, "a witness is for no isometry that needs one")

    def evidence(self) -> str:
        balls, radius = len(self.charts.centres), self.charts.radius / RADIUS_UNIT
        how_many = "one round ball" if balls == 1 else f"{balls} round balls"
        sentences = [
            super().evidence(),
            f"Hyperbolic space is covered by the images of {how_many} of radius {radius}.",
            *(witness.evidence() for witness in self.witnesses),
        ]
        if not self.witnesses:
            sentences.append("No isometry needs a witness.")
        return " ".join(sentences)
