"""From any triangulation to a small one of the same manifold: ideal, or closed with one vertex."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from . import volume

if TYPE_CHECKING:
    from regina import Triangulation3

TINY = 17  # tetrahedra, up to which one more costs the search less than another try would
_QUICK_TO_SOLVE = 60  # tetrahedra, up to which a hyperbolic structure for each try is quick
# More tries give smaller or geometric triangulations more often, and each costs time.
_TRIES_TO_SHRINK = 36
_TRIES_FOR_GEOMETRY = 12


class _Candidate(NamedTuple):
    """One of SnapPy's random triangulations of a cusped manifold."""

    volume: float | None  # None unless it is geometric: every tetrahedron positively oriented
    size: int
    snappea_file: str


def has_only_cusps(triangulation: Triangulation3) -> bool:
    """Whether every vertex is ideal. Regina's `isIdeal` asks only whether some vertex is."""
    return all(vertex.isIdeal() for vertex in triangulation.vertices())


def simplified_cusped(triangulation: Triangulation3) -> tuple[Triangulation3, float | None]:
    """Return a small triangulation whose vertices are all cusps, and the volume if one is found.

    A geometric triangulation is preferred to a smaller one. The argument is changed.
    """
    import regina
    import snappy

    triangulation.simplify()
    manifold = snappy.Triangulation(triangulation.snapPea())  # which removes the finite vertices
    manifold.simplify()
    manifold = _shrunk(manifold)
    if manifold.num_tetrahedra() > _QUICK_TO_SOLVE:
        return regina.Triangulation3.fromSnapPea(manifold._to_string()), volume.computed(manifold)

    manifold = manifold.with_hyperbolic_structure()
    candidates = []
    for _ in range(_TRIES_FOR_GEOMETRY):
        found = volume.if_geometric(manifold)
        candidates.append(_Candidate(found, manifold.num_tetrahedra(), manifold._to_string()))
        manifold.randomize()
    geometric = [candidate for candidate in candidates if candidate.volume is not None]
    best = min(geometric or candidates, key=lambda candidate: candidate.size)
    return regina.Triangulation3.fromSnapPea(best.snappea_file), best.volume


def _shrunk(manifold: Any) -> Any:
    """Retriangulate a large SnapPy triangulation at random, and return the smallest that is met.

    This also undoes the exteriors of hard diagrams of the unknot.
    """
    smallest, trial = manifold, manifold.copy()
    for _ in range(_TRIES_TO_SHRINK):
        if smallest.num_tetrahedra() <= _QUICK_TO_SOLVE:
            break
        trial.randomize()
        if trial.num_tetrahedra() < smallest.num_tetrahedra():
            smallest = trial.copy()
    return smallest


def simplified_closed(triangulation: Triangulation3) -> Triangulation3:
    """Return a small one-vertex triangulation of a closed manifold. The argument is changed."""
    failures_in_a_row = 0
    while failures_in_a_row < _patience(triangulation):
        failures_in_a_row = 0 if triangulation.simplify() else failures_in_a_row + 1
    if triangulation.minimiseVertices():  # true if it changed anything, which may add tetrahedra
        smaller = type(triangulation)(triangulation)
        smaller.simplify()
        if smaller.countVertices() == 1:
            return smaller
    return triangulation


def _patience(triangulation: Triangulation3) -> int:
    """After how many failures in a row we stop simplifying.

    Regina's simplification is a random walk, so a second try often gets further.
    """
    return 1 if triangulation.size() <= TINY else 2
