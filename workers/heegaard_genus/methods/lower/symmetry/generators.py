"""A presentation with short relators, in which a few generators give all the others in turn."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from random import Random

from heegaard_genus.topology.groups.presentations import from_regina, to_regina
from heegaard_genus.topology.groups.tietze import cyclically_reduced, inverse
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word, rose


@dataclass(frozen=True)
class Generators:
    """The first `free` of `count` generators give the rest, each as its word in `steps`."""

    count: int
    free: int
    steps: list[Word]
    relators: list[Word]
    tests: list[Word]  # the relators that remain, in the order in which their letters come
    edges: list[Word]  # of the complex; these words, and the meridians, have at most one letter
    meridians: list[Word]

    @property
    def halves(self) -> list[bool]:
        """Whether each free generator is known to square to 1."""
        return [
            [g, g] in self.relators or [-g, -g] in self.relators for g in range(1, self.free + 1)
        ]

    @property
    def dimension(self) -> int:
        """Of the choices in PGL(2) for the free generators."""
        return 3 * self.free - sum(self.halves)

    @cached_property
    def short(self) -> tuple[TwoComplex, list[Word], list[Word]]:
        """Regina's presentation, in which homology is quicker; its meridians and generators."""
        group = to_regina(self.count, self.relators)
        if (moves := group.simplify()) is None or not group.countGenerators():
            return (
                rose(self.count, self.relators),
                self.meridians,
                [[g + 1] for g in range(self.count)],
            )
        count, relators = group.countGenerators(), list(map(from_regina, group.relations()))
        images = {g + 1: from_regina(moves.evaluate(g)) for g in range(self.count)}
        meridians = [[y for x in word for y in images[abs(x)]] for word in self.meridians]
        return (
            rose(count, relators),
            meridians,
            [from_regina(moves.invEvaluate(g)) for g in range(count)],
        )


def generators(complex: TwoComplex, meridians: list[Word], rng: Random, beam: int) -> Generators:
    """For an orbifold's complex, whose last edges join each vertex to its image."""
    count, turns = len(complex.ends), complex.vertices
    order = [*range(count - turns, count), *rng.sample(range(count - turns), count - turns)]
    names = range(count + 1, count + 1 + len(meridians))  # a new generator for each
    relators = [[edge + 1] for edge in complex.spanning_tree(order) or []] + complex.cells
    relators += [word for g, m in zip(names, meridians, strict=True) for word in ([-g, *m], [g, g])]
    letters, relators = _identified(count + len(meridians), relators)
    free, steps, rest = _closure({abs(x) for x in letters} - {0}, relators, beam)
    number = {0: 0} | {s * g: s * i for i, g in enumerate([*free, *steps], 1) for s in (1, -1)}

    def renumbered(words: Iterable[Word]) -> list[Word]:
        return [[number[x] for x in word if x] for word in words]

    return Generators(
        count=len(free) + len(steps),
        free=len(free),
        steps=renumbered(steps.values()),
        relators=renumbered(relators),
        tests=sorted(renumbered(rest), key=lambda word: max(map(abs, word))),
        edges=renumbered([x] for x in letters[:count]),
        meridians=renumbered([x] for x in letters[count:]),
    )


def _identified(count: int, relators: list[Word]) -> tuple[Word, list[Word]]:
    """What each generator becomes, and the relators, once those of one or two letters are used."""
    image: dict[int, int] = {}

    def resolved(x: int) -> int:
        while x in image:
            x = image[x]
        return x

    before = None
    while before != len(image):
        before, words, relators = len(image), relators, []
        for word in words:
            word = cyclically_reduced([y for x in word if (y := resolved(x))])
            if len(word) == 1 or (len(word) == 2 and word[0] != word[1]):
                image[word[0]], image[-word[0]] = -sum(word[1:]), sum(word[1:])
            elif word:
                relators.append(word)
    distinct = {
        min(tuple(w[i:] + w[:i]) for w in (word, inverse(word)) for i in range(len(w)))
        for word in relators
    }
    return list(map(resolved, range(1, count + 1))), sorted(map(list, sorted(distinct)), key=len)


def _closure(
    used: set[int], relators: list[Word], beam: int
) -> tuple[Word, dict[int, Word], list[Word]]:
    """Cheap generators from which each other is the one unknown letter of some relator.

    Sets are bit masks. An involution costs 2 and another generator 3, as in `dimension`.
    """
    halves = {abs(word[0]) for word in relators if len(word) == 2}
    masks = []
    for word in relators:
        times = Counter(map(abs, word))
        masks.append(
            (sum(1 << g for g in times), sum(1 << g for g in times if times[g] == 1), word)
        )

    def close(known: int, steps: dict[int, Word] | None = None) -> int:
        before = None
        while before != known:
            before = known
            for letters, once, word in masks:
                if (new := letters & ~known) & once and not new & (new - 1):
                    known |= new
                    if steps is not None:
                        at = [*map(abs, word)].index(g := new.bit_length() - 1)
                        rest = word[at + 1 :] + word[:at]
                        steps[g] = rest if word[at] < 0 else inverse(rest)
                        others.remove(word)
        return known

    levels: dict[int, dict[int, Word]] = defaultdict(dict, {0: {0: []}})
    everything, cost = sum(1 << g for g in used), 0
    while everything not in levels[cost]:
        for known in sorted(levels[cost], key=int.bit_count)[-beam:]:
            for g in (g for g in sorted(used) if not known >> g & 1):
                chosen = [*levels[cost][known], g]
                levels[cost + 3 - (g in halves)].setdefault(close(known | 1 << g), chosen)
        cost += 1
    free, steps = sorted(levels[cost][everything], key=lambda g: g not in halves), dict[int, Word]()
    others = [word for word in relators if len(word) > 2 or abs(word[0]) not in free]
    close(sum(1 << g for g in free), steps)
    return free, steps, others
