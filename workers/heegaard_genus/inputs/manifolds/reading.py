"""Reading a text as a connected, orientable triangulation.

`grammar` says what the text is. Here each kind of expression is sent to what builds it.

Regina and SnapPy are imported inside functions: a supervising process needs neither, and a
Regina signature does not need SnapPy.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs import grammar
from heegaard_genus.inputs.grammar.checking import check
from heegaard_genus.inputs.grammar.expressions import (
    BranchedCover,
    Brieskorn,
    Dehydration,
    Expression,
    GraphManifold,
    LensSpace,
    Signature,
    SnapPeaFile,
    SphericalSpace,
    Sum,
    TorusBundle,
    is_link,
    link_and_slopes,
    without_mirrors,
)
from heegaard_genus.inputs.grammar.parsing import parsed
from heegaard_genus.inputs.links import knotinfo, tables
from heegaard_genus.inputs.links.planar import PD
from heegaard_genus.inputs.notations import seifert, signatures, snappea
from heegaard_genus.inputs.notations.names import Name
from heegaard_genus.inputs.notations.refusals import not_closed, require_size
from heegaard_genus.inputs.notations.seifert import SeifertSpace

from . import building, knots, notes, surgery
from .building import Manifold

if TYPE_CHECKING:
    from regina import Triangulation3


def load(text: str, seed: int = 0, with_cusps: bool = False) -> Manifold:
    """Read any text that docs/inputs.md describes, or raise InvalidManifold.

    A manifold with cusps is refused unless `with_cusps` is true. Regina's random generator is
    reset, and SnapPy's is given `seed`, so the triangulation depends on the arguments alone.
    SnapPy only works in the main thread.

    >>> load("4_1", with_cusps=True).isosig
    'cPcbbbiht'
    """
    return build(grammar.read(text), seed, with_cusps)


def diagram_of(text: str) -> PD | None:
    """The diagram of the link whose exterior `load` reads, or None if the text gives no link."""
    expression = parsed(text)
    if expression is None:
        return None
    link, slopes = link_and_slopes(expression)
    if not is_link(link) or any(p != 0 or q != 0 for p, q in slopes):
        return None
    check(link)
    return knots.diagram(link)


def build(expression: Expression, seed: int = 0, with_cusps: bool = False) -> Manifold:
    """What `load` gives, for an expression that has been checked."""
    import regina

    regina.RandomEngine.reseedWithDefault()
    link, slopes = link_and_slopes(expression)
    if is_link(link):
        if slopes:
            return surgery.surgery(link, slopes, seed, with_cusps)
        return _exterior(link, seed, with_cusps)
    match expression:
        case Name():
            return _named(expression, seed, with_cusps)
        case Signature(text):
            return building.from_triangulation(signatures.decode(text), seed, with_cusps)
        case Dehydration(text):
            return building.from_triangulation(signatures.rehydrate(text), seed, with_cusps)
        case SnapPeaFile(text):
            return building.from_file(snappea.parse(text), seed, with_cusps)
        case Sum(summands):
            return _sum_of_closed_manifolds(summands, seed)
        case BranchedCover():
            return surgery.branched_cover(expression, seed)
        case SeifertSpace() if expression.punctures > 0 and not with_cusps:
            raise not_closed("this Seifert fibred space has boundary")
    triangulation = _from_invariants(expression)
    if triangulation.isClosed():
        return building.from_closed(triangulation)
    triangulation.makeIdeal()
    return building.from_cusped(triangulation, seed)


def _exterior(link: Expression, seed: int, with_cusps: bool) -> Manifold:
    """The exterior of a link, which is also that of its mirror image."""
    original, _ = without_mirrors(link)
    if isinstance(original, Name) and not knots.is_unknot(original):
        return _named(original, seed, with_cusps)
    if not with_cusps:
        raise not_closed("this is a knot or link", "give a slope after it, as in T(2,5)(1,1); or, ")
    building.seed_snappy(seed)  # which also loads Spherogram
    found = knots.simplified(link)
    manifold = building.from_cusped(found.complement(), seed)
    note = notes.joined([notes.on_hidden_sum(link, found), *notes.on_exterior(link)])
    return replace(manifold, crossings=found.size(), note=note)


def _named(name: Name, seed: int, with_cusps: bool) -> Manifold:
    """A manifold in SnapPy's tables or a decorated signature, unless it is a surgery on a link."""
    said = [tables.note_on(name.base)]
    if name.in_knotinfo and not name.slopes and knotinfo.diagram(name.in_knotinfo) is None:
        said.append(f"KnotInfo and LinkInfo list no {name.in_knotinfo}, so SnapPy's was read")
    manifold = building.from_name(name, seed, with_cusps)
    crossings = tables.crossings_in(name.base)
    return replace(manifold, crossings=crossings, note=notes.joined(said))


def _from_invariants(expression: Expression) -> Triangulation3:
    """Triangulate a Brieskorn manifold, or one that has a name of Regina's."""
    import regina

    from . import graph_manifolds  # which imports Regina at its top

    match expression:
        case LensSpace(0, _):
            return regina.Example3.lens(0, 1)
        case LensSpace(p, q):
            return regina.Example3.lens(abs(p), q % abs(p))  # Regina wants 0 ≤ q < p
        case TorusBundle(monodromy):
            return graph_manifolds.torus_bundle(monodromy)
        case GraphManifold(spaces, matrices):
            return graph_manifolds.graph_manifold(spaces, matrices)
        case Brieskorn(exponents):
            return graph_manifolds.seifert_space(seifert.brieskorn(exponents))
        case SphericalSpace(family, order, cyclic_order):
            return graph_manifolds.seifert_space(seifert.spherical(family, order, cyclic_order))
    assert isinstance(expression, SeifertSpace)
    return graph_manifolds.seifert_space(expression)


def _sum_of_closed_manifolds(summands: tuple[Expression, ...], seed: int) -> Manifold:
    """The connected sum. Each summand is oriented as it happens to be.

    The text does not fix the orientations. They do not affect the genus, which is additive.
    """
    import regina

    total = regina.Example3.threeSphere()
    said = []
    for number, expression in enumerate(summands, 1):
        try:
            manifold = build(expression, seed, with_cusps=True)
            summand = regina.Triangulation3(manifold.isosig)
            if summand.isIdeal():
                raise InvalidManifold("it has cusps, and is no knot's name or diagram among others")
        except InvalidManifold as error:
            raise InvalidManifold(f"summand {number} of the connected sum: {error}") from None
        said.append(manifold.note)
        require_size(total.size() + summand.size())
        total.connectedSumWith(summand)
    return replace(building.from_closed(total), note=notes.joined(said))
