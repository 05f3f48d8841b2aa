"""From what a topologist has to a connected, orientable triangulation, closed or ideal.

Regina and SnapPy are imported inside functions: a supervising process needs neither, and a
Regina signature does not need SnapPy.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import codes, knotinfo, tables
from heegaard_genus.inputs.links.planar import PD, require_crossings
from heegaard_genus.inputs.notations import names, signatures, snappea, standard
from heegaard_genus.inputs.notations.refusals import (
    refusal,
    require_closed,
    require_manifold,
    require_size,
)
from heegaard_genus.runtime import loading

from . import censuses, volume
from .simplifying import is_ideal, simplified, tidied

if TYPE_CHECKING:
    from regina import Triangulation3


_UNKNOT = "0_1"
_KEEP_UP_TO = 50  # tetrahedra; a small triangulation with no spare vertex is the user's own choice


@dataclass(frozen=True)
class Manifold:
    """A closed or ideal triangulation, and what else is known of it."""

    isosig: str
    volume: float | None = None
    crossings: int | None = None
    note: str = ""  # on a reading that is not the only one


def load(text: str, seed: int = 0, with_cusps: bool = False) -> Manifold:
    """Read a signature, a name, a diagram or a SnapPea file's contents, or raise InvalidManifold.

    Reseeds Regina and SnapPy, so the answer depends on the arguments alone. SnapPy only works
    in the main thread.
    """
    import regina

    if not (text := _cleaned(text)):
        raise InvalidManifold("the input is empty")
    regina.RandomEngine.reseedWithDefault()
    if text.startswith("%"):
        file = snappea.parse(text)
        if file.triangulation.isClosed():
            return Manifold(simplified(file.triangulation).isoSig())
        if not file.slopes:
            return _given(file.triangulation, seed, with_cusps)
        return _filled(file, seed, with_cusps)
    if codes.is_diagram(text) or tables.respelt(text) == _UNKNOT:
        return _exterior(lambda: _link(text), seed, with_cusps)
    if len(parts := standard.summands(text)) > 1:
        if all(map(_is_a_knots_name, parts)):
            return _exterior(lambda: _sum_of_knots(parts), seed, with_cusps)
        return _connected_sum(parts, seed)
    if standard.is_built(text):
        return Manifold(simplified(standard.build(text)).isoSig())
    triangulation = signatures.decode(text.removesuffix("_"))  # SnapPy's, for no cusps to decorate
    if triangulation is None:
        triangulation = signatures.rehydrate(text)
    if triangulation is not None:
        return _given(triangulation, seed, with_cusps)
    if (link := codes.from_signature(text)) is not None:
        return _exterior(lambda: (link, ""), seed, with_cusps)
    name = names.parse(text)
    crossings = None if name.slopes else tables.crossings_in(name.base)
    notes = [tables.note_on(name.base)]
    if name.slopes:
        notes.append(tables.note_on_handedness(text))
    elif name.in_knotinfo and knotinfo.diagram(name.in_knotinfo) is None:
        notes.append(f"KnotInfo and LinkInfo list no {name.in_knotinfo}, so SnapPy's was read")
    return replace(_filled(name, seed, with_cusps), crossings=crossings, note=_joined(notes))


def _joined(notes: Iterable[str]) -> str:
    return ". ".join(filter(None, dict.fromkeys(notes)))


def _cleaned(text: str) -> str:
    return text.strip().replace("\N{MINUS SIGN}", "-")  # as copied from a paper


def diagram_of(text: str) -> PD | None:
    """The diagram of the link whose exterior `load` reads, if the text is a link or names one."""
    # Unfilled cusps do not change the diagram. Nor do LinkInfo's orientations change SnapPy's.
    text = re.sub(r"^([\w^:]+)(\(0,0\))+$", r"\1", _cleaned(text))
    text = re.sub(r"^([\w^]+)\{[01, ]*\}$", r"\1", text)
    if _is_a_knots_name(text) or tables.respelt(text) == _UNKNOT:
        return codes.pd_code(_spelt_out(text)[0])
    if len(parts := standard.summands(text)) > 1 and all(map(_is_a_knots_name, parts)):
        link = _sum_of_knots(parts)[0]
    elif signatures.decode(text) is not None or (link := codes.from_signature(text)) is None:
        return None
    return codes.pd_code(codes.written(link.pdData(), link.countTrivialComponents()))


def _exterior(read: Callable[[], tuple[Any, str]], seed: int, with_cusps: bool) -> Manifold:
    if not with_cusps:
        raise refusal("this is a knot or link")
    _seed_snappy(seed)  # which also loads Spherogram
    link, note = read()
    return replace(_tidied(link.complement(), seed), crossings=link.size(), note=note)


def _is_a_knots_name(text: str) -> bool:
    return codes.is_diagram(text) or tables.crossings_in(tables.respelt(text)) is not None


def _link(text: str) -> tuple[Any, str]:
    code, on_the_name = _spelt_out(text)
    link, on_the_code = codes.link(code)
    return link, on_the_name or on_the_code


def _spelt_out(text: str) -> tuple[str, str]:
    """A code, from a code or a name in a table of knots; and any note on the name."""
    if codes.is_diagram(text) or tables.respelt(text) == _UNKNOT:
        return text if codes.is_diagram(text) else "Braid[]", ""
    name = names.parse(text)
    if name.in_knotinfo:
        return codes.written(name.knotinfos_diagram()), ""
    name.open()  # which refuses one that is in no table
    code = loading.snappy().Link(name.base).PD_code()
    return codes.written(code), tables.note_on(name.base)


def _sum_of_knots(parts: list[str]) -> tuple[Any, str]:
    require_crossings(3 * len(parts))
    (total, *rest), notes = zip(*map(_link, parts), strict=True)
    if any(link.countComponents() != 1 for link in (total, *rest)):
        raise InvalidManifold("a sum of links must say which components join, so give its diagram")
    require_crossings(sum(link.size() for link in (total, *rest)))
    for link in rest:
        total.composeWith(link)
    return total, _joined([*notes, *map(_note_on_a_summand, parts)])


def _note_on_a_summand(text: str) -> str:
    if codes.is_diagram(text) and not codes.fixes_handedness(text):
        return "a DT or Gauss code does not say whether its summand is mirrored; a PD code does"
    return tables.note_on_handedness(text)


def _connected_sum(parts: list[str], seed: int) -> Manifold:
    """The summands are oriented as they happen to be, which does not affect the genus."""
    import regina

    total, notes = regina.Example3.threeSphere(), []
    for number, part in enumerate(parts, 1):
        try:
            manifold = load(part, seed, with_cusps=True)
            summand = regina.Triangulation3(manifold.isosig)
            notes += [manifold.note] * bool(manifold.note)
            if summand.isIdeal():
                raise InvalidManifold("it has cusps, and is no knot's name or diagram among others")
        except InvalidManifold as error:
            raise InvalidManifold(f"summand {number} of the connected sum: {error}") from None
        require_size(total.size() + summand.size())
        total.connectedSumWith(summand)
    return Manifold(simplified(total).isoSig(), note=". ".join(notes))


def _given(triangulation: Triangulation3, seed: int, with_cusps: bool) -> Manifold:
    if with_cusps and triangulation.isValid() and triangulation.hasBoundaryTriangles():
        if any(part.eulerChar() for part in triangulation.boundaryComponents()):
            raise InvalidManifold("the manifold has boundary that is not a torus")
        triangulation.makeIdeal()
    (require_manifold if with_cusps else require_closed)(triangulation)
    if triangulation.isIdeal():
        if is_ideal(triangulation) and triangulation.size() <= _KEEP_UP_TO:
            return Manifold(triangulation.isoSig())
        return _tidied(triangulation, seed)
    if triangulation.countVertices() > 1 or triangulation.size() > _KEEP_UP_TO:
        triangulation = simplified(triangulation)
    return Manifold(triangulation.isoSig())


def _seed_snappy(seed: int) -> None:
    loading.snappy().SnapPy.set_rand_seed(seed % 2**31)


def _tidied(triangulation: Triangulation3, seed: int) -> Manifold:
    _seed_snappy(seed)
    triangulation, found = tidied(triangulation)
    return Manifold(triangulation.isoSig(), found)


def _in_snappy(isosig: str) -> Any:
    """SnapPy's own look-up would try every table, and solve for a hyperbolic structure."""
    opened = loading.snappy().Triangulation("empty")
    opened._from_isosig(isosig)
    return opened


def _filled(source: names.Name | snappea.File, seed: int, with_cusps: bool) -> Manifold:
    import regina

    from . import fillings

    # An exterior does not depend on handedness, but a filling of KnotInfo's knot needs its diagram.
    row = None
    if isinstance(source, names.Name) and not (source.in_knotinfo and source.slopes):
        row = censuses.stored(source.base)
    isosig = row[0].partition("_")[0] if row and with_cusps and not source.slopes else ""
    if row and isosig and (stored := signatures.decode(isosig)) is not None:
        # The tables of links record a volume even where SnapPy's solution is degenerate.
        doubtful = isinstance(source, names.Name) and re.match(r"L|\d+\^", source.base)
        found = volume.if_hyperbolic(row[1])
        if found and doubtful:
            _seed_snappy(seed)
            found = volume.computed(_in_snappy(isosig)) and found
        return replace(_given(stored, seed, with_cusps), volume=found)
    _seed_snappy(seed)
    if row and source.slopes:
        opened, slopes = _in_snappy(row[0]), source.slopes
    else:
        opened, slopes = source.open()
    isosig = fillings.fill(opened, slopes, with_cusps)
    if with_cusps and (triangulation := regina.Triangulation3(isosig)).isIdeal():
        return _tidied(triangulation, seed)
    recorded = volume.recorded(source.base, slopes) if isinstance(source, names.Name) else None
    return Manifold(isosig, recorded or volume.computed(opened))
