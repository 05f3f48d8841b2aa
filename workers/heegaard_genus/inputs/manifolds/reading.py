"""Deciding what a text is, and reading it as a connected, orientable triangulation.

The notations overlap, so `load` tries them in a fixed order, and the first that fits decides.
`building` then makes the triangulation.

Regina and SnapPy are imported inside functions: a supervising process needs neither, and a
Regina signature does not need SnapPy.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import codes, knotinfo, tables
from heegaard_genus.inputs.links.codes import LinkRead
from heegaard_genus.inputs.links.planar import PD
from heegaard_genus.inputs.notations import names, signatures, snappea, standard
from heegaard_genus.inputs.notations.refusals import not_closed, require_size

from . import building, knots
from .building import Manifold

_WITH_NO_CUSP_FILLED = re.compile(r"^(?P<name>[\w^:]+)(\(0,0\))+$")  # L5a1(0,0)(0,0)
_WITH_DIRECTIONS = re.compile(r"^(?P<name>[\w^]+)\{[01, ]*\}$")  # L6a4{0,1}, with no prefix


def load(text: str, seed: int = 0, with_cusps: bool = False) -> Manifold:
    """Read a signature, a name, a diagram or a SnapPea file's contents, or raise InvalidManifold.

    A manifold with cusps is refused unless `with_cusps` is true. Regina's random generator is
    reset, and SnapPy's is given `seed`, so the triangulation depends on the arguments alone.
    SnapPy only works in the main thread.

    >>> load("4_1", with_cusps=True).isosig
    'cPcbbbiht'
    """
    import regina

    text = _cleaned(text)
    if not text:
        raise InvalidManifold("the input is empty")
    regina.RandomEngine.reseedWithDefault()

    # 1. The contents of a SnapPea file, which begin with "% Triangulation".
    if text.startswith("%"):
        return building.from_file(snappea.parse(text), seed, with_cusps)

    # 2. A diagram, such as DT[4,6,2], or the unknot, which is in none of SnapPy's tables.
    if codes.is_diagram(text) or knots.is_unknot(text):
        return _exterior(lambda: knots.link(text), seed, with_cusps)

    # 3. A connected sum of knots, such as 3_1#4_1, or of closed manifolds, such as RP3#L(5,2).
    summands = standard.summands(text)
    if knots.is_a_sum(summands):
        return _exterior(lambda: knots.connected_sum(summands), seed, with_cusps)
    if len(summands) > 1:
        return _sum_of_closed_manifolds(summands, seed)

    # 4. One of Regina's names, such as L(7,2).
    if standard.is_built(text):
        return building.from_closed(standard.build(text))

    # 5. A signature, such as cPcbbbiht. SnapPy ends that of a closed manifold with "_".
    triangulation = signatures.decode(text.removesuffix("_"))
    if triangulation is not None:
        return building.from_triangulation(triangulation, seed, with_cusps)

    # 6. A dehydration, such as fapaadecedenbokbo.
    triangulation = signatures.rehydrate(text)
    if triangulation is not None:
        return building.from_triangulation(triangulation, seed, with_cusps)

    # 7. Regina's signature of a link, such as dabcabcv-.
    link = codes.from_signature(text)
    if link is not None:
        return _exterior(lambda: LinkRead(link), seed, with_cusps)

    # 8. A name in SnapPy's tables or a decorated signature, with any slopes: m003(-3,1).
    #    This also refuses whatever is none of the above.
    return _named(text, seed, with_cusps)


def diagram_of(text: str) -> PD | None:
    """The diagram of the link whose exterior `load` reads, or None if the text gives no link."""
    # Unfilled cusps do not change the diagram. Nor do LinkInfo's directions change SnapPy's.
    text = _WITH_NO_CUSP_FILLED.sub(r"\g<name>", _cleaned(text))
    text = _WITH_DIRECTIONS.sub(r"\g<name>", text)
    if knots.is_a_link(text) or knots.is_unknot(text):
        return codes.pd_code(knots.spelt_out(text).code)
    summands = standard.summands(text)
    if knots.is_a_sum(summands):
        link = knots.connected_sum(summands).link
    elif signatures.decode(text) is not None:  # `load` takes it for a triangulation's, if it can
        return None
    else:
        link = codes.from_signature(text)
    if link is None:
        return None
    return codes.pd_code(codes.written(link.pdData(), link.countTrivialComponents()))


def _cleaned(text: str) -> str:
    return text.strip().replace("\N{MINUS SIGN}", "-")  # as copied from a paper


def _exterior(read_link: Callable[[], LinkRead], seed: int, with_cusps: bool) -> Manifold:
    """The exterior of a link, which is read only once cusps are allowed and SnapPy is seeded."""
    if not with_cusps:
        raise not_closed("this is a knot or link")
    building.seed_snappy(seed)  # which also loads Spherogram
    link, note = read_link()
    return replace(building.from_cusped(link.complement(), seed), crossings=link.size(), note=note)


def _sum_of_closed_manifolds(summands: list[str], seed: int) -> Manifold:
    """The connected sum. Each summand is oriented as it happens to be.

    The text does not fix the orientations. They do not affect the genus, which is additive.
    """
    import regina

    total = regina.Example3.threeSphere()
    notes = []
    for number, text in enumerate(summands, 1):
        try:
            manifold = load(text, seed, with_cusps=True)
            summand = regina.Triangulation3(manifold.isosig)
            if summand.isIdeal():
                raise InvalidManifold("it has cusps, and is no knot's name or diagram among others")
        except InvalidManifold as error:
            raise InvalidManifold(f"summand {number} of the connected sum: {error}") from None
        if manifold.note:
            notes.append(manifold.note)
        require_size(total.size() + summand.size())
        total.connectedSumWith(summand)
    return replace(building.from_closed(total), note=". ".join(notes))


def _named(text: str, seed: int, with_cusps: bool) -> Manifold:
    """The manifold for a text that `names.parse` reads, with notes on what else it could mean."""
    name = names.parse(text)
    crossings = None if name.slopes else tables.crossings_in(name.base)
    notes = [tables.note_on(name.base)]
    if name.slopes:
        notes.append(tables.note_on_handedness(text))
    elif name.in_knotinfo and knotinfo.diagram(name.in_knotinfo) is None:
        notes.append(f"KnotInfo and LinkInfo list no {name.in_knotinfo}, so SnapPy's was read")
    manifold = building.from_name(name, seed, with_cusps)
    return replace(manifold, crossings=crossings, note=knots.joined_notes(notes))
