"""SnapPy's names and decorated signatures, with the slopes written after them.

A *decorated signature*, such as cPcbbbiht_BaCB, is an isomorphism signature followed by letters
that give the order of the cusps, and a meridian and a longitude on each. A slope (p,q) after it or
after a name asks for the Dehn filling along p meridians and q longitudes. (0,0) fills nothing.

SnapPy's constructor evaluates part of its argument, and takes what it does not recognise for a
file name. So we parse the text ourselves, and hand over only signatures that we have checked.
"""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import knotinfo, planar, tables

from . import signatures
from .refusals import quoted, require_manifold

Slopes = list[tuple[Decimal, Decimal]]  # exact, so that 5.000000000000000001 is not taken for 5

MAX_COEFFICIENT = 10**8  # SnapPea counts intersections in 32 bits, and overflows silently
_BASIS_ENTRIES = 4  # a decoration has a 2×2 matrix for the meridian and longitude of each cusp

# m003, 6^3_2, cPcbbbiht_BaCB or Knot[3,1], with any prefix, and LinkInfo's directions {0,1}.
_WRITTEN = re.compile(
    rf"(?P<name>(?:{tables.PREFIX})?(?:(?:Knot|Link)\[[^\]]*\]|[a-zA-Z0-9_^+-]+))"
    r"(?P<directions>\{[01,; ]*\})?"
)
_TABULATED = re.compile(
    r"[mstvxy]\d{3,5}|o\d+_\d+"  # the cusped censuses: m004, o9_18694
    r"|K?\d+_\d+|\d+\^\d+_\d+|\d+_\d+\^\d+|[KL]\d+[an]\d+"  # 4_1, K2_1, 6^3_2, 6_2^3, L5a1
    r"|[on](tet|oct|cube|dode|ico)(cld)?\d+_\d+"  # Platonic: otet02_00001, ocubecld05_00000
    r"|ribbon_\d+_\d+_[0-9a-f]+"  # ribbon links: ribbon_1_6_73a0b94f
)
_THISTLETHWAITES_LINK = re.compile(r"L\d+[an]\d+")  # L6a4, as in LinkInfo
_DECORATION = re.compile(r"[a-zA-Z0-9+-]+")  # BaCB
_TAUT_ANGLES = re.compile(r"[012]*")  # the 12 of cPcbbbiht_12, in the census of veering structures
_ADD_ON_KNOT = re.compile(r"K(?P<crossings>1[56])[an]")  # K15n1234, which needs another package


@dataclass(frozen=True)
class Name:
    """A name in SnapPy's tables or a signature, which is the `base`, and the slopes after it."""

    base: str
    written: str  # as the user spelt it, without the slopes
    in_knotinfo: str | None = None  # the name that followed a prefix KnotInfo: or LinkInfo:
    slopes: Slopes = field(default_factory=list)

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


def begins_as_in_a_table(text: str, start: int) -> bool:
    """Whether the whole word at this place is spelt as the names in SnapPy's tables are."""
    word = _WRITTEN.match(text, start)
    return word is not None and bool(_TABULATED.fullmatch(word["name"]))


def name_at(text: str, start: int) -> Name | None:
    """The name or signature that begins at this place, without any slopes, or None.

    The base has the form of a name or is a signature. No table is asked whether it has that name.

    >>> name = name_at("11n_34(5/2)", 0)
    >>> name.base, name.written
    ('K11n34', '11n_34')
    """
    match = _WRITTEN.match(text, start)
    if match is None:
        return None
    base = tables.respelt(match["name"]).removesuffix("_")
    in_knotinfo = tables.asked_of_knotinfo(match[0])
    may_have_directions = in_knotinfo or _THISTLETHWAITES_LINK.fullmatch(base)
    name = Name(base, match[0] if may_have_directions else match["name"], in_knotinfo)
    if name.tabulated or signatures.decode(signatures.undecorated(base)) is not None:
        return name
    return None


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
    assert triangulation is not None  # as `name_at` has seen
    require_manifold(triangulation)
    if triangulation.isClosed():
        # SnapPy would drill out a curve of its own choosing, and fill that.
        raise InvalidManifold(
            f"{quoted(signature)} is closed already, so it takes no slopes or decoration"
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
            f"the signature's decoration {quoted(decoration)} is invalid: {error}"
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
