"""Reading a text, or telling the user where it goes wrong, and what would work instead.

A *repair* is a small change to a text. We only ever suggest one, and never read it in its place.
"""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import codes
from heegaard_genus.inputs.notations import signatures
from heegaard_genus.inputs.notations.refusals import quoted

from . import regina_names
from .checking import check
from .cursor import Mistake
from .expressions import Dehydration, Expression, LinkSignature, Signature, leaves
from .parsing import CONSTRUCTIONS, cleaned, parse

_LONGEST_REPAIRED = 200  # characters; each repair is parsed anew
_MOST_REPAIRS = 4  # one after another
_CONTEXT = 30  # characters that are quoted on either side of a mistake

_KNOT = r"[KL]?\d+[an_]\w+|[TP]\([-\d, ]+\)"  # 3_1, K11n34 or T(2,3)
# What people write, and how we write it.
_RESPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"[–—‐]", "-"),
        (r"\\#|[♯＃]|\\sharp\s*", "#"),
        (r"\$", ""),
        (r"(?<=[\w)\]*])\(\s*([-+]?\d+)\s*\)", r"(\1,1)"),  # 4_1(5)
        (r"\(\s*(?:∞|inf|infinity)\s*\)", "(1,0)"),
        (r"(?<=\w)\[([-+]?\d+[,/] ?[-+]?\d+)\]", r"(\1)"),  # m004[5,1]
        (r"(\d)_\{(\d+)\}", r"\1_\2"),  # 10_{124}
        (r"^(\d\d?)[.-](\d{1,3})\b", r"\1_\2"),  # 3.1
        (r"\b([TP])_?\{?(-?\d+(?:,-?\d+)+)\}?", r"\1(\2)"),  # T_{2,3}
        (rf"(?<![\w)\]])(?:[-!]|m(?=[TP])|mirror )({_KNOT})", r"mirror(\1)"),  # -3_1 or mT(2,3)
        (rf"\\(?:overline|bar)\{{({_KNOT})\}}", r"mirror(\1)"),
        (rf"({_KNOT})(?:!|\^\*|m\b)", r"mirror(\1)"),  # 3_1! or 3_1^*
        (r"\b[kl](?=\d+[an_]\d)", lambda letter: letter[0].upper()),  # k11n34
        (r"(?<=\d)[AN](?=_?\d)|\b[MSVT](?=\d{3,5}\b)", lambda letter: letter[0].lower()),  # M004
        (r"\[\s*\[(-?\d+, ?-?\d+)\], ?\[(-?\d+, ?-?\d+)\]\s*\]", r"[ \1 | \2 ]"),  # a matrix
    ]
]
# Other people's words for our constructions, in small letters.
_SYNONYMS = {
    "brieskorn": "Sigma",
    "cover": "BranchedCover",
    "cycliccover": "BranchedCover",
    "c": "Cable",
    "lens": "L",
    "m": "mirror",
    "torus": "T",
}
_OUR_WORDS = [*CONSTRUCTIONS, "PD", "DT", "Gauss", "Braid", "T", "TorusKnot", "P", "Pretzel"]
_OUR_WORDS += ["L", "SFS", "Knot", "Link", "KnotInfo", "LinkInfo"]
_WORD_BEFORE_A_BRACKET = re.compile(r"[A-Za-z_]+(?= ?[(\[{:])")  # the cable of cable(2,7,3_1)
_PUNCTUATION = ",)]/|:#"  # which may have been left out, or typed as another
_CLOSING = {"(": ")", "[": "]", "{": "}"}

# What an unreadable text may have been meant for.
_LIKE_A_PATH = re.compile(r"[/\\]|\.[a-z]{2,7}$")  # data/mine or mine.tri
_EVEN_NUMBER = r"-?\d{0,3}[02468]"  # -12
_BARE_DT_CODE = re.compile(rf"[\[({{]?({_EVEN_NUMBER}[\s,;]+){{2,200}}{_EVEN_NUMBER}[\])}}]?")
_SIGNED_DIGITS = re.compile(r"[-0-9]+")  # -12
_LIKE_A_DIAGRAM = re.compile(r"DT|PD|Gauss|[Bb]raid|[\[{]")  # [1,1,1]
_BUILT_BY_SNAPPY = re.compile(r"Bundle|Splitting|b[-+no][-+][LRlr]")  # the torus bundle b++LR
_ONE_WORD = re.compile(r"[\w+-]+")


def read(text: str) -> Expression:
    """The expression for a text, checked; or raise InvalidManifold, which says what is wrong.

    >>> read("T(2,5)(1)")
    Traceback (most recent call last):
    heegaard_genus.errors.InvalidManifold: cannot read ')' after 'T(2,5)(1' (character 9): expected ',' and the slope's second number; did you mean T(2,5)(1,1)?
    """  # noqa: E501
    text = cleaned(text)
    if not text:
        raise InvalidManifold("the input is empty")
    try:
        expression = parse(text)
    except Mistake as mistake:
        raise InvalidManifold(
            f"{_what_is_wrong(text, mistake)}; {_advice(text, mistake)}"
        ) from None
    check(expression)
    return expression


def _what_is_wrong(text: str, mistake: Mistake) -> str:
    place = mistake.position
    before, rest = text[:place], text[place:]
    if place == 0 and not mistake.expected:
        return (
            f"{quoted(text)} is neither an isomorphism signature, nor a name such as m003(-3,1), "
            "nor a construction such as T(2,5)(1,1)"
        )
    if len(before) > _CONTEXT:
        before = "…" + before[-_CONTEXT:]
    if len(rest) > _CONTEXT:
        rest = rest[:_CONTEXT] + "…"
    expected = f"expected {mistake.expected or 'a name, a code, a signature or a construction'}"
    if not rest:
        return f"the text ends too soon, after {before!r} (character {place}): {expected}"
    after = f" after {before!r}" if before else ""
    return f"cannot read {rest!r}{after} (character {place + 1}): {expected}"


def _advice(text: str, mistake: Mistake) -> str:
    """The nearest text that would work, or else an example, or else a guess at what was meant."""
    if _BARE_DT_CODE.fullmatch(text):
        return f"say which code it is, as DT[{','.join(_SIGNED_DIGITS.findall(text))}] or Braid[…]"
    if nearest := _repaired(text, mistake.position):
        return f"did you mean {nearest}?"
    if mistake.example:
        return f"write it as in {mistake.example}"
    if mistake.expected:
        return "a label or a remark cannot stand beside the manifold here"
    return _hint(text[mistake.position :])


def _repaired(text: str, position: int) -> str | None:
    """A text that would be accepted, after a few repairs that each move the mistake further on."""
    if len(text) > _LONGEST_REPAIRED or not text.isprintable():
        return None
    for _ in range(_MOST_REPAIRS):
        unread = len(text) - position
        improved = None
        for candidate in _repairs(text, position):
            try:
                expression = parse(candidate)
                check(expression)
            except Mistake as mistake:
                # A repair that only shifts the text along has mended nothing.
                gets_further = len(candidate) - mistake.position < unread - 1
                if gets_further and improved is None:
                    improved = candidate, mistake.position
            except InvalidManifold:
                pass
            else:
                if not _is_an_accident(expression, text):
                    return candidate
        if improved is None:
            return None
        text, position = improved
    return None


def _is_an_accident(expression: Expression, text: str) -> bool:
    """Whether a repair has made a signature, which few changes of a word are meant to."""
    return any(
        isinstance(leaf, Signature | Dehydration | LinkSignature) and leaf.text not in text
        for leaf in leaves(expression)
    )


def _repairs(text: str, position: int) -> Iterator[str]:
    """Changes to a text with a mistake at this position, the likeliest first."""
    for pattern, replacement in _RESPELLINGS:
        if pattern.search(text):
            yield pattern.sub(replacement, text)  # type: ignore[call-overload]
    for word in _WORD_BEFORE_A_BRACKET.finditer(text):
        if word.start() <= position:
            for ours in _nearest_words(word[0]):
                yield text[: word.start()] + ours + text[word.end() :]
    yield _with_brackets_matched(text)
    if position > 0:
        before, rest = text[:position], text[position:]
        if rest and not rest[0].isalnum():  # without a digit or a letter it is another manifold
            if not (before[-1].isdigit() and rest[1:2].isdigit()):
                yield before + rest[1:]
            yield from (before + mark + rest[1:] for mark in _PUNCTUATION)
        yield from (before.rstrip() + mark + rest for mark in _PUNCTUATION)
        if not rest:
            yield before.rstrip("#, ")


def _nearest_words(word: str) -> list[str]:
    """Our words for constructions that this one may be a slip for, the nearest first."""
    key = word.lower().replace("_", "")
    ours = {word.lower(): word for word in reversed(_OUR_WORDS)}
    nearest = [ours[close] for close in difflib.get_close_matches(key, ours)]
    if key in _SYNONYMS:
        nearest.insert(0, _SYNONYMS[key])
    return [each for each in nearest if each != word]


def _with_brackets_matched(text: str) -> str:
    """The text in which each bracket is closed by its like, and none is closed twice."""
    pieces, to_close = [], []
    for character in text:
        if character in _CLOSING:
            to_close.append(_CLOSING[character])
        elif codes.BRACKET.match(character):
            character = to_close.pop() if to_close else ""
        pieces.append(character)
    return "".join(pieces + to_close[::-1])


def _hint(text: str) -> str:
    """Advice for a text that begins with nothing that we know, from a guess at what it is."""
    if text.startswith("Hyp_"):
        return (
            "Regina's label by volume and homology does not fix a manifold, so give its signature"
        )
    if regina_names.begins_like_one(text):
        return (
            "of Regina's names we build those of lens spaces, orientable Seifert fibred spaces, "
            "torus bundles and graph manifolds; for any other, give its signature"
        )
    if _BUILT_BY_SNAPPY.match(text):
        return "build it in SnapPy, and give the object or its triangulation_isosig()"
    if _LIKE_A_PATH.search(text) and "(" not in text:
        return "to read a file, use `heegaard census --input FILE`"
    if _LIKE_A_DIAGRAM.match(text):
        return "write a diagram as PD[X[1,5,2,4],…], DT[4,6,2] or Braid[1,1,1]"
    if signatures.may_be_newer(text):
        return (
            "it may be cut short, or be one of Regina 8's newer signatures, which Regina 7 cannot "
            "read: then give the older kind, from isoSig()"
        )
    if _ONE_WORD.fullmatch(text):
        return "signatures and names are case-sensitive"
    return "the constructions are T, P, M, Cable, mirror, BranchedCover and Sigma"
