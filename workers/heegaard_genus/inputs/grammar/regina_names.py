"""The part of the grammar for Regina's names of manifolds.

    name   = "S3" | "RP3" | "S2 x S1" | "T x S1" | "L(" p "," q ")" | "S3/" group [" x Z" n]
           | "T x I /" matrix
           | space                                       a Seifert fibred space
           | space "/" matrix                            one that is glued to itself
           | space {"U/" letter space} {"," letter "=" matrix}
    space  = "SFS [" [base ":"] {"(" α "," β ")"} "]" | base " x S1" | base " x~ S1"
    matrix = "[" a "," b "|" c "," d "]"

Any name may end with the " : #1" by which Regina's census numbers its triangulations.
"""

from __future__ import annotations

import re
from dataclasses import replace

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.notations.refusals import MAX_TETRAHEDRA, require_size
from heegaard_genus.inputs.notations.seifert import IDENTITY, Fibre, Matrix, SeifertSpace

from .cursor import Cursor
from .expressions import (
    Expression,
    GraphManifold,
    LensSpace,
    NonOrientable,
    SphericalSpace,
    TorusBundle,
)

_WORD_ENDS = r"(?![\w^+./-])"  # so that S3 is not the start of a signature, nor of S3/Q8
_TIMES = r" ?[x×] ?"
_NAMED: dict[re.Pattern[str], Expression] = {
    re.compile(rf"S\^?3{_WORD_ENDS}"): LensSpace(1, 0),
    re.compile(rf"RP\^?3{_WORD_ENDS}"): LensSpace(2, 1),
    re.compile(rf"S\^?2{_TIMES}S\^?1{_WORD_ENDS}"): LensSpace(0, 1),
    re.compile(rf"(T\^?3|T{_TIMES}S\^?1){_WORD_ENDS}"): TorusBundle(IDENTITY),
}
_LENS = re.compile(r"L ?\(")
_SPHERICAL = re.compile(  # S3/Q8 or S3/P'72 x Z5
    rf"S\^?3 ?/ ?(?P<family>Q|D|P'?)(?P<order>[1-9][0-9]{{0,8}})"
    rf"({_TIMES}Z(?P<cyclic>[1-9][0-9]{{0,8}}))?{_WORD_ENDS}"
)
_BUNDLE = re.compile(rf"T{_TIMES}I(?![\w^+.-])")
_SEIFERT = re.compile(r"SFS ?\[")
_BASE = (  # RP2/n2, or "Or, g=1 + 2 punctures"
    r"(?:(?P<surface>S2|RP2|KB|B2|[TDAM])|(?P<sidedness>Or|Non-or), ?g ?= ?(?P<genus>[0-9]{1,9})"
    r"(?: ?\+ ?(?P<punctures>[0-9]{1,9}) punctures?)?)(?P<bundle>/o[12]|/n[1-4])?"
)
_BASE_AND_COLON = re.compile(rf"{_BASE}\s*:")
_PRODUCT = re.compile(rf"{_BASE} ?[x×](?P<twisted>~)? ?S\^?1(?![\w^+.-])")  # KB/n2 x~ S1
_COMMAS = re.compile(r"[\s,]*(?=\()")  # which may stand before a fibre
_UNION = re.compile(r"U/(?P<letter>[a-z])\b")
_CENSUS_NUMBER = re.compile(r": ?#[0-9]+")

_SURFACES = {
    "S2": SeifertSpace(),
    "D": SeifertSpace(punctures=1),
    "B2": SeifertSpace(punctures=1),
    "A": SeifertSpace(punctures=2),
    "T": SeifertSpace(handles=1),
    "RP2": SeifertSpace(crosscaps=1),
    "M": SeifertSpace(crosscaps=1, punctures=1),
    "KB": SeifertSpace(crosscaps=2),
}
_GRAPH_EXAMPLE = "SFS [D: (2,1) (2,1)] U/m SFS [D: (2,1) (3,1)], m = [ 0,1 | 1,0 ]"

# The start of any name of Regina's, such as S3/Q8, KB x~ S1 or Hyp_0.94270736.
_ANY_NAME = re.compile(r"L ?\(|SFS ?\[|Hyp_|S3\b|RP[23]\b|(S2|T|KB)\b ?[x/~]")


def begins_like_one(text: str) -> bool:
    """Whether the text starts as one of Regina's names does, even one that we cannot build."""
    return bool(_ANY_NAME.match(text))


def regina_name(cursor: Cursor) -> Expression | None:
    """Read one of Regina's names, or return None if none begins here."""
    found = _named(cursor) or _glued_spaces(cursor)
    if found is not None:
        cursor.take(_CENSUS_NUMBER)
    return found


def _named(cursor: Cursor) -> Expression | None:
    """Read a name that lists no fibres."""
    for pattern, manifold in _NAMED.items():
        if cursor.take(pattern):
            return manifold
    if cursor.take(_LENS):
        cursor.example = "L(7,2)"
        p, q = cursor.pair()
        cursor.expect_text(")")
        return LensSpace(p, q)
    if group := cursor.take(_SPHERICAL):
        return SphericalSpace(group["family"], int(group["order"]), int(group["cyclic"] or 1))
    if cursor.take(_BUNDLE):
        # Regina writes the 3-torus as a bare "T x I", which others would take for A x S1.
        cursor.example = "T x I / [ 2,1 | 1,1 ], T x S1 or A x S1"
        cursor.expect_text("/")
        return TorusBundle(_matrix(cursor))
    return None


def _glued_spaces(cursor: Cursor) -> Expression | None:
    """Read a Seifert fibred space, and whatever is glued to it."""
    first = _space(cursor)
    if first is None:
        return None
    spaces, letters = [first], []
    while union := cursor.take(_UNION):
        cursor.example = _GRAPH_EXAMPLE
        space = _space(cursor)
        if space is None:
            raise cursor.mistake("a Seifert fibred space")
        spaces.append(space)
        letters.append(union["letter"])
        require_size(len(spaces), "it would take more than")

    matrices = []
    for letter in letters:
        cursor.example = _GRAPH_EXAMPLE
        for text in (",", letter, "="):
            cursor.expect_text(text)
        matrices.append(_matrix(cursor))
    if not letters and cursor.take_text("/"):
        cursor.example = "SFS [A: (2,1)] / [ 0,1 | 1,0 ]"
        matrices.append(_matrix(cursor))

    orientable = tuple(space for space in spaces if isinstance(space, SeifertSpace))
    if len(orientable) < len(spaces):
        return NonOrientable()
    return GraphManifold(orientable, tuple(matrices)) if matrices else first


def _space(cursor: Cursor) -> SeifertSpace | NonOrientable | None:
    """Read a Seifert fibred space, or return None if none begins here."""
    if product := cursor.take(_PRODUCT):
        if product["twisted"] and not product["bundle"]:
            cursor.position = product.start()
            cursor.example = "KB/n2 x~ S1"
            raise cursor.mistake("a base with its class of twisted bundle, such as /n2")
        return _over(product, ())
    if not cursor.take(_SEIFERT):
        return None
    cursor.example = "SFS [S2: (2,1) (3,1) (5,-4)]"
    base = cursor.take(_BASE_AND_COLON)
    fibres = []
    while cursor.take(_COMMAS):
        cursor.expect_text("(")
        fibres.append(cursor.pair())
        cursor.expect_text(")")
        if len(fibres) > MAX_TETRAHEDRA:
            raise InvalidManifold(f"too large: it has more than {MAX_TETRAHEDRA:,} fibres")
    if not fibres:
        raise cursor.mistake("a fibre" if base else "a base such as 'S2:', 'D:' or 'RP2/n2:'")
    cursor.expect_text("]")
    return _over(base, tuple(fibres)) if base else SeifertSpace(tuple(fibres))


def _over(base: re.Match[str], fibres: tuple[Fibre, ...]) -> SeifertSpace | NonOrientable:
    """The space with these fibres, over a base that `_BASE` has matched."""
    if base["surface"]:
        space = _SURFACES[base["surface"]]
    elif base["sidedness"] == "Or":
        space = SeifertSpace(handles=int(base["genus"]), punctures=int(base["punctures"] or 0))
    else:
        space = SeifertSpace(crosscaps=int(base["genus"]), punctures=int(base["punctures"] or 0))
    # The space is orientable if the fibres turn over along just those paths that turn the base.
    orientable_classes = ("/n2",) if space.crosscaps else (None, "/o1")
    if base["bundle"] not in orientable_classes:
        return NonOrientable()
    return replace(space, fibres=fibres)


def _matrix(cursor: Cursor) -> Matrix:
    cursor.expect_text("[")
    top = cursor.pair()
    cursor.expect_text("|")
    bottom = cursor.pair()
    cursor.expect_text("]")
    return (*top, *bottom)
