"""SnapPy's names and decorated signatures, with the slopes written after them.

A *decorated signature*, such as cPcbbbiht_BaCB, is an isomorphism signature followed by letters
that give the order of the cusps, and a meridian and a longitude on each. A slope (p,q) after it or
after a name asks for the Dehn filling along p meridians and q longitudes. (0,0) fills nothing.

SnapPy's constructor evaluates part of its argument, and takes what it does not recognise for a
file name. So we parse the text ourselves, and hand over only signatures that we have checked.
"""

from __future__ import annotations

import re
import reprlib
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import knotinfo, planar, tables

from . import signatures, standard
from .refusals import require_manifold

Slopes = list[tuple[Decimal, Decimal]]  # exact, so that 5.000000000000000001 is not taken for 5

MAX_COEFFICIENT = 10**8  # SnapPea counts intersections in 32 bits, and overflows silently
_BASIS_ENTRIES = 4  # a decoration has a 2×2 matrix for the meridian and longitude of each cusp
_LONGEST_QUOTATION = 80  # characters of the user's text in a message

_NUMBER = r"[+-]?[0-9]+(?:\.[0-9]*)?"  # -3 or 5.0
_SLOPE = re.compile(rf"\s*\(\s*({_NUMBER})(?:\s*[,/]\s*|\s+)({_NUMBER})\s*\)")  # (5,2) (5/2) (5 2)
_BASE = re.compile(r"[a-zA-Z0-9_^+-]+")  # m003, 6^3_2 or cPcbbbiht_BaCB
_TABULATED = re.compile(
    r"[mstvxy]\d{3,5}|o\d+_\d+"  # the cusped censuses: m004, o9_18694
    r"|K?\d+_\d+|\d+\^\d+_\d+|\d+_\d+\^\d+|[KL]\d+[an]\d+"  # 4_1, K2_1, 6^3_2, 6_2^3, L5a1
    r"|[on](tet|oct|cube|dode|ico)(cld)?\d+_\d+"  # Platonic: otet02_00001, ocubecld05_00000
    r"|ribbon_\d+_\d+_[0-9a-f]+"  # ribbon links: ribbon_1_6_73a0b94f
)
_DIRECTED_LINK = re.compile(r"L\d+[an]\d+\{[01]([,;][01])*\}$")  # LinkInfo's L6a4{0,1}
_DECORATION = re.compile(r"[a-zA-Z0-9+-]+")  # BaCB
_TAUT_ANGLES = re.compile(r"[012]*")  # the 12 of cPcbbbiht_12, in the census of veering structures
_ADD_ON_KNOT = re.compile(r"K(?P<crossings>1[56])[an]")  # K15n1234, which needs another package

# What an unreadable text may have been meant for.
_LIKE_A_PATH = re.compile(r"[/\\]|\.[a-z]{2,7}$")  # data/mine or mine.tri
_EVEN_NUMBER = r"-?\d{0,3}[02468]"  # -12
_BARE_DT_CODE = re.compile(
    rf"[\[({{]?({_EVEN_NUMBER}[\s,;]+){{2,200}}{_EVEN_NUMBER}[\])}}]?"
)  # 4 6 2
_SIGNED_DIGITS = re.compile(r"[-0-9]+")  # -12
_LIKE_A_DIAGRAM = re.compile(r"DT|PD|Gauss|[Bb]raid|[\[{(]")  # DT[4,6,2](1,1)
_BUILT_BY_SNAPPY = re.compile(r"Bundle|Splitting|b[-+no][-+][LRlr]")  # the torus bundle b++LR


@dataclass(frozen=True)
class Name:
    """A name in SnapPy's tables or a signature, which is the `base`, and the slopes after it."""

    base: str
    slopes: Slopes
    in_knotinfo: str | None = None  # the name that followed a prefix KnotInfo: or LinkInfo:

    @property
    def tabulated(self) -> bool:
        """Whether the base has the form of a name in SnapPy's tables."""
        return bool(_TABULATED.fullmatch(self.base))

    @property
    def is_a_filling_of_knotinfos(self) -> bool:
        """If so, SnapPy's table is of no use, since it may have the mirror image of the link."""
        return bool(self.in_knotinfo and self.slopes)

    def open(self) -> tuple[Any, Slopes]:
        """Return the cusped SnapPy triangulation, and the slopes to fill it along."""
        if self.is_a_filling_of_knotinfos:
            return planar.exterior(self.knotinfos_diagram()), self.slopes
        if self.tabulated:
            cusped = _look_up(self.base)
        else:
            cusped = _from_signature(self.base, has_slopes=bool(self.slopes))
        # The closed Platonic censuses store a filling with each name.
        stored = [(Decimal(float(p)), Decimal(float(q))) for p, q in cusped.cusp_info("filling")]
        return cusped, self.slopes or stored

    def knotinfos_diagram(self) -> planar.PD:
        """KnotInfo's or LinkInfo's PD code for a name with a prefix, or raise InvalidManifold."""
        code = knotinfo.diagram(self.in_knotinfo or "")
        if code is None:
            raise InvalidManifold(
                f"KnotInfo and LinkInfo have no diagram named {self.in_knotinfo}, so its "
                "handedness is not known; for SnapPy's, leave out the prefix"
            )
        return code


def parse(text: str) -> Name:
    """Split a text into its base and slopes, without SnapPy, or raise InvalidManifold.

    The base has the form of a name or is a signature. No table is asked whether it has that name.

    >>> name = parse("11n_34(5/2)")
    >>> name.base, name.slopes
    ('K11n34', [(Decimal('5'), Decimal('2'))])
    """
    in_knotinfo = tables.asked_of_knotinfo(text)
    text = tables.respelt(text.replace("\N{MINUS SIGN}", "-"))
    base = _BASE.match(text)
    if not base:
        raise _unreadable(text)
    position = base.end()
    if directed := _DIRECTED_LINK.match(text):
        position = directed.end()  # the exterior does not depend on the directions
    slopes = []
    while slope := _SLOPE.match(text, position):
        slopes.append((Decimal(slope[1]), Decimal(slope[2])))
        position = slope.end()
    name = Name(base[0].removesuffix("_"), slopes, in_knotinfo)
    if not name.tabulated and signatures.decode(signatures.undecorated(name.base)) is None:
        raise _unreadable(text)
    if position < len(text):
        raise InvalidManifold(
            f"cannot read {_quoted(text[position:])} after {_quoted(text[:position])}: "
            "write one slope for each cusp, as in m125(1,2)(3,4)"
        )
    return name


def _look_up(name: str) -> Any:
    """SnapPy's triangulation from the first of its tables that has this name."""
    from snappy import database

    for title, table in database.__all_tables__.items():
        pattern = getattr(table, "_regex", None)
        # The patterns of SnapPy's closed cubical censuses miss their own names.
        if pattern and (pattern.match(name) or ("cld" in name and "Closed" in title)):
            with suppress(KeyError):
                return table[name].without_hyperbolic_structure()
    advice = ""
    if tables.note_on(name):
        advice = f"; for Sage's knot of that name, write {name[1:]}"
    elif knot := _ADD_ON_KNOT.match(name):
        advice = f"; install the package snappy_{knot['crossings']}_knots"
    raise InvalidManifold(f"SnapPy's tables have no manifold named {name}{advice}")


def _from_signature(text: str, has_slopes: bool) -> Any:
    """SnapPy's triangulation for the signature of a cusped manifold, decorated or not."""
    import snappy

    signature, _, decoration = text.partition("_")
    triangulation = signatures.decode(signature)
    if triangulation is None:
        raise _unreadable(text)
    require_manifold(triangulation)
    if triangulation.isClosed():
        # SnapPy would drill out a curve of its own choosing, and fill that.
        raise InvalidManifold(
            f"{_quoted(signature)} is closed already, so it takes no slopes or decoration"
        )
    try:
        if "_" in text:
            _check_decoration(decoration, triangulation.countBoundaryComponents())
        return snappy.Triangulation(text)
    except (ValueError, KeyError, IndexError) as error:
        # A taut angle for each tetrahedron can be ignored, but gives no basis for slopes.
        is_taut = len(decoration) == triangulation.size() and _TAUT_ANGLES.fullmatch(decoration)
        if is_taut and not has_slopes:
            return snappy.Triangulation(signature)
        raise InvalidManifold(
            f"the signature's decoration {_quoted(decoration)} is invalid: {error}"
        ) from None


def _check_decoration(decoration: str, cusps: int) -> None:
    """Raise ValueError for the faults in a decoration that SnapPy would not notice.

    A decoration encodes integers: a permutation of the cusps, or a matrix for each, or both.
    """
    from snappy.decorated_isosig import decode_integer_list, encode_integer_list

    if not _DECORATION.fullmatch(decoration):
        raise ValueError("it is not a list of numbers")
    numbers = decode_integer_list(decoration)
    if encode_integer_list(numbers) != decoration:
        raise ValueError("it is cut short or mistyped")
    has_a_permutation = len(numbers) in (cusps, cusps + _BASIS_ENTRIES * cusps)
    if has_a_permutation and sorted(numbers[:cusps]) != list(range(cusps)):
        raise ValueError("it does not order the cusps")
    if max(map(abs, numbers)) ** 2 > MAX_COEFFICIENT:  # a determinant multiplies two entries
        raise ValueError("its peripheral curves are too long")


def _quoted(text: str) -> str:
    shortener = reprlib.Repr()
    shortener.maxstring = _LONGEST_QUOTATION
    return shortener.repr(text)


def _unreadable(text: str) -> InvalidManifold:
    return InvalidManifold(
        f"{_quoted(text)} is neither an isomorphism signature nor a name in SnapPy's tables, "
        f"such as m003(-3,1); {_hint(text)}"
    )


def _hint(text: str) -> str:
    """Advice for the user, from a guess at what an unreadable text was meant to be."""
    if _LIKE_A_PATH.search(text) and not standard.begins_like_one(text):
        return "to read a file, use `heegaard census --input FILE`"
    if _BARE_DT_CODE.fullmatch(text):
        return f"say which code it is, as DT[{','.join(_SIGNED_DIGITS.findall(text))}] or Braid[…]"
    if _LIKE_A_DIAGRAM.match(text):
        return (
            "write a diagram as PD[X[1,5,2,4],…], DT[4,6,2] or Braid[1,1,1], with matching "
            "brackets; to fill it, build it in SnapPy"
        )
    if _BUILT_BY_SNAPPY.match(text):
        return "build it in SnapPy, and give the object or its triangulation_isosig()"
    if text.startswith("Hyp_"):
        return (
            "Regina's label by volume and homology does not fix a manifold, so give its signature"
        )
    if standard.begins_like_one(text):
        return (
            "of Regina's names we build only S3, RP3, S2 x S1, T x S1, L(p,q) and SFS [S2: …], and "
            "only with no label beside them, so give its signature"
        )
    if signatures.may_be_newer(text):
        return (
            "it may be cut short, or be one of Regina 8's newer signatures, which Regina 7 cannot "
            "read: then give the older kind, from isoSig()"
        )
    return "both are case-sensitive"
