"""The canonical triangulation of a cusped hyperbolic manifold (Epstein and Penner)."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from math import prod

import regina
from flint import acb, arb, ctx

from heegaard_genus.runtime import loading

from .shapes import Corner, Gluings, cusp_trees, gluings_of, proved_shapes

_BITS = 64
_HIGH_PRECISION = 60  # tetrahedra, past which SnapPy's quad-doubles are too slow


def is_canonical(tri: regina.Triangulation3, guess: list[complex]) -> bool:
    """True is a proof: the shapes are proved, and every tilt is negative (Weeks).

    Cusps have equal area, so each isometry keeps the triangulation. False proves nothing; a tilt
    of zero, as where a cell is no tetrahedron, always gives it.
    """
    tori = all(vertex.isIdeal() and vertex.linkEulerChar() == 0 for vertex in tri.vertices())
    if not (tori and tri.isValid() and tri.isOriented() and len(guess) == tri.size()):
        return False
    gluings = gluings_of(tri)
    with ctx.workprec(_BITS), suppress(ArithmeticError):
        return all(tilt < 0 for tilt in tilts(gluings, proved_shapes(tri, gluings, guess)))
    return False


def tilts(gluings: Gluings, shapes: list[acb]) -> Iterator[arb]:
    """Of each triangle. A side of a cusp's triangle is its diameter times the opposite sine."""
    turns = [[w / abs(w) for w in (z, 1 / (1 - z), 1 - 1 / z)] for z in shapes]
    sin, cos = ([[getattr(w, part) for w in three] for three in turns] for part in ("imag", "real"))
    diameter: dict[Corner, arb] = {}
    for tree in cusp_trees(gluings):
        sizes = {}
        for (u, w), step in tree.items():
            sizes[u, w] = arb(1)
            if step:
                (t, v), face = step
                across = gluings[t][face][1][face]
                sizes[u, w] = sizes[t, v] * sin[t][(v ^ face) - 1] / sin[u][(w ^ across) - 1]
        scale = arb(sum(size * size * prod(sin[t]) for (t, _), size in sizes.items())).rsqrt()
        diameter |= {corner: size * scale for corner, size in sizes.items()}

    def tilt(t: int, face: int) -> arb:
        return diameter[t, face] - sum(diameter[t, face ^ i] * cos[t][i - 1] for i in (1, 2, 3))

    for t, faces in enumerate(gluings):
        for face, (u, image) in enumerate(faces):
            if (t, face) < (u, image[face]):
                yield tilt(t, face) + tilt(u, image[face])


def canonical_signature(tri: regina.Triangulation3, tries: int) -> str | None:
    """That of the canonical triangulation, if one of so many tries proves it."""
    return next(filter(None, (_proved(tri.tightEncoding(), seed) for seed in range(tries))), None)


@lru_cache(maxsize=64)
def _proved(encoding: str, seed: int) -> str | None:
    """SnapPy guesses. We trust its moves to keep the manifold, and nothing that it computes."""
    snappy = loading.snappy()
    snappy.SnapPy.set_rand_seed(seed)
    guess = snappy.Manifold(regina.Triangulation3.tightDecoding(encoding).snapPea())
    for _ in range(min(seed, 3)):
        guess.randomize()
    if guess.solution_type(enum=True) not in (1, 2):  # it would retry for long
        return None
    if seed % 3 == 2 and guess.num_tetrahedra() <= _HIGH_PRECISION:  # to tell a small tilt from 0
        guess = guess.high_precision()
    try:
        guess.canonize()
    except RuntimeError:
        return None
    tri = regina.Triangulation3.fromSnapPea(guess._to_string())
    return (
        tri.isoSig()
        if is_canonical(tri, list(map(complex, guess.tetrahedra_shapes("rect"))))
        else None
    )
