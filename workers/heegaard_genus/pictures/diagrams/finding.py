"""The curves of a Heegaard diagram, from the certificate of an upper bound.

The curves are read off an *edge closure* (`methods.upper.closure`): a few edges of a triangulation,
from which triangles bring in all the others, one at a time. For a certificate of another kind, a
closure is looked for afresh.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, islice
from random import Random

import regina

from heegaard_genus.certificates.base import UpperCertificate
from heegaard_genus.certificates.closed.splittings import ByClosure, ClosedDrilling
from heegaard_genus.certificates.cusped.splittings import CuspedEdgeClosure, Drilling
from heegaard_genus.methods.upper.closure import closures
from heegaard_genus.methods.walk import Route
from heegaard_genus.topology.triangulations.ideal import closure_of, dual_spine, near_side
from heegaard_genus.topology.triangulations.skeleton import Skeleton

from .curves import Curves

# Raising any of these would take longer, and find more or shorter diagrams.
_TREES = 8  # spanning trees of the dual graph: each gives other curves to shorten
_SIDEWAYS_SLIDES = 30  # which leave the number of crossings as it is
_COMPLETIONS = 12  # of drilled edges to a closure
_RETRIANGULATIONS = 100  # in the walk that looks for a fresh closure

_MOST_CROSSINGS = 100_000  # before any slide
_GREATEST_GENUS = 7  # the slides try every set of holes, and there are 4 to this power


@dataclass(frozen=True)
class _Source:
    """An edge closure from which to read a diagram."""

    tri: regina.Triangulation3
    edges: list[int]  # that the closure starts from
    triangles: list[int] | None = None  # that bring in the others, if they are known already
    spare: list[int] = field(default_factory=list)  # of `edges`: the splitting does without these


def shortest_curves(
    certificate: UpperCertificate, start: regina.Triangulation3, genus: int
) -> Curves:
    """The shortest diagram found of at most this genus. Its first system bounds a handlebody.

    `start` is the triangulation that the certificate speaks of. Raises ValueError if none is found.
    """
    if genus > _GREATEST_GENUS:
        raise ValueError(f"diagrams stop at genus {_GREATEST_GENUS}, and this has {genus}")
    rng = Random(0)
    trees = _TREES if genus > 1 else 1
    all_too_long = True
    for source in _sources(start, certificate, genus, rng):
        found = []
        for randomness in range(trees):
            curves = _curves_of(source, rng, randomness)
            if curves is None:
                continue
            all_too_long = False
            if _reduce_to_genus(curves, genus):
                found.append(curves)
        if found:
            shortest = min(found, key=len)
            for _ in range(_SIDEWAYS_SLIDES):
                shortest.shorten(rng)
            return shortest
    if all_too_long:
        raise ValueError(f"its curves would cross more than {_MOST_CROSSINGS:,} times")
    raise ValueError(
        f"its splitting is of kind {certificate.kind}, and no diagram of genus {genus} was "
        "found from edges. splitting() gives the surface; a run with another seed may give edges"
    )


def _reduce_to_genus(curves: Curves, genus: int) -> bool:
    """Shorten and destabilise the curves in place, and say whether they came down to this genus."""
    if len(curves.first) > _GREATEST_GENUS:
        return False
    curves.shorten()
    while len(curves.first) > genus:
        pair = next(curves.cancelling_pairs(), None)
        if pair is None:
            return False
        curves.destabilise(*pair)
        curves.shorten()
    return True


def _sources(
    tri: regina.Triangulation3, certificate: UpperCertificate, genus: int, rng: Random
) -> Iterator[_Source]:
    """The closures that the certificate gives, if any, and then those that a random walk finds."""
    # A damaged certificate could give the curves of another manifold, so each is checked first.
    if isinstance(certificate, ByClosure):
        certificate.genus_of_closure(tri)
        yield _Source(tri, certificate.edges, certificate.triangles)
    if isinstance(certificate, CuspedEdgeClosure) and not certificate.far:
        certificate.bound_from_closure(tri)
        yield _Source(tri, certificate.edges)
    drilled = None
    if isinstance(certificate, Drilling):
        certificate.bound_from_drilling(tri)
        drilled = certificate.tunnels(tri)
    if isinstance(certificate, ClosedDrilling):
        certificate.genus_of_drilling(tri)
        drilled = certificate.edges
    if drilled:
        for spare in islice(_completions(tri, drilled), _COMPLETIONS):
            yield _Source(tri, drilled + spare, spare=spare)
    loops_wanted = genus - 1 if tri.isIdeal() else genus  # with cusps, the loops are tunnels

    def patience(loops: int) -> int:
        return _RETRIANGULATIONS if loops > loops_wanted else 0

    for route, closure in closures(Route(tri.isoSig()), rng, patience):
        yield _Source(route.triangulation(), closure.tree + closure.loops, closure.triangles)


def _completions(tri: regina.Triangulation3, drilled: list[int]) -> Iterator[list[int]]:
    """Each choice of one or two more edges that makes these the start of a closure."""
    skeleton = _skeleton(tri)
    others = [edge for edge in range(len(skeleton.ends)) if edge not in drilled]
    for count in (1, 2):
        for spare in combinations(others, count):
            if closure_of(skeleton, [*drilled, *spare]) is not None:
                yield list(spare)


def _skeleton(tri: regina.Triangulation3) -> Skeleton:
    """The 2-skeleton, with all the cusps as one vertex."""
    if tri.isIdeal():
        _, skeleton = near_side(tri)
        return skeleton
    return Skeleton.of(tri)


def _curves_of(source: _Source, rng: Random, randomness: int) -> Curves | None:
    """The diagram of an edge closure, before any slide. Its first system bounds a handlebody.

    On the boundary of the 1-skeleton's neighbourhood, the edges' meridians and the triangles' rims
    are a large diagram. The meridians of a spanning tree are redundant, and so are the rims of a
    spanning tree of the dual graph. Each of the closure's triangles then cancels the edge that it
    brought in, the last first.

    The dual tree takes the rims that would end up longest, give or take `randomness`. None means
    that the curves would still cross too often to be built.
    """
    tri, skeleton = source.tri, _skeleton(source.tri)
    used = source.triangles
    if used is None:
        used = closure_of(skeleton, source.edges) or []
    brought, rim_lengths = _follow_closure(skeleton, source.edges, used)
    unused = sorted(
        set(range(len(skeleton.cells))) - set(used),
        key=lambda triangle: -rim_lengths[triangle] * (1 + randomness * rng.random()),
    )
    dual_tree = dual_spine(tri).spanning_tree(unused) or []
    if sum(rim_lengths[triangle] for triangle in set(unused) - set(dual_tree)) > _MOST_CROSSINGS:
        return None

    curves = _meridians_and_rims(tri, skeleton)
    meridians, rims = list(curves.first), list(curves.second)
    for triangle in dual_tree:
        curves.swapped().remove(rims[triangle])
    for edge in skeleton.spanning_tree(source.edges) or []:
        curves.remove(meridians[edge])
    for triangle, edge in zip(reversed(used), reversed(brought), strict=True):
        curves.destabilise(meridians[edge], rims[triangle])
    for edge in source.spare:
        curves.swapped().cancel(meridians[edge])
    # With cusps, the 1-skeleton's side holds them, and the handlebody is on the rims' side.
    return curves.swapped() if tri.isIdeal() else curves


def _follow_closure(
    skeleton: Skeleton, edges: list[int], used: list[int]
) -> tuple[list[int], list[int]]:
    """The edge that each used triangle brings in; and the length of every triangle's boundary, as
    a word in the starting edges, if nothing cancels.
    """
    length = dict.fromkeys(edges, 1)
    brought = []
    for triangle in used:
        its_edges = [abs(letter) - 1 for letter in skeleton.cells[triangle]]
        (new,) = (edge for edge in its_edges if edge not in length)
        length[new] = sum(length.get(edge, 0) for edge in its_edges)
        brought.append(new)
    return brought, [sum(length[abs(letter) - 1] for letter in word) for word in skeleton.cells]


def _meridians_and_rims(tri: regina.Triangulation3, skeleton: Skeleton) -> Curves:
    """The diagram with a first curve round each edge, and a second curve on each triangle.

    Crossing 3t + k is on the side of triangle t that is opposite its vertex k.
    """
    triangles = tri.countTriangles()
    meridians, sign = [], [0] * (3 * triangles)
    for edge in map(tri.edge, skeleton.edges):
        meridian = []
        for embedding in edge.embeddings():
            # The edge runs from vertices[0] to vertices[1], in the face opposite vertices[3].
            tet, vertices = embedding.simplex(), embedding.vertices()
            triangle = skeleton.numbers[tet.triangle(vertices[3]).index()]
            in_triangle = tet.triangleMapping(vertices[3]).inverse() * vertices
            tail, opposite = in_triangle[0], in_triangle[2]
            crossing = 3 * triangle + opposite
            sign[crossing] = 1 if tail == (opposite + 1) % 3 else -1  # 1 if edge and rim agree
            meridian.append(crossing)
        # Every meridian must turn the same way round its edge, by the manifold's orientation.
        if vertices.sign() != tet.orientation():
            meridian.reverse()
        meridians.append(meridian)
    rims = [[3 * t, 3 * t + 1, 3 * t + 2] for t in range(triangles)]
    return Curves(meridians, rims, sign)
