"""Counting a group's homomorphisms to a small finite group. Words are as in `words`."""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import NDArray

from ..runtime.jit import Array, inner, kernel

Generators = tuple[tuple[int, ...], ...]  # of a permutation group
Table = NDArray[np.uint8]


class FiniteGroup:
    """Products and inverses, with the identity as element 0, and pairs up to conjugacy."""

    def __init__(self, generators: Generators) -> None:
        elements = [tuple(range(len(generators[0])))]
        for p in elements:
            elements += sorted({tuple(g[i] for i in p) for g in generators} - set(elements))
        self.order = order = len(elements)
        points = np.array(elements)
        codes = points @ (weights := len(points[0]) ** np.arange(len(points[0])))
        by_code = codes.argsort()
        product = by_code[codes[by_code].searchsorted(points[:, points] @ weights)].T
        inverse = product.argmin(axis=1)
        conjugate = product[product[inverse].T, np.arange(order)]
        self.classes = len(set(conjugate.min(axis=1)))
        pairs = []
        for a, size in zip(*np.unique(conjugate.min(axis=1), return_counts=True), strict=True):
            least = conjugate[:, conjugate[a] == a].min(axis=1)
            pairs += [
                (a, b, size * n) for b, n in zip(*np.unique(least, return_counts=True), strict=True)
            ]
        self.pairs = np.array(pairs, dtype=np.int64)
        self.elements, self.product, self.inverse = elements, product.ravel(), inverse
        self._tables = np.ascontiguousarray(product, np.uint8), inverse.astype(np.uint8)

    def homomorphisms(self, generators: int, words: Array) -> int:
        """From the group with this presentation."""
        spare = max(0, 3 - generators)
        return _count(generators + spare, words, *self._tables, self.pairs) // self.order**spare


finite_group = cache(FiniteGroup)


@inner
def _rarest(generators: int, words: Array) -> tuple[int, int]:
    """The generator that some relator holds least often, and where that relator starts."""
    best, best_start, fewest = 1, 0, len(words)
    for g in range(1, generators + 1):
        start = times = 0
        for i in range(len(words)):
            times += abs(words[i]) == g
            if words[i] == 0:
                if times < fewest:
                    best, best_start, fewest = g, start, times
                start, times = i + 1, 0
    return best, best_start


@kernel("(i8, i8[::1], u1[:, ::1], u1[::1], i8[:, ::1])")
def _count(generators: int, words: Array, product: Table, inverse: Table, pairs: Array) -> int:
    """Two generators run over `pairs`, the rarest over all its values at once, the rest in turn."""
    order, (last, start) = len(product), _rarest(generators, words)
    others = np.empty(generators - 1, np.int64)
    for k in range(generators - 1):
        others[k] = k + 1 + (k + 1 >= last)
    image = np.zeros(2 * generators + 1, np.uint8)  # of letter x, at generators + x
    alive, value = np.empty(order, np.uint8), np.empty(order, np.uint8)
    count = 0
    for pair in pairs:
        for k in range(2):
            image[generators + others[k]], image[generators - others[k]] = pair[k], inverse[pair[k]]
        k = 0
        while k < len(others):
            for j in range(order):
                alive[j], value[j] = j, 0
            living, run = order, np.uint8(0)  # the product since the rarest generator's last turn
            for i in range(start - len(words), start):
                letter = words[i]
                if letter == 0:
                    kept = 0
                    for j in range(living):
                        alive[kept] = alive[j]
                        kept += value[j] == inverse[run]
                        value[j] = 0
                    living, run = kept, np.uint8(0)
                    if living == 0:
                        break
                elif abs(letter) != last:
                    run = product[run, image[generators + letter]]
                else:
                    for j in range(living):
                        x = alive[j] if letter > 0 else inverse[alive[j]]
                        value[j] = product[value[j], product[run, x]]
                    run = np.uint8(0)
            count += pair[2] * living
            k = 2
            while k < len(others):  # the next assignment, as on an odometer
                g = others[k]
                x = (image[generators + g] + 1) % order
                image[generators + g], image[generators - g] = x, inverse[x]
                if x:
                    break
                k += 1
    return count
