"""Lower bounds on a cusped manifold from its Dehn fillings.

A compression body is still a compression body when a cusp is filled. So a splitting of the manifold
is also a splitting of each filling, and no filling has a greater genus than the manifold.

The glossary in `methods/__init__.py` defines *attempt*, *route* and *shake*.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from random import Random

from heegaard_genus.certificates.base import ClosedLower
from heegaard_genus.certificates.cusped.fillings import Filling
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only, nothing_known
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.walk import MOST_SEARCHED, Route, Walk
from heegaard_genus.topology.structures.filling import filled
from heegaard_genus.topology.triangulations.homology import first_homology

from .slopes import Curve, short_slopes

_MOST_FILLINGS = 8  # each may cost a complete search


@cusped_only
def fillings(attempt: Attempt) -> Bounds:
    """Yield the lower bound of the first short filling that is shown to have genus at least 3.

    Each filling is put to the attempt's own method, until it is decided whether it has genus 2.
    """
    if not attempt.interval.is_open_at(2):
        return
    if attempt.route.triangulation().size() > MOST_SEARCHED:
        return
    for route, slopes in islice(some_slopes(attempt.route, attempt.rng), _MOST_FILLINGS):
        isosig = filled(route.triangulation(), slopes).isoSig()
        closed = nothing_known(isosig)
        for _ in attempt.tighten(isosig, closed):
            if closed.in_long_look or not closed.is_open_at(2):
                break
        if closed.lower.genus > 2:
            certificate = Filling(slopes=slopes, closed=closed.lower.certificate_in(ClosedLower))
            yield Lower(closed.lower.genus, route.attach(certificate))
            return


def some_slopes(start: Route, rng: Random) -> Iterator[tuple[Route, list[Curve]]]:
    """Curves to fill along, one in each cusp, with the route to the triangulation that holds them.

    A small triangulation has few simple curves, so ever larger ones follow the start. A filling is
    left out if an earlier triangulation gave one with the same homology: it is likely the same.
    """
    earlier_homologies: set[str] = set()
    for height in range(0, 2 * start.triangulation().size(), 2):
        route = start if height == 0 else Walk.begin(start).shaken(rng, height, down=False).route()
        tri = route.triangulation()
        homologies = set()
        for slopes in short_slopes(tri):
            homology = first_homology(filled(tri, slopes)).str()
            if homology not in earlier_homologies:
                homologies.add(homology)
                yield route, slopes
        earlier_homologies |= homologies
