"""Regina's isomorphism signatures."""

from __future__ import annotations

import re
import string
from contextlib import suppress
from typing import TYPE_CHECKING

from .refusals import require_size

if TYPE_CHECKING:
    from regina import Triangulation3

_DIGITS = string.ascii_letters + string.digits + "+-"
_SIGNATURE = re.compile(r"([a-zA-Z0-9+-]+)(\.[a-zA-Z0-9+-]+)?")  # locks follow the dot


def decode(text: str) -> Triangulation3 | None:
    """Return the triangulation with this signature, or None if the text is not a signature."""
    import regina

    match = _SIGNATURE.fullmatch(text)
    if not match:
        return None
    # Regina allocates whatever size the signature claims before it reads the rest.
    size = _claimed_size(match[1])
    if size > len(text):
        return None
    require_size(size)
    try:
        # Not the constructor, which would also try the text as a file name.
        triangulation = regina.Triangulation3.fromSig(text)
    except regina.InvalidArgument:
        return None
    require_size(triangulation.size())
    triangulation.unlockAll()
    return triangulation


def rehydrate(text: str) -> Triangulation3 | None:
    """The triangulation with this dehydration, of Callahan, Hildebrand and Weeks; or None."""
    import regina

    if re.fullmatch("[a-z]{7,69}", text):
        with suppress(regina.InvalidArgument):
            return regina.Triangulation3.rehydrate(text)
    return None


def may_be_newer(text: str) -> bool:
    """Whether it has a signature's letters and first digit, but is too short for one of ours."""
    if not _SIGNATURE.fullmatch(text) or "." in text or (text.isalpha() and text.islower()):
        return False
    return _claimed_size(text) + 2 < len(text) < 3 + 8 * _claimed_size(text) // 3


def resembles(text: str) -> bool:
    """Whether the text has the letters of a closed signature, and about its length."""
    if not _SIGNATURE.fullmatch(text) or text[1:] == text[1:].lower() or "." in text:
        return False
    size = _claimed_size(text)
    expected = 3 + 2 * size + (2 * size + 2) // 3
    return len(text) > 100 or abs(len(text) - expected) <= 3


def _claimed_size(text: str) -> int:
    if text[0] != "-" or len(text) < 2:
        return _DIGITS.index(text[0])
    digits = text[2 : 2 + _DIGITS.index(text[1])]
    return sum(_DIGITS.index(digit) << 6 * place for place, digit in enumerate(digits))
