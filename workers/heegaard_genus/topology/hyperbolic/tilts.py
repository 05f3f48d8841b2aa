"""Weeks's tilts, whose signs say whether a geometric triangulation is the canonical one.

This is step 3 of section 1 of docs/symmetry.md. Cut each cusp by a horospherical torus, all of the
same area. Each corner (see `cusps.py`) is then a Euclidean triangle, whose angles are the three
dihedral angles of its tetrahedron. Let R(v) be the circumradius of the corner at vertex v, and
θ(v, w) the dihedral angle at the edge vw. The tilt of the tetrahedron's face opposite v is

    R(v) − Σ R(w)·cos θ(v, w),   summed over the other three vertices w.

The tilt of a triangle of the triangulation is the sum of the tilts of the two faces that form it.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import prod
from typing import NamedTuple

from flint import acb, arb

from heegaard_genus.topology.triangulations.cusps import Corner, Gluings, Tree, cusp_trees

from .equations import OTHER_ENDS, shape_at


class _Angles(NamedTuple):
    """The three dihedral angles of a tetrahedron, in the order of its shapes."""

    sines: list[arb]
    cosines: list[arb]


def tilts(gluings: Gluings, shapes: list[acb]) -> Iterator[arb]:
    """A ball that holds the tilt of each triangle, if the shapes hold the complete structure."""
    angles = [_dihedral_angles(z) for z in shapes]
    circumradius: dict[Corner, arb] = {}
    for tree in cusp_trees(gluings):
        circumradius |= _circumradii(gluings, tree, angles)

    def tilt_of_face(t: int, opposite: int) -> arb:
        others = zip(OTHER_ENDS[opposite], angles[t].cosines, strict=True)
        return circumradius[t, opposite] - sum(circumradius[t, w] * cosine for w, cosine in others)

    for t, faces in enumerate(gluings):
        for face, (neighbour, image) in enumerate(faces):
            if (t, face) < (neighbour, image[face]):  # so that each triangle comes once
                yield tilt_of_face(t, face) + tilt_of_face(neighbour, image[face])


def _dihedral_angles(z: acb) -> _Angles:
    on_unit_circle = [shape / abs(shape) for shape in (z, 1 / (1 - z), 1 - 1 / z)]
    return _Angles([w.imag for w in on_unit_circle], [w.real for w in on_unit_circle])


def _circumradii(gluings: Gluings, tree: Tree, angles: list[_Angles]) -> dict[Corner, arb]:
    """The circumradius of each corner at one cusp, when that cusp's torus has area 2.

    By the law of sines, a side of a triangle has length 2R times the sine of the opposite angle.
    Neighbouring corners share a side, so the radius of one gives that of the other. The cusp is
    complete, so the steps outside the tree would give the same radii.
    """

    def sine_opposite(corner: Corner, face: int) -> arb:
        # The corner's side in a face is opposite its vertex on the edge that leaves that face.
        t, vertex = corner
        return angles[t].sines[shape_at(vertex, face)]

    radius: dict[Corner, arb] = {}
    for corner, step in tree.items():
        if step is None:
            radius[corner] = arb(1)
            continue
        parent, parents_face = step
        parents_tetrahedron, _ = parent
        own_face = gluings[parents_tetrahedron][parents_face].image[parents_face]
        half_of_shared_side = radius[parent] * sine_opposite(parent, parents_face)
        radius[corner] = half_of_shared_side / sine_opposite(corner, own_face)

    # A triangle with angles A, B and C has area 2R²·sin A·sin B·sin C.
    half_area = arb(sum(r * r * prod(angles[t].sines) for (t, _), r in radius.items()))
    scale = half_area.rsqrt()  # 1/√
    return {corner: r * scale for corner, r in radius.items()}
