"""Presentations to and from Regina's, short ones by its simplifier, and their actions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

import low_index
import regina

from heegaard_genus.runtime import parallel
from heegaard_genus.topology.covers.permutations import Permutation, monodromy
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word

from .tietze import Presentation, inverse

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


def presentation_of(group: regina.GroupPresentation) -> Presentation:
    return Presentation.of(group.countGenerators(), map(from_regina, group.relations()))


def affordable_degree(generators: int) -> int:
    """The most points on which a search lists the actions of a group with so many generators."""
    return _INDEX.get(generators, 0)


def actions_on(generators: int, relators: list[Word], degree: int) -> list[list[Permutation]]:
    """The transitive actions on so many points, up to conjugacy."""
    # The default strategy adds each relator's rotations, and is slower on long ones.
    found = low_index.permutation_reps(generators, relators, [], degree, "", parallel.cores)
    return [action for action in found if len(action[0]) == degree]


def actions_of(
    generators: int, relators: list[Word], degrees: range
) -> Iterator[list[Permutation]]:
    """The transitive actions, for those degrees that we can afford."""
    for degree in range(degrees.start, min(degrees.stop, affordable_degree(generators) + 1)):
        yield from actions_on(generators, relators, degree)


class ShortPresentation:
    """A short presentation of a 2-complex's group, and each edge as a word in it."""

    def __init__(self, skeleton: TwoComplex) -> None:
        self._edges = list(range(len(skeleton.ends)))
        tree = [[edge + 1] for edge in skeleton.spanning_tree(self._edges) or []]
        self.group = to_regina(len(self._edges), skeleton.cells + tree)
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
