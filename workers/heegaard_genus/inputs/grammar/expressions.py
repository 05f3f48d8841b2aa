"""What a text can say. An *expression* is one of these classes, and may hold other expressions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from heegaard_genus.inputs.links import tables
from heegaard_genus.inputs.notations.names import Name, Slopes
from heegaard_genus.inputs.notations.seifert import Matrix, SeifertSpace


@dataclass(frozen=True)
class Signature:
    """Regina's signature of a triangulation, such as cPcbbbiht."""

    text: str


@dataclass(frozen=True)
class Dehydration:
    """The older encoding of a triangulation, such as fapaadecedenbokbo."""

    text: str


@dataclass(frozen=True)
class SnapPeaFile:
    """The contents of a SnapPea file, which begin with "% Triangulation"."""

    text: str


@dataclass(frozen=True)
class Code:
    """A link that `links.codes` reads, such as DT[4,6,2], Braid[1,1,1] or T(3,5)."""

    text: str


@dataclass(frozen=True)
class LinkSignature:
    """Regina's signature of a link diagram, such as dabcabcv-."""

    text: str


@dataclass(frozen=True)
class Montesinos:
    """M(1/3,1/3,1/2). Each tangle is a numerator and a denominator."""

    tangles: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Mirror:
    """mirror(3_1), m3_1 or 3_1*."""

    link: Expression


@dataclass(frozen=True)
class Cable:
    """Cable(p,q,knot), which runs p times along the companion, and q times round it."""

    p: int
    q: int
    companion: Expression


@dataclass(frozen=True)
class Sum:
    """The connected sum of knots, such as 3_1#4_1, or of closed manifolds."""

    summands: tuple[Expression, ...]


@dataclass(frozen=True)
class Surgery:
    """T(2,5)(1,1). A `Name` holds its own slopes, since SnapPy's table gives their basis."""

    link: Expression
    slopes: Slopes


@dataclass(frozen=True)
class BranchedCover:
    """BranchedCover(2,8_18), the cyclic cover of the 3-sphere that is branched over a link."""

    degree: int
    link: Expression


@dataclass(frozen=True)
class LensSpace:
    """L(7,2), and also S3, RP3 and S2 x S1."""

    p: int
    q: int


@dataclass(frozen=True)
class SphericalSpace:
    """S3/Q8 x Z3, a quotient of the 3-sphere that is named by its group."""

    family: str
    order: int
    cyclic_order: int


@dataclass(frozen=True)
class Brieskorn:
    """Sigma(2,3,7)."""

    exponents: tuple[int, ...]


@dataclass(frozen=True)
class TorusBundle:
    """T x I / [ 2,1 | 1,1 ], and also T x S1."""

    monodromy: Matrix


@dataclass(frozen=True)
class GraphManifold:
    """Seifert fibred spaces in a row. Each matrix gives the next one's (f,o) by the last one's.

    If there are as many matrices as spaces, the last matrix joins the last space to the first.
    """

    spaces: tuple[SeifertSpace, ...]
    matrices: tuple[Matrix, ...]


@dataclass(frozen=True)
class NonOrientable:
    """Regina's name for a non-orientable Seifert fibred space, such as RP2 x S1."""


ReginaName = LensSpace | SphericalSpace | SeifertSpace | TorusBundle | GraphManifold | NonOrientable
_Link = Code | LinkSignature | Montesinos | Mirror | Cable
_Encoded = Signature | Dehydration | SnapPeaFile
Expression = Name | _Encoded | _Link | Sum | Surgery | BranchedCover | Brieskorn | ReginaName


def parts(expression: Expression) -> tuple[Expression, ...]:
    """The expressions that this one is made from directly."""
    match expression:
        case Sum(summands):
            return summands
        case Mirror(link) | Cable(_, _, link) | Surgery(link, _) | BranchedCover(_, link):
            return (link,)
    return ()


def leaves(expression: Expression) -> Iterator[Expression]:
    """The expressions in this one that are made from no others, from left to right."""
    if not parts(expression):
        yield expression
    for part in parts(expression):
        yield from leaves(part)


def is_link(expression: Expression) -> bool:
    """Whether it stands for a knot or link in the 3-sphere, and not merely for a manifold."""
    match expression:
        case Name():
            return not expression.slopes and tables.crossings_in(expression.base) is not None
        case Code() | LinkSignature() | Montesinos():
            return True
        case Mirror() | Cable() | Sum():
            return all(map(is_link, parts(expression)))
    return False


def without_mirrors(expression: Expression) -> tuple[Expression, bool]:
    """What is left inside any outer mirror images, and whether there is an odd number of those."""
    is_mirrored = False
    while isinstance(expression, Mirror):
        expression, is_mirrored = expression.link, not is_mirrored
    return expression, is_mirrored


def link_and_slopes(expression: Expression) -> tuple[Expression, Slopes]:
    """What stands before the slopes, and the slopes, of which there may be none."""
    if isinstance(expression, Surgery):
        return expression.link, expression.slopes
    if isinstance(expression, Name) and expression.slopes:
        return replace(expression, slopes=[]), expression.slopes
    return expression, []
