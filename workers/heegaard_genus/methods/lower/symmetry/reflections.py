"""Modules of dimension 3 over F_p, for an orbifold's group, on which the meridians are reflections.

Take a homomorphism to PGL(2, p) that kills no meridian. In the adjoint representation, which has
dimension 3, each meridian is then a half-turn. Multiplying by a *character*, a homomorphism to ±1,
that is −1 on every meridian turns those into reflections.

Such modules are good at refuting genus 2. A splitting of genus 2 with the cusps together has a
handlebody for one side, and the meridians of the three fixed arcs in that handlebody generate the
orbifold's group. A cocycle's value on a reflection lies in the line that the reflection reverses,
so the cocycles then have at most three dimensions. If the group fixes no vector but 0, the
coboundaries already have three. So any further cocycle refutes that splitting.

As a rule of thumb, the homomorphisms come up to conjugacy in families with one parameter, and if
the group needs four meridians then about one member of each family has a further cocycle. That is
only why we look here: `modules_refute` decides.

`generators` defines meridians and seeds. An array of `Matrices` has the shape (2, 2, n), for n
choices at once. Its entries have 16 bits, so p must be an odd prime of at most 89.

The glossary in `methods/__init__.py` defines *together*.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, product
from math import prod
from typing import NamedTuple

import numpy as np

from heegaard_genus.methods.lower.pgl2 import (
    Matrices,
    adjoint,
    determinant,
    is_scalar,
    powers,
    trace_invariant,
    word_image,
)
from heegaard_genus.topology.covers.twisted import Modules
from heegaard_genus.topology.triangulations.skeleton import Word

from .generators import Generators

Character = list[int]  # 1 or −1 for each generator, in order
Images = dict[int, Matrices]  # for each generator, its matrix under each of many choices

_BATCH = 8192  # choices at a time, roughly, so that they stay in the processor's cache


class _Constraint(NamedTuple):
    """What is asked of a generator's image in PGL(2, p)."""

    is_involution: bool  # if so, its trace must be 0
    determinant_sign: int  # the Legendre symbol: 1 if the determinant is to be a square, else −1


def reflections(group: Generators, p: int) -> Modules | None:
    """The modules over F_p that this search finds, or None if it finds none.

    For n modules, the result gives each generator, and each inverse, an array of shape (n, 3, 3).
    """
    if group.seed_count < 3 or not all(group.meridians):  # a trivial meridian is no reflection
        return None
    all_characters = list(characters(group))
    reversing = [
        character
        for character in all_characters
        if all(_sign(meridian, character) == -1 for meridian in group.meridians)
    ]
    if not reversing:
        return None
    batches = [batch for each in all_characters for batch in homomorphisms(group, p, each)]
    if not batches:
        return None
    images = {g: np.concatenate([batch[g] for batch in batches], axis=-1) for g in batches[0]}
    kills_a_meridian = np.any(
        [is_scalar(word_image(meridian, images, p)) for meridian in group.meridians], axis=0
    )
    if kills_a_meridian.all():
        return None
    images = {g: matrices[..., ~kills_a_meridian] for g, matrices in images.items()}
    # The traces of products of up to three generators tell conjugacy classes apart, as a rule.
    seeds = range(1, group.seed_count + 1)
    products = [list(word) for length in (1, 2, 3) for word in combinations(seeds, length)]
    images = _with_distinct_traces(images, products, p)
    modules = {}
    for generator in images:
        for letter in (generator, -generator):
            rotations = adjoint(word_image([letter], images, p), p)
            signs = [character[generator - 1] for character in reversing]
            modules[letter] = np.concatenate([sign * rotations % p for sign in signs])
    return modules


def characters(group: Generators) -> Iterator[Character]:
    """All the homomorphisms from the group to ±1."""
    for on_seeds in product((1, -1), repeat=group.seed_count):
        character = list(on_seeds)
        for word in group.definitions:
            character.append(_sign(word, character))
        if all(_sign(word, character) == 1 for word in group.conditions):
            yield character


def _sign(word: Word, character: Character) -> int:
    return prod(character[abs(letter) - 1] for letter in word)


def homomorphisms(group: Generators, p: int, determinant_signs: Character) -> Iterator[Images]:
    """Batches of homomorphisms to PGL(2, p), for a group with at least three seeds.

    The Legendre symbol of the determinant is a character, which is to be `determinant_signs`. The
    first two seeds go to a pair from `_pairs`, and the other seeds to any matrices that fit.
    """
    signs_of_seeds = determinant_signs[: group.seed_count]
    constraints = [
        _Constraint(is_involution, sign)
        for is_involution, sign in zip(group.are_involutions, signs_of_seeds, strict=True)
    ]
    firsts, seconds = _pairs(p, *constraints[:2])
    others = _all_combinations(*(_elements(p, constraint) for constraint in constraints[2:]))
    choices_per_pair = others[0].shape[-1]
    pairs_per_batch = 1 + _BATCH // choices_per_pair
    for start in range(0, firsts.shape[-1], pairs_per_batch):
        pairs = [each[..., start : start + pairs_per_batch] for each in (firsts, seconds)]
        choices = [each.repeat(choices_per_pair, axis=-1) for each in pairs]
        choices += [np.tile(each, pairs[0].shape[-1]) for each in others]
        if images := _solutions(group, dict(enumerate(choices, 1)), p):
            yield images


def _solutions(group: Generators, images: Images, p: int) -> Images | None:
    """Every generator's images, under those choices for the seeds that satisfy the relators.

    Most choices fail early, so a generator's images are not worked out until they are needed.
    """

    def work_out(last: int) -> None:
        for generator in range(len(images) + 1, last + 1):
            definition = group.definitions[generator - group.seed_count - 1]
            images[generator] = word_image(definition, images, p)

    for word in group.conditions:
        work_out(max(map(abs, word)))
        holds = is_scalar(word_image(word, images, p))
        kept = np.flatnonzero(holds)
        if len(kept) == 0:
            return None
        if len(kept) < len(holds):
            images = {g: matrices.take(kept, axis=-1) for g, matrices in images.items()}
    work_out(group.count)
    return images


@lru_cache(maxsize=64)
def _elements(p: int, constraint: _Constraint) -> Matrices:
    """The elements of PGL(2, p) that meet the constraint, scaled so that the first entry which is
    not 0 is 1.
    """
    field = range(p)
    if constraint.is_involution:
        entries = [(1, b, c, p - 1) for b, c in product(field, repeat=2)]
        entries += [(0, 1, c, 0) for c in field]
    else:
        entries = [(1, b, c, d) for b, c, d in product(field, repeat=3)]
        entries += [(0, 1, c, d) for c, d in product(field, repeat=2)]
    matrices = np.array(entries, np.int16).T.reshape(2, 2, -1)
    # By Euler's criterion these are the Legendre symbols modulo p, and 0 for a singular matrix.
    symbols = powers(p, (p - 1) // 2)[determinant(matrices, p)]
    return matrices[..., symbols == constraint.determinant_sign % p]


@lru_cache(maxsize=256)
def _pairs(p: int, first: _Constraint, second: _Constraint) -> tuple[Matrices, Matrices]:
    """Pairs of elements that meet these constraints, about one from each conjugacy class."""
    firsts = _with_distinct_traces({1: _elements(p, first)}, [[1]], p)[1]
    pairs = dict(enumerate(_all_combinations(firsts, _elements(p, second)), 1))
    pairs = _with_distinct_traces(pairs, [[1], [2], [1, 2], [1, -2]], p)
    return pairs[1], pairs[2]


def _all_combinations(*options: Matrices) -> list[Matrices]:
    """Every choice of one matrix from each array, as that many arrays of equal length."""
    places = np.indices([each.shape[-1] for each in options]).reshape(len(options), -1)
    return [each.take(which, axis=-1) for each, which in zip(options, places, strict=True)]


def _with_distinct_traces(images: Images, words: list[Word], p: int) -> Images:
    """Keep just one of the choices under which all these words have the same `trace_invariant`.

    That drops conjugates. It may drop others too, which can only lose a chance to refute.
    """
    key = np.zeros(1, np.int64)  # the invariants as digits in base p; it may overflow harmlessly
    for word in words:
        key = key * p + trace_invariant(word_image(word, images, p), p)
    _, kept = np.unique(key, return_index=True)
    return {g: matrices[..., kept] for g, matrices in images.items()}
