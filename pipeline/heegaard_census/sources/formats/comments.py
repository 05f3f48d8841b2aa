"""The sign # in a line of text, which may begin a comment or join the summands of a connected sum.

After a space it begins a comment, so a sum is written without spaces. Whoever meant a sum would
then get the genus of its first summand, so we give a note wherever that could be so. Between two
knots' names, as in "3_1 # m3_1", a comment would make no sense, so there it is read as a sum.
"""

from __future__ import annotations

import re
from itertools import takewhile
from typing import NamedTuple

from heegaard_genus.inputs.grammar import regina_names
from heegaard_genus.inputs.grammar.expressions import without_mirrors
from heegaard_genus.inputs.grammar.parsing import parsed
from heegaard_genus.inputs.links import tables
from heegaard_genus.inputs.notations.names import Name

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
    has_a_spaced_sum: bool = False  # whether a # after a space was read as a sum of knots

    def note(self) -> str | None:
        """What to say of the line, if a # in it could have been meant otherwise."""
        if _could_be_a_summand(self.comment):
            return (
                f"{'# ' + self.comment[:LONGEST_QUOTATION]!r} is taken for a comment. "
                "For a connected sum, leave out the spaces around #"
            )
        if self.has_a_spaced_sum:
            return "the # between two knots is taken for a connected sum, and not for a comment"
        return None


def split_comment(line: str) -> Commented:
    """Cut a line at the first # that follows a space, unless that # is part of a sum or a label.

    It is part of a label if it joins Regina's names, and the line has a manifold beside those.

    >>> split_comment("cMcabbgqw RP3 # RP3 # mine")
    Commented(text='cMcabbgqw RP3 # RP3', comment='mine', has_a_spaced_sum=False)
    """
    text, *pieces = _COMMENT_SIGN.split(line, maxsplit=_SIGNS_EXAMINED)
    summands = list(takewhile(lambda piece: regina_names.begins_like_one(piece.strip()), pieces))
    if summands and any(map(regina_names.begins_like_one, _BETWEEN_NAMES.split(text))):
        with_summands = " #".join([text, *summands])
        if any(map(is_surely_the_manifold, WORD.findall(with_summands))):
            text, pieces = with_summands, pieces[len(summands) :]
    has_a_spaced_sum = False
    while pieces and _are_two_knots(text, pieces[0]):
        text = f"{text.rstrip()}#{pieces.pop(0).strip()}"
        has_a_spaced_sum = True
    return Commented(text, pieces[0].strip() if pieces else "", has_a_spaced_sum)


def _are_two_knots(before: str, after: str) -> bool:
    """Whether a knot's name ends one text, and the other is a name that cannot be a remark on it.

    It can if it may be the same knot in another table's numbering, as in "K4a1 # 4_1".
    """
    words = before.replace("#", " ").split()
    first, second = _knot_named(words[-1] if words else ""), _knot_named(after.partition("#")[0])
    if first is None or second is None:
        return False
    is_one_numbering = first.startswith("K") == second.startswith("K")
    return is_one_numbering or tables.crossings_in(first) != tables.crossings_in(second)


def _knot_named(text: str) -> str | None:
    """SnapPy's name for the knot, if the text names one from a table, or its mirror image."""
    expression = parsed(text)
    name = expression and without_mirrors(expression)[0]
    if not isinstance(name, Name) or name.slopes or tables.crossings_in(name.base) is None:
        return None
    is_of_a_link = name.base.startswith("L") or "^" in name.base
    return None if is_of_a_link else name.base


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
        regina_names.begins_like_one(text)
        or _KNOT_WORDS.search(text)
        or _SYMBOL.fullmatch(text)
        or _ROLFSEN_WITH_A_DOT.fullmatch(text)
        or _LIKE_A_NAME.search(NUMBER.sub("0", text))  # so that the e of 1e-5 is no letter
        or any(map(is_manifold, [text, *words]))
    )
