"""Counting the cocycles of very many modules, for each side of a splitting, in compiled code.

The *count* of a module for a set of cusps is the nullity that `SideCounts` defines, in
`topology.covers.twisted`. Here it is taken over F_q, and with only two loops in each cusp.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from heegaard_genus.runtime.jit import Array, inner, kernel
from heegaard_genus.topology.triangulations.skeleton import Word

from .fields import Field
from .group import CuspedGroup

Tables = tuple[Array, Array, Array, Array]  # a field's `plus`, `minus`, `times` and `over`


class Module(NamedTuple):
    """A matrix over the field for each generator, and those matrices' inverses."""

    field: Field
    matrices: Array
    inverses: Array

    def image(self, word: Word) -> Array:
        """The word's matrix."""
        product = np.eye(self.matrices.shape[-1], dtype=np.int64)
        for letter in word:
            factors = self.matrices if letter > 0 else self.inverses
            product = self.field.product(product, factors[abs(letter) - 1])
        return product


class Batch(NamedTuple):
    """Some modules of one dimension, each of which is to be multiplied by each character."""

    field: Field
    matrices: Array  # by module, generator, row and column
    inverses: Array  # likewise
    characters: Array  # by character and generator

    @staticmethod
    def of(module: Module) -> Batch:
        """The batch that holds just this module."""
        trivial = np.ones((1, len(module.matrices)), np.int64)
        return Batch(module.field, module.matrices[None], module.inverses[None], trivial)

    @property
    def dimension(self) -> int:
        return int(self.matrices.shape[-1])

    def module(self, number: int, character: int) -> Module:
        """One of the products."""
        scalars = self.characters[character][:, None, None]
        matrices = self.field.times[self.matrices[number], scalars]
        return Module(self.field, matrices, self.field.over[self.inverses[number], scalars])


def greatest_counts(
    group: CuspedGroup, batch: Batch, sides: Sequence[Collection[int]], to_beat: Sequence[int]
) -> dict[int, tuple[int, Module]]:
    """For each side, by its place in the list, the greatest count and a module that has it.

    A side is given by the cusps that it holds. It is left out if no count exceeds its `to_beat`.
    """
    cusps = group.cusps if any(sides) else []
    words = [*group.relators, *chain.from_iterable(cusps)]
    field = batch.field
    counts = np.array(to_beat, np.int64)
    winners = _greatest_counts(
        np.ascontiguousarray(np.stack([batch.matrices, batch.inverses], axis=1)),
        np.ascontiguousarray(batch.characters),
        np.array(list(chain.from_iterable(words)), np.int64),
        np.cumsum([0, *map(len, words)]),
        np.array([[k in side for k in range(len(cusps))] for side in sides], np.bool_),
        counts,
        (field.plus, field.minus, field.times, field.over),
    )
    return {
        place: (int(counts[place]), batch.module(*winners[place]))
        for place in range(len(sides))
        if counts[place] > to_beat[place]
    }


@inner
def _multiply_out(
    module: Array, letters: Array, starts: Array, prefixes: Array, tables: Tables
) -> None:
    """Put the matrix of word w, up to but without `letters[i]`, in `prefixes[i + w]`.

    The whole word's matrix follows the last of those.
    """
    plus, _, times, _ = tables
    d = module.shape[-1]
    for w in range(len(starts) - 1):
        for row in range(d):
            for column in range(d):
                prefixes[starts[w] + w, row, column] = 1 if row == column else 0
        for i in range(starts[w], starts[w + 1]):
            factor = module[0 if letters[i] > 0 else 1, abs(letters[i]) - 1]
            for row in range(d):
                for column in range(d):
                    entry = 0
                    for k in range(d):
                        entry = plus[entry, times[prefixes[i + w, row, k], factor[k, column]]]
                    prefixes[i + w + 1, row, column] = entry


@inner
def _write_equations(
    word: Array, prefixes: Array, character: Array, rows: Array, own: int, tables: Tables
) -> None:
    """Fill the rows with c(x) − (x − 1)·v, for the word x and the module times the character.

    The first columns are for the cocycle c on each generator, and those from `own` on are for v.
    """
    plus, minus, times, over = tables
    d = len(rows)
    for row in range(d):
        for column in range(rows.shape[1]):
            rows[row, column] = 0
    scalar = 1  # the character's value on the word so far
    for i in range(len(word)):
        generator = abs(word[i]) - 1
        if word[i] > 0:  # c(w·g) = c(w) + w·c(g)
            coefficient, prefix = scalar, i
            scalar = times[scalar, character[generator]]
        else:  # c(w·g⁻¹) = c(w) − w·g⁻¹·c(g)
            scalar = over[scalar, character[generator]]
            coefficient, prefix = minus[0, scalar], i + 1
        for row in range(d):
            for k in range(d):
                term = times[coefficient, prefixes[prefix, row, k]]
                rows[row, generator * d + k] = plus[rows[row, generator * d + k], term]
    if own < rows.shape[1]:
        for row in range(d):
            for k in range(d):
                entry = times[scalar, prefixes[len(word), row, k]]
                rows[row, own + k] = minus[1 if row == k else 0, entry]


@inner
def _rank(matrix: Array, rows: int, columns: int, tables: Tables) -> int:
    """The rank of the matrix's top left corner, which is put in echelon form."""
    _, minus, times, over = tables
    rank = 0
    for column in range(columns):
        pivot = rank
        while pivot < rows and matrix[pivot, column] == 0:
            pivot += 1
        if pivot == rows:
            continue
        for k in range(column, columns):
            matrix[pivot, k], matrix[rank, k] = matrix[rank, k], matrix[pivot, k]
        for row in range(pivot + 1, rows):
            multiple = over[matrix[row, column], matrix[rank, column]]
            if multiple != 0:
                for k in range(column, columns):
                    matrix[row, k] = minus[matrix[row, k], times[multiple, matrix[rank, k]]]
        rank += 1
    return rank


@kernel(
    "(i8[:, :, :, :, ::1], i8[:, ::1], i8[::1], i8[::1], b1[:, ::1], i8[::1], "
    "UniTuple(i8[:, ::1], 4))"
)
def _greatest_counts(
    modules: Array,
    characters: Array,
    letters: Array,
    starts: Array,
    holds: Array,
    counts: Array,
    tables: Tables,
) -> Array:
    """Raise each side's entry in `counts`, and return the module and character that last did so.

    Word w is letters[starts[w] : starts[w + 1]]. The relators come first, and then two loops for
    each cusp. `holds[side, cusp]` says whether that side holds that cusp.
    """
    sides, cusps = holds.shape
    words = len(starts) - 1
    relators = words - 2 * cusps
    d = modules.shape[-1]
    cocycle_columns = modules.shape[2] * d
    width = cocycle_columns + cusps * d
    prefixes = np.empty((len(letters) + words, d, d), np.int64)
    of_relators = np.empty((relators * d, width), np.int64)
    of_side = np.empty((words * d, width), np.int64)
    winners = np.empty((sides, 2), np.int64)

    for number in range(len(modules)):
        _multiply_out(modules[number], letters, starts, prefixes, tables)
        for character in range(len(characters)):
            values = characters[character]
            for w in range(relators):
                word, rows = letters[starts[w] : starts[w + 1]], of_relators[w * d : (w + 1) * d]
                _write_equations(word, prefixes[starts[w] + w :], values, rows, width, tables)
            rank = _rank(of_relators, relators * d, cocycle_columns, tables)

            for side in range(sides):
                columns = cocycle_columns
                for cusp in range(cusps):
                    columns += d if holds[side, cusp] else 0
                if columns - rank <= counts[side]:
                    continue  # the cusps' equations could only lower the count
                for row in range(rank):
                    for column in range(columns):
                        of_side[row, column] = of_relators[row, column]
                height, own = rank, cocycle_columns
                for cusp in range(cusps):
                    if holds[side, cusp]:
                        for w in range(relators + 2 * cusp, relators + 2 * cusp + 2):
                            word, rows = letters[starts[w] : starts[w + 1]], of_side[height:][:d]
                            _write_equations(
                                word, prefixes[starts[w] + w :], values, rows, own, tables
                            )
                            height += d
                        own += d
                count = columns - _rank(of_side, height, columns, tables)
                if count > counts[side]:
                    counts[side] = count
                    winners[side, 0], winners[side, 1] = number, character
    return winners
