"""The link that an expression gives, as a diagram.

Each function takes an expression of which `is_link` is true.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.grammar.expressions import (
    Cable,
    Code,
    Expression,
    LinkSignature,
    Mirror,
    Montesinos,
    Sum,
)
from heegaard_genus.inputs.links import codes, families, planar
from heegaard_genus.inputs.links.planar import PD, require_crossings
from heegaard_genus.inputs.notations.names import Name
from heegaard_genus.runtime import loading


def is_unknot(link: Expression) -> bool:
    """Whether it is the unknot's name, 0_1, which is in none of SnapPy's tables."""
    return isinstance(link, Name) and link.base == "0_1"


def diagram(link: Expression) -> PD:
    """The link's diagram, or raise InvalidManifold. Only summands and companions are simplified."""
    match link:
        case Code(text):
            return codes.pd_code(text)
        case Name():
            return _tabulated(link)
        case Montesinos(tangles):
            return families.montesinos_link([Fraction(*each) for each in tangles if each[0] != 0])
        case Mirror(original):
            return planar.mirrored(diagram(original))
        case Cable(p, q, companion):
            knot = _knot(companion, "the companion of a cable must be a knot")
            return families.cable(p, q, planar.code_of(knot))
    return planar.code_of(simplified(link))


def _tabulated(name: Name) -> PD:
    if is_unknot(name):
        return families.braid_closure([])
    if name.in_knotinfo:
        return name.knotinfos_diagram()
    name.open()  # only to refuse a name that is in no table
    return [list(crossing) for crossing in loading.snappy().Link(name.base).PD_code()]


def simplified(link: Expression) -> Any:
    """Regina's link, with few crossings. A knot keeps its handedness and its direction."""
    if isinstance(link, LinkSignature):
        return codes.from_signature(link.text)
    if isinstance(link, Sum):
        return _connected_sum(link.summands)
    found = planar.link_of(diagram(link))
    found.simplify()
    return found


def _knot(link: Expression, refusal: str) -> Any:
    """Regina's link, simplified. It is refused in these words if it has several components."""
    found = simplified(link)
    if found.countComponents() != 1:
        raise InvalidManifold(refusal)
    return found


def _connected_sum(summands: Iterable[Expression]) -> Any:
    knots, crossings = [], 0
    for summand in summands:
        knot = _knot(summand, "a sum of links must say which components join, so give its diagram")
        knots.append(knot)
        crossings += knot.size()
        require_crossings(crossings)
    total, *others = knots
    for knot in others:
        total.composeWith(knot)
    return total
