"""Counting a group's homomorphisms to a small finite group."""

from __future__ import annotations

from collections import Counter
from functools import cache
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from heegaard_genus.runtime.jit import Array, inner, kernel
from heegaard_genus.topology.triangulations.skeleton import Word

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

    def homomorphisms(
        self, generators: int, relators: list[Word], effort: int = 2**62
    ) -> int | None:
        """From the group with this presentation; None after about `effort` steps."""
        if self.order > 256:
            raise OverflowError("the count keeps each element in one byte")
        order = _in_turn(relators)[1]
        number = {sign * g: sign * new for new, g in enumerate(order, 1) for sign in (1, -1)}
        levels: list[list[int]] = [[] for _ in range(max(3, len(order)) + 1)]
        for word in relators:
            levels[max(3, *(number[abs(x)] for x in word))] += [*map(number.__getitem__, word), 0]
        words, ends = np.array([*chain(*levels)], np.int64), np.cumsum([*map(len, levels)])
        count = _count(words, ends, *self._tables, self.pairs, effort)
        return (
            None if count < 0 else count * self.order**generators // self.order ** (len(ends) - 1)
        )


finite_group = cache(FiniteGroup)


def breadth(relators: list[Word]) -> int:
    """Counting tries about the group's order to this power, before conjugacy saves one."""
    return _in_turn(relators)[0]


def _in_turn(relators: list[Word]) -> tuple[int, list[int]]:
    """The breadth of an order of the generators in which relators close early; and that order."""

    def beginning_with(word: Word) -> tuple[int, list[int]]:
        order, waiting, most = list[int](), list(relators), 0
        while True:
            times = Counter(abs(x) for x in word if abs(x) not in order)
            order += sorted(
                times, key=times.__getitem__, reverse=True
            )  # the last is evaluated most
            most = max(most, len(order) - len(relators) + len(waiting))
            waiting.remove(word)
            if not waiting:
                return most, order
            word = min(waiting, key=lambda other: len({*map(abs, other)}.difference(order)))

    return min(map(beginning_with, relators), default=(0, []))


@inner
def _solve(
    words: Array,
    last: int,
    image: Table,
    product: Table,
    inverse: Table,
    alive: Table,
    value: Table,
) -> int:
    """Put into `alive` the values of the last generator that satisfy these words. How many?"""
    living, run = len(product), np.uint8(0)  # the product since the last generator's last turn
    for j in range(living):
        alive[j], value[j] = j, 0
    for letter in words:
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
            run = product[run, image[letter] if letter > 0 else inverse[image[-letter]]]
        else:
            for j in range(living):
                x = alive[j] if letter > 0 else inverse[alive[j]]
                value[j] = product[value[j], product[run, x]]
            run = np.uint8(0)
    return living


@kernel("(i8[::1], i8[::1], u1[:, ::1], u1[::1], i8[:, ::1], i8)")
def _count(
    words: Array, ends: Array, product: Table, inverse: Table, pairs: Array, effort: int
) -> int:
    """Two generators run over `pairs`, and each later one over the values that its words allow.

    The words in which g is the last generator end at ends[g]. Returns -1 if the effort runs out.
    """
    last, order = len(ends) - 1, len(product)
    image, value = np.zeros(last + 1, np.uint8), np.zeros(order, np.uint8)
    alive, left = np.zeros((last + 1, order), np.uint8), np.zeros(last + 1, np.int64)
    count = 0
    for pair in pairs:
        image[1], image[2], g = pair[0], pair[1], 3
        while g > 2:
            own = words[ends[g - 1] : ends[g]]
            left[g] = _solve(own, g, image, product, inverse, alive[g], value)
            effort -= len(own) + 4 * order
            if effort < 0:
                return -1
            if g == last:
                count, left[g] = count + pair[2] * left[g], 0
            while g > 2 and left[g] == 0:
                g -= 1
            if g > 2:
                left[g] -= 1
                image[g], g = alive[g, left[g]], g + 1
    return count
