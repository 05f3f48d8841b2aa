"""Fundamental surfaces with χ above a limit, and their compatible sums."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ..jit import Array
from . import tree
from .coordinates import Complex, Surface, admissible, has_link, quad_type
from .reference import reference_surfaces


def fundamental_surfaces(cx: Complex, least_euler: int, with_octagon: bool = True) -> list[Surface]:
    """The standard fundamental surfaces with χ ≥ `least_euler` and at most one octagon.

    In an ideal triangulation they are fundamental in quadrilateral coordinates instead, so a
    surface is a sum of them only once its links are taken off.

    Vertex links are left out, and the order is that of the coordinates. If there is such a
    surface with χ > 0 then the list holds one, and promises no more than that.
    """
    try:
        return _fundamental(cx, tree_surfaces(cx, least_euler, with_octagon))
    except OverflowError:
        return reference_fundamentals(cx, least_euler, with_octagon)


def reference_fundamentals(
    cx: Complex, least_euler: int, with_octagon: bool = True
) -> list[Surface]:
    """The same list, from Regina's Hilbert basis."""
    return _fundamental(cx, reference_surfaces(cx, least_euler, with_octagon))


def _fundamental(cx: Complex, surfaces: list[Surface]) -> list[Surface]:
    return minimal(surfaces, slice(4 if cx.cusps else 0, None))


class Fundamentals:
    """One triangulation's fundamental surfaces, enumerated again only to reach a lower χ."""

    def __init__(self, cx: Complex) -> None:
        self.cx = cx
        self.found: list[Surface] = []
        self._least_euler: int | None = None

    def down_to(self, least_euler: int) -> list[Surface]:
        if self._least_euler is None or least_euler < self._least_euler:
            self.found = fundamental_surfaces(self.cx, least_euler)
            self._least_euler = least_euler
        return [surface for surface in self.found if self.cx.euler(surface) >= least_euler]


def tree_surfaces(cx: Complex, least_euler: int, with_octagon: bool) -> list[Surface]:
    equations = cx.matching_equations[:, :, :7].reshape(-1, 7 * cx.size)
    euler, width = cx.euler_form[:, :7].flatten(), 7
    if cx.cusps:  # a link has χ = 0, so the triangles do not matter, and can be solved for
        lift, width = _triangles_from_quads(cx), 3
        equations, euler = _product(equations, lift), euler @ lift
        equations = equations[equations.any(axis=1)]
    surfaces = []
    arguments = (euler, width, least_euler, with_octagon, tree.ENTRY_LIMIT)
    for row in tree.traverse(np.ascontiguousarray(equations), *arguments):
        surface = np.zeros((cx.size, 10), dtype=np.int64)
        surface[:, :7] = (lift @ row[:-1] if cx.cusps else row[:-1]).reshape(-1, 7)
        if row[-1] >= 0:
            t, kind = divmod(row[-1], 3)
            surface[t, 4:7], surface[t, 7 + kind] = 0, 1
        surfaces.append(cx.without_links(surface) if cx.cusps else surface)
    return surfaces


def _product(sparse: Array, other: Array) -> Array:
    """`sparse @ other` without its empty rows. NumPy's own product is slow on integers."""
    rows, columns = np.nonzero(sparse)
    starts = np.flatnonzero(np.diff(rows, prepend=-1))
    return np.add.reduceat(sparse[rows, columns, None] * other[columns], starts)


def _triangles_from_quads(cx: Complex) -> Array:
    """The 7n coordinates as linear forms in the 3n quadrilaterals, up to copies of the links.

    Each matching equation gives one triangle from its neighbour in a link. We follow a spanning
    tree of each link; the equations that are left say that the surface closes up.
    """
    lift = np.zeros((cx.size, 7, 3 * cx.size), dtype=np.int64)
    lift[:, 4:] = np.eye(3 * cx.size, dtype=np.int64).reshape(cx.size, 3, -1)
    beside = defaultdict(list)
    for sides in cx.faces.tolist():
        for c in (1, 2, 3):
            here, there = ((s[0], s[c], 3 * s[0] + quad_type(s[c], s[4])) for s in sides)
            beside[here[:2]].append((here[2], there))
            beside[there[:2]].append((there[2], here))
    reached = set()
    for root in beside:
        todo = [] if root in reached else [root]
        reached.add(root)
        for corner in todo:
            for quad, (t, v, other_quad) in beside[corner]:
                if (t, v) not in reached:
                    reached.add((t, v))
                    todo.append((t, v))
                    lift[t, v] = lift[corner]
                    lift[t, v, quad] += 1
                    lift[t, v, other_quad] -= 1
    return lift.reshape(7 * cx.size, -1)


def minimal(surfaces: list[Surface], discs: slice = slice(None)) -> list[Surface]:
    """Those of these distinct surfaces that have no other as a summand in these discs, in order."""
    table = np.array([s[:, discs].ravel() for s in surfaces])
    kept = [s for s in surfaces if (table <= s[:, discs].ravel()).all(axis=1).sum() == 1]
    return sorted(kept, key=lambda s: s.astype(">i8").tobytes())  # as the numbers would sort


def compatible(surface: Surface) -> bool:
    """Whether a sum is a surface with no vertex link, as part of a connected one must be."""
    return admissible(surface) and not has_link(surface)


def compatible_with(surface: Surface, others: Array) -> list[int]:
    """The places in a stack of surfaces of those whose sum with this one is `compatible`."""
    total = others + surface
    fits = ((total[:, :, 4:] > 0).sum(axis=2) <= 1).all(axis=1)
    fits &= (total[:, :, 7:].sum(axis=(1, 2)) <= 1) & ~total[:, :, :4].all(axis=(1, 2))
    return np.flatnonzero(fits).tolist()


def sums(cx: Complex, surfaces: Sequence[Surface], euler: int) -> Iterator[Surface]:
    """The admissible sums with this χ < 0 of those of the surfaces that have χ < 0.

    In a closed triangulation, those that hold the link are left out.
    """
    parts = [(chi, s, *_masks(s)) for s in surfaces if euler <= (chi := cx.euler(s)) < 0]
    parts.sort(key=lambda part: -part[0])

    def extend(total: Surface, barred: int, first: int, missing: int) -> Iterator[Surface]:
        for i in range(first, len(parts)):
            chi, part, uses, bars = parts[i]
            if chi < missing:
                return
            if not uses & barred and (chi == missing or 2 * chi >= missing):
                more = total + part
                if not cx.cusps and has_link(more):
                    continue
                yield from (
                    [more] if chi == missing else extend(more, barred | bars, i, missing - chi)
                )

    return extend(0 * cx.link, 0, 0, euler)


def _masks(surface: Surface) -> tuple[int, int]:
    """As bits: the kinds of quadrilateral and octagon that it uses, and those that it bars."""
    uses = surface[:, 4:] > 0
    bars = uses.any(axis=1, keepdims=True) & ~uses
    bars[:, 3:] |= uses[:, 3:].any()
    return int.from_bytes(np.packbits(uses).tobytes()), int.from_bytes(np.packbits(bars).tobytes())
