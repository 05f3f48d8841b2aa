"""Random walks through the triangulations of a manifold, remembering the way."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import permutations
from random import Random
from typing import TypeVar

import regina

from heegaard_genus.certificates.base import Certificate
from heegaard_genus.topology.triangulations.moves import Move, perform

SMALL = 22  # tetrahedra, up to which the search at genus 2 costs less than most ways round it
MOST_SEARCHED = 50  # tetrahedra in a closed manifold. With cusps, the time limit decides.
_CORNERS = list(permutations(range(4), 3))

C = TypeVar("C", bound=Certificate)


@dataclass(frozen=True)
class Route:
    """Moves from a manifold's own signature, and the signature that they lead to."""

    isosig: str
    moves: tuple[Move, ...] = ()

    def triangulation(self) -> regina.Triangulation3:
        return regina.Triangulation3(self.isosig)

    def attach(self, certificate: C) -> C:
        """The certificate, whose fields speak of the end of this route, with the way there."""
        if not self.moves:
            return certificate
        return replace(certificate, moves=self.moves, triangulation=self.isosig)


@dataclass(frozen=True)
class Walk:
    """A triangulation reached from a route. Signatures cost thirty moves, so they wait."""

    start: Route
    tri: regina.Triangulation3
    steps: tuple[Move, ...] = ()

    @classmethod
    def begin(cls, start: Route) -> Walk:
        return cls(start, start.triangulation())

    def shaken(self, rng: Random, height: int, down: bool = True) -> Walk:
        """Go up by `height` random 2-3 moves, across by 4-4 moves, and down as far as we can."""
        tri = regina.Triangulation3(self.tri)
        steps = list(self.steps)
        for kind, tries in (("2-3", height), ("4-4", 12 * height)):
            for _ in range(tries):
                tet, corner = divmod(int(rng.random() * 24 * tri.size()), 24)
                i, j, _ = vertices = _CORNERS[corner]
                if kind == "4-4" and tri.tetrahedron(tet).edge(i, j).degree() != 4:
                    continue
                if perform(tri, (kind, tet, vertices)):
                    steps.append((kind, tet, vertices))
        while down and (reduction := _reduce(tri, rng)):
            steps.append(reduction)
        return Walk(self.start, tri, tuple(steps))

    def route(self) -> Route:
        """The way here in signatures' labellings, with its loops cut out."""
        tri = self.start.triangulation()
        isosig, relabel = self.start.isosig, regina.Isomorphism3.identity(tri.size())
        leaving: dict[str, Move] = {}
        for step in self.steps:
            kind, tet, vertices = step
            perm = relabel.facetPerm(tet)
            leaving[isosig] = (kind, relabel.simpImage(tet), [perm[v] for v in vertices])
            perform(tri, step)
            isosig, relabel = tri.isoSigDetail()
            while isosig in leaving:
                leaving.popitem()
        return Route(isosig, self.start.moves + tuple(leaving.values()))


def _reduce(tri: regina.Triangulation3, rng: Random) -> Move | None:
    edges = [edge for edge in tri.edges() if edge.degree() in (2, 3)]
    rng.shuffle(edges)
    for edge in edges:
        corner = edge.front()
        ends = corner.vertices()
        move = (
            "3-2" if edge.degree() == 3 else "2-0",
            corner.simplex().index(),
            [ends[0], ends[1]],
        )
        if perform(tri, move):
            return move
    return None


def _patience(tri: regina.Triangulation3, unfit: bool) -> float:
    """Each tetrahedron multiplies the cost of a search, so larger ones get longer walks.

    A closed one that is large or unfit may lie hundreds of steps from a much smaller one.
    """
    size = tri.size()
    if tri.isIdeal():
        fewest = 8.0
    else:
        fewest = 8 + 12 * 1.4 ** min(size - 16, 10) if unfit else 100 * (size > SMALL)
    return max(fewest, 1.2 ** min(size - 17, 32) - 1)


def shrunk(start: Route, rng: Random, elsewhere: bool = False) -> Route:
    """The smallest triangulation that a short walk meets; with `elsewhere`, one not the start."""
    here = best = Walk.begin(start)
    if elsewhere:
        for height in range(2, 40):
            here = best = here.shaken(rng, height)
            if not here.tri.isIsomorphicTo(start.triangulation()):
                break
    tries = 0
    while tries < _patience(best.tri, elsewhere):
        tries += 1
        # Going back to the best now and then keeps the moves of a certificate few.
        there = (here if tries % 16 else best).shaken(rng, rng.randint(3, 8))
        here = there if there.tri.size() <= best.tri.size() + 1 else best
        if here.tri.size() < best.tri.size() and not (
            elsewhere and here.tri.isoSig() == start.isosig
        ):
            best, tries = here, 0
    return best.route()


def searchable(tri: regina.Triangulation3) -> bool:
    return tri.isIdeal() or (tri.countVertices() == 1 and tri.size() <= MOST_SEARCHED)


def too_large(tri: regina.Triangulation3) -> str:
    return (
        f"too large for a surface search, at {tri.size()} tetrahedra. Try a triangulation with at "
        f"most {MOST_SEARCHED}"
    )
