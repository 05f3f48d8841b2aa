"""The gadget, and the tubes and octagons that it makes normal."""

from functools import reduce
from itertools import product
from operator import add

import numpy as np
import pytest
import regina

from genus.tools import POINCARE, WEEKS, is_0_efficient, seifert, space_of
from heegaard_genus.certificates.data import connected_surface
from heegaard_genus.topology.surfaces.coordinates import from_regina
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces
from heegaard_genus.topology.surfaces.tubing import OCTAGONS, TUBES, in_gadget, tubes_in, tubing
from heegaard_genus.topology.triangulations.gadget import (
    BOUNDARY,
    POSITIONS,
    SIGNATURE,
    with_gadget,
)

GADGET = regina.Triangulation3(SIGNATURE)
SELF_GLUED = [
    regina.Example3.lens(5, 2).isoSig(),  # one tetrahedron, with two pairs of faces glued
    regina.Example3.lens(4, 1).isoSig(),
    seifert((2, 1), (3, 1), (4, -3)).isoSig(),
    regina.Example3.lens(13, 5).isoSig(),
]


def test_the_gadget_is_a_ball_with_the_boundary_of_a_tetrahedron():
    assert GADGET.isBall() and GADGET.countVertices() == GADGET.countBoundaryTriangles() == 4
    assert all(GADGET.tetrahedron(t).adjacentSimplex(f) is None for f, t in enumerate(BOUNDARY))
    assert all(len({tet.vertex(v).index() for tet in GADGET.tetrahedra()}) == 1 for v in range(4))


@pytest.mark.parametrize("isosig", [*SELF_GLUED, POINCARE, WEEKS])
def test_the_gadget_keeps_the_manifold_and_its_0_efficiency(isosig):
    tri = regina.Triangulation3(isosig)
    assert is_0_efficient(tri)
    invariant = tri.turaevViroApprox(5)
    for t, position in product(range(min(3, tri.size())), POSITIONS):
        changed = with_gadget(tri, t, position)
        assert changed.size() == tri.size() + 4 and changed.countVertices() == 1
        assert changed.isValid() and changed.isClosed() and changed.isOrientable()
        assert is_0_efficient(changed)
        assert changed.homology() == tri.homology()
        changed.simplify()
        assert changed.turaevViroApprox(5) == pytest.approx(invariant)
    assert tri.isoSig() == isosig


def in_one_gadget(discs, piece):
    """The discs of one tetrahedron, among them the piece, as a normal surface in the gadget."""
    _, vector = in_gadget(np.array([discs]), 0, piece)
    surface = regina.NormalSurface(
        GADGET, regina.NormalCoords.Standard, vector[:, :7].ravel().tolist()
    )
    assert surface.embedded()
    return surface


@pytest.mark.parametrize("piece", TUBES + OCTAGONS)
def test_each_piece_lies_apart_from_extra_triangles_and_quadrilaterals(piece):
    assert len(TUBES) == 18
    _, core, beside = tubing(piece)
    extra = {disc: 1 + disc % 2 for disc in beside}  # one or two copies of each
    assert len(extra) == (4 if piece in OCTAGONS else 5)
    discs = [extra.get(disc, 0) + piece.count(disc) for disc in range(10)]
    surface = in_one_gadget(discs, piece)
    assert surface.eulerChar() == sum(discs) - (2 if piece in TUBES else 0)
    expected = [core] + [beside[disc] for disc, copies in extra.items() for _ in range(copies)]
    components = surface.components()
    found = sorted(from_regina(component).tolist() for component in components)
    assert found == sorted(surface.tolist() for surface in expected)
    boundary_curves = sorted(component.countBoundaries() for component in components)
    assert boundary_curves == [1] * sum(extra.values()) + [len(piece)]
    assert reduce(add, components) == surface


def test_tubing_a_closed_surface_lowers_its_euler_characteristic_by_2():
    seen = set()
    for space in map(space_of, [WEEKS, *SELF_GLUED[2:]]):
        normal = fundamental_surfaces(space, -1, with_octagon=False)[:12]
        surfaces = [space.link] + [2 * surface + space.link for surface in normal]
        for surface, t in product(surfaces, range(space.size)):
            before = space.to_regina(surface)
            for piece in tubes_in(space, surface, t):
                position, vector = in_gadget(surface, t, piece)
                tri = with_gadget(space.tri, t, position)
                flat = vector[:, :7].ravel().tolist()
                equations = regina.makeMatchingEquations(tri, regina.NormalCoords.Standard)
                assert (equations * regina.VectorInt(flat)).isZero()
                after = regina.NormalSurface(tri, regina.NormalCoords.Standard, flat)
                assert after.eulerChar() == before.eulerChar() - 2
                assert len(before.components()) - len(after.components()) in (0, 1)
                seen.add(piece)
    assert seen == set(TUBES)


def test_an_octagon_becomes_normal_with_its_euler_characteristic():
    space, seen = space_of(WEEKS), set()
    for surface in fundamental_surfaces(space, -2):
        for t, octagon_type in np.argwhere(surface[:, 7:]).tolist():
            position, vector = in_gadget(surface, t, OCTAGONS[octagon_type])
            normal = connected_surface(with_gadget(space.tri, t, position), vector.ravel().tolist())
            assert normal.normal() and normal.eulerChar() == space.to_regina(surface).eulerChar()
            seen.add(octagon_type)
    assert seen == {0, 1, 2}
