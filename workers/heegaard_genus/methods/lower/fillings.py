"""Lower bounds on a cusped manifold from its Dehn fillings, which have no greater genus."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product
from random import Random

import networkx as nx
import numpy as np
import regina

from heegaard_genus.certificates.base import ClosedLower
from heegaard_genus.certificates.cusped.fillings import Filling
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only, nothing_known
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.walk import MOST_SEARCHED, Route, Walk
from heegaard_genus.topology.structures.filling import End, Step, ends, filled, is_simple
from heegaard_genus.topology.triangulations.homology import first_homology

_MOST_CURVES = 20_000  # looked at in each cusp
_MOST_FILLINGS = 8


def short_slopes(tri: regina.Triangulation3) -> Iterator[list[list[Step]]]:
    """A simple curve in each cusp, for different slopes, the shortest first."""
    graph = nx.MultiDiGraph()
    for side in product(range(tri.size()), range(4), range(4)):
        if side[1] != side[2]:
            graph.add_edge(*ends(tri, side), key=side)
    cusps = [
        list(islice(_curves(tri, graph.subgraph(part)), _MOST_FILLINGS))
        for part in nx.weakly_connected_components(graph)
    ]
    choices = sorted(
        islice(product(*cusps), _MOST_CURVES), key=lambda curves: sum(map(len, curves))
    )
    return (
        list(curves) for curves in choices if is_simple(tri, [s for curve in curves for s in curve])
    )


def _curves(tri: regina.Triangulation3, cusp: nx.MultiDiGraph) -> Iterator[list[Step]]:
    """Breadth first in the cusp's universal cover, from every vertex.

    A harmonic form tells lifts apart.
    """
    sides = [side for _, _, side in cusp.edges(keys=True)]
    place = {side: i for i, side in enumerate(sides)}
    rules = np.zeros((len(sides) + len(sides) // 3 + len(cusp), len(sides)))
    corners = {
        corner: i for i, corner in enumerate(dict.fromkeys(side[:2] for side in sides), len(sides))
    }
    vertices = {end: i for i, end in enumerate(cusp, len(sides) + len(corners))}
    for start, _, (t, v, face) in cusp.edges(keys=True):
        tet, i = tri.tetrahedron(t), place[t, v, face]
        back = (
            tet.adjacentSimplex(face).index(),
            tet.adjacentGluing(face)[v],
            tet.adjacentFace(face),
        )
        rules[[i, place[back], corners[t, v], vertices[start]], i] = 1
    forms = np.linalg.svd(rules)[2][-2:]
    shift = dict(zip(sides, (forms[0] + 1j * forms[1]).tolist(), strict=True))

    def rounded(z: complex) -> tuple[float, float]:
        return round(z.real, 6), round(z.imag, 6)

    # A path's mask has a bit for each triangle that it lies in, and for each edge that it leaves.
    onward = {
        at: [
            (end, side, 4 ** tri.tetrahedron(side[0]).triangle(side[2]).index() + 2 * 4 ** at[0])
            for _, end, side in cusp.out_edges(at, keys=True)
        ]
        for at in cusp
    }
    paths: list[tuple[End, End, complex, int, list[Step]]] = [(end, end, 0j, 0, []) for end in cusp]
    seen, slopes = set(), {(0.0, 0.0)}
    for start, at, total, mask, path in islice(paths, _MOST_CURVES):
        for end, side, bits in onward[at]:
            if (
                not mask & bits
                and (key := (start, end, rounded(z := total + shift[side]))) not in seen
            ):
                seen.add(key)
                if end != start:
                    paths.append((start, end, z, mask | bits, [*path, side]))
                elif rounded(z) not in slopes:
                    slopes |= {rounded(z), rounded(-z)}
                    yield [*path, side]


def some_slopes(start: Route, rng: Random) -> Iterator[tuple[Route, list[list[Step]]]]:
    """In ever larger triangulations: a small one has few simple curves.

    H1 tells most slopes apart.
    """
    seen: set[str] = set()
    for height in range(0, 2 * start.triangulation().size(), 2):
        route = Walk.begin(start).shaken(rng, height, down=False).route() if height else start
        before = seen.copy()
        for slopes in short_slopes(tri := route.triangulation()):
            if (homology := first_homology(filled(tri, slopes)).str()) not in before:
                seen.add(homology)
                yield route, slopes


@cusped_only
def fillings(attempt: Attempt) -> Bounds:
    """Put a few fillings to the same method, each for as long as it could show genus 3."""
    interval = attempt.interval
    if attempt.route.triangulation().size() > MOST_SEARCHED or not interval.is_open_at(2):
        return
    for route, slopes in islice(some_slopes(attempt.route, attempt.rng), _MOST_FILLINGS):
        closed = nothing_known(isosig := filled(route.triangulation(), slopes).isoSig())
        for _ in attempt.tighten(isosig, closed):
            if not closed.is_open_at(2):  # it is proved either way
                break
        if closed.lower.genus > 2:
            certificate = Filling(slopes=slopes, closed=closed.lower.certificate_in(ClosedLower))
            yield Lower(closed.lower.genus, route.attach(certificate))
            return
