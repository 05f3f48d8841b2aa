"""Upper bounds by edge closure: a few edges from which triangles reach all the others."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random

import regina

from heegaard_genus.certificates.closed.splittings import EdgeClosure
from heegaard_genus.certificates.cusped.splittings import CuspedEdgeClosure
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.interval import Upper
from heegaard_genus.methods.walk import Route, Walk
from heegaard_genus.topology.triangulations.ideal import near_side
from heegaard_genus.topology.triangulations.skeleton import Skeleton

# Closed sets kept per genus, times edges. Up to 60 edges this tries every pair.
_BEAM = 3600
_MORE_TRIES, _MOST_TRIES = 300, 30_000


@dataclass(frozen=True)
class Closure:
    """A spanning tree and loops, and the triangles that add the other edges in turn."""

    tree: list[int]
    loops: list[int]
    triangles: list[int]


class _Closer:
    """Sets of edges are bit masks."""

    def __init__(self, skeleton: Skeleton) -> None:
        # For each edge: the triangles that it may complete, with their other two sides.
        self.beside: list[list[tuple[int, int, int]]] = [[] for _ in skeleton.ends]
        for number, word in enumerate(skeleton.cells):
            a, b, c = (abs(letter) - 1 for letter in word)
            for edge, x, y in ((a, b, c), (b, c, a), (c, a, b)):
                self.beside[edge].append((number, 1 << x, 1 << y))

    def add(self, closed: int, edge: int, used: list[int]) -> int:
        """The closure of a closed set and one more edge; `used` gains the triangles."""
        closed |= 1 << edge
        todo = [edge]
        while todo:
            for number, x, y in self.beside[todo.pop()]:
                if closed & x:
                    if closed & y:
                        continue
                    x = y
                elif not closed & y:
                    continue
                closed |= x
                todo.append(x.bit_length() - 1)
                used.append(number)
        return closed


def find_closure(skeleton: Skeleton, below: int | None = None) -> Closure | None:
    """A closure with as few loops as a beam search finds, and fewer than `below`."""
    count = len(skeleton.ends)
    tree = skeleton.spanning_tree(list(range(count))) or []
    closer = _Closer(skeleton)
    used: list[int] = []
    # The whole tree goes in at once, so that no triangle claims one of its edges.
    base = sum(1 << edge for edge in tree)
    for edge in tree:
        base = closer.add(base, edge, used)
    everything = (1 << count) - 1
    alone = [closer.add(base, edge, []) for edge in range(count)]
    level: dict[int, list[int]] = {base: []}
    for _ in range(count if below is None else below - 1):
        if everything in level:
            break
        largest = sorted(level, key=int.bit_count, reverse=True)[: max(4, _BEAM // count)]
        previous, level = level, {}
        tried = set()
        for closed in largest:
            # An edge that another one reaches can do no better than that one.
            reached = closed
            for edge in range(count):
                if not reached >> edge & 1 and closed | alone[edge] not in tried:
                    tried.add(closed | alone[edge])
                    larger = closer.add(closed, edge, [])
                    level.setdefault(larger, [*previous[closed], edge])
                    reached |= larger
            if everything in level:
                break
    if everything not in level:
        return None
    for edge in level[everything]:
        base = closer.add(base, edge, used)
    return Closure(tree, level[everything], used)


def _skeleton(tri: regina.Triangulation3) -> Skeleton:
    """With cusps for vertices, every edge is a loop, and the loops of a closure are tunnels."""
    return near_side(tri)[1] if tri.isIdeal() else Skeleton.of(tri)


def closure_bound(route: Route, closure: Closure) -> Upper:
    if route.triangulation().isIdeal():  # the checker finds the triangles, to keep tables small
        certificate = route.attach(CuspedEdgeClosure(edges=closure.loops))
        return Upper(len(closure.loops) + 1, certificate, cusps_together=True)
    closed = EdgeClosure(edges=closure.tree + closure.loops, triangles=closure.triangles)
    return Upper(len(closure.loops), route.attach(closed))


def stabilised(route: Route, closure: Closure) -> Closure:
    """The closure of one genus more that starts with the first triangle's edge as well."""
    sides = Skeleton.of(route.triangulation()).cells[closure.triangles[0]]
    (edge,) = {abs(letter) - 1 for letter in sides} - {*closure.tree, *closure.loops}
    return Closure(closure.tree, [*closure.loops, edge], closure.triangles[1:])


def unless_genus_2(route: Route, closure: Closure) -> Upper | None:
    """The closure's bound, but 3 in place of 2, so that the complete search must find genus 2."""
    if (bound := closure_bound(route, closure)).genus != 2:
        return bound
    return closure_bound(route, stabilised(route, closure)) if closure.triangles else None


def no_bound(route: Route, closure: Closure) -> None:
    """For the methods that must find every splitting themselves."""


def more_closures(attempt: Attempt) -> Bounds:
    """A longer walk than the quick bounds can afford."""
    tunnels = attempt.interval.together
    if tunnels.is_open_at(tunnels.lower.genus):
        yield from look_for_closure(attempt, tunnels.lower.genus)


@cusped_only
def closures_before_search(attempt: Attempt) -> Bounds:
    """A walk that grows with the search's cost, if no search can reach the upper bound."""
    tries = 24 * 1.08 ** min(attempt.route.triangulation().size(), 200)
    yield from look_for_closure(attempt, max(4, attempt.interval.together.lower.genus), tries)


@cusped_only
def closures_as_last_resort(attempt: Attempt) -> Bounds:
    """The last resort, for a large manifold. It takes a minute or two."""
    yield from look_for_closure(attempt, max(4, attempt.interval.together.lower.genus), _MOST_TRIES)


def look_for_closure(attempt: Attempt, genus: int, tries: float = _MORE_TRIES) -> Bounds:
    """Look for edges that give this genus: they are easier to use than a surface."""
    enough, most = genus - bool(attempt.interval.cusps), int(min(tries, _MOST_TRIES))
    if not attempt.interval.together.is_open_at(genus):
        return
    for found in closures(attempt.route, attempt.rng, lambda loops: most * (loops > enough)):
        yield closure_bound(*found)


def closures(
    start: Route, rng: Random, patience: Callable[[int], int]
) -> Iterator[tuple[Route, Closure]]:
    """Ever better closures, until `patience(loops)` retriangulations have brought nothing."""
    best = find_closure(_skeleton(start.triangulation()))
    assert best is not None  # all the edges together always close up
    yield start, best
    if not patience(len(best.loops)):
        return
    walk = smallest = Walk.begin(start)
    spent = 0
    seen: set[tuple[int, ...]] = set()
    while len(best.loops) > 1 and spent < patience(len(best.loops)):
        spent += 1 if len(best.loops) <= 3 else 8  # the beam search is that much dearer
        # Among ideal triangulations a short walk does as well, and its certificate is short.
        if walk.tri.isIdeal() and len(walk.steps) - len(smallest.steps) > 20 + min(spent, 200):
            walk = smallest
        walk = walk.shaken(rng, 5)
        if walk.tri.size() < smallest.tri.size():  # pairs close up best in the smallest ones
            smallest, spent = walk, 0
        # The walk keeps meeting the same few triangulations; degrees tell most of them apart.
        degrees = tuple(sorted(edge.degree() for edge in walk.tri.edges()))
        if degrees in seen:
            continue
        seen.add(degrees)
        if find_closure(_skeleton(walk.tri), below=len(best.loops)):
            route = walk.route()
            if better := find_closure(_skeleton(route.triangulation()), below=len(best.loops)):
                best = better
                yield route, best
