"""Twisted cocycles over F_p. One is fixed by its values on generators, so they bound the rank."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from flint import nmod_mat
from numpy.typing import NDArray

from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word

Array = NDArray[np.int64]
LARGEST_PRIME = 2**20  # so that no sum of products overflows

# For each letter, inverses too, its matrix in each of several modules of one dimension.
Modules = dict[int, Array]


def module_of(matrices: Sequence[Sequence[Sequence[int]]], p: int) -> Modules:
    """From each generator's matrix. Raises ZeroDivisionError if one has no inverse."""
    module = {}
    for g, matrix in enumerate((nmod_mat(list(map(list, rows)), p) for rows in matrices), 1):
        for letter, m in ((g, matrix), (-g, matrix.inv())):
            module[letter] = np.array([[list(map(int, row)) for row in m.tolist()]], np.int64)
    return module


def image(word: Word, modules: Modules, p: int) -> Array:
    total = np.broadcast_to(np.eye(modules[1].shape[-1], dtype=np.int64), modules[1].shape)
    for letter in word:
        total = total @ modules[letter] % p
    return total


def cocycle_dimensions(complex: TwoComplex, modules: Modules, p: int) -> list[int]:
    """In each module, the dimension of the 1-cocycles of the 2-complex's group.

    A cocycle may be taken to vanish on a spanning tree. Its value on a word is linear in those on
    the letters (Fox). A cell with one new letter gives that one's value, and any other an equation.
    """
    (count, size, _), edges = modules[1].shape, list(range(len(complex.ends)))
    free, steps, others = _in_turn(
        complex, {edge + 1 for edge in complex.spanning_tree(edges) or []}
    )
    units = np.eye(size * len(free), dtype=np.int64).reshape(len(free), size, size * len(free))
    values = dict(zip(free, units, strict=True))

    def value(word: Word) -> Array:
        total = np.zeros((count, size, size * len(free)), np.int64)
        for letter in reversed(word):
            own = values.get(abs(letter), 0)
            total = modules[letter] @ total + own if letter > 0 else modules[letter] @ (total - own)
            total %= p
        return total

    for generator, word in steps.items():
        values[generator] = value(word)
    return [nullity(rows, p) for rows in np.concatenate([*map(value, [[], *others])], axis=1)]


def cusp_allowances(cusps: list[list[Word]], modules: Modules, p: int) -> Array:
    """In each module, the most cocycles that cusps can add to the poorer side of a splitting.

    A cusp puts Z² for Z in its side's group. Its relator imposes one equation for each dimension of
    the span of the (x − 1)V, so it adds the codimension. Some side has at most half of the total.
    """
    identity, total = image([], modules, p), np.zeros(len(modules[1]), np.int64)
    for loops in cusps:
        spans = np.concatenate([(image(x, modules, p) - identity) % p for x in loops], axis=2)
        total += [nullity(span.T, p) for span in spans]
    return total // 2


def _in_turn(complex: TwoComplex, known: set[int]) -> tuple[Word, dict[int, Word], list[Word]]:
    """Generators; each other edge as a word in earlier ones; and the cells left over."""
    free, steps, others, waiting = [], {}, [], complex.cells
    while waiting:
        unknown = [[x for x in word if abs(x) not in known] for word in waiting]
        if all(len(letters) > 1 for letters in unknown):
            free.append(abs(min(unknown, key=len)[0]))
            known.add(free[-1])
            continue
        cells, waiting = zip(waiting, unknown, strict=True), []
        for word, letters in cells:
            if len(letters) > 1:
                waiting.append(word)
            elif not letters or abs(letters[0]) in known:
                others.append(word)
            else:
                at = word.index(letters[0])
                rest = word[at + 1 :] + word[:at]
                steps[abs(word[at])] = rest if word[at] < 0 else [-x for x in reversed(rest)]
                known.add(abs(word[at]))
    return free + [g for g in range(1, len(complex.ends) + 1) if g not in known], steps, others


def nullity(matrix: Array, p: int) -> int:
    rows = matrix[matrix.any(axis=1)]
    return matrix.shape[1] - nmod_mat(len(rows), matrix.shape[1], rows.ravel().tolist(), p).rank()
