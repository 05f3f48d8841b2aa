"""Looking for a 0-efficient triangulation, or else for a sphere that splits the manifold."""

from __future__ import annotations

from random import Random

import regina

from ..crushing import crush
from ..walk import Route, shrunk
from .coordinates import Complex
from .fundamental import fundamental_surfaces

MOST_SEARCHED = 50  # tetrahedra: the search takes a third as long again for each one more


def searchable(tri: regina.Triangulation3) -> bool:
    return tri.countVertices() == 1 and tri.size() <= MOST_SEARCHED


def normal_sphere(tri: regina.Triangulation3) -> regina.NormalSurface | None:
    """A normal sphere that links no vertex, if there is one."""
    if searchable(tri):  # Regina takes far longer to find that there is none
        cx = Complex(tri)
        found = (s for s in fundamental_surfaces(cx, 0, with_octagon=False) if cx.euler(s) > 0)
        surface = next(map(cx.to_regina, found), None)
    else:
        surface = tri.nonTrivialSphereOrDisc()
    # Either way it may be a projective plane, whose double is the sphere.
    return surface * 2 if surface is not None and surface.eulerChar() == 1 else surface


def _sphere_in_plain_sight(tri: regina.Triangulation3) -> regina.NormalSurface | None:
    """A sphere that splits the manifold, among the links of edges and triangles.

    Large connected sums usually have one there, where an exact search would take hours.
    """
    for face in (*tri.edges(), *tri.triangles()):
        link, thin = face.linkingSurface()
        for part in () if thin else link.components():
            if part.eulerChar() == 2 and not part.isVertexLinking() and _splits(part):
                return regina.NormalSurface(part)
    return None


def _splits(sphere: regina.NormalSurface) -> bool:
    pieces, lost = crush(sphere)
    return lost > 0 or len(pieces) != 1


def efficient(start: Route, rng: Random) -> tuple[Route, regina.NormalSurface | None]:
    """A small triangulation that is 0-efficient, or else one with a normal sphere to crush."""
    if (sphere := _sphere_in_plain_sight(start.triangulation())) is not None:
        return start, sphere
    route = shrunk(start, rng)
    for _ in range(3):
        sphere = normal_sphere(route.triangulation())
        if sphere is None or _splits(sphere):
            return route, sphere
        route = shrunk(route, rng, elsewhere=True)  # the sphere was a fault of the triangulation
    return route, normal_sphere(route.triangulation())
