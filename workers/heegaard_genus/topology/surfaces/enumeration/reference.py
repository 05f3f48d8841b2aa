"""The reference enumerator, which starts from Regina's Hilbert bases and uses no compiled code.

It is far slower than `tree`. It takes over if that overflows, and the tests compare the two.
"""

from __future__ import annotations

import regina

from heegaard_genus.topology.surfaces.coordinates import (
    FIRST_QUAD,
    Surface,
    SurfaceSpace,
    admissible,
    from_regina,
)


def _admissible_basis(space: SurfaceSpace, coords: regina.NormalCoords) -> list[Surface]:
    """Regina's fundamental surfaces in these coordinates, if they are admissible.

    No progress tracker is passed, so the enumeration cannot be cancelled into a partial list.
    """
    surfaces = regina.NormalSurfaces(space.tri, coords, regina.NormalList.Fundamental)
    return list(filter(admissible, map(from_regina, surfaces)))


def hilbert_basis(space: SurfaceSpace, with_octagon: bool) -> list[Surface]:
    """The admissible fundamental surfaces in quadrilateral or quad-octagon coordinates."""
    coords = regina.NormalCoords.QuadOct if with_octagon else regina.NormalCoords.Quad
    return _admissible_basis(space, coords)


def reference_surfaces(space: SurfaceSpace, least_euler: int, with_octagon: bool) -> list[Surface]:
    """A list that holds all that `fundamental_surfaces` must return, and perhaps sums of those."""
    if space.cusps:
        return _in_ideal(space, least_euler, with_octagon)
    return _in_closed(space, least_euler, with_octagon)


def _in_ideal(space: SurfaceSpace, least_euler: int, with_octagon: bool) -> list[Surface]:
    """The standard fundamental surfaces within the limit, other than the links.

    A surface without links that is fundamental in quadrilateral coordinates is among them, since
    two summands in standard coordinates would both have quadrilaterals or octagons.
    """
    coords = regina.NormalCoords.AlmostNormal if with_octagon else regina.NormalCoords.Standard
    return [
        surface
        for surface in _admissible_basis(space, coords)
        if surface[:, FIRST_QUAD:].any() and space.euler(surface) >= least_euler
    ]


def _in_closed(space: SurfaceSpace, least_euler: int, with_octagon: bool) -> list[Surface]:
    """The sums from `hilbert_basis` that could be fundamental in standard coordinates.

    Each surface without a link is a sum from that basis, with the links that it *sheds* taken off.
    Each of those lowers χ by 2. If no member of the basis has χ > 0, two things follow.

    - Every partial sum of a surface within the limit on χ is within the limit too.
    - The sum sheds at most k = −`least_euler` / 2 links. If a summand occurs more than k times,
      then the sum sheds as many without one copy of it. It is then that summand plus another
      surface, and is not fundamental.
    """
    basis = [s for s in hilbert_basis(space, with_octagon) if space.euler(s) >= least_euler]
    if any(space.euler(surface) > 0 for surface in basis):
        return basis  # one such surface is all that is promised
    most_copies = -least_euler // 2
    sums: dict[bytes, Surface] = {}

    def extend(total: Surface, last: int, copies: int) -> None:
        """Record a sum that ends with `basis[last]`, taken `copies` times, and then add to it."""
        sums[total.tobytes()] = total
        first = last if copies < most_copies else last + 1
        for i in range(first, len(basis)):
            larger = total + basis[i]
            larger -= larger[:, :FIRST_QUAD].min() * space.link
            if admissible(larger) and space.euler(larger) >= least_euler:
                extend(larger, i, copies + 1 if i == last else 1)

    for i, surface in enumerate(basis):
        extend(surface, i, 1)
    return list(sums.values())
