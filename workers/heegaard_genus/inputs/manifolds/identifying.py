"""The names, volume and diagram of the manifold that an answer is about, for the reader.

This is numerical, and no bound rests on it.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.grammar.parsing import parsed_name
from heegaard_genus.inputs.links import tables
from heegaard_genus.inputs.links.planar import PD
from heegaard_genus.runtime import loading

from . import censuses, volume
from .building import Manifold
from .reading import diagram_of, load

_LARGEST = 60  # tetrahedra; no table of SnapPy's has more
_ROUNDS = 30  # of the search for a common triangulation, for each name that is tried


def identified(text: str, manifold: Manifold, cusps: int, size: int) -> tuple[Manifold, list[str]]:
    """Look a manifold up in SnapPy's tables. It was read from `text`, and has `size` tetrahedra.

    Return it with its volume and crossing number, where SnapPy knows them, and its other names.
    """
    given = parsed_name(text)
    # SnapPy identifies a closed manifold only as a hyperbolic filling of a cusped one.
    filling = given if cusps == 0 and manifold.volume else None
    if size > _LARGEST or (cusps == 0 and filling is None):
        return manifold, []

    snappy = loading.snappy()
    found = []
    with suppress(RuntimeError, ValueError):  # SnapPy gives up on some manifolds
        if filling is not None:
            opened, slopes = filling.open()
            opened.dehn_fill([(int(p), int(q)) for p, q in slopes])
        else:
            opened = snappy.Triangulation(manifold.isosig)
            manifold = replace(manifold, volume=manifold.volume or volume.computed(opened))
        if manifold.volume:
            isometric = opened.with_hyperbolic_structure().identify()
            # A closed manifold's name needs its slopes, which only `repr` adds.
            found = [each.name() if cusps > 0 else repr(each) for each in isometric]

    # A knot's exterior fixes the knot. A link's does not, so its crossings stay as they were given.
    if cusps == 1:
        crossing_numbers = filter(None, map(tables.crossings_in, found))
        manifold = replace(manifold, crossings=next(crossing_numbers, manifold.crossings))
    return manifold, [name for name in dict.fromkeys(found) if name != text.strip()]


def diagram_of_row(row: Any, given: str | None) -> tuple[PD, str | None]:
    """Find a diagram of the link whose exterior a result's `row` is about, or raise ValueError.

    If `given`, the text that the row was computed from, yields one, return that diagram and None.
    Otherwise return the diagram for one of the row's names, and that name. A table's names are the
    user's labels, so one counts only if it is shown to be of the row's manifold. That leaves the
    handedness open and, with several cusps, the link.
    """
    if given and (code := diagram_of(given)):
        return code, None
    for name in chain([row.name], _names_of_the_knot(row)):
        if not name or _names_another_link(name, row):
            continue
        with suppress(InvalidManifold, RuntimeError):
            code = diagram_of(name)
            if code and _are_one_manifold(row.isosig, load(name, with_cusps=True).isosig):
                return code, name
    example = "K11n34" if row.cusps == 1 else "L5a1, since an exterior does not determine a link"
    raise ValueError(
        f"no diagram of it is known: ask for it alone, as a code or by a name such as {example}"
    )


def _names_another_link(name: str, row: Any) -> bool:
    """Whether the row is of a link with several components, and the name has other crossings."""
    if row.cusps > 1 and row.crossings:
        return tables.crossings_in(name) not in (None, row.crossings)
    return False


def _names_of_the_knot(row: Any) -> Iterator[str]:
    """Names that a row with one cusp may have in SnapPy's tables. The caller confirms each."""
    if row.cusps != 1:
        return
    yield from (row.other_names or "").split(", ")
    size = row.tetrahedra or 0
    if size <= _LARGEST:  # a census leaves out the other names, so we look them up again
        _, other_names = identified("", Manifold(row.isosig, row.volume), cusps=1, size=size)
        yield from other_names
    if not row.volume and row.crossings:  # SnapPy identifies hyperbolic manifolds only
        yield from censuses.knots_without_volume(row.crossings)


def _are_one_manifold(isosig: str, other: str) -> bool:
    """Whether a short search shows the two to be homeomorphic. False proves nothing."""
    import regina

    from .matching import mismatch

    one, another = map(regina.Triangulation3.fromIsoSig, (isosig, other))
    return mismatch(one, another, _ROUNDS) is None
