"""The search's compiled simplifier of presentations, by Tietze and Whitehead moves.

The checker has its own, in `tietze`. This one is built for speed, so a presentation's relators lie
end to end in one array, `words`, each ended by 0. Letter g is generator g, and −g is its inverse.
`used` is the greatest generator that may occur in them.

A *substitution* is a pair of arrays. It sends generator g to the word images[g, :lengths[g]].
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from heegaard_genus.runtime.jit import Array, helper, inner, kernel
from heegaard_genus.topology.triangulations.skeleton import Word

_MOST_LETTERS = 1 << 20  # in all the relators; no move is begun that would lead far past this
_MOST_FOR_WHITEHEAD = 16  # generators, past which the search for a move takes too long

# A set of relators is an integer, with bit i for relator i.
ALL_RELATORS = -1
_MOST_IN_A_SET = 62  # so that it is a positive 64-bit integer


def joined(relators: Iterable[Word]) -> Array:
    """The relators end to end, each ended by 0."""
    return np.array([letter for word in relators for letter in (*word, 0)], np.int64)


def relator_of_each_entry(relators: Sequence[Word]) -> Array:
    """For each entry of `joined(relators)`, the position of the relator that it belongs to."""
    return np.repeat(range(len(relators)), [len(word) + 1 for word in relators])


def split(words: Array) -> list[Word]:
    """The relators as lists again, but for empty ones."""
    return [list(word) for is_word, word in groupby(words.tolist(), bool) if is_word]


@helper
def _substitute(words: Array, images: Array, lengths: Array) -> Array:
    """The relators after a substitution, cyclically reduced. Those that cancel away are dropped."""
    capacity = 0
    for letter in words:
        capacity += lengths[abs(letter)] if letter else 1
    out = np.empty(capacity, np.int64)
    start = end = 0  # the relator that is being written is out[start:end]
    for letter in words:
        if letter:
            g = abs(letter)
            for k in range(lengths[g]):
                new = images[g, k] if letter > 0 else -images[g, lengths[g] - 1 - k]
                if end > start and out[end - 1] == -new:
                    end -= 1
                else:
                    out[end] = new
                    end += 1
        elif end > start:
            cancelled = 0  # letters at each end. The word is reduced, so its middle survives.
            while out[start + cancelled] == -out[end - 1 - cancelled]:
                cancelled += 1
            end -= 2 * cancelled
            for k in range(start, end):
                out[k] = out[k + cancelled]
            out[end] = 0
            end += 1
            start = end
    return out[:end]


@helper
def _identity(generators: int, width: int) -> tuple[Array, Array]:
    """The substitution that changes nothing, with space for images of `width` letters."""
    images = np.empty((generators + 1, width), np.int64)
    for g in range(generators + 1):
        images[g, 0] = g
    return images, np.ones(generators + 1, np.int64)


@inner
def _resolve(images: Array, letter: int) -> int:
    """Follow images of one letter until a generator is its own image. 0 stands for the identity."""
    g = abs(letter)
    sign = np.sign(letter)
    while images[g, 0] != g:
        sign *= np.sign(images[g, 0])
        g = abs(images[g, 0])
    return sign * g


@helper
def _use_short_relators(used: int, words: Array) -> tuple[int, Array]:
    """Eliminate generators by relators of one or two letters, many in a single pass.

    Returns how many were eliminated, and the new relators.
    """
    images, lengths = _identity(used, 1)
    eliminated = 0
    size = 0  # of the current relator, after the eliminations so far
    x = y = 0  # its last two letters, with 0 where there is none
    for letter in words:
        if letter:
            resolved = _resolve(images, letter)
            if resolved:
                x, y = y, resolved
                size += 1
            continue
        if 1 <= size <= 2 and abs(x) != abs(y):
            # Solve x·y = 1 for the greater generator. If x is 0, that becomes the identity.
            images[max(abs(x), abs(y)), 0] = -np.sign(x * y) * min(abs(x), abs(y))
            eliminated += 1
        size = x = y = 0
    for g in range(1, used + 1):
        images[g, 0] = _resolve(images, g)
        lengths[g] = 1 if images[g, 0] else 0
    return eliminated, _substitute(words, images, lengths)


@helper
def _renumber(used: int, words: Array) -> int:
    """Number the generators 1, 2, … as they first occur, in place. Returns how many occur."""
    number = np.zeros(used + 1, np.int64)
    count = 0
    for i, letter in enumerate(words):
        if letter:
            if not number[abs(letter)]:
                count += 1
                number[abs(letter)] = count
            words[i] = number[letter] if letter > 0 else -number[-letter]
    return count


@helper
def _eliminate(used: int, words: Array) -> tuple[bool, Array]:
    """Solve a relator for a generator that it holds just once, where that adds the fewest letters.

    Returns whether a generator was eliminated, and the relators.
    """
    counts = np.zeros(2 * used + 2, np.int64)  # one allocation serves for two arrays
    in_all = counts[: used + 1]  # the occurrences of each generator
    in_relator = counts[used + 1 :]
    for letter in words:
        in_all[abs(letter)] += 1

    # The best letter so far is words[best], in a relator with this start and size.
    best = -1
    best_start = best_size = 0
    least_growth = _MOST_LETTERS - len(words)
    start = 0
    for end in range(len(words)):
        if words[end]:
            in_relator[abs(words[end])] += 1
            continue
        size = end - start
        for i in range(start, end):
            g = abs(words[i])
            # The relator goes, and every other occurrence of g becomes size − 1 letters.
            growth = (size - 2) * (in_all[g] - 1) - size
            if in_relator[g] == 1 and growth < least_growth:
                least_growth = growth
                best, best_start, best_size = i, start, size
            in_relator[g] = 0
        start = end + 1
    if best < 0:
        return False, words

    # Read from that letter, the relator is g⁻¹·w, so that g = w; or g·w, so that g = w⁻¹.
    images, lengths = _identity(used, best_size)
    g = abs(words[best])
    lengths[g] = best_size - 1
    for k in range(best_size - 1):
        letter_of_w = words[best_start + (best - best_start + 1 + k) % best_size]
        if words[best] < 0:
            images[g, k] = letter_of_w
        else:
            images[g, best_size - 2 - k] = -letter_of_w
    return True, _substitute(words, images, lengths)


@inner
def _vertex(letter: int) -> int:
    """The letters 1, −1, 2, −2, … are the vertices 0, 1, 2, 3, … of Whitehead's graph."""
    return 2 * (abs(letter) - 1) + (1 if letter < 0 else 0)


@inner
def _holds(vertices: int, vertex: int) -> bool:
    """Whether a set of vertices, with bit v for vertex v, holds this one."""
    return (vertices >> vertex) & 1 == 1


@inner
def _least_cut(spare: Array, source: int, enough: int, parent: Array) -> tuple[int, int]:
    """The fewest edges that part a generator's vertex from its inverse's, which is the next one.

    Returns their number, and the set of vertices that they leave with the source. If `enough` edges
    or more are needed, it returns `enough`, and the set means nothing.

    This is Ford and Fulkerson's method: send flow along paths until there is none. `spare[x, y]`
    begins as the number of edges between x and y, and is used up. `parent` is working space.
    """
    sink = source + 1
    flow = 0
    reached = 0
    while flow < enough:
        # Look for a path, going round and round the vertices for one that is waiting.
        reached = waiting = 1 << source
        x = source
        while waiting and not _holds(reached, sink):
            if _holds(waiting, x):
                waiting -= 1 << x
                for y in range(len(spare)):
                    if spare[x, y] and not _holds(reached, y):
                        reached |= 1 << y
                        waiting |= 1 << y
                        parent[y] = x
            x = x + 1 if x + 1 < len(spare) else 0
        if not _holds(reached, sink):
            break
        sent = enough - flow
        y = sink
        while y != source:
            sent = min(sent, spare[parent[y], y])
            y = parent[y]
        flow += sent
        y = sink
        while y != source:
            spare[parent[y], y] -= sent
            spare[y, parent[y]] += sent
            y = parent[y]
    return flow, reached


@helper
def _whitehead(used: int, words: Array, only: int) -> tuple[bool, Array]:
    """Apply the Whitehead automorphism that shortens the set of relators `only` most, if any does.

    Returns whether one does, and all the relators.

    Whitehead's graph has a vertex for each letter, and an edge from x to y⁻¹ wherever y follows x.
    An automorphism has a multiplier a, and a set A of letters that holds a but not a⁻¹. It sends
    each other letter x of A to x·a. That changes the length by the number of edges that leave A,
    less the degree of a. The complement of A with a⁻¹ does the same, so a can be a generator.
    """
    vertices = 2 * used
    graph = np.zeros((vertices, vertices), np.int64)
    start = 0
    for i in range(len(words)):
        if not words[i]:
            start = i + 1
            only >>= 1  # so that its lowest bit is the current relator's
        elif only & 1:
            following = words[i + 1] if words[i + 1] else words[start]
            x, y = _vertex(words[i]), _vertex(-following)
            graph[x, y] += 1
            graph[y, x] += 1

    spare = np.zeros((vertices, vertices), np.int64)
    workspace = np.zeros(vertices, np.int64)
    most_saved = best_set = multiplier = 0
    for g in range(1, used + 1):
        source = _vertex(g)
        degree = 0
        for x in range(vertices):
            degree += graph[source, x]
            for y in range(vertices):
                spare[x, y] = graph[x, y]
        leaving, letters = _least_cut(spare, source, degree - most_saved, workspace)
        if degree - leaving > most_saved:
            most_saved = degree - leaving
            multiplier, best_set = g, letters
    if most_saved == 0:
        return False, words

    images, lengths = _identity(used, 3)  # the longest image is a⁻¹·g·a
    for g in range(1, used + 1):
        if g != multiplier:
            if _holds(best_set, _vertex(-g)):
                images[g, 0] = -multiplier
                images[g, 1] = g
                lengths[g] = 2
            if _holds(best_set, _vertex(g)):
                images[g, lengths[g]] = multiplier
                lengths[g] += 1
    return True, _substitute(words, images, lengths)


@helper
def _use_primitive_relator(used: int, words: Array) -> tuple[bool, Array]:
    """Shorten each relator alone, at the others' cost, in case a generator can then be eliminated.

    Returns whether one was, and the relators, which are otherwise as they were.
    """
    relators = 0
    for letter in words:
        if letter == 0:
            relators += 1
    if relators <= 1:  # it has been shortened alone already
        return False, words
    for relator in range(min(relators, _MOST_IN_A_SET)):
        shortened, trial = _whitehead(used, words, 1 << relator)
        while shortened and len(trial) < _MOST_LETTERS:
            eliminated, trial = _eliminate(used, trial)
            if eliminated:
                return True, trial
            shortened, trial = _whitehead(used, trial, 1 << relator)
    return False, words


@kernel("(i8, i8[::1])", in_every_search=True)
def simplify(generators: int, words: Array) -> tuple[int, int, Array, bool]:
    """A simpler presentation of the same group, as four values.

    - The number of generators.
    - How many of them occur in relators. Those come first.
    - The relators, cyclically reduced, and none empty.
    - Whether every Whitehead move was tried, and none shortens them.
    """
    used = generators
    while True:
        count, words = _use_short_relators(used, words)
        generators -= count
        used = _renumber(used, words)
        if count == 0:
            break
    while True:
        eliminated, words = _eliminate(used, words)
        if not eliminated:
            used = _renumber(used, words)
            if used > _MOST_FOR_WHITEHEAD:
                return generators, used, words, False
            shortened, words = _whitehead(used, words, ALL_RELATORS)
            if shortened:
                continue
            eliminated, words = _use_primitive_relator(used, words)
            if not eliminated:
                return generators, used, words, True
        generators -= 1


@kernel("(i8, i8[::1], i8)")
def rebased(used: int, words: Array, only: int) -> Array:
    """The same relators, in a basis of the free group in which those in `only` are shortest.

    They then use the fewest generators too. Past the limits above, we stop short of that basis.
    """
    shortened = used <= _MOST_FOR_WHITEHEAD
    while shortened and len(words) < _MOST_LETTERS:
        shortened, words = _whitehead(used, words, only)
    return words


@kernel("(i8, i8[::1], i8)")
def briefly_simplified(generators: int, words: Array, most_letters: int) -> tuple[int, Array]:
    """The number of generators and the relators, after simplifying until they grow too long.

    Where a large presentation is not of a free group, `simplify` can take minutes to give up.
    """
    used = generators
    while len(words) <= most_letters:
        eliminated, words = _eliminate(used, words)
        if eliminated:
            generators -= 1
            continue
        used = _renumber(used, words)
        if used > _MOST_FOR_WHITEHEAD:
            break
        shortened, words = _whitehead(used, words, ALL_RELATORS)
        if not shortened:
            break
    return generators, words
