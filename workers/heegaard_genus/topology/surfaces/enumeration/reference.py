"""The reference enumerator: Regina's quad-octagon Hilbert basis, and sums that shed a link."""

from __future__ import annotations

import regina

from heegaard_genus.topology.surfaces.coordinates import (
    Surface,
    SurfaceSpace,
    admissible,
    from_regina,
)


def hilbert_basis(space: SurfaceSpace, with_octagon: bool) -> list[Surface]:
    """The fundamental surfaces in quadrilateral or quad-octagon coordinates.

    No progress tracker is passed, so the enumeration cannot be cancelled into a partial list.
    """
    coords = regina.NormalCoords.QuadOct if with_octagon else regina.NormalCoords.Quad
    surfaces = regina.NormalSurfaces(space.tri, coords, regina.NormalList.Fundamental)
    return list(filter(admissible, map(from_regina, surfaces)))


def _ideal_basis(space: SurfaceSpace, least_euler: int, with_octagon: bool) -> list[Surface]:
    """Regina's standard basis: what is fundamental in quadrilaterals is fundamental there too."""
    coords = regina.NormalCoords.AlmostNormal if with_octagon else regina.NormalCoords.Standard
    basis = map(
        from_regina, regina.NormalSurfaces(space.tri, coords, regina.NormalList.Fundamental)
    )
    return [s for s in basis if admissible(s) and s[:, 4:].any() and space.euler(s) >= least_euler]


def reference_surfaces(space: SurfaceSpace, least_euler: int, with_octagon: bool) -> list[Surface]:
    """Surfaces among which are all that `fundamental_surfaces` must return.

    Each is a sum from the basis with its vertex links taken off. Shedding a link costs 2 in χ,
    so with no χ positive every partial sum also has χ ≥ `least_euler`. A sum that sheds k links
    still sheds k without a copy of a summand that occurs more than k times, and then it is that
    summand plus another surface: not fundamental.
    """
    if space.cusps:
        return _ideal_basis(space, least_euler, with_octagon)
    basis = [s for s in hilbert_basis(space, with_octagon) if space.euler(s) >= least_euler]
    if any(space.euler(s) > 0 for s in basis):
        return basis
    most_links = -least_euler // 2
    sums: dict[bytes, Surface] = {}

    def extend(total: Surface, last: int, copies: int) -> None:
        sums[total.tobytes()] = total
        for i in range(last if copies < most_links else last + 1, len(basis)):
            more = total + basis[i]
            more -= more[:, :4].min() * space.link
            if admissible(more) and space.euler(more) >= least_euler:
                extend(more, i, copies + 1 if i == last else 1)

    for i, surface in enumerate(basis):
        extend(surface, i, 1)
    return list(sums.values())
