"""Lower bounds from a triangulation that Regina recognises."""

from __future__ import annotations

from heegaard_genus.certificates.closed.toroidal import Structure
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.upper.closure import more_closures
from heegaard_genus.methods.walk import Walk, shrunk
from heegaard_genus.topology.structures.graphs import genus_by_structure

_LARGEST = 60  # tetrahedra
_WALKS = 10


@closed_only
def structure(attempt: Attempt, shakes: int = 0) -> Bounds:
    """Walk until a triangulation is recognised, and apply the theorem for its kind."""
    here = best = Walk.begin(attempt.route)
    for tries in range(
        shakes + 1 if here.tri.size() <= _LARGEST and not attempt.regina_name else 0
    ):
        if tries:
            here = (here if tries % 16 else best).shaken(attempt.rng, attempt.rng.randint(3, 8))
            best = min(best, here, key=lambda walk: walk.tri.size())
        # Recognition should not depend on labels, but the checker will see the signature's.
        if genus_by_structure(here.tri) and (
            found := genus_by_structure((route := here.route()).triangulation())
        ):
            genus, attempt.regina_name = found
            yield Lower(genus, route.attach(Structure(manifold=attempt.regina_name)))
            return


@closed_only
def closures_for_recognised(attempt: Attempt) -> Bounds:
    """A recognised manifold's lower bound is most likely its genus, so its splitting is there to
    find.
    """
    for _ in range(_WALKS if attempt.regina_name else 0):
        attempt.route = shrunk(attempt.route, attempt.rng, elsewhere=True)
        yield from more_closures(attempt)
