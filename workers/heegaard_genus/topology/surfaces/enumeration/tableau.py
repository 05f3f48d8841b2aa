"""Linear programs over the integer solutions of the matching equations, in exact arithmetic.

A tableau holds one integer vector a line. Line 0 is a point, with the lower bounds taken off;
each other line is a direction, and `owner` names the one variable that is zero in all lines but
that. The coordinates come first; the next position is χ's slack, then the point's
denominator, which line 0 owns, and then the determinant of the basis.

Every solution is the point plus a non-negative combination of the directions. No entry may reach
`limit`, which is at most 2³⁰: the function that meets one raises OverflowError.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from heegaard_genus.runtime.jit import Array, helper, inner, kernel

Tableau = NDArray[np.int32]

# Below the first limit, most pivots need only 32 bits. Below the second, 64 bits always do.
ENTRY_LIMITS = (1 << 22, 1 << 30)

_GREEDY_PIVOTS = 500  # after so many, Bland's rule takes over and the simplex method must end


@inner
def _place(index: int) -> int:
    """The same index. Numba checks each use of one that might be negative."""
    return index & 0xFFFF


@inner
def _twos(number: int) -> int:
    """How often 2 divides it: the exponent of its lowest bit, read off a float without a loop."""
    return int(np.float32(number & -number).view(np.int32) >> 23) - 127


@inner
def _combine(tab: Tableau, x: int, a: int, y: int, b: int, divisor: int, limit: int) -> None:
    """Line x ← (a·x − b·y) / divisor, where the division is known to be exact."""
    x, y = _place(x), _place(y)
    # An exact quotient is a shift, and a product with the odd part's inverse modulo 2³².
    common, twos = _twos(a | b | divisor), _twos(divisor)
    a, b, odd, shift = a >> common, b >> common, divisor >> twos, twos - common
    inverse = np.int32(3 * odd ^ 2)  # right in 5 bits, and each step doubles that
    for _ in range(3):
        inverse = np.int32(inverse * np.int32(2 - odd * inverse))
    if (abs(a) + abs(b)) * limit < odd << 31:  # then 32 bits hold the quotient before its shift
        # Only unsigned products may wrap. An operator would widen them, and a ufunc does not.
        u, v = np.uint32(a * inverse), np.uint32(b * inverse)
        s, bits = np.int32(shift & 31), np.int32(0)
        for i in range(tab.shape[1]):
            left, right = np.multiply(u, np.uint32(tab[x, i])), np.multiply(v, np.uint32(tab[y, i]))
            tab[x, i] = value = np.right_shift(np.int32(np.subtract(left, right)), s)
            bits = np.bitwise_or(bits, np.abs(value))
        largest = int(bits) * (odd << shift)
    else:
        p, q, largest = np.int32(a), np.int32(b), 0
        for i in range(tab.shape[1]):
            wide = p * tab[x, i] - q * tab[y, i]  # Numba widens this to 64 bits
            tab[x, i] = np.int32(np.int32(wide >> (shift & 31)) * inverse)
            largest |= abs(wide)
    if largest >= limit * (odd << shift):
        raise OverflowError


@inner
def _pivot(tab: Tableau, owner: Array, lines: int, var: int, line: int, limit: int) -> None:
    """Hand the line over to the variable, by Bareiss's fraction-free elimination.

    Each line is scaled by the determinant of the basis that last changed it, which is its entry
    for its owner. Entries are then minors of the original system, so the divisions are exact.
    """
    at, own, var, line = owner[0] + 1, tab[line, owner[line]], _place(var), _place(line)
    scale = tab[0, at] if tab[line, var] > 0 else -tab[0, at]
    if scale != own:
        _combine(tab, line, scale, 0, 0, own, limit)
    tab[0, at] = 0
    for j in range(lines):
        if j != line and tab[j, var] != 0:
            _combine(tab, j, tab[line, var], line, tab[j, var], tab[j, owner[j]], limit)
    tab[0, at], owner[line] = tab[line, var], var


@inner
def _best_line(tab: Tableau, owner: Array, lines: int, var: int, sign: int) -> int:
    """Of the lines that move the variable this way, the one that keeps χ highest; or 0."""
    slack, var, line = _place(owner[0] - 1), _place(var), 0
    for j in range(1, lines):
        if sign * tab[j, var] > 0:
            gain = sign * (tab[j, slack] * tab[line, var] - tab[line, slack] * tab[j, var])
            if gain == 0:  # the steeper line makes for fewer pivots
                gain = tab[j, var] * tab[line, owner[line]] - tab[line, var] * tab[j, owner[j]]
                gain *= sign
            if line == 0 or gain > 0:
                line = j
    return line


@inner
def at_its_peak(tab: Tableau, slack: int, lines: int) -> bool:
    """Whether no direction raises χ, so that no solution has a higher χ than the point."""
    highest = 0
    for line in range(1, lines):
        highest = max(highest, tab[line, _place(slack)])
    return highest == 0


@inner
def _too_dear(tab: Tableau, slack: int, var: int, line: int, change: int) -> bool:
    """Whether changing the point's entry for the variable, by this line, takes χ past the limit."""
    return tab[0, slack] * abs(tab[line, var]) + abs(change) * tab[line, slack] < 0


@inner
def _drop(tab: Tableau, owner: Array, lines: int, line: int) -> int:
    """Hold the line's owner at its lower bound. Returns the lines left."""
    copy(tab[line], tab[lines - 1])
    owner[line] = owner[lines - 1]
    return lines - 1


@inner
def trim(tab: Tableau, owner: Array, lines: int) -> int:
    """At the peak: drop each line whose first whole step would take χ past the limit."""
    slack = owner[0] - 1
    if tab[0, slack] < 0:
        return 0
    for j in range(lines - 1, 0, -1):
        if _too_dear(tab, slack, owner[j], j, tab[0, owner[0]]):
            lines = _drop(tab, owner, lines, j)
    return lines


@inner
def fix(tab: Tableau, owner: Array, lines: int, var: int, limit: int) -> int:
    """Hold the variable at its lower bound. Returns the lines left, or 0 if that is impossible."""
    slack, value = owner[0] - 1, tab[0, var]
    line = _best_line(tab, owner, lines, var, 1 if value < 0 else -1)
    if line == 0 and value == 0:  # nothing lowers it, so nothing may raise it
        for j in range(lines - 1, 0, -1):
            if tab[j, var]:
                lines = _drop(tab, owner, lines, j)
        return lines
    if line == 0 or (_too_dear(tab, slack, var, line, value) and at_its_peak(tab, slack, lines)):
        return 0
    _pivot(tab, owner, lines, var, line, limit)
    return _drop(tab, owner, lines, line)


@inner
def raise_bound(tab: Tableau, owner: Array, lines: int, var: int, limit: int) -> None:
    """Add one to the variable's lower bound."""
    if tab[0, var] <= tab[0, owner[0]] - limit:
        raise OverflowError
    tab[0, var] -= tab[0, owner[0]]
    for line in range(1, lines):
        if owner[line] == var:
            _pivot(tab, owner, lines, var, line, limit)


@inner
def feasible(tab: Tableau, owner: Array, lines: int, limit: int) -> int:
    """Move the point until no variable is negative. Returns the lines left, or 0 if it cannot.

    A negative variable that no direction increases proves that there is no solution. So does one
    that is too dear to mend, at the peak: every other line mends it at a higher price.
    """
    slack, pivots = owner[0] - 1, 0
    point = tab[0]
    while True:
        greedy, peak = pivots < _GREEDY_PIVOTS, at_its_peak(tab, slack, lines)
        lines = trim(tab, owner, lines) if peak else lines
        worst = np.int32(0)
        for i in range(len(point)):
            worst = min(worst, point[i])
        if worst == 0 or lines == 0:
            return lines
        var = 0
        if greedy and point[slack] < 0:
            var = slack
        else:
            while point[var] > (worst if greedy else -1):
                var += 1
        line = _best_line(tab, owner, lines, var, 1)
        if line == 0 or (peak and _too_dear(tab, slack, var, line, point[var])):
            return 0
        for j in range(1, 1 if greedy else lines):
            if tab[j, var] > 0 and owner[j] < owner[line]:
                line = j
        _pivot(tab, owner, lines, var, line, limit)
        pivots += 1


@inner
def climb(tab: Tableau, owner: Array, lines: int, limit: int) -> int:
    """Move a feasible point towards the peak of χ. Returns 0 there, and else a line that rises.

    Nothing rests on its getting there, so it may give up.
    """
    slack, line = owner[0] - 1, 0
    for _ in range(_GREEDY_PIVOTS):
        line = 0
        for j in range(1, lines):
            steeper = tab[j, slack] * tab[line, owner[line]] > tab[line, slack] * tab[j, owner[j]]
            if tab[j, slack] > 0 and (line == 0 or steeper):
                line = j
        var = -1
        for i in range(slack if line else 0):  # the first to fall to zero
            if tab[line, i] < 0 and (
                var < 0 or tab[0, i] * tab[line, var] > tab[0, var] * tab[line, i]
            ):
                var = i
        if var < 0:
            break
        _pivot(tab, owner, lines, var, line, limit)
    return line


@inner
def copy(target: NDArray[np.integer], source: NDArray[np.integer]) -> None:
    for i in range(len(target)):
        target[i] = source[i]


@helper
def root_tableau(equations: Array, euler: Array, least: int, limit: int) -> tuple[Tableau, Array]:
    """The tableau of the matching equations' solutions."""
    count, size = equations.shape
    tab = np.zeros((size + 1, count + size + 3), np.int32)
    owner = np.arange(count - 1, count + size)
    owner[0] = count + size + 1
    tab[0, count + size], tab[0, owner[0]], tab[0, owner[0] + 1] = -least, 1, 1
    for var in range(size):
        for row in range(count):
            tab[var + 1, row] = equations[row, var]
        tab[var + 1, count + var], tab[var + 1, count + size] = 1, euler[var]
    lines = size + 1
    for row in range(count):
        lines = fix(tab, owner, lines, row, limit)
    # Lines are padded to whole vector registers, so that no loop ends in scalar steps.
    root = np.zeros((lines, (size + 3 + 31) // 32 * 32), np.int32)
    for line in range(lines):
        copy(root[line, : size + 3], tab[line, count:])
        owner[line] -= count
    return root, owner[:lines]


@kernel("(i8[:, ::1], i8)")
def positive_solution(equations: Array, limit: int) -> Array:
    """Positive integers that satisfy these homogeneous equations; none if there are none."""
    size = equations.shape[1]
    tab, owner = root_tableau(equations, np.zeros(size, np.int64), 0, limit)
    for var in range(size):
        raise_bound(tab, owner, len(tab), var, limit)
    solution = np.empty(size if feasible(tab, owner, len(tab), limit) else 0, np.int64)
    for var in range(len(solution)):
        solution[var] = tab[0, var] + tab[0, size + 1]
    return solution
