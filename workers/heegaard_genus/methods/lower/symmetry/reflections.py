"""Modules of dimension 3 over F_p on which the meridians act as reflections.

They come from the maps to PGL(2, p), which lie on curves. Three reflections leave no room for a
cocycle that is no coboundary, and about one point of a curve has such a cocycle if four are needed.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import combinations, product
from math import prod

import numpy as np

from heegaard_genus.methods.lower.projective import Matrices, is_scalar, word_image
from heegaard_genus.topology.covers.twisted import Array, Modules
from heegaard_genus.topology.triangulations.skeleton import Word

from .generators import Generators

_CHUNK = 8192
Kind = tuple[
    bool, int
]  # of an element: whether it is a half-turn, and its determinant's Legendre symbol


@lru_cache(maxsize=64)
def _elements(p: int, kind: Kind) -> Matrices:
    """Of PGL(2, p). The first entry that is not 0 is 1."""
    half, symbol = kind
    rows = [(1, *rest) for rest in product(range(p), repeat=3) if not half or rest[2] == p - 1]
    rows += [(0, 1, c, d) for c, d in product(range(p), range(1 if half else p))]
    a, b, c, d = entries = np.array(rows, np.int16).T
    return entries[:, _powers(p, p // 2)[(a * d - b * c) % p] == symbol % p].reshape(2, 2, -1)


@cache
def _powers(p: int, exponent: int) -> Array:
    return np.array([pow(x, exponent, p) for x in range(p)])


def _over_determinant(values: np.ndarray, m: np.ndarray, p: int) -> Array:
    return values * _powers(p, p - 2)[(m[0, 0] * m[1, 1] - m[0, 1] * m[1, 0]) % p] % p


def _grid(*axes: Matrices) -> list[Matrices]:
    places = np.indices([each.shape[-1] for each in axes]).reshape(len(axes), -1)
    return [each.take(which, axis=-1) for each, which in zip(axes, places, strict=True)]


def _distinct(images: dict[int, Matrices], words: list[Word], p: int) -> dict[int, Matrices]:
    """One choice for each value of these words' tr²/det, which conjugation keeps."""
    key = np.zeros(1, np.int64)
    for m in (word_image(word, images, p) for word in words):
        key = key * p + _over_determinant((m[0, 0] + m[1, 1]) ** 2, m, p)  # it may wrap round
    kept = np.unique(key, return_index=True)[1]
    return {g: each[..., kept] for g, each in images.items()}


@lru_cache(maxsize=256)
def _pairs(p: int, kinds: tuple[Kind, ...]) -> list[Matrices]:
    first = _distinct({1: _elements(p, kinds[0])}, [[1]], p)[1]
    pairs = dict(enumerate(_grid(first, _elements(p, kinds[1])), 1))
    return list(_distinct(pairs, [[1], [2], [1, 2], [1, -2]], p).values())


def _homomorphisms(group: Generators, p: int, symbols: list[int]) -> Iterator[dict[int, Matrices]]:
    """Every choice for the free generators is tried, and each relator as soon as it can be."""
    kinds = tuple(zip(group.halves, symbols, strict=False))
    (a, b), others = _pairs(p, kinds[:2]), _grid(*(_elements(p, kind) for kind in kinds[2:]))
    width = others[0].shape[-1]
    for start in range(0, a.shape[-1], at_once := 1 + _CHUNK // width):
        pair = [each[..., start : start + at_once].repeat(width, axis=-1) for each in (a, b)]
        rest = [np.tile(each, pair[0].shape[-1] // width) for each in others]
        images = dict(enumerate(pair + rest, 1))
        for word in [*group.tests, [group.count, -group.count]]:
            for g in range(len(images), max(map(abs, word))):
                images[g + 1] = word_image(group.steps[g - group.free], images, p)
            kept = np.flatnonzero(is_scalar(word_image(word, images, p)))
            if not len(kept):
                break
            if len(kept) < images[1].shape[-1]:
                images = {g: m.take(kept, axis=-1) for g, m in images.items()}
        else:
            yield images


def _characters(group: Generators) -> Iterator[list[int]]:
    """The homomorphisms to ±1. A determinant's being a square is one."""
    for signs in map(list, product((1, -1), repeat=group.free)):
        for word in group.steps:
            signs.append(prod(signs[abs(x) - 1] for x in word))
        if all(prod(signs[abs(x) - 1] for x in word) == 1 for word in group.tests):
            yield signs


def _adjoint(m: Array, p: int) -> Array:
    """The action on binary quadratic forms, over the determinant. Half-turns stay half-turns."""
    (a, b), (c, d) = m
    rows = [[a * a, 2 * a * b, b * b], [a * c, a * d + b * c, b * d], [c * c, 2 * c * d, d * d]]
    return np.moveaxis(_over_determinant(np.array(rows), m, p), -1, 0)


def reflections(group: Generators, p: int) -> Modules | None:
    """Those in which each meridian is minus a half-turn."""
    characters = list(_characters(group)) if group.free > 2 and all(group.meridians) else []
    odd = [signs for signs in characters if all(signs[abs(x) - 1] < 0 for (x,) in group.meridians)]
    if not (found := [each for signs in characters for each in _homomorphisms(group, p, signs)]):
        return None
    images = {g: np.concatenate([each[g] for each in found], axis=-1) for g in found[0]}
    kept = ~np.any([is_scalar(word_image(word, images, p)) for word in group.meridians], axis=0)
    if not (odd and kept.any()):
        return None
    words = [
        list(word) for size in (1, 2, 3) for word in combinations(range(1, group.free + 1), size)
    ]
    images = _distinct({g: each[..., kept] for g, each in images.items()}, words, p)
    turns = {
        x: _adjoint(word_image([x], images, p).astype(np.int64), p) for g in images for x in (g, -g)
    }
    return {
        x: np.concatenate([signs[abs(x) - 1] * m % p for signs in odd]) for x, m in turns.items()
    }
