"""The sign # in a line of text, which may begin a comment or join the summands of a connected sum.

After a space it begins a comment, so a sum is written without spaces. Whoever meant a sum would
then get the genus of its first summand, so we give a note wherever that could be so.
"""

from __future__ import annotations

import re
from itertools import takewhile
from typing import NamedTuple

from heegaard_genus.inputs.notations import standard

from ..entry import LONGEST_QUOTATION
from ..forms import NUMBER, WORD, is_manifold, is_surely_the_manifold

# These bound the time that a very long line takes.
_WORDS_EXAMINED = 20
_SIGNS_EXAMINED = 50

_SPREADSHEET_ERROR = r"N/A|DIV/0!|VALUE!|REF!|NUM!|NULL!"  # the N/A of #N/A
# The " #" of "m004 # mine", but not that of Regina's label "L(7,2) : #1", nor of "m004 #N/A".
_COMMENT_SIGN = re.compile(rf"(?:(?<!:)\s#|(?<=:)\s#(?!\d))(?!{_SPREADSHEET_ERROR})")
_BETWEEN_NAMES = re.compile(r"[\s,;|\"](?![x/])")  # a separator, but not the first of "S2 x S1"

_SUM_SIGN = r"(?:\\?#|[♯＃]|\\sharp)"  # #, or its spellings \#, ♯ and \sharp
_ENDS_WITH_A_SUM_SIGN = re.compile(rf"{_SUM_SIGN}$")  # 3_1 #
_STARTS_WITH_A_SUM_SIGN = re.compile(rf"{_SUM_SIGN}(?P<summand>.*)")  # \sharp 4_1
_LETTER_OR_DIGIT = re.compile(r"\w")  # the K of "K #"

# The words by which people call a summand that they do not spell out, as in "its mirror".
_KNOT_WORDS = re.compile(
    r"(?i)\b(mirror|reverse|inverse|itself|unknot|\w+foil|fig(ure)?[- ]?(eight|8)|granny"
    r"|stevedore|hopf|whitehead|borromean|conway|poincar[eé]|weeks|lens)"
)
# A letter next to a digit, or a bracket after a letter or before a number, as in m3_1, 3_1*,
# -K11n34, mirror(4_1), T[2,3] and \overline{K}.
_LIKE_A_NAME = re.compile(r"[^\W\d][\d^]|\d[^\W\d]|\w[(\[{]|\[\s*[-\d\[]")
_SYMBOL = re.compile(r"\W*[mr]?[A-Z]{1,3}\W*")  # K, -K, mK or RHT
_ROLFSEN_WITH_A_DOT = re.compile(r"\d\d?\.\d{1,3}\W*")  # 3.1


class Commented(NamedTuple):
    """A line's text, and the comment after it, up to any further #. That is "" if there is none."""

    text: str
    comment: str


def split_comment(line: str) -> Commented:
    """Cut a line at the first # that follows a space, unless that # is part of a label.

    It is if it joins Regina's names, and the line has a manifold that those can be the label of.

    >>> split_comment("cMcabbgqw RP3 # RP3 # mine")
    Commented(text='cMcabbgqw RP3 # RP3', comment='mine')
    """
    text, *pieces = _COMMENT_SIGN.split(line, maxsplit=_SIGNS_EXAMINED)
    summands = list(takewhile(lambda piece: standard.begins_like_one(piece.strip()), pieces))
    if summands and any(map(standard.begins_like_one, _BETWEEN_NAMES.split(text))):
        with_summands = " #".join([text, *summands])
        if any(map(is_surely_the_manifold, WORD.findall(with_summands))):
            text, pieces = with_summands, pieces[len(summands) :]
    return Commented(text, pieces[0].strip() if pieces else "")


def note_on_comment(comment: str) -> str | None:
    """What to say of a comment that was cut from a line, if it could be the rest of a sum."""
    if not _could_be_a_summand(comment):
        return None
    return (
        f"{'# ' + comment[:LONGEST_QUOTATION]!r} is taken for a comment. "
        "For a connected sum, leave out the spaces around #"
    )


def is_part_of_a_sum(before: str, after: str) -> bool:
    """Whether the text `before` or `after` a manifold joins it to a summand, and so is no label."""
    if _ENDS_WITH_A_SUM_SIGN.search(before) and _LETTER_OR_DIGIT.search(before):
        return True
    joined = _STARTS_WITH_A_SUM_SIGN.match(after)
    return joined is not None and _could_be_a_summand(joined["summand"].strip())


def _could_be_a_summand(text: str) -> bool:
    """Whether a person could mean a manifold by it, even in a spelling that we cannot read.

    This errs towards yes, since a needless note costs less than a lost summand.
    """
    words = WORD.findall(text)[:_WORDS_EXAMINED]
    return bool(
        standard.begins_like_one(text)
        or _KNOT_WORDS.search(text)
        or _SYMBOL.fullmatch(text)
        or _ROLFSEN_WITH_A_DOT.fullmatch(text)
        or _LIKE_A_NAME.search(NUMBER.sub("0", text))  # so that the e of 1e-5 is no letter
        or any(map(is_manifold, [text, *words]))
    )
