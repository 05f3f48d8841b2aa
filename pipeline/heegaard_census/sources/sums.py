"""A # may begin a comment or join two summands. This tells when a reader could mean the second."""

from __future__ import annotations

import re

from heegaard_genus.inputs.notations import standard

from .forms import NUMBER, WORD, is_manifold

_WORDS_EXAMINED = 20
# Those by which people call a summand that they do not spell out.
_KNOT_WORDS = re.compile(
    r"(?i)\b(mirror|reverse|inverse|itself|unknot|\w+foil|fig(ure)?[- ]?(eight|8)|granny"
    r"|stevedore|hopf|whitehead|borromean|conway|poincar[eé]|weeks|lens)"
)
# As in m3_1, 3_1*, -K11n34, mirror(4_1), T[2,3] and \overline{K}.
_LIKE_A_NAME = re.compile(r"[^\W\d][\d^]|\d[^\W\d]|\w[(\[{]|\[\s*[-\d\[]")
_SYMBOL = re.compile(r"\W*[mr]?[A-Z]{1,3}\W*")  # as in K, -K and RHT
_ROLFSEN = re.compile(r"\d\d?\.\d{1,3}\W*")  # 3.1
_SIGN = r"(?:\\?#|[♯＃]|\\sharp)"


def could_be_a_summand(text: str) -> bool:
    """It errs towards yes, and asks for no spelling that we can read."""
    words = WORD.findall(text)[:_WORDS_EXAMINED]
    return bool(
        standard.begins_like_one(text)
        or _KNOT_WORDS.search(text)
        or _SYMBOL.fullmatch(text)
        or _ROLFSEN.fullmatch(text)
        or _LIKE_A_NAME.search(NUMBER.sub("0", text))
        or any(map(is_manifold, [text, *words]))
    )


def note_on_comment(comment: str) -> str | None:
    """What to say of a comment that was cut from a line, if it could be the rest of a sum."""
    if not could_be_a_summand(comment):
        return None
    return (
        f"{'# ' + comment[:80]!r} is taken for a comment. "
        "For a connected sum, leave out the spaces around #"
    )


def is_part_of_a_sum(before: str, after: str) -> bool:
    """Whether the text on either side of a manifold joins it to a summand, and so is no label."""
    joined_after = re.match(rf"{_SIGN}(.*)", after)
    return bool(re.search(rf"{_SIGN}$", before) and re.search(r"\w", before)) or bool(
        joined_after and could_be_a_summand(joined_after[1].strip())
    )
