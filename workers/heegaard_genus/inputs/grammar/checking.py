"""Refusing an expression that has no definite meaning, or is too large, before anything is built.

What depends on a diagram, such as its number of components, is checked once that is drawn.
"""

from __future__ import annotations

from math import gcd

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import codes, tables
from heegaard_genus.inputs.links.planar import MAX_CROSSINGS, require_crossings
from heegaard_genus.inputs.notations import seifert
from heegaard_genus.inputs.notations.names import MAX_COEFFICIENT, Name
from heegaard_genus.inputs.notations.refusals import layers, non_orientable, require_size
from heegaard_genus.inputs.notations.seifert import Matrix, SeifertSpace

from .expressions import (
    BranchedCover,
    Brieskorn,
    Cable,
    Code,
    Expression,
    GraphManifold,
    LensSpace,
    LinkSignature,
    Mirror,
    Montesinos,
    NonOrientable,
    SphericalSpace,
    Sum,
    Surgery,
    TorusBundle,
    is_link,
    leaves,
    link_and_slopes,
    parts,
    without_mirrors,
)

_FEWEST_CROSSINGS = 3  # of a knot that is not trivial
_FEWEST_EXPONENTS = 3


def check(expression: Expression) -> None:
    """Raise InvalidManifold if the expression, or a part of it, cannot be built as it stands."""
    if isinstance(expression, Sum):
        _require_clear_slopes(expression)
    for part in parts(expression):
        check(part)
    match expression:
        case Name() if expression.slopes:
            _require_no_stray_directions(expression)
        case Mirror(link):
            advice = "The genus does not depend on a manifold's orientation"
            _require_link(link, "a mirror image is taken of", advice)
        case Montesinos():
            _check_montesinos(expression)
        case Cable():
            _check_cable(expression)
        case Sum():
            _check_sum(expression)
        case Surgery():
            _check_surgery(expression)
        case BranchedCover():
            _check_cover(expression)
        case NonOrientable():
            raise non_orientable()
        case _:
            require_size(_tetrahedra(expression), "it would take about")


def most_crossings(link: Expression) -> int:
    """A bound on the crossings of the diagram that we draw for a link."""
    match link:
        case Name():
            return tables.crossings_in(link.base) or 0
        case Code(text):
            return codes.most_crossings(text)
        case LinkSignature(text):
            return codes.from_signature(text).size()
        case Montesinos(tangles):
            return sum(layers(*tangle) for tangle in tangles)
        case Cable(p, q, companion):
            crossings = max(1, most_crossings(companion))  # which also bounds the writhe
            return p**2 * crossings + (p - 1) * (abs(q) + p * crossings)
    return sum(map(most_crossings, parts(link)))


def _require_link(expression: Expression, use: str, advice: str = "") -> None:
    if not is_link(expression):
        refusal = f"{use} a knot or link, given by a name such as 4_1, a code or a construction"
        raise InvalidManifold(f"{refusal}. {advice}" if advice else refusal)


def _require_handedness(link: Expression, use: str) -> None:
    """Refuse a link that the text gives only up to mirror image, in whole or in part."""
    for leaf in leaves(link):
        if isinstance(leaf, LinkSignature):
            source = "Regina's signature of a diagram"
        elif isinstance(leaf, Code) and not codes.fixes_handedness(leaf.text):
            source = f"a {codes.notation_of(leaf.text)} code"
        else:
            continue
        raise InvalidManifold(
            f"{source} does not tell a knot from its mirror image, and their {use} differ; "
            "give a PD code, a braid or a name"
        )


def _require_no_stray_directions(name: Name) -> None:
    if name.written.endswith("}") and not name.in_knotinfo:
        raise InvalidManifold(
            f"the directions in {name.written} are LinkInfo's, whose link may be the mirror image "
            f"of SnapPy's; write LinkInfo:{name.written}, or {name.base} for SnapPy's"
        )


def _require_clear_slopes(total: Sum) -> None:
    """Refuse 3_1#4_1(0,1), whose slope may be meant for the sum, or for the last knot alone."""
    *others, last = total.summands
    link, slopes = link_and_slopes(last)
    if slopes and all(map(is_link, [*others, link])):
        raise InvalidManifold(
            "it is ambiguous whether the slope is for the whole sum or for its last summand; "
            "for a surgery on the sum, write brackets round that, as in (3_1#4_1)(0,1)"
        )


def _check_sum(total: Sum) -> None:
    if is_link(total):
        for leaf in leaves(total):
            if isinstance(leaf, LinkSignature):  # a DT or Gauss code gets only a note
                _require_handedness(leaf, "sums")
        require_crossings(_FEWEST_CROSSINGS * len(total.summands))
        # A code may be a large diagram of a small knot, so it is measured once it is simplified.
        drawn_by_us = (part for part in total.summands if not isinstance(part, Code))
        require_crossings(sum(map(most_crossings, drawn_by_us)))
    else:
        _require_size_in_crossings(
            _crossings_to_triangulate(total), "its surgeries and covers have"
        )


def _crossings_to_triangulate(expression: Expression) -> int:
    """The crossings in all the surgeries and covers of a sum, where a cover has several copies."""
    match expression:
        case Surgery(link, _):
            return most_crossings(link)
        case BranchedCover(degree, link):
            return degree * max(1, most_crossings(link))
    return sum(map(_crossings_to_triangulate, parts(expression)))


def _require_size_in_crossings(crossings: int, what: str) -> None:
    if crossings > MAX_CROSSINGS:
        raise InvalidManifold(
            f"too large: {what} up to {crossings:,} crossings, and the limit is {MAX_CROSSINGS:,}"
        )


def _check_montesinos(link: Montesinos) -> None:
    for numerator, denominator in link.tangles:
        if denominator == 0 or gcd(numerator, denominator) != 1:
            raise InvalidManifold(
                f"{numerator}/{denominator} is no tangle of a Montesinos link: each fraction must "
                "be finite, and in its lowest terms"
            )
    if not any(numerator for numerator, _ in link.tangles):
        raise InvalidManifold("a Montesinos link needs a fraction that is not 0")
    require_crossings(most_crossings(link))


def _check_cable(cable: Cable) -> None:
    _require_link(cable.companion, "the companion of a cable is")
    if cable.p < 1:
        raise InvalidManifold(
            "the first number of a cable is how often it runs along its companion, and must be "
            "positive, as in Cable(2,-7,3_1)"
        )
    _require_handedness(cable.companion, "cables")
    _require_size_in_crossings(most_crossings(cable), "the cable's diagram has")


def _check_surgery(surgery: Surgery) -> None:
    advice = "Slopes may also follow an unfilled name in SnapPy's tables, or an ideal signature"
    _require_link(surgery.link, "a surgery is done on", advice)
    _require_handedness(surgery.link, "surgeries")
    link, _ = without_mirrors(surgery.link)
    if isinstance(link, Name):
        _require_no_stray_directions(link)
    _require_size_in_crossings(most_crossings(surgery.link), "the diagram has")
    if any(number.copy_abs() > MAX_COEFFICIENT for slope in surgery.slopes for number in slope):
        raise InvalidManifold(f"too large: a slope's numbers may be at most {MAX_COEFFICIENT:,}")
    size = sum(layers(int(p), int(q)) for p, q in surgery.slopes)
    require_size(size, "the filling needs about")


def _check_cover(cover: BranchedCover) -> None:
    _require_link(cover.link, "a cover is branched over")
    if cover.degree < 2:
        raise InvalidManifold("the degree of a branched cover must be at least 2")
    copies = f"{cover.degree:,} copies of the diagram have"
    _require_size_in_crossings(_crossings_to_triangulate(cover), copies)


def _tetrahedra(expression: Expression) -> int:
    """About how many it takes to build one of Regina's names or a Brieskorn manifold, or else 0.

    On the way, this refuses numbers that describe no orientable manifold.
    """
    match expression:
        case LensSpace(p, q):
            _require_coprime(p, q)
            return SeifertSpace(((p, q),)).tetrahedra()
        case SeifertSpace():
            for alpha, beta in expression.fibres:
                _require_coprime(alpha, beta)
                if alpha <= 0:
                    raise InvalidManifold(
                        f"the first number of the fibre ({alpha},{beta}) must be positive"
                    )
            return expression.tetrahedra()
        case SphericalSpace(family, order, cyclic_order):
            return seifert.spherical(family, order, cyclic_order).tetrahedra()
        case Brieskorn(exponents):
            if len(exponents) < _FEWEST_EXPONENTS or min(exponents) < 1:
                raise InvalidManifold(
                    "a Brieskorn manifold has three or more positive exponents, as in Sigma(2,3,7)"
                )
            return seifert.brieskorn(exponents).tetrahedra()
        case TorusBundle(monodromy):
            if _determinant(monodromy) != 1:
                raise non_orientable()
            return seifert.tetrahedra_to_glue(monodromy)
        case GraphManifold(spaces, matrices):
            _check_joins(expression)
            return sum(map(_tetrahedra, spaces)) + sum(map(seifert.tetrahedra_to_glue, matrices))
    return 0


def _require_coprime(p: int, q: int) -> None:
    if gcd(p, q) != 1:
        raise InvalidManifold(f"the two numbers of the pair ({p},{q}) must be coprime")


def _determinant(matrix: Matrix) -> int:
    """The determinant of a matrix that glues two tori, which is refused unless that is ±1."""
    a, b, c, d = matrix
    determinant = a * d - b * c
    if abs(determinant) != 1:
        raise InvalidManifold(
            f"the matrix [ {a},{b} | {c},{d} ] has determinant {determinant}, so it glues no tori"
        )
    return determinant


def _check_joins(manifold: GraphManifold) -> None:
    """Refuse a space with too few or too many boundary tori, and a gluing that is no good."""
    determinants = [_determinant(matrix) for matrix in manifold.matrices]
    is_a_loop = len(manifold.matrices) == len(manifold.spaces)
    for place, space in enumerate(manifold.spaces, 1):
        is_at_an_end = not is_a_loop and place in (1, len(manifold.spaces))
        joins = 1 if is_at_an_end else 2
        if space.punctures != joins:
            needed = "one puncture, as D has" if is_at_an_end else "two punctures, as A has"
            raise InvalidManifold(f"the base of Seifert fibred space {place} must have {needed}")
    if is_a_loop and determinants != [-1]:
        raise non_orientable()
