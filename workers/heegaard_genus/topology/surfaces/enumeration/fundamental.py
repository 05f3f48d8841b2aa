"""Fundamental surfaces with χ above a limit."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from itertools import compress

import numpy as np
import regina

from heegaard_genus.runtime import parallel
from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace, quad_type
from heegaard_genus.topology.triangulations.memo import remembered

from . import tableau, tree
from .corners import telling_corners
from .reference import reference_surfaces


def worth_sharing(space: SurfaceSpace, least_euler: int) -> bool:
    """Whether there are several cores, and the work would outweigh a fork."""
    return parallel.cores > 1 and space.size - 5 * least_euler >= (42 if space.cusps else 34)


def fundamental_surfaces(
    space: SurfaceSpace,
    least_euler: int,
    with_octagon: bool = True,
    known: list[Surface] | None = None,
) -> list[Surface]:
    """The standard fundamental surfaces with χ ≥ `least_euler` and at most one octagon.

    In an ideal triangulation they are fundamental in quadrilateral coordinates instead, so a
    surface is a sum of them only once its links are taken off.

    Vertex links are left out, and the order is that of the coordinates. If there is such a
    surface with χ > 0 then the list holds one, and promises no more than that.

    `known` is this list for a higher limit. It lets several cores share the tree.
    """
    if least_euler == 0 or not worth_sharing(space, least_euler):
        known = None
    elif known is None:
        known = fundamental_surfaces(space, 0, with_octagon)
    if known and max(map(space.euler, known)) > 0:
        return known
    for limit in tableau.ENTRY_LIMITS:
        with suppress(OverflowError):
            found = tree_surfaces(space, least_euler, with_octagon, known, limit)
            # One whole tree meets each summand before its sums, so it has left those out.
            return (
                _in_order(found)
                if known is None and not space.cusps
                else _fundamental(space, found)
            )
    return reference_fundamentals(space, least_euler, with_octagon)


def reference_fundamentals(
    space: SurfaceSpace, least_euler: int, with_octagon: bool = True
) -> list[Surface]:
    """The same list, from Regina's Hilbert basis."""
    return _fundamental(space, reference_surfaces(space, least_euler, with_octagon))


def _fundamental(space: SurfaceSpace, surfaces: list[Surface]) -> list[Surface]:
    return minimal(surfaces, slice(4 if space.cusps else 0, None))


class Fundamentals:
    """One triangulation's fundamental surfaces, enumerated again only to reach a lower χ."""

    def __init__(self, space: SurfaceSpace) -> None:
        self.space = space
        self.found: list[Surface] = []
        self._least_euler: int | None = None

    @staticmethod
    @remembered
    def of(tri: regina.Triangulation3) -> Fundamentals:
        return Fundamentals(SurfaceSpace(tri))

    def down_to(self, least_euler: int) -> list[Surface]:
        if self._least_euler is None or least_euler < self._least_euler:
            known = None if self._least_euler is None else self.found
            self.found = fundamental_surfaces(self.space, least_euler, known=known)
            self._least_euler = least_euler
        return list(compress(self.found, self.space.eulers(self.found) >= least_euler))


def tree_surfaces(
    space: SurfaceSpace,
    least_euler: int,
    with_octagon: bool,
    known: list[Surface] | None = None,
    limit: int = tableau.ENTRY_LIMITS[-1],
) -> list[Surface]:
    """What the tree finds. If any are `known`, in shares, so that some may not be minimal."""
    equations = space.matching_equations[:, :, :7].reshape(-1, 7 * space.size)
    euler, width = space.euler_form[:, :7].flatten(), 7
    if space.cusps:  # a link has χ = 0, so the triangles do not matter, and can be solved for
        lift, width = _triangles_from_quads(space), 3
        equations, euler = _product(equations, lift), euler @ lift
        equations = equations[equations.any(axis=1)]
    corners = np.array(
        [7 * t + v for t, v in ([] if space.cusps else telling_corners(space))], np.int64
    )
    seeds = np.array([_as_row(s, width) for s in known or ()], np.int64).reshape(-1, len(euler) + 1)
    problem = np.ascontiguousarray(equations), euler, corners, least_euler, with_octagon, seeds

    def traverse(share: int, shares: int) -> list[Array]:
        return tree.traverse(*problem, share, shares, limit)

    shares = [traverse(0, 1)] if known is None else parallel.in_shares(traverse)
    rows = np.array([*{row.tobytes(): row for share in shares for row in share}.values()], np.int64)
    rows = rows.reshape(-1, len(euler) + 1)
    surfaces = np.zeros((len(rows), space.size, 10), dtype=np.int64)
    normal = rows[:, :-1] @ lift.T if space.cusps else rows[:, :-1]
    surfaces[:, :, :7] = normal.reshape(-1, space.size, 7)
    (which,) = np.nonzero(rows[:, -1] >= 0)
    t, place = np.divmod(rows[which, -1], width)
    surfaces[which, t, 4:7], surfaces[which, t, 10 - width + place] = 0, 1
    return list(map(space.without_links, surfaces) if space.cusps else surfaces)


def _as_row(surface: Surface, width: int) -> Array:
    """As the tree writes it: an octagon is the two other quadrilaterals."""
    discs, octagon = surface[:, 7 - width : 7].copy(), -1
    for t, kind in np.argwhere(surface[:, 7:]):
        discs[t, -3:], octagon = np.arange(3) != kind, width * (t + 1) - 3 + kind
    return np.append(discs, octagon)


def _product(sparse: Array, other: Array) -> Array:
    """`sparse @ other` without its empty rows. NumPy's own product is slow on integers."""
    rows, columns = np.nonzero(sparse)
    starts = np.flatnonzero(np.diff(rows, prepend=-1))
    return np.add.reduceat(sparse[rows, columns, None] * other[columns], starts)


def _triangles_from_quads(space: SurfaceSpace) -> Array:
    """The 7n coordinates as linear forms in the 3n quadrilaterals, up to copies of the links.

    Each matching equation gives one triangle from its neighbour in a link. We follow a spanning
    tree of each link; the equations that are left say that the surface closes up.
    """
    lift = np.zeros((space.size, 7, 3 * space.size), dtype=np.int64)
    lift[:, 4:] = np.eye(3 * space.size, dtype=np.int64).reshape(space.size, 3, -1)
    beside = defaultdict(list)
    for sides in space.faces.tolist():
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
    return lift.reshape(7 * space.size, -1)


def minimal(surfaces: list[Surface], discs: slice = slice(None)) -> list[Surface]:
    """Those of these distinct surfaces that have no other as a summand in these discs, in order."""
    if not surfaces:
        return []
    table = np.array(surfaces)[:, :, discs].reshape(len(surfaces), -1)
    used = np.packbits(np.array(surfaces)[:, :, 4:].reshape(len(surfaces), -1) > 0, axis=1)
    masks = np.pad(used, ((0, 0), (0, -used.shape[1] % 8))).view(np.int64).T.copy()
    kept = []
    for surface, row, others in zip(surfaces, table, ~masks.T[:, :, None], strict=True):
        within = table[~(masks & others).any(axis=0)]  # those that use no other quadrilateral
        if len(within) == 1 or (within <= row).all(axis=1).sum() == 1:
            kept.append(surface)
    return _in_order(kept)


def _in_order(surfaces: list[Surface]) -> list[Surface]:
    return sorted(surfaces, key=lambda s: s.astype(">i8").tobytes())  # as the numbers would sort
