"""The complete search: a splitting of the least genus left, or a proof that there is none."""

from __future__ import annotations

from collections.abc import Callable

from heegaard_genus.certificates.base import ClosedLower, CuspedLower
from heegaard_genus.certificates.closed.search import Search
from heegaard_genus.certificates.cusped.search import CuspedSearch
from heegaard_genus.methods.attempt import Attempt, Bounds
from heegaard_genus.methods.interval import Interval, Lower
from heegaard_genus.methods.walk import SMALL, searchable, shrunk
from heegaard_genus.topology.surfaces.angles import strict_angles
from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace
from heegaard_genus.topology.surfaces.enumeration.fundamental import Fundamentals

from .almost_normal import Candidate
from .candidates import Candidates
from .ideal import IdealCandidates
from .refutation import Record, refute
from .sides import Sides, Undecided, splitting_bound
from .tori import TOROIDAL

_TRIANGULATIONS = 6  # tried before we accept that the hypotheses fail
_LAST = 3  # the greatest genus that either list of candidates is proved complete for
_BY_OTHER_MEANS = (
    "Another seed may find a smaller splitting; to raise the lower bound, try the rank of the "
    "fundamental group"
)


def candidates_in(
    space: SurfaceSpace, surfaces: list[Surface], genus: int, cusps_together: bool = False
) -> Candidates | IdealCandidates:
    if space.cusps:
        return IdealCandidates(space, surfaces, genus, cusps_together)
    return Candidates(space, surfaces, genus)


def search(
    space: SurfaceSpace, surfaces: list[Surface], genus: int, cusps_together: bool = False
) -> Candidate | Record:
    """A Heegaard surface of this genus, or the record of every candidate's refutation.

    The record proves that there is none only if the manifold's genus is at least `genus`. A
    splitting of that genus would then be minimal, so strongly irreducible, so isotopic to an
    almost normal surface, and so to one of the candidates.
    """
    return refute(candidates_in(space, surfaces, genus, cusps_together), Sides(space))


def _next_question(interval: Interval, last: int) -> tuple[int, bool] | None:
    """A genus to decide, and whether just for the splittings that keep the cusps together.

    Either way the premise is that no splitting of any kind has less.
    """
    genus = interval.lower.genus
    if genus in (IdealCandidates if interval.cusps else Candidates).GENERA and genus <= last:
        if interval.is_open_at(genus):
            return genus, False
        if interval.together.is_open_at(genus):
            return genus, True
    return None


def _certificate(
    space: SurfaceSpace, record: Record, premise: Lower, cusps_together: bool
) -> Search | CuspedSearch:
    """For a search that refuted every candidate of the premise's genus."""
    if space.cusps:
        return CuspedSearch(
            premise=premise.certificate_in(CuspedLower),
            excluded=premise.genus,
            candidates=record.candidates,
            digest=record.digest,
            cusps_together=cusps_together,
            angles=strict_angles(space.tri) or None,  # Lackenby's own hypothesis
        )
    return Search(
        triangulation=space.tri.isoSig(),
        premise=premise.certificate_in(ClosedLower),
        excluded=premise.genus,
        candidates=record.candidates,
        digest=record.digest,
        tori=record.tori,
    )


def _require_hypotheses(fundamentals: Fundamentals, genus: int) -> None:
    """Spare a dear search that can prove nothing. The surfaces with χ ≥ 0 tell, and are quick.

    In a toroidal manifold no triangulation is better, so a low genus is searched for a splitting.
    """
    fault = Candidates(fundamentals.space, fundamentals.down_to(0), 1).fault
    if fault and (genus == 3 or fault != TOROIDAL):
        raise Undecided(fault)


def complete_search(
    attempt: Attempt, last: int = _LAST, prefer: Callable[[Attempt, int], Bounds] | None = None
) -> Bounds:
    """Decide one genus after another up to `last`, retriangulating where a hypothesis fails.

    Once a splitting with the cusps on one side is found, `prefer` may find a better certificate.
    """
    route, interval = attempt.route, attempt.interval
    if not searchable(route.triangulation()):
        return
    for tries in range(_TRIANGULATIONS):
        if _next_question(interval, last) is None or attempt.toroidal:
            break
        route = shrunk(route, attempt.rng, elsewhere=True) if tries else route
        fundamentals = Fundamentals.of(route.triangulation())
        space = fundamentals.space
        try:
            while question := _next_question(interval, last):
                genus, cusps_together = question
                if not space.cusps and (
                    genus == 3 or (space.size > SMALL and tries < _TRIANGULATIONS - 1)
                ):
                    _require_hypotheses(fundamentals, genus)
                surfaces = fundamentals.down_to(2 - 2 * genus)
                interval.search_tetrahedra, interval.surfaces = space.size, len(surfaces)
                outcome = search(space, surfaces, genus, cusps_together)
                if isinstance(outcome, Candidate):
                    if prefer and space.keeps_together(outcome.surface):
                        yield from prefer(attempt, genus)
                    if _next_question(interval, last) == question:
                        yield splitting_bound(route, space, outcome)
                else:
                    attempt.route = route  # the hypotheses hold here, for the next genus too
                    certificate = _certificate(space, outcome, interval.lower, cusps_together)
                    yield Lower(genus + 1, route.attach(certificate), cusps_together)
        except Undecided as reason:
            attempt.hypothesis_failed, attempt.toroidal = True, str(reason) == TOROIDAL
            advice = _BY_OTHER_MEANS if attempt.toroidal else "Try another seed or triangulation"
            interval.message = f"the complete search does not apply: {reason}. {advice}"
    if _next_question(interval, _LAST) is None and interval.together.lower.genus > _LAST:
        interval.message = f"the complete search stops at genus {_LAST}. {_BY_OTHER_MEANS}"
