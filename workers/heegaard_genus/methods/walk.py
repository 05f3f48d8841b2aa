"""Random walks through the triangulations of a manifold, which remember the way.

A certificate may speak of any triangulation, if it lists the moves that lead there from the one
that the manifold came with. The moves are those of `topology.triangulations.moves`. None of them
changes the manifold, or the number of vertices.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import permutations
from random import Random
from typing import TypeVar

import regina

from heegaard_genus.certificates.base import Certificate
from heegaard_genus.topology.triangulations.moves import (
    BY_EDGE_DEGREES,
    BY_SIGNATURE,
    Move,
    Numbering,
    perform,
)

# Up to this many tetrahedra, the closed search at genus 2 costs less than most ways to avoid it.
SMALL = 22
# No search for surfaces starts in a closed triangulation with more tetrahedra than this. With
# cusps there is no such cap, and the time limit decides.
MOST_SEARCHED = 50

# The ways to name a triangle of a tetrahedron, or else an edge and one more vertex.
_VERTEX_TRIPLES = list(permutations(range(4), 3))
# A 4-4 move needs an edge of degree 4, so most tries at one fail.
_TRIES_ACROSS_PER_TRY_UP = 12
_DRAWS_PER_EDGE = 3  # before `_across` concludes that no edge allows one

# The heights of the shakes in `shrunk`. Higher ones get further, and take longer to come down.
_LOWEST_SHAKE = 3
_HIGHEST_SHAKE = 8
_HEIGHTS_TO_GET_AWAY = range(2, 40)
# Going back to the best triangulation after this many shakes keeps a certificate's moves few.
_SHAKES_BEFORE_RETURN = 16

C = TypeVar("C", bound=Certificate)


@dataclass(frozen=True)
class Route:
    """A triangulation, with the moves that lead to it from the manifold's own signature.

    Each move is numbered as in the signature of the triangulation before it, which is how a
    certificate records it.
    """

    isosig: str  # the signature of the triangulation at the end
    moves: tuple[Move, ...] = ()

    def triangulation(self) -> regina.Triangulation3:
        """A new copy of the triangulation at the end."""
        return regina.Triangulation3(self.isosig)

    def attach(self, certificate: C) -> C:
        """Add the way here to a certificate whose fields speak of the end of this route."""
        if not self.moves:
            return certificate
        return replace(certificate, moves=self.moves, triangulation=self.isosig)


@dataclass(frozen=True)
class Walk:
    """A triangulation that was reached from the end of a route, with the *steps*, or moves, taken.

    A signature costs as much as thirty moves. So the steps are numbered as Regina happens to leave
    the tetrahedra, and only a walk that leads to something is turned into a `Route`.
    """

    start: Route
    tri: regina.Triangulation3
    steps: tuple[Move, ...] = ()

    @classmethod
    def begin(cls, start: Route) -> Walk:
        """The walk that has taken no step yet."""
        return cls(start, start.triangulation())

    def shaken(self, rng: Random, height: int, down: bool = True) -> Walk:
        """A new walk that is longer by one *shake*, which goes up, across, and then down.

        A shake goes up by trying `height` random 2-3 moves, and across by random 4-4 moves. Unless
        `down` is False, it then removes tetrahedra for as long as any move does.
        """
        tri = regina.Triangulation3(self.tri)
        steps = list(self.steps)
        triples = len(_VERTEX_TRIPLES)
        for move_type, tries in (("2-3", height), ("4-4", _TRIES_ACROSS_PER_TRY_UP * height)):
            for _ in range(tries):
                tet, triple = divmod(int(rng.random() * triples * tri.size()), triples)
                vertices = _VERTEX_TRIPLES[triple]
                i, j, _ = vertices
                if move_type == "4-4" and tri.tetrahedron(tet).edge(i, j).degree() != 4:
                    continue  # `perform` would refuse it too, but more slowly
                move = (move_type, tet, vertices)
                if perform(tri, move):
                    steps.append(move)
        while down and (reduction := _reduce(tri, rng)):
            steps.append(reduction)
        return Walk(self.start, tri, tuple(steps))

    def settled(self, rng: Random, height: int = 0) -> Walk:
        """As `shaken`, but it comes down much further in a large triangulation, and takes longer.

        It makes 2-1 moves too. Whenever no move removes a tetrahedron it makes a random 4-4 move,
        and it stops after as many of those in a row as there are tetrahedra.
        """
        raised = self.shaken(rng, height, down=False)
        tri, steps = raised.tri, list(raised.steps)
        steps += _reductions(tri, rng)
        in_vain = 0
        while in_vain < tri.size() and (move := _across(tri, rng)):
            steps.append(move)
            reductions = _reductions(tri, rng) if _has_new_low_edge(tri) else []
            steps += reductions
            in_vain = 0 if reductions else in_vain + 1
        return Walk(self.start, tri, tuple(steps))

    def route(self) -> Route:
        """The route to this triangulation."""
        isosig, moves = self._renumbered(BY_SIGNATURE)
        return Route(isosig, self.start.moves + moves)

    def attach(self, certificate: C) -> C:
        """As `route().attach`, but with the steps as `quick_moves`, for a long or a large walk.

        The certificate must hold no moves yet.
        """
        _, moves = self._renumbered(BY_EDGE_DEGREES)
        return replace(
            certificate, moves=self.start.moves, quick_moves=moves, triangulation=self.tri.isoSig()
        )

    def _renumbered(self, numbering: Numbering) -> tuple[str, tuple[Move, ...]]:
        """The signature at the end, and the steps as a certificate numbers them.

        Where the walk crosses itself, the loop is cut out.
        """
        tri = self.start.triangulation()
        isosig = self.start.isosig
        to_signature = regina.Isomorphism3.identity(tri.size())  # renumbers `tri` as `isosig` does
        move_from: dict[str, Move] = {}  # each signature on the way, in order
        for step in self.steps:
            move_type, tet, vertices = step
            perm = to_signature.facetPerm(tet)
            renumbered = [perm[v] for v in vertices]
            move_from[isosig] = (move_type, to_signature.simpImage(tet), renumbered)
            perform(tri, step)
            isosig, to_signature = numbering(tri)
            while isosig in move_from:  # we have been here, so forget the moves since then
                move_from.popitem()
        return isosig, tuple(move_from.values())


def _moves_at(edge: regina.Edge3) -> list[Move]:
    """The moves, legal or not, that can be tried at an edge of degree at most 4."""
    embedding = edge.front()
    tet, vertices = embedding.simplex().index(), embedding.vertices()
    a, b, c, d = (vertices[i] for i in range(4))
    moves: dict[int, list[Move]] = {
        1: [("2-1", tet, (a, b)), ("2-1", tet, (b, a))],
        2: [("2-0", tet, (a, b))],
        3: [("3-2", tet, (a, b))],
        4: [("4-4", tet, (a, b, c)), ("4-4", tet, (a, b, d))],
    }
    return moves[edge.degree()]


def _reductions(tri: regina.Triangulation3, rng: Random) -> list[Move]:
    """Make random 3-2, 2-0 and 2-1 moves in place for as long as any is legal, and return them."""
    made: list[Move] = []
    while True:
        moves = [move for edge in tri.edges() if edge.degree() < 4 for move in _moves_at(edge)]
        rng.shuffle(moves)
        legal = next((move for move in moves if perform(tri, move)), None)
        if legal is None:
            return made
        made.append(legal)


def _across(tri: regina.Triangulation3, rng: Random) -> Move | None:
    """Make a random 4-4 move in place, and return it. None means that none was found."""
    edges = tri.countEdges()
    for _ in range(_DRAWS_PER_EDGE * edges):
        edge = tri.edge(int(rng.random() * edges))
        if edge.degree() == 4 and perform(tri, move := rng.choice(_moves_at(edge))):
            return move
    return None


def _has_new_low_edge(tri: regina.Triangulation3) -> bool:
    """Whether a 4-4 move has left an edge of degree below 4 in its tetrahedra, which come last."""
    newest = map(tri.tetrahedron, range(tri.size() - 4, tri.size()))
    return any(tet.edge(i).degree() < 4 for tet in newest for i in range(6))


def _reduce(tri: regina.Triangulation3, rng: Random) -> Move | None:
    """Make a random 3-2 or 2-0 move in place, and return it. None means that none is legal.

    Unlike `_reductions`, it makes no 2-1 move. The published tables' walks were made this way.
    """
    edges = [edge for edge in tri.edges() if edge.degree() in (2, 3)]
    rng.shuffle(edges)
    for edge in edges:
        (move,) = _moves_at(edge)
        if perform(tri, move):
            return move
    return None


def shrunk(start: Route, rng: Random, elsewhere: bool = False) -> Route:
    """The route to the smallest triangulation that a short walk meets.

    With `elsewhere`, the walk tries to end at another triangulation than it starts from, even a
    larger one. That is for when a search has failed at the start.
    """
    best = _walk_away(start, rng) if elsewhere else Walk.begin(start)
    here = best
    shakes = 0  # since the last smaller triangulation
    while shakes < _shakes_to_spend(best.tri, elsewhere):
        shakes += 1
        if shakes % _SHAKES_BEFORE_RETURN == 0:
            here = best
        here = here.shaken(rng, rng.randint(_LOWEST_SHAKE, _HIGHEST_SHAKE))
        if here.tri.size() > best.tri.size() + 1:
            here = best
        elif here.tri.size() < best.tri.size():
            is_unwanted = elsewhere and here.tri.isoSig() == start.isosig
            if not is_unwanted:
                best = here
                shakes = 0
    return best.route()


def _walk_away(start: Route, rng: Random) -> Walk:
    """Shake ever higher until the triangulation is another, or the heights run out."""
    walk = Walk.begin(start)
    for height in _HEIGHTS_TO_GET_AWAY:
        walk = walk.shaken(rng, height)
        if not walk.tri.isIsomorphicTo(start.triangulation()):
            break
    return walk


def _shakes_to_spend(tri: regina.Triangulation3, elsewhere: bool) -> float:
    """How many shakes in a row may fail to shrink this triangulation before `shrunk` gives up.

    Each tetrahedron multiplies the cost of a search, so the larger it is, the longer a walk pays.
    The numbers are tuned, and trade the walk's time against the search's.
    """
    size = tri.size()
    for_its_size = 1.2 ** min(size - 17, 32) - 1  # none up to 17 tetrahedra, and 341 from 49 on
    # A closed triangulation that is large, or in which a search has failed, may lie hundreds of
    # steps from a much smaller one.
    if tri.isIdeal():
        at_least = 8.0
    elif elsewhere:
        at_least = 8 + 12 * 1.4 ** min(size - 16, 10)  # 20 at 16 tetrahedra, and 355 from 26 on
    elif size > SMALL:
        at_least = 100
    else:
        at_least = 0
    return max(at_least, for_its_size)


def searchable(tri: regina.Triangulation3) -> bool:
    """Whether we search it for surfaces: it is ideal, or has one vertex and is not too large."""
    return tri.isIdeal() or (tri.countVertices() == 1 and tri.size() <= MOST_SEARCHED)


def too_large(tri: regina.Triangulation3) -> str:
    """The message for a row whose best triangulation is not `searchable`."""
    return (
        f"too large for a surface search, at {tri.size()} tetrahedra. Try a triangulation with at "
        f"most {MOST_SEARCHED}"
    )
