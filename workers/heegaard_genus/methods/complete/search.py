"""The complete search as a stage: a splitting of the least genus left, or a proof of none.

The glossary in `methods/__init__.py` defines *stage*, *attempt*, *route*, *together* and
*candidate*.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from heegaard_genus.certificates.base import ClosedLower, CuspedLower
from heegaard_genus.certificates.closed.search import Search
from heegaard_genus.certificates.cusped.search import CuspedSearch
from heegaard_genus.methods.attempt import Attempt, Bounds
from heegaard_genus.methods.interval import Interval, Lower
from heegaard_genus.methods.walk import SMALL, Route, searchable, shrunk
from heegaard_genus.topology.surfaces.angles import strict_angles
from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace
from heegaard_genus.topology.surfaces.enumeration.fundamental import Fundamentals

from .almost_normal import Candidate
from .candidates import Candidates
from .hypotheses import Fault, HypothesisFailed, Undecided
from .ideal import IdealCandidates
from .refutation import Record, refute
from .sides import Sides, splitting_bound

_TRIANGULATIONS = 6  # are tried before we accept that the hypotheses fail
GREATEST_GENUS = 3  # for which either list of candidates is proved complete
_BY_OTHER_MEANS = (
    "Another seed may find a smaller splitting; to raise the lower bound, try the rank of the "
    "fundamental group"
)

# Is told that a splitting of some genus exists, and looks for a handier certificate of one.
Prefer = Callable[[Attempt, int], Bounds]


class _Question(NamedTuple):
    """Is there a splitting of this genus? Or, with `cusps_together`, one with them on one side?"""

    genus: int
    cusps_together: bool


def candidates_in(
    space: SurfaceSpace, surfaces: list[Surface], genus: int, cusps_together: bool = False
) -> Candidates | IdealCandidates:
    """The list of candidates that suits the triangulation, closed or ideal."""
    if space.cusps:
        return IdealCandidates(space, surfaces, genus, cusps_together)
    return Candidates(space, surfaces, genus)


def search(
    space: SurfaceSpace, surfaces: list[Surface], genus: int, cusps_together: bool = False
) -> Candidate | Record:
    """A Heegaard surface of this genus, or the record that every candidate fails; or Undecided.

    `surfaces` must be all the fundamental surfaces with χ ≥ 2 − 2·genus.

    The record proves that there is no such splitting only given the *premise*, that the manifold's
    genus is at least `genus`. A splitting of that genus would then be minimal. Under the other
    `hypotheses`, which this tests, it would be strongly irreducible, so isotopic to an almost
    normal surface, and so to one of the candidates.
    """
    return refute(candidates_in(space, surfaces, genus, cusps_together), Sides(space))


def complete_search(
    attempt: Attempt, last: int = GREATEST_GENUS, prefer: Prefer | None = None
) -> Bounds:
    """Decide one genus after another, from the lower bound up to `last`.

    Where a triangulation gives no proof, this walks to another. If it finds a splitting that has
    the cusps together, or has none, `prefer` first has a try at a better certificate of that genus:
    edges are easier to use than a surface.
    """
    route, interval = attempt.route, attempt.interval
    if not searchable(route.triangulation()):
        return
    for tried in range(_TRIANGULATIONS):
        if attempt.toroidal or _next_question(interval, last) is None:
            break
        if tried > 0:
            route = shrunk(route, attempt.rng, elsewhere=True)
        is_last_chance = tried == _TRIANGULATIONS - 1
        try:
            yield from _search_at(route, attempt, last, prefer, is_last_chance)
        except Undecided as reason:
            _note_failure(attempt, reason)
    if interval.together.lower.genus > GREATEST_GENUS and (
        _next_question(interval, GREATEST_GENUS) is None
    ):
        interval.message = f"the complete search stops at genus {GREATEST_GENUS}. {_BY_OTHER_MEANS}"


def _next_question(interval: Interval, last: int) -> _Question | None:
    """What a search can decide next, if anything.

    Its genus is always the lower bound on the genus, even where the question is only about the
    splittings that have the cusps together. So that bound is the search's premise.
    """
    genus = interval.lower.genus
    proved_complete = IdealCandidates.GENERA if interval.cusps else Candidates.GENERA
    if genus not in proved_complete or genus > last:
        return None
    if interval.is_open_at(genus):
        return _Question(genus, cusps_together=False)
    if interval.together.is_open_at(genus):
        return _Question(genus, cusps_together=True)
    return None


def _search_at(
    route: Route, attempt: Attempt, last: int, prefer: Prefer | None, is_last_chance: bool
) -> Bounds:
    """Answer each question in turn in the triangulation at the end of the route; or Undecided."""
    interval = attempt.interval
    fundamentals = Fundamentals.of(route.triangulation())
    space = fundamentals.space
    while (question := _next_question(interval, last)) is not None:
        genus, cusps_together = question
        if not space.cusps:
            _give_up_early(fundamentals, genus, is_last_chance)
        surfaces = fundamentals.down_to(2 - 2 * genus)
        interval.search_tetrahedra = space.size
        interval.surfaces = len(surfaces)
        outcome = search(space, surfaces, genus, cusps_together)
        if isinstance(outcome, Record):
            attempt.route = route  # the hypotheses hold here, so the later stages stay here too
            certificate = _certificate(space, outcome, interval.lower, cusps_together)
            yield Lower(genus + 1, route.attach(certificate), cusps_together)
            continue
        if prefer is not None and space.keeps_together(outcome.surface):
            yield from prefer(attempt, genus)
        if _next_question(interval, last) == question:  # so `prefer` has not answered it
            yield splitting_bound(route, space, outcome)


def _give_up_early(fundamentals: Fundamentals, genus: int, is_last_chance: bool) -> None:
    """Raise HypothesisFailed before a dear search of a closed manifold that could prove nothing.

    The hypotheses speak only of the surfaces with χ ≥ 0, which are quick to list. This only saves
    time: the search itself tests them again.

    Where they fail a search may still find a splitting. Below genus 3 that is worth a try if the
    triangulation is small, or if no better one is to come, as when the manifold is toroidal.
    """
    space = fundamentals.space
    is_low_genus = genus < GREATEST_GENUS
    if is_low_genus and (space.size <= SMALL or is_last_chance):
        return
    fault = Candidates(space, fundamentals.down_to(0), genus=1).fault
    if fault is None or (is_low_genus and fault is Fault.TOROIDAL):
        return
    raise HypothesisFailed(fault)


def _note_failure(attempt: Attempt, reason: Undecided) -> None:
    """Tell the later stages, and the user, why the search gave no proof."""
    attempt.hypothesis_failed = True
    attempt.toroidal = isinstance(reason, HypothesisFailed) and reason.fault is Fault.TOROIDAL
    advice = _BY_OTHER_MEANS if attempt.toroidal else "Try another seed or triangulation"
    attempt.interval.message = f"the complete search does not apply: {reason}. {advice}"


def _certificate(
    space: SurfaceSpace, record: Record, premise: Lower, cusps_together: bool
) -> Search | CuspedSearch:
    """The certificate for a search that refuted every candidate of the premise's genus."""
    if space.cusps:
        return CuspedSearch(
            premise=premise.certificate_in(CuspedLower),
            excluded=premise.genus,
            candidates=record.candidates,
            digest=record.digest,
            cusps_together=cusps_together,
            # A strict angle structure implies C1, and is the hypothesis of Lackenby's own theorem.
            angles=strict_angles(space.tri) or None,
        )
    return Search(
        triangulation=space.tri.isoSig(),
        premise=premise.certificate_in(ClosedLower),
        excluded=premise.genus,
        candidates=record.candidates,
        digest=record.digest,
        tori=record.tori,
    )
