"""A group's transitive actions on a few points, by Sims's search of coset tables.

A *table* has a row for each point, and two columns for each generator: one for it, and the next for
its inverse. So `column ^ 1` is the column of the inverse. An entry is the image of its row's point,
or `_UNKNOWN`. The search fills in entries one by one, and backtracks when a relator fails.

The library low_index only tests its relators. Here each new entry is followed round them all for
the entries that it forces, so that an involution costs half as much as another generator.

The compiled functions take the relators as three arrays. Every rotation of every relator, and of
its inverse, is spelt in columns. Those words are sorted by first letter, and laid end to end in
`letters`. Word w is `letters[starts[w] : starts[w + 1]]`, and those that begin with column c are
the words from `first_word[c]` up to `first_word[c + 1]`.
"""

from __future__ import annotations

import numpy as np

from heegaard_genus.runtime.jit import Array, inner, kernel
from heegaard_genus.topology.triangulations.skeleton import Word

from .generators import Generators

Action = list[list[int]]  # a permutation for each generator

_MOST_ACTIONS = 500  # the search stops at this number, since the caller has to test each
_UNKNOWN = -1

# The *trail* lists the point and column of each entry in the order in which they were filled, so
# that they can be followed up and undone. `progress` holds two counters, at these places.
_TRAIL_LENGTH, _EFFORT_SPENT = 0, 1

# The columns of the search's stack. Each row is one entry that is being chosen.
_PLACE = 0  # of the entry, counting along the rows through the columns that are chosen
_NEXT_VALUE = 1  # to try there
_POINTS_BEFORE = 2  # how many points were in use before the choice
_TRAIL_BEFORE = 3  # how long the trail was


def actions(group: Generators, degrees: range, effort: int) -> list[Action]:
    """The transitive actions of these degrees, one of each conjugacy class, the smallest first.

    The list may be incomplete: the search stops when it has read `effort` letters of relators.
    """
    columns = 2 * group.count
    words = _rotations(group.relators)
    letters = np.array([column for word in words for column in word], np.int64)
    starts = np.cumsum([0, *map(len, words)], dtype=np.int64)
    first_word = np.searchsorted(letters[starts[:-1]], np.arange(columns + 1))
    tables = np.empty((_MOST_ACTIONS, degrees[-1], columns), np.int64)
    seed_columns = 2 * group.seed_count
    count = _search(letters, starts, first_word, seed_columns, degrees[0], effort, tables)
    found = []
    for table in tables[:count]:
        rows_in_use = table[:, 0] != _UNKNOWN
        found.append(table[rows_in_use, ::2].T.tolist())  # without the inverses' columns
    return sorted(found, key=lambda action: len(action[0]))


def _rotations(relators: list[Word]) -> list[tuple[int, ...]]:
    """Each rotation of each relator and its inverse, in columns, by first letter and length."""
    words = [tuple(map(_column, word)) for word in relators]
    words += [tuple(column ^ 1 for column in reversed(word)) for word in words]
    rotations = {word[i:] + word[:i] for word in words for i in range(len(word))}
    return sorted(rotations, key=lambda word: (word[0], len(word)))


def _column(letter: int) -> int:
    of_generator = 2 * (abs(letter) - 1)
    return of_generator if letter > 0 else of_generator + 1


@inner
def _fill(table: Array, trail: Array, progress: Array, point: int, column: int, image: int) -> None:
    """Enter that the column's letter takes `point` to `image`, and its inverse takes it back."""
    table[point, column] = image
    table[image, column ^ 1] = point
    length = progress[_TRAIL_LENGTH]
    trail[length, 0] = point
    trail[length, 1] = column
    progress[_TRAIL_LENGTH] = length + 1


@inner
def _deduce(
    table: Array,
    trail: Array,
    progress: Array,
    followed: int,
    letters: Array,
    starts: Array,
    first_word: Array,
) -> bool:
    """Fill in all that is forced by the trail's entries after the first `followed`.

    Returns False if some relator moves a point, so that the table cannot be completed.
    """
    while followed < progress[_TRAIL_LENGTH]:
        point, column = trail[followed, 0], trail[followed, 1]
        followed += 1
        for word in range(first_word[column], first_word[column + 1]):
            # Read the word from both ends, as far as the table goes. Letters i to j are unread.
            i, j = starts[word], starts[word + 1] - 1
            ahead = behind = point
            while i <= j and table[ahead, letters[i]] >= 0:
                ahead = table[ahead, letters[i]]
                i += 1
            while i <= j and table[behind, letters[j] ^ 1] >= 0:
                behind = table[behind, letters[j] ^ 1]
                j -= 1
            length, unread = starts[word + 1] - starts[word], j - i + 1
            progress[_EFFORT_SPENT] += 1 + length - unread
            if unread == 0 and ahead != behind:
                return False
            if unread == 1:
                _fill(table, trail, progress, ahead, letters[i], behind)
    return True


@inner
def _may_be_least(table: Array, width: int, points: int, old_of: Array, new_of: Array) -> bool:
    """False if the table is sure to come later, in dictionary order, than one of its conjugates.

    A conjugate starts from another base point, and numbers the points as they first appear in the
    first `width` columns. `old_of` and `new_of` are space for that renumbering and its inverse.
    """
    for base in range(1, points):
        for point in range(points):
            new_of[point] = _UNKNOWN
        old_of[0] = base
        new_of[base] = 0
        numbered = 1
        row = column = 0
        while row < numbered:
            ours, image = table[row, column], table[old_of[row], column]
            if ours == _UNKNOWN or image == _UNKNOWN:
                break
            if new_of[image] == _UNKNOWN:
                old_of[numbered] = image
                new_of[image] = numbered
                numbered += 1
            if new_of[image] < ours:
                return False
            if new_of[image] > ours:
                break
            column += 1
            if column == width:
                row += 1
                column = 0
    return True


@kernel("(i8[::1], i8[::1], i8[::1], i8, i8, i8, i8[:, :, ::1])")
def _search(
    letters: Array,
    starts: Array,
    first_word: Array,
    width: int,
    fewest_points: int,
    effort: int,
    found: Array,
) -> int:
    """Write complete tables into `found`, whose shape limits their size, and return how many.

    Only the first `width` columns, those of the seeds, are chosen. The relators force the others.
    """
    most_points, columns = found.shape[1], found.shape[2]
    table = np.full((most_points, columns), _UNKNOWN, np.int64)
    trail = np.zeros((most_points * columns + 1, 2), np.int64)
    progress = np.zeros(2, np.int64)
    old_of, new_of = np.zeros(most_points, np.int64), np.zeros(most_points, np.int64)
    stack = np.zeros((most_points * width + 1, 4), np.int64)
    stack[0, _POINTS_BEFORE] = 1
    depth = count = 0
    while depth >= 0 and progress[_EFFORT_SPENT] < effort and count < len(found):
        place = stack[depth, _PLACE]
        value = stack[depth, _NEXT_VALUE]
        points = stack[depth, _POINTS_BEFORE]
        trail_before = stack[depth, _TRAIL_BEFORE]

        # Undo the last choice at this depth, and all that followed from it.
        for undone in range(trail_before, progress[_TRAIL_LENGTH]):
            point, column = trail[undone, 0], trail[undone, 1]
            table[table[point, column], column ^ 1] = _UNKNOWN
            table[point, column] = _UNKNOWN
        progress[_TRAIL_LENGTH] = trail_before

        # The next value is a point that nothing is yet taken to by this letter, or one new point.
        point, column = place // width, place % width
        while value < points and table[value, column ^ 1] != _UNKNOWN:
            value += 1
        if value > points or value == most_points:
            depth -= 1
            continue
        stack[depth, _NEXT_VALUE] = value + 1
        points = max(points, value + 1)
        _fill(table, trail, progress, point, column, value)
        if not _deduce(table, trail, progress, trail_before, letters, starts, first_word):
            continue
        if not _may_be_least(table, width, points, old_of, new_of):
            continue

        # Go on to the next unknown entry. If there is none, the table is an action.
        while place < points * width and table[place // width, place % width] != _UNKNOWN:
            place += 1
        if place < points * width:
            depth += 1
            stack[depth, _PLACE] = place
            stack[depth, _NEXT_VALUE] = 0
            stack[depth, _POINTS_BEFORE] = points
            stack[depth, _TRAIL_BEFORE] = progress[_TRAIL_LENGTH]
        elif points >= fewest_points:
            for row in range(most_points):  # assigning the whole array would compile more slowly
                for column in range(columns):
                    found[count, row, column] = table[row, column]
            count += 1
    return count
