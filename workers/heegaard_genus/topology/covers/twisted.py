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
    """
    return [nullity(equations, p) for equations in _Cocycles(complex, modules, p).equations]


class SideCounts:
    """For one module V, the count that bounds the genus of a side, by the cusps that it holds.

    The *count* for a set of cusps is the dimension of the space of these data: a cocycle c, and a
    vector v for each cusp of the set, such that c(x) = (x − 1)v for each loop x of that cusp. A
    side of genus g that holds just those cusps makes it at most g·dim V. See "Cocycles with cusps
    on both sides" in docs/cusped.md.

    Each cusp is given by loops that start together and generate its group. Both sides of the
    equation are cocycles in x, so it then holds on the whole group. The caller must have checked
    what `cocycle_dimensions` needs, and `module` must be a batch of one.
    """

    def __init__(self, complex: TwoComplex, cusps: list[list[Word]], module: Modules, p: int):
        cocycles = _Cocycles(complex, module, p)
        identity = image([], module, p)
        self._p = p
        (self._relators,) = cocycles.equations
        # For each cusp, the coefficients of c and those of its v in the equations c(x) + (1 − x)v.
        self._on_cocycle = [np.hstack([cocycles.value(x) for x in loops])[0] for loops in cusps]
        self._on_vector = [
            np.hstack([(identity - image(x, module, p)) % p for x in loops])[0] for loops in cusps
        ]

    def of(self, side: Sequence[int]) -> int:
        """The count for the cusps with these numbers, which must differ."""
        on_cocycle = np.vstack([self._relators, *(self._on_cocycle[cusp] for cusp in side)])
        columns = [on_cocycle]
        first_row = len(self._relators)
        for cusp in side:
            rows, dimension = self._on_vector[cusp].shape
            on_vector = np.zeros((len(on_cocycle), dimension), np.int64)
            on_vector[first_row : first_row + rows] = self._on_vector[cusp]
            columns.append(on_vector)
            first_row += rows
        return nullity(np.hstack(columns), self._p)


class _Cocycles:
    """The cocycles of each module in a batch, as the solutions of linear equations.

    A cocycle is a vector for each edge, zero on a spanning tree, such that the boundary of each
    2-cell has the value zero. The unknowns are the vectors of some generators. The value of any
    word is linear in them (Fox), so we hold it as a matrix with a column for each unknown. The
    relators' matrices are then the `equations`, and the cocycles are their kernel.
    """

    def __init__(self, complex: TwoComplex, modules: Modules, p: int) -> None:
        self._modules, self._p = modules, p
        batch_size, dimension, _ = modules[1].shape
        generators, definitions, relators = _presentation(complex)
        unknowns = dimension * len(generators)
        self._shape = batch_size, dimension, unknowns
        blocks = np.eye(unknowns, dtype=np.int64).reshape(len(generators), dimension, unknowns)
        self._value_of_edge = dict(zip(generators, blocks, strict=True))
        for letter, word in definitions.items():
            self._value_of_edge[letter] = self.value(word)
        # With no relators, the empty word gives equations of the right shape that say nothing.
        self.equations = np.concatenate([self.value(word) for word in relators or [[]]], axis=1)

    def value(self, word: Word) -> Array:
        """For each module, the matrix that takes the unknowns to the cocycle's value on a path."""
        value = np.zeros(self._shape, np.int64)
        for letter in reversed(word):
            of_edge = self._value_of_edge.get(abs(letter), 0)  # the tree's edges have no entry
            if letter > 0:  # c(x·w) = x·c(w) + c(x)
                value = self._modules[letter] @ value + of_edge
            else:  # c(x⁻¹·w) = x⁻¹·(c(w) − c(x))
                value = self._modules[letter] @ (value - of_edge)
            value %= self._p
        return value


def cusp_allowances(cusps: list[list[Word]], modules: Modules, p: int) -> Array:
    """For each module, how far dim Z¹ can exceed g·dim V because of cusps, in genus g.

    Z¹ is the space of cocycles. The group of either side of a splitting maps onto the manifold's,
    so the manifold has no more cocycles than either side has.

    Each cusp is given by loops that generate its group. A side of a Heegaard splitting has a free
    factor Z² in place of a Z for each cusp that it holds. The commutator imposes one equation for
    each dimension of the sum of the spaces (x − 1)V, over the cusp's loops x. So the cusp adds the
    codimension of that sum. One of the two sides gets at most half of what all the cusps add, and
    that half is returned. Only certificates of older tables use this, as `SideCounts` is sharper.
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
