"""Reading a link diagram that is written as text.

A *code* is such a text: PD[X[1,5,2,4],…], DT[4,6,2], Gauss[-1,3,-2,1,-3,2], Braid[1,1,1], the torus
link T(3,5) or the pretzel link P(-2,3,7). Every code is turned into a PD code, which `planar`
defines. `_READERS` is the one table of the notations.
"""

from __future__ import annotations

import re
import string
from collections.abc import Callable, Sequence
from itertools import accumulate, product
from typing import Any

from heegaard_genus.errors import InvalidManifold

from . import families, planar
from .planar import ARCS_AT_A_CROSSING, MAX_CROSSINGS, PD

Rows = list[list[int]]  # the numbers in each innermost pair of brackets

_LONGEST_CODE = 40 * MAX_CROSSINGS  # characters; the largest diagram fits, however it is spaced


def _only_row(rows: Rows, example: str, length: int | None = None) -> list[int]:
    """The single list of numbers that a notation takes. `example` is for the error."""
    if len(rows) != 1 or (length is not None and len(rows[0]) != length):
        raise InvalidManifold(f"give one {example}")
    return rows[0]


def _pd(rows: Rows) -> PD:
    return [row for row in rows if row]


def _braid(rows: Rows, strands: int = 0) -> PD:
    return families.braid_closure(_only_row(rows, "braid, as in Braid[1,-2,1,-2]"), strands)


def _torus(rows: Rows) -> PD:
    return families.torus_link(*_only_row(rows, "pair, as in T(3,5)", length=2))


def _pretzel(rows: Rows) -> PD:
    return families.pretzel_link(_only_row(rows, "list, as in P(-2,3,7)"))


# The word before the brackets, and the function that reads the numbers in them.
_READERS: dict[str, Callable[[Rows], PD]] = {
    "PD": _pd,
    "DT": planar.from_dt,
    "DTCode": planar.from_dt,
    "Gauss": planar.from_gauss,
    "GaussCode": planar.from_gauss,
    "Braid": _braid,
    "braid": _braid,
    "BR": _braid,
    "T": _torus,
    "TorusKnot": _torus,
    "P": _pretzel,
    "Pretzel": _pretzel,
}
_NOTATIONS = "|".join(_READERS)
_UNMISTAKABLE_NOTATIONS = "PD|DT|[Bb]raid|BR"  # which nobody uses as a knot's label

_BRACKETED = r"[\[{(][-+\d\s,;\[\]{}()X]*[\]})]"  # [4,6,2] or {{1,-2},{2,-1}}
_NAMED_CODE = rf"\b(?P<notation>{_NOTATIONS})\s*(:\s*)?(?P<numbers>{_BRACKETED})"  # DT: [4,6,2]
_DT_LETTERS = r"\bDT\s*(:\s*|\[)(?P<letters>[a-zA-Z]+(\.[01]+)?)\]?"  # DT:cacbca.001 or DT[bca]
_LINKINFO_BRAID = r"(?P<linkinfo_braid>\{\s*+\d++\s*+,\s*+\{[-+\d\s,]*+\}\s*+\})"  # {2,{1,1,1}}
_BARE_PD = rf"(?P<bare_pd>[\[{{]\s*X?{_BRACKETED}\s*[\]}}])"  # [[4,1,3,2],[2,3,1,4]]
_CROSSINGS = r"(?P<crossings>X\[[\d\s,]++\](?:[\s,;]*+X\[[\d\s,]++\])*+)"  # X[4,1,3,2];X[2,3,1,4]
_KHOCA_PD = rf"\b[Pp]d(?P<khoca_pd>{_BRACKETED})"  # pd[[4,1,3,2],[2,3,1,4]]
_KHOCA_BRAID = r"\b[Bb]raid(?P<braid_letters>[a-zA-Z]++)(?![\w+-])"  # braidaBaB
_SUBSCRIPT = r"X_(?:\d++(?:,\d++){3}|\{\d++(?:,\d++){3}\})"  # pyknotid's X_4,1,3,2 or X_{4,1,3,2}
_SUBSCRIPTS = rf"(?P<subscripts>{_SUBSCRIPT}(?:[\s,;]*+{_SUBSCRIPT})*+)"
_CODE = re.compile(
    f"{_NAMED_CODE}|{_DT_LETTERS}|{_LINKINFO_BRAID}|{_BARE_PD}|{_CROSSINGS}"
    f"|{_KHOCA_PD}|{_KHOCA_BRAID}|{_SUBSCRIPTS}"
)
# The start of a code in brackets, and all that could belong to it.
_OPENED = re.compile(rf"(?:(?:{_NOTATIONS}|[Pp]d)\s*+(?::\s*+)?[\[{{(]|X\[|[\[{{]\s*+[X\[{{(])")
_INSIDE_A_CODE = re.compile(r"[-+\d\s,;\[\]{}()X]*")

_UNMISTAKABLE_START = re.compile(rf"({_UNMISTAKABLE_NOTATIONS})\b|[\[{{]\s*[X\[{{(]")  # DT[ or [[
_BRACKET_OPENS_A_WORD = r'(?<![^\s,;|"=])[\[{]'  # the first [ of fig8=[[4,2,5,1],…]
# Where a code may begin in a line: at the DT[ of "mine DT[4,6,2]", and failing that at a T( or X[.
_OPENINGS = [
    re.compile(rf"\b({words}) {{0,9}}[:\[{{(]|{_BRACKET_OPENS_A_WORD}")
    for words in (_UNMISTAKABLE_NOTATIONS, f"{_NOTATIONS}|X")
]

_SPACE_AFTER_SIGN = re.compile(r"([-+])\s+")  # in "- 2", as text copied from a PDF has it
_STRAY_SIGN = re.compile(r"[-+](?!\d)|\d[-+]")  # in --2 or 1-2
_HUGE_NUMBER = re.compile(r"\d{6}")  # 100000, which no diagram within the limit needs
_INTEGER = re.compile(r"-?\d{1,18}")  # -12
_INNERMOST_BRACKETS = re.compile(r"[\[{(]([^\[\]{}()]*)[\]})]")  # the [4,1,3,2] of [[4,1,3,2],…]
BRACKET = re.compile(r"[\[\]{}()]")
DEPTH_CHANGE = {"[": 1, "{": 1, "(": 1, "]": -1, "}": -1, ")": -1}

# Regina's signature of a link, such as dabcabcv-. It begins with the number of crossings, which
# takes several characters, after a "-", if it is large.
_LINK_SIGNATURE = re.compile(r"[b-zA-Z0-9+][a-zA-Z0-9+-]{4,200}|-[bc][a-zA-Z0-9+-]{128,9000}")


def _match(text: str) -> re.Match[str] | None:
    """The match of `_CODE`, if the whole text is one code."""
    match = match_at(text, 0)
    return match if match and match.end() == len(text) else None


def match_at(text: str, start: int) -> re.Match[str] | None:
    """The code that begins at this place, if one does. It ends where its first bracket closes.

    >>> match_at("Cable(2,7,T(2,3))(1,1)", 10)[0]
    'T(2,3)'
    """
    match = _CODE.match(text, start)
    if match is None or match["crossings"] or match["subscripts"]:  # those have no outer brackets
        return match
    if match["braid_letters"]:
        return match if _uses_each_generator(match["braid_letters"]) else None
    if match["letters"] and "[" not in match[0]:  # a "]" after DT:bca belongs to something else
        return _CODE.fullmatch(text, start, match.end("letters"))
    end = closing_of_brackets(text, start, match.end())
    return None if end is None else _CODE.fullmatch(text, start, end)


def closing_of_brackets(text: str, start: int, end: int) -> int | None:
    """The place just after the bracket that closes the first one from `start` on, before `end`."""
    depth = 0
    for bracket in BRACKET.finditer(text, start, end):
        depth += DEPTH_CHANGE[bracket[0]]
        if depth == 0:
            return bracket.end()
    return None


def open_brackets(text: str) -> int:
    """How many more brackets the text opens than it closes."""
    count = text.count
    return count("(") + count("[") + count("{") - count(")") - count("]") - count("}")


def _uses_each_generator(letters: str) -> bool:
    """Whether the letters are all those up to some letter, unlike the "ing" of "braiding"."""
    used = set(letters.lower())
    return used == set(string.ascii_lowercase[: len(used)])


def breaking_point(text: str, start: int) -> int | None:
    """For a place where `match_at` finds nothing: if a code opens there, where it goes wrong."""
    opened = _OPENED.match(text, start)
    if opened is None:
        return None
    inside = _INSIDE_A_CODE.match(text, opened.end())
    assert inside is not None
    return inside.end()


def is_diagram(text: str) -> bool:
    """Whether the whole text has the form of a code. Its numbers may still be wrong.

    >>> is_diagram("DT[4,6,2]"), is_diagram("3_1")
    (True, False)
    """
    return _match(text) is not None


def notation_of(text: str) -> str:
    """The kind of a text that `is_diagram` accepts: PD, DT, Gauss, Braid, T or P."""
    match = _match(text)
    assert match is not None
    if match["letters"]:
        return "DT"
    if match["linkinfo_braid"] or match["braid_letters"]:
        return "Braid"
    reader = _READERS[match["notation"] or "PD"]
    return next(word for word in _READERS if _READERS[word] is reader)


def most_crossings(text: str) -> int:
    """A bound on the crossings of a code's diagram, which is found without drawing it."""
    notation = notation_of(text)
    numbers = [abs(number) for number in _integers(text)]
    match = _match(text)
    assert match is not None
    if letters := match["letters"] or match["braid_letters"]:
        return len(letters.partition(".")[0])
    if notation == "T":
        return max(0, min(numbers, default=0) - 1) * max(numbers, default=0)
    if notation == "P":
        return sum(numbers)
    if notation == "Braid":  # a strand that crosses nothing gets a kink
        return len(numbers) + max(0, max(numbers, default=0) - len(set(numbers)))
    numbers_for_a_crossing = {"PD": ARCS_AT_A_CROSSING, "Gauss": 2, "DT": 1}
    return len(numbers) // numbers_for_a_crossing[notation]


def fixes_handedness(text: str) -> bool:
    """Whether a code tells a knot from its mirror image.

    DT and Gauss codes do not, unless SnapPy's flips follow a dot, as in DT:cacbca.001.
    """
    return not text.startswith(("DT", "Gauss")) or "." in text


def may_be_a_label(text: str) -> bool:
    """Whether people also use this code to label a knot that is given otherwise, as T(3,5)."""
    return not _UNMISTAKABLE_START.match(text)


def within(line: str) -> re.Match[str] | None:
    """Find a code in a line that may have other words too.

    Only the first opening of each sort is tried, so that the time is linear in the line's length.
    """
    for pattern in _OPENINGS:
        opening = pattern.search(line)
        match = _CODE.match(line, opening.start()) if opening else None
        if match is None or not is_diagram(match[0]):
            continue
        # Bare brackets may just as well hold a matrix, or a list of slopes.
        if not match["bare_pd"] or {len(row) for row in _rows(match[0])} == {ARCS_AT_A_CROSSING}:
            return match
    return None


def pd_code(text: str) -> PD:
    """The diagram, not simplified, for a text that `is_diagram` accepts.

    A text that is a PD code already keeps its labels, and the order of its crossings.

    >>> pd_code("X[4,1,3,2];X[2,3,1,4]")
    [[4, 1, 3, 2], [2, 3, 1, 4]]
    """
    match = _match(text)
    assert match is not None
    numbers = _SPACE_AFTER_SIGN.sub(r"\1", match["numbers"] or match[0])
    if _STRAY_SIGN.search(numbers):
        raise InvalidManifold("a sign in the code does not stand before a number of its own")
    if len(text) > _LONGEST_CODE or (not match["letters"] and _HUGE_NUMBER.search(numbers)):
        raise planar.too_many_crossings()
    if match["letters"]:
        code = _from_letters(match["letters"])
    elif match["braid_letters"]:
        code = _braid([[_number_of(letter) for letter in match["braid_letters"]]])
    elif match["subscripts"]:
        code = _pd([_integers(crossing) for crossing in numbers.split("X")])
    elif match["linkinfo_braid"]:
        code = _from_numbers("BR", numbers)
    else:
        code = _from_numbers(match["notation"] or "PD", numbers)
    if not planar.link_of(code).isClassical():
        raise InvalidManifold("the code is not of a diagram that can be drawn in the plane")
    return code


def from_signature(text: str) -> Any:
    """Regina's link with this signature, or None if the text is not a link's signature."""
    import regina

    # Regina allocates whatever size a signature claims before it reads the rest.
    if not _LINK_SIGNATURE.fullmatch(text):
        return None
    try:
        found = regina.Link.fromKnotSig(text)
        if not (found.isClassical() and found.size() <= MAX_CROSSINGS and found.isConnected()):
            return None
        # Regina also decodes words that it would never write. Its three options say whether the
        # signature is taken up to reflection, up to reversal and up to rotation.
        written_by_regina = (found.sig(*options) for options in product((True, False), repeat=3))
        return found if text in written_by_regina else None
    except regina.InvalidArgument:
        return None


def written(code: Sequence[Sequence[int]], unlinked: int = 0) -> str:
    """A PD code as text, with `unlinked` more components that cross nothing.

    >>> written([[4, 1, 3, 2], [2, 3, 1, 4]])
    'PD[X[4,1,3,2],X[2,3,1,4]]'
    """
    crossings = planar.with_unknots([list(crossing) for crossing in code], unlinked)
    return "PD[" + ",".join(f"X[{a},{b},{c},{d}]" for a, b, c, d in crossings) + "]"


def _integers(text: str) -> list[int]:
    return [int(word) for word in _INTEGER.findall(text)]


def _rows(text: str) -> Rows:
    return [_integers(row) for row in _INNERMOST_BRACKETS.findall(text)]


def _from_numbers(notation: str, text: str) -> PD:
    """Read the brackets that follow one of the words in `_READERS`."""
    rows, numbers = _rows(text), _integers(text)
    strands = 0
    if notation == "BR" and numbers:  # BR[3,{1,-2,1,-2}] begins with the number of strands
        strands = numbers.pop(0)
    if numbers != [number for row in rows for number in row]:
        raise InvalidManifold("some numbers of the code stand outside its inner brackets")
    return _braid(rows, strands) if notation == "BR" else _READERS[notation](rows)


def _from_letters(text: str) -> PD:
    """Read a DT code in letters, where a, b, c, … stand for 2, 4, 6, … and capitals are negative.

    Regina writes a knot's code alone, as bca. SnapPy begins with the sizes, so that some letter
    comes twice, and may end with its flips, which fix the embedding in the plane: cacbca.001.
    """
    letters, _, flips = text.partition(".")
    numbers = [_number_of(letter) for letter in letters]
    if len(set(letters.lower())) == len(letters) and not flips:
        return planar.from_dt([[2 * number for number in numbers]])
    components = _snappys_components(numbers, flips)
    code = planar.from_dt(components)  # even with flips, to refuse a code that is not planar
    if not flips:
        return code
    from spherogram import DTcodec  # with the flips, it has no search that could go on for ever

    try:
        return [list(crossing) for crossing in DTcodec(text).PD_code()]
    except Exception:  # Spherogram fails in many ways
        raise InvalidManifold("the DT code's flips do not draw it in the plane") from None


def _number_of(letter: str) -> int:
    """1, 2, 3, … for a, b, c, …, and −1, −2, −3, … for A, B, C, …."""
    place = ord(letter.lower()) - ord("a") + 1
    return place if letter.islower() else -place


def _snappys_components(numbers: list[int], flips: str) -> Rows:
    """The DT code of each component, from the numbers that SnapPy's letters stand for.

    Those are the count of crossings, the count of components, the length of each component's
    code, and then the codes, halved.
    """
    misfit = InvalidManifold("the DT code's letters do not fit the sizes that it begins with")
    if len(numbers) < 2:
        raise misfit
    crossings, components, *rest = numbers
    if not 0 < components <= len(rest):
        raise misfit
    sizes = rest[:components]
    evens = [2 * number for number in rest[components:]]
    if sum(sizes) != crossings or len(evens) != crossings or min(sizes) < 1:
        raise misfit
    if flips and len(flips) != crossings:
        raise misfit
    return [evens[end - size : end] for size, end in zip(sizes, accumulate(sizes), strict=True)]
