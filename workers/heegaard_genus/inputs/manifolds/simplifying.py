"""From any triangulation to a small one: ideal, or closed with one vertex."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import volume

if TYPE_CHECKING:
    from regina import Triangulation3

_SOLVED = 60  # tetrahedra, up to which a hyperbolic structure for each try is quick
_TRIES = 12
TINY = 17  # tetrahedra, up to which one more costs the search less than another try would


def is_ideal(triangulation: Triangulation3) -> bool:
    """Whether every vertex is a cusp."""
    return all(vertex.isIdeal() for vertex in triangulation.vertices())


def tidied(triangulation: Triangulation3) -> tuple[Triangulation3, float | None]:
    """A small triangulation whose vertices are all cusps, geometric if we meet one; its volume."""
    import regina
    import snappy

    triangulation.simplify()
    # SnapPy removes the finite vertices.
    manifold: Any = snappy.Triangulation(triangulation.snapPea())
    manifold.simplify()
    trial = manifold.copy()
    for _ in range(3 * _TRIES):  # this undoes hard unknots, too
        if manifold.num_tetrahedra() <= _SOLVED:
            break
        trial.randomize()
        manifold = min(manifold, trial.copy(), key=lambda each: each.num_tetrahedra())
    if manifold.num_tetrahedra() > _SOLVED:
        return regina.Triangulation3.fromSnapPea(manifold._to_string()), volume.computed(manifold)
    manifold, tried = manifold.with_hyperbolic_structure(), []
    for _ in range(_TRIES):
        tried.append(
            (volume.if_geometric(manifold), manifold.num_tetrahedra(), manifold._to_string())
        )
        manifold.randomize()
    found, _, text = min(tried, key=lambda attempt: (attempt[0] is None, attempt[1]))
    return regina.Triangulation3.fromSnapPea(text), found


def simplified(triangulation: Triangulation3) -> Triangulation3:
    """Return a small one-vertex triangulation of the manifold. The argument is changed."""
    # Regina's simplification is a random walk, so a second try often gets further.
    failures = 0
    while failures < 1 + (triangulation.size() > TINY):
        failures = 0 if triangulation.simplify() else failures + 1
    if triangulation.minimiseVertices():
        smaller = type(triangulation)(triangulation)
        smaller.simplify()
        if smaller.countVertices() == 1:
            return smaller
    return triangulation
