"""Linear programs in exact arithmetic, for the integer solutions of homogeneous equations.

The *variables* are the coordinates of a surface, and the *slack*, by which its χ exceeds the least
χ allowed. Each has a lower bound, which starts at 0. A tableau describes the solutions by how far
each variable is above its lower bound. It is a table of integers with these columns:

    the coordinates | the slack | the denominator | the determinant | zeros, as padding

**The rows.** Row 0, divided by its denominator, is *the point*: a solution of the equations, in
which some variables may still be negative. Each other row is a *direction*, along which the point
can move and still solve them. Only the first `rows` rows are in use. Row 0 also keeps the
determinant of the simplex method's basis, for `_pivot`. The directions have 0 in these two columns.

**The owners.** `owner[row]` is a column that is positive in that row, and zero in all others. The
owner of a direction is a variable (a non-basic one, in the words of the simplex method). The owner
of the point is the denominator, so that `owner[POINT]` also tells where the named columns are.

**The invariant.** Every integer solution that meets the lower bounds is the point plus a
combination of the directions. The coefficients are not negative, since each is a positive multiple
of the owner's value in that solution. Every proof below rests on this alone.

The point is *at its peak* if no direction raises the slack. Then each direction has a *price*:
the slack that it uses up. No other direction can win that back.

**Overflow.** A function that would write an entry as large as `limit` raises OverflowError. The
products that are compared here have two entries each, and Numba forms them in 64 bits.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from heegaard_genus.runtime.jit import Array, helper, inner, kernel

from .arithmetic import LARGEST_INDEX, Tableau, combine, non_negative

# The limits to try in turn. Below the first, most pivots need only 32 bits, and are faster. Below
# the second, 64 bits are always enough.
ENTRY_LIMITS = (1 << 22, 1 << 30)

POINT = 0  # the row
_NO_DIRECTION = 0  # in place of the row of a direction
INFEASIBLE = 0  # in place of a number of rows: it is proved that there is no integer solution

# Where these columns are, counted from the denominator's.
SLACK_OFFSET, _DETERMINANT_OFFSET = -1, 1
_NAMED_COLUMNS = 3

# Greedy pivots are fewer, but might cycle. After so many, Bland's rule takes over, and must end.
_GREEDY_PIVOTS = 500

# Rows are padded to a multiple of this, so that their loops use only vector instructions.
_ROW_MULTIPLE = 32


@inner
def copy(target: NDArray[np.integer], source: NDArray[np.integer]) -> None:
    """`target[:] = source`, which Numba would compile slowly."""
    for i in range(len(target)):
        target[i] = source[i]


@inner
def _pivot(tableau: Tableau, owner: Array, rows: int, var: int, row: int, limit: int) -> None:
    """Make the variable the owner of this direction, by clearing it from all other rows.

    So the point moves along the direction until the variable is zero. This is Bareiss's
    elimination: each row is scaled by the determinant of the basis that last changed it, which is
    its entry for its owner. The entries are then minors of the original system, and so the
    divisions are exact.
    """
    determinant_column, old_scale = owner[POINT] + _DETERMINANT_OFFSET, tableau[row, owner[row]]
    var, row = non_negative(var), non_negative(row)
    # Bring the row up to the present determinant, and turn it so that its new owner is positive.
    determinant = tableau[POINT, determinant_column]
    scale = determinant if tableau[row, var] > 0 else -determinant
    if scale != old_scale:
        combine(tableau, row, scale, POINT, 0, old_scale, limit)
    tableau[POINT, determinant_column] = 0  # it is not to be scaled with the rest of the point
    for other in range(rows):
        if other != row and tableau[other, var] != 0:
            its_scale = tableau[other, owner[other]]
            combine(tableau, other, tableau[row, var], row, tableau[other, var], its_scale, limit)
    tableau[POINT, determinant_column] = tableau[row, var]
    owner[row] = var


@inner
def _best_direction(tableau: Tableau, owner: Array, rows: int, var: int, sign: int) -> int:
    """The direction that moves the variable up (sign 1) or down (−1), and leaves the most slack.

    Directions are compared by their change of slack for a unit of the variable. Returns
    `_NO_DIRECTION` if none moves the variable that way.
    """
    slack, var = non_negative(owner[POINT] + SLACK_OFFSET), non_negative(var)
    best = _NO_DIRECTION
    for row in range(1, rows):
        if sign * tableau[row, var] > 0:
            ours, theirs = tableau[row, var], tableau[best, var]
            gain = sign * (tableau[row, slack] * theirs - tableau[best, slack] * ours)
            if gain == 0:  # then the steeper direction makes for fewer pivots
                gain = ours * tableau[best, owner[best]] - theirs * tableau[row, owner[row]]
                gain *= sign
            if best == _NO_DIRECTION or gain > 0:
                best = row
    return best


@inner
def at_its_peak(tableau: Tableau, slack: int, rows: int) -> bool:
    """Whether no direction raises the slack, so that no solution has a higher χ than the point."""
    highest = 0
    for row in range(1, rows):
        highest = max(highest, tableau[row, non_negative(slack)])
    return highest == 0


@inner
def _too_dear(tableau: Tableau, slack: int, var: int, row: int, change: int) -> bool:
    """Whether the slack turns negative, if this direction changes the point's entry by so much.

    The point would move by |change| / |row[var]| times the row. The test clears that fraction.
    """
    return tableau[POINT, slack] * abs(tableau[row, var]) + abs(change) * tableau[row, slack] < 0


@inner
def _drop(tableau: Tableau, owner: Array, rows: int, row: int) -> int:
    """Remove a direction, which holds its owner at its lower bound. Returns the number of rows.

    The last row takes its place, so a loop that drops rows runs backwards.
    """
    copy(tableau[row], tableau[rows - 1])
    owner[row] = owner[rows - 1]
    return rows - 1


@inner
def trim(tableau: Tableau, owner: Array, rows: int) -> int:
    """Drop the directions that no integer solution can afford. The point must be at its peak.

    An integer solution that uses a direction has its owner at least 1 above the lower bound. If
    that much already costs more slack than the point has, there is no such solution. Returns the
    number of rows left, or `INFEASIBLE` if even the point's slack is negative.
    """
    slack = owner[POINT] + SLACK_OFFSET
    if tableau[POINT, slack] < 0:
        return INFEASIBLE
    for row in range(rows - 1, 0, -1):
        one = tableau[POINT, owner[POINT]]  # as the point writes it: over its denominator
        if _too_dear(tableau, slack, owner[row], row, one):
            rows = _drop(tableau, owner, rows, row)
    return rows


@inner
def fix(tableau: Tableau, owner: Array, rows: int, var: int, limit: int) -> int:
    """Keep just the solutions in which the variable is at its lower bound.

    Returns the number of rows left, or `INFEASIBLE`. That is proved if no direction moves the
    variable towards its bound, or if at the peak even the cheapest is too dear. Otherwise the
    variable's column ends up zero, and others may have become negative.
    """
    slack, value = owner[POINT] + SLACK_OFFSET, tableau[POINT, var]
    row = _best_direction(tableau, owner, rows, var, 1 if value < 0 else -1)
    if row == _NO_DIRECTION:
        if value != 0:
            return INFEASIBLE
        for other in range(rows - 1, 0, -1):  # nothing lowers it, so nothing may raise it
            if tableau[other, var]:
                rows = _drop(tableau, owner, rows, other)
        return rows
    if _too_dear(tableau, slack, var, row, value) and at_its_peak(tableau, slack, rows):
        return INFEASIBLE
    _pivot(tableau, owner, rows, var, row, limit)
    return _drop(tableau, owner, rows, row)


@inner
def raise_bound(tableau: Tableau, owner: Array, rows: int, var: int, limit: int) -> None:
    """Add 1 to the variable's lower bound. Some variables of the point may become negative."""
    denominator = tableau[POINT, owner[POINT]]
    if tableau[POINT, var] - denominator <= -limit:
        raise OverflowError
    tableau[POINT, var] -= denominator
    for row in range(1, rows):
        if owner[row] == var:  # an owner must be zero at the point, so the point follows it
            _pivot(tableau, owner, rows, var, row, limit)


@inner
def feasible(tableau: Tableau, owner: Array, rows: int, limit: int) -> int:
    """Move the point until no variable is negative, by the dual simplex method.

    Returns the number of rows left, or `INFEASIBLE`. That is proved by a negative variable which
    no direction raises; or, at the peak, by one for which even the cheapest direction is too dear.
    Any other result does not promise an integer solution.
    """
    slack, point = owner[POINT] + SLACK_OFFSET, tableau[POINT]
    pivots = 0
    while True:
        greedy = pivots < _GREEDY_PIVOTS
        at_peak = at_its_peak(tableau, slack, rows)
        if at_peak:
            rows = trim(tableau, owner, rows)
        lowest = np.int32(0)
        for i in range(len(point)):
            lowest = min(lowest, point[i])
        if lowest == 0 or rows == INFEASIBLE:
            return rows

        # The greedy rule mends the slack, or else the lowest variable. Bland's rule mends the
        # first negative variable, by the direction whose owner comes first.
        var = 0
        if greedy and point[slack] < 0:
            var = slack
        else:
            low_enough = lowest if greedy else -1
            while point[var] > low_enough:
                var += 1
        row = _best_direction(tableau, owner, rows, var, 1)
        if row == _NO_DIRECTION or (at_peak and _too_dear(tableau, slack, var, row, point[var])):
            return INFEASIBLE
        if not greedy:
            for other in range(1, rows):
                if tableau[other, var] > 0 and owner[other] < owner[row]:
                    row = other
        _pivot(tableau, owner, rows, var, row, limit)
        pivots += 1


@inner
def climb(tableau: Tableau, owner: Array, rows: int, limit: int) -> int:
    """Move a point with no negative variable towards its peak, by the simplex method.

    Returns the row of a *ray*, a direction along which χ rises for ever, if it meets one. At the
    peak it returns 0. It may also give up, and return any row: the result only guides the choice
    of a branch, and no proof rests on it.
    """
    slack = owner[POINT] + SLACK_OFFSET
    steepest = _NO_DIRECTION
    for _ in range(_GREEDY_PIVOTS):
        # The direction that raises the slack most, for a unit of its owner.
        steepest = _NO_DIRECTION
        for row in range(1, rows):
            ours = tableau[row, slack] * tableau[steepest, owner[steepest]]
            theirs = tableau[steepest, slack] * tableau[row, owner[row]]
            if tableau[row, slack] > 0 and (steepest == _NO_DIRECTION or ours > theirs):
                steepest = row
        if steepest == _NO_DIRECTION:
            break
        # The coordinate that falls to zero first along it.
        blocking = -1
        for var in range(slack):
            if tableau[steepest, var] < 0 and (
                blocking < 0
                or tableau[POINT, var] * tableau[steepest, blocking]
                > tableau[POINT, blocking] * tableau[steepest, var]
            ):
                blocking = var
        if blocking < 0:
            break
        _pivot(tableau, owner, rows, blocking, steepest, limit)
    return steepest


@helper
def root_tableau(
    equations: Array, euler: Array, least_euler: int, limit: int
) -> tuple[Tableau, Array]:
    """The tableau of the solutions of these equations with χ ≥ `least_euler`, and its owners.

    `euler` has the coefficients of χ. `least_euler` must not be positive, so that zero is a
    solution. These numbers and the coefficients of the equations must be below the limit.
    Raises OverflowError if there would be more columns than `non_negative` allows.

    We start with the origin for the point, and a direction for each coordinate. In front of the
    usual columns is one for the value of each equation, and these are fixed at zero in turn.
    """
    count, size = equations.shape
    columns = size + _NAMED_COLUMNS  # without the equations'
    if count + columns > LARGEST_INDEX:
        raise OverflowError
    denominator = count + size - SLACK_OFFSET
    slack, determinant = denominator + SLACK_OFFSET, denominator + _DETERMINANT_OFFSET
    rows = size + 1
    wide = np.zeros((rows, count + columns), np.int32)
    owner = np.arange(count - 1, count + size)  # coordinate v owns row v + 1
    owner[POINT] = denominator
    wide[POINT, slack] = -least_euler
    wide[POINT, denominator] = 1
    wide[POINT, determinant] = 1
    for var in range(size):
        for equation in range(count):
            wide[var + 1, equation] = equations[equation, var]
        wide[var + 1, count + var] = 1
        wide[var + 1, slack] = euler[var]
    for equation in range(count):
        rows = fix(wide, owner, rows, equation, limit)

    padded = (columns + _ROW_MULTIPLE - 1) // _ROW_MULTIPLE * _ROW_MULTIPLE
    root = np.zeros((rows, padded), np.int32)
    for row in range(rows):
        copy(root[row, :columns], wide[row, count:])
        owner[row] -= count
    return root, owner[:rows]


@kernel("(i8[:, ::1], i8)")
def positive_solution(equations: Array, limit: int) -> Array:
    """Positive integers that solve these homogeneous equations; an empty array if there are none.

    A positive solution has a multiple in which each unknown is at least 1, so we ask for that.
    """
    size = equations.shape[1]
    tableau, owner = root_tableau(equations, np.zeros(size, np.int64), 0, limit)
    rows = len(tableau)
    for var in range(size):
        raise_bound(tableau, owner, rows, var, limit)
    solvable = feasible(tableau, owner, rows, limit) != INFEASIBLE
    solution = np.empty(size if solvable else 0, np.int64)
    for var in range(len(solution)):  # the point plus the lower bound, times the denominator
        solution[var] = tableau[POINT, var] + tableau[POINT, owner[POINT]]
    return solution
