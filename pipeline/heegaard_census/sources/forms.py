"""What a word of a list or a cell of a table looks like, told without SnapPy."""

from __future__ import annotations

import logging
import re
from enum import IntEnum
from itertools import takewhile

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import codes
from heegaard_genus.inputs.notations import names, signatures, standard

from .entry import Entry

_ATOM = r"""(?:\{[01,;]{0,99}\}|[^\s,;|"()])+(?:\s*\([^()]*\))*"""
WORD = re.compile(rf"{_ATOM}(?:(?<=\))#{_ATOM})*")  # with its slopes, and any sum without spaces
NUMBER = re.compile(r"[-+−]?(?:\d++(?:\.\d*+)?|\.\d++)(?:[eE][-+]?\d+)?")
_RULER = re.compile(r"\s*+(?:(?=[^-=─]*[-=─]{3})[-=─+┼|:\s]*|(?:```|~~~)\w*\s*)")

warn = logging.getLogger(__package__).warning


class Form(IntEnum):
    """Of two words on a line, the one with the later form is the manifold."""

    OTHER = 0
    STANDARD = 1  # a name of Regina's, which is most often a label
    LABEL = 2  # a knot that may well be one too, such as T(3,5)
    DOUBTFUL = 3  # a dehydration, or a signature with boundary, as some ordinary words are
    UNFILLED = 4  # a name with no slopes
    DIAGRAM = 5
    NAME = 6
    SIGNATURE = 7


def form(word: str) -> Form:
    if re.match(r"%\s*Triangulation", word):
        return Form.SIGNATURE
    if len(parts := standard.summands(word)) > 1:
        forms = list(takewhile(bool, map(form, parts)))
        return min(max(forms), Form.NAME) if len(forms) == len(parts) else Form.OTHER
    if (diagram := codes.within(word)) and diagram[0] == word:
        return Form.LABEL if codes.may_be_a_label(word) else Form.DIAGRAM
    if standard.is_built(word):
        return Form.STANDARD
    try:
        name = names.parse(word)
    except InvalidManifold:
        if signatures.rehydrate(word) is not None:
            return Form.DOUBTFUL
        return Form.OTHER if codes.from_signature(word) is None else Form.LABEL
    if name.tabulated:
        return Form.NAME if name.slopes or "cld" in name.base else Form.UNFILLED
    triangulation = signatures.decode(name.base.partition("_")[0])
    if triangulation is None or triangulation.isEmpty():
        return Form.OTHER
    return Form.DOUBTFUL if triangulation.hasBoundaryTriangles() else Form.SIGNATURE


def is_manifold(word: str) -> bool:
    """Whether it reads as one, and is no ordinary word."""
    return form(word) not in (Form.OTHER, Form.DOUBTFUL)


def is_code(word: str) -> bool:
    """Whether it spells a manifold out, as a signature or a diagram does, and does not name one."""
    kind = form(word)
    is_family = re.match(r"T|P(?!D)", word) and codes.is_diagram(word)  # T(3,5) and P(-2,3,7)
    return kind in (Form.SIGNATURE, Form.DIAGRAM) or (kind is Form.LABEL and not is_family)


def rival_of(manifold: str, label: str) -> str | None:
    """The label, if it is a manifold too, and one of the two is a code and the other a name."""
    if label != manifold and is_manifold(label) and is_code(label) != is_code(manifold):
        return label
    return None


def takes_slopes(word: str) -> bool:
    """A bare signature does not: its basis is not the one that a table's author meant."""
    decorated = re.fullmatch(r"[^_(%]+_[^(]+", word) and form(word) is Form.SIGNATURE
    return bool(decorated) or form(word) is Form.UNFILLED


def is_ruler(line: str) -> bool:
    """A line under a header, or Markdown's fence."""
    return bool(_RULER.fullmatch(line))


def spreadsheet_error(name: str, place: str) -> Entry:
    """The row for a signature that began with "-", and that a spreadsheet took for a formula."""
    return Entry(
        name, "", f"{place}: a spreadsheet replaced the manifold by #NAME?; format it as text"
    )
