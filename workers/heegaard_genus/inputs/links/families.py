"""Drawing the links that are given by a construction: braids, Montesinos links and cables.

Each function returns a PD code, which `planar` defines. The labels are chosen so that the order of
the components' least labels is the order that docs/constructions.md gives their slopes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count

from heegaard_genus.errors import InvalidManifold

from . import planar
from .planar import PD, require_crossings

Pair = tuple[int, int]  # the labels of two arcs that lie side by side: the left and the right


def _half_twist(top: Pair, bottom: Pair, sign: int) -> list[int]:
    """The crossing of two neighbouring strands, from the arcs above and below it.

    Left and right are as the strands see them, on their way from the top to the bottom. If both
    are directed that way, the crossing has this sign.
    """
    top_left, top_right = top
    bottom_left, bottom_right = bottom
    if sign > 0:
        return [top_right, bottom_right, bottom_left, top_left]
    return [top_left, top_right, bottom_right, bottom_left]


def _open_braid(word: list[int], top: list[int], fresh: Iterator[int]) -> tuple[PD, list[int]]:
    """The crossings of a braid that begins with the arcs `top`, and the arcs at its bottom."""
    bottom = list(top)
    code = []
    for letter in word:
        left, right = abs(letter) - 1, abs(letter)
        below = next(fresh), next(fresh)
        code.append(_half_twist((bottom[left], bottom[right]), below, letter))
        bottom[left], bottom[right] = below
    return code, bottom


def _joined(code: PD, ends: list[int], starts: list[int]) -> PD:
    """The code in which each arc of `ends` is one with the arc of `starts` at the same place."""
    new_label = dict(zip(ends, starts, strict=True))
    return [[new_label.get(label, label) for label in crossing] for crossing in code]


def braid_closure(word: list[int], strands: int = 0) -> PD:
    """The closure of a braid, in which the letter i stands for σᵢ, and −i for its inverse.

    σᵢ is a positive crossing. If `strands` is 0, the braid has as few strands as its letters need.
    """
    needed = max(map(abs, word), default=0) + 1
    if 0 in word or 0 < strands < needed:
        raise InvalidManifold("a braid's letters run from 1 to one less than its strands")
    strands = max(strands, needed)
    require_crossings(max(len(word), strands))

    top = list(range(strands))
    fresh = count(strands)
    code, bottom = _open_braid(word, top, fresh)
    uncrossed = [arc for arc in top if bottom[arc] == arc]
    return _joined(code, bottom, top) + [planar.kink(arc, next(fresh)) for arc in uncrossed]


def _turns(strands: int, steps: int) -> list[int]:
    """The braid (σ₁ … σₙ₋₁)^steps on n strands. It takes n steps to make a full twist."""
    if steps < 0:
        return [-letter for letter in reversed(_turns(strands, -steps))]
    return list(range(1, strands)) * steps


def torus_link(p: int, q: int) -> PD:
    """T(p,q) is the closure of the braid (σ₁ … σₚ₋₁)^q, mirrored if p and q differ in sign."""
    if p == 0 or q == 0:
        raise InvalidManifold("neither number of a torus link may be 0")
    strands, steps = sorted((abs(p), abs(q)))
    require_crossings((strands - 1) * steps)
    sign = 1 if p * q > 0 else -1
    return braid_closure([sign * letter for letter in _turns(strands, steps)], strands)


def pretzel_link(twists: list[int]) -> PD:
    """The pretzel link whose columns have these signed numbers of half twists."""
    require_crossings(sum(map(abs, twists)))
    if 0 in twists or not twists:
        raise InvalidManifold("each column of a pretzel link needs a crossing")
    return montesinos_link([Fraction(1, twist) for twist in twists])


def montesinos_link(fractions: Sequence[Fraction]) -> PD:
    """The closed row of the rational tangles with these fractions, none of which may be 0.

    With n tangles, arcs 0 to n − 1 enter them at the top left, and the next n at the bottom left.
    """
    n = len(fractions)
    fresh = count(2 * n)
    code = []
    for place, fraction in enumerate(fractions):
        following = (place + 1) % n
        code += _rational_tangle(fraction, (place, following), (n + place, n + following), fresh)
    return code


def _rational_tangle(fraction: Fraction, top: Pair, bottom: Pair, fresh: Iterator[int]) -> PD:
    """The tangle with this fraction between four arcs. That of 1/n is a column of n half twists.

    By Conway's rules, a crossing beside a tangle adds its sign to the fraction, and one above it
    adds its sign to the reciprocal. So Euclid's algorithm takes the crossings off one by one.
    """
    sign = 1 if fraction > 0 else -1
    numerator, denominator = abs(fraction.numerator), fraction.denominator
    code = []
    while numerator != denominator:
        inner = next(fresh), next(fresh)
        if numerator < denominator:  # a crossing above the rest
            code.append(_half_twist(top, inner, sign))
            top = inner
            denominator -= numerator
        else:  # a crossing to the left of the rest
            inner_top, inner_bottom = inner
            code.append(_half_twist((top[0], inner_top), (bottom[0], inner_bottom), sign))
            top, bottom = (inner_top, top[1]), (inner_bottom, bottom[1])
            numerator -= denominator
    return [*code, _half_twist(top, bottom, sign)]


def cable(p: int, q: int, companion: PD) -> PD:
    """The curves that run p > 0 times along a knot's Seifert longitude, and q times round it.

    We draw p parallel copies of the diagram. Those follow the blackboard framing, which has as
    many more full twists than Seifert's as the writhe, so a braid makes up the difference.
    """
    knot = planar.link_of(companion)
    code = knot.pdData()  # whose crossings are in the order of `knot.crossings()`
    fresh = count()
    # For each arc of the companion, its copies from left to right, as seen along the knot.
    copies = {label: [next(fresh) for _ in range(p)] for label in range(1, 2 * len(code) + 1)}

    # The braid goes in the arc that leads under the first crossing.
    cut_arc = code[0][0]
    twists, after_the_twists = _open_braid(_turns(p, q - p * knot.writhe()), copies[cut_arc], fresh)
    cabled = list(twists)
    for crossing, labels in zip(knot.crossings(), code, strict=True):
        south, east, north, west = (copies[label] for label in labels)
        if crossing.index() == 0:
            south = after_the_twists
        # The lower strand runs north. The upper runs east if the crossing is positive, and then
        # has its left to the north.
        if crossing.sign() > 0:
            east, west = east[::-1], west[::-1]
        cabled += _grid(south, east, north, west, fresh)
    return cabled


def _grid(
    south: list[int], east: list[int], north: list[int], west: list[int], fresh: Iterator[int]
) -> PD:
    """The crossings where some strands run north under as many others.

    The arcs on each side are listed from west to east, or from south to north.
    """
    size = len(south)

    def strand(first: int, last: int) -> list[int]:
        return [first, *(next(fresh) for _ in range(size - 1)), last]

    columns = [strand(first, last) for first, last in zip(south, north, strict=True)]
    rows = [strand(first, last) for first, last in zip(west, east, strict=True)]
    return [
        [columns[x][y], rows[y][x + 1], columns[x][y + 1], rows[y][x]]
        for x in range(size)
        for y in range(size)
    ]
