"""The homomorphisms from a group to ±1, which we call its *characters*, and to PGL(2, p).

`generators` defines meridians and seeds. An array of `Matrices` has the shape (2, 2, n), for n
choices at once. Its entries have 16 bits, so p must be an odd prime of at most 89.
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
    determinant,
    is_scalar,
    powers,
    trace_invariant,
    word_image,
)
from heegaard_genus.topology.triangulations.skeleton import Word

from . import sieve
from .generators import Generators

Character = list[int]  # 1 or −1 for each generator, in order
Images = dict[int, Matrices]  # for each generator, its matrix under each of many choices

_BATCH = 8192  # choices at a time, so that they stay in the processor's cache


class _Constraint(NamedTuple):
    """What is asked of a generator's image in PGL(2, p)."""

    is_involution: bool  # if so, its trace must be 0
    determinant_sign: int  # the Legendre symbol: 1 if the determinant is to be a square, else −1


@lru_cache(maxsize=8)  # the search for each prime asks again
def characters(group: Generators) -> list[Character]:
    """All the homomorphisms from the group to ±1. The list is shared, so must not be changed."""
    found = []
    for on_seeds in product((1, -1), repeat=group.seed_count):
        character = list(on_seeds)
        for word in group.definitions:
            character.append(sign_of(word, character))
        if all(sign_of(word, character) == 1 for word in group.conditions):
            found.append(character)
    return found


def sign_of(word: Word, character: Character) -> int:
    return prod(character[abs(letter) - 1] for letter in word)


def reversing_characters(group: Generators) -> list[Character]:
    """The characters that are −1 on every meridian."""
    return [
        character
        for character in characters(group)
        if all(sign_of(meridian, character) == -1 for meridian in group.meridians)
    ]


def distinct_homomorphisms(group: Generators, p: int, not_killing: list[Word]) -> Images | None:
    """About one from each conjugacy class of the homomorphisms that kill none of these words.

    None means that there is none, or that the group has fewer than three seeds.
    """
    if group.seed_count < 3:
        return None
    batches = list(homomorphisms(group, p, *characters(group)))
    if not batches:
        return None
    images = {g: np.concatenate([batch[g] for batch in batches], axis=-1) for g in batches[0]}
    for word in not_killing:
        images = only(images, ~is_scalar(word_image(word, images, p)))
    if images[1].shape[-1] == 0:
        return None
    return with_distinct_traces(images, telling_words(group), p)


def telling_words(group: Generators) -> list[Word]:
    """The products of up to three seeds, whose traces tell conjugacy classes apart as a rule."""
    seeds = range(1, group.seed_count + 1)
    return [list(word) for length in (1, 2, 3) for word in combinations(seeds, length)]


def only(images: Images, kept: np.ndarray) -> Images:
    """The choices at which this mask is true."""
    if kept.all():
        return images
    places = np.flatnonzero(kept)
    return {g: matrices.take(places, axis=-1) for g, matrices in images.items()}


def homomorphisms(group: Generators, p: int, *determinant_signs: Character) -> Iterator[Images]:
    """Batches of homomorphisms to PGL(2, p), for a group with at least three seeds.

    The Legendre symbol of the determinant is a character, which is to be one of those given.
    """
    by_character = [_sieved_choices(group, p, signs) for signs in determinant_signs]
    choices = [np.concatenate(of_seed, axis=-1) for of_seed in zip(*by_character, strict=True)]
    for start in range(0, choices[0].shape[-1], _BATCH):
        batch = [of_seed[..., start : start + _BATCH] for of_seed in choices]
        if images := _solutions(group, dict(enumerate(batch, 1)), p):
            yield images


def _sieved_choices(group: Generators, p: int, determinant_signs: Character) -> list[Matrices]:
    """Each seed's matrix, under the choices that satisfy the first of the `real_conditions`.

    The first two seeds go to a pair from `_pairs`, and the other seeds to any matrices that fit.
    """
    signs_of_seeds = determinant_signs[: group.seed_count]
    constraints = [
        _Constraint(is_involution, sign)
        for is_involution, sign in zip(group.are_involutions, signs_of_seeds, strict=True)
    ]
    pairs = list(_pairs(p, *constraints[:2]))
    others = _all_combinations(*(_elements(p, constraint) for constraint in constraints[2:]))
    if group.real_conditions:
        program = sieve.program_for(group, group.real_conditions[0])
        pair, other = sieve.passing(program, pairs, others, p)
    else:
        pair, other = np.indices((pairs[0].shape[-1], others[0].shape[-1])).reshape(2, -1)
    return [m.take(pair, axis=-1) for m in pairs] + [m.take(other, axis=-1) for m in others]


def _solutions(group: Generators, images: Images, p: int) -> Images | None:
    """Every generator's images, under those sieved choices that satisfy the other relators too.

    Most choices fail early, so a generator's images are not worked out until they are needed.
    """

    def value(word: Word) -> Matrices:
        for generator in map(abs, word):
            if generator not in images:
                images[generator] = value(group.definitions[generator - group.seed_count - 1])
        return word_image(word, images, p)

    for word in group.real_conditions[1:]:
        holds = is_scalar(value(word))
        if not holds.any():
            return None
        images = only(images, holds)
    return {generator: value([generator]) for generator in range(1, group.count + 1)}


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
    firsts = with_distinct_traces({1: _elements(p, first)}, [[1]], p)[1]
    pairs = dict(enumerate(_all_combinations(firsts, _elements(p, second)), 1))
    pairs = with_distinct_traces(pairs, [[1], [2], [1, 2], [1, -2]], p)
    return pairs[1], pairs[2]


def _all_combinations(*options: Matrices) -> list[Matrices]:
    """Every choice of one matrix from each array, as that many arrays of equal length."""
    places = np.indices([each.shape[-1] for each in options]).reshape(len(options), -1)
    return [each.take(which, axis=-1) for each, which in zip(options, places, strict=True)]


def with_distinct_traces(images: Images, words: list[Word], p: int) -> Images:
    """Keep just one of the choices under which all these words have the same `trace_invariant`.

    That drops conjugates. It may drop others too, which can only lose a chance to refute.
    """
    key = np.zeros(1, np.int64)  # the invariants as digits in base p; it may overflow harmlessly
    for word in words:
        key = key * p + trace_invariant(word_image(word, images, p), p)
    _, kept = np.unique(key, return_index=True)
    return {g: matrices[..., kept] for g, matrices in images.items()}
