"""What a word of a list or a cell of a table looks like, told without SnapPy.

A manifold is given by a *name*, which must be looked up or built, such as m004(5,1) or T(3,5), or
by a *code*, which spells it out, as a signature or a link diagram does. A *construction* is a name
that is made from others, such as mirror(3_1) or T(2,5)(1,1), or one such as Sigma(2,3,7).
"""

from __future__ import annotations

import re
from enum import IntEnum
from itertools import islice

from heegaard_genus.inputs.grammar import expressions
from heegaard_genus.inputs.grammar.expressions import Expression
from heegaard_genus.inputs.grammar.parsing import end_of_expression, parsed
from heegaard_genus.inputs.links import codes
from heegaard_genus.inputs.notations import signatures
from heegaard_genus.inputs.notations.names import Name

_DIRECTIONS = r"\{[01,;]{0,99}\}"  # LinkInfo's {0,1}, whose comma does not end a word
_SLOPES = r"(?:\s*\([^()]*\))*"  # (1,2) (3,4)
_SUMMAND = rf"""(?:{_DIRECTIONS}|[^\s,;|"()])+{_SLOPES}"""  # m125(1,2) (3,4) or L6a4{0,1}
WORD = re.compile(rf"{_SUMMAND}(?:(?<=\))#{_SUMMAND})*")  # that, or m003(-3,1)#L(3,1)
NUMBER = re.compile(r"[-+−]?(?:\d++(?:\.\d*+)?|\.\d++)(?:[eE][-+]?\d+)?")  # -3, 0.94 or 1e-5

_UNDERLINE = r"(?=[^-=─]*[-=─]{3})[-=─+┼|:\s]*"  # ===== or |---:|:--|
_FENCE = r"(?:```|~~~)\w*\s*"  # Markdown's ```text
_RULER = re.compile(rf"\s*+(?:{_UNDERLINE}|{_FENCE})")
# The start of a word that has a bracket, a star or a sum in it, or of pyknotid's X_1,5,2,4.
_MAY_OPEN_A_CONSTRUCTION = re.compile(r"""(?<![^\s,;|"=])(?=[\w^:.]{0,99}+ ?[(\[{*#]|X_)""")
_OPENINGS_EXAMINED = 20  # which bounds the time that a very long line takes
_SNAPPEA_FILE = re.compile(r"%\s*Triangulation")  # % Triangulation
_TORUS_OR_PRETZEL = re.compile(r"T|P(?!D)")  # the start of T(3,5) or P(-2,3,7), but not of PD[…]
_DECORATED_AND_UNFILLED = re.compile(r"[^_(%]+_[^(]+")  # cPcbbbiht_BaCB


class Form(IntEnum):
    """What a word looks like, in the order of how surely it is meant as the manifold.

    Of two words on a line, the one with the greater form is the manifold, and the other its label.
    """

    OTHER = 0  # no manifold at all
    CONSTRUCTED = 1  # a construction, or a rare spelling of a code, such as braidaBaB
    STANDARD = 2  # a name of Regina's, such as L(7,2), which is most often a label
    LABEL = 3  # a knot that may well be a label too: T(3,5), a Gauss code, or a link's signature
    DOUBTFUL = 4  # a dehydration, or a signature with boundary, as some ordinary words are
    UNFILLED = 5  # a name in SnapPy's tables with no slopes, such as m004
    DIAGRAM = 6  # a PD code, DT code or braid
    FILLED = 7  # a name with slopes, such as m004(5,1), or from a closed census
    SIGNATURE = 8  # a triangulation: its signature, or the contents of a SnapPea file


def form(word: str) -> Form:
    """The form of a word, or of a whole cell.

    >>> form("m004").name, form("m004(5,1)").name, form("volume").name
    ('UNFILLED', 'FILLED', 'OTHER')
    """
    expression = parsed(word)
    if expression is None:
        return Form.OTHER
    found = _form_of(expression)
    return min(found, Form.CONSTRUCTED) if word.startswith("(") else found


def _form_of(expression: Expression) -> Form:
    match expression:
        case Name() if expression.tabulated:
            is_closed_platonic = "cld" in expression.base  # as ocubecld05_00000 is
            return Form.FILLED if expression.slopes or is_closed_platonic else Form.UNFILLED
        case Name(base=text) | expressions.Signature(text):
            return _form_of_a_signature(signatures.undecorated(text))
        case expressions.SnapPeaFile(text):
            return Form.SIGNATURE if _SNAPPEA_FILE.match(text) else Form.OTHER
        case expressions.Dehydration():
            return Form.DOUBTFUL
        case expressions.LinkSignature():
            return Form.LABEL
        case expressions.Code(text):
            return _form_of_a_code(text)
        case expressions.Sum(summands):
            forms = [_form_of(summand) for summand in summands]
            if min(forms) <= Form.CONSTRUCTED:
                return min(forms)
            return min(max(forms), Form.FILLED)  # a sum never counts as a signature
    return Form.STANDARD if isinstance(expression, expressions.ReginaName) else Form.CONSTRUCTED


def _form_of_a_signature(signature: str) -> Form:
    triangulation = signatures.decode(signature)
    may_be_a_file_name = "." in signature
    if triangulation is None or triangulation.isEmpty() or may_be_a_file_name:
        return Form.OTHER
    return Form.DOUBTFUL if triangulation.hasBoundaryTriangles() else Form.SIGNATURE


def _form_of_a_code(code: str) -> Form:
    diagram = codes.within(code)
    if diagram and diagram[0] == code:
        return Form.LABEL if codes.may_be_a_label(code) else Form.DIAGRAM
    return Form.CONSTRUCTED if code[0].isalpha() else Form.OTHER  # as a matrix in brackets is


def constructions_in(line: str) -> list[tuple[int, int]]:
    """Where each construction in a line begins and ends. It may hold spaces and commas.

    >>> constructions_in("mine Cable(2, 7, T(2,3)) 0.0")
    [(5, 24)]
    """
    spans: list[tuple[int, int]] = []
    for opening in islice(_MAY_OPEN_A_CONSTRUCTION.finditer(line), _OPENINGS_EXAMINED):
        start = opening.start()
        if spans and start < spans[-1][1]:
            continue
        end = end_of_expression(line, start)
        if end is not None and form(line[start:end]) is Form.CONSTRUCTED:
            spans.append((start, end))
    return spans


def may_be_a_manifold(word: str) -> bool:
    """Whether it reads as a manifold at all, even if it may be an ordinary word."""
    return form(word) is not Form.OTHER


def is_manifold(word: str) -> bool:
    """Whether it reads as a manifold, and is no ordinary word."""
    return form(word) not in (Form.OTHER, Form.DOUBTFUL)


def is_a_good_name(word: str) -> bool:
    """Whether it is a manifold that goes before any other text as a code's name."""
    return is_manifold(word) and form(word) is not Form.CONSTRUCTED


def is_surely_the_manifold(word: str) -> bool:
    """Whether it reads as a manifold, and is neither an ordinary word nor likely to be a label."""
    return form(word) >= Form.UNFILLED


def is_code(word: str) -> bool:
    """Whether it spells a manifold out, as a signature or a diagram does, and does not name one."""
    found = form(word)
    if found is Form.CONSTRUCTED:
        return codes.is_diagram(word)
    if found is Form.LABEL:
        return not (_TORUS_OR_PRETZEL.match(word) and codes.is_diagram(word))
    return found in (Form.SIGNATURE, Form.DIAGRAM)


def rival_of(manifold: str, label: str) -> str | None:
    """The label, if it is a manifold too, and the two should be compared.

    They should if one is a code and the other a name, or if the label is a construction, which may
    have been meant as the manifold.
    """
    if label == manifold or not is_manifold(label):
        return None
    return label if is_code(label) != is_code(manifold) or form(label) is Form.CONSTRUCTED else None


def takes_slopes(word: str) -> bool:
    """Whether it is unfilled, and has a meridian and longitude in which a slope can be given.

    A bare signature has none: SnapPy would choose some, but not those that a table's author meant.
    """
    found = form(word)
    if found is Form.SIGNATURE:
        return bool(_DECORATED_AND_UNFILLED.fullmatch(word))
    return found is Form.UNFILLED


def is_link(word: str) -> bool:
    """Whether it is a knot or link, by a name, a code or a construction."""
    expression = parsed(word)
    return expression is not None and expressions.is_link(expression)


def is_ruler(line: str) -> bool:
    """Whether it is the line under a header, or the fence round a block of Markdown."""
    return bool(_RULER.fullmatch(line))
