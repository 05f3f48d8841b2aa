"""Lower bounds from normal tori: the test on one torus."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product
from math import gcd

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

_MOST_TORI = 12
_DEGREES = (4, 5, 6, 7, 8, 10)
_SLOPES = sorted(
    ((a, b) for a, b in product(range(25), range(-24, 25)) if gcd(a, b) == 1 and (a, b) > (0, 0)),
    key=lambda s: abs(s[0]) + abs(s[1]),
)


def separating_tori(tri: regina.Triangulation3) -> Iterator[Surface]:
    """The fundamental ones, and the doubles of Klein bottles, the lightest first."""
    fundamentals = Fundamentals.of(tri)
    space = fundamentals.space
    flat = (
        s if space.separates(s) else 2 * s for s in fundamentals.down_to(0) if space.euler(s) == 0
    )
    return (
        s for s in sorted(flat, key=lambda s: s.sum()) if not octagons(s) and is_connected(space, s)
    )


@closed_only
def one_torus(attempt: Attempt) -> Bounds:
    """Genus at least 3, if some torus has no side that the lemma allows."""
    tri = attempt.route.triangulation()
    if not (
        attempt.interval.lower.genus == 2 and attempt.interval.is_open_at(2) and searchable(tri)
    ):
        return
    space, group = Fundamentals.of(tri).space, ShortPresentation(Skeleton.of(tri)).group
    tori = islice((s for s in separating_tori(tri) if not bounds_solid_torus(space, s)), _MOST_TORI)
    # Isotopic tori are many, and the homology of their sides' fillings tells most apart.
    cuts: dict[object, tuple[Surface, list[Side], list[Slope | None]]] = {}
    for torus in tori:
        sides = sides_of(space.to_regina(torus))
        slopes = list(map(_fibre, sides))
        groups = [filling(side, slope) for slope in slopes if slope for side in sides]
        counts = [4 if (found := _plain_factors(each)) is None else len(found) for each in groups]
        if all(
            a + b > 3 for a, b in zip(counts[::2], counts[1::2], strict=True)
        ):  # or it is allowed
            key = frozenset(each.abelianisation().str() for each in groups), len(groups)
            cuts.setdefault(key, (torus, sides, slopes))
    for degree, (torus, sides, slopes) in product(_DEGREES, cuts.values()):
        if refutes_genus_2(sides, slopes, degree, thrifty=True) and has_more_factors(
            group, 2, degree
        ):
            certificate = OneTorus(surface=torus.ravel().tolist(), slopes=slopes, degree=degree)
            yield Lower(3, attempt.route.attach(certificate))
            return


def _plain_factors(group: regina.GroupPresentation) -> list[int] | None:
    return cyclic_factors(presentation_of(group), attempts=1)


def _fibre(side: Side) -> Slope | None:
    """A short slope that fills to a free product, if there is one."""
    degrees = range(3, min(5, affordable_degree(side.generators)) + 1)
    tests = [test for degree in degrees for test in could_be_fibres(side, degree)]
    likely = (s for s in _SLOPES if all((s[0] % e, s[1] % e) in passing for e, passing in tests))
    return next(
        (s for s in islice(likely, 40) if len(_plain_factors(filling(side, s)) or []) > 1), None
    )
