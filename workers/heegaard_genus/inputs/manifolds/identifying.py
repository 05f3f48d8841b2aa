"""Which manifold an answer is about, for the reader.

This is numerical, and no bound rests on it.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import tables
from heegaard_genus.inputs.links.planar import PD
from heegaard_genus.inputs.notations import names
from heegaard_genus.runtime import loading

from . import censuses, volume
from .reading import Manifold, diagram_of, load

_LARGEST = 60  # tetrahedra; no table of SnapPy's has more
_ROUNDS = 30  # of the search for a common triangulation, for each name that is tried


def identified(text: str, manifold: Manifold, cusps: int, size: int) -> tuple[Manifold, list[str]]:
    """With its volume and crossing number, where SnapPy knows them; and its other names."""
    given = None
    with suppress(InvalidManifold):
        given = names.parse(text)
    if size > _LARGEST or not (cusps or (given and manifold.volume)):
        return manifold, []
    snappy, found = loading.snappy(), []
    with suppress(RuntimeError, ValueError):
        if given and not cusps:
            opened, slopes = given.open()
            opened.dehn_fill([(int(p), int(q)) for p, q in slopes])
        else:
            opened = snappy.Triangulation(manifold.isosig)
            manifold = replace(manifold, volume=manifold.volume or volume.computed(opened))
        twins = opened.with_hyperbolic_structure().identify() if manifold.volume else []
        found = [twin.name() if cusps else repr(twin) for twin in twins]
    # A knot's exterior fixes the knot. A link's does not, so its crossings stay as they were given.
    numbers = [n for name in found if cusps == 1 and (n := tables.crossings_in(name))]
    others = [name for name in dict.fromkeys(found) if name != text.strip()]
    return replace(manifold, crossings=next(iter(numbers), manifold.crossings)), others


def diagram_of_row(row: Any, given: str | None) -> tuple[PD, str | None]:
    """From the text that was given; or else from a name, and that name. Or raise ValueError.

    A table's names are the user's labels, so one counts only if it is of the row's manifold. That
    leaves the handedness open and, with several cusps, the link.
    """
    if given and (code := diagram_of(given)):
        return code, None
    for name in filter(None, chain([row.name], _names_of_the_knot(row))):
        if (
            row.cusps > 1
            and row.crossings
            and tables.crossings_in(name) not in (None, row.crossings)
        ):
            continue
        with suppress(InvalidManifold, RuntimeError):
            if (code := diagram_of(name)) and _are_alike(row.isosig, load(name, 0, True).isosig):
                return code, name
    example = "K11n34" if row.cusps == 1 else "L5a1, since an exterior does not determine a link"
    raise ValueError(
        f"no diagram of it is known: ask for it alone, as a code or by a name such as {example}"
    )


def _names_of_the_knot(row: Any) -> Iterator[str]:
    """Names that a row with one cusp may have in SnapPy's tables. The caller confirms each."""
    if row.cusps != 1:
        return
    yield from (row.other_names or "").split(", ")
    if (row.tetrahedra or 0) <= _LARGEST:  # a census leaves out the other names
        yield from identified("", Manifold(row.isosig, row.volume), 1, row.tetrahedra or 0)[1]
    if not row.volume and row.crossings:  # SnapPy identifies hyperbolic manifolds only
        yield from censuses.knots_without_volume(row.crossings)


def _are_alike(isosig: str, other: str) -> bool:
    import regina

    from .matching import mismatch

    one, another = map(regina.Triangulation3.fromIsoSig, (isosig, other))
    return mismatch(one, another, _ROUNDS) is None
