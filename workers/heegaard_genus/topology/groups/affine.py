"""Counting a group's homomorphisms to the affine group of F_p, by linear algebra.

Such a homomorphism sends each element g to a map x → χ(g)·x + c(g). Here χ is a *character*, a
homomorphism to the units of F_p, and c is a cocycle twisted by χ. For each character the cocycles
form a vector space. So the cost grows with the rank of H1, where trying every assignment would grow
with the number of generators.

`characters_by_dimension` returns `counts`, where counts[d] characters have a space of cocycles of
dimension d. The number of homomorphisms is Σ counts[d]·p^d, which the caller adds up.

Relators lie end to end in one array, each ended by 0, as in `words`.
"""

from __future__ import annotations

import numpy as np

from heegaard_genus.runtime.jit import Array, helper, inner, kernel

# What `maps_to_z` has found out about H1.
NO_TORSION = 0
HAS_TORSION = 1
TORSION_UNKNOWN = -1

_LARGEST_ENTRY = 1 << 28  # so that the product of two entries stays within 64 bits


@kernel("(i8, i8[::1])", in_every_search=True)
def maps_to_z(generators: int, words: Array) -> tuple[Array, int]:
    """A basis of Hom(G, Z), and one of the three answers above about torsion in H1.

    Each row of the basis gives a map's values on the generators. If the entries grow too large we
    give up, and return no rows and TORSION_UNKNOWN.
    """
    relators = len(words) - np.count_nonzero(words)
    # A row for each generator: its exponent sum in each relator, and then a row of the identity
    # matrix, which records the row operations.
    table = np.zeros((generators, relators + generators), np.int64)
    for g in range(generators):
        table[g, relators + g] = 1
    column = 0
    for letter in words:
        if letter:
            table[abs(letter) - 1, column] += 1 if letter > 0 else -1
        else:
            column += 1

    pivots = 0  # so far; the next one will be in the row of this number
    pivots_are_units = True
    for column in range(relators):
        for row in range(pivots + 1, generators):
            while table[row, column]:  # Euclid's algorithm, on this row and the pivot's
                quotient = table[pivots, column] // table[row, column]
                for k in range(table.shape[1]):
                    remainder = table[pivots, k] - quotient * table[row, k]
                    table[pivots, k] = table[row, k]
                    table[row, k] = remainder
                    if abs(remainder) > _LARGEST_ENTRY:
                        return table[:0, relators:].copy(), TORSION_UNKNOWN
        if pivots < generators and table[pivots, column]:
            if abs(table[pivots, column]) > 1:
                pivots_are_units = False
            pivots += 1

    basis = table[pivots:, relators:].copy()  # these rows are now zero on every relator
    if pivots_are_units:
        return basis, NO_TORSION
    # With a pivot in every column, the order of the torsion is the product of the pivots.
    return basis, HAS_TORSION if pivots == relators else TORSION_UNKNOWN


@helper
def _powers_of_a_primitive_root(p: int) -> Array:
    """r⁰, r¹, … r^(p − 1) modulo an odd prime p, for the least r that has order p − 1."""
    powers = np.ones(p, np.int64)
    root = 1
    order = 0
    while order != p - 1:
        root += 1
        powers[1] = root
        order = 1
        while powers[order] != 1:
            powers[order + 1] = powers[order] * root % p
            order += 1
    return powers


@inner
def _rank(matrix: Array, p: int) -> int:
    """The rank modulo p, by Gaussian elimination, which overwrites the matrix."""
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


@kernel("(i8[:, ::1], i8[::1], i8)", in_every_search=True)
def characters_by_dimension(maps: Array, words: Array, p: int) -> Array:
    """For each d, the number of characters whose cocycles have dimension d.

    p must be an odd prime, H1 must have no torsion, and `maps` must be the basis from `maps_to_z`.
    A character is then r^f, for a primitive root r and a combination f of the maps modulo p − 1.
    Its cocycles are the kernel of the matrix of the relators' Fox derivatives.
    """
    generators = maps.shape[1]
    order = p - 1  # of r
    powers = _powers_of_a_primitive_root(p)
    reduced_maps = maps % order
    coefficients = np.zeros(len(maps), np.int64)  # of the maps in f
    exponent = np.zeros(generators, np.int64)  # f on each generator
    fox = np.zeros((len(words) - np.count_nonzero(words), generators), np.int64)
    counts = np.zeros(generators + 1, np.int64)
    while True:
        for i in range(len(fox)):
            for g in range(generators):
                fox[i, g] = 0
        row = 0
        so_far = 0  # f on the letters read so far, so 0 again at the end of each relator
        for letter in words:
            # One subtraction or addition reduces an exponent, and is quicker than a division.
            if letter > 0:
                fox[row, letter - 1] += powers[so_far]
                so_far += exponent[letter - 1]
                so_far -= order if so_far >= order else 0
            elif letter < 0:
                so_far -= exponent[-letter - 1]
                so_far += order if so_far < 0 else 0
                fox[row, -letter - 1] -= powers[so_far]
            else:
                row += 1
        counts[generators - _rank(fox, p)] += 1

        # Go to the next character. The coefficients turn like the wheels of an odometer.
        for wheel in range(len(maps) + 1):
            if wheel == len(maps):  # every wheel has come back to 0
                return counts
            for g in range(generators):
                exponent[g] += reduced_maps[wheel, g]
                exponent[g] -= order if exponent[g] >= order else 0
            coefficients[wheel] = (coefficients[wheel] + 1) % order
            if coefficients[wheel] != 0:
                break
