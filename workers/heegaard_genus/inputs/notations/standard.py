"""Regina's names for manifolds, such as L(7,2) and SFS [S2: (2,1) (3,1) (5,-4)]."""

from __future__ import annotations

import re
from math import gcd
from typing import TYPE_CHECKING

from heegaard_genus.errors import InvalidManifold

from .refusals import require_size

if TYPE_CHECKING:
    from regina import Triangulation3

_PAIR = r"\(\s*([-+]?[0-9]{1,15})\s*,\s*([-+]?[0-9]{1,15})\s*\)"  # (5,-4)
_SIMPLE = r"(?P<simple>S\^?3|RP\^?3|S\^?2 ?[x×] ?S\^?1|T\^?3|T ?[x×] ?S\^?1)"  # S^3 or S2 x S1
_LENS = rf"(?P<lens>L) ?{_PAIR}"  # L(7,2)
_SEIFERT = rf"SFS ?\[\s*+(?:S2\s*+:)?(?P<fibres>(?:[\s,]*+{_PAIR})+)\s*\]"  # SFS [S2: (2,1) (3,1)]
_CENSUS_NUMBER = r" ?: ?#[0-9]+"  # the " : #1" by which Regina's census numbers triangulations
_BUILT = re.compile(rf"(?:{_SIMPLE}|{_LENS}|{_SEIFERT})(?:{_CENSUS_NUMBER})?")
# The start of any name of Regina's, such as S3/Q8, KB x~ S1 or Hyp_0.94270736.
_ANY_NAME = re.compile(r"L ?\(|SFS ?\[|Hyp_|S3\b|RP[23]\b|(S2|T|KB)\b ?[x/~]")
_TYPOGRAPHY = re.compile(r"[\^ x×]")  # all in which S^2 × S^1 differs from S2S1
_SUM_SIGN = re.compile(r"(?<!:)(?<!: )#")  # the # of RP3 # RP3, but not that of L(7,2) : #1

_AS_LENS_SPACE = {"S3": (1, 0), "RP3": (2, 1), "S2S1": (0, 1)}
_TETRAHEDRA_TO_ATTACH_A_FIBRE = 3  # a triangular prism, beside the fibre's layered solid torus


def is_built(text: str) -> bool:
    """Whether the text is one of the names that `build` takes."""
    return bool(_BUILT.fullmatch(text))


def begins_like_one(text: str) -> bool:
    """Whether the text starts as one of Regina's names does, even one that we cannot build."""
    return bool(_ANY_NAME.match(text))


def build(text: str) -> Triangulation3:
    """Triangulate the manifold, for a text that `is_built` accepts, or raise InvalidManifold."""
    import regina

    match = _BUILT.fullmatch(text)
    assert match is not None
    pairs = [(int(p), int(q)) for p, q in re.findall(_PAIR, text)]
    if any(gcd(p, q) != 1 for p, q in pairs):
        raise InvalidManifold(f"the two numbers of each pair in {text} must be coprime")
    size = sum(layers(p, q) + _TETRAHEDRA_TO_ATTACH_A_FIBRE for p, q in pairs)
    require_size(size, "it would take about")
    if match["fibres"]:
        if any(order <= 0 for order, _ in pairs):
            raise InvalidManifold(f"the first number of each fibre in {text} must be positive")
        space = regina.SFSpace()
        for fibre in pairs:
            space.insertFibre(*fibre)
        return space.construct()
    if match["lens"]:
        p, q = pairs[0]
        if p == 0:
            return regina.Example3.lens(0, 1)
        return regina.Example3.lens(abs(p), q % abs(p))  # Regina wants 0 ≤ q < p
    name = _TYPOGRAPHY.sub("", match["simple"])
    if name in _AS_LENS_SPACE:
        return regina.Example3.lens(*_AS_LENS_SPACE[name])
    return regina.Example3.threeTorus()


def layers(p: int, q: int) -> int:
    """About how many tetrahedra the layered solid torus for the slope (p,q) has.

    It has one for each subtraction that Euclid's algorithm makes on p and q.
    """
    p, q = abs(p), abs(q)
    subtractions = 0
    while q:
        subtractions += p // q
        p, q = q, p % q
    return subtractions


def summands(text: str) -> list[str]:
    """The parts of a connected sum, or a list of the text alone if it is no sum.

    >>> summands("L(7,2) : #1 # RP3")
    ['L(7,2) : #1', 'RP3']
    """
    return [part.strip() for part in _SUM_SIGN.split(text)]
