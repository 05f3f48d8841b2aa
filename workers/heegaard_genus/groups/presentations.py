"""Presentations in plain Python, for the checker too: to and from Regina's, and shortened."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

import low_index
import numpy as np
import regina

from ..covers.permutations import Permutation, monodromy
from ..runtime import parallel
from ..triangulations.skeleton import Skeleton, Word

# The greatest index tried, by number of generators: the search cannot be interrupted.
_INDEX = {2: 10, 3: 6, 4: 5, 5: 4, 6: 3, 7: 3, 8: 3}


def to_regina(generators: int, relators: Iterable[Word]) -> regina.GroupPresentation:
    group = regina.GroupPresentation(generators)
    for word in filter(None, relators):  # an empty one would crash Regina's search for covers
        relator = regina.GroupExpression()
        for letter in word:
            relator.addTermLast(abs(letter) - 1, 1 if letter > 0 else -1)
        group.addRelation(relator)
    return group


def from_regina(expression: regina.GroupExpression) -> Word:
    return [
        (term.generator + 1) * (1 if term.exponent > 0 else -1)
        for term in expression.terms()
        for _ in range(abs(term.exponent))
    ]


def actions_of(
    generators: int, relators: list[Word], degrees: range
) -> Iterator[list[Permutation]]:
    """The transitive actions, for those degrees that we can afford."""
    for degree in range(degrees.start, min(degrees.stop, _INDEX.get(generators, 0) + 1)):
        # The default strategy adds each relator's rotations, and is slower on long ones.
        found = low_index.permutation_reps(generators, relators, [], degree, "", parallel.cores)
        yield from (action for action in found if len(action[0]) == degree)


class ShortPresentation:
    """A short presentation of a 2-complex's group, and each edge as a word in it."""

    def __init__(self, skeleton: Skeleton) -> None:
        self._edges = list(range(len(skeleton.ends)))
        tree = [[edge + 1] for edge in skeleton.spanning_tree(self._edges) or []]
        self.group = to_regina(len(self._edges), skeleton.triangles + tree)
        self._images = self.group.simplify()
        self.generators = self.group.countGenerators()
        self.relators = [word for each in self.group.relations() if (word := from_regina(each))]

    @cached_property
    def edges(self) -> list[Word]:
        return [
            from_regina(self._images.evaluate(e)) if self._images else [e + 1] for e in self._edges
        ]

    def word(self, path: Word) -> Word:
        return [
            y for x in path for y in (self.edges[x - 1] if x > 0 else inverse(self.edges[-x - 1]))
        ]

    def actions(self, degrees: range) -> Iterator[list[Permutation]]:
        return actions_of(self.generators, self.relators, degrees)

    def on_edges(self, action: list[Permutation]) -> list[Permutation]:
        return [monodromy(word, action) for word in self.edges]


def shortened(relators: list[Word]) -> list[Word]:
    """The relators of the same group, after every Whitehead move that shortens them.

    A move keeps one generator, and multiplies each other by it on neither, either or both sides.
    """
    used = sorted({abs(letter) for word in relators for letter in word})
    if not 0 < len(used) <= 6:
        return relators
    # Whitehead's graph only chooses the moves: the best has the least cut between a and −a.
    vertex = {sign * g: 2 * i + (sign < 0) for i, g in enumerate(used) for sign in (1, -1)}
    graph = np.zeros((len(vertex), len(vertex)))
    for word in relators:
        for x, y in zip(word, word[1:] + word[:1], strict=True):
            graph[vertex[x], vertex[-y]] += 1
    sets = np.arange(2 ** len(vertex))[:, None] >> np.arange(len(vertex)) & 1
    cuts = (sets @ (graph + graph.T) * (1 - sets)).sum(axis=1)
    for a in used:
        parting = np.flatnonzero(sets[:, vertex[a]] > sets[:, vertex[-a]])
        side = sets[parting[cuts[parting].argmin()]].tolist()
        images = {g: [-a] * side[vertex[-g]] + [g] + [a] * side[vertex[g]] for g in used} | {a: [a]}
        images |= {-g: inverse(image) for g, image in images.items()}
        moved = [reduced([x for letter in word for x in images[letter]]) for word in relators]
        if sum(map(len, moved)) < sum(map(len, relators)):
            return shortened(moved)
    return relators


def inverse(word: Word) -> Word:
    return [-x for x in reversed(word)]


def reduced(word: Word) -> Word:
    """Cyclically."""
    out: Word = []
    for letter in word:
        if out and out[-1] == -letter:
            out.pop()
        else:
            out.append(letter)
    while out and out[0] == -out[-1]:
        out = out[1:-1]
    return out
