"""The link that a text gives: by a code, by a name in a table, or as a connected sum of knots.

A *code* is a diagram written as text, as `links.codes` describes. A *note* tells the user that the
text could have meant another link, and is "" if it could not.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import codes, tables
from heegaard_genus.inputs.links.codes import LinkRead
from heegaard_genus.inputs.links.planar import require_crossings
from heegaard_genus.inputs.notations import names
from heegaard_genus.runtime import loading

_FEWEST_CROSSINGS = 3  # of a knot that is not trivial


class SpeltOut(NamedTuple):
    """A link's code, and a note if it came from a name that other tables use otherwise."""

    code: str
    note: str = ""


def is_unknot(text: str) -> bool:
    """Whether the text is the unknot's name, 0_1, in any spelling."""
    return tables.respelt(text) == "0_1"


def is_a_link(text: str) -> bool:
    """Whether the text is a code, or has the form of a name in a table of knots or links."""
    return codes.is_diagram(text) or tables.crossings_in(tables.respelt(text)) is not None


def is_a_sum(summands: list[str]) -> bool:
    """Whether there are several summands, each of them a knot or a link."""
    return len(summands) > 1 and all(map(is_a_link, summands))


def spelt_out(text: str) -> SpeltOut:
    """The code for a text that `is_a_link` accepts, or raise InvalidManifold."""
    if codes.is_diagram(text):
        return SpeltOut(text)
    if is_unknot(text):
        return SpeltOut("Braid[]")
    name = names.parse(text)
    if name.in_knotinfo:
        return SpeltOut(codes.written(name.knotinfos_diagram()))
    name.open()  # only to refuse a name that is in no table
    code = loading.snappy().Link(name.base).PD_code()
    return SpeltOut(codes.written(code), tables.note_on(name.base))


def link(text: str) -> LinkRead:
    """Regina's link, simplified, for a text that `is_a_link` accepts."""
    code, note_on_name = spelt_out(text)
    found, note_on_code = codes.link(code)
    return LinkRead(found, note_on_name or note_on_code)


def connected_sum(summands: list[str]) -> LinkRead:
    """The sum of these knots. A summand with several components is refused."""
    require_crossings(_FEWEST_CROSSINGS * len(summands))  # before any of them is read
    readings = [link(text) for text in summands]
    knots = [reading.link for reading in readings]
    if any(knot.countComponents() != 1 for knot in knots):
        raise InvalidManifold("a sum of links must say which components join, so give its diagram")
    require_crossings(sum(knot.size() for knot in knots))
    total, *others = knots
    for knot in others:
        total.composeWith(knot)
    notes = [reading.note for reading in readings]
    notes += [_note_on_handedness(text) for text in summands]
    return LinkRead(total, joined_notes(notes))


def joined_notes(notes: Iterable[str]) -> str:
    """The notes as one text, without the empty ones and the repeats."""
    return ". ".join(note for note in dict.fromkeys(notes) if note)


def _note_on_handedness(summand: str) -> str:
    if codes.is_diagram(summand) and not codes.fixes_handedness(summand):
        return "a DT or Gauss code does not say whether its summand is mirrored; a PD code does"
    return tables.note_on_handedness(summand)
