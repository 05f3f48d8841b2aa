"""A lower bound on the tunnel number from the summands of a knot."""

from __future__ import annotations

from itertools import combinations, islice

import regina

from heegaard_genus.certificates.cusped.fillings import KnotSum
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.complete.almost_normal import is_connected
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.walk import shrunk
from heegaard_genus.topology.structures.filling import filled
from heegaard_genus.topology.structures.knot_sums import is_knotted, leaves_a_composing_space
from heegaard_genus.topology.surfaces.coordinates import Surface, admissible
from heegaard_genus.topology.surfaces.enumeration.fundamental import Fundamentals
from heegaard_genus.topology.triangulations.homology import first_homology

from .fillings import short_slopes
from .tori import separating_tori

_MOST_TORI = 12
_TRIANGULATIONS = 8


@cusped_only
def knot_sum(attempt: Attempt) -> Bounds:
    """A sum of n knots needs n tunnels.

    Its tori need not all be fundamental in one triangulation.
    """
    route, interval = attempt.route, attempt.interval
    tri = route.triangulation()
    if not (interval.cusps == 1 and first_homology(tri).isZ()):
        return
    for tries in range(_TRIANGULATIONS):
        route = shrunk(route, attempt.rng, elsewhere=True) if tries else route
        tri = route.triangulation()
        if found := _summands(tri, max(2, interval.lower.genus)):
            for slopes in short_slopes(tri):
                if first_homology(
                    closed := filled(tri, slopes)
                ).isTrivial() and _is_plainly_a_sphere(closed):
                    certificate = KnotSum(surface=found[0].ravel().tolist(), slopes=slopes)
                    yield Lower(found[1] + 1, route.attach(certificate))
                    break


def _summands(tri: regina.Triangulation3, least: int) -> tuple[Surface, int] | None:
    """Tori round at least so many summands, taken greedily; and their number."""
    space = Fundamentals.of(tri).space

    def pieces(tori: Surface) -> list[regina.Triangulation3]:
        """The one with the cusp comes first."""
        return sorted(
            space.to_regina(tori).cutAlong().triangulateComponents(),
            key=lambda piece: not piece.isIdeal(),
        )

    # Two tori that each go round several summands add up to one round those that they share.
    tori = list(islice(separating_tori(tri), _MOST_TORI))
    tori += [space.without_links(a + b) for a, b in combinations(tori, 2) if admissible(a + b)]
    tori = sorted(
        {s.tobytes(): s for s in tori if is_connected(space, s)}.values(), key=lambda s: s.sum()
    )
    knotted = [s for s in tori[: 2 * _MOST_TORI] if is_knotted(pieces(s)[1])]
    union, count = 0 * space.link, 0
    for torus in (torus for torus in knotted if admissible(union + torus)):
        outer, *inner = pieces(union + torus)
        if len(inner) == count + 1 == outer.countBoundaryComponents() - 1 and all(
            map(is_knotted, inner)
        ):
            union, count = union + torus, count + 1
    return (
        (union, count)
        if count >= least and leaves_a_composing_space(space.to_regina(union))
        else None
    )


def _is_plainly_a_sphere(tri: regina.Triangulation3) -> bool:
    tri.simplify()
    return not tri.group().countGenerators()
