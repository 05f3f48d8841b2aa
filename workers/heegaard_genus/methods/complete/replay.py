"""Running a certificate's search again: on our own code, or as far as can be on Regina's.

The certificate of a complete search is only a record of it. `replay` and `Reference` are the two
ways to check that record, and either can be handed to the checker as its `Replay`. Neither checks
the search's premise, which the checker does itself.

The glossary in `methods/__init__.py` defines *candidate* and *premise*.
"""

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
from .hypotheses import Undecided
from .refutation import refute
from .search import candidates_in
from .sides import Sides, cut_along, regina_genera

# Up to this many tetrahedra, Regina lists the fundamental surfaces in minutes.
_MOST_FOR_REGINA_CLOSED = 20
_MOST_FOR_REGINA_IDEAL = 8
_MOST_RECOGNISED = 25  # tetrahedra in a side, past which Regina's recognition may never return
# The greatest degree of the covers of a side that are listed, by the number of its group's
# generators. With any other number, only the side itself is looked at.
_GREATEST_DEGREE = {2: 6, 3: 5, 4: 4, 5: 3, 6: 3}


def replay(tri: regina.Triangulation3, certificate: BySearch) -> None:
    """Run the search again, and raise CertificateError unless it leaves the same record."""
    space = SurfaceSpace(tri)
    surfaces = fundamental_surfaces(space, 2 - 2 * certificate.excluded)
    # Earlier releases let Regina recognise a side of any size, and their records must still pass.
    _rerun(space, surfaces, Sides(space, most_recognised=math.inf), certificate)


def _rerun(
    space: SurfaceSpace, surfaces: list[Surface], sides: Sides, certificate: BySearch
) -> None:
    """Test the candidates from these fundamental surfaces, and compare with the certificate."""
    genus = certificate.excluded
    cusps_together = isinstance(certificate, CuspedSearch) and certificate.cusps_together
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
    """A replay for a sceptic, which does without our compiled code wherever it can.

    Regina lists the fundamental surfaces, confirms that the tori bound solid tori, and tests the
    sides. Our own code, run as plain Python, still lists the candidates and puts their tubes into
    the gadget.

    `tally` counts the "enumerations" and the "candidates" over all calls. Under "our enumerations"
    and "our candidates" it counts those that were too much for Regina, and were left to our code.
    """

    def __init__(self) -> None:
        self.tally: Counter[str] = Counter()

    def __call__(self, tri: regina.Triangulation3, certificate: BySearch) -> None:
        """Run the search again, and raise CertificateError unless it leaves the same record."""
        space = SurfaceSpace(tri)
        surfaces = self._fundamental_surfaces(space, 2 - 2 * certificate.excluded)
        for surface in surfaces:
            if space.euler(surface) != 0 or octagons(surface):
                continue
            # With cusps there must be no such surface (C1). Without, it must meet H2.
            if space.cusps or 1 not in regina_genera(space, Candidate("normal", surface)):
                raise CertificateError("the replay gives no proof: a torus bounds no solid torus")
        with jit.interpreted(cells.components, crossings.crossing_curves):
            _rerun(space, surfaces, ReginaSides(space, self.tally), certificate)

    def _fundamental_surfaces(self, space: SurfaceSpace, least_euler: int) -> list[Surface]:
        self.tally["enumerations"] += 1
        if space.size <= (_MOST_FOR_REGINA_IDEAL if space.cusps else _MOST_FOR_REGINA_CLOSED):
            return reference_fundamentals(space, least_euler)
        self.tally["our enumerations"] += 1
        return fundamental_surfaces(space, least_euler)


class ReginaSides(Sides):
    """Has Regina cut along each candidate and test the sides. Ours decide only where it cannot."""

    def __init__(self, space: SurfaceSpace, tally: Counter[str]) -> None:
        super().__init__(space, most_recognised=math.inf)
        self._tally = tally

    def is_splitting(self, candidate: Candidate) -> bool:
        """As in `Sides`. The tests are covers, then handlebody recognition, and last our own."""
        self._tally["candidates"] += 1
        sides = sorted(cut_along(self._space, candidate), key=lambda side: side.size())
        for degree in range(1, max(_GREATEST_DEGREE.values()) + 1):
            if any(_has_a_wrong_cover(side, degree) for side in sides):
                return False
        for side in sides:
            side.simplify()
        recognisable = [
            side for side in sides if not side.isIdeal() and side.size() <= _MOST_RECOGNISED
        ]
        if any(side.recogniseHandlebody() < 0 for side in recognisable):
            return False
        if len(recognisable) == len(sides):
            return True
        self._tally["our candidates"] += 1
        return super().is_splitting(candidate)


def _has_a_wrong_cover(side: regina.Triangulation3, degree: int) -> bool:
    """True proves, by a cover of this degree, that the side is no compression body.

    A finite cover of a compression body is a compression body, so its H1 has no torsion. A finite
    cover of a handlebody is a handlebody, so its H1 has rank 1 − χ, and χ multiplies by the degree.
    False proves nothing.
    """
    if degree == 1:  # this is the first call for the side, and the later ones gain from it too
        side.simplifyToLocalMinimum()
    group = side.group()
    if degree > _GREATEST_DEGREE.get(group.countGenerators(), 1):
        return False
    handlebody_rank = 1 - degree * side.eulerCharManifold()
    subgroups = group.enumerateCovers(degree) if degree > 1 else [group]
    for subgroup in subgroups:
        homology = subgroup.abelianisation()
        if homology.countInvariantFactors() > 0:
            return True
        if not side.isIdeal() and homology.rank() != handlebody_rank:
            return True
    return False
