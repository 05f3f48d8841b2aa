"""The fundamental surfaces of bounded Euler characteristic, by an exact search of a tree.

The functions here are compiled. The terms for linear programs are those of `tableau`, and
docs/enumeration.md has the argument in full.

**The unknowns** are the 7n normal coordinates, or in an ideal triangulation the 3n quadrilaterals
alone. So each tetrahedron has `width` of them, 7 or 3, of which the last three are quadrilaterals.
An octagon has the same arcs as the quadrilaterals of the two other types together, and χ lower by
1. It is written as those two. A surface is a *vector*: its unknowns, and then one more entry. That
is `NO_OCTAGON`, or else the index of the quadrilateral of the same type as its octagon.

**A node** of the tree is a linear program. It has a tableau with its owners, the lower bound of
each unknown (`floor`), and a record (`node`). Its children share out its integer points, so that
each admissible surface without a link has exactly one path. There are three phases:

1. Triangles. The next of some corners holds no triangle, which ends the phase; or it holds some.
   Each surface without a link leaves one of these corners empty. An ideal triangulation skips this.
2. Tetrahedra. One tetrahedron holds just this type of quadrilateral, or just this octagon.
3. Bounds. One unknown is at its lower bound; or it is above it.

**No fundamental surface is missed.** Unless it is left to another process, a branch ends only if

- its linear program has no solution in integers; or
- it has a single point, which is recorded if it is a surface; or
- a surface that is already in the list is a summand of each of its points. Each of them is then
  that very surface, or is not fundamental.

The smaller alternative always goes first, so a summand is met before any sum that holds it.
"""

from __future__ import annotations

import numpy as np

from heegaard_genus.runtime.jit import Array, helper, inner, kernel

from .arithmetic import Tableau
from .tableau import (
    INFEASIBLE,
    POINT,
    SLACK_OFFSET,
    at_its_peak,
    climb,
    copy,
    feasible,
    fix,
    raise_bound,
    root_tableau,
    trim,
)

CLOSED_WIDTH, IDEAL_WIDTH = 7, 3  # the unknowns of one tetrahedron
NO_OCTAGON = -1

_TRIANGLE_PHASE, _TETRAHEDRON_PHASE, _BOUND_PHASE = range(3)

# The entries of a node's record.
_ROWS = 0  # how many rows of its tableau are in use
_OCTAGON = 1  # the last entry of the vectors of its surfaces, so far
_NEXT_CORNER = 2  # the place in `corners` of the next one to try, or _PAST_CORNERS
_LEVEL = 3  # how many tetrahedra have been branched on, above it
_PHASE = 4  # of its own branching
_TARGET = 5  # the unknown on which it branches; for a tetrahedron, its first quadrilateral
_FAVOURITE = 6  # for a tetrahedron, the type of quadrilateral that child 0 allows
_CHILDREN = 7  # bit c is set if child c is still to be visited; 0 until they have been chosen
_RECORD_LENGTH = 8

_PAST_CORNERS = -1

# In the first and last phases, child 0 holds the target at its lower bound, and child 1 raises it.
_AT_BOUND = 0
_FIRST_CHILD_ONLY, _BOTH_CHILDREN = 0b01, 0b11
# The children of a tetrahedron go through the types, starting from the favourite. Child 0 allows
# that quadrilateral or none, children 1 and 2 demand the others, and 3 to 5 are the octagons.
_FAVOURITE_OR_NONE, _FIRST_OCTAGON_CHILD, _TETRAHEDRON_CHILDREN = 0, 3, 6

# The two rows that `_survey` fills.
_LIVE, _FALLS = range(2)

# Tuning, on which no result depends.
# The level at which subtrees are dealt out between processes. A deeper one shares the work more
# evenly, but each process walks all of the tree above it.
_CLOSED_DEALING_LEVEL, _IDEAL_DEALING_LEVEL = 1, 5
# How much more the quadrilaterals that cross others count, in the choice of a tetrahedron.
_CROSSING_WEIGHT = 100
# The last phase prefers to branch on owners, until their lower bounds reach this.
_OWNERS_FIRST_BELOW = 3

_MASK_BITS = 63  # those of a signed 64-bit integer, without its sign


@inner
def _survey(tableau: Tableau, rows: int, signs: Tableau) -> None:
    """Fill in two facts about each variable, by a bitwise or of the entries in its column.

    `signs[_FALLS]` is negative just if some direction lowers the variable. `signs[_LIVE]` is zero
    just if its whole column is, so that it is at its lower bound in every solution.
    """
    for var in range(tableau.shape[1]):
        signs[_FALLS, var] = 0
    for row in range(1, rows):
        for var in range(tableau.shape[1]):
            signs[_FALLS, var] |= tableau[row, var]
    for var in range(tableau.shape[1]):
        signs[_LIVE, var] = signs[_FALLS, var] | tableau[POINT, var]


@inner
def _crossing(row: Tableau, first_quad: int) -> int:
    """A score for how far a row is from having just one of a tetrahedron's quadrilaterals."""
    a, b, c = row[first_quad], row[first_quad + 1], row[first_quad + 2]
    least, most = min(a, b, c), max(a, b, c)
    middle = a + b + c - least - most
    return _CROSSING_WEIGHT * (middle + 2 * least) + most


@inner
def _most_crossed(tableau: Tableau, ray: int, live: Tableau, size: int, width: int) -> int:
    """The first quadrilateral of the tetrahedron to branch on, or −1 if none needs a branch.

    One needs a branch if more than one type of quadrilateral is live in it. We take that in which
    the row `ray` crosses itself most, and among equals that in which the point does.
    """
    best, best_score = -1, (0, 0)
    for first_quad in range(width - 3, size, width):
        live_types = 0
        for quad in (first_quad, first_quad + 1, first_quad + 2):
            live_types += 1 if live[quad] != 0 else 0
        if live_types > 1:
            score = _crossing(tableau[ray], first_quad), _crossing(tableau[POINT], first_quad)
            if best < 0 or score > best_score:
                best, best_score = first_quad, score
    return best


@inner
def _mask(vector: Array, width: int) -> int:
    """The quadrilaterals that a vector uses, as bits. Several may share a bit.

    A summand's bits are among those of its sum, which rules out most summands at a glance.
    """
    mask = 0
    for t in range(len(vector) // width):
        first_quad = width * (t + 1) - 3
        for quad_type in range(3):
            bit = 1 if vector[first_quad + quad_type] != 0 else 0
            mask |= bit << ((3 * t + quad_type) % _MASK_BITS)
    return mask


@inner
def _is_summand(surface: Array, least: Array, width: int) -> bool:
    """Whether a surface is a summand of each surface that has at least the unknowns of `least`.

    Both are vectors. Only surfaces with the same last entry as `least` are meant.
    """
    if surface[-1] != least[-1]:
        if surface[-1] != NO_OCTAGON:
            return False
        # The two quadrilaterals that stand for an octagon cannot be taken apart.
        first_quad = width * (least[-1] // width + 1) - 3
        if surface[first_quad] or surface[first_quad + 1] or surface[first_quad + 2]:
            return False
    size = len(least) - 1
    var = 0
    while var < size and surface[var] <= least[var]:
        var += 1
    return var == size


@inner
def _free_variable(tableau: Tableau, owner: Array, rows: int, floor: Array) -> int:
    """An unknown that some direction changes, for the last phase to branch on.

    In the long run it is the one with the least lower bound. So on an endless branch each would
    have its turn, which is what the proof that the tree is finite needs.
    """
    size, best = len(floor), -1
    for row in range(1, rows):
        var = owner[row]
        preferred = var < size and floor[var] < _OWNERS_FIRST_BELOW  # the slack is no unknown
        if preferred and (best < 0 or floor[var] < floor[best]):
            best = var
    if best < 0:
        for var in range(size):
            for row in range(1, rows):
                if tableau[row, var] != 0 and (best < 0 or floor[var] < floor[best]):
                    best = var
    return best


@inner
def _quads(node: Array, child: int) -> tuple[int, int, int]:
    """The quadrilateral of the type that a child of a tetrahedron is about, and the other two."""
    first_quad, turn = node[_TARGET], node[_FAVOURITE] + child
    return first_quad + turn % 3, first_quad + (turn + 1) % 3, first_quad + (turn + 2) % 3


@inner
def _tetrahedron_children(
    tableau: Tableau, owner: Array, node: Array, live: Tableau, with_octagon: bool
) -> int:
    """The children of a tetrahedron, as bits, without those that plainly have no solution.

    A child has none if it demands a quadrilateral that is not live. An octagon also needs 1 of
    slack, and no solution has that much if the point has less at its peak.
    """
    slack, one = owner[POINT] + SLACK_OFFSET, tableau[POINT, owner[POINT]]
    if tableau[POINT, slack] < one and at_its_peak(tableau, slack, node[_ROWS]):
        with_octagon = False
    may_add_octagon = with_octagon and node[_OCTAGON] == NO_OCTAGON
    children = 1 << _FAVOURITE_OR_NONE
    for child in range(1, _TETRAHEDRON_CHILDREN if may_add_octagon else _FIRST_OCTAGON_CHILD):
        own, second, third = _quads(node, child)
        if child < _FIRST_OCTAGON_CHILD:
            possible = live[own] != 0
        else:
            possible = live[second] != 0 and live[third] != 0
        if possible:
            children |= 1 << child
    return children


@inner
def _descend(
    tableau: Tableau, owner: Array, node: Array, floor: Array, child: int, limit: int
) -> bool:
    """Turn a node into one of its children. False means that this has no integer solution."""
    rows, target = node[_ROWS], node[_TARGET]
    if node[_PHASE] == _TETRAHEDRON_PHASE:
        own, second, third = _quads(node, child)
        node[_LEVEL] += 1
        if child >= _FIRST_OCTAGON_CHILD:
            # Exactly one of each other quadrilateral, and 1 of slack for the octagon's lower χ.
            node[_OCTAGON] = own
            floor[second] = floor[third] = 1
            slack = len(floor)
            for var in (second, third, slack):
                raise_bound(tableau, owner, rows, var, limit)
            rows = fix(tableau, owner, rows, own, limit)
        elif child != _FAVOURITE_OR_NONE:
            floor[own] = 1
            raise_bound(tableau, owner, rows, own, limit)
        for var in (second, third):
            if rows != INFEASIBLE:
                rows = fix(tableau, owner, rows, var, limit)
    elif child == _AT_BOUND:
        node[_NEXT_CORNER] = _PAST_CORNERS
        rows = fix(tableau, owner, rows, target, limit)
    else:
        if node[_PHASE] == _TRIANGLE_PHASE:
            node[_NEXT_CORNER] += 1
        floor[target] += 1
        raise_bound(tableau, owner, rows, target, limit)
    if rows != INFEASIBLE:
        rows = feasible(tableau, owner, rows, limit)
    node[_ROWS] = rows
    node[_CHILDREN] = 0
    return rows != INFEASIBLE


@inner
def _branch_early(
    tableau: Tableau,
    owner: Array,
    node: Array,
    signs: Tableau,
    corners: Array,
    with_octagon: bool,
    limit: int,
) -> bool:
    """Choose the children of a new node in the first two phases.

    False means that the node is past those, so that all its integer points are admissible. Then
    `signs` holds its survey.
    """
    slack = size = owner[POINT] + SLACK_OFFSET  # the slack comes just after the unknowns
    width = CLOSED_WIDTH if len(corners) else IDEAL_WIDTH
    corner = node[_NEXT_CORNER]
    if corner != _PAST_CORNERS:
        node[_PHASE] = _TRIANGLE_PHASE
        node[_TARGET] = corners[corner]
        # If all the other corners hold triangles, then the last must be empty.
        node[_CHILDREN] = _BOTH_CHILDREN if corner + 1 < len(corners) else _FIRST_CHILD_ONLY
        return True

    ray = climb(tableau, owner, node[_ROWS], limit)
    if at_its_peak(tableau, slack, node[_ROWS]):
        node[_ROWS] = trim(tableau, owner, node[_ROWS])
    _survey(tableau, node[_ROWS], signs)
    first_quad = _most_crossed(tableau, ray, signs[_LIVE], size, width)
    if first_quad < 0:
        return False
    # The favourite is the type of which the point has most, so that child 0 moves it least.
    favourite = 0
    for quad_type in (1, 2):
        if tableau[POINT, first_quad + quad_type] > tableau[POINT, first_quad + favourite]:
            favourite = quad_type
    node[_PHASE] = _TETRAHEDRON_PHASE
    node[_TARGET] = first_quad
    node[_FAVOURITE] = favourite
    node[_CHILDREN] = _tetrahedron_children(tableau, owner, node, signs[_LIVE], with_octagon)
    return True


@helper
def _branch_or_record(
    tableau: Tableau,
    owner: Array,
    node: Array,
    floor: Array,
    falls: Tableau,
    found: list[Array],
    masks: list[int],
    width: int,
) -> bool:
    """Deal with a new node in the last phase. True if that adds a surface to `found`.

    If a surface in `found` is a summand of all its integer points, the node gets no children.
    Otherwise it gets two, unless it has a single point. That is recorded if it is a surface.
    """
    size, denominator = len(floor), tableau[POINT, owner[POINT]]
    # Each integer point has at least these unknowns. One that no direction lowers is at least
    # what it is at the point, rounded up. So with no direction left, `least` is the point.
    least = np.empty(size + 1, np.int64)
    is_whole = True
    for var in range(size):
        least[var] = floor[var]
        if falls[var] >= 0 and tableau[POINT, var]:
            least[var] += (tableau[POINT, var] + denominator - 1) // denominator
            is_whole = is_whole and tableau[POINT, var] % denominator == 0
    least[size] = node[_OCTAGON]

    mask = _mask(least, width)
    for i in range(len(masks)):
        if (masks[i] & ~mask) == 0 and _is_summand(found[i], least, width):
            return False
    if node[_ROWS] > 1:  # there is a direction
        node[_PHASE] = _BOUND_PHASE
        node[_TARGET] = _free_variable(tableau, owner, node[_ROWS], floor)
        node[_CHILDREN] = _BOTH_CHILDREN
    elif is_whole and least[:size].any():
        found.append(least)
        masks.append(mask)
        return True
    return False


@kernel(
    "(i8[:, ::1], i8[::1], i8[::1], i8, b1, i8[:, ::1], i8, i8, i8)",
    in_every_search=True,
    opens_the_search=True,
)
def traverse(
    equations: Array,
    euler: Array,
    corners: Array,
    least_euler: int,
    with_octagon: bool,
    known: Array,
    share: int,
    shares: int,
    limit: int,
) -> list[Array]:
    """The vectors of the `known` surfaces, and then of those that a depth-first search finds.

    The search stops as soon as it finds a surface with χ > 0, which is then the last in the list.

    Args:
        equations: The matching equations, as a row of coefficients for each.
        euler: The coefficients of χ.
        corners: The triangles, among the unknowns, of which each surface is to lack at least one.
            It is empty just if the unknowns are the quadrilaterals alone.
        least_euler: The least χ to allow. It must not be positive, or the tree may be endless.
        with_octagon: Whether a surface may have an octagon.
        known: Surfaces that were found before, as a row for each.
        share: Which part of the tree to search, from 0 to `shares` − 1.
        shares: Into how many parts the tree is dealt. With more than one, all fundamental
            surfaces with χ ≥ 0 must be `known`, or a part may be endless.
        limit: If an entry of a tableau reaches this, OverflowError is raised.
    """
    size, is_closed = len(euler), len(corners) > 0
    width = CLOSED_WIDTH if is_closed else IDEAL_WIDTH
    dealing_level = _CLOSED_DEALING_LEVEL if is_closed else _IDEAL_DEALING_LEVEL
    root, root_owner = root_tableau(equations, euler, least_euler, limit)

    # The stack of nodes that have children left. A node's last child takes its place. Any other
    # child ends the first phase, settles a tetrahedron or loses a row, which bounds the depth.
    depths = size // width + len(root) + 2
    tableaux = np.empty((depths, len(root), root.shape[1]), np.int32)
    owners = np.empty((depths, len(root)), np.int64)
    nodes = np.zeros((depths, _RECORD_LENGTH), np.int64)
    floors = np.zeros((depths, size), np.int64)
    signs = np.empty((2, root.shape[1]), np.int32)

    for row in range(len(root)):
        copy(tableaux[0, row], root[row])
    copy(owners[0], root_owner)
    nodes[0, _ROWS] = feasible(tableaux[0], owners[0], len(root), limit)
    nodes[0, _OCTAGON] = NO_OCTAGON
    nodes[0, _NEXT_CORNER] = 0 if is_closed else _PAST_CORNERS

    found = [known[i].copy() for i in range(len(known))]
    masks = [_mask(vector, width) for vector in found]
    dealt = 0  # how many subtrees have been dealt out
    top = -1 if nodes[0, _ROWS] == INFEASIBLE else 0
    while top >= 0:
        tableau, owner, node = tableaux[top], owners[top], nodes[top]
        if node[_CHILDREN] == 0:  # the node is new
            if not _branch_early(tableau, owner, node, signs, corners, with_octagon, limit):
                floor, falls = floors[top], signs[_FALLS]
                if _branch_or_record(tableau, owner, node, floor, falls, found, masks, width):
                    octagons = 0 if node[_OCTAGON] == NO_OCTAGON else 1
                    if (euler * found[-1][:size]).sum() - octagons > 0:  # this is its χ
                        break
            elif node[_PHASE] == _TETRAHEDRON_PHASE and node[_LEVEL] == dealing_level:
                # All shares count the same nodes here, as `found` prunes only in the last phase.
                dealt += 1
                if dealt % shares != share:
                    node[_CHILDREN] = 0
            if node[_CHILDREN] == 0:
                top -= 1
                continue

        child = 0
        while (node[_CHILDREN] & (1 << child)) == 0:
            child += 1
        node[_CHILDREN] -= 1 << child
        if node[_CHILDREN] != 0:  # the node is still needed, so the child is made from a copy
            for row in range(node[_ROWS]):
                copy(tableaux[top + 1, row], tableau[row])
            copy(owners[top + 1], owner)
            copy(nodes[top + 1], node)
            copy(floors[top + 1], floors[top])
            top += 1
        if not _descend(tableaux[top], owners[top], nodes[top], floors[top], child, limit):
            top -= 1
    return found
