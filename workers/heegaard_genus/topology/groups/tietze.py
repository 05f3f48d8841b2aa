"""Simplifying a presentation in a way that is the same on every machine.

The checker recognises a group by bringing its presentation to a standard form. A library's
simplifier may draw random numbers, or break ties otherwise in its next version, and a true
certificate would then fail. This one is plain Python, and depends only on the set of relators.

**Only the three moves of `Presentation` are trusted.** Each keeps the group, to whichever of the
presentation's generators and relators it is applied. The rest of the file chooses among them, and a
poor choice can only fail to simplify.

A word is a list of letters: g for generator g, and −g for its inverse.

Stored certificates pass because these choices lead to a standard form. So a later release may add
attempts, but must not change the ones that are here.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from itertools import chain, islice, pairwise, permutations
from random import Random

from heegaard_genus.topology.triangulations.skeleton import Word

ATTEMPTS = 20  # at one presentation, each by other choices
_MOST_LETTERS = 20_000  # that an elimination may add, or to which trial changes of basis may lead
_MOST_SWAPPED = 50  # presentations of one length, whose neighbours are looked at


def inverse(word: Word) -> Word:
    """The word backwards, with each letter inverted."""
    return [-letter for letter in reversed(word)]


def freely_reduced(word: Iterable[int]) -> Word:
    """The same element, spelt so that no letter follows its inverse."""
    reduced: Word = []
    for letter in word:
        if reduced and reduced[-1] == -letter:
            reduced.pop()
        else:
            reduced.append(letter)
    return reduced


def cyclically_reduced(word: Iterable[int]) -> Word:
    """A conjugate of the word in which no letter follows its inverse, even round the end."""
    reduced = freely_reduced(word)
    start, stop = 0, len(reduced)
    while start < stop and reduced[start] == -reduced[stop - 1]:
        start, stop = start + 1, stop - 1
    return reduced[start:stop]


def is_commutator(word: Word) -> bool:
    """Whether a cyclically reduced word is x·y·x⁻¹·y⁻¹, for two letters x and y."""
    return len(word) == 4 and word[2:] == [-word[0], -word[1]]


def _rotated(word: Word, start: int) -> Word:
    return word[start:] + word[:start]


@dataclass(frozen=True)
class Presentation:
    """Generators, as positive integers, and relators, which are cyclically reduced and not empty.

    Each move returns another presentation of the same group.
    """

    generators: frozenset[int]
    relators: list[Word]

    @classmethod
    def of(cls, generators: int, relators: Iterable[Word]) -> Presentation:
        """On the generators 1 to n. It does not matter in what order the relators come, at which
        letter each starts, or whether it is inverted.
        """
        words = filter(None, map(cyclically_reduced, relators))
        return cls(frozenset(range(1, generators + 1)), sorted(map(_least_spelling, words)))

    @property
    def length(self) -> int:
        return sum(map(len, self.relators))

    @property
    def spelling(self) -> frozenset[tuple[int, ...]]:
        """The relators, whatever their order, their first letters and their directions."""
        return frozenset(tuple(_least_spelling(word)) for word in self.relators)

    def eliminate(self, generator: int, by: int) -> Presentation:
        """Solve relator number `by` for a generator that it holds just once (Tietze)."""
        relator = self.relators[by]
        (place,) = (i for i, letter in enumerate(relator) if abs(letter) == generator)
        letter, *rest = _rotated(relator, place)
        others = self.relators[:by] + self.relators[by + 1 :]
        images = {letter: inverse(rest), -letter: rest}
        return Presentation(self.generators - {generator}, _substituted(others, images))

    def change_basis(self, multiplier: int, letters: Set[int]) -> Presentation:
        """Apply Whitehead's automorphism x → x·a to each of these letters x, where a is the
        `multiplier`. It is an automorphism because it keeps a, and x → x·a⁻¹ undoes it.
        """
        images = {}
        for generator in {abs(letter) for letter in letters} - {abs(multiplier)}:
            before = [-multiplier] if -generator in letters else []
            after = [multiplier] if generator in letters else []
            images[generator] = [*before, generator, *after]
            images[-generator] = inverse(images[generator])
        return Presentation(self.generators, _substituted(self.relators, images))

    def multiply(self, target: int, at: int, by: int, start: int, invert: bool) -> Presentation:
        """Multiply relator number `target`, read from letter `at`, by relator number `by`, read
        from letter `start` and perhaps inverted. That one stays, so the old relator still follows.
        """
        if target == by:
            raise ValueError("a relator may not be multiplied by itself")
        factor = _rotated(self.relators[by], start)
        product = _rotated(self.relators[target], at) + (inverse(factor) if invert else factor)
        relators = list(self.relators)
        relators[target] = cyclically_reduced(product)
        return Presentation(self.generators, list(filter(None, relators)))


def _substituted(relators: list[Word], images: Mapping[int, Word]) -> list[Word]:
    """With each letter replaced by its image, if it has one. Words that cancel away are dropped."""
    result = []
    for word in relators:
        if not images.keys().isdisjoint(word):
            word = cyclically_reduced([new for x in word for new in images.get(x, (x,))])
        if word:
            result.append(word)
    return result


def _least_spelling(word: Word) -> Word:
    """The first in dictionary order among the rotations of the word and of its inverse."""
    least = -max(map(abs, word))
    return min(
        _rotated(spelling, place)
        for spelling in (word, inverse(word))
        for place, letter in enumerate(spelling)
        if letter == least
    )


def simplifications(start: Presentation, attempts: int = ATTEMPTS) -> Iterator[Presentation]:
    """Presentations of the same group: for each attempt, the one that no move simplifies further.

    The first attempt is greedy. The others vary its eliminations, by seeded random numbers.
    """
    for attempt in range(attempts):
        # Python promises that `random()` gives the same numbers for a seed in every version.
        jitter = Random(attempt) if attempt else None
        group = start
        while simpler := (
            _cheapest_elimination(group, jitter)
            or _shortening_basis(group, group.relators)
            or next(_products(group, shortening=True), None)
            or _elimination_after_a_change_of_basis(group)
            or _shortening_after_swaps(group)
            or _shortening_past_a_torus(group)
        ):
            group = simpler
        yield group


def _cheapest_elimination(group: Presentation, jitter: Random | None) -> Presentation | None:
    """The elimination that adds the fewest letters, before any cancel; None if there is none.

    The relator goes, and every other occurrence of the generator becomes the rest of that relator.
    With `jitter`, each positive count of added letters is multiplied by a random number between
    1 and 4.
    """
    occurrences = Counter(map(abs, chain.from_iterable(group.relators)))
    least, best = float(_MOST_LETTERS), None
    for number, word in enumerate(group.relators):
        generators = list(map(abs, word))
        for generator in generators:
            cost: float = (len(word) - 2) * (occurrences[generator] - 1) - len(word)
            if jitter and cost > 0:
                cost *= 1 + 3 * jitter.random()
            if cost < least and generators.count(generator) == 1:
                least, best = cost, (generator, number)
        if best and len(word) <= 2:  # then nothing grows, so there is no need to look further
            break
    return group.eliminate(*best) if best else None


def _shortening_basis(group: Presentation, words: list[Word]) -> Presentation | None:
    """The Whitehead automorphism that shortens these relators most, if any shortens them.

    Whitehead's graph has a vertex for each letter, and an edge from x to y⁻¹ wherever y follows x.
    The automorphism with multiplier a and a set A of letters, which holds a but not a⁻¹, changes
    the length by the number of edges that leave A, less the degree of a.
    """
    graph: dict[int, Counter[int]] = defaultdict(Counter)
    for word in words:
        for letter, following in zip(word, _rotated(word, 1), strict=True):
            graph[letter][-following] += 1
            graph[-following][letter] += 1
    most_saved, best = 0, None
    for multiplier in sorted(letter for letter in graph if letter > 0):
        leaving, letters = _least_cut(graph, multiplier, -multiplier)
        if (saved := graph[multiplier].total() - leaving) > most_saved:
            most_saved, best = saved, (multiplier, letters)
    return group.change_basis(*best) if best else None


def _least_cut(graph: Mapping[int, Counter[int]], source: int, sink: int) -> tuple[int, set[int]]:
    """The fewest edges that part two vertices, and the smallest side of them that holds the source.

    This is Edmonds and Karp's method: send flow along shortest paths until there is none.
    """
    spare = {vertex: dict(edges) for vertex, edges in graph.items()}
    flow = 0
    while True:
        parent, queue = {source: source}, [source]
        for vertex in queue:
            for neighbour, capacity in spare[vertex].items():
                if capacity and neighbour not in parent:
                    parent[neighbour] = vertex
                    queue.append(neighbour)
        if sink not in parent:
            return flow, set(parent)
        path, vertex = [], sink
        while vertex != source:
            path.append((parent[vertex], vertex))
            vertex = parent[vertex]
        sent = min(spare[tail][head] for tail, head in path)
        for tail, head in path:
            spare[tail][head] -= sent
            spare[head][tail] += sent
        flow += sent


def _products(group: Presentation, shortening: bool) -> Iterator[Presentation]:
    """Wherever one relator holds over half of another, put the lesser part in its place.

    If not `shortening`: wherever one holds half of a commutator, swap those two letters.
    """
    letters = sorted({*chain.from_iterable(group.relators)})
    symbol = {x: chr(code) for code, x in enumerate([*letters, *inverse(letters)])}

    def twice_round(word: Word) -> str:  # as text, in which Python finds a part quickly
        return "".join(map(symbol.__getitem__, word)) * 2

    forwards = [twice_round(word) for word in group.relators]
    backwards = [twice_round(inverse(word)) for word in group.relators]
    for target, by in permutations(range(len(group.relators)), 2):
        room, size = len(group.relators[target]), len(group.relators[by])
        shared = size // 2 + 1 if shortening else size // 2
        if shared > room or not (shortening or is_commutator(group.relators[by])):
            continue
        for start in range(size):
            for invert, text in ((True, forwards[by]), (False, backwards[by])):
                part, at = text[start : start + shared], -1
                while 0 <= (at := forwards[target].find(part, at + 1)) < room:
                    yield group.multiply(target, at, by, start if invert else -start, invert)


def _shortening_after_swaps(group: Presentation) -> Presentation | None:
    """Look among the presentations of the same length for one that a move shortens.

    A cusp's relator lets ab become ba in another relator. Until the right pairs are swapped, no
    change of basis may show that the two relators have nothing to do with each other.
    """
    queue, seen = [group], {group.spelling}
    for current in islice(queue, _MOST_SWAPPED):
        for swapped in _products(current, shortening=False):
            if swapped.length < group.length:
                return swapped
            if swapped.spelling not in seen:
                if shorter := _shortening_basis(swapped, swapped.relators):
                    return shorter
                seen.add(swapped.spelling)
                queue.append(swapped)
    return None


def _shortening_past_a_torus(group: Presentation) -> Presentation | None:
    """Sweep two commuting generators together in the other relators, in case they then cancel.

    A *torus* here is such a pair, whose commutator is a relator.

    With ab = ba, the relator a·c·b⁻¹·d⁻¹·a⁻¹·c⁻¹·b·d is a commutator in another basis. No one move
    shortens it, since none brings a, b and their inverses side by side.
    """
    for commutator in filter(is_commutator, group.relators):
        swept = _swept(group, {*commutator})
        while swept.length >= group.length and (
            shorter := next(_products(swept, shortening=True), None)
            or _shortening_after_swaps(swept)
        ):
            swept = shorter
        if swept.length < group.length:
            return swept
    return None


def _swept(group: Presentation, torus: set[int]) -> Presentation:
    """Change the basis so that as few gaps as can be hold letters of the torus.

    A *gap* lies between two successive letters of a relator that are not the torus's. The gaps are
    the edges of a graph on those other letters. Replacing x by x·a changes only the gaps at x, so
    those of a spanning forest can be emptied one after another.
    """
    done: set[int] = set()
    while group.length < _MOST_LETTERS and (
        gaps := [gap for gap in _gaps(group, torus) if gap[0] not in done]
    ):
        joining = [(letter, between) for letter, between, other in gaps if other in done]
        letter, between = joining[0] if joining else (gaps[0][0], [])  # the root of a new tree
        for unwanted in between:
            group = group.change_basis(-unwanted, {letter})
        done.add(letter)
    return group


def _gaps(group: Presentation, torus: set[int]) -> Iterator[tuple[int, Word, int]]:
    """(x, w, y) for each part x·w·y⁻¹ of a relator or its inverse with just w in the torus."""
    for word in (*group.relators, *map(inverse, group.relators)):
        places = [place for place, letter in enumerate(word) if letter not in torus]
        twice_round = word * 2
        for start, stop in pairwise(places + [place + len(word) for place in places[:1]]):
            yield word[start], twice_round[start + 1 : stop], -twice_round[stop]


def _elimination_after_a_change_of_basis(group: Presentation) -> Presentation | None:
    """Shorten one relator, though others may grow, in case it then holds a generator just once."""
    for number in range(len(group.relators)):
        trial = group
        while trial.length < _MOST_LETTERS and (
            shorter := _shortening_basis(trial, [trial.relators[number]])
        ):
            trial = shorter
            if eliminated := _cheapest_elimination(trial, None):
                return eliminated
    return None
