"""A group's transitive actions on a few points, by Sims's search of coset tables.

The library low_index only tests its relators. Here each new entry is followed round them all for
the entries that it forces, so that an involution costs half of another generator.
"""

from __future__ import annotations

import numpy as np

from heegaard_genus.runtime.jit import Array, inner, kernel

from .generators import Generators

_MOST_ACTIONS = 500


def actions(group: Generators, degrees: range, effort: int) -> list[list[list[int]]]:
    """One of each conjugacy class, the smallest first, until so many letters have been read."""
    # Columns pair off: a generator, then its inverse.
    words = [tuple(2 * abs(x) - 1 - (x > 0) for x in word) for word in group.relators]
    words += [tuple(x ^ 1 for x in reversed(word)) for word in words]
    turns = sorted(
        {w[i:] + w[:i] for w in words for i in range(len(w))}, key=lambda w: (w[0], len(w))
    )
    letters = np.array([x for word in turns for x in word], np.int64)
    starts = np.cumsum([0, *map(len, turns)], dtype=np.int64)
    first = np.searchsorted(letters[starts[:-1]], np.arange(2 * group.count + 1))
    found = np.empty((_MOST_ACTIONS, degrees[-1], 2 * group.count), np.int64)
    count = _search(letters, starts, first, 2 * group.free, degrees[0], effort, found)
    tables = (table[table[:, 0] >= 0, ::2].T.tolist() for table in found[:count])
    return sorted(tables, key=lambda action: len(action[0]))


@inner
def _deduce(
    table: Array, trail: Array, done: int, letters: Array, starts: Array, first: Array
) -> int:
    """Follow up the trail's entries from `done` on.

    Its head holds its length and the effort spent.
    """
    while done < trail[0, 0]:
        point, column = trail[done, 0], trail[done, 1]
        done += 1
        for word in range(first[column], first[column + 1]):
            i, j, a, b = starts[word], starts[word + 1] - 1, point, point
            while i <= j and table[a, letters[i]] >= 0:
                a, i = table[a, letters[i]], i + 1
            while i <= j and table[b, letters[j] ^ 1] >= 0:
                b, j = table[b, letters[j] ^ 1], j - 1
            trail[0, 1] += i - j + starts[word + 1] - starts[word]
            if i > j and a != b:
                return False
            if i == j:
                table[a, letters[i]], table[b, letters[i] ^ 1] = b, a
                trail[trail[0, 0], 0], trail[trail[0, 0], 1] = a, letters[i]
                trail[0, 0] += 1
    return True


@inner
def _is_least(table: Array, width: int, points: int, old: Array, new: Array) -> bool:
    """Whether no other base point is known to give an earlier table."""
    for base in range(1, points):
        for point in range(points):
            new[point] = -1
        old[0], new[base], seen, row, column = base, 0, 1, 0, 0
        while row < seen:
            ours, image = table[row, column], table[old[row], column]
            if ours < 0 or image < 0:
                break
            if new[image] < 0:
                old[seen], new[image], seen = image, seen, seen + 1
            if new[image] < ours:
                return False
            if new[image] > ours:
                break
            column += 1
            if column == width:
                row, column = row + 1, 0
    return True


@kernel("(i8[::1], i8[::1], i8[::1], i8, i8, i8, i8[:, :, ::1])")
def _search(
    letters: Array, starts: Array, first: Array, width: int, least: int, effort: int, found: Array
) -> int:
    """Only the first `width` columns are chosen. The relators force the others."""
    most, columns = found.shape[1], found.shape[2]
    table, trail = (
        np.full((most, columns), -1, np.int64),
        np.zeros((most * columns + 2, 2), np.int64),
    )
    old, new = np.zeros(most, np.int64), np.zeros(most, np.int64)
    # At each depth: the entry to fill, its next value, the points so far, and the trail's length.
    stack = np.zeros((most * width + 1, 4), np.int64)
    stack[0, 2] = stack[0, 3] = trail[0, 0] = 1
    depth = count = 0
    while depth >= 0 and trail[0, 1] < effort and count < len(found):
        place, value, points, done = (
            stack[depth, 0],
            stack[depth, 1],
            stack[depth, 2],
            stack[depth, 3],
        )
        while trail[0, 0] > done:
            trail[0, 0] -= 1
            a, x = trail[trail[0, 0], 0], trail[trail[0, 0], 1]
            table[table[a, x], x ^ 1] = table[a, x] = -1
        point, column = place // width, place % width
        while value < points and table[value, column ^ 1] >= 0:
            value += 1
        if value > points or value == most:
            depth -= 1
            continue
        stack[depth, 1], points = value + 1, max(points, value + 1)
        table[point, column], table[value, column ^ 1] = value, point
        trail[done, 0], trail[done, 1], trail[0, 0] = point, column, done + 1
        if _deduce(table, trail, done, letters, starts, first) and _is_least(
            table, width, points, old, new
        ):
            while place < points * width and table[place // width, place % width] >= 0:
                place += 1
            if place < points * width:
                depth += 1
                stack[depth, 0], stack[depth, 1] = place, 0
                stack[depth, 2], stack[depth, 3] = points, trail[0, 0]
            elif points >= least:
                for k in range(most * columns):
                    found[count, k // columns, k % columns] = table[k // columns, k % columns]
                count += 1
    return count
