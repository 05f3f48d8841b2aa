"""Counting a group's homomorphisms to the affine group of F_p, by linear algebra.

Such a homomorphism is a character, and a cocycle twisted by it. The cost grows with the rank of
H1, where trying every assignment grows with the number of generators. Words are as in `words`.
"""

from __future__ import annotations

import numpy as np

from heegaard_genus.runtime.jit import Array, helper, inner, kernel

_LARGEST = 1 << 28  # of an entry, so that products stay within 64 bits


@kernel("(i8, i8[::1])", in_every_search=True)
def maps_to_z(generators: int, words: Array) -> tuple[Array, int]:
    """A basis of Hom(G, Z), a row each; and 1 if H1 has torsion, 0 if not, -1 if we cannot tell."""
    relators = len(words) - np.count_nonzero(words)
    # Row operations on the exponent sums, which the identity beside them records.
    table, column = np.zeros((generators, relators + generators), np.int64), 0
    for g in range(generators):
        table[g, relators + g] = 1
    for letter in words:
        if letter:
            table[abs(letter) - 1, column] += 1 if letter > 0 else -1
        else:
            column += 1
    done, unsure = 0, False
    for column in range(relators):
        for g in range(done + 1, generators):
            while table[g, column]:
                quotient = table[done, column] // table[g, column]
                for k in range(table.shape[1]):
                    table[done, k], table[g, k] = (
                        table[g, k],
                        table[done, k] - quotient * table[g, k],
                    )
                    if abs(table[g, k]) > _LARGEST:
                        return table[:0, relators:].copy(), -1
        if done < generators and table[done, column]:
            unsure |= abs(table[done, column]) > 1
            done += 1
    # With a pivot in every column, the order of the torsion is the product of the pivots.
    return table[done:, relators:].copy(), (1 if done == relators else -1) if unsure else 0


@helper
def _powers(p: int) -> Array:
    """The powers of a primitive root."""
    powers, root, order = np.ones(p, np.int64), 1, 0
    while order != p - 1:
        root, order = root + 1, 1
        powers[1] = root
        while powers[order] != 1:
            powers[order + 1], order = powers[order] * root % p, order + 1
    return powers


@inner
def _rank(matrix: Array, p: int) -> int:
    rank = 0
    for i in range(len(matrix)):
        for lead in range(matrix.shape[1]):
            pivot = matrix[i, lead] % p
            if pivot:
                rank += 1
                for j in range(i + 1, len(matrix)):
                    factor = matrix[j, lead] % p
                    for k in range(matrix.shape[1]):
                        matrix[j, k] = (matrix[j, k] * pivot - matrix[i, k] * factor) % p
                break
    return rank


@kernel("(i8[:, ::1], i8[::1], i8)")
def cocycle_dimensions(maps: Array, words: Array, p: int) -> Array:
    """For each d, how many characters to F_p have d dimensions of cocycles.

    H1 must be free, with `maps` a basis of its dual; p must be an odd prime.
    """
    generators, order, powers = maps.shape[1], p - 1, _powers(p)
    fox = np.zeros((len(words) - np.count_nonzero(words), generators), np.int64)
    counts, digits = np.zeros(generators + 1, np.int64), np.zeros(len(maps), np.int64)
    exponent, steps = np.zeros(generators, np.int64), maps % order
    while True:
        row = so_far = 0
        for i in range(len(fox)):
            for g in range(generators):
                fox[i, g] = 0
        for letter in words:
            if letter > 0:
                fox[row, letter - 1] += powers[so_far]
                so_far += exponent[letter - 1]
                so_far -= order * (so_far >= order)
            elif letter < 0:
                so_far -= exponent[-letter - 1]
                so_far += order * (so_far < 0)
                fox[row, -letter - 1] -= powers[so_far]
            else:
                row += 1
        counts[generators - _rank(fox, p)] += 1
        for place in range(len(maps) + 1):  # the next character, as on an odometer
            if place == len(maps):
                return counts
            for g in range(generators):
                exponent[g] += steps[place, g]
                exponent[g] -= order * (exponent[g] >= order)
            digits[place] = (digits[place] + 1) % order
            if digits[place]:
                break
