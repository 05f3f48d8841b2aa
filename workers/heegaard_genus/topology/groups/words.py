"""Group presentations: Tietze and Whitehead moves.

Relators lie end to end in one array, each ended by 0. Letter ±g is generator g or its inverse.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

import numpy as np

from heegaard_genus.runtime.jit import Array, helper, inner, kernel
from heegaard_genus.topology.triangulations.skeleton import Word

_LONGEST = 1 << 20  # letters in all; past this we stop, undecided
_WHITEHEAD_GENERATORS = 16  # past which the moves take too long


def joined(relators: Iterable[Word]) -> Array:
    return np.array([x for word in relators for x in (*word, 0)], np.int64)


def split(words: Array) -> list[Word]:
    return [list(word) for is_word, word in groupby(words.tolist(), bool) if is_word]


@helper
def _substitute(words: Array, images: Array, lengths: Array) -> Array:
    """Put images[g, :lengths[g]] for each generator g; reduce cyclically; drop empty words."""
    room = 0
    for letter in words:
        room += lengths[abs(letter)] if letter else 1
    out, start, end = np.empty(room, np.int64), 0, 0
    for letter in words:
        if letter:
            g = abs(letter)
            for k in range(lengths[g]):
                x = images[g, k] if letter > 0 else -images[g, lengths[g] - 1 - k]
                if end > start and out[end - 1] == -x:
                    end -= 1
                else:
                    out[end], end = x, end + 1
        elif end > start:
            trim = 0
            while out[start + trim] == -out[end - 1 - trim]:
                trim += 1
            end -= 2 * trim
            for k in range(start, end):
                out[k] = out[k + trim]
            out[end], end = 0, end + 1
            start = end
    return out[:end]


@helper
def _identity(generators: int, width: int) -> tuple[Array, Array]:
    images = np.empty((generators + 1, width), np.int64)
    for g in range(generators + 1):
        images[g, 0] = g
    return images, np.ones(generators + 1, np.int64)


@inner
def _resolve(images: Array, letter: int) -> int:
    g, sign = abs(letter), np.sign(letter)
    while images[g, 0] != g:
        g, sign = abs(images[g, 0]), sign * np.sign(images[g, 0])
    return sign * g


@helper
def _use_short_relators(used: int, words: Array) -> tuple[int, Array]:
    """Eliminate generators by relators of length 1 or 2, many at a pass. Returns how many."""
    images, lengths = _identity(used, 1)
    gone, size, x, y = 0, 0, 0, 0
    for letter in words:
        if letter:
            z = _resolve(images, letter)
            if z:
                x, y, size = y, z, size + 1
            continue
        if 1 <= size <= 2 and abs(x) != abs(y):
            images[max(abs(x), abs(y)), 0] = -np.sign(x * y) * min(abs(x), abs(y))
            gone += 1
        size, x, y = 0, 0, 0
    for g in range(1, used + 1):
        images[g, 0] = _resolve(images, g)
        lengths[g] = images[g, 0] != 0
    return gone, _substitute(words, images, lengths)


@helper
def _renumber(used: int, words: Array) -> int:
    """Number the generators that occur 1, 2, ... in place. Returns how many there are."""
    number, count = np.zeros(used + 1, np.int64), 0
    for i, letter in enumerate(words):
        if letter:
            if not number[abs(letter)]:
                count += 1
                number[abs(letter)] = count
            words[i] = number[letter] if letter > 0 else -number[-letter]
    return count


@helper
def _eliminate(used: int, words: Array) -> tuple[bool, Array]:
    """Solve a relator for a generator that it holds once, where that adds the fewest letters."""
    counts = np.zeros(2 * used + 2, np.int64)
    total, here = counts[: used + 1], counts[used + 1 :]
    for letter in words:
        total[abs(letter)] += 1
    growth, at, first, size, start = _LONGEST - len(words), -1, 0, 0, 0
    for end in range(len(words)):
        if words[end]:
            here[abs(words[end])] += 1
            continue
        for i in range(start, end):
            g = abs(words[i])
            added = (end - start - 2) * (total[g] - 1) - (end - start)
            if here[g] == 1 and added < growth:
                growth, at, first, size = added, i, start, end - start
            here[g] = 0
        start = end + 1
    if at < 0:
        return False, words
    images, lengths = _identity(used, size)
    g = abs(words[at])
    lengths[g] = size - 1
    for k in range(size - 1):
        x = words[first + (at - first + 1 + k) % size]
        if words[at] < 0:
            images[g, k] = x
        else:
            images[g, size - 2 - k] = -x
    return True, _substitute(words, images, lengths)


@inner
def _vertex(letter: int) -> int:
    return 2 * (abs(letter) - 1) + (letter < 0)


@inner
def _least_cut(spare: Array, source: int, enough: int, before: Array) -> tuple[int, int]:
    """The least cut between a generator and its inverse, and the source's side of it as bits.

    `spare` holds the graph, and is used up by augmenting paths. We stop at `enough`.
    """
    flow, sink, side = 0, source + 1, 0
    while flow < enough:
        side = todo = 1 << source
        x = source
        while todo and not side >> sink & 1:
            if todo >> x & 1:
                todo -= 1 << x
                for y in range(len(spare)):
                    if spare[x, y] and not side >> y & 1:
                        side, todo, before[y] = side | 1 << y, todo | 1 << y, x
            x = x + 1 if x + 1 < len(spare) else 0
        if not side >> sink & 1:
            break
        more, y = enough - flow, sink
        while y != source:
            more, y = min(more, spare[before[y], y]), before[y]
        flow, y = flow + more, sink
        while y != source:
            spare[before[y], y] -= more
            spare[y, before[y]] += more
            y = before[y]
    return flow, side


@helper
def _whitehead(used: int, words: Array, only: int) -> tuple[bool, Array]:
    """Apply the Whitehead automorphism that shortens the relators most, if any does.

    Only those relators count whose bits are in `only`.

    The move (A, a) changes the length by the size of the cut A in the Whitehead graph, less the
    degree of a. The complement of A with a's inverse does the same, so a can be a generator.
    """
    graph, start = np.zeros((2 * used, 2 * used), np.int64), 0
    for i in range(len(words)):
        if not words[i]:
            start, only = i + 1, only >> 1
        elif only & 1:
            x, y = _vertex(words[i]), _vertex(-(words[i + 1] if words[i + 1] else words[start]))
            graph[x, y] += 1
            graph[y, x] += 1
    spare, before = np.zeros((2 * used, 2 * used), np.int64), np.zeros(2 * used, np.int64)
    best, best_set, a = 0, 0, 0
    for g in range(used):
        degree = 0
        for x in range(2 * used):
            degree += graph[2 * g, x]
            for y in range(2 * used):
                spare[x, y] = graph[x, y]
        cut, side = _least_cut(spare, 2 * g, degree + best, before)
        if cut - degree < best:
            best, best_set, a = cut - degree, side, g + 1
    if best == 0:
        return False, words
    images, lengths = _identity(used, 3)
    for g in range(1, used + 1):
        if g != a:
            left, right = best_set >> _vertex(-g) & 1, best_set >> _vertex(g) & 1
            images[g, 0] = -a
            images[g, left], images[g, left + 1], lengths[g] = g, a, 1 + left + right
    return True, _substitute(words, images, lengths)


@helper
def _use_primitive_relator(used: int, words: Array) -> tuple[bool, Array]:
    """Shorten each relator alone, at the others' cost, in case that frees a generator."""
    relators = 0
    for letter in words:
        relators += letter == 0
    for relator in range(min(relators, 62) if relators > 1 else 0):
        changed, trial = _whitehead(used, words, 1 << relator)
        while changed and len(trial) < _LONGEST:
            freed, trial = _eliminate(used, trial)
            if freed:
                return True, trial
            changed, trial = _whitehead(used, trial, 1 << relator)
    return False, words


@kernel("(i8, i8[::1])", in_every_search=True)
def simplify(generators: int, words: Array) -> tuple[int, int, Array, bool]:
    """A shorter presentation of the same group.

    Returns the number of generators; how many of them, the first, occur in relators; the
    relators; and whether every Whitehead move was tried and none shortens them.
    """
    used, gone = generators, 1
    while gone:
        gone, words = _use_short_relators(used, words)
        generators, used = generators - gone, _renumber(used, words)
    while True:
        changed, words = _eliminate(used, words)
        generators -= changed
        if not changed:
            used = _renumber(used, words)
            if used > _WHITEHEAD_GENERATORS:
                return generators, used, words, False
            changed, words = _whitehead(used, words, -1)
        if not changed:
            changed, words = _use_primitive_relator(used, words)
            generators -= changed
        if not changed:
            return generators, used, words, True


@kernel("(i8, i8[::1], i8)")
def rebased(used: int, words: Array, only: int) -> Array:
    """The same relators, in a basis where those with bits in `only` use the fewest generators."""
    changed = used <= _WHITEHEAD_GENERATORS
    while changed and len(words) < _LONGEST:
        changed, words = _whitehead(used, words, only)
    return words
