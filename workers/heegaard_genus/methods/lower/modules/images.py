"""Modules on which a group acts through a small group of matrices.

We list the homomorphisms to such a group, and keep those that fix no line. A module has no greater
count than its composition factors have together, so the others would add nothing to the characters.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import islice, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.groups.finite import FiniteGroup, finite_group
from heegaard_genus.topology.triangulations.skeleton import Word

from .counting import Batch
from .fields import Field, field_of_order
from .group import CuspedGroup

Vector = tuple[int, ...]

_CHOICES_AT_A_TIME = 2**15  # so that they stay in the processor's cache
_MOST_PRODUCTS = 400_000  # of a module and a character, for one group of matrices


class MatrixGroup(NamedTuple):
    """The group that some matrices generate, over the field of this order."""

    order_of_field: int
    generators: tuple[tuple[Vector, ...], ...]


# In F_4, 2 and 3 are cube roots of 1. GL(2, 2) is taken over F_4, which has more characters.
GL_2_2 = MatrixGroup(4, (((1, 1), (0, 1)), ((0, 1), (1, 0))))
SL_2_4 = MatrixGroup(4, (((1, 1), (0, 1)), ((1, 0), (1, 1)), ((1, 0), (2, 1))))
GL_2_3 = MatrixGroup(3, (((1, 1), (0, 1)), ((0, 1), (1, 0))))
SO_3_3 = MatrixGroup(3, (((0, 1, 0), (2, 0, 0), (0, 0, 1)), ((0, 1, 0), (0, 0, 1), (1, 0, 0))))


def modules_through(target: MatrixGroup, group: CuspedGroup, effort: int) -> Iterator[Batch]:
    """Batches of the modules that homomorphisms to the target give, with the field's characters.

    It tries about `effort` choices of images at most.
    """
    if group.generators < 2:
        return
    field = field_of_order(target.order_of_field)
    table, matrices, fixes_line = _elements(target)
    characters = group.characters(field)
    wanted = _MOST_PRODUCTS // len(characters)
    for images in islice(_homomorphisms(group, table), effort // _CHOICES_AT_A_TIME):
        fixes_some_line = np.any(np.all(fixes_line[images], axis=1), axis=1)
        images = images[~fixes_some_line][:wanted]
        if len(images) > 0:
            yield Batch(field, matrices[images], matrices[table.inverse[images]], characters)
            wanted -= len(images)
            if wanted == 0:
                return


class _Elements(NamedTuple):
    """A group of matrices, with its elements numbered as in its table of products."""

    table: FiniteGroup
    matrices: Array
    fixes_line: NDArray[np.bool_]  # by element, and by a vector that spans the line


@cache
def _elements(target: MatrixGroup) -> _Elements:
    """The group permutes the row vectors in the orbits of the basis, and we take it from there."""
    field, generators = field_of_order(target.order_of_field), np.array(target.generators)
    dimension = generators.shape[-1]
    vectors = [tuple(row) for row in np.eye(dimension, dtype=int).tolist()]
    moved_to = []
    for vector in vectors:  # the list grows as we go
        images = [tuple(row) for (row,) in field.product(np.array([vector]), generators).tolist()]
        vectors += [image for image in dict.fromkeys(images) if image not in vectors]
        moved_to.append([vectors.index(image) for image in images])
    table = finite_group(tuple(zip(*moved_to, strict=True)))
    matrices = np.array(vectors)[np.array(table.elements)[:, :dimension]]
    return _Elements(table, matrices, _fixed_lines(field, matrices))


def _fixed_lines(field: Field, matrices: Array) -> NDArray[np.bool_]:
    """For each matrix and each row vector but 0, whether it sends that to a multiple of itself."""
    _, *non_zero = product(range(field.order), repeat=matrices.shape[-1])
    vectors = np.array(non_zero)
    images = field.product(vectors, matrices)
    by_unit = [(images == field.times[unit, vectors]).all(axis=-1) for unit in field.units]
    return np.asarray(np.any(by_unit, axis=0))


def _homomorphisms(group: CuspedGroup, table: FiniteGroup) -> Iterator[Array]:
    """For each batch of choices that is tried, the homomorphisms among them, which may be none.

    Each is a row of the generators' images. The first two generators run over pairs up to
    conjugacy. Each relator is tested as soon as its generators have images.
    """
    turns = _turns(group)
    column_of = {generator: column for column, generator in enumerate(turns)}
    tested_at: list[list[Word]] = [[] for _ in turns]
    for relator in sorted(group.relators, key=len):
        tested_at[max(1, *(column_of[abs(letter)] for letter in relator))].append(relator)
    none = np.zeros((0, group.generators), np.int64)

    def completed(choices: Array) -> Iterator[Array]:
        """`choices` has a row for each of the first few generators in `turns`."""
        for relator in tested_at[len(choices) - 1]:
            value = np.zeros_like(choices[0])
            inverses = table.inverse.take(choices)
            for letter in relator:
                factor = (choices if letter > 0 else inverses)[column_of[abs(letter)]]
                value = table.product.take(value * table.order + factor)
            choices = choices[:, value == 0]
        if len(choices) == len(turns):
            yield choices[np.argsort(turns)].T
            return
        yield none
        step = _CHOICES_AT_A_TIME // table.order
        for start in range(0, choices.shape[1], step):
            some = choices[:, start : start + step]
            following = np.tile(np.arange(table.order), some.shape[1])
            yield from completed(np.vstack([some.repeat(table.order, axis=1), following]))

    return completed(table.pairs[:, :2].T)


def _turns(group: CuspedGroup) -> list[int]:
    """The generators, in an order in which some relators can be tested early."""
    turns: list[int] = []
    waiting = [set(map(abs, relator)) for relator in group.relators]
    waiting.append(set(range(1, group.generators + 1)))
    while waiting:
        fewest = min(waiting, key=len)
        turns += sorted(fewest)
        waiting = [generators - fewest for generators in waiting if not generators <= fewest]
    return turns
