"""A presentation with short relators, in which a few generators give all the others in turn.

A search for homomorphisms chooses the images of those few, which we call *seeds*, and works out
the rest. The number of choices grows exponentially with the seeds, so this module looks for few.

A *meridian* is a loop round the singular set of an orbifold. Here each has order 2.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import mul
from random import Random
from typing import NamedTuple

from flint import nmod_mat

from heegaard_genus.topology.groups.presentations import from_regina, to_regina
from heegaard_genus.topology.groups.tietze import cyclically_reduced, inverse
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word, rose

# PGL(2, p) has about p³ elements, and about p² of order 2. The *cost exponent* of a set of seeds is
# the sum of these exponents, so the seeds have about p to that power choices of images.
ELEMENT_EXPONENT = 3
_INVOLUTION_EXPONENT = 2

_HUGE_PRIME = 2**61 - 1

# Regina simplifies 500 relators in a tenth of a second, but can spend a minute on 2,000.
_MOST_RELATORS_TO_SIMPLIFY = 1000

_TRIVIAL = 0  # stands in place of a letter that has been found to be the identity

# Three things: the generators in a relator, those that occur in it just once, and the relator. A
# set of generators is a bit mask. This is a plain tuple because the innermost loop unpacks it.
_MaskedRelator = tuple[int, int, Word]


class Simplified(NamedTuple):
    """The same group on fewer generators, with longer relators. Homology is quicker in it."""

    complex: TwoComplex
    meridians: list[Word]  # in the new generators
    generators: list[Word]  # each new generator, as a word in the old ones


@dataclass(frozen=True, eq=False)  # so that it can be the key of a cache
class Generators:
    """A presentation of an orbifold's group on the generators 1 to `count`."""

    count: int
    seed_count: int  # the seeds are the generators 1 to this, with those of order 2 first
    definitions: list[Word]  # each later generator in turn, as a word in the generators before it
    relators: list[Word]
    # The relators that are neither a definition nor the square of a seed, by greatest letter.
    conditions: list[Word]
    edges: list[Word]  # each edge of the orbifold's complex, as a word of at most one letter
    meridians: list[Word]  # likewise

    @cached_property
    def are_involutions(self) -> list[bool]:
        """For each seed, whether its square is a relator."""
        seeds = range(1, self.seed_count + 1)
        return [[g, g] in self.relators or [-g, -g] in self.relators for g in seeds]

    @property
    def cost_exponent(self) -> int:
        """The seeds have about p to this power choices of images in PGL(2, p)."""
        return sum(map(_exponent, self.are_involutions))

    @cached_property
    def real_conditions(self) -> list[Word]:
        """The conditions that some choice of matrices for the seeds can fail, the cheapest first.

        The others follow from the definitions and the seeds' squares. They are told by holding
        for one random choice over a huge field, where any other has no chance to speak of.
        """
        rng = Random(0)
        matrices: dict[int, nmod_mat] = {}
        needed: dict[int, set[int]] = {}  # the generators whose definitions lead to each one

        def value(word: Word) -> nmod_mat:
            return reduce(mul, map(matrices.__getitem__, word))

        def needed_for(word: Word) -> set[int]:
            return set().union(*(needed[abs(letter)] for letter in word))

        def letters_to_multiply(word: Word) -> int:
            definitions = (self.definitions[g - self.seed_count - 1] for g in needed_for(word))
            return sum(len(each) - 1 for each in (word, *definitions))

        for seed, is_involution in enumerate(self.are_involutions, 1):
            a, b, c, d = (rng.randrange(_HUGE_PRIME) for _ in range(4))
            matrices[seed] = nmod_mat([[a, b], [c, -a if is_involution else d]], _HUGE_PRIME)
            matrices[-seed], needed[seed] = matrices[seed].inv(), set()
        for generator, word in enumerate(self.definitions, self.seed_count + 1):
            matrices[generator], matrices[-generator] = value(word), value(inverse(word))
            needed[generator] = needed_for(word) | {generator}
        real = [word for word in self.conditions if not _is_scalar(value(word))]
        return sorted(real, key=letters_to_multiply)

    @cached_property
    def simplified(self) -> Simplified:
        """The presentation as Regina simplifies it.

        It stays as it is if it is too large for that, or if Regina leaves no generator.
        """
        each_generator = [[g] for g in range(1, self.count + 1)]
        unchanged = Simplified(rose(self.count, self.relators), self.meridians, each_generator)
        if len(self.relators) > _MOST_RELATORS_TO_SIMPLIFY:
            return unchanged
        group = to_regina(self.count, self.relators)
        isomorphism = group.simplify()
        count = group.countGenerators()
        if isomorphism is None or count == 0:
            return unchanged
        images = {g + 1: from_regina(isomorphism.evaluate(g)) for g in range(self.count)}
        return Simplified(
            complex=rose(count, list(map(from_regina, group.relations()))),
            # A meridian is its own inverse, so the sign of its one letter does not matter.
            meridians=[images[abs(word[0])] if word else [] for word in self.meridians],
            generators=[from_regina(isomorphism.invEvaluate(g)) for g in range(count)],
        )


def _is_scalar(m: nmod_mat) -> bool:
    return bool(m[0, 1] == 0 and m[1, 0] == 0 and m[0, 0] == m[1, 1])


def _exponent(is_involution: bool) -> int:
    return _INVOLUTION_EXPONENT if is_involution else ELEMENT_EXPONENT


def generators(complex: TwoComplex, meridians: list[Word], rng: Random, beam: int) -> Generators:
    """Present the group of an orbifold's complex, with seeds of a small cost exponent.

    The complex must be connected, or this raises ValueError. `rng` chooses its spanning tree. The
    search for seeds keeps `beam` sets of each cost exponent.
    """
    edges = len(complex.ends)
    relators = [[edge + 1] for edge in _random_tree(complex, rng)] + complex.cells
    # Each meridian becomes a generator too, since an involution is cheap to choose.
    for generator, meridian in enumerate(meridians, edges + 1):
        relators += [[-generator, *meridian], [generator, generator]]
    letters, relators = _without_short_relators(edges + len(meridians), relators)

    remaining = {abs(letter) for letter in letters if letter != _TRIVIAL}
    masked = list(map(_masked, relators))
    seeds = _cheap_seeds(remaining, masked, beam)
    defining = _defining_relators(seeds, masked)
    definitions = {generator: _solved_for(generator, word) for generator, word in defining}
    conditions = [word for word in relators if not (_is_square(word) and abs(word[0]) in seeds)]
    for _, word in defining:
        conditions.remove(word)

    number = {}
    for new, old in enumerate([*seeds, *definitions], 1):
        number[old], number[-old] = new, -new

    def renumbered(words: Iterable[Word]) -> list[Word]:
        return [[number[letter] for letter in word if letter != _TRIVIAL] for word in words]

    return Generators(
        count=len(seeds) + len(definitions),
        seed_count=len(seeds),
        definitions=renumbered(definitions.values()),
        relators=renumbered(relators),
        conditions=sorted(renumbered(conditions), key=lambda word: max(map(abs, word))),
        edges=renumbered([letter] for letter in letters[:edges]),
        meridians=renumbered([letter] for letter in letters[edges:]),
    )


def _random_tree(complex: TwoComplex, rng: Random) -> list[int]:
    """A spanning tree that prefers the complex's last edges, of which there is one for each vertex.

    In an orbifold's complex, those join each vertex to its image under the involution.
    """
    others = len(complex.ends) - complex.vertices
    order = [*range(others, len(complex.ends)), *rng.sample(range(others), others)]
    tree = complex.spanning_tree(order)
    if tree is None:
        raise ValueError("the complex is not connected")
    return tree


def _without_short_relators(count: int, relators: list[Word]) -> tuple[list[int], list[Word]]:
    """Eliminate generators by the relators x and x·y, until only squares are that short.

    Returns the letter that each of the generators 1 to `count` has become, or `_TRIVIAL`; and the
    relators that are left, without repeats, the shortest first.
    """
    replacement: dict[int, int] = {}

    def resolved(letter: int) -> int:
        while letter in replacement:
            letter = replacement[letter]
        return letter

    changed = True
    while changed:
        changed = False
        kept = []
        for relator in relators:
            word = cyclically_reduced([x for x in map(resolved, relator) if x != _TRIVIAL])
            if len(word) == 1:
                replacement[word[0]] = replacement[-word[0]] = _TRIVIAL
                changed = True
            elif len(word) == 2 and word[0] != word[1]:
                x, y = word
                replacement[x], replacement[-x] = -y, y
                changed = True
            elif word:
                kept.append(word)
        relators = kept
    distinct = sorted(set(map(_least_spelling, relators)))
    return list(map(resolved, range(1, count + 1))), sorted(map(list, distinct), key=len)


def _least_spelling(word: Word) -> tuple[int, ...]:
    """The first in dictionary order among the rotations of the word and of its inverse."""
    return min(tuple(w[i:] + w[:i]) for w in (word, inverse(word)) for i in range(len(w)))


def _is_square(relator: Word) -> bool:
    """Whether it is x·x. `_without_short_relators` leaves no other relator of two letters."""
    return len(relator) == 2


def _solved_for(generator: int, relator: Word) -> Word:
    """The generator as a word in the other letters of a relator that holds it just once."""
    at = [abs(letter) for letter in relator].index(generator)
    rest = relator[at + 1 :] + relator[:at]
    return rest if relator[at] < 0 else inverse(rest)


def _mask(distinct_generators: Iterable[int]) -> int:
    return sum(1 << generator for generator in distinct_generators)


def _masked(relator: Word) -> _MaskedRelator:
    times = Counter(map(abs, relator))
    return _mask(times), _mask(g for g in times if times[g] == 1), relator


def _determined_by(
    known: int, relators: list[_MaskedRelator], used: list[tuple[int, Word]] | None = None
) -> int:
    """The known generators, and all that follow in turn as the only unknown letter of a relator.

    If `used` is given, it gains each new generator in turn, with that relator.
    """
    before = None
    while before != known:
        before = known
        for held, held_once, word in relators:
            unknown = held & ~known
            if unknown & held_once and unknown.bit_count() == 1:
                known |= unknown
                if used is not None:
                    used.append((unknown.bit_length() - 1, word))
    return known


def _defining_relators(seeds: list[int], relators: list[_MaskedRelator]) -> list[tuple[int, Word]]:
    """Each generator that follows from the seeds, in turn, with the relator that gives it."""
    used: list[tuple[int, Word]] = []
    _determined_by(_mask(seeds), relators, used)
    return used


def _cheap_seeds(among: set[int], relators: list[_MaskedRelator], beam: int) -> list[int]:
    """Some of these generators that determine all the others, with the involutions first.

    This is a beam search in order of cost, which here means the cost exponent. Of the sets of seeds
    of one cost, it extends only the `beam` that determine the most generators.
    """
    involutions = {abs(word[0]) for _, _, word in relators if _is_square(word)}
    costs = {generator: _exponent(generator in involutions) for generator in sorted(among)}
    everything = _mask(among)
    # For each cost, the sets of generators determined so far, each with the first seeds to do so.
    reached: dict[int, dict[int, list[int]]] = defaultdict(dict)
    reached[0][_mask([])] = []
    cost = 0
    while everything not in reached[cost]:
        for known in sorted(reached[cost], key=int.bit_count)[-beam:]:
            for generator, extra in costs.items():
                bit = 1 << generator
                if not known & bit:
                    chosen = [*reached[cost][known], generator]
                    determined = _determined_by(known | bit, relators)
                    reached[cost + extra].setdefault(determined, chosen)
        cost += 1
    return sorted(reached[cost][everything], key=lambda generator: generator not in involutions)
