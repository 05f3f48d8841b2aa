"""Genus at least 3, from the two sides of one normal torus in a closed manifold.

By the lemma of docs/toroidal.md, an incompressible separating torus in a manifold of genus 2 has a
Seifert fibred side. Filling both sides along that side's fibre gives free products of cyclic
groups, with at most three factors between them. This module looks for a torus that breaks the
lemma. The proof is in `refutes_genus_2` and `has_more_factors`; everything here only chooses what
to ask them.

The glossary in `methods/__init__.py` defines *attempt* and *route*.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product
from math import gcd
from typing import NamedTuple

import regina

from heegaard_genus.certificates.closed.toroidal import OneTorus
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only
from heegaard_genus.methods.complete.almost_normal import is_connected
from heegaard_genus.methods.complete.tori import bounds_solid_torus
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.walk import searchable
from heegaard_genus.topology.groups.presentations import (
    ShortPresentation,
    affordable_degree,
    presentation_of,
)
from heegaard_genus.topology.groups.standard_forms import cyclic_factors
from heegaard_genus.topology.structures.cutting import Side, sides_of
from heegaard_genus.topology.structures.one_torus import (
    could_be_fibres,
    filling,
    has_more_factors,
    refutes_genus_2,
)
from heegaard_genus.topology.structures.seifert import Slope
from heegaard_genus.topology.surfaces.coordinates import Surface, octagons
from heegaard_genus.topology.surfaces.enumeration.fundamental import Fundamentals
from heegaard_genus.topology.triangulations.skeleton import Skeleton

_FACTORS_ALLOWED = 3  # by the lemma, in the two fillings together

# Raising any of these would settle a few more manifolds, and slow every one that stays open.
_MOST_TORI = 12
_DEGREES = (4, 5, 6, 7, 8, 10)  # the most points in the proof's actions, tried in this order
_LARGEST_COEFFICIENT = 24  # of a slope that is guessed to be a fibre
_SIEVE_DEGREE = 5  # the most points in the actions that weed out those slopes
_MOST_GUESSES = 40  # slopes that survive the sieve and are then filled along

# One of each pair ±(a, b), the shortest first.
_SLOPES = sorted(
    (
        (a, b)
        for a in range(_LARGEST_COEFFICIENT + 1)
        for b in range(-_LARGEST_COEFFICIENT, _LARGEST_COEFFICIENT + 1)
        if gcd(a, b) == 1 and (a, b) > (0, 0)
    ),
    key=lambda slope: abs(slope[0]) + abs(slope[1]),
)


class _Cut(NamedTuple):
    """A separating torus, its two sides, and for each side the slope that seems to be its fibre."""

    torus: Surface
    sides: list[Side]
    fibres: list[Slope | None]


def separating_tori(tri: regina.Triangulation3) -> Iterator[Surface]:
    """Normal tori that separate, those with the fewest discs first. The list is not complete.

    They are fundamental surfaces, or the doubles of fundamental Klein bottles. The triangulation
    must be closed with one vertex, or have a cusp at every vertex.
    """
    fundamentals = Fundamentals.of(tri)
    space = fundamentals.space
    separating = (
        surface if space.separates(surface) else 2 * surface
        for surface in fundamentals.down_to(0)
        if space.euler(surface) == 0
    )
    return (
        surface
        for surface in sorted(separating, key=lambda surface: surface.sum())
        if not octagons(surface) and is_connected(space, surface)
    )


@closed_only
def one_torus(attempt: Attempt) -> Bounds:
    """Yield genus at least 3, if some torus has no side that the lemma allows.

    It runs only where the lower bound is 2, and the triangulation's surfaces can be listed.
    """
    tri, interval = attempt.route.triangulation(), attempt.interval
    if not (interval.lower.genus == 2 and interval.is_open_at(2) and searchable(tri)):
        return
    group = ShortPresentation(Skeleton.of(tri)).group
    for degree, cut in product(_DEGREES, _promising_cuts(tri)):
        if not refutes_genus_2(cut.sides, cut.fibres, degree, thrifty=True):
            continue
        # The lemma also needs that the manifold is no lens space, nor a sum of two.
        if has_more_factors(group, 2, degree):
            surface = cut.torus.ravel().tolist()
            certificate = OneTorus(surface=surface, slopes=cut.fibres, degree=degree)
            yield Lower(3, attempt.route.attach(certificate))
            return


def _promising_cuts(tri: regina.Triangulation3) -> list[_Cut]:
    """The cuts along a few tori, without those that the lemma plainly allows.

    Many tori are isotopic. So of those whose fillings have the same homology, the first is kept.
    """
    space = Fundamentals.of(tri).space
    tori = (torus for torus in separating_tori(tri) if not bounds_solid_torus(space, torus))
    cuts: dict[tuple[frozenset[str], int], _Cut] = {}
    for torus in islice(tori, _MOST_TORI):
        sides = sides_of(space.to_regina(torus))
        fibres = [_likely_fibre(side) for side in sides]
        filled_pairs = [[filling(side, fibre) for side in sides] for fibre in fibres if fibre]
        if not any(map(_is_plainly_allowed, filled_pairs)):
            groups = [group for pair in filled_pairs for group in pair]
            homologies = frozenset(group.abelianisation().str() for group in groups)
            cuts.setdefault((homologies, len(groups)), _Cut(torus, sides, fibres))
    return list(cuts.values())


def _is_plainly_allowed(filled_sides: list[regina.GroupPresentation]) -> bool:
    """Whether both groups are seen to be free products, with as few factors as the lemma allows."""
    first, second = map(_plain_factors, filled_sides)
    if first is None or second is None:
        return False
    return len(first) + len(second) <= _FACTORS_ALLOWED


def _plain_factors(group: regina.GroupPresentation) -> list[int] | None:
    """The factors' orders, if one quick simplification shows a free product of cyclic groups."""
    return cyclic_factors(presentation_of(group), attempts=1)


def _likely_fibre(side: Side) -> Slope | None:
    """A short slope along which the side fills to a free product of two or more cyclic groups, as
    a Seifert fibred side does along its fibre. None means only that no such slope was found.
    """
    degrees = range(3, min(_SIEVE_DEGREE, affordable_degree(side.generators)) + 1)
    sieves = [sieve for degree in degrees for sieve in could_be_fibres(side, degree)]
    survivors = (
        (a, b)
        for a, b in _SLOPES
        if all((a % modulus, b % modulus) in passing for modulus, passing in sieves)
    )
    for slope in islice(survivors, _MOST_GUESSES):
        factors = _plain_factors(filling(side, slope))
        if factors is not None and len(factors) >= 2:
            return slope
    return None
