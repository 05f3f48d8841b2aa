"""A closed triangulation with an edge drilled out, and its other edges as loops in what is left.

`paths.py` defines paths, places and hugging.
"""

from __future__ import annotations

from functools import cached_property

import regina

from heegaard_genus.topology.groups.tietze import freely_reduced
from heegaard_genus.topology.kleinian.group import Curve, generator_letters
from heegaard_genus.topology.triangulations.cusps import (
    Step,
    gluings_of,
)
from heegaard_genus.topology.triangulations.skeleton import EDGE_ENDS, Skeleton, Word

from .moves import Tracked, Wedge, inverse_of
from .paths import Gluings, Loop, Path, Place, backwards, crossing, extend, paths_from


class Drilled:
    """A closed triangulation with its vertices made one, and then an edge drilled out."""

    def __init__(self, closed: regina.Triangulation3, edge: int) -> None:
        """The edge has its number in the `Skeleton`, and is not in the `vertex_tree`."""
        self.closed = closed
        self._unpinched: Gluings = {
            (t, face): (neighbour, tuple(image))
            for t, row in enumerate(gluings_of(closed))
            for face, (neighbour, image) in enumerate(row)
        }
        self.start = Tracked(dict(self._unpinched), closed.size(), [])
        for number in [*vertex_tree(closed), edge]:
            front = closed.edge(Skeleton.of(closed).edges[number]).front()
            wedge = front.simplex().index(), tuple(front.vertices()[v] for v in range(4))
            self.meridian = _pinch(self.start, wedge)

    def _through_pinches(self, path: Path) -> Path:
        """A path of the closed triangulation that hugs nothing, as one of `start`."""
        rerouted = []
        for leave, _ in path:
            rerouted.append(crossing(self.start.gluings, *leave))
            while rerouted[-1][1][0] >= self.closed.size():
                pillow, entry, _ = rerouted[-1][1]
                rerouted.append(crossing(self.start.gluings, pillow, 2 if entry == 1 else 1, None))
        return rerouted

    def loop_of(self, letter: int) -> Loop:
        """The loop for an edge of the `Skeleton`, given by its positive letter.

        It goes to the edge's start by hugging that vertex, and comes back likewise from its end.
        A vertex's link is a sphere, so it does not matter how.
        """
        t, letters = next(
            each for each in enumerate(Skeleton.of(self.closed).letters) if letter in each[1]
        )
        start, stop = EDGE_ENDS[letters.index(letter)]
        path: Path = []
        extend(path, self._to_corner[t, start] + backwards(self._to_corner[t, stop]))
        return Loop((0, None), self._through_pinches(path))

    @cached_property
    def _to_corner(self) -> dict[Place, Path]:
        """A path from tetrahedron 0 to each corner. Those to one vertex part only to hug it."""
        gluings = self._unpinched
        to_corner: dict[Place, Path] = {}
        for (t, _), way_there in paths_from(gluings, (0, None)).items():
            for vertex in range(4):
                if (t, vertex) not in to_corner:
                    for corner, way in paths_from(gluings, (t, vertex)).items():
                        free = [crossing(gluings, *leave[:2], None) for leave, _ in way]
                        to_corner[corner] = way_there + free
        return to_corner


def vertex_tree(closed: regina.Triangulation3) -> list[int]:
    """Edges of the `Skeleton` that join all its vertices."""
    skeleton = Skeleton.of(closed)
    return skeleton.spanning_tree(list(range(len(skeleton.ends)))) or []


def _pinch(tracked: Tracked, wedge: Wedge) -> Loop:
    """Drill out an edge, and return its meridian, which hugs the new vertex.

    We open a triangle beside the edge, and put in two tetrahedra. They form a pillow with a tunnel,
    which joins the links at the edge's two ends (Weeks). Its outside is faces 1 and 2 of the first.
    """
    t, (a, b, c, d) = wedge
    neighbour, image = tracked.gluings[t, c]
    outer, inner = tracked.next_number, tracked.next_number + 1
    tracked.next_number += 2
    tracked.glue(outer, inner, 0, (0, 2, 1, 3))
    tracked.glue(outer, inner, 3, (1, 0, 2, 3))
    tracked.glue(inner, inner, 1, (0, 2, 1, 3))
    tracked.glue(outer, t, 2, (a, b, c, d))
    tracked.glue(outer, neighbour, 1, (image[a], image[c], image[b], image[d]))
    round_tunnel = [(outer, 0, 2), (inner, 2, 1), (inner, 3, 2)]
    return Loop((outer, 2), [crossing(tracked.gluings, *side) for side in round_tunnel])


class Oriented:
    """A tracked triangulation in Regina, numbered outwards from one tetrahedron, and oriented."""

    def __init__(self, tracked: Tracked) -> None:
        self.tracked = tracked
        ways = paths_from(tracked.gluings, (tracked.tetrahedra[0], None))
        self.number = {t: number for number, (t, _) in enumerate(ways)}
        self.vertices = {}  # for each tetrahedron, the new numbers of its vertices
        for (t, _), way in ways.items():
            # Orientations agree across a face if its gluing is an odd permutation.
            flips = sum(_is_even(tracked.gluings[leave[:2]][1]) for leave, _ in way)
            self.vertices[t] = (0, 1, 3, 2) if flips % 2 else (0, 1, 2, 3)
        self.tri = regina.Triangulation3()
        tetrahedra = [self.tri.newTetrahedron() for _ in ways]
        for (t, face), (neighbour, image) in tracked.gluings.items():
            if (t, face) < (neighbour, image[face]):
                ours, theirs = self.vertices[t], self.vertices[neighbour]
                gluing = regina.Perm4(*(theirs[image[v]] for v in inverse_of(ours)))
                tetrahedra[self.number[t]].join(
                    ours[face], tetrahedra[self.number[neighbour]], gluing
                )

    def curve(self, path: Path) -> Curve:
        """A closed path that hugs the cusp, as a curve that never turns back."""
        while path[0][0] == path[-1][1]:
            path = path[1:-1]
        return [
            Step((self.number[t], self.vertices[t][hugged]), self.vertices[t][face])
            for (t, face, hugged), _ in path
            if hugged is not None
        ]

    def word(self, path: Path) -> Word:
        """A closed path in the generators of `filled_group`."""
        letter_at = generator_letters(self.tri)
        letters = (letter_at[self.number[t], self.vertices[t][face]] for (t, face, _), _ in path)
        return freely_reduced(filter(None, letters))


def _is_even(permutation: tuple[int, ...]) -> bool:
    return regina.Perm4(*permutation).sign() > 0
