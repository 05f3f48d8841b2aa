"""Upper bounds by edge closure: a few edges from which triangles reach all the others.

Start from a spanning tree and some further edges, the *loops*. Whenever a triangle lacks just one
of its three sides, add that edge. If this brings in every edge, the start *closes up*. The edges
and the triangles used then collapse to the tree and loops, and the rest of the manifold collapses
to a part of the dual graph. Both thicken to handlebodies, so there is a Heegaard splitting whose
genus is the number of loops. A start that closes up, with its triangles, is called a *closure*.

In an ideal triangulation the cusps count as one vertex. The tree is then empty and the loops are a
system of tunnels, so the genus is one more than their number.

The glossary in `methods/__init__.py` defines *stage*, *attempt*, *route*, *shake* and *together*.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from heapq import nlargest
from itertools import count, islice
from random import Random

import regina

from heegaard_genus.certificates.closed.splittings import EdgeClosure
from heegaard_genus.certificates.cusped.splittings import CuspedEdgeClosure
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.interval import Upper
from heegaard_genus.methods.walk import Route, Walk
from heegaard_genus.topology.triangulations.ideal import near_side
from heegaard_genus.topology.triangulations.skeleton import Skeleton

# For each number of loops, `find_closure` tries roughly this many ways to add another. Up to 60
# edges that is every pair of loops. A wider beam would miss fewer closures, and take longer.
_BEAM_TRIES = 3600
_NARROWEST_BEAM = 4  # sets that it extends, however many edges there are

# A walk's length is counted in shakes, which are rounds of random moves (see `Walk.shaken`).
_SHAKE_HEIGHT = 5  # the 2-3 moves that each shake tries
_LONGER_WALK = 300
_LONGEST_WALK = 30_000
# With more loops than this the beam search is dearer, so that one shake counts for several.
_FEW_LOOPS = 3
_COST_WITH_MANY_LOOPS = 8
# How many moves a walk among ideal triangulations may stray from the smallest that it has met. The
# allowance grows by one for each shake in vain, up to a limit.
_STRAYING = 20
_MOST_EXTRA_STRAYING = 200

_BEYOND_THE_SEARCH = 4  # the complete search is only run at the genera below this

# Says how many shakes in vain to spend on bettering a closure, given its number of loops.
Patience = Callable[[int], int]


@dataclass(frozen=True)
class Closure:
    """A start that closes up. Edges and triangles are numbered as in `Skeleton`."""

    tree: list[int]
    loops: list[int]
    triangles: list[int]  # each adds one edge, in this order


class _Closer:
    """Adds edges by the rule of the triangles, in one triangulation.

    A set of edges is an integer, whose bit e stands for edge e. The set is *saturated* if no
    triangle lacks just one side.
    """

    def __init__(self, skeleton: Skeleton) -> None:
        # For each edge: each triangle that has it for a side, and the bits of the other two sides.
        self._beside: list[list[tuple[int, int, int]]] = [[] for _ in skeleton.ends]
        for triangle, word in enumerate(skeleton.cells):
            a, b, c = (abs(letter) - 1 for letter in word)
            for edge, second, third in ((a, b, c), (b, c, a), (c, a, b)):
                self._beside[edge].append((triangle, 1 << second, 1 << third))

    def add(self, edges: int, edge: int, triangles: list[int]) -> int:
        """The set with one more edge, and all that follow from it. A saturated set stays so.

        The triangles that bring those edges are appended to `triangles`.
        """
        edges |= 1 << edge
        to_follow = [edge]
        while to_follow:
            for triangle, second, third in self._beside[to_follow.pop()]:
                if edges & second:
                    if edges & third:
                        continue
                    missing = third
                elif edges & third:
                    missing = second
                else:
                    continue
                edges |= missing
                to_follow.append(missing.bit_length() - 1)
                triangles.append(triangle)
        return edges


def find_closure(skeleton: Skeleton, below: int | None = None) -> Closure | None:
    """A closure with as few loops as a beam search finds.

    The skeleton must be connected. With `below`, the closure must have fewer than `below` loops.
    None means only that no such closure was found.
    """
    edge_count = len(skeleton.ends)
    tree = skeleton.spanning_tree(list(range(edge_count)))
    if tree is None:
        raise ValueError("the skeleton is not connected")
    closer = _Closer(skeleton)
    triangles: list[int] = []
    # The whole tree goes in at once, so that no triangle claims to bring one of its edges.
    reached = sum(1 << edge for edge in tree)
    for edge in tree:
        reached = closer.add(reached, edge, triangles)
    most_loops = edge_count if below is None else below - 1
    loops = _find_loops(closer, reached, edge_count, most_loops)
    if loops is None:
        return None
    for edge in loops:
        reached = closer.add(reached, edge, triangles)
    return Closure(tree, loops, triangles)


def _find_loops(closer: _Closer, start: int, edge_count: int, most_loops: int) -> list[int] | None:
    """Up to `most_loops` edges with which the saturated set `start` reaches all edges; or None."""
    all_edges = (1 << edge_count) - 1
    for loops_for in islice(_rounds(closer, start, edge_count), most_loops + 1):
        if all_edges in loops_for:
            return loops_for[all_edges]
    return None


def farthest_reaching(
    skeleton: Skeleton, how_many: int, every_pair: bool
) -> Iterator[list[list[int]]]:
    """For one loop, then two and so on: some starts that reach the most edges, the best first.

    The skeleton must have one vertex. With `every_pair`, the beam leaves out no start of two loops.
    """
    rounds = _rounds(_Closer(skeleton), 0, len(skeleton.ends), every_pair)
    for loops_for in islice(rounds, 1, None):
        yield [loops_for[edges] for edges in nlargest(how_many, loops_for, key=int.bit_count)]


def _rounds(
    closer: _Closer, start: int, edge_count: int, every_pair: bool = False
) -> Iterator[dict[int, list[int]]]:
    """A beam search. For no loop, then one and so on: saturated sets, with loops that reach each.

    Each round adds one loop, in every way, to the sets that the last round made largest. The last
    round is the one that reaches all the edges.
    """
    all_edges = (1 << edge_count) - 1
    beam_width = max(_NARROWEST_BEAM, _BEAM_TRIES // edge_count)
    reached_by = [closer.add(start, edge, []) for edge in range(edge_count)]  # each edge alone
    loops_for: dict[int, list[int]] = {start: []}
    yield loops_for
    for loops_so_far in count():
        if all_edges in loops_for:
            return
        width = edge_count if every_pair and loops_so_far == 1 else beam_width
        previous = loops_for
        loops_for = {}
        # A try reaches the least saturated set that holds its `union`. So no union is tried twice.
        tried = set()
        for edges in sorted(previous, key=int.bit_count, reverse=True)[:width]:
            # If adding e brings in f, then adding f reaches a subset of what e reaches. So once e
            # has been tried, f is needless.
            needless = edges
            for edge in range(edge_count):
                if needless & (1 << edge):
                    continue
                union = edges | reached_by[edge]
                if union not in tried:
                    tried.add(union)
                    larger = closer.add(edges, edge, [])
                    loops_for.setdefault(larger, [*previous[edges], edge])
                    needless |= larger
            if all_edges in loops_for:
                break
        yield loops_for


def _closure_in(tri: regina.Triangulation3, below: int | None = None) -> Closure | None:
    """As `find_closure`, with the cusps of an ideal triangulation made one vertex."""
    if tri.isIdeal():
        _, skeleton = near_side(tri)
    else:
        skeleton = Skeleton.of(tri)
    return find_closure(skeleton, below)


def closures(start: Route, rng: Random, patience: Patience) -> Iterator[tuple[Route, Closure]]:
    """A closure at the start, and then each one with fewer loops that a random walk meets.

    The walk ends at a closure with a single loop, or once it has spent `patience(loops)` shakes
    since it last met a smaller triangulation. Here `loops` counts the best closure's loops.
    """
    best = _closure_in(start.triangulation())
    assert best is not None  # all the edges together always close up
    yield start, best
    if patience(len(best.loops)) == 0:
        return
    walk = smallest = Walk.begin(start)
    spent = 0
    seen: set[tuple[int, ...]] = set()
    while len(best.loops) > 1 and spent < patience(len(best.loops)):
        spent += 1 if len(best.loops) <= _FEW_LOOPS else _COST_WITH_MANY_LOOPS
        # Among ideal triangulations, a walk that keeps going back to the smallest one finds
        # closures no worse in practice, and leaves fewer moves in the certificate.
        strayed = len(walk.steps) - len(smallest.steps)
        if walk.tri.isIdeal() and strayed > _STRAYING + min(spent, _MOST_EXTRA_STRAYING):
            walk = smallest
        walk = walk.shaken(rng, _SHAKE_HEIGHT)
        if walk.tri.size() < smallest.tri.size():  # few edges close up best in the smallest ones
            smallest = walk
            spent = 0
        # The walk keeps meeting the same few triangulations, and degrees tell most of them apart.
        degrees = tuple(sorted(edge.degree() for edge in walk.tri.edges()))
        if degrees in seen:
            continue
        seen.add(degrees)
        if _closure_in(walk.tri, below=len(best.loops)) is None:
            continue
        # The route's triangulation is numbered otherwise, so the closure must be found again.
        route = walk.route()
        better = _closure_in(route.triangulation(), below=len(best.loops))
        if better is not None:
            best = better
            yield route, best


def closures_down_to(
    start: Route, rng: Random, enough: int, shakes: int
) -> Iterator[tuple[Route, Closure]]:
    """As `closures`, with `shakes` for the patience, until a closure has at most `enough` loops."""

    def patience(loops: int) -> int:
        return shakes if loops > enough else 0

    return closures(start, rng, patience)


def bound_in(tri: regina.Triangulation3, closure: Closure) -> Upper:
    """The upper bound that the closure proves. Its certificate holds no way to `tri`."""
    loops = len(closure.loops)
    if tri.isIdeal():
        # The checker finds the triangles again, which keeps the tables small.
        return Upper(loops + 1, CuspedEdgeClosure(edges=closure.loops), cusps_together=True)
    edges = closure.tree + closure.loops
    return Upper(loops, EdgeClosure(edges=edges, triangles=closure.triangles))


# The bounds that the methods take from a closure at the end of a route.


def closure_bound(route: Route, closure: Closure) -> Upper:
    """The upper bound that the closure proves."""
    bound = bound_in(route.triangulation(), closure)
    return replace(bound, certificate=route.attach(bound.certificate))


def unless_genus_2(route: Route, closure: Closure) -> Upper | None:
    """The closure's bound, but 3 in place of 2, so that the complete search must find genus 2.

    The method `exhaustive` weakens the bound like this to put that search to the test. None means
    that the closure has genus 2 and cannot be given a further loop, so that no bound is taken.
    """
    bound = closure_bound(route, closure)
    if bound.genus != 2:
        return bound
    if not closure.triangles:  # no edge is left to make a further loop
        return None
    return closure_bound(route, stabilised(route, closure))


def no_bound(route: Route, closure: Closure) -> None:
    """No bound at all, for `paper` and `gadget`, which must find their splittings as surfaces."""


def stabilised(route: Route, closure: Closure) -> Closure:
    """The closure with one more loop: the edge that its first triangle would have brought."""
    first_triangle = Skeleton.of(route.triangulation()).cells[closure.triangles[0]]
    its_edges = {abs(letter) - 1 for letter in first_triangle}
    (brought,) = its_edges - {*closure.tree, *closure.loops}
    return Closure(closure.tree, [*closure.loops, brought], closure.triangles[1:])


# The stages.


def look_for_closure(attempt: Attempt, genus: int, shakes: float = _LONGER_WALK) -> Bounds:
    """Walk in search of a closure of this genus, if that would be a better upper bound.

    Each closure on the way gives its bound too. A closure's splitting has all the cusps on one
    side, so it is compared with `interval.together`, the bounds on such splittings.
    """
    if not attempt.interval.together.is_open_at(genus):
        return
    loops = genus - 1 if attempt.is_cusped else genus
    shakes = int(min(shakes, _LONGEST_WALK))
    for route, closure in closures_down_to(attempt.route, attempt.rng, loops, shakes):
        yield closure_bound(route, closure)


def more_closures(attempt: Attempt) -> Bounds:
    """Look for a closure that meets the lower bound, by a longer walk than those of `opening`."""
    return look_for_closure(attempt, attempt.interval.together.lower.genus)


@cusped_only
def closures_before_search(attempt: Attempt) -> Bounds:
    """Bring an upper bound of genus 5 or more down towards 4, before a search that may never end.

    The walk grows with the triangulation, as the cost of that search does.
    """
    size = min(attempt.route.triangulation().size(), 200)  # the cap only prevents an overflow
    shakes = 24 * 1.08**size  # tuned: about 300 at 33 tetrahedra, and twice that for each 9 more
    return look_for_closure(attempt, _genus_beyond_the_search(attempt), shakes)


def _genus_beyond_the_search(attempt: Attempt) -> int:
    """The least genus above 3 that is not ruled out for a splitting with the cusps together."""
    return max(_BEYOND_THE_SEARCH, attempt.interval.together.lower.genus)
