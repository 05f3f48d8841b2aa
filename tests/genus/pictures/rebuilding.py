"""The manifold that a Heegaard diagram's curves give, and its identification by SnapPy."""

from contextlib import suppress

import regina
import snappy


def rebuilt(curves):
    """The triangulation that is dual to the surface and its discs: a tetrahedron a crossing.

    Vertices 0 and 1 are the sides of the handlebody's disc, and 2 and 3 those of the curve's.
    """
    tri, crossings = regina.Triangulation3(), sorted(c for curve in curves for c in curve)
    tet = {crossing: tri.newTetrahedron() for crossing in crossings}
    discs = [[c for c in crossings if c.disc == disc] for disc in {c.disc for c in crossings}]
    for system, low in ((curves, 0), (discs, 2)):
        for cycle in map(list, system):
            for p, q in zip(cycle, cycle[1:] + cycle[:1], strict=True):
                swap = regina.Perm4(low, low + 1) if p.sign == q.sign else regina.Perm4()
                tet[p].join(low + (p.sign > 0), tet[q], swap)
    assert tri.isValid() and tri.isOrientable()
    tri.simplify()
    return tri


def is_isometric(tri, name):
    """SnapPy's True is a proof, but for a closed manifold it may need several tries."""
    ours, theirs = snappy.Manifold(tri.snapPea()), snappy.Manifold(name)
    for _ in range(30):
        with suppress(RuntimeError, ValueError):
            if ours.is_isometric_to(theirs):
                return True
        if tri.isClosed():  # drill out another curve
            ours = snappy.Manifold(snappy.Triangulation(tri.snapPea(), remove_finite_vertices=True))
            tri.randomiseLabelling()
        ours.randomize()
        theirs.randomize()
    return False
