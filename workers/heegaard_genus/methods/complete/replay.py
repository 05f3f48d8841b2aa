"""Running a certificate's search again: on our own code, or as far as can be on Regina's."""

from __future__ import annotations

import math
from collections import Counter

import regina

from heegaard_genus.certificates.by_search import BySearch
from heegaard_genus.certificates.closed.search import Search
from heegaard_genus.certificates.cusped.search import CuspedSearch
from heegaard_genus.errors import CertificateError
from heegaard_genus.runtime import jit
from heegaard_genus.topology.surfaces import cells, crossings
from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace, octagons
from heegaard_genus.topology.surfaces.enumeration.fundamental import (
    fundamental_surfaces,
    reference_fundamentals,
)

from .almost_normal import Candidate
from .refutation import refute
from .search import candidates_in
from .sides import Sides, Undecided, cut_along, regina_genera

# The most tetrahedra in which Regina's Hilbert basis takes minutes: closed, and ideal.
_LARGEST = {False: 20, True: 8}
_RECOGNISED = 25  # tetrahedra in a side
_DEGREES = {2: 6, 3: 5, 4: 4, 5: 3, 6: 3}  # of the covers of a side, by its generators


def replay(tri: regina.Triangulation3, certificate: BySearch) -> None:
    """Run the search again, and require the same record.

    An earlier release's may need any side decided.
    """
    space = SurfaceSpace(tri)
    _rerun(
        space,
        fundamental_surfaces(space, 2 - 2 * certificate.excluded),
        Sides(space, math.inf),
        certificate,
    )


def _rerun(
    space: SurfaceSpace, surfaces: list[Surface], sides: Sides, certificate: BySearch
) -> None:
    genus, cusps_together = (
        certificate.excluded,
        isinstance(certificate, CuspedSearch) and certificate.cusps_together,
    )
    try:
        outcome = refute(candidates_in(space, surfaces, genus, cusps_together), sides)
    except Undecided as reason:
        raise CertificateError(f"the replay gives no proof: {reason}") from None
    if isinstance(outcome, Candidate):
        raise CertificateError(f"the replay finds a splitting of genus {genus}")
    if outcome.tori != (certificate.tori if isinstance(certificate, Search) else []):
        raise CertificateError("the replay differs in its tori")
    if outcome.candidates != certificate.candidates:
        raise CertificateError("the replay differs in its candidates")
    if outcome.digest != certificate.digest:
        raise CertificateError("the replay differs in its digest")


class Reference:
    """A replay for a sceptic. `tally` counts each kind of step, and those left to "our" code.

    Regina enumerates, confirms that the tori bound solid tori, and tests the sides. The candidates
    are listed as before, and their tubes put into the gadget, by our own plain Python.
    """

    def __init__(self) -> None:
        self.tally: Counter[str] = Counter()

    def __call__(self, tri: regina.Triangulation3, certificate: BySearch) -> None:
        space = SurfaceSpace(tri)
        too_large = space.size > _LARGEST[bool(space.cusps)]
        self.tally.update({"enumerations": 1, "our enumerations": int(too_large)})
        enumerator = fundamental_surfaces if too_large else reference_fundamentals
        surfaces = enumerator(space, 2 - 2 * certificate.excluded)
        for torus in (s for s in surfaces if space.euler(s) == 0 and not octagons(s)):
            if space.cusps or 1 not in regina_genera(space, Candidate("normal", torus)):
                raise CertificateError("the replay gives no proof: a torus bounds no solid torus")
        with jit.interpreted(cells.components, crossings.crossing_curves):
            _rerun(space, surfaces, ReginaSides(space, self.tally), certificate)


class ReginaSides(Sides):
    """Cuts along each candidate, and leaves to our own tests only what Regina's do not decide."""

    def __init__(self, space: SurfaceSpace, tally: Counter[str]) -> None:
        super().__init__(space, math.inf)
        self._tally = tally

    def is_splitting(self, candidate: Candidate) -> bool:
        self._tally["candidates"] += 1
        sides = sorted(cut_along(self._space, candidate), key=lambda side: side.size())
        for degree in range(1, 7):
            if any(_has_a_wrong_cover(side, degree) for side in sides):
                return False
        for side in sides:
            side.simplify()
        small = [side for side in sides if not side.isIdeal() and side.size() <= _RECOGNISED]
        if any(side.recogniseHandlebody() < 0 for side in small):
            return False
        if len(small) == len(sides):
            return True
        self._tally["our candidates"] += 1
        return super().is_splitting(candidate)


def _has_a_wrong_cover(side: regina.Triangulation3, degree: int) -> bool:
    """Whether a cover of this degree shows that the side is no compression body.

    Each cover of one is one again, so its H1 is free; a handlebody's has a rank that χ fixes.
    """
    if degree == 1:
        side.simplifyToLocalMinimum()
    group = side.group()
    if degree > _DEGREES.get(group.countGenerators(), 1):
        return False
    rank = 1 - degree * side.eulerCharManifold()
    covers = group.enumerateCovers(degree) if degree > 1 else [group]
    return any(
        h.countInvariantFactors() or (h.rank() != rank and not side.isIdeal())
        for h in (subgroup.abelianisation() for subgroup in covers)
    )
