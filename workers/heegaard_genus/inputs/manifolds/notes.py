"""What an answer says about how a link was read.

A *note* is a sentence for the user, or "" if there is nothing to say. Each function takes an
expression of which `is_link` is true.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from heegaard_genus.inputs.grammar.expressions import (
    Cable,
    Code,
    Expression,
    Mirror,
    Montesinos,
    Sum,
    leaves,
    parts,
    without_mirrors,
)
from heegaard_genus.inputs.links import codes, planar, tables
from heegaard_genus.inputs.links.planar import PD
from heegaard_genus.inputs.notations.names import Name

from . import knots

_FRAMING = "A slope (p,q) is p meridians and q Seifert longitudes"
_MOST_SUMMANDS_NAMED = 5
_CODE_IN_WORDS = {
    "PD": "the PD code (read anticlockwise)",
    "DT": "the DT code (drawn by its flips)",
    "Braid": "the closed braid (whose generator 1 is a positive crossing)",
}


def joined(notes: Iterable[str]) -> str:
    """The notes as one text, without the empty ones and the repeats."""
    return ". ".join(note for note in dict.fromkeys(notes) if note)


def on_exterior(link: Expression) -> list[str]:
    """The notes for what does not change when the whole link is mirrored: an exterior or a cover.

    The handedness of a summand or of a companion still matters.
    """
    found = [_on_reading(leaf) for leaf in leaves(link)]
    if isinstance(without_mirrors(link)[0], Sum | Cable):
        found += map(_on_handedness, leaves(link))
    for cable in _outer_cables(link):
        companion = _with_its_signs(cable.companion, knots.diagram(cable.companion))
        found.append(f"The ({cable.p},{cable.q}) cable is of {companion}, in its Seifert framing")
    return found


def on_hidden_sum(link: Expression, simplified: Any) -> str:
    """The note for a DT or Gauss code that Regina's `simplified` diagram shows to be of a sum."""
    code, _ = without_mirrors(link)
    is_ambiguous = isinstance(code, Code) and not codes.fixes_handedness(code.text)
    if is_ambiguous and planar.is_composite(simplified.pdData()):
        return "the diagram is a sum, and this code does not say which summands are mirrored"
    return ""


def on_surgery(link: Expression, code: PD) -> list[str]:
    """Which mirror image, which framing and which order of the components a surgery used."""
    if planar.count_components(code) > 1:
        what = f"{_in_words(link)}, whose components are {_order_in_words(link)}"
    else:
        what = _with_its_signs(link, code)
    return [
        *map(_on_reading, leaves(link)),
        *map(_on_handedness, leaves(link)),
        f"The surgery is on {what}. {_FRAMING}",
    ]


def _outer_cables(link: Expression) -> Iterator[Cable]:
    if isinstance(link, Cable):
        yield link
    else:
        for part in parts(link):
            yield from _outer_cables(part)


def _on_reading(leaf: Expression) -> str:
    match leaf:
        case Name():
            return tables.note_on(leaf.base)
        case Montesinos([(numerator, denominator)]):
            return (
                f"the one tangle {numerator}/{denominator} was closed to the 2-bridge link of "
                f"determinant {abs(numerator)}; some authors mean that of {denominator}/{numerator}"
            )
    return ""


def _on_handedness(leaf: Expression) -> str:
    match leaf:
        case Name():
            return tables.note_on_handedness(leaf.written)
        case Code(text) if not codes.fixes_handedness(text):
            return "a DT or Gauss code does not say whether its summand is mirrored; a PD code does"
    return ""


def _with_its_signs(knot: Expression, code: PD) -> str:
    """The knot in words, with the signs of its crossings, which a mirror image would exchange."""
    signs = [crossing.sign() for crossing in planar.link_of(code).crossings()]
    counts = f"{signs.count(1)} positive and {signs.count(-1)} negative crossings"
    return f"{_in_words(knot)}, drawn with {counts}"


def _in_words(link: Expression) -> str:
    match link:
        case Name() if knots.is_unknot(link):
            return "the unknot"
        case Name(in_knotinfo=None):
            return f"SnapPy's {link.base}"
        case Name():
            table = "LinkInfo" if link.base.startswith("L") else "KnotInfo"
            return f"{table}'s {link.in_knotinfo}"
        case Code(text):
            return _CODE_IN_WORDS.get(codes.notation_of(text)) or " ".join(text.split())
        case Montesinos(tangles):
            return f"M({','.join(f'{top}/{bottom}' for top, bottom in tangles)})"
        case Mirror(original):
            return f"the mirror image of {_in_words(original)}"
        case Cable(p, q, companion):
            return f"the ({p},{q}) cable of {_in_words(companion)}"
        case Sum(summands) if len(summands) <= _MOST_SUMMANDS_NAMED:
            return f"the sum of {' and '.join(map(_in_words, summands))}"
    return "the sum"


def _order_in_words(link: Expression) -> str:
    """The order in which the components of a link take their slopes."""
    original, _ = without_mirrors(link)
    notation = codes.notation_of(original.text) if isinstance(original, Code) else ""
    if isinstance(original, Name):
        return "in the order of that table"
    if isinstance(original, Cable) or notation == "T":
        return "all alike"
    if isinstance(original, Montesinos) or notation == "P":
        return "in the order in which they enter the tangles at top left, and then at bottom left"
    if notation == "Braid":
        return "in the order of their first strands"
    if notation == "DT":
        return "in the order of the code"
    return "in the order of their least labels"
