"""Building the triangulation that we compute with, once `reading` knows what a text is.

It is closed with one vertex, or it is ideal and every vertex is a cusp. Throughout, `seed` is for
SnapPy's random generator, and a manifold with cusps is refused unless `with_cusps` is true.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.notations import names, signatures, snappea
from heegaard_genus.inputs.notations.refusals import require_closed, require_manifold
from heegaard_genus.runtime import loading

from . import censuses, volume
from .simplifying import has_only_cusps, simplified_closed, simplified_cusped

if TYPE_CHECKING:
    from regina import Triangulation3

_KEEP_UP_TO = 50  # tetrahedra; a small triangulation with no spare vertex is the user's own choice
_SNAPPY_SEEDS = 2**31  # its seed is a C int
_LINK_NAME = re.compile(r"L|\d+\^")  # the start of L5a1 or 5^2_1


@dataclass(frozen=True)
class Manifold:
    """A closed or ideal triangulation, and what else is known of it."""

    isosig: str  # the triangulation's isomorphism signature
    volume: float | None = None  # hyperbolic, and for information only
    crossings: int | None = None  # of the link's diagram or name, if it was given as a link
    note: str = ""  # for the user, if the text could have meant another manifold


def seed_snappy(seed: int) -> None:
    """Load SnapPy, and seed its random generator."""
    loading.snappy().SnapPy.set_rand_seed(seed % _SNAPPY_SEEDS)


def from_closed(triangulation: Triangulation3) -> Manifold:
    """Simplify a triangulation that is known to be of a closed manifold."""
    return Manifold(simplified_closed(triangulation).isoSig())


def from_cusped(triangulation: Triangulation3, seed: int) -> Manifold:
    """Simplify a triangulation that is known to be of a cusped manifold, and find its volume."""
    seed_snappy(seed)
    small, found_volume = simplified_cusped(triangulation)
    return Manifold(small.isoSig(), found_volume)


def from_triangulation(triangulation: Triangulation3, seed: int, with_cusps: bool) -> Manifold:
    """Check a triangulation, and simplify it only if it is large or has a spare vertex.

    Boundary tori that are made of triangles become cusps.
    """
    if with_cusps:
        if triangulation.isValid() and triangulation.hasBoundaryTriangles():
            if any(surface.eulerChar() != 0 for surface in triangulation.boundaryComponents()):
                raise InvalidManifold("the manifold has boundary that is not a torus")
            triangulation.makeIdeal()
        require_manifold(triangulation)
    else:
        require_closed(triangulation)

    is_small = triangulation.size() <= _KEEP_UP_TO
    if triangulation.isIdeal():
        if is_small and has_only_cusps(triangulation):
            return Manifold(triangulation.isoSig())
        return from_cusped(triangulation, seed)
    if is_small and triangulation.countVertices() == 1:
        return Manifold(triangulation.isoSig())
    return from_closed(triangulation)


def from_file(file: snappea.File, seed: int, with_cusps: bool) -> Manifold:
    """The manifold of a SnapPea file, filled along the file's slopes."""
    if file.triangulation.isClosed():
        return from_closed(file.triangulation)
    if not file.slopes:  # the file does not list its cusps
        return from_triangulation(file.triangulation, seed, with_cusps)
    seed_snappy(seed)
    cusped, slopes = file.open()
    return _filled(cusped, slopes, seed, with_cusps)


def from_name(name: names.Name, seed: int, with_cusps: bool) -> Manifold:
    """The manifold with this name or decorated signature, filled along the slopes after it."""
    stored = None if name.is_a_filling_of_knotinfos else censuses.stored(name.base)
    if stored is not None and with_cusps and not name.slopes:
        # Nothing is filled, so the table's own triangulation will do.
        triangulation = signatures.decode(stored.isosig)
        if triangulation is not None:
            stored_volume = _stored_volume(name.base, stored, seed)
            manifold = from_triangulation(triangulation, seed, with_cusps)
            return replace(manifold, volume=stored_volume)
    seed_snappy(seed)
    if stored is not None and name.slopes:
        cusped, slopes = _in_snappy(stored.decorated), name.slopes
    else:
        cusped, slopes = name.open()
    return _filled(cusped, slopes, seed, with_cusps, name.base)


def _stored_volume(name: str, stored: censuses.Stored, seed: int) -> float | None:
    """The volume in SnapPy's table, or None if the manifold does not seem to be hyperbolic."""
    found = volume.if_hyperbolic(stored.volume)
    # The tables of links record a volume even where SnapPy's solution is degenerate.
    if found and _LINK_NAME.match(name):
        seed_snappy(seed)
        if volume.computed(_in_snappy(stored.isosig)) is None:
            return None
    return found


def _in_snappy(signature: str) -> Any:
    """SnapPy's triangulation for a signature from its own tables, decorated or not.

    Its constructor would first try the text as a name in every table.
    """
    triangulation = loading.snappy().Triangulation("empty")
    triangulation._from_isosig(signature)
    return triangulation


def from_surgery(cusped: Any, slopes: names.Slopes, seed: int, with_cusps: bool) -> Manifold:
    """Fill SnapPy's triangulation of a diagram's exterior, or of a cover of that."""
    return _filled(cusped, slopes, seed, with_cusps, from_a_diagram=True)


def _filled(
    cusped: Any,
    slopes: names.Slopes,
    seed: int,
    with_cusps: bool,
    name: str | None = None,
    from_a_diagram: bool = False,
) -> Manifold:
    """Fill SnapPy's triangulation. With its `name`, a census may supply the filling's volume."""
    import regina

    from . import fillings  # which imports Regina at its top

    isosig = fillings.fill(cusped, slopes, with_cusps, from_a_diagram)
    if with_cusps:
        triangulation = regina.Triangulation3(isosig)
        if triangulation.isIdeal():
            return from_cusped(triangulation, seed)
    recorded = None if name is None else volume.recorded(name, slopes)
    return Manifold(isosig, recorded or volume.computed(cusped))
