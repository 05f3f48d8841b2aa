"""Seifert fibred spaces, and the manifolds that are glued from them, by their invariants.

The conventions are Regina's. On each boundary torus of a Seifert fibred space, f is a fibre and o
is the boundary of the base. Filling such a torus along αo + βf, with o as the solid torus sees it,
makes an exceptional *fibre* (α,β). The Euler number is then −Σ β/α.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm, prod

from heegaard_genus.errors import InvalidManifold

from .refusals import layers, require_size

Fibre = tuple[int, int]
Matrix = tuple[int, int, int, int]  # row by row

IDENTITY: Matrix = (1, 0, 0, 1)

# What the parts of a triangulation cost, apart from their layered solid tori and layerings.
_TETRAHEDRA_FOR_A_FIBRE = 3  # a triangular prism
_TETRAHEDRA_FOR_A_PUNCTURE = 9  # a prism and a thickened torus
_TETRAHEDRA_FOR_A_HANDLE = 16  # two prisms, a thickened torus and layerings; or for a crosscap


@dataclass(frozen=True)
class SeifertSpace:
    """An orientable Seifert fibred space."""

    fibres: tuple[Fibre, ...] = ()
    handles: int = 0  # of its base
    crosscaps: int = 0
    punctures: int = 0

    @property
    def is_over_the_sphere(self) -> bool:
        """Whether its base is a sphere, so that Regina can triangulate it."""
        return self.handles == self.crosscaps == self.punctures == 0

    def tetrahedra(self) -> int:
        """About how many it takes to triangulate."""
        return (
            sum(layers(*fibre) + _TETRAHEDRA_FOR_A_FIBRE for fibre in self.fibres)
            + _TETRAHEDRA_FOR_A_HANDLE * (self.handles + self.crosscaps)
            + _TETRAHEDRA_FOR_A_PUNCTURE * self.punctures
        )


def tetrahedra_to_glue(matrix: Matrix) -> int:
    """About how many tetrahedra are layered on a torus to glue it to another by this matrix."""
    a, b, c, d = matrix
    return max(layers(a, b), layers(c, d))


def brieskorn(exponents: Sequence[int]) -> SeifertSpace:
    """The Brieskorn manifold Σ(a₁,…,aₙ), for three or more positive exponents, or InvalidManifold.

    The invariants are Neumann and Raymond's. If the exponents are pairwise coprime, the base is a
    sphere, there is one fibre of each order aᵢ, and the Euler number is −1/(a₁⋯aₙ).

    >>> brieskorn([2, 3, 7]).fibres
    ((2, 1), (3, 2), (7, 6), (1, -2))
    """
    product, multiple = prod(exponents), lcm(*exponents)
    orbits = []  # for each exponent: a fibre, and how many of them there are
    for i, exponent in enumerate(exponents):
        multiple_of_others = lcm(*exponents[:i], *exponents[i + 1 :])
        order = multiple // multiple_of_others
        fibre = order, pow(multiple // exponent, -1, order)
        orbits.append((fibre, product // exponent // multiple_of_others))
    euler_characteristic = sum(number for _, number in orbits)
    euler_characteristic -= (len(exponents) - 2) * product // multiple
    handles = 1 - euler_characteristic // 2

    # There may be too many fibres even to list.
    exceptional = [(fibre, number) for fibre, number in orbits if fibre[0] > 1]
    least_size = _TETRAHEDRA_FOR_A_HANDLE * handles
    least_size += _TETRAHEDRA_FOR_A_FIBRE * sum(number for _, number in exceptional)
    require_size(least_size, "it would take at least")

    fibres = [fibre for fibre, number in exceptional for _ in range(number)]
    rest = Fraction(product, multiple**2) - sum(Fraction(beta, alpha) for alpha, beta in fibres)
    assert rest.denominator == 1
    return SeifertSpace((*fibres, (1, rest.numerator)), handles)


def spherical(family: str, order: int, cyclic_order: int) -> SeifertSpace:
    """The manifold that Regina calls S3/G x Zn, or raise InvalidManifold.

    G is of this `family` (Q, D, P or P') and `order`, and n is `cyclic_order`. The family gives the
    base, and the group's order 4e/χ² gives the Euler number e. Regina then confirms the name.
    """
    import regina

    name = f"S3/{family}{order}" + (f" x Z{cyclic_order}" if cyclic_order > 1 else "")
    second, third = _spherical_base(family, order)
    if third >= 2:
        characteristic = Fraction(1, second) + Fraction(1, third) - Fraction(1, 2)
        total = order * cyclic_order * characteristic**2 / 4  # the sum of the β/α
        for second_beta in range(1, second):
            third_beta = (total - Fraction(1, 2) - Fraction(second_beta, second)) * third
            if third_beta.denominator == 1 and gcd(third, third_beta.numerator) == 1:
                found = SeifertSpace(((2, 1), (second, second_beta), (third, int(third_beta))))
                require_size(found.tetrahedra(), "it would take about")
                space = regina.SFSpace()
                for fibre in found.fibres:
                    space.insertFibre(*fibre)
                if space.name() == name:
                    return found
    raise InvalidManifold(f"Regina calls no manifold {name}; give its fibres, as SFS [S2: …]")


def _spherical_base(family: str, order: int) -> tuple[int, int]:
    """The orders of the second and third cone points, after one of order 2."""
    if family == "Q":  # binary dihedral, of order 4n
        return 2, order // 4
    if family == "D":  # of order 2ᵏn, for an odd n
        return 2, order // gcd(order, 2 ** order.bit_length())
    octahedral_or_icosahedral = {("P", 48): 4, ("P", 120): 5}
    return 3, octahedral_or_icosahedral.get((family, order), 3)
