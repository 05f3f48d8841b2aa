"""Regina's names for manifolds, such as L(7,2) and SFS [S2: (2,1) (3,1) (5,-4)]."""

from __future__ import annotations

import re
from math import gcd
from typing import TYPE_CHECKING

from heegaard_genus.errors import InvalidManifold

from .refusals import require_size

if TYPE_CHECKING:
    from regina import Triangulation3

_PAIR = r"\(\s*([-+]?[0-9]{1,15})\s*,\s*([-+]?[0-9]{1,15})\s*\)"
_BUILT = re.compile(
    rf"(?:(?P<simple>S\^?3|RP\^?3|S\^?2 ?[x×] ?S\^?1|T\^?3|T ?[x×] ?S\^?1)|(?P<lens>L) ?{_PAIR}"
    rf"|SFS ?\[\s*+(?:S2\s*+:)?(?P<fibres>(?:[\s,]*+{_PAIR})+)\s*\])(?: ?: ?#[0-9]+)?"
)
_ANY = re.compile(r"L ?\(|SFS ?\[|Hyp_|S3\b|RP[23]\b|(S2|T|KB)\b ?[x/~]")


def is_built(text: str) -> bool:
    """Whether `build` takes it. The number that Regina's census puts after a name is allowed."""
    return bool(_BUILT.fullmatch(text))


def begins_like_one(text: str) -> bool:
    """Whether the text starts as Regina's names do, those that we cannot build too."""
    return bool(_ANY.match(text))


def build(text: str) -> Triangulation3:
    import regina

    match = _BUILT.fullmatch(text)
    assert match is not None
    pairs = [(int(p), int(q)) for p, q in re.findall(_PAIR, text)]
    if any(gcd(p, q) != 1 for p, q in pairs):
        raise InvalidManifold(f"the two numbers of each pair in {text} must be coprime")
    require_size(sum(layers(p, q) + 3 for p, q in pairs), "it would take about")
    if match["fibres"]:
        if any(alpha <= 0 for alpha, _ in pairs):
            raise InvalidManifold(f"the first number of each fibre in {text} must be positive")
        space = regina.SFSpace()
        for fibre in pairs:
            space.insertFibre(*fibre)
        return space.construct()
    if match["lens"]:
        ((p, q),) = pairs
        return regina.Example3.lens(abs(p), q % abs(p) if p else 1)
    name = re.sub(r"[\^ x×]", "", match["simple"])
    if name.startswith("T"):
        return regina.Example3.threeTorus()
    return regina.Example3.lens(*{"S3": (1, 0), "RP3": (2, 1), "S2S1": (0, 1)}[name])


def layers(p: int, q: int) -> int:
    """A layered solid torus has one tetrahedron for each subtractive step of Euclid's algorithm."""
    p, q, count = abs(p), abs(q), 0
    while q:
        p, q, count = q, p % q, count + p // q
    return count


def summands(text: str) -> list[str]:
    """The parts of a connected sum; else the text alone."""
    return [part.strip() for part in re.split(r"(?<!:)(?<!: )#", text)]
