"""The spellings of a knot or link as a diagram. `_FORMS` is the one table of them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import accumulate, product
from typing import Any

from heegaard_genus.errors import InvalidManifold

from . import planar
from .planar import MAX_CROSSINGS, PD, require_crossings

Rows = list[list[int]]  # the numbers in each innermost bracket


def _one(rows: Rows, example: str, length: int | None = None) -> list[int]:
    if len(rows) != 1 or length not in (None, len(rows[0])):
        raise InvalidManifold(f"give one {example}")
    return rows[0]


def _braid(rows: Rows, strands: int = 0) -> PD:
    return planar.from_braid(_one(rows, "braid, as in Braid[1,-2,1,-2]"), strands)


def _torus(rows: Rows) -> PD:
    p, q = sorted(map(abs, signed := _one(rows, "pair, as in T(3,5)", 2)))
    if not p:
        raise InvalidManifold("neither number of a torus link may be 0")
    require_crossings((p - 1) * q)
    return planar.from_braid([i if signed[0] * signed[1] > 0 else -i for i in range(1, p)] * q, p)


def _pretzel(rows: Rows) -> PD:
    return planar.from_columns(_one(rows, "list, as in P(-2,3,7)"))


# The word before the brackets, and what reads the numbers in them.
_FORMS: dict[str, Callable[[Rows], PD]] = {
    **dict.fromkeys(("", "PD"), lambda rows: [row for row in rows if row]),
    **dict.fromkeys(("DT", "DTCode"), planar.from_dt),
    **dict.fromkeys(("Gauss", "GaussCode"), planar.from_gauss),
    **dict.fromkeys(("Braid", "braid", "BR"), _braid),
    **dict.fromkeys(("T", "TorusKnot"), _torus),
    **dict.fromkeys(("P", "Pretzel"), _pretzel),
}
_WORDS = "|".join(filter(None, _FORMS))
_LIST = r"[\[{(][-+\d\s,;\[\]{}()X]*[\]})]"
_PATTERN = re.compile(
    rf"\b(?P<kind>{_WORDS})\s*(:\s*)?(?P<list>{_LIST})"
    r"|\bDT\s*(:\s*|\[)(?P<letters>[a-zA-Z]+(\.[01]+)?)\]?"
    r"|(?P<strands>\{\s*+\d++\s*+,\s*+\{[-+\d\s,]*+\}\s*+\})"  # as LinkInfo has a braid
    rf"|(?P<bare>[\[{{]\s*X?{_LIST}\s*[\]}}])"
    r"|(?P<crossings>X\[[\d\s,]++\](?:[\s,;]*+X\[[\d\s,]++\])*+)"
)


def _match(text: str) -> re.Match[str] | None:
    """If the text is one code, whose first bracket closes at its end and not before."""
    if not (match := _PATTERN.fullmatch(text)) or match["crossings"]:
        return match
    depths = list(accumulate((c in "[{(") - (c in "]})") for c in text if c in "[{()}]"))
    return match if all(depths[:-1]) and not any(depths[-1:]) else None


def is_diagram(text: str) -> bool:
    return bool(_match(text))


def fixes_handedness(text: str) -> bool:
    """Whether a code tells a knot from its mirror image. DT codes need SnapPy's flips for that."""
    return not text.startswith(("DT", "Gauss")) or "." in text


def may_be_a_label(text: str) -> bool:
    """Whether it is a spelling that gives way to a name on the same line, as T(3,5) does."""
    return not re.match(r"(PD|DT|[Bb]raid|BR)\b|[\[{]\s*[X\[{(]", text)


def within(line: str) -> re.Match[str] | None:
    """The code in a line of other words. Only a few openings are tried, to take linear time."""
    for words in ("PD|DT|[Bb]raid|BR", _WORDS + "|X"):
        opening = re.search(rf'\b({words}) {{0,9}}[:\[{{(]|(?<![^\s,;|"=])[\[{{]', line)
        match = opening and _PATTERN.match(line, opening.start())
        # A matrix or a list of slopes is none.
        if (
            match
            and is_diagram(match[0])
            and not (match["bare"] and {*map(len, _rows(match[0]))} != {4})
        ):
            return match
    return None


def link(text: str) -> tuple[Any, str]:
    """Regina's link for text that `is_diagram` accepts, simplified; and any note on its reading."""
    found = planar.link_of(pd_code(text))
    found.simplify()
    if not fixes_handedness(text) and planar.is_composite(found.pdData()):
        return found, "the diagram is a sum, and this code does not say which summands are mirrored"
    return found, ""


def pd_code(text: str) -> PD:
    """The diagram as it stands. A PD code keeps its labels, and the order of its crossings."""
    match = _match(text)
    assert match is not None
    kind = "DT" if match["letters"] else "BR" if match["strands"] else match["kind"] or ""
    numbers = re.sub(r"([-+])\s+", r"\1", match["list"] or match[0])  # as PDFs space them
    if re.search(r"[-+](?!\d)|\d[-+]", numbers):
        raise InvalidManifold("a sign in the code does not stand before a number of its own")
    if len(text) > 40 * MAX_CROSSINGS or (not match["letters"] and re.search(r"\d{6}", numbers)):
        require_crossings(MAX_CROSSINGS + 1)
    if match["letters"]:
        code = _from_letters(match["letters"])
    else:
        rows, every = _rows(numbers), _integers(numbers)
        if every[kind == "BR" :] != [x for row in rows for x in row]:
            raise InvalidManifold("some numbers of the code stand outside its inner brackets")
        code = _braid(rows, sum(every[:1])) if kind == "BR" else _FORMS[kind](rows)
    if not planar.link_of(code).isClassical():
        raise InvalidManifold("the code is not of a diagram that can be drawn in the plane")
    return code


def from_signature(text: str) -> Any:
    """The link with this signature of Regina's, or None."""
    import regina

    # Regina allocates whatever size a signature claims before it reads the rest.
    if re.fullmatch(r"[b-zA-Z0-9+][a-zA-Z0-9+-]{4,200}|-[bc][a-zA-Z0-9+-]{128,9000}", text):
        with suppress(regina.InvalidArgument):
            found = regina.Link.fromKnotSig(text)
            if found.isClassical() and found.size() <= MAX_CROSSINGS and found.isConnected():
                return (
                    found
                    if text in (found.sig(*free) for free in product((True, False), repeat=3))
                    else None
                )
    return None


def written(code: Sequence[Sequence[int]], unlinked: int = 0) -> str:
    """A PD code as text, with so many more components that have no crossing."""
    crossings = planar.with_unknots(list(map(list, code)), unlinked)
    return "PD[" + ",".join(f"X[{a},{b},{c},{d}]" for a, b, c, d in crossings) + "]"


def _integers(text: str) -> list[int]:
    return [int(word) for word in re.findall(r"-?\d{1,18}", text)]


def _rows(text: str) -> Rows:
    return [_integers(row) for row in re.findall(r"[\[{(]([^\[\]{}()]*)[\]})]", text)]


def _from_letters(text: str) -> PD:
    """Regina's letters for a knot, or SnapPy's, which begin with the sizes and so repeat one."""
    letters, _, flips = text.partition(".")
    numbers = [(ord(c.lower()) - 96) * (1 if c.islower() else -1) for c in letters]
    if len(set(letters.lower())) == len(letters) and not flips:
        return planar.from_dt([[2 * n for n in numbers]])
    crossings, components, *rest = [*numbers, 0]
    sizes, evens = rest[: max(0, components)], [2 * n for n in rest[max(0, components) : -1]]
    if (
        not crossings == sum(sizes) == len(evens)
        or min(sizes, default=0) < 1
        or len(flips) not in (0, crossings)
    ):
        raise InvalidManifold("the DT code's letters do not fit the sizes that it begins with")
    code = planar.from_dt(
        [evens[end - size : end] for size, end in zip(sizes, accumulate(sizes), strict=True)]
    )
    if not flips:
        return code
    from spherogram import DTcodec  # with the flips, it has nothing to search for

    try:
        return [list(crossing) for crossing in DTcodec(text).PD_code()]
    except Exception:  # Spherogram fails in many ways
        raise InvalidManifold("the DT code's flips do not draw it in the plane") from None
