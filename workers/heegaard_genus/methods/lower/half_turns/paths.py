"""Moves on a triangulation that carry closed paths along with them.

Regina and SnapPy do not say what their moves do to the fundamental group, so these are our own.
Nothing here is trusted: the checker tests the words that come of it.

A path goes from tetrahedron to tetrahedron through their faces. It may also *hug* a vertex, and is
then a curve on that vertex's link.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

Permutation = tuple[int, ...]  # the images of the vertices 0, 1, 2 and 3
Face = tuple[int, int]  # a tetrahedron, and the vertex opposite the face
Gluings = dict[Face, tuple[int, Permutation]]  # to the neighbour, with the map of vertices

Place = tuple[int, int | None]  # a tetrahedron, and the vertex that a path hugs in it, if any
Side = tuple[int, int, int | None]  # a tetrahedron, a face, and the vertex that is hugged, if any
Crossing = tuple[Side, Side]  # the side by which a path leaves, and that by which it then enters
Path = list[Crossing]


class Loop(NamedTuple):
    """A closed path, and the place where it starts."""

    base: Place
    path: Path


class Move(Protocol):
    """A change of triangulation that has been made."""

    def carry(self, loop: Loop) -> Loop:
        """The same loop in the new triangulation. Loops with one base all move it alike."""


def crossing(gluings: Gluings, t: int, face: int, hugged: int | None) -> Crossing:
    """The crossing that leaves a tetrahedron by this face."""
    neighbour, image = gluings[t, face]
    return (t, face, hugged), (neighbour, image[face], None if hugged is None else image[hugged])


def backwards(path: Path) -> Path:
    """The path from its end to its start."""
    return [(enter, leave) for leave, enter in reversed(path)]


def extend(path: Path, crossings: Iterable[Crossing]) -> None:
    """Add crossings to a path, cancelling any that goes straight back."""
    for each in crossings:
        if path and path[-1][1] == each[0]:
            path.pop()
        else:
            path.append(each)


def paths_from(gluings: Gluings, start: Place) -> dict[Place, Path]:
    """A shortest path to each place that these gluings let a path reach, in order of length."""
    paths: dict[Place, Path] = {start: []}
    queue = [start]
    for t, hugged in queue:
        for face in range(4):
            if face != hugged and (t, face) in gluings:
                step = crossing(gluings, t, face, hugged)
                neighbour, _, next_hugged = step[1]
                if (neighbour, next_hugged) not in paths:
                    paths[neighbour, next_hugged] = [*paths[t, hugged], step]
                    queue.append((neighbour, next_hugged))
    return paths


@dataclass(frozen=True)
class Replacement:
    """A ball of tetrahedra has been triangulated anew, as in a Pachner move."""

    old: frozenset[int]  # its tetrahedra before
    moved: dict[Face, tuple[int, Permutation]]  # each outer face's new tetrahedron and vertices
    inner: Gluings  # between the new tetrahedra
    _routes: dict[Place, dict[Place, Path]] = field(default_factory=dict)  # found so far

    def carry(self, loop: Loop) -> Loop:
        base = t, hugged = loop.base
        if t in self.old:
            face = next(f for f in range(4) if f != hugged and (t, f) in self.moved)
            base = _place(self._renamed((t, face, hugged)))
        return Loop(base, self._carry(loop.path, base))

    def _carry(self, path: Path, base: Place) -> Path:
        if not any(leave[0] in self.old for leave, _ in path):
            return path
        carried: Path = []
        here = base
        for leave, enter in path:
            if leave[0] in self.old:
                if leave[:2] not in self.moved:  # the face was inside the ball
                    continue
                leave = self._renamed(leave)
                extend(carried, self._route(here, _place(leave)))
            enter = self._renamed(enter)
            extend(carried, [(leave, enter)])
            here = _place(enter)
        extend(carried, self._route(here, base))
        return carried

    def _route(self, start: Place, end: Place) -> Path:
        if start == end:
            return []
        if start not in self._routes:
            self._routes[start] = paths_from(self.inner, start)
        return self._routes[start][end]

    def _renamed(self, side: Side) -> Side:
        t, face, hugged = side
        if t not in self.old:
            return side
        new, image = self.moved[t, face]
        return new, image[face], None if hugged is None else image[hugged]


@dataclass(frozen=True)
class Flattening:
    """A pillow of two tetrahedra has been flattened, as in a 2-0 move.

    The pillow's top has two outer faces, which meet in a *hinge*. Each is flattened onto a face of
    the bottom, and those two make a *half*. A path that goes from one half to the other within the
    pillow must now go round the hinge instead.
    """

    before: Gluings  # of the pillow's two tetrahedra
    half: dict[Face, int]  # 0 or 1, for each outer face
    # From half 0 round to half 1. It may hug an end of the hinge, which is given as in `upper`.
    round_hinge: dict[int | None, Path]
    upper: dict[Place, int | None]  # for each place in the pillow, what it hugs as the top names it

    def carry(self, loop: Loop) -> Loop:
        base, path = loop
        if base in self.upper:
            ways = paths_from(self.before, base)
            base = next(place for place in ways if place not in self.upper)
            path = backwards(ways[base]) + path + ways[base]
        return Loop(base, self._carry(path))

    def _carry(self, path: Path) -> Path:
        if not any(leave[:2] in self.half for leave, _ in path):
            return path
        straight: Path = []  # keeps to one half each time that it passes through the pillow
        entry = path[0][0]
        for leave, enter in self._without_inner_faces(path):
            if leave[:2] in self.half and self.half[leave[:2]] != self.half[entry[:2]]:
                detour = self._without_inner_faces(self.round_hinge[self.upper[_place(leave)]])
                extend(straight, detour if self.half[entry[:2]] == 0 else backwards(detour))
            extend(straight, [(leave, enter)])
            entry = enter
        leaves = [leave for leave, _ in straight if leave[:2] not in self.before]
        enters = [enter for _, enter in straight if enter[:2] not in self.before]
        return list(zip(leaves, enters, strict=True))

    def _without_inner_faces(self, path: Path) -> Path:
        return [each for each in path if each[0][:2] in self.half or each[0][:2] not in self.before]


def _place(side: Side) -> Place:
    return side[0], side[2]
