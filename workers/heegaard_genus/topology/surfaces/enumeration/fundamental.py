"""The fundamental surfaces whose χ is at least a given limit.

A surface is *fundamental* if it is not the sum of two surfaces that are not empty. The complete
search proves a lower bound by trying all sums of these, so the list must miss none. `tree` says
why it does not. The other terms are those of `surfaces.coordinates`.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import compress

import numpy as np
import regina

from heegaard_genus.runtime import parallel
from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.surfaces.coordinates import (
    FIRST_QUAD,
    NORMAL_DISCS,
    Surface,
    SurfaceSpace,
)
from heegaard_genus.topology.triangulations.memo import remembered

from . import tableau, tree
from .corners import telling_corners
from .reference import reference_surfaces
from .unknowns import Unknowns

# The effort of a search is counted in tetrahedra, and a limit on χ that is lower by 1 counts as
# `_TETRAHEDRA_PER_EULER` more. From these efforts on, several cores repay the time taken to fork.
_TETRAHEDRA_PER_EULER = 5
_CLOSED_EFFORT_TO_SHARE = 34
_IDEAL_EFFORT_TO_SHARE = 42


def worth_sharing(space: SurfaceSpace, least_euler: int) -> bool:
    """Whether there are several cores, and a search down to this χ is large enough to use them."""
    effort = space.size + _TETRAHEDRA_PER_EULER * -least_euler
    enough = _IDEAL_EFFORT_TO_SHARE if space.cusps else _CLOSED_EFFORT_TO_SHARE
    return parallel.cores > 1 and effort >= enough


def fundamental_surfaces(
    space: SurfaceSpace,
    least_euler: int,
    with_octagon: bool = True,
    known: list[Surface] | None = None,
) -> list[Surface]:
    """The admissible fundamental surfaces with χ ≥ `least_euler`, other than links, sorted.

    If one of them has χ > 0, then the list holds such a surface, and promises no more than that.

    In a closed triangulation they are fundamental in standard coordinates. In an ideal one they
    are fundamental in quadrilateral coordinates, so another surface is a sum of them only up to
    copies of the links.

    Args:
        least_euler: The limit, which must not be positive.
        with_octagon: Whether to list the surfaces with one octagon, as well as the normal ones.
        known: This same list for a higher limit, if it is at hand. Several cores need one in
            order to share the tree. It does not change the result.
    """
    if least_euler == 0 or not worth_sharing(space, least_euler):
        known = None  # so one core searches the whole tree
    elif known is None:
        known = fundamental_surfaces(space, 0, with_octagon)
    if known and max(map(space.euler, known)) > 0:
        return known
    for limit in tableau.ENTRY_LIMITS:
        with suppress(OverflowError):  # then nothing of this attempt is kept
            found = tree_surfaces(space, least_euler, with_octagon, known, limit)
            if known is None and not space.cusps:
                # One whole tree meets each summand before its sums, so it has left those out.
                return _in_order(found)
            return _without_sums(space, found)
    return reference_fundamentals(space, least_euler, with_octagon)


def reference_fundamentals(
    space: SurfaceSpace, least_euler: int, with_octagon: bool = True
) -> list[Surface]:
    """The same list as `fundamental_surfaces` gives, but from Regina's Hilbert basis."""
    return _without_sums(space, reference_surfaces(space, least_euler, with_octagon))


class Fundamentals:
    """One triangulation's fundamental surfaces, enumerated again only to reach a lower χ.

    `found` is the list for the lowest limit that has been asked for.
    """

    def __init__(self, space: SurfaceSpace) -> None:
        self.space = space
        self.found: list[Surface] = []
        self._least_euler: int | None = None

    @staticmethod
    @remembered
    def of(tri: regina.Triangulation3) -> Fundamentals:
        """The instance for this triangulation, which is remembered so that stages share it."""
        return Fundamentals(SurfaceSpace(tri))

    def down_to(self, least_euler: int) -> list[Surface]:
        """The list of `fundamental_surfaces` for this limit, with octagons."""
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
    """The surfaces that `tree.traverse` finds, each once, in the order in which it finds them.

    If `known` is given, the cores share the tree. The list may then also hold sums whose summands
    fell to another core. Raises OverflowError if an entry of a tableau reaches `limit`.
    """
    unknowns = Unknowns(space)
    corners = [] if space.cusps else telling_corners(space)
    triangles = np.array([NORMAL_DISCS * t + vertex for t, vertex in corners], np.int64)
    known_vectors = unknowns.vectors(known or [])

    def traverse(share: int, shares: int) -> list[Array]:
        return tree.traverse(
            unknowns.equations,
            unknowns.euler,
            triangles,
            least_euler,
            with_octagon,
            known_vectors,
            share,
            shares,
            limit,
        )

    found_by_share = [traverse(0, 1)] if known is None else parallel.in_shares(traverse)
    distinct = {vector.tobytes(): vector for found in found_by_share for vector in found}
    return unknowns.surfaces(list(distinct.values()))


def _without_sums(space: SurfaceSpace, surfaces: list[Surface]) -> list[Surface]:
    """The minimal surfaces, in the coordinates in which "fundamental" is meant for this space."""
    return minimal(surfaces, slice(FIRST_QUAD, None) if space.cusps else slice(None))


def minimal(surfaces: list[Surface], discs: slice = slice(None)) -> list[Surface]:
    """Those of these distinct surfaces that have none of the others as a summand, sorted.

    A summand has no more discs of any type than its sum. Only the columns `discs` are compared,
    and they must include the quadrilaterals and the octagons.
    """
    if not surfaces:
        return []
    stack = np.array(surfaces)
    compared = stack[:, :, discs].reshape(len(surfaces), -1)
    uses = _types_used(stack)
    lacks = ~uses.T[:, :, None]  # for each surface, a column of words
    kept = []
    for surface, ours, we_lack in zip(surfaces, compared, lacks, strict=True):
        # A quick test first: a summand uses no type that we lack. Both tests pass our own row.
        possible = compared[~(uses & we_lack).any(axis=0)]
        if len(possible) == 1 or (possible <= ours).all(axis=1).sum() == 1:
            kept.append(surface)
    return _in_order(kept)


def _types_used(stack: Array) -> Array:
    """The quadrilaterals and octagons of each surface, as a column of 64-bit words of flags."""
    flags = stack[:, :, FIRST_QUAD:].reshape(len(stack), -1) > 0
    as_bytes = np.packbits(flags, axis=1)
    padding = -as_bytes.shape[1] % 8  # up to a whole word
    return np.pad(as_bytes, ((0, 0), (0, padding))).view(np.int64).T.copy()


def _in_order(surfaces: list[Surface]) -> list[Surface]:
    """Sorted by their coordinates. Big-endian bytes sort as the numbers do, and more quickly."""
    return sorted(surfaces, key=lambda surface: surface.astype(">i8").tobytes())
