"""Regina's isomorphism signatures, such as cPcbbbiht.

A signature encodes a triangulation in digits of base 64. It begins with the number of tetrahedra:
one digit, or if that is not enough a "-", the number of digits, and then the digits, lowest first.
"""

from __future__ import annotations

import re
import string
from contextlib import suppress
from typing import TYPE_CHECKING

from .refusals import require_size

if TYPE_CHECKING:
    from regina import Triangulation3

_DIGITS = string.ascii_letters + string.digits + "+-"
# cPcbbbiht, or cPcbbbiht.ba, where what follows the dot locks some faces against changes.
_SIGNATURE = re.compile(r"(?P<gluings>[a-zA-Z0-9+-]+)(\.[a-zA-Z0-9+-]+)?")
_DEHYDRATION = re.compile("[a-z]{7,69}")  # fapaadecedenbokbo

_MISTYPED_CHARACTERS = 3  # so many may be missing or extra in a text that resembles a signature
_LONGER_THAN_ANY_LABEL = 100  # characters


def undecorated(text: str) -> str:
    """The signature without SnapPy's decoration: cPcbbbiht for cPcbbbiht_BaCB."""
    return text.partition("_")[0]


def decode(text: str) -> Triangulation3 | None:
    """Return the triangulation with this signature, or None if the text is not a signature."""
    import regina

    match = _SIGNATURE.fullmatch(text)
    if not match:
        return None
    # Regina allocates whatever size the signature claims before it reads the rest.
    size = _claimed_size(match["gluings"])
    if size > len(text):
        return None
    require_size(size)
    try:
        # Not the constructor, which would also try the text as a file name.
        triangulation = regina.Triangulation3.fromSig(text)
    except regina.InvalidArgument:
        return None
    require_size(triangulation.size())  # the claim was for the first component only
    triangulation.unlockAll()
    return triangulation


def rehydrate(text: str) -> Triangulation3 | None:
    """Return the triangulation with this dehydration, or None if the text is not one.

    A dehydration is Callahan, Hildebrand and Weeks's older encoding, in small letters only.
    """
    import regina

    if _DEHYDRATION.fullmatch(text):
        with suppress(regina.InvalidArgument):
            return regina.Triangulation3.rehydrate(text)
    return None


def may_be_newer(text: str) -> bool:
    """Whether a text that cannot be decoded may be one of Regina 8's shorter signatures.

    It must be no ordinary word, and too short for an older signature of the size that it claims.
    This only chooses a hint for an error message.
    """
    is_a_word = text.isalpha() and text.islower()
    if not _SIGNATURE.fullmatch(text) or "." in text or is_a_word:
        return False
    size = _claimed_size(text)
    too_short_for_any = size + 2
    least_of_the_older = 3 + 8 * size // 3  # `_usual_length`, rounded down
    return too_short_for_any < len(text) < least_of_the_older


def resembles(text: str) -> bool:
    """Whether a text may be a mistyped signature: it has the characters, and about the length."""
    has_an_inner_capital = text[1:] != text[1:].lower()
    if not _SIGNATURE.fullmatch(text) or "." in text or not has_an_inner_capital:
        return False
    if len(text) > _LONGER_THAN_ANY_LABEL:
        return True
    return abs(len(text) - _usual_length(_claimed_size(text))) <= _MISTYPED_CHARACTERS


def _usual_length(size: int) -> int:
    """The length of the signature of a small connected triangulation with no unglued face."""
    triangles = 2 * size
    size_digits = 1
    triangle_digits = (triangles + 2) // 3  # each says of three triangles how they are glued
    outside_a_spanning_tree = size + 1  # each such gluing needs a tetrahedron and a permutation
    return size_digits + triangle_digits + 2 * outside_a_spanning_tree


def _claimed_size(text: str) -> int:
    """The number of tetrahedra with which a signature begins."""
    if text[0] != "-" or len(text) < 2:
        return _DIGITS.index(text[0])
    length = _DIGITS.index(text[1])
    digits = text[2 : 2 + length]
    return sum(_DIGITS.index(digit) * len(_DIGITS) ** place for place, digit in enumerate(digits))
