"""Strict angle structures, which show that a cusped manifold's genus is at least 2.

Such a structure gives each ideal tetrahedron positive dihedral angles that add up to π at each of
its vertices, and to 2π round each edge of the triangulation. `AngleStructure` has the proof.

The glossary in `methods/__init__.py` defines *attempt*, *route* and *shake*.
"""

from __future__ import annotations

from heegaard_genus.certificates.cusped.low_genus import AngleStructure
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.walk import Walk, shrunk
from heegaard_genus.topology.surfaces.angles import strict_angles

# The walk that looks for angles. It is short, since a manifold that is not hyperbolic has none.
_TRIES = 20
_HEIGHT = 5  # 2-3 moves in each shake (see `Walk.shaken`)
_RESTART_EVERY = 4  # shakes; going back to the start keeps a certificate's moves few
_MOST_EXTRA_TETRAHEDRA = 2  # accepted for the sake of angles, though each makes a search dearer


@cusped_only
def angle_structure(attempt: Attempt) -> Bounds:
    """Yield genus at least 2, if that is news and the triangulation has strict angles."""
    if attempt.interval.lower.genus >= 2:
        return
    if angles := strict_angles(attempt.route.triangulation()):
        yield Lower(2, attempt.route.attach(AngleStructure(angles=angles)))


@cusped_only
def shrink(attempt: Attempt) -> Bounds:
    """Move the attempt to a small triangulation, unless its own has a strict angle structure.

    If a short walk from there meets one with such a structure, move on to it and yield its bound.
    """
    if strict_angles(attempt.route.triangulation()) is not None:
        return
    attempt.route = shrunk(attempt.route, attempt.rng)
    walk = start = Walk.begin(attempt.route)
    largest = start.tri.size() + _MOST_EXTRA_TETRAHEDRA
    for step in range(_TRIES):
        if walk.tri.size() <= largest and strict_angles(walk.tri):
            attempt.route = walk.route()
            break
        if step % _RESTART_EVERY == 0:
            walk = start
        walk = walk.shaken(attempt.rng, _HEIGHT)
    yield from angle_structure(attempt)
