"""The curves of an edge closure, and a closure for a certificate of another kind."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice
from random import Random

import regina

from heegaard_genus.certificates.base import UpperCertificate
from heegaard_genus.certificates.closed.splittings import ByClosure
from heegaard_genus.certificates.cusped.splittings import CuspedEdgeClosure, Drilling
from heegaard_genus.methods.upper.closure import closures
from heegaard_genus.methods.walk import Route
from heegaard_genus.topology.triangulations.ideal import closure_of, dual_spine, near_side
from heegaard_genus.topology.triangulations.skeleton import Skeleton

from .curves import Curves

_TREES = 8  # of the dual graph: each gives other curves to shorten
_SIDEWAYS = 30  # slides that leave the length as it is
_COMPLETIONS = 12  # of drilled edges to a closure
_WALK = 100  # retriangulations
_MOST_CROSSINGS = 100_000
_GREATEST_GENUS = 7  # the slides try every set of holes


def shortest_curves(
    certificate: UpperCertificate, start: regina.Triangulation3, genus: int
) -> Curves:
    """A diagram of at most this genus, whose first system bounds a handlebody; or ValueError."""
    if genus > _GREATEST_GENUS:
        raise ValueError(f"diagrams stop at genus {_GREATEST_GENUS}, and this has {genus}")
    rng = Random(0)
    for tri, edges, used, spare in _closures(start, certificate, genus, rng):
        found = []
        for spread in range(_TREES if genus > 1 else 1):
            curves = _of_closure(tri, edges, used, spare, rng, spread)
            while len(curves.first) <= _GREATEST_GENUS:
                curves.shorten()
                if len(curves.first) <= genus:
                    found.append(curves)
                elif pair := next(curves.cancelling_pairs(), None):
                    curves.destabilise(*pair)
                    continue
                break
        if found:
            curves = min(found, key=len)
            for _ in range(_SIDEWAYS):
                curves.shorten(rng)
            return curves
    raise ValueError(
        f"its splitting is of kind {certificate.kind}, and no diagram of genus {genus} was "
        "found from edges. splitting() gives the surface; a run with another seed may give edges"
    )


def _closures(
    tri: regina.Triangulation3, certificate: UpperCertificate, genus: int, rng: Random
) -> Iterator[tuple[regina.Triangulation3, list[int], list[int] | None, list[int]]]:
    """Triangulations, with the edges that start a closure and, if closed, its triangles.

    Last come those of the edges that the certificate shows to be spare.
    """
    # A damaged certificate could give the curves of another manifold, so each is checked.
    if isinstance(certificate, ByClosure):
        certificate.genus_of_closure(tri)
        yield tri, certificate.edges, certificate.triangles, []
    if isinstance(certificate, CuspedEdgeClosure) and not certificate.far:
        certificate.bound_from_closure(tri)
        yield tri, certificate.edges, None, []
    if isinstance(certificate, Drilling):
        certificate.bound_from_drilling(tri)
        if tunnels := certificate.tunnels(tri):
            for spare in islice(_completions(tri, tunnels), _COMPLETIONS):
                yield tri, tunnels + spare, None, spare
    enough = genus - tri.isIdeal()
    for route, closure in closures(
        Route(tri.isoSig()), rng, lambda loops: _WALK * (loops > enough)
    ):
        yield route.triangulation(), closure.tree + closure.loops, closure.triangles, []


def _completions(tri: regina.Triangulation3, tunnels: list[int]) -> Iterator[list[int]]:
    """One or two more edges with which these close up."""
    skeleton = near_side(tri)[1]
    others = sorted({*range(len(skeleton.ends))} - {*tunnels})
    more = ([*spare] for count in (1, 2) for spare in combinations(others, count))
    return (spare for spare in more if closure_of(skeleton, tunnels + spare) is not None)


def _of_closure(
    tri: regina.Triangulation3,
    edges: list[int],
    used: list[int] | None,
    spare: list[int],
    rng: Random,
    spread: int,
) -> Curves:
    """Around the 1-skeleton, the edges' meridians and the triangles' rims are a large diagram.

    Spanning trees of the skeleton and of the dual graph are redundant. Each used triangle then
    cancels the edge that it brought, the last first.
    """
    skeleton = near_side(tri)[1] if tri.isIdeal() else Skeleton.of(tri)
    used = closure_of(skeleton, edges) or [] if used is None else used
    letters, brought = dict.fromkeys(edges, 1), []  # in each edge's word
    for number in used:
        sides = [abs(letter) - 1 for letter in skeleton.cells[number]]
        (new,) = (edge for edge in sides if edge not in letters)
        letters[new] = sum(letters.get(edge, 0) for edge in sides)
        brought.append(new)
    lengths = [sum(letters[abs(letter) - 1] for letter in word) for word in skeleton.cells]
    curves = _skeletons_diagram(tri, skeleton)
    meridians, rims = list(curves.first), list(curves.second)
    # The longest rims go into the tree, give or take.
    unused = sorted(
        {*range(len(rims))} - {*used}, key=lambda t: -lengths[t] * (1 + spread * rng.random())
    )
    tree = dual_spine(tri).spanning_tree(unused) or []
    if sum(lengths[t] for t in {*unused} - {*tree}) > _MOST_CROSSINGS:
        raise ValueError(f"its curves would cross more than {_MOST_CROSSINGS:,} times")
    for number in tree:
        curves.swapped().remove(rims[number])
    for edge in skeleton.spanning_tree(edges) or []:
        curves.remove(meridians[edge])
    for number, edge in zip(used[::-1], brought[::-1], strict=True):
        curves.destabilise(meridians[edge], rims[number])
    for edge in spare:
        curves.swapped().cancel(meridians[edge])
    return curves.swapped() if tri.isIdeal() else curves


def _skeletons_diagram(tri: regina.Triangulation3, skeleton: Skeleton) -> Curves:
    """Crossing 3t + k is on the side of triangle t that is opposite its vertex k."""
    meridians, sign = [], [0] * (3 * tri.countTriangles())
    for edge in map(tri.edge, skeleton.edges):
        meridian = []
        for corner in edge.embeddings():
            tet, vertices = corner.simplex(), corner.vertices()
            within = tet.triangleMapping(vertices[3]).inverse() * vertices
            meridian.append(3 * skeleton.numbers[tet.triangle(vertices[3]).index()] + within[2])
            sign[meridian[-1]] = 1 if within[0] == (within[2] + 1) % 3 else -1
        meridians.append(meridian[:: vertices.sign() * tet.orientation()])
    return Curves(meridians, [[p, p + 1, p + 2] for p in range(0, len(sign), 3)], sign)
