"""Counting a group's homomorphisms to a small finite group, by backtracking.

The generators are given images in turn, and each relator is tested as soon as all its generators
have one. Conjugate homomorphisms are counted together: the first two generators run only over pairs
of elements up to conjugacy.
"""

from __future__ import annotations

from collections import Counter
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heegaard_genus.runtime.jit import Array, inner, kernel
from heegaard_genus.topology.triangulations.skeleton import Word

Generators = tuple[tuple[int, ...], ...]  # of a permutation group
Bytes = NDArray[np.uint8]  # elements of a finite group, by their numbers

_LARGEST_ORDER = 256  # for which an element fits in one byte
_FIRST_SOLVED = 3  # generators 1 and 2 run over pairs, and we solve for the others
_UNLIMITED = 2**62  # steps
_STEPS_PER_ELEMENT = 4  # roughly, in solving for one generator, beside one step for each letter
_OUT_OF_EFFORT = -1  # in place of a count


class FiniteGroup:
    """The group that some permutations generate, with its elements numbered from the identity, 0.

    - `elements[g]` is the permutation of number g, and `order` is how many there are.
    - `product[g * order + h]` is g followed by h, and `inverse[g]` is the inverse of g.
    - `classes` is the number of conjugacy classes.
    - `pairs` has a row (g, h, n) for each conjugacy class of pairs: a member, and the class's size.
    """

    def __init__(self, generators: Generators) -> None:
        self.elements = _generated_by(generators)
        self.order = len(self.elements)
        table = _multiplication_table(self.elements)
        self.product = table.ravel()
        self.inverse = table.argmin(axis=1)  # where each row holds the identity
        conjugate = table[table[self.inverse].T, np.arange(self.order)]  # [g, h] is h⁻¹·g·h
        self.classes = len(set(conjugate.min(axis=1)))
        self.pairs = _pairs_up_to_conjugacy(conjugate)
        self._product_bytes = np.ascontiguousarray(table, np.uint8)
        self._inverse_bytes = self.inverse.astype(np.uint8)

    def homomorphisms(
        self, generators: int, relators: list[Word], effort: int = _UNLIMITED
    ) -> int | None:
        """The number of homomorphisms to this group, from the group with this presentation.

        None if that takes more than about `effort` steps. No relator may be empty.
        """
        if self.order > _LARGEST_ORDER:
            raise OverflowError("the count keeps each element in one byte")
        turns = _best_turns(relators).generators
        renumbered = {sign * g: sign * turn for turn, g in enumerate(turns, 1) for sign in (1, -1)}
        counted = max(_FIRST_SOLVED, len(turns))  # the generators to which `_count` gives images
        tested_at: list[Word] = [[] for _ in range(counted + 1)]  # relators, each ended by 0
        for relator in relators:
            word = [renumbered[letter] for letter in relator]
            tested_at[max(_FIRST_SOLVED, *map(abs, word))] += [*word, 0]
        words = np.array(list(chain.from_iterable(tested_at)), np.int64)
        ends = np.cumsum(list(map(len, tested_at)))
        count = _count(words, ends, self._product_bytes, self._inverse_bytes, self.pairs, effort)
        if count == _OUT_OF_EFFORT:
            return None
        # A generator in no relator may go anywhere. `_count` may have had more of those, or fewer.
        return count * self.order**generators // self.order**counted


finite_group = cache(FiniteGroup)


def _generated_by(generators: Generators) -> list[tuple[int, ...]]:
    """All the products of these permutations, breadth first from the identity."""
    elements = [tuple(range(len(generators[0])))]
    for element in elements:  # the list grows as we go
        products = {tuple(generator[point] for point in element) for generator in generators}
        elements += sorted(products - set(elements))
    return elements


def _multiplication_table(elements: list[tuple[int, ...]]) -> Array:
    """Entry [g, h] is the number of the permutation g followed by h."""
    permutations = np.array(elements)
    degree = len(elements[0])
    # A permutation is looked up by its code: its images, read as the digits of one integer.
    place_values = degree ** np.arange(degree)
    codes = permutations @ place_values
    product_codes = (permutations[:, permutations] @ place_values).T
    by_code = codes.argsort()
    return by_code[codes[by_code].searchsorted(product_codes)]


def _pairs_up_to_conjugacy(conjugate: Array) -> Array:
    """A row (g, h, n) for the least pair in each conjugacy class of pairs, which has n members.

    `conjugate[g, h]` is h⁻¹·g·h. Once g is fixed, h can be conjugated only by its centraliser.
    """
    pairs = []
    firsts, class_sizes = np.unique(conjugate.min(axis=1), return_counts=True)
    for first, class_size in zip(firsts, class_sizes, strict=True):
        centraliser = conjugate[first] == first
        seconds, orbit_sizes = np.unique(conjugate[:, centraliser].min(axis=1), return_counts=True)
        for second, orbit_size in zip(seconds, orbit_sizes, strict=True):
            pairs.append((first, second, class_size * orbit_size))
    return np.array(pairs, dtype=np.int64)


def breadth(relators: list[Word]) -> int:
    """The most by which the generators with images outnumber the relators tested, during a count.

    Each relator ties down about one generator, and the others range over the whole finite group.
    So the count tries about that group's order to this power, before conjugacy saves one factor.
    """
    return _best_turns(relators).breadth


class _Turns(NamedTuple):
    """An order in which to give images to the generators that occur, and its `breadth`."""

    breadth: int
    generators: list[int]


def _best_turns(relators: list[Word]) -> _Turns:
    """An order in which relators can be tested early. It affects only the time that counts take."""
    return min((_turns_from(first, relators) for first in relators), default=_Turns(0, []))


def _turns_from(first: Word, relators: list[Word]) -> _Turns:
    """Begin with one relator's generators, and go on to whichever relator adds the fewest."""
    order: list[int] = []
    waiting = list(relators)
    greatest_breadth = 0
    relator = first
    while True:
        # The last generator's letters are evaluated most often, so the rarest goes last.
        occurrences = Counter(abs(letter) for letter in relator if abs(letter) not in order)
        order += sorted(occurrences, key=occurrences.__getitem__, reverse=True)
        tested = len(relators) - len(waiting)
        greatest_breadth = max(greatest_breadth, len(order) - tested)
        waiting.remove(relator)
        if not waiting:
            return _Turns(greatest_breadth, order)
        relator = min(waiting, key=lambda word: len(set(map(abs, word)).difference(order)))


@inner
def _solve(
    words: Array,
    unknown: int,
    image: Bytes,
    product: Bytes,
    inverse: Bytes,
    solutions: Bytes,
    value: Bytes,
) -> int:
    """How many images of the generator `unknown` satisfy these relators, each ended by 0.

    They are put at the front of `solutions`. The other generators' images are in `image`.

    All the elements are tried together. `value[j]` is the relator up to its latest unknown letter,
    with `solutions[j]` for the unknown. `known` is the product of the letters since then.
    """
    count = len(product)
    known = np.uint8(0)
    for j in range(count):
        solutions[j] = j
        value[j] = 0
    for letter in words:
        if letter == 0:  # keep those for which the whole relator is the identity
            kept = 0
            for j in range(count):
                solutions[kept] = solutions[j]  # overwritten unless kept, which spares a branch
                kept += 1 if value[j] == inverse[known] else 0
                value[j] = 0
            count = kept
            known = np.uint8(0)
            if count == 0:
                break
        elif abs(letter) != unknown:
            known = product[known, image[letter] if letter > 0 else inverse[image[-letter]]]
        else:
            for j in range(count):
                element = solutions[j] if letter > 0 else inverse[solutions[j]]
                value[j] = product[value[j], product[known, element]]
            known = np.uint8(0)
    return count


@kernel("(i8[::1], i8[::1], u1[:, ::1], u1[::1], i8[:, ::1], i8)", in_every_search=True)
def _count(
    words: Array, ends: Array, product: Bytes, inverse: Bytes, pairs: Array, effort: int
) -> int:
    """The number of homomorphisms, or _OUT_OF_EFFORT.

    Generators 1 and 2 run over `pairs`. Each later generator g runs over the images that satisfy
    its own relators, which are words[ends[g − 1] : ends[g]], and hold no generator after g.
    """
    last = len(ends) - 1
    order = len(product)
    image = np.zeros(last + 1, np.uint8)
    workspace = np.zeros(order, np.uint8)
    # The images that remain to be tried for generator g are solutions[g, :untried[g]].
    solutions = np.zeros((last + 1, order), np.uint8)
    untried = np.zeros(last + 1, np.int64)
    count = 0
    for pair in pairs:
        image[1] = pair[0]
        image[2] = pair[1]
        conjugates = pair[2]
        g = _FIRST_SOLVED
        while g >= _FIRST_SOLVED:
            own = words[ends[g - 1] : ends[g]]
            untried[g] = _solve(own, g, image, product, inverse, solutions[g], workspace)
            effort -= len(own) + _STEPS_PER_ELEMENT * order
            if effort < 0:
                return _OUT_OF_EFFORT
            if g == last:  # each solution completes a homomorphism
                count += conjugates * untried[g]
                untried[g] = 0
            while g >= _FIRST_SOLVED and untried[g] == 0:  # backtrack
                g -= 1
            if g >= _FIRST_SOLVED:
                untried[g] -= 1
                image[g] = solutions[g, untried[g]]
                g += 1
    return count
