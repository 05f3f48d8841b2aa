"""A triangulation that remembers its moves, so that paths can follow. `paths.py` has the terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from random import Random

from heegaard_genus.topology.triangulations.skeleton import EDGE_ENDS

from .paths import (
    Flattening,
    Gluings,
    Loop,
    Move,
    Path,
    Permutation,
    Place,
    Replacement,
    crossing,
)

# An edge as one of its tetrahedra sees it: the tetrahedron, and its vertices a, b, c, d. The edge
# is ab, and the next tetrahedron round it lies across the face opposite c.
Wedge = tuple[int, Permutation]

_WEDGES = [(a, b, *(v for v in range(4) if v not in (a, b))) for a, b in EDGE_ENDS]
_NORTH, _SOUTH = -1, -2  # names for an edge's ends. The vertices round it are 0, 1, 2 and so on.


def inverse_of(permutation: Permutation) -> Permutation:
    """The permutation that undoes this one."""
    return tuple(map(permutation.index, range(4)))


@dataclass
class Tracked:
    """A triangulation with no boundary. The number of a tetrahedron is never used again."""

    gluings: Gluings
    next_number: int
    history: list[Move]

    @property
    def tetrahedra(self) -> list[int]:
        """The numbers that are in use."""
        return [t for t, face in self.gluings if face == 0]

    @property
    def size(self) -> int:
        """How many tetrahedra there are."""
        return len(self.gluings) // 4

    def copy(self) -> Tracked:
        """A triangulation whose later moves leave this one as it is."""
        return Tracked(dict(self.gluings), self.next_number, list(self.history))

    def carried(self, loop: Loop, since: int = 0) -> Loop:
        """A loop as it was after `since` moves, taken through the later ones."""
        for move in self.history[since:]:
            loop = move.carry(loop)
        return loop

    def glue(self, t: int, neighbour: int, face: int, image: Permutation) -> None:
        """Glue a face of t to the neighbour, in both directions."""
        self.gluings[t, face] = neighbour, image
        self.gluings[neighbour, image[face]] = t, inverse_of(image)

    def round_edge(self, first: Wedge) -> Iterator[Wedge]:
        """The wedges round an edge, from this one on."""
        wedge = first
        while True:
            yield wedge
            t, (a, b, c, d) = wedge
            neighbour, image = self.gluings[t, c]
            wedge = neighbour, (image[a], image[b], image[d], image[c])
            if wedge == first:
                return

    def shake(self, rng: Random, near: Sequence[int], ups: int, acrosses: int) -> None:
        """Try this many 2-3 moves and then 4-4 moves, and shrink again.

        The moves are at random, among the tetrahedra `near` and those that the moves make.
        """
        first_new = self.next_number

        def some_tetrahedron() -> int:
            while True:
                choice = rng.randrange(len(near) + self.next_number - first_new)
                t = near[choice] if choice < len(near) else first_new + choice - len(near)
                if (t, 0) in self.gluings:
                    return t

        for _ in range(ups):
            self._two_three(some_tetrahedron(), rng.randrange(4))
        for _ in range(acrosses):
            wedges = list(islice(self.round_edge((some_tetrahedron(), rng.choice(_WEDGES))), 5))
            if len(wedges) == 4:
                self._remove_edge(wedges)
        self.shrink(rng, range(first_new, self.next_number))

    def shrink(self, rng: Random, near: Sequence[int]) -> None:
        """Make 3-2, 2-1 and 2-0 moves at these tetrahedra, and at any that they change."""
        waiting = list(near)
        rng.shuffle(waiting)
        while waiting:
            t = waiting.pop()
            if (t, 0) not in self.gluings:
                continue
            for vertices in rng.sample(_WEDGES, len(_WEDGES)):
                wedges = list(islice(self.round_edge((t, vertices)), 4))
                if len(wedges) > 3:
                    continue
                beside = [self.gluings[u, face][0] for u, _ in wedges for face in range(4)]
                first_new = self.next_number
                if self._unfold(wedges) or self._flatten(wedges) or self._remove_edge(wedges):
                    waiting += [*beside, *range(first_new, self.next_number)]
                    break

    def _two_three(self, t: int, face: int) -> None:
        neighbour, image = self.gluings[t, face]
        if neighbour == t:
            return
        ours = [_NORTH if v == face else v for v in range(4)]
        theirs = [_SOUTH if v == face else v for v in inverse_of(image)]
        x, y, z = (v for v in range(4) if v != face)
        new = [[_NORTH, _SOUTH, *side] for side in ((x, y), (y, z), (z, x))]
        self._replace({t: ours, neighbour: theirs}, new)

    def _remove_edge(self, wedges: list[Wedge]) -> bool:
        """Make a 3-2 or a 4-4 move, if the edge has three or four distinct tetrahedra."""
        degree = len(wedges)
        if degree < 3 or len({t for t, _ in wedges}) < degree:
            return False
        old = {}
        for place, (t, vertices) in enumerate(wedges):
            names = _NORTH, _SOUTH, place, (place + 1) % degree
            old[t] = [names[position] for position in inverse_of(vertices)]
        triangles = [(0, corner, corner + 1) for corner in range(1, degree - 1)]
        self._replace(old, [[pole, *each] for pole in (_NORTH, _SOUTH) for each in triangles])
        return True

    def _replace(self, old: dict[int, list[int]], new: list[list[int]]) -> None:
        """Triangulate a ball anew. Each tetrahedron is given by names for its four vertices."""
        inner: Gluings = {}
        unmatched: dict[frozenset[int], tuple[int, list[int]]] = {}
        for t, names in enumerate(new, self.next_number):
            for face in range(4):
                triangle = frozenset(names) - {names[face]}
                if triangle in unmatched:
                    neighbour, its_names = unmatched.pop(triangle)
                    image = _by_name(names, its_names)
                    inner[t, face] = neighbour, image
                    inner[neighbour, image[face]] = t, inverse_of(image)
                else:
                    unmatched[triangle] = t, names
        self.next_number += len(new)

        moved, before = {}, {}
        for t, names in old.items():
            for face in range(4):
                before[t, face] = self.gluings.pop((t, face))
                if outer := unmatched.get(frozenset(names) - {names[face]}):
                    moved[t, face] = outer[0], _by_name(names, outer[1])
        self.gluings |= inner
        for (t, face), (new_t, to_new) in moved.items():
            neighbour, image = before[t, face]
            if neighbour in old:
                neighbour, onwards = moved[neighbour, image[face]]
                image = tuple(onwards[v] for v in image)
            self.glue(new_t, neighbour, to_new[face], tuple(image[v] for v in inverse_of(to_new)))
        self.history.append(Replacement(frozenset(old), moved, inner))

    def _unfold(self, wedges: list[Wedge]) -> bool:
        """Make a 2-1 move, which is a 2-3 and a 2-0, if the edge has degree 1 and allows it."""
        if len(wedges) != 1:
            return False
        t, (a, b, _, _) = wedges[0]
        for face in (a, b):
            trial = self.copy()
            trial._two_three(t, face)
            new_wedges = product(range(self.next_number, trial.next_number), _WEDGES)
            if any(trial._flatten(list(islice(trial.round_edge(w), 3))) for w in new_wedges):
                vars(self).update(vars(trial))
                return True
        return False

    def _flatten(self, wedges: list[Wedge]) -> bool:
        """Make a 2-0 move, if the edge has degree 2 and that is legal. See `Flattening`."""
        if len(wedges) != 2:
            return False
        (top, (a, b, c, d)), (bottom, _) = wedges
        _, down = self.gluings[top, c]
        across: Gluings = {}  # from each outer face, through the pillow, to the other of its half
        for face in (a, b):
            across[top, face] = bottom, down
            across[bottom, down[face]] = top, inverse_of(down)
        hinge = list(self.round_edge((top, (c, d, a, b))))
        hinges_are_one = any(t == bottom and {*v[:2]} == {down[c], down[d]} for t, v in hinge)
        a_half_is_closed = any(
            crossing(self.gluings, top, face, None)[1] == (bottom, down[face], None)
            for face in (a, b)
        )
        if top == bottom or hinges_are_one or a_half_is_closed or len(hinge) == 1:
            return False

        round_hinge = {
            hugged: self._path_along(hinge, end) for hugged, end in ((None, None), (c, 0), (d, 1))
        }
        upper: dict[Place, int | None] = {(top, None): None, (bottom, None): None}
        for vertex in range(4):
            upper[top, vertex] = upper[bottom, down[vertex]] = vertex
        half = {(top, a): 0, (bottom, down[a]): 0, (top, b): 1, (bottom, down[b]): 1}
        before = {(t, f): self.gluings.pop((t, f)) for t in (top, bottom) for f in range(4)}
        for outer in across:
            t, to_t = before[outer]
            if t in (top, bottom):
                continue
            face = to_t[outer[1]]
            neighbour, image = outer[0], inverse_of(to_t)
            while neighbour in (top, bottom):
                for through in (across, before):
                    neighbour, onwards = through[neighbour, image[face]]
                    image = tuple(onwards[v] for v in image)
            self.gluings[t, face] = neighbour, image
        self.history.append(Flattening(before, half, round_hinge, upper))
        return True

    def _path_along(self, wedges: list[Wedge], end: int | None) -> Path:
        """The path that leaves each wedge in turn. It may hug end 0 or 1 of their edge."""
        return [
            crossing(self.gluings, t, vertices[2], None if end is None else vertices[end])
            for t, vertices in wedges
        ]


def _by_name(ours: list[int], theirs: list[int]) -> Permutation:
    """The map of vertices between two tetrahedra that have three names in common."""
    (their_apex,) = (v for v in range(4) if theirs[v] not in ours)
    return tuple(theirs.index(name) if name in theirs else their_apex for name in ours)
