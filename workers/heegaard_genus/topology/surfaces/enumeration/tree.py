"""The fundamental surfaces of bounded Euler characteristic, by an exact tree traversal.

The unknowns are the 7n normal coordinates. An octagon has the arcs of the two other
quadrilaterals together, and one disc fewer, so it needs no coordinate of its own. The tree
splits the integer solutions without a vertex link in three stages: by the first of some corners
that is empty; by the kind of disc in each tetrahedron; and by "this coordinate is at its lower
bound, or above it". Unless it is another share's, a branch ends for one of two reasons:

- its linear program, with the limit on χ, has no solution in integers; or
- all its points are at least some surface already found, so none is a new fundamental surface.

The smaller alternative always goes first, so a summand is met before any sum that holds it.
docs/enumeration.md has the argument in full. In an ideal triangulation the unknowns are the 3n
quadrilaterals alone, and there is no first stage.
"""

from __future__ import annotations

import numpy as np

from heegaard_genus.runtime.jit import Array, helper, inner, kernel

from .tableau import (
    Tableau,
    at_its_peak,
    climb,
    copy,
    feasible,
    fix,
    raise_bound,
    root_tableau,
    trim,
)

_TRIANGLE, _TETRAHEDRON, _BOUND = 0, 1, 2
# What a node of the tree remembers. _NEXT_TRIANGLE is -1 once a triangle is fixed at zero.
_LINES, _OCTAGON, _NEXT_TRIANGLE, _LEVEL, _STAGE, _TARGET, _FAVOURITE, _CHILDREN = range(8)
# Tetrahedra branched on, at the nodes that are dealt out between shares. All walk the tree above.
_CLOSED_LEVEL, _IDEAL_LEVEL = 1, 5


@inner
def _survey(tab: Tableau, lines: int, signs: Tableau) -> None:
    """For each variable: in row 0 non-zero if it can be positive, in row 1 negative if it falls."""
    for var in range(tab.shape[1]):
        signs[1, var] = 0
    for line in range(1, lines):
        for var in range(tab.shape[1]):
            signs[1, var] |= tab[line, var]
    for var in range(tab.shape[1]):
        signs[0, var] = signs[1, var] | tab[0, var]


@inner
def _crossing(vector: Tableau, quads: int) -> int:
    a, b, c = vector[quads], vector[quads + 1], vector[quads + 2]
    return 100 * (a + b + c + min(a, b, c)) - 99 * max(a, b, c)


@inner
def _most_crossed(tab: Tableau, ray: int, live: Tableau, size: int, width: int) -> int:
    """The first quadrilateral of the tetrahedron to branch on, or -1 if none can hold two kinds.

    It is where the point, or first a ray that raises χ for ever, is furthest from embedded.
    """
    best, best_score = -1, (0, 0)
    for quads in range(width - 3, size, width):
        if (live[quads] != 0) + (live[quads + 1] != 0) + (live[quads + 2] != 0) > 1:
            score = _crossing(tab[ray], quads), _crossing(tab[0], quads)
            if best < 0 or score > best_score:
                best, best_score = quads, score
    return best


@inner
def _mask(surface: Array, width: int) -> int:
    """The quadrilaterals that it uses, folded into 64 bits. A summand's are among its sum's."""
    mask = 0
    for t in range(len(surface) // width):
        for kind in range(3):
            mask |= (surface[width * (t + 1) - 3 + kind] != 0) << (3 * t + kind) % 63
    return mask


@inner
def _exceeds(least: Array, found: Array, width: int) -> bool:
    """Whether a found surface is a summand of everything with these coordinates or more."""
    if found[-1] != least[-1]:
        quads = width * (least[-1] // width + 1) - 3
        # The two quadrilaterals that stand for an octagon cannot be taken apart.
        if found[-1] >= 0 or found[quads] or found[quads + 1] or found[quads + 2]:
            return False
    var = 0
    while var < len(least) - 1 and found[var] <= least[var]:
        var += 1
    return var == len(least) - 1


@inner
def _free_variable(tab: Tableau, owner: Array, lines: int, floor: Array) -> int:
    """A variable that can still change. In time each has its turn, so the tree is finite."""
    best = -1
    for line in range(1, lines):
        var = owner[line]
        if var < len(floor) and floor[var] < 3 and (best < 0 or floor[var] < floor[best]):
            best = var
    if best < 0:
        for var in range(len(floor)):
            for line in range(1, lines):
                if tab[line, var] != 0 and (best < 0 or floor[var] < floor[best]):
                    best = var
    return best


@inner
def _quads(node: Array, child: int) -> tuple[int, int, int]:
    """A tetrahedron's three quadrilaterals, from the one that this child is about."""
    first, turn = node[_TARGET], node[_FAVOURITE] + child
    return first + turn % 3, first + (turn + 1) % 3, first + (turn + 2) % 3


@inner
def _children(tab: Tableau, owner: Array, node: Array, live: Tableau, octagons: bool) -> int:
    """A tetrahedron's children, as bits, less those that plainly have no solution.

    Child 0 allows the favourite quadrilateral or none; 1 and 2 demand the others; 3 to 5 are the
    octagons, which cost 1 in χ.
    """
    slack, children = owner[0] - 1, 1
    if tab[0, slack] < tab[0, owner[0]] and at_its_peak(tab, slack, node[_LINES]):
        octagons = False
    for child in range(1, 6 if octagons and node[_OCTAGON] < 0 else 3):
        a, b, c = _quads(node, child)
        if live[a] != 0 if child < 3 else live[b] != 0 and live[c] != 0:
            children |= 1 << child
    return children


@inner
def _descend(tab: Tableau, owner: Array, node: Array, floor: Array, child: int, limit: int) -> bool:
    """Turn a node into one of its children, and say whether that is feasible."""
    lines, target = node[_LINES], node[_TARGET]
    if node[_STAGE] == _TETRAHEDRON:
        a, b, c = _quads(node, child)
        node[_LEVEL] += 1
        if child >= 3:
            node[_OCTAGON], floor[b], floor[c] = a, 1, 1
            for var in (b, c, len(floor)):
                raise_bound(tab, owner, lines, var, limit)
            lines = fix(tab, owner, lines, a, limit)
        elif child > 0:
            floor[a] = 1
            raise_bound(tab, owner, lines, a, limit)
        for var in (b, c):
            if lines:
                lines = fix(tab, owner, lines, var, limit)
    elif child == 0:
        node[_NEXT_TRIANGLE] = -1
        lines = fix(tab, owner, lines, target, limit)
    else:
        floor[target] += 1
        node[_NEXT_TRIANGLE] += node[_STAGE] == _TRIANGLE
        raise_bound(tab, owner, lines, target, limit)
    node[_LINES] = feasible(tab, owner, lines, limit) if lines else 0
    node[_CHILDREN] = 0
    return bool(node[_LINES])


@inner
def _branch(
    tab: Tableau,
    owner: Array,
    node: Array,
    signs: Tableau,
    corners: Array,
    octagons: bool,
    limit: int,
) -> bool:
    """Choose a new node's children in the first two stages. False if it is past those."""
    size, triangle, width = owner[0] - 1, node[_NEXT_TRIANGLE], 7 if len(corners) else 3
    if triangle >= 0:
        node[_STAGE], node[_TARGET] = _TRIANGLE, corners[triangle]
        node[_CHILDREN] = 3 if triangle + 1 < len(corners) else 1
        return True
    ray = climb(tab, owner, node[_LINES], limit)
    if at_its_peak(tab, size, node[_LINES]):
        node[_LINES] = trim(tab, owner, node[_LINES])
    _survey(tab, node[_LINES], signs)
    quads = _most_crossed(tab, ray, signs[0], size, width)
    if quads >= 0:
        node[_STAGE], node[_TARGET], node[_FAVOURITE] = _TETRAHEDRON, quads, 0
        for kind in (1, 2):  # "or none" is cheapest beside the kind that the point likes best
            if tab[0, quads + kind] > tab[0, quads + node[_FAVOURITE]]:
                node[_FAVOURITE] = kind
        node[_CHILDREN] = _children(tab, owner, node, signs[0], octagons)
    return quads >= 0


@helper
def _bound(
    tab: Tableau,
    owner: Array,
    node: Array,
    floor: Array,
    falls: Tableau,
    found: list[Array],
    masks: list[int],
    width: int,
) -> bool:
    """Choose a node's children in the last stage, or record its one point. True if it did that."""
    size, denominator = len(floor), tab[0, owner[0]]
    least, whole = np.empty(size + 1, np.int64), True
    for var in range(size):  # where no direction falls, the integer points are past the point
        least[var] = floor[var]
        if falls[var] >= 0 and tab[0, var]:
            least[var] += (tab[0, var] + denominator - 1) // denominator
            whole = whole and tab[0, var] % denominator == 0
    least[size] = node[_OCTAGON]
    mask = _mask(least, width)
    for i in range(len(masks)):
        if masks[i] & ~mask == 0 and _exceeds(least, found[i], width):
            return False
    if node[_LINES] > 1:
        node[_STAGE], node[_CHILDREN] = _BOUND, 3
        node[_TARGET] = _free_variable(tab, owner, node[_LINES], floor)
    elif whole and least[:size].any():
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
    octagons: bool,
    known: Array,
    share: int,
    shares: int,
    limit: int,
) -> list[Array]:
    """Surfaces as their coordinates, then -1 or the octagon's own quadrilateral.

    Each has no triangle at one of the coordinates `corners`. With none, all are quadrilaterals.

    The list starts with the `known` ones, and stops at the first with χ > 0. `least_euler` must
    not be positive, or the tree may be endless. So may one of several `shares` of it, unless all
    with χ ≥ 0 are known. Raises OverflowError when an entry of a tableau reaches `limit`.
    """
    size, width = len(euler), 7 if len(corners) else 3
    root, root_owner = root_tableau(equations, euler, least_euler, limit)
    # A node's last child takes its place; any other settles a tetrahedron or loses a line.
    depths = size // width + len(root) + 2
    tabs = np.empty((depths, len(root), root.shape[1]), np.int32)
    owners = np.empty((depths, len(root)), np.int64)
    nodes, floors = np.zeros((depths, 8), np.int64), np.zeros((depths, size), np.int64)
    signs = np.empty((2, root.shape[1]), np.int32)
    for line in range(len(root)):
        copy(tabs[0, line], root[line])
    copy(owners[0], root_owner)
    nodes[0, _LINES], nodes[0, _OCTAGON] = feasible(tabs[0], owners[0], len(root), limit), -1
    nodes[0, _NEXT_TRIANGLE] = 0 if width == 7 else -1
    found = [known[i].copy() for i in range(len(known))]
    masks = [_mask(surface, width) for surface in found]
    level = _CLOSED_LEVEL if width == 7 else _IDEAL_LEVEL
    d, dealt = 0 if nodes[0, _LINES] else -1, 0
    while d >= 0:
        tab, owner, node = tabs[d], owners[d], nodes[d]
        if node[_CHILDREN] == 0:
            new = not _branch(tab, owner, node, signs, corners, octagons, limit)
            new = new and _bound(tab, owner, node, floors[d], signs[1], found, masks, width)
            if new and (euler * found[-1][:size]).sum() > (node[_OCTAGON] >= 0):
                break
            if node[_STAGE] == _TETRAHEDRON and node[_LEVEL] == level and node[_CHILDREN]:
                dealt += 1  # the same in every share, since `found` prunes only in the last stage
                node[_CHILDREN] *= dealt % shares == share
            if node[_CHILDREN] == 0:
                d -= 1
                continue
        child = 0
        while not node[_CHILDREN] >> child & 1:
            child += 1
        node[_CHILDREN] -= 1 << child
        if node[_CHILDREN]:
            for line in range(node[_LINES]):
                copy(tabs[d + 1, line], tab[line])
            copy(owners[d + 1], owner)
            copy(nodes[d + 1], node)
            copy(floors[d + 1], floors[d])
            d += 1
        if not _descend(tabs[d], owners[d], nodes[d], floors[d], child, limit):
            d -= 1
    return found
