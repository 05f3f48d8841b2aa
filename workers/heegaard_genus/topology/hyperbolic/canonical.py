"""The canonical triangulation of a cusped hyperbolic manifold: SnapPy guesses it, and we prove it.

This is section 1 of docs/symmetry.md. Epstein and Penner cut such a manifold into ideal polyhedra,
in a way that depends only on the relative sizes of its cusps. We give the cusps equal areas, so
that every isometry keeps the polyhedra. If they are all tetrahedra, they form the *canonical
triangulation*, and the isometries of the manifold are exactly its automorphisms.
"""

from __future__ import annotations

from functools import lru_cache

import regina
from flint import ctx

from heegaard_genus.runtime import loading
from heegaard_genus.topology.triangulations.cusps import gluings_of
from heegaard_genus.topology.triangulations.ideal import has_only_torus_cusps

from .shapes import proved_shapes
from .tilts import tilts

# These decide only how often a proof is found, and how soon.
_BITS = 64  # of precision in the balls: a little more than the guess has
_MOST_SHUFFLES = 3  # of the triangulation, before SnapPy starts from it
# Every third guess is made in SnapPy's high precision, which can tell a tiny tilt from 0. That is
# too slow on large triangulations.
_HIGH_PRECISION_EVERY = 3
_MOST_TETRAHEDRA_IN_HIGH_PRECISION = 60

# SnapPy's codes for a solution with all tetrahedra positively oriented, and with some negatively.
_GEOMETRIC, _NON_GEOMETRIC = 1, 2


def is_canonical(tri: regina.Triangulation3, guess: list[complex]) -> bool:
    """Whether we can prove that this triangulation is canonical, from a guess at its shapes.

    True is a proof: some balls provably hold the shapes of the complete hyperbolic structure, and
    every triangle's tilt is negative throughout them (Weeks). False proves nothing. A tilt of zero,
    as where a canonical polyhedron is no tetrahedron, always gives False.
    """
    only_torus_cusps = has_only_torus_cusps(tri)
    if not (only_torus_cusps and tri.isValid() and tri.isOriented() and len(guess) == tri.size()):
        return False
    gluings = gluings_of(tri)
    with ctx.workprec(_BITS):
        try:
            shapes = proved_shapes(tri, gluings, guess)
            return all(tilt < 0 for tilt in tilts(gluings, shapes))
        except ArithmeticError:
            return False


def canonical_signature(tri: regina.Triangulation3, tries: int) -> str | None:
    """The isomorphism signature of the canonical triangulation of this cusped manifold.

    A signature also proves that the manifold is hyperbolic. None means that none of SnapPy's
    `tries` guesses could be proved, which shows nothing about the manifold.
    """
    encoding = tri.tightEncoding()
    for seed in range(tries):
        signature = _proved(encoding, seed)
        if signature is not None:
            return signature
    return None


@lru_cache(maxsize=64)  # several stages of one row ask, and then the checker does
def _proved(encoding: str, seed: int) -> str | None:
    """The signature of SnapPy's guess from this seed, if that guess is proved canonical.

    We trust SnapPy's moves to keep the manifold, and none of the numbers that it computes.
    """
    snappy = loading.snappy()
    snappy.SnapPy.set_rand_seed(seed)
    manifold = snappy.Manifold(regina.Triangulation3.tightDecoding(encoding).snapPea())
    for _ in range(min(seed, _MOST_SHUFFLES)):
        manifold.randomize()
    if manifold.solution_type(enum=True) not in (_GEOMETRIC, _NON_GEOMETRIC):
        return None  # `canonize` would go on retrying for a long time
    is_precise_guess = (seed + 1) % _HIGH_PRECISION_EVERY == 0
    if is_precise_guess and manifold.num_tetrahedra() <= _MOST_TETRAHEDRA_IN_HIGH_PRECISION:
        manifold = manifold.high_precision()
    try:
        manifold.canonize()
    except RuntimeError:
        return None
    tri = regina.Triangulation3.fromSnapPea(manifold._to_string())
    shapes = [complex(z) for z in manifold.tetrahedra_shapes("rect")]
    return tri.isoSig() if is_canonical(tri, shapes) else None
