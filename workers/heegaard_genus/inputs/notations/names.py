"""SnapPy's names and decorated signatures, with the slopes written after them.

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

Slopes = list[tuple[Decimal, Decimal]]

MAX_COEFFICIENT = 10**8  # SnapPea counts intersections in 32 bits, and overflows silently

_NUMBER = r"[+-]?[0-9]+(?:\.[0-9]*)?"
_SLOPE = re.compile(rf"\s*\(\s*({_NUMBER})(?:\s*[,/]\s*|\s+)({_NUMBER})\s*\)")
_BASE = re.compile(r"[a-zA-Z0-9_^+-]+")
_TABULATED = re.compile(
    r"[mstvxy]\d{3,5}|o\d+_\d+"  # cusped censuses
    r"|K?\d+_\d+|\d+\^\d+_\d+|\d+_\d+\^\d+|[KL]\d+[an]\d+"  # knots and links
    r"|[on](tet|oct|cube|dode|ico)(cld)?\d+_\d+|ribbon_\d+_\d+_[0-9a-f]+"
)


@dataclass(frozen=True)
class Name:
    """A name in SnapPy's tables or a signature, and the slopes that follow it."""

    base: str
    slopes: Slopes
    in_knotinfo: str | None = None  # the name that was asked of KnotInfo or LinkInfo, by a prefix

    @property
    def tabulated(self) -> bool:
        """Whether the base has the form of a name in SnapPy's tables."""
        return bool(_TABULATED.fullmatch(self.base))

    def open(self) -> tuple[Any, Slopes]:
        """Return the cusped SnapPy triangulation, and the slopes to fill it along."""
        if self.in_knotinfo and self.slopes:
            return planar.exterior(self.knotinfos_diagram()), self.slopes
        cusped = (
            _look_up(self.base) if self.tabulated else _from_signature(self.base, bool(self.slopes))
        )
        # The closed Platonic censuses store a filling with each name.
        stored = [(Decimal(p), Decimal(q)) for p, q in _fillings(cusped)]
        return cusped, self.slopes or stored

    def knotinfos_diagram(self) -> planar.PD:
        """For a name with a prefix. Without the diagram its handedness is unknown, so we refuse."""
        if (code := knotinfo.diagram(self.in_knotinfo or "")) is None:
            raise InvalidManifold(
                f"KnotInfo and LinkInfo have no diagram named {self.in_knotinfo}, so its "
                "handedness is not known; for SnapPy's, leave out the prefix"
            )
        return code


def parse(text: str) -> Name:
    """Split text such as m003(-3,1), m003(-3 1) or cPcbbbiht_BaCB(5,1), without SnapPy."""
    in_knotinfo = tables.asked_of_knotinfo(text)
    text = tables.respelt(text.replace("\N{MINUS SIGN}", "-"))
    base = _BASE.match(text)
    if not base:
        raise _unreadable(text)
    slopes, position = [], base.end()
    if directions := re.match(r"L\d+[an]\d+\{[01]([,;][01])*\}$", text):
        position = directions.end()  # LinkInfo's, which the exterior does not depend on
    while slope := _SLOPE.match(text, position):
        slopes.append((Decimal(slope[1]), Decimal(slope[2])))
        position = slope.end()
    name = Name(base[0].removesuffix("_"), slopes, in_knotinfo)
    if not name.tabulated and signatures.decode(name.base.partition("_")[0]) is None:
        raise _unreadable(text)
    if position < len(text):
        raise InvalidManifold(
            f"cannot read {_quoted(text[position:])} after {_quoted(text[:position])}: "
            "write one slope for each cusp, as in m125(1,2)(3,4)"
        )
    return name


def _fillings(cusped: Any) -> list[tuple[float, float]]:
    return [(float(p), float(q)) for p, q in cusped.cusp_info("filling")]


def _look_up(name: str) -> Any:
    from snappy import database

    for title, table in database.__all_tables__.items():
        pattern = getattr(table, "_regex", None)
        # The patterns of SnapPy's closed cubical censuses miss their own names.
        if pattern and (pattern.match(name) or ("cld" in name and "Closed" in title)):
            with suppress(KeyError):
                return table[name].without_hyperbolic_structure()
    crossings = re.match(r"K(1[56])[an]", name)
    advice = f"; install the package snappy_{crossings[1]}_knots" if crossings else ""
    if tables.note_on(name):
        advice = f"; for Sage's knot of that name, write {name[1:]}"
    raise InvalidManifold(f"SnapPy's tables have no manifold named {name}{advice}")


def _from_signature(text: str, has_slopes: bool) -> Any:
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
    # A veering census adds a taut angle for each tetrahedron, and so says nothing of slopes.
    is_taut = re.fullmatch(f"[012]{{{triangulation.size()}}}", decoration) and not has_slopes
    try:
        if "_" in text:
            _check_decoration(decoration, triangulation.countBoundaryComponents())
        return snappy.Triangulation(text)
    except (ValueError, KeyError, IndexError) as error:
        if is_taut:
            return snappy.Triangulation(signature)
        raise InvalidManifold(
            f"the signature's decoration {_quoted(decoration)} is invalid: {error}"
        ) from None


def _check_decoration(decoration: str, cusps: int) -> None:
    from snappy.decorated_isosig import decode_integer_list, encode_integer_list

    if not _BASE.fullmatch(decoration) or {"_", "^"} & set(decoration):
        raise ValueError("it is not a list of numbers")
    numbers = decode_integer_list(decoration)
    if encode_integer_list(numbers) != decoration:
        raise ValueError("it is cut short or mistyped")
    if len(numbers) in (cusps, 5 * cusps) and sorted(numbers[:cusps]) != list(range(cusps)):
        raise ValueError("it does not order the cusps")
    if max(map(abs, numbers)) ** 2 > MAX_COEFFICIENT:
        raise ValueError("its peripheral curves are too long")


def _quoted(text: str) -> str:
    shortener = reprlib.Repr()
    shortener.maxstring = 80
    return shortener.repr(text)


def _unreadable(text: str) -> InvalidManifold:
    if re.search(r"[/\\]|\.[a-z]{2,7}$", text) and not standard.begins_like_one(text):
        hint = "to read a file, use `heegaard census --input FILE`"
    elif re.fullmatch(r"[\[({]?(-?\d{0,3}[02468][\s,;]+){2,200}-?\d{0,3}[02468][\])}]?", text):
        hint = f"say which code it is, as DT[{','.join(re.findall(r'[-0-9]+', text))}] or Braid[…]"
    elif re.match(r"DT|PD|Gauss|[Bb]raid|[\[{(]", text):
        hint = (
            "write a diagram as PD[X[1,5,2,4],…], DT[4,6,2] or Braid[1,1,1], with matching "
            "brackets; to fill it, build it in SnapPy"
        )
    elif re.match(r"Bundle|Splitting|b[-+no][-+][LRlr]", text):
        hint = "build it in SnapPy, and give the object or its triangulation_isosig()"
    elif text.startswith("Hyp_"):
        hint = (
            "Regina's label by volume and homology does not fix a manifold, so give its signature"
        )
    elif standard.begins_like_one(text):
        hint = (
            "of Regina's names we build only S3, RP3, S2 x S1, T x S1, L(p,q) and SFS [S2: …], and "
            "only with no label beside them, so give its signature"
        )
    elif signatures.may_be_newer(text):
        hint = (
            "it may be cut short, or be one of Regina 8's newer signatures, which Regina 7 cannot "
            "read: then give the older kind, from isoSig()"
        )
    else:
        hint = "both are case-sensitive"
    return InvalidManifold(
        f"{_quoted(text)} is neither an isomorphism signature nor a name in SnapPy's tables, "
        f"such as m003(-3,1); {hint}"
    )
