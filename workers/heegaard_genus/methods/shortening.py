"""The stages that look for a *short* certificate, one that rests on no search, of a known bound.

A lower bound from the complete search can be checked only by running the search again. These stages
try to prove the same bound in another way. They start from the manifold's splittings and its short
lower bounds, as if the search had never been run. To use a new stage, add a line to a list.

The glossary in `methods/__init__.py` defines *stage*, *attempt* and *together*.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import partial
from random import Random

import regina

from heegaard_genus.certificates.searches import rests_on_a_search
from heegaard_genus.certificates.storage import to_json

from .attempt import Attempt, Bounds, Stage, nothing_known
from .interval import Bound, Interval, Lower
from .lower.half_turns.stages import half_turns, hyperbolic_group
from .lower.modules.stages import larger_modules
from .lower.subgroups import covers
from .lower.symmetry.stronger import fixed_arcs, larger_witnesses, witnesses_on_both_sides
from .lower.twisted import twisted_homology
from .walk import Route


@dataclass(frozen=True)
class OnlyFor:
    """A stage that is passed over unless this is a bound sought, on the genus or on τ + 1."""

    genus: int
    stage: Stage

    def __call__(self, attempt: Attempt) -> Bounds:
        return self.stage(attempt)


# Each list is run from the top, until every bound sought has a short certificate.
CLOSED_STAGES: list[Stage] = [
    OnlyFor(2, hyperbolic_group),
    OnlyFor(3, half_turns),
    twisted_homology,
    covers,
]

CUSPED_STAGES: list[Stage] = [
    larger_modules,
    OnlyFor(3, witnesses_on_both_sides),
    OnlyFor(3, fixed_arcs),
    twisted_homology,
    OnlyFor(3, larger_witnesses),
]


class Contradiction(ArithmeticError):
    """A short certificate rules out a splitting that is known. One of the two is wrong."""


def short_bounds(isosig: str, known: Collection[Bound], seed: int) -> Iterator[Lower]:
    """For each of the known lower bounds that rests on a search, yield a short one that equals it.

    Those for which none is found are left out. Raises Contradiction if a stage proves too much.
    """
    interval = nothing_known(isosig)
    sought: list[Bound] = []
    for bound in known:
        if _is_short(bound):
            interval.tighten(bound)
        else:
            sought.append(bound)

    # With several cusps, a short bound on the genus may serve for the tunnel number, or conversely.
    at_hand = iter([interval.lower, interval.together.lower])
    for source in (at_hand, _run_stages(isosig, interval, seed, sought)):
        while sought and (found := next(source, None)) is not None:
            for wanted in list(sought):
                restate = found.on_tunnels if wanted.cusps_together else found.on_genus
                restated = restate(interval.cusps)
                if restated.genus == wanted.genus:
                    sought.remove(wanted)
                    yield restated


def _is_short(bound: Bound) -> bool:
    return not rests_on_a_search(to_json(bound.certificate))


def _run_stages(
    isosig: str, interval: Interval, seed: int, sought: Collection[Bound] | None = None
) -> Iterator[Lower]:
    """Tighten the interval by each short lower bound that the stages prove, and yield that bound.

    The caller may shrink `sought` meanwhile. With None, every stage runs.
    """
    regina.RandomEngine.reseedWithDefault()
    rng = Random(f"{seed} {isosig} short")
    attempt = Attempt(Route(isosig), interval, rng, partial(_tighten_another, seed))
    for stage in CUSPED_STAGES if interval.cusps else CLOSED_STAGES:
        if sought is not None and not _may_serve(stage, sought):
            continue
        for bound in stage(attempt):
            if isinstance(bound, Lower) and _is_short(bound):
                try:
                    interval.tighten(bound)
                except ArithmeticError as error:
                    raise Contradiction(str(error)) from None
                yield bound


def _may_serve(stage: Stage, sought: Collection[Bound]) -> bool:
    return not isinstance(stage, OnlyFor) or any(bound.genus == stage.genus for bound in sought)


def _tighten_another(seed: int, isosig: str, interval: Interval) -> Iterator[None]:
    """What a stage gets as `attempt.tighten`: the short stages, on a filling or the like."""
    for _ in _run_stages(isosig, interval, seed):
        yield
