"""What a word of a list or a cell of a table looks like, told without SnapPy.

A manifold is given by a *name*, which must be looked up or built, such as m004(5,1) or T(3,5), or
by a *code*, which spells it out, as a signature or a link diagram does.
"""

from __future__ import annotations

import re
from enum import IntEnum

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import codes
from heegaard_genus.inputs.notations import names, signatures, standard

_DIRECTIONS = r"\{[01,;]{0,99}\}"  # LinkInfo's {0,1}, whose comma does not end a word
_SLOPES = r"(?:\s*\([^()]*\))*"  # (1,2) (3,4)
_SUMMAND = rf"""(?:{_DIRECTIONS}|[^\s,;|"()])+{_SLOPES}"""  # m125(1,2) (3,4) or L6a4{0,1}
WORD = re.compile(rf"{_SUMMAND}(?:(?<=\))#{_SUMMAND})*")  # that, or m003(-3,1)#L(3,1)
NUMBER = re.compile(r"[-+−]?(?:\d++(?:\.\d*+)?|\.\d++)(?:[eE][-+]?\d+)?")  # -3, 0.94 or 1e-5

_UNDERLINE = r"(?=[^-=─]*[-=─]{3})[-=─+┼|:\s]*"  # ===== or |---:|:--|
_FENCE = r"(?:```|~~~)\w*\s*"  # Markdown's ```text
_RULER = re.compile(rf"\s*+(?:{_UNDERLINE}|{_FENCE})")
_SNAPPEA_FILE = re.compile(r"%\s*Triangulation")  # % Triangulation
_TORUS_OR_PRETZEL = re.compile(r"T|P(?!D)")  # the start of T(3,5) or P(-2,3,7), but not of PD[…]
_DECORATED_AND_UNFILLED = re.compile(r"[^_(%]+_[^(]+")  # cPcbbbiht_BaCB


class Form(IntEnum):
    """What a word looks like, in the order of how surely it is meant as the manifold.

    Of two words on a line, the one with the greater form is the manifold, and the other its label.
    """

    OTHER = 0  # no manifold at all
    STANDARD = 1  # a name of Regina's, such as L(7,2), which is most often a label
    LABEL = 2  # a knot that may well be a label too: T(3,5), a Gauss code, or a link's signature
    DOUBTFUL = 3  # a dehydration, or a signature with boundary, as some ordinary words are
    UNFILLED = 4  # a name in SnapPy's tables with no slopes, such as m004
    DIAGRAM = 5  # a PD code, DT code or braid
    FILLED = 6  # a name with slopes, such as m004(5,1), or from a closed census
    SIGNATURE = 7  # a triangulation: its signature, or the contents of a SnapPea file


def form(word: str) -> Form:
    """The form of a word, or of a whole cell.

    >>> form("m004").name, form("m004(5,1)").name, form("volume").name
    ('UNFILLED', 'FILLED', 'OTHER')
    """
    if _SNAPPEA_FILE.match(word):
        return Form.SIGNATURE
    summands = standard.summands(word)
    if len(summands) > 1:
        return _form_of_a_sum(summands)
    diagram = codes.within(word)
    if diagram and diagram[0] == word:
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
        is_closed_platonic = "cld" in name.base  # as ocubecld05_00000 is
        return Form.FILLED if name.slopes or is_closed_platonic else Form.UNFILLED
    triangulation = signatures.decode(signatures.undecorated(name.base))
    if triangulation is None or triangulation.isEmpty():
        return Form.OTHER
    return Form.DOUBTFUL if triangulation.hasBoundaryTriangles() else Form.SIGNATURE


def _form_of_a_sum(summands: list[str]) -> Form:
    """The greatest form of a summand, if each is a manifold. A sum never counts as a signature."""
    forms = []
    for summand in summands:
        forms.append(form(summand))
        if forms[-1] is Form.OTHER:
            return Form.OTHER
    return min(max(forms), Form.FILLED)


def may_be_a_manifold(word: str) -> bool:
    """Whether it reads as a manifold at all, even if it may be an ordinary word."""
    return form(word) is not Form.OTHER


def is_manifold(word: str) -> bool:
    """Whether it reads as a manifold, and is no ordinary word."""
    return form(word) not in (Form.OTHER, Form.DOUBTFUL)


def is_surely_the_manifold(word: str) -> bool:
    """Whether it reads as a manifold, and is neither an ordinary word nor likely to be a label."""
    return form(word) >= Form.UNFILLED


def is_code(word: str) -> bool:
    """Whether it spells a manifold out, as a signature or a diagram does, and does not name one."""
    found = form(word)
    if found is Form.LABEL:
        return not (_TORUS_OR_PRETZEL.match(word) and codes.is_diagram(word))
    return found in (Form.SIGNATURE, Form.DIAGRAM)


def rival_of(manifold: str, label: str) -> str | None:
    """The label, if it is a manifold too, and one of the two is a code and the other a name."""
    if label != manifold and is_manifold(label) and is_code(label) != is_code(manifold):
        return label
    return None


def takes_slopes(word: str) -> bool:
    """Whether it is unfilled, and has a meridian and longitude in which a slope can be given.

    A bare signature has none: SnapPy would choose some, but not those that a table's author meant.
    """
    found = form(word)
    if found is Form.SIGNATURE:
        return bool(_DECORATED_AND_UNFILLED.fullmatch(word))
    return found is Form.UNFILLED


def is_ruler(line: str) -> bool:
    """Whether it is the line under a header, or the fence round a block of Markdown."""
    return bool(_RULER.fullmatch(line))
