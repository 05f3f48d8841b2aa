"""The stages that bound a closed manifold's genus by its hyperbolic structure.

Each hands its certificate to the checker before it yields, since rounding can spoil any step. The
glossary in `methods/__init__.py` defines *stage*, *attempt*, *route* and *shake*.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from random import Random

import regina

from heegaard_genus.certificates.closed.half_turns import (
    MOST_BITS,
    HalfTurns,
    Hyperbolic,
    ball_arithmetic,
)
from heegaard_genus.errors import CertificateError
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.walk import Route, Walk
from heegaard_genus.topology.kleinian.matrices import frame_at
from heegaard_genus.topology.kleinian.normaliser import Normaliser
from heegaard_genus.topology.kleinian.orbifolds import suspect

from .centres import covering_charts
from .cosets import witnesses_against
from .fillings import hyperbolic_filling
from .pairs import good_choice

_FEWEST_BITS = 128  # enough for most of the closed census. Above this, Arb is half as fast.
# We check with so many bits fewer than we store, since another machine's balls may be a little
# wider.
_SPARE_BITS = 8
_PRECISIONS_FOR_CHARTS = 3  # to try, from that which the edges' words need
# Where no edge can be drilled, we try again in another triangulation, unless that is too dear.
_TRIANGULATIONS = 4
_MOST_TETRAHEDRA_TO_RETRY = 30
_SHAKE_HEIGHT = 6


@dataclass(frozen=True)
class _Found:
    """A certificate that has been checked, in a triangulation that is a few moves on."""

    route: Route
    certificate: Hyperbolic


@closed_only
def hyperbolic_group(attempt: Attempt) -> Bounds:
    """Yield genus at least 2, if the manifold is proved to map onto a hyperbolic one."""
    if attempt.interval.is_open_at(1) and (found := _structure(attempt)):
        yield Lower(2, found.route.attach(found.certificate))


@closed_only
def half_turns(attempt: Attempt) -> Bounds:
    """Yield genus at least 3, if every half-turn that normalises the group is refuted."""
    if not (attempt.interval.is_open_at(2) and (found := _structure(attempt))):
        return
    for bits in list(_precisions(found.certificate.bits))[:_PRECISIONS_FOR_CHARTS]:
        try:
            certificate = _half_turns(found.certificate, bits)
            if certificate is None:
                return
            replace(certificate, bits=bits - _SPARE_BITS).require_rank_3(
                found.route.triangulation()
            )
        except CertificateError:
            continue
        yield Lower(3, found.route.attach(certificate))
        return


def _half_turns(hyperbolic: Hyperbolic, bits: int) -> HalfTurns | None:
    """The certificate; or None, if some isometry is left with no witness."""
    with ball_arithmetic(bits):
        charts, atlas = covering_charts(hyperbolic.structure.group())
        _, pair, viewpoint = good_choice(atlas)
        isometries = Normaliser(atlas, pair, frame_at(viewpoint)).cosets()
        orbifolds = [orbifold for each in isometries if (orbifold := suspect(atlas, each))]
        witnesses = witnesses_against(atlas, orbifolds)
    if witnesses is None:
        return None
    return HalfTurns(
        bits=bits,
        structure=hyperbolic.structure,
        edges=hyperbolic.edges,
        charts=charts,
        pair=pair,
        viewpoint=viewpoint,
        witnesses=witnesses,
    )


def _structure(attempt: Attempt) -> _Found | None:
    # Neither this answer nor a later stage's may depend on whether the cache had it.
    regina.RandomEngine.reseedWithDefault()
    found = _structure_from(attempt.route.isosig)
    regina.RandomEngine.reseedWithDefault()
    if found is None:
        return None
    attempt.seems_hyperbolic = True
    whole_route = Route(found.route.isosig, attempt.route.moves + found.route.moves)
    return _Found(whole_route, found.certificate)


@lru_cache(maxsize=1)  # both stages ask
def _structure_from(isosig: str) -> _Found | None:
    rng = Random(isosig)
    route = Route(isosig)
    for _ in range(_TRIANGULATIONS):
        tri = route.triangulation()
        if filled := hyperbolic_filling(tri, rng):
            for bits in _precisions(_FEWEST_BITS):
                certificate = Hyperbolic(bits=bits, structure=filled.structure, edges=filled.edges)
                try:
                    replace(certificate, bits=bits - _SPARE_BITS).require_rank_2(tri)
                except CertificateError:
                    continue
                return _Found(route, certificate)
        if tri.size() > _MOST_TETRAHEDRA_TO_RETRY:
            break
        route = Walk.begin(route).shaken(rng, _SHAKE_HEIGHT).route()
    return None


def _precisions(bits: int) -> Iterator[int]:
    """This many bits, and then half as many again each time."""
    while bits <= MOST_BITS:
        yield bits
        bits += bits // 2
