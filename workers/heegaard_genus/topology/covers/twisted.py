"""Twisted cocycles over the field F_p, whose dimension bounds the rank of a group.

A *module* for a group is a vector space V on which it acts. A *cocycle* is a map c from the group
to V with c(xy) = c(x) + x·c(y). The cocycles form a vector space. Each is fixed by its values on
generators, so with n generators that space has at most n·dim V dimensions.

The group is that of a connected 2-complex (see `triangulations/skeleton.py`), and a module gives a
matrix to each edge. The finders try many modules, so each function here takes a batch of them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import nmod_mat
from numpy.typing import NDArray

from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word

Array = NDArray[np.int64]
LARGEST_PRIME = 2**20  # a limit on p, so that no product of matrices overflows 64 bits

# A batch of modules of one dimension. For each letter, inverses too, it holds an array whose
# indices are the module, the row and the column. Matrices act on columns, from the left.
Modules = dict[int, Array]


def module_of(matrices: Sequence[Sequence[Sequence[int]]], p: int) -> Modules:
    """A batch of one module, from each edge's matrix. A singular one raises ZeroDivisionError."""

    def as_batch(matrix: nmod_mat) -> Array:
        return np.array([[list(map(int, row)) for row in matrix.tolist()]], np.int64)

    module = {}
    for letter, rows in enumerate(matrices, 1):
        matrix = nmod_mat([list(row) for row in rows], p)
        module[letter] = as_batch(matrix)
        module[-letter] = as_batch(matrix.inv())
    return module


def image(word: Word, modules: Modules, p: int) -> Array:
    """The word's matrix in each module. The empty word gives the identity."""
    shape = modules[1].shape
    product = np.broadcast_to(np.eye(shape[-1], dtype=np.int64), shape)
    for letter in word:
        product = product @ modules[letter] % p
    return product


def nullity(matrix: Array, p: int) -> int:
    """The exact dimension of the kernel of a matrix over F_p, which acts on columns."""
    columns = matrix.shape[1]
    rows = matrix[matrix.any(axis=1)]  # rows of zeros would only cost time
    return columns - nmod_mat(len(rows), columns, rows.ravel().tolist(), p).rank()


def cocycle_dimensions(complex: TwoComplex, modules: Modules, p: int) -> list[int]:
    """For each module, the dimension of the space of cocycles of the 2-complex's group.

    The caller must have checked that the complex is connected, that p is a prime below
    `LARGEST_PRIME`, and that each module sends the boundary of each 2-cell to the identity.

    A cocycle is a vector for each edge, zero on a spanning tree, such that the boundary of each
    2-cell has the value zero. The unknowns are the vectors of some generators. The value of any
    word is linear in them (Fox), so we hold it as a matrix with a column for each unknown. The
    relators' matrices are then the equations, and the cocycles are their kernel.
    """
    batch_size, dimension, _ = modules[1].shape
    generators, definitions, relators = _presentation(complex)
    unknowns = dimension * len(generators)
    blocks = np.eye(unknowns, dtype=np.int64).reshape(len(generators), dimension, unknowns)
    value_of_edge = dict(zip(generators, blocks, strict=True))

    def value_of(word: Word) -> Array:
        value = np.zeros((batch_size, dimension, unknowns), np.int64)
        for letter in reversed(word):
            of_edge = value_of_edge.get(abs(letter), 0)  # the tree's edges have no entry
            if letter > 0:  # c(x·w) = x·c(w) + c(x)
                value = modules[letter] @ value + of_edge
            else:  # c(x⁻¹·w) = x⁻¹·(c(w) − c(x))
                value = modules[letter] @ (value - of_edge)
            value %= p
        return value

    for letter, word in definitions.items():
        value_of_edge[letter] = value_of(word)
    # With no relators, the empty word gives equations of the right shape that say nothing.
    equations = np.concatenate([value_of(word) for word in relators or [[]]], axis=1)
    return [nullity(of_one_module, p) for of_one_module in equations]


def cusp_allowances(cusps: list[list[Word]], modules: Modules, p: int) -> Array:
    """For each module, how far dim Z¹ can exceed g·dim V because of cusps, in genus g.

    Z¹ is the space of cocycles. The group of either side of a splitting maps onto the manifold's,
    so the manifold has no more cocycles than either side has.

    Each cusp is given by loops that generate its group. A side of a Heegaard splitting has a free
    factor Z² in place of a Z for each cusp that it holds. The commutator imposes one equation for
    each dimension of the sum of the spaces (x − 1)V, over the cusp's loops x. So the cusp adds the
    codimension of that sum. One of the two sides gets at most half of what all the cusps add, and
    that half is returned. See "Cocycles with cusps on both sides" in docs/cusped.md.
    """
    identity = image([], modules, p)
    codimensions = np.zeros(len(identity), np.int64)
    for loops in cusps:
        # In each module, the columns of this matrix span the sum.
        spans = np.concatenate([(image(x, modules, p) - identity) % p for x in loops], axis=2)
        codimensions += [nullity(span.T, p) for span in spans]
    return codimensions // 2


class _Presentation(NamedTuple):
    """A 2-complex's group, with its edges named by their positive letters."""

    generators: list[int]
    # The other edges outside the tree, each as a word in the tree, generators and earlier entries.
    definitions: dict[int, Word]
    relators: list[Word]  # the 2-cells that gave no definition


def _presentation(complex: TwoComplex) -> _Presentation:
    """A presentation with few generators, which keeps the linear algebra small.

    At first only the edges of a spanning tree are known. A 2-cell with just one unknown letter
    defines that edge. When there is no such cell, an unknown edge is made a generator.
    """
    edges = list(range(len(complex.ends)))
    known = {edge + 1 for edge in complex.spanning_tree(edges) or []}
    generators: list[int] = []
    definitions: dict[int, Word] = {}
    relators: list[Word] = []
    waiting = complex.cells
    while waiting:
        unknown_letters = [[x for x in word if abs(x) not in known] for word in waiting]
        if all(len(letters) > 1 for letters in unknown_letters):
            generator = abs(min(unknown_letters, key=len)[0])
            generators.append(generator)
            known.add(generator)
            continue
        still_waiting = []
        for word, letters in zip(waiting, unknown_letters, strict=True):
            if len(letters) > 1:
                still_waiting.append(word)
            elif not letters or abs(letters[0]) in known:  # another cell has just defined it
                relators.append(word)
            else:
                definitions[abs(letters[0])] = _solved_for(word, letters[0])
                known.add(abs(letters[0]))
        waiting = still_waiting
    in_no_cell = [edge + 1 for edge in edges if edge + 1 not in known]
    return _Presentation(generators + in_no_cell, definitions, relators)


def _solved_for(relator: Word, letter: int) -> Word:
    """The word that the letter's edge equals, if the relator runs along that edge just once."""
    place = relator.index(letter)
    rest = relator[place + 1 :] + relator[:place]  # so letter·rest = 1
    return rest if letter < 0 else [-x for x in reversed(rest)]
