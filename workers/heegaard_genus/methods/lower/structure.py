"""Lower bounds on a Seifert fibred space, torus bundle or graph manifold that Regina recognises.

Regina reads the manifold off a triangulation that is built from standard blocks. A classical
theorem then bounds its genus: Boileau and Zieschang's for a Seifert fibred space, Kobayashi's for a
graph manifold, and for a torus bundle those of Cooper and Scharlemann and of Takahashi and Ochiai.
See `topology.structures.graphs`, and the certificate `Structure`.

The glossary in `methods/__init__.py` defines *stage*, *attempt*, *route* and *shake*.
"""

from __future__ import annotations

from heegaard_genus.certificates.closed.toroidal import Structure
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.upper.closure import more_closures
from heegaard_genus.methods.walk import Walk, shrunk
from heegaard_genus.topology.structures.graphs import genus_by_structure

_MOST_TETRAHEDRA = 60  # past this, recognition is slow and unlikely
_HEIGHTS = (3, 8)  # the fewest and the most 2-3 moves in one shake (see `Walk.shaken`)
_RESTART_EVERY = 16  # shakes; going back to the smallest so far keeps a certificate's moves few
_FRESH_STARTS = 10  # of the search for a recognised manifold's splitting


@closed_only
def structure(attempt: Attempt, shakes: int = 0) -> Bounds:
    """Yield the bound for the first triangulation that is recognised, and note Regina's name.

    It tries the attempt's own triangulation, and then a random walk with that many `shakes`.
    It does nothing if the manifold has been recognised before.
    """
    here = smallest = Walk.begin(attempt.route)
    if attempt.regina_name or here.tri.size() > _MOST_TETRAHEDRA:
        return
    for step in range(shakes + 1):
        if step > 0:
            if step % _RESTART_EVERY == 0:
                here = smallest
            here = here.shaken(attempt.rng, attempt.rng.randint(*_HEIGHTS))
            smallest = min(smallest, here, key=lambda walk: walk.tri.size())
        if not genus_by_structure(here.tri):
            continue
        # Recognition should not depend on labels, but we repeat it with those the checker will see.
        route = here.route()
        if recognised := genus_by_structure(route.triangulation()):
            lower_bound, attempt.regina_name = recognised
            yield Lower(lower_bound, route.attach(Structure(manifold=attempt.regina_name)))
            return


@closed_only
def closures_for_recognised(attempt: Attempt) -> Bounds:
    """Yield upper bounds on a recognised manifold, from edge closures in other triangulations.

    Its lower bound is most likely its genus, so a long search for the splitting is worth its cost.
    Each fresh start replaces `attempt.route`, so any later stage works in the last one's
    triangulation.
    """
    if not attempt.regina_name:
        return
    for _ in range(_FRESH_STARTS):
        attempt.route = shrunk(attempt.route, attempt.rng, elsewhere=True)
        yield from more_closures(attempt)
