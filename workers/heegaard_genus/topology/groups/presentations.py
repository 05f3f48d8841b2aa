"""Presentations as Regina holds and shortens them, and a group's actions on finite sets.

Our words are lists of letters: g for generator g, counted from 1, and −g for its inverse. Regina
counts generators from 0. An *action* is a list of permutations, one for each generator, and its
*degree* is the number of points that they permute.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

import low_index
import regina

from heegaard_genus.runtime import parallel
from heegaard_genus.topology.covers.permutations import Permutation, monodromy
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word

from .tietze import Presentation, inverse

# The greatest degree at which a search lists actions, by the number of generators. The time grows
# steeply with both, and low_index cannot be interrupted.
_AFFORDABLE_DEGREE = {2: 10, 3: 6, 4: 5, 5: 4, 6: 3, 7: 3, 8: 3}


def to_regina(generators: int, relators: Iterable[Word]) -> regina.GroupPresentation:
    """Regina's presentation with this number of generators, and these relators."""
    group = regina.GroupPresentation(generators)
    for word in filter(None, relators):  # an empty one would crash Regina's search for covers
        relator = regina.GroupExpression()
        for letter in word:
            relator.addTermLast(abs(letter) - 1, 1 if letter > 0 else -1)
        group.addRelation(relator)
    return group


def from_regina(expression: regina.GroupExpression) -> Word:
    """One of Regina's words, with each power spelt out letter by letter."""
    word: Word = []
    for term in expression.terms():
        generator, exponent = term.generator + 1, term.exponent
        word += [generator if exponent > 0 else -generator] * abs(exponent)
    return word


def presentation_of(group: regina.GroupPresentation) -> Presentation:
    """One of Regina's presentations, in the form that `tietze` simplifies."""
    return Presentation.of(group.countGenerators(), map(from_regina, group.relations()))


def affordable_degree(generators: int) -> int:
    """The most points on which a search lists actions, given the number of generators."""
    return _AFFORDABLE_DEGREE.get(generators, 0)


def actions_on(generators: int, relators: list[Word], degree: int) -> list[list[Permutation]]:
    """The transitive actions on `degree` points, up to conjugacy."""
    long_relators: list[Word] = []  # which low_index would test only at the end
    strategy = ""  # the default adds each relator's rotations, and is slower on long ones
    found = low_index.permutation_reps(
        generators, relators, long_relators, degree, strategy, parallel.cores
    )
    # It lists the actions on fewer points too.
    return [action for action in found if len(action[0]) == degree]


def actions_of(
    generators: int, relators: list[Word], degrees: range
) -> Iterator[list[Permutation]]:
    """The transitive actions of each of these degrees, as far as `affordable_degree` allows."""
    for degree in range(degrees.start, min(degrees.stop, affordable_degree(generators) + 1)):
        yield from actions_on(generators, relators, degree)


class ShortPresentation:
    """The fundamental group of a connected 2-complex, in a presentation that Regina has shortened.

    `group` is Regina's presentation. `generators`, a number, and `relators` are the same in our
    words. Which presentation it is may differ between versions of Regina.
    """

    def __init__(self, skeleton: TwoComplex) -> None:
        # Each edge is a generator. The 2-cells are relators, and so is each edge of a tree.
        self._edges = list(range(len(skeleton.ends)))
        killing_a_tree = [[edge + 1] for edge in skeleton.spanning_tree(self._edges) or []]
        self.group = to_regina(len(self._edges), skeleton.cells + killing_a_tree)
        self._isomorphism = self.group.simplify()  # from old to new; None if nothing changed
        self.generators = self.group.countGenerators()
        self.relators = [word for word in map(from_regina, self.group.relations()) if word]

    @cached_property
    def edges(self) -> list[Word]:
        """Each edge of the complex, as a word in the generators."""
        if not self._isomorphism:
            return [[edge + 1] for edge in self._edges]
        return [from_regina(self._isomorphism.evaluate(edge)) for edge in self._edges]

    def word(self, path: Word) -> Word:
        """A path in the complex as a word in the generators. Letter ±(e + 1) runs along edge e."""
        word: Word = []
        for letter in path:
            edge = self.edges[abs(letter) - 1]
            word += edge if letter > 0 else inverse(edge)
        return word

    def actions(self, degrees: range) -> Iterator[list[Permutation]]:
        """The transitive actions of each of these degrees, as far as `affordable_degree` allows."""
        return actions_of(self.generators, self.relators, degrees)

    def on_edges(self, action: list[Permutation]) -> list[Permutation]:
        """The permutation by which each edge of the complex acts."""
        return [monodromy(word, action) for word in self.edges]
